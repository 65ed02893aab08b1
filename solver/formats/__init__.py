"""Problems and timetables as files, chosen by extension or by name. Bad input raises InputError and nothing else."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from pathlib import PurePath
from typing import NamedTuple, TypeVar

from solver.derive import previous_timetable
from solver.formats import asc, fet, itc, native, xhstt
from solver.formats.markup import root_of
from solver.formats.native import read_json
from solver.formats.source import import_notes
from solver.formats.text import refusal
from solver.messages import Text
from solver.problem import Problem
from solver.solution import Solution

__all__ = [
    "FORMATS",
    "PROBLEM_READERS",
    "RESULT_WRITERS",
    "format_of",
    "import_notes",
    "lost_in",
    "not_written",
    "read_json",
    "read_problem",
    "read_solution",
    "write_as",
    "write_problem",
    "write_result",
]


def _read_xml(data: bytes) -> Problem:
    return (asc if root_of(data) == asc.ROOT else xhstt).read(data)


def _read_xml_solution(problem: Problem, data: bytes) -> Solution:
    return (asc if root_of(data) == asc.ROOT else xhstt).read_solution(problem, data)


PROBLEM_READERS: dict[str, Callable[[bytes], Problem]] = {
    ".json": native.read,
    ".fet": fet.read,
    ".xml": _read_xml,
    ".ctt": itc.read,
}
RESULT_WRITERS: dict[str, Callable[[Problem, Solution], bytes]] = {
    ".json": native.write_result,
    ".fet": fet.write_result,
    ".xml": xhstt.write_result,
    ".sol": itc.write_result,
}
_PROBLEM_WRITERS: dict[str, Callable[[Problem], bytes]] = {".json": native.write_problem, ".fet": fet.write_problem}
_SOLUTION_READERS: dict[str, Callable[[Problem, bytes], Solution]] = {
    ".fet": fet.read_solution,
    ".xml": _read_xml_solution,
    ".sol": itc.read_solution,
}
_LOSSES: dict[str, Callable[[Problem], tuple[Text, ...]]] = {
    ".fet": fet.not_written,
    ".xml": xhstt.not_written,
    ".sol": itc.not_written,
}


class Format(NamedTuple):
    """One that is chosen by name, since three share the extension .xml."""

    title: str
    extension: str
    write: Callable[[Problem, Solution], bytes]
    losses: Callable[[Problem, Solution], tuple[Text, ...]]
    write_alone: Callable[[Problem], bytes] | None = None  # where a file with no timetable is of another shape


FORMATS = {
    "json": Format("Quadro", ".json", native.write_result, lambda problem, _: (), native.write_problem),
    "fet": Format("FET", ".fet", fet.write_result, lambda problem, _: fet.not_written(problem), fet.write_problem),
    "xhstt": Format("XHSTT", ".xml", xhstt.write_result, lambda problem, _: xhstt.not_written(problem)),
    "itc": Format("ITC-2007", ".sol", itc.write_result, lambda problem, _: itc.not_written(problem)),
    "asc": Format("aSc TimeTables", ".xml", asc.write_result, asc.not_written),
    "suap": Format("SUAP", ".xml", asc.write_for_suap, asc.not_written_for_suap),
}
_BY_EXTENSION = {one.extension: name for name, one in reversed(FORMATS.items())}

_Handler = TypeVar("_Handler")
_EXTENSION = Text('the name "{name}" must end in one of {known}')


def _by_extension(filename: str, handlers: Mapping[str, _Handler]) -> _Handler:
    path = PurePath(filename)
    if path.suffix.lower() not in handlers:
        raise refusal(_EXTENSION.fill(name=path.name[:200], known=", ".join(handlers)))
    return handlers[path.suffix.lower()]


def read_problem(filename: str, data: bytes) -> Problem:
    """What the problem cannot hold of the file is in its `left_out`."""
    return _by_extension(filename, PROBLEM_READERS)(data)


def read_solution(filename: str, problem: Problem, data: bytes) -> Solution:
    """A timetable that another program made for `problem`."""
    return _by_extension(filename, _SOLUTION_READERS)(problem, data)


def write_problem(filename: str, problem: Problem) -> bytes:
    return _by_extension(filename, _PROBLEM_WRITERS)(problem)


def write_result(filename: str, problem: Problem, solution: Solution) -> bytes:
    return _by_extension(filename, RESULT_WRITERS)(problem, solution)


def not_written(filename: str, problem: Problem) -> tuple[Text, ...]:
    """A sentence for each demand of the problem that a .fet, .xml (XHSTT) or .sol file cannot hold."""
    losses = _LOSSES.get(PurePath(filename).suffix.lower())
    return losses(problem) if losses else ()


def format_of(filename: str) -> str:
    """The name in `FORMATS` that an extension stands for. For .xml it is XHSTT."""
    return _by_extension(filename, dict(sorted(_BY_EXTENSION.items())))


def write_as(name: str, problem: Problem, solution: Solution | None = None) -> bytes:
    """Without `solution`: the term alone or, in a format that always has a timetable, with the lessons' `previous`."""
    chosen = FORMATS[name]
    if solution is None and chosen.write_alone:
        return chosen.write_alone(problem)
    return chosen.write(problem, solution or previous_timetable(problem))


def lost_in(name: str, problem: Problem, solution: Solution | None = None) -> tuple[Text, ...]:
    """A sentence for each thing that `write_as` cannot put in the file."""
    return FORMATS[name].losses(problem, solution or previous_timetable(problem))
