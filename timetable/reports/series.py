"""Gathers the lessons of a version's dates into weekly series, which is how a calendar wants them."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta

from timetable.days.calendar import LAST_DATE, WEEK, Cycle, TermDates
from timetable.days.changes import Altered
from timetable.days.lessons import InForce, lessons_on
from timetable.grids.blocks import Block

YEARS_READ = 3  # before and after this year. A term with no last day, or a mistyped one, has too many dates to read


@dataclass(frozen=True)
class Series:
    block: Block
    first: date
    last: date | None  # no lesson is later. None if it goes on for ever
    every: int = 1  # weeks
    skipped: tuple[date, ...] = ()
    moved: bool = False  # it is one lesson: changed for its date, or on a date that follows another day's timetable


def series_of(dates: TermDates, version: InForce, today: date) -> Iterator[Series]:
    """Within the dates that are read, the series give exactly what `lessons_on` gives. Beyond, they carry on."""
    if not (version.blocks or version.changes) or version.first >= LAST_DATE:
        return
    first, horizon = _dates_read(version, today)
    given: dict[Block, list[date]] = defaultdict(list)
    moved = []
    for when in (first + timedelta(ahead) for ahead in range((horizon - first).days + 1)):
        day = lessons_on(when, dates, [version])
        for block in day.blocks:
            if day.follows is None and not version.kept and not isinstance(block, Altered):
                given[block].append(when)
            else:
                moved.append(Series(block, when, when, moved=True))
    turn = Cycle(version.schedule.problem, dates.starts).weeks
    for block in version.blocks:
        if days := given.get(block):
            weeks = version.schedule.index.weeks.sets.get(block.weeks or "")
            every = math.lcm(turn, weeks.every if weeks else 1)
            ended = weeks is not None and weeks.ends is not None and weeks.ends <= horizon.isoformat()
            end = days[-1] if ended else horizon
            due = (days[0] + timedelta(ahead) for ahead in range(0, (end - days[0]).days + 1, every * WEEK))
            skipped = tuple(sorted(set(due).difference(days)))
            yield Series(block, days[0], end if ended else version.last, every, skipped)
    yield from moved


def _dates_read(version: InForce, today: date) -> tuple[date, date]:
    last = min(version.last or LAST_DATE, LAST_DATE)
    first = max(version.first, date(max(1, min(today, last).year - YEARS_READ), 1, 1))
    return first, min(last, date(min(max(first, today).year + YEARS_READ, LAST_DATE.year), 12, 31))
