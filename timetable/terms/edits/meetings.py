"""Keeping a meeting to the shifts in which its people work."""

from __future__ import annotations

from dataclasses import replace

from solver.index import Index
from solver.problem import AVAILABLE, RELUCTANT, UNAVAILABLE, Offering, Problem, Rule, Time
from solver.staffing import attendees

_WEIGHT = 20  # a trip to school for the meeting alone is worse than a few gaps


def is_meeting(problem: Problem, sheet: Offering) -> bool:
    """Teachers and no students. In a term without classes, only a sheet of all teachers or of an area."""
    if sheet.groups or sheet.planning:
        return False
    return bool(sheet.all_teachers or sheet.teacher_areas or (sheet.teachers and problem.groups and not sheet.size))


def best_shifts(problem: Problem, meeting: Offering) -> list[str | None]:
    """Of the shifts that seem to have room for it, those nearest to its people's own. Empty if any would do."""
    index = problem.index
    people = attendees(problem, meeting) if meeting.all_teachers or meeting.teacher_areas else meeting.teachers
    order = list(dict.fromkeys(index.shifts))
    worked = [own for name in people if (own := index.teaching_shifts(name) or set(index.teachers[name].shifts))]
    taken = _taken(index, set(people))
    distance = {
        shift: sum(min(abs(order.index(shift) - order.index(other)) for other in own) for own in worked)
        for period, shift in enumerate(index.shifts)
        if any((day, period) not in taken for day in range(index.day_count))
    }
    best = [shift for shift, far in distance.items() if far == min(distance.values())]
    return best if worked and len(best) < len(order) else []


def _taken(index: Index, people: set[str]) -> set[Time]:
    """Times closed to one of these teachers, and those of a class that has a full week and no other teachers."""
    taken = set(index.breaks)
    week = {(day, period) for day in range(index.day_count) for period in range(index.period_count)} - taken

    def open_to(scope: str, name: str) -> set[Time]:
        marks = index.marks(scope, name)
        return {(day, period) for day, period in week if marks[day][period] != UNAVAILABLE}

    for name in people:
        taken |= week - open_to("teachers", name)
    for leaf, entries in index.of_leaf.items():
        times = open_to("groups", leaf)
        if index.mean_load([entry for entry in entries if people & set(entry.offering.teachers)]) > len(times) - 1:
            taken |= times
    return taken


def preferring(problem: Problem, meeting: Offering, shifts: list[str | None]) -> tuple[Offering, Rule]:
    """The sheet with the other shifts painted "rather not", and the wish that heeds it. Nothing is forbidden."""
    day = "".join(AVAILABLE if period.shift in shifts else RELUCTANT for period in problem.periods)
    wish = Rule("time_preference", "offerings", (meeting.id,), _WEIGHT, {"costs": (0, 0, 1)})
    return replace(meeting, availability=(day,) * len(problem.days)), wish
