"""Whether a term's clocks, dates and sets of weeks make sense."""

from __future__ import annotations

import re
from collections.abc import Sequence
from datetime import date
from functools import cached_property
from zoneinfo import ZoneInfo

from solver import limits
from solver.document.audit import GRID_DAYS, POSITIVE, RANGE, Audit
from solver.messages import Text
from solver.problem import Bell, Calendar, Period
from solver.weeks import Weeks

_CLOCK = re.compile(r"([01][0-9]|2[0-3]):[0-5][0-9]")
_NOT_CLOCK = Text('"{value}" is not a time like 07:30')
_NOT_DATE = Text('"{value}" is not a date like 2027-02-15')
_NOT_ZONE = Text('"{value}" is not a time zone like America/Sao_Paulo')
_BEFORE = Text("{end} is before the start, {start}")
NEEDS_CLOCK = Text("needs the start and the end of every period")
_BELL_COUNT = Text("has {found} periods, and a day has {count}")
_NEEDS_DATES = Text("needs the term's first and last day")
_LONG_TERM = Text("the term, or one turn of its sets of weeks, lasts more than {most} weeks")
_NO_WEEK = Text('"{name}" holds no week of the term')
_MANY_KINDS = Text("the sets make {count} different weeks; the limit is {most}")


class TimeAudit(Audit):
    def clocks(self) -> None:
        self.clock(self.problem.periods, "periods")
        self.at_most(self.problem.bells, limits.MAX_BELLS, "bells")
        for i, bells in enumerate(self.problem.bells):
            place, found = f"bells[{i}].periods", len(bells.periods)
            self.need(found == self.periods, place, _BELL_COUNT, found=found, count=self.periods)
            self.clock(bells.periods, place)
            self.need(self.has_clock, f"bells[{i}]", NEEDS_CLOCK)

    @cached_property
    def has_clock(self) -> bool:
        return all(period.start and period.end for period in self.problem.periods)

    def clock(self, periods: Sequence[Period | Bell], place: str) -> None:
        for i, period in enumerate(periods):
            start, end = period.start, period.end
            valid = [
                self.need(_CLOCK.fullmatch(value), f"{place}[{i}].{field}", _NOT_CLOCK, value=value)
                for field, value in (("start", start), ("end", end))
                if value is not None
            ]
            if valid == [True, True]:
                self.need(str(start) <= str(end), f"{place}[{i}].end", _BEFORE, start=start, end=end)

    def week_sets(self) -> None:
        calendar = self.problem.calendar or Calendar()
        self.at_most(self.problem.weeks, limits.MAX_WEEK_SETS, "weeks")
        for i, row in enumerate(self.problem.weeks):
            place = f"weeks[{i}]"
            if self.need(row.every > 0, f"{place}.every", POSITIVE):
                self.need(row.first < row.every, f"{place}.first", RANGE, value=row.first, last=row.every - 1)
            for field, value in (("starts", row.starts), ("ends", row.ends)):
                if value is not None and self.need(_is_date(value), f"{place}.{field}", _NOT_DATE, value=value):
                    self.need(calendar.starts and calendar.ends, f"{place}.{field}", _NEEDS_DATES)
            if row.starts and row.ends:
                self.need(row.starts <= row.ends, f"{place}.ends", _BEFORE, start=row.starts, end=row.ends)

    def weeks_of_term(self) -> None:
        """Only for a problem whose dates and names are sound."""
        if not self.problem.weeks:
            return
        weeks, most = Weeks(self.problem), limits.MAX_WEEKS
        if self.need(weeks.count <= most, "weeks", _LONG_TERM, most=most):
            for i, row in enumerate(self.problem.weeks):
                self.need(weeks.numbers(row.name), f"weeks[{i}]", _NO_WEEK, name=row.name)
            count, most = len(weeks.kinds), limits.MAX_WEEK_KINDS
            self.need(count <= most, "weeks", _MANY_KINDS, count=count, most=most)

    def calendar(self, calendar: Calendar) -> None:
        dates = {"starts": calendar.starts, "ends": calendar.ends}
        dates |= {f"holidays[{i}].date": holiday.date for i, holiday in enumerate(calendar.holidays)}
        dates |= {f"follows[{i}].date": row.date for i, row in enumerate(calendar.follows)}
        self.distinct((row.date for row in calendar.follows), "calendar.follows[{}].date".format)
        for i, row in enumerate(calendar.follows):
            self.need(row.day < self.days, f"calendar.follows[{i}].day", RANGE, value=row.day, last=self.days - 1)
        for field, value in dates.items():
            self.need(value is None or _is_date(value), f"calendar.{field}", _NOT_DATE, value=value)
        if calendar.starts and calendar.ends:
            self.need(
                calendar.starts <= calendar.ends, "calendar.ends", _BEFORE, start=calendar.starts, end=calendar.ends
            )
        zone = calendar.time_zone
        self.need(zone is None or _is_zone(zone), "calendar.time_zone", _NOT_ZONE, value=zone)
        found = len(calendar.weekdays)
        self.need(found in (0, self.days), "calendar.weekdays", GRID_DAYS, found=found, count=self.days)
        self.indexes(calendar.weekdays, 7, "calendar.weekdays")


def _is_date(text: str) -> bool:
    try:
        return date.fromisoformat(text).isoformat() == text
    except ValueError:
        return False


def _is_zone(name: str) -> bool:
    try:
        ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        return False
    return True
