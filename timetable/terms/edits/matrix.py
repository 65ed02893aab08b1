"""The class-by-subject matrix: which sheets fall in each cell, and what typing in a cell does."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

from solver.problem import Group, Lesson, Offering, Problem
from timetable.terms.edits import sheets
from timetable.terms.edits.hours import Hours
from timetable.terms.edits.references import without

Cells = dict[tuple[str, str], list[Offering]]  # by class and subject


class Value(NamedTuple):
    """No hours is an empty cell."""

    hours: Hours | None = None
    teacher: str | None = None
    assign: bool = False


def cells_of(problem: Problem) -> Cells:
    cells = defaultdict(list)
    for offering in problem.offerings:
        for name in offering.groups:
            cells[name, offering.subject].append(offering)
    return dict(cells)


def columns_of(problem: Problem, cells: Cells) -> list[Group]:
    """Whole classes, and the sub-groups that have sheets of their own."""
    members = {name for group in problem.groups for name in group.members} - {name for name, _ in cells}
    return [group for group in problem.groups if group.name not in members]


def value_of(problem: Problem, offerings: list[Offering]) -> Value | None:
    """None where the cell is more than hours and one teacher, so that only the sheets' own pages can change it."""
    if not offerings:
        return Value()
    sheet = offerings[0]
    shared = len(offerings) > 1 or len(sheet.groups) > 1 or len(sheet.teachers) > 1 or sheet.parallel
    if shared or sheet.all_teachers or sheet.teacher_areas or not (sheet.active and sheet.lessons):
        return None
    return Value(sheets.hours_of(problem, sheet), next(iter(sheet.teachers), None), sheet.assign_teacher)


def with_value(problem: Problem, group: Group, subject: str, sheet: Offering | None, value: Value) -> Problem:
    """Adds, changes or removes the cell's sheet. All that the matrix does not show stays as it is."""
    if value.hours is None:
        return without(problem, "offerings", sheet.id) if sheet else problem
    old = sheet or Offering(sheets.free_code(problem, [group.name], subject), subject, (), (group.name,))
    new = replace(
        sheets.with_hours(problem, old, value.hours, None if sheet else Lesson(1, _room_kind(problem, group, subject))),
        teachers=(value.teacher,) if value.teacher else (),
        assign_teacher=value.assign,
        pinned_teacher=old.pinned_teacher if value.assign else None,
    )
    return sheets.with_usual_sheet(problem, new)


def _room_kind(problem: Problem, group: Group, subject: str) -> str | None:
    entries = [entry for course in problem.courses if course.name == group.course for entry in course.curriculum]
    return next((entry.room_kind for entry in entries if entry.subject == subject), None)
