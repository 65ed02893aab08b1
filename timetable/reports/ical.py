"""An iCalendar feed: one repeating event for each block of each published version."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator, Sequence
from datetime import UTC, date, datetime, time, timedelta

from django.utils.translation import gettext as _
from icalendar import Calendar, Event, vDuration

from timetable.grids.schedule import Block, Schedule
from timetable.reports.dates import LAST_DATE, WEEK, Cycle, Stretch, TermDates
from timetable.reports.sheets import one_line
from timetable.reports.zones import time_zone

REFRESH = timedelta(hours=1)
PERIOD_WITHOUT_END = timedelta(hours=1)
YEARS_OF_ZONE = 10  # of clock changes ahead, at most


def to_ical(title: str, dates: TermDates, stretches: Sequence[Stretch], today: date, salt: str) -> bytes:
    """`salt` keeps the events of two feeds apart. The events lack DTSTAMP until `stamps.stamped` adds it."""
    calendar = Calendar()
    calendar.add("prodid", "-//Quadro//Timetable//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", _text(title))
    calendar.add("refresh-interval", vDuration(REFRESH), parameters={"VALUE": "DURATION"})
    calendar.add("x-published-ttl", vDuration(REFRESH).to_ical().decode())
    calendar.add_component(time_zone(dates.zone.key, *_years(dates, today)))
    for stretch in stretches:
        for event in _events(dates, stretch, salt):
            calendar.add_component(event)
    return calendar.to_ical()


def _text(text: str) -> str:
    """icalendar reads a backslash and a capital N as a line break. A word joiner between them keeps both."""
    return one_line(text).replace("\\N", "\\\u2060N")


def _years(dates: TermDates, today: date) -> tuple[int, int]:
    """The first and last for which the time zone is described. The term's own may be mistyped."""
    first = min(max(dates.starts.year, 1970), LAST_DATE.year - 1)
    last = min((dates.ends or date.max).year, max(today.year, first) + YEARS_OF_ZONE, LAST_DATE.year - 1)
    return first, max(first, last)


def _clock(schedule: Schedule, block: Block) -> tuple[time, timedelta] | None:
    """When a block starts, and how long it lasts."""
    periods = schedule.problem.periods
    first, last = periods[block.start], periods[block.end - 1]
    if not first.start:
        return None
    follows = block.end < len(periods) and schedule.index.in_one_shift(block.end - 1, 2)
    end = last.end or (periods[block.end].start if follows else None)
    start = datetime.strptime(first.start, "%H:%M")
    if end and end > first.start:
        return start.time(), datetime.strptime(end, "%H:%M") - start
    return start.time(), PERIOD_WITHOUT_END * len(block.periods)


def _events(dates: TermDates, stretch: Stretch, salt: str) -> Iterator[Event]:
    cycle = Cycle(stretch.schedule.problem, dates.starts)
    for block in stretch.blocks if cycle.offsets and stretch.first < LAST_DATE else ():
        first = cycle.next_date(block.day, stretch.first)
        while first in dates.holidays:
            first += timedelta(cycle.weeks * WEEK)
        if not stretch.holds_on(first):
            continue
        off = [d for d in sorted(dates.holidays) if d > first and stretch.holds_on(d) and block.day in cycle.days_on(d)]
        event, rule = _describe(stretch, block, salt), dict[str, object](freq="weekly", interval=cycle.weeks)
        if clock := _clock(stretch.schedule, block):
            start, *skipped = (datetime.combine(day, clock[0], dates.zone) for day in (first, *off))
            event.add("dtstart", start)
            event.add("dtend", start + clock[1])
            if stretch.last and stretch.last < LAST_DATE:
                rule["until"] = datetime.combine(stretch.last, time(23, 59, 59), dates.zone).astimezone(UTC)
            for moment in skipped:
                event.add("exdate", moment)
        else:
            event.add("dtstart", first)
            event.add("transp", "TRANSPARENT")
            rule |= {"until": stretch.last} if stretch.last else {}
            for day in off:
                event.add("exdate", day, parameters={"VALUE": "DATE"})
        event.add("rrule", rule)
        yield event


def _describe(stretch: Stretch, block: Block, salt: str) -> Event:
    schedule, groups = stretch.schedule, ", ".join(block.offering.groups)
    words = [block.offering.subject, "" if (stretch.scope, stretch.name) == ("groups", groups) else groups]
    if not _clock(schedule, block):
        words.insert(0, schedule.hours(block.start, block.end))
    people = {_("Classes"): groups, _("Teachers"): ", ".join(block.teachers)}
    identity = repr((salt, stretch.version, block.entries[0].key)).encode()
    event = Event()
    event.add("uid", f"{hashlib.sha256(identity).hexdigest()[:32]}@quadro")
    event.add("summary", _text(" · ".join(filter(None, words))))
    event.add("description", "\n".join(f"{label}: {_text(names)}" for label, names in people.items() if names))
    if block.room:
        event.add("location", _text(block.room))
    return event
