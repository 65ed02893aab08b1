"""Passing a teacher's offer sheets to another."""

from __future__ import annotations

from dataclasses import replace

from solver.problem import Offering, Problem
from timetable.terms.edits.references import with_record


def sheets_taught(problem: Problem, teacher: str) -> list[Offering]:
    """Those that name the teacher. Planning hours, and meetings of everyone or of an area, follow by themselves."""
    named = (row for row in problem.offerings if teacher in row.teachers or teacher == row.pinned_teacher)
    return [row for row in named if not (row.planning or row.all_teachers or row.teacher_areas)]


def with_replacement(problem: Problem, teacher: str, replacement: str | None) -> Problem:
    """With no `replacement`, the search assigns one to each sheet that would be left without a teacher."""

    def passed(sheet: Offering) -> Offering:
        names = (replacement if name == teacher else name for name in sheet.teachers or (teacher,))
        teachers = tuple(dict.fromkeys(filter(None, names)))
        return replace(sheet, teachers=teachers, assign_teacher=not teachers, pinned_teacher=None)

    return with_record(problem, "offerings", *map(passed, sheets_taught(problem, teacher)))
