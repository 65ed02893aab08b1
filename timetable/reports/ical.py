"""An iCalendar feed: a repeating event for each block of each published version, and one for each changed lesson."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from datetime import UTC, date, datetime, time, timedelta

from django.utils.translation import gettext as _
from icalendar import Calendar, Event, vDuration

from timetable.days.calendar import LAST_DATE, TermDates
from timetable.days.changes import Altered
from timetable.days.lessons import InForce
from timetable.days.wording import status_name
from timetable.grids.blocks import Block
from timetable.grids.schedule import Schedule
from timetable.reports.printout import one_line
from timetable.reports.series import Series, series_of
from timetable.reports.zones import time_zone

REFRESH = timedelta(hours=1)
PERIOD_WITHOUT_END = timedelta(hours=1)
YEARS_OF_ZONE = 10  # of clock changes ahead, at most


def to_ical(title: str, dates: TermDates, versions: Sequence[InForce], today: date, salt: str) -> bytes:
    """`salt` keeps the events of two feeds apart. The events lack DTSTAMP until `stamps.stamped` adds it."""
    calendar = Calendar()
    calendar.add("prodid", "-//Quadro//Timetable//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", _text(title))
    calendar.add("refresh-interval", vDuration(REFRESH), parameters={"VALUE": "DURATION"})
    calendar.add("x-published-ttl", vDuration(REFRESH).to_ical().decode())
    calendar.add_component(time_zone(dates.zone.key, *_years(dates, today)))
    for version in versions:
        for series in series_of(dates, version, today):
            calendar.add_component(_timed(_describe(version, series, salt), dates, version.schedule, series))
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
    times = schedule.times(block.bells)
    if not (first := times.starts[block.start]):
        return None
    follows = block.end < len(times.starts) and schedule.index.in_one_shift(block.end - 1, 2)
    end = times.ends[block.end - 1] or (times.starts[block.end] if follows else None)
    start = datetime.strptime(first, "%H:%M")
    if end and end > first:
        return start.time(), datetime.strptime(end, "%H:%M") - start
    return start.time(), PERIOD_WITHOUT_END * len(block.periods)


def _timed(event: Event, dates: TermDates, schedule: Schedule, series: Series) -> Event:
    rule, last = dict[str, object](freq="weekly", interval=series.every), series.last
    if clock := _clock(schedule, series.block):
        start, *skipped = (datetime.combine(day, clock[0], dates.zone) for day in (series.first, *series.skipped))
        event.add("dtstart", start)
        event.add("dtend", start + clock[1])
        if last and last < LAST_DATE:
            rule["until"] = datetime.combine(last, time(23, 59, 59), dates.zone).astimezone(UTC)
        for moment in skipped:
            event.add("exdate", moment)
    else:
        event.add("dtstart", series.first)
        event.add("transp", "TRANSPARENT")
        rule |= {"until": last} if last else {}
        for day in series.skipped:
            event.add("exdate", day, parameters={"VALUE": "DATE"})
    if not series.moved:
        event.add("rrule", rule)
    return event


def _describe(version: InForce, series: Series, salt: str) -> Event:
    block = series.block
    schedule, groups = version.schedule, ", ".join(block.offering.groups)
    words = [block.offering.subject, "" if (version.scope, version.name) == ("groups", groups) else groups]
    words.append(status_name(block))
    if not _clock(schedule, block):
        words.insert(0, schedule.hours_of(block))
    people = {
        _("Classes"): groups,
        _("Teachers"): _("No teacher") if block.lacks_teacher else ", ".join(block.teachers),
    }
    when = (series.first, block.slot, block.room) if isinstance(block, Altered) else (series.first,) * series.moved
    identity = repr((salt, version.version, block.entries[0].key, *when)).encode()
    event = Event()
    event.add("uid", f"{hashlib.sha256(identity).hexdigest()[:32]}@quadro")
    event.add("summary", _text(" · ".join(filter(None, words))))
    event.add("description", "\n".join(f"{label}: {_text(names)}" for label, names in people.items() if names))
    if block.room:
        event.add("location", _text(block.room))
    return event
