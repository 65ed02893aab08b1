"""Adds fortnightly lessons, a second set of bells and option blocks to a problem, and leaves its classes as full."""

from __future__ import annotations

from dataclasses import replace

from solver.clock import minutes_of, time_of
from solver.problem import Bell, Bells, Offering, Problem, Teacher, WeekSet

FORTNIGHTLY_EVERY = 8  # one sheet in this many gets a partner, so that about a fifth of all lessons are fortnightly
OPTIONS_EVERY = 16  # one sheet in this many becomes a block of three options
LATER = 10  # minutes, so that each period of the second bells runs into the next period of the first


def varied(problem: Problem) -> Problem:
    """Each added sheet is a copy of an old one, with teachers who are copies of its teachers."""
    sheets, teachers = list[Offering](), {row.name: row for row in problem.teachers}

    def copy(sheet: Offering, label: str) -> Offering:
        staff: list[Teacher] = [replace(teachers[name], name=f"{name} ({label})") for name in sheet.teachers]
        teachers.update((row.name, row) for row in staff)
        return replace(sheet, id=f"{sheet.id} ({label})", teachers=tuple(row.name for row in staff))

    for number, sheet in enumerate(problem.offerings):
        if number % FORTNIGHTLY_EVERY == 0:
            sheet = replace(sheet, lessons=tuple(replace(lesson, weeks=("A", "B")) for lesson in sheet.lessons))
            sheets.append(copy(sheet, "other week"))
        elif number % OPTIONS_EVERY == 1:
            sheet = replace(sheet, parallel=sheet.id, size=sheet.size and sheet.size // 3)
            sheets += [copy(sheet, "second option"), copy(sheet, "third option")]
        sheets.append(sheet)
    late = _late_classes(problem)
    bells = tuple(Bell(_later(period.start), _later(period.end)) for period in problem.periods)
    return replace(
        problem,
        offerings=tuple(sheets),
        teachers=tuple(teachers.values()),
        groups=tuple(replace(row, bells="late") if row.name in late else row for row in problem.groups),
        weeks=(WeekSet("A", every=2, first=0), WeekSet("B", every=2, first=1)),
        bells=(Bells("late", bells),),
    )


def _later(time: str | None) -> str:
    return time_of(minutes_of(str(time)) + LATER)


def _late_classes(problem: Problem) -> set[str]:
    """Every other cluster of classes that have lessons together."""
    cluster = {leaf: frozenset([leaf]) for leaf in problem.index.above}
    for entry in problem.index.lessons:
        joined = frozenset().union(*(cluster[leaf] for leaf in entry.leaves))
        cluster.update(dict.fromkeys(joined, joined))
    return {leaf for leaves in list(dict.fromkeys(cluster.values()))[1::2] for leaf in leaves}
