"""Seven dates of one teacher or class, each under the version that holds on it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from timetable.grids.schedule import Block
from timetable.reports.dates import WEEK, Cycle, Stretch, TermDates


@dataclass(frozen=True)
class Item:
    hours: str
    subject: str
    details: tuple[str, ...]
    colour: str
    now: bool


@dataclass(frozen=True)
class Day:
    date: date
    today: bool
    holiday: str | None  # its name, which may be empty
    items: list[Item]


def agenda(dates: TermDates, stretches: Sequence[Stretch], first: date, now: datetime) -> list[Day]:
    """Dates on which the school is shut anyway are left out, unless one is today."""
    now, days = now.astimezone(dates.zone), []
    for when in (first + timedelta(ahead) for ahead in range(WEEK)):
        today, holiday = when == now.date(), dates.holidays.get(when)
        stretch = next((stretch for stretch in stretches if stretch.holds_on(when)), None)
        open_days = Cycle(stretch.schedule.problem, dates.starts).days_on(when) if stretch else []
        if stretch and open_days and holiday is None:
            clock = f"{now:%H:%M}" if today else ""
            items = [_item(stretch, block, clock) for block in stretch.blocks if block.day in open_days]
            days.append(Day(when, today, None, items))
        elif open_days or today:
            days.append(Day(when, today, holiday, []))
    return days


def _item(stretch: Stretch, block: Block, clock: str) -> Item:
    problem, subject = stretch.schedule.problem, block.offering.subject
    start, end = problem.periods[block.start].start, problem.periods[block.end - 1].end
    return Item(
        stretch.schedule.hours(block.start, block.end),
        subject,
        block.details(stretch.scope, stretch.name or ""),
        stretch.schedule.colours[subject],
        bool(start and end and start <= clock < end),
    )
