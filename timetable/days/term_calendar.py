"""The term at a glance: its months, its holidays as ranges, and its teaching days by day of the week."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import groupby

from solver.problem import Problem
from timetable.days.calendar import WEEK, Cycle, TermDates, week_number
from timetable.grids.blocks import weeks_name

MOST_DATES, WITHOUT_END = 731, timedelta(180)


@dataclass(frozen=True)
class CalendarDate:
    date: date
    inside: bool  # the term
    holiday: str | None
    follows: str | None
    days: tuple[str, ...]  # those of the week whose lessons it has


@dataclass(frozen=True)
class CalendarWeek:
    dates: list[CalendarDate | None]  # from Monday; None in another month
    names: str  # of the sets of weeks that hold it


class TermCalendar:
    """By the term's data of today, so it is there before anything is published."""

    def __init__(self, problem: Problem, dates: TermDates, today: date) -> None:
        self.problem, self.dates, self._cycle = problem, dates, Cycle(problem, dates.starts)
        self.first = dates.starts
        wanted = dates.ends or max(today, self.first) + WITHOUT_END
        self.last = self.first + timedelta(min((wanted - self.first).days, MOST_DATES - 1))
        self.is_whole = self.last == dates.ends
        self.all = [self._date(self.first + timedelta(ahead)) for ahead in range((self.last - self.first).days + 1)]

    def _date(self, when: date) -> CalendarDate:
        inside, holiday, followed = self.first <= when <= self.last, self.dates.holidays.get(when), None
        if not inside or holiday is not None:
            return CalendarDate(when, inside, holiday, None, ())
        followed = self.dates.follows[when].name if when in self.dates.follows else None
        days = [followed] if followed else [self.problem.days[day] for day in self._cycle.days_on(when)]
        return CalendarDate(when, inside, None, followed, tuple(days))

    @property
    def teaching_days(self) -> int:
        return sum(bool(day.days) for day in self.all)

    @property
    def by_day(self) -> list[tuple[str, int]]:
        """A date that follows another day counts for that day."""
        counts = Counter(name for day in self.all for name in day.days)
        return [(name, counts[name]) for name in self.problem.days]

    @property
    def followed(self) -> list[CalendarDate]:
        return [day for day in self.all if day.follows]

    @property
    def holidays(self) -> list[tuple[date, date, str]]:
        """The first and last date of each, and its name."""
        runs = [(name, list(days)) for name, days in groupby(self.all, lambda day: day.holiday) if name is not None]
        return [(days[0].date, days[-1].date, name) for name, days in runs]

    @property
    def months(self) -> list[tuple[date, list[CalendarWeek]]]:
        return [(first, self._weeks(first)) for first in dict.fromkeys(day.date.replace(day=1) for day in self.all)]

    def _weeks(self, first: date) -> list[CalendarWeek]:
        sets, found = self.problem.index.weeks, []
        for start in range(-first.weekday(), 31, WEEK):
            week = [first + timedelta(start + ahead) for ahead in range(WEEK)]
            dates = [self._date(when) if when.month == first.month else None for when in week]
            if any(dates):
                number = week_number(self.problem, self.dates, week[0])
                taught = any(day and day.days for day in dates)
                names = [name for name in sets.in_use if taught and sets.holds(name, number)]
                found.append(CalendarWeek(dates, ", ".join(map(weeks_name, names))))
        return found
