"""Seven dates of one teacher or class, as My week and the public page list them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta

from django.utils.translation import ngettext

from timetable.days.calendar import WEEK, TermDates
from timetable.days.changes import ABSENT
from timetable.days.lessons import InForce, SchoolDay, lessons_on
from timetable.days.wording import status_name, status_of
from timetable.grids.blocks import Block, weeks_name

_MOST_TEACHERS = 4


@dataclass(frozen=True)
class Item:
    hours: str
    subject: str
    details: tuple[str, ...]
    colour: str
    now: bool
    change: str = ""  # how it differs from the weekly timetable
    off: bool = False  # the reader does not have it after all
    link: str = ""  # to where its teacher can swap or move it


@dataclass(frozen=True)
class Day:
    date: date
    today: bool
    holiday: str | None  # its name, which may be empty
    follows: str | None  # the day whose timetable it has
    weeks: list[str]  # such as "week A", of those that the reader's lessons name
    items: list[Item]


def agenda(dates: TermDates, versions: Sequence[InForce], first: date, now: datetime, link: str = "") -> list[Day]:
    """Dates on which the school is shut anyway are left out, but for today. `link` is the page of a lesson."""
    now, found = now.astimezone(dates.zone), []
    for when in (first + timedelta(ahead) for ahead in range(WEEK)):
        day, today = lessons_on(when, dates, versions), when == now.date()
        if day.days or day.blocks or day.off or today:
            version, clock = day.in_force, f"{now:%H:%M}" if today else ""
            items = _items(version, day, clock, link if when >= now.date() else "") if version else []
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


def _details(block: Block, version: InForce) -> tuple[str, ...]:
    """A meeting's teachers are counted where they are too many to read."""
    count = len(block.teachers)
    counted = ngettext("%(count)s teacher", "%(count)s teachers", count) % {"count": count}
    shown = replace(block, teachers=(counted,)) if count > _MOST_TEACHERS else block
    return shown.details(version.scope, version.name or "")


def _items(version: InForce, day: SchoolDay, clock: str, link: str) -> list[Item]:
    """What is off comes before what takes its place."""
    schedule, found = version.schedule, []
    for block in (*day.off, *day.blocks):
        off, subject, times = block in day.off, block.offering.subject, schedule.times(block.bells)
        start, end = times.starts[block.start], times.ends[block.end - 1]
        details = _details(block, version)
        now = bool(start and end and start <= clock < end and not off)
        slot = (day.days.index(block.day) if block.day in day.days else 0) * len(times.starts) + block.start
        query = f"?date={day.date}&lesson={block.entries[0].number}&slot={slot}&length={len(block.periods)}"
        movable = link and block.offering.groups and (not off or status_of(block) == ABSENT)
        shown = (schedule.hours_of(block), subject, details, schedule.colours.get(subject, ""), now)
        found.append((slot, Item(*shown, status_name(block), off, link + query if movable else "")))
    return [item for _, item in sorted(found, key=lambda pair: pair[0])]
