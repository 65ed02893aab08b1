"""Lays the week's days on the calendar."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import accumulate, pairwise
from typing import NamedTuple
from zoneinfo import ZoneInfo

from solver.problem import Problem
from timetable.names import natural

WEEK = 7
LAST_DATE = date(9998, 1, 1)  # leaves room to add weeks to a date with a mistyped year
_WEEKDAYS = {
    prefix: weekday
    for prefixes in ("mon tue wed thu fri sat sun", "seg ter qua qui sex sab dom", "lun mar mie jue vie sab dom")
    for weekday, prefix in enumerate(prefixes.split())
}


class FollowedDay(NamedTuple):
    """The day whose timetable a date has, as the term has it today."""

    number: int
    name: str

    def day_in(self, problem: Problem) -> int | None:
        """A version may be older than a change to the days: a day is found by name or, if renamed, by position."""
        if self.name in problem.days:
            return problem.days.index(self.name)
        return self.number if self.number < len(problem.days) else None


@dataclass(frozen=True)
class TermDates:
    """`starts` is also the first week of a cycle that is longer than a week."""

    starts: date
    ends: date | None
    zone: ZoneInfo
    holidays: Mapping[date, str] = field(default_factory=dict, hash=False)
    follows: Mapping[date, FollowedDay] = field(default_factory=dict, hash=False)


def week_number(problem: Problem, dates: TermDates, when: date) -> int:
    """From 0. A version that was published with a first day counts from that, so its A weeks never become B weeks."""
    weeks = problem.index.weeks
    return weeks.number_of(when) - (0 if weeks.first_monday else weeks.number_of(dates.starts))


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
        since = (when.toordinal() - self.origin) % (self.weeks * WEEK)
        return [day for day, offset in enumerate(self.offsets) if offset % (self.weeks * WEEK) == since]
