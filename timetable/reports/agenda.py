"""Seven dates of one teacher or class, as My week and the public page list them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta

from timetable.days.calendar import WEEK, TermDates
from timetable.days.lessons import InForce, lessons_on
from timetable.grids.blocks import Block, weeks_name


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
    follows: str | None  # the day whose timetable it has
    weeks: list[str]  # such as "week A", of those that the reader's lessons name
    items: list[Item]


def agenda(dates: TermDates, versions: Sequence[InForce], first: date, now: datetime) -> list[Day]:
    """Dates on which the school is shut anyway are left out, unless one is today."""
    now, found = now.astimezone(dates.zone), []
    for when in (first + timedelta(ahead) for ahead in range(WEEK)):
        day, today = lessons_on(when, dates, versions), when == now.date()
        if day.days or today:
            version, clock = day.in_force, f"{now:%H:%M}" if today else ""
            items = [_item(version, block, clock) for block in day.blocks] if version else []
            named = {block.weeks for block in version.blocks} if version and day.days else set()
            weeks = [weeks_name(name) for name in day.weeks if name in named]
            found.append(Day(when, today, day.holiday, day.follows, weeks, items))
    return found


def merged(agendas: Sequence[tuple[str, Sequence[Day]]]) -> list[Day]:
    """One teacher's days in several terms, each given with its name, as one list. A lesson says which term it is of."""
    found: dict[date, Day] = {}
    for term, days in agendas:
        for day in days:
            items = [replace(item, details=(*item.details, term)) for item in day.items]
            known = found.get(day.date)
            leading = known if known and (known.items or not items) else day
            items = sorted([*(known.items if known else ()), *items], key=lambda item: item.hours)
            found[day.date] = replace(leading, items=items)
    return [found[when] for when in sorted(found)]


def _item(version: InForce, block: Block, clock: str) -> Item:
    schedule, subject = version.schedule, block.offering.subject
    times = schedule.times(block.bells)
    start, end = times.starts[block.start], times.ends[block.end - 1]
    details = block.details(version.scope, version.name or "")
    now = bool(start and end and start <= clock < end)
    return Item(schedule.hours_of(block), subject, details, schedule.colours[subject], now)
