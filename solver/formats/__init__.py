"""Problems and timetables as files, chosen by extension. Bad input raises InputError and nothing else."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from pathlib import PurePath
from typing import Any, TypeVar

from solver.formats import fet, itc, native, xhstt
from solver.formats.native import read_json
from solver.formats.source import import_notes
from solver.formats.text import refusal
from solver.messages import Text
from solver.problem import Problem
from solver.solution import Solution

__all__ = [
    "PROBLEM_READERS",
    "RESULT_WRITERS",
    "import_notes",
    "not_written",
    "read_json",
    "read_problem",
    "read_solution",
    "write_problem",
    "write_result",
]

PROBLEM_READERS: dict[str, Callable[[bytes], Problem]] = {
    ".json": native.read,
    ".fet": fet.read,
    ".xml": xhstt.read,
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
    ".xml": xhstt.read_solution,
    ".sol": itc.read_solution,
}
_LOSSES: dict[str, Callable[[Problem], tuple[Text, ...]]] = {".fet": fet.not_written, ".xml": xhstt.not_written}

_Handler = TypeVar("_Handler", bound=Callable[..., Any])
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
    """A sentence for each demand of the problem that a .fet or .xml file cannot hold."""
    losses = _LOSSES.get(PurePath(filename).suffix.lower())
    return losses(problem) if losses else ()
