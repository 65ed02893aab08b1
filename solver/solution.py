"""A timetable: one placement for each lesson of a problem."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from solver.messages import Text
from solver.problem import Problem


@dataclass(frozen=True)
class Placement:
    day: int
    period: int
    room: str | None = None
    teachers: tuple[str, ...] = ()
    apart: bool = False  # begins a new block although it follows a lesson of its own offering
    weeks: str | None = None  # which of the lesson's sets of weeks it is given in; None if it names none


@dataclass(frozen=True)
class Solution:
    """`placements` runs parallel to `problem.index.lessons`; None is a lesson that is not placed.

    The other fields are what the method learnt on the way. A score is not among them: `check` gives it.
    """

    placements: tuple[Placement | None, ...]
    bound: float | None = None  # no timetable without hard breaches costs less
    proved: Literal["optimal", "impossible"] | None = None
    moves: int = 0  # evaluated
    notes: tuple[Text, ...] = ()


def empty_solution(problem: Problem) -> Solution:
    return Solution((None,) * len(problem.index.lessons))


def to_rows(problem: Problem, solution: Solution) -> list[dict[str, Any]]:
    """The `lessons` of `quadro solve --json`. A lesson that is not placed has null day and period."""
    rows = []
    for entry, place in zip(problem.index.lessons, solution.placements, strict=True):
        assigned = place.teachers if place else ()
        row = {
            "offering": entry.offering.id,
            "lesson": entry.position,
            "day": place.day if place else None,
            "period": place.period if place else None,
            "room": place.room if place else None,
            "teachers": list(assigned if entry.offering.assign_teacher else entry.offering.teachers),
        }
        if entry.lesson.weeks:
            row["weeks"] = entry.weeks_given(place.weeks) if place else None
        rows.append(row | {"apart": True} if place and place.apart else row)
    return rows


def from_rows(problem: Problem, rows: Iterable[Mapping[str, Any]]) -> Solution:
    """Lays rows over a problem that may have changed since they were made.

    Rows of lessons that are gone are dropped, as are rooms, teachers and weeks that are gone. A new lesson, and one
    that no longer fits in its day, is not placed. An offering's fixed teachers and weeks are the problem's.
    """
    index = problem.index
    placements: list[Placement | None] = [None] * len(index.lessons)
    for row in rows:
        entry = index.by_key.get((row["offering"], row["lesson"]))
        day, period = row.get("day"), row.get("period")
        if entry is None or day is None or period is None:
            continue
        if 0 <= day < index.day_count and 0 <= period <= index.period_count - entry.length:
            assigned = tuple(name for name in row.get("teachers", ()) if name in index.teachers)
            teachers = assigned if entry.offering.assign_teacher else entry.offering.teachers
            room = row.get("room") if row.get("room") in index.rooms else None
            weeks = entry.weeks_given(row.get("weeks"))
            placements[entry.number] = Placement(day, period, room, teachers, bool(row.get("apart")), weeks)
    return Solution(tuple(placements))
