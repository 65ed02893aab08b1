"""Lays the week's days on the calendar."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import accumulate, pairwise
from zoneinfo import ZoneInfo

from solver.problem import Problem
from timetable.grids.schedule import Block, Schedule
from timetable.names import natural

WEEK = 7
LAST_DATE = date(9998, 1, 1)  # leaves room to add weeks to a date with a mistyped year
_WEEKDAYS = {
    prefix: weekday
    for prefixes in ("mon tue wed thu fri sat sun", "seg ter qua qui sex sab dom", "lun mar mie jue vie sab dom")
    for weekday, prefix in enumerate(prefixes.split())
}


@dataclass(frozen=True)
class TermDates:
    """`starts` is also the first week of a cycle that is longer than a week."""

    starts: date
    ends: date | None
    zone: ZoneInfo
    holidays: Mapping[date, str] = field(default_factory=dict, hash=False)


@dataclass(frozen=True)
class Stretch:
    """The dates on which one published version holds, and what it gives one teacher, class or room."""

    version: int
    schedule: Schedule
    first: date
    last: date | None
    scope: str
    name: str | None  # None where the version does not know them

    @property
    def blocks(self) -> list[Block]:
        return self.schedule.of(self.scope, self.name) if self.name is not None else []

    def holds_on(self, when: date) -> bool:
        return self.first <= when and (self.last is None or when <= self.last)


def known_weekdays(problem: Problem) -> Sequence[int]:
    """The term's own, or else those that the days' names tell."""
    if problem.calendar and problem.calendar.weekdays:
        return problem.calendar.weekdays
    named = [_WEEKDAYS.get(str(natural(day)[0]).strip()[:3]) for day in problem.days]
    return () if None in named else [weekday for weekday in named if weekday is not None]


def weekdays_of(problem: Problem) -> Sequence[int]:
    """Monday onwards where they are not known. A longer cycle then has no dates."""
    return known_weekdays(problem) or (range(len(problem.days)) if len(problem.days) <= WEEK else ())


class Cycle:
    """Days repeat every `weeks` weeks. Two days in a row on one weekday (a morning and an afternoon) share a date."""

    def __init__(self, problem: Problem, starts: date) -> None:
        weekdays = weekdays_of(problem)
        self.offsets = list(accumulate(((b - a) % WEEK for a, b in pairwise(weekdays)), initial=0)) if weekdays else []
        self.weeks = self.offsets[-1] // WEEK + 1 if len(set(weekdays)) < len(weekdays) else 1
        self.origin = starts.toordinal() - (starts.weekday() - weekdays[0]) % WEEK if weekdays else 0

    def days_on(self, when: date) -> list[int]:
        return [day for day in range(len(self.offsets)) if not self._wait(day, when)]

    def next_date(self, day: int, earliest: date) -> date:
        return earliest + timedelta(self._wait(day, earliest))

    def _wait(self, day: int, when: date) -> int:
        return (self.origin + self.offsets[day] - when.toordinal()) % (self.weeks * WEEK)
