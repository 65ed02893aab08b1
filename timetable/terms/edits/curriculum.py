"""Offer sheets from a course's curriculum."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable
from itertools import groupby

from solver.problem import CurriculumEntry, Group, Lesson, Offering, Problem
from timetable.terms.edits import sheets
from timetable.terms.edits.hours import is_free


def missing_sheets(problem: Problem, names: Collection[str] | None = None) -> list[tuple[Group, list[CurriculumEntry]]]:
    """Each class and subject of its semester that no sheet offers to any of its students, with the subject's entries.

    A sub-group follows its class, unless it is of another course or semester.
    """
    curricula = {course.name: course.curriculum for course in problem.courses}
    classes = [
        row for row in problem.groups if curricula.get(row.course or "") and (names is None or row.name in names)
    ]
    if not classes:
        return []
    index = problem.index
    offered = {(leaf, row.subject) for row in problem.offerings for leaf in index.leaves_of(row.groups)}
    following = {(name, row.course, row.semester) for row in problem.groups for name in row.members}
    found = []
    for group in classes:
        if (group.name, group.course, group.semester) in following:
            continue
        subjects: dict[str, list[CurriculumEntry]] = {}
        for entry in curricula[group.course or ""]:
            if entry.semester == group.semester and entry.periods:
                subjects.setdefault(entry.subject, []).append(entry)
        for subject, entries in subjects.items():
            if not any((leaf, subject) in offered for leaf in index.leaves(group.name)):
                found.append((group, entries))
    return found


def prefers_doubles(problem: Problem) -> bool:
    """Whether most of the term's sheets are written as blocks."""
    styles = Counter(is_free(sheets.lengths_of(row)) for row in problem.offerings if not row.planning)
    return styles[False] > styles[True]


def with_curriculum_sheets(problem: Problem, names: Collection[str], doubles: bool) -> Problem:
    """Adds these classes' missing sheets. The search assigns the teacher where someone can teach the subject."""
    longest_shift = max(len(list(run)) for _, run in groupby(period.shift for period in problem.periods))
    index = problem.index
    for group, entries in missing_sheets(problem, names):
        subject = entries[0].subject
        lessons = tuple(_lessons(entries, 2 if doubles and longest_shift > 1 else 1))
        code = sheets.free_code(problem, [group.name], subject)
        offering = Offering(code, subject, lessons, (group.name,), assign_teacher=bool(index.eligible(subject)))
        problem = sheets.with_usual_sheet(problem, offering)
    return problem


def _lessons(entries: list[CurriculumEntry], length: int) -> Iterable[Lesson]:
    for entry in entries:
        whole, rest = divmod(entry.periods, length)
        yield from [Lesson(length, entry.room_kind)] * whole + [Lesson(1, entry.room_kind)] * rest
