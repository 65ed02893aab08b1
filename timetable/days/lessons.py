"""The one reading of a date. Pages, feeds and the API all learn a date's lessons from `lessons_on`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from timetable.days.calendar import Cycle, TermDates, week_number
from timetable.days.changes import Altered, Changes, Unfit
from timetable.grids.blocks import Block
from timetable.grids.schedule import Schedule


@dataclass(frozen=True)
class InForce:
    """The dates on which one published version holds. With a `scope`, it is read for one teacher, class or room."""

    version: int
    schedule: Schedule
    first: date
    last: date | None
    scope: str = ""
    name: str | None = None  # theirs in this version; None if it does not know them
    changes: Changes | None = None  # absences and arrangements, if the term has any
    lost: frozenset[date] = frozenset()  # past dates that stand as they happened, under another version
    kept: bool = False  # this is such a date

    @property
    def blocks(self) -> list[Block]:
        if not self.scope:
            return self.schedule.blocks
        return self.schedule.of(self.scope, self.name) if self.name is not None else []

    def holds_on(self, when: date) -> bool:
        return self.first <= when and (self.last is None or when <= self.last) and when not in self.lost


@dataclass(frozen=True)
class SchoolDay:
    date: date
    in_force: InForce | None  # None outside the term, and before its first version
    holiday: str | None = None  # its name, which may be empty
    days: Sequence[int] = ()  # of the version's week, that fall on this date. None do if the school is shut anyway
    follows: str | None = None  # the name of the day whose timetable it has in place of its own
    weeks: Sequence[str] = ()  # of the sets of weeks that lessons name, those that hold this date
    blocks: Sequence[Block] = ()  # in order of time. One that the weekly timetable does not have just so is `Altered`
    off: Sequence[Altered] = ()  # what will not be given after all
    unfit: Sequence[Unfit] = ()  # changes that do not fit the date as it now is. They are not in `blocks`

    @property
    def lessons(self) -> list[Block]:
        """`blocks`, without the bookings of rooms."""
        return [block for block in self.blocks if block.offering.id]


def lessons_on(when: date, dates: TermDates, versions: Sequence[InForce]) -> SchoolDay:
    """The lessons of the weekly timetable that fall on the date, and then the date's absences and arrangements."""
    day = usual_lessons_on(when, dates, versions)
    version = day.in_force
    if version is None or version.changes is None or when not in version.changes.diary.dates:
        return day
    outcome = version.changes.outcome(when, day.days, day.weeks, day.holiday is not None)
    blocks, off = outcome.seen_by(version.scope, version.name, day.blocks)
    return replace(day, blocks=blocks, off=off, unfit=outcome.unfit)


def usual_lessons_on(when: date, dates: TermDates, versions: Sequence[InForce]) -> SchoolDay:
    """The version in force gives the lessons of the date's weekday, or of the day that it follows, in that week.

    A holiday has none, whatever it follows.
    """
    holiday = dates.holidays.get(when)
    in_force = next((version for version in versions if version.holds_on(when)), None)
    if in_force is None:
        return SchoolDay(when, None, holiday)
    schedule = in_force.schedule
    problem, sets = schedule.problem, schedule.index.weeks
    followed = dates.follows[when].day_in(problem) if when in dates.follows else None
    days = Cycle(problem, dates.starts).days_on(when) if followed is None else [followed]
    if holiday is not None:
        return SchoolDay(when, in_force, holiday, days)
    weeks = [name for name in sets.in_use if sets.holds(name, week_number(problem, dates, when))]
    blocks = [block for block in in_force.blocks if block.day in days and block.weeks in (None, *weeks)]
    return SchoolDay(when, in_force, None, days, None if followed is None else problem.days[followed], weeks, blocks)
