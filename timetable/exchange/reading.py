"""Whatever Quadro imports, as a problem: spreadsheets, a file of another program, or both. It needs no Django."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

from solver.derive import with_previous
from solver.formats import PROBLEM_READERS, asc, import_notes, read_problem, read_solution
from solver.limits import MAX_NAME
from solver.messages import Fault, InputError, Text
from solver.problem import Problem
from timetable.exchange.spreadsheets import EXTENSIONS, Imported, Review, import_files
from timetable.terms.edits.wishes import priced

READABLE = (*EXTENSIONS, *PROBLEM_READERS)

_EXTENSION = Text('the name "{name}" must end in one of {known}')
_WHOLE_TERM = Text("holds a whole term, which cannot go into another; only spreadsheets and SUAP's export can")


def is_term_file(filename: str) -> bool:
    return PurePath(filename).suffix.lower() in PROBLEM_READERS


def read_files(term: Problem | None, files: Sequence[tuple[str, bytes]], language: str, review: Review) -> Imported:
    """The files laid over `term`, or else over the one among them that is a whole term, or else a new term."""
    for name, _ in files:
        if PurePath(name).suffix.lower() not in (*READABLE, ""):
            raise InputError(Fault("", _EXTENSION.fill(name=name[:200], known=", ".join(READABLE))))
    notes: list[Text] = []
    has_timetable = False
    for name, data in (file for file in files if is_term_file(file[0])):
        found = read_term_file(name, data)
        if term is None:
            term, has_timetable = found, has_previous(found)
            notes += import_notes(found)
        elif asc.is_suap(found):
            term, linked = asc.link_suap(term, found)
            notes += linked
        else:
            raise InputError(Fault(name, _WHOLE_TERM))
    review.notes += [Fault("", note) for note in notes]
    if not (spreadsheets := [file for file in files if not is_term_file(file[0])]):
        assert term is not None
        return Imported(term, tuple(review.notes), has_timetable)
    imported = import_files(term, spreadsheets, language, review=review)
    problem = priced(term or Problem((), ()), imported.problem)
    return Imported(
        problem if term else _named(problem, files[0][0]), imported.notes, has_timetable or imported.has_timetable
    )


def read_term_file(filename: str, data: bytes) -> Problem:
    """A timetable in the file is kept in the lessons' `previous`."""
    problem = _named(read_problem(filename, data), filename)
    if has_previous(problem) or PurePath(filename).suffix.lower() not in (".fet", ".xml"):
        return problem
    try:
        solution = read_solution(filename, problem, data)
    except InputError:  # the file has no timetable
        return problem
    placed = [entry for entry, place in zip(problem.index.lessons, solution.placements, strict=True) if place]
    only_pins = all(entry.lesson.at for entry in placed) and 2 * len(placed) <= len(solution.placements)
    return problem if only_pins else with_previous(problem, solution)


def has_previous(problem: Problem) -> bool:
    return any(lesson.previous for offering in problem.offerings for lesson in offering.lessons)


def _named(problem: Problem, filename: str) -> Problem:
    return problem if problem.name.strip() else replace(problem, name=PurePath(filename).stem[:MAX_NAME])
