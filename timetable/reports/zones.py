"""A feed's VTIMEZONE: when a time zone's clocks change.

It is worked out from the offsets alone. Python's word on what is summer time cannot be used: it is a guess where the
zone's data does not say, and negative in Morocco and Ireland. icalendar's own builder also misses a change that is
undone within weeks, as Morocco's is after Ramadan.
"""

from __future__ import annotations

from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from typing import NamedTuple
from zoneinfo import ZoneInfo

from icalendar import Timezone, TimezoneDaylight, TimezoneStandard

_DAY, _YEAR = timedelta(days=1), timedelta(days=366)


class _Change(NamedTuple):
    at: datetime
    before: timedelta
    after: timedelta


@lru_cache(maxsize=16)
def time_zone(key: str, first_year: int, last_year: int) -> Timezone:
    """Right for every moment of those years, which must be from 1970 to 9997."""
    zone = ZoneInfo(key)
    first, last = datetime(first_year, 1, 1, tzinfo=UTC) - _DAY, datetime(last_year + 1, 1, 2, tzinfo=UTC)
    known = list(_changes(zone, first - _YEAR, last + _YEAR))
    # It opens with the change that set the offset of the first day or, if none did lately, with that offset itself.
    steady = _offset(zone, first)
    opening = [change for change in known if change.at <= first][-1:] or [_Change(first, steady, steady)]
    onsets: dict[tuple[bool, timedelta, timedelta, str | None], list[datetime]] = {}
    for change in opening + [change for change in known if first < change.at < last]:
        undone = any(change.at < later.at <= change.at + _YEAR and later.after < change.after for later in known)
        summer, name = change.after > change.before and undone, change.at.astimezone(zone).tzname()
        on_the_old_clock = (change.at + change.before).replace(tzinfo=None)
        onsets.setdefault((summer, change.before, change.after, name), []).append(on_the_old_clock)

    block = Timezone()
    block.add("tzid", key)
    for (summer, before, after, name), moments in onsets.items():
        observance = TimezoneDaylight() if summer else TimezoneStandard()
        observance.add("dtstart", moments[0])
        observance.add("tzoffsetfrom", before)
        observance.add("tzoffsetto", after)
        observance.add("tzname", name)
        # One a line, and the first again: some programs read one date of a list, or ignore DTSTART beside RDATE.
        for moment in moments if len(moments) > 1 else ():
            observance.add("rdate", moment)
        block.add_component(observance)
    return block


def _offset(zone: ZoneInfo, moment: datetime) -> timedelta:
    return moment.astimezone(zone).utcoffset() or timedelta()


def _changes(zone: ZoneInfo, first: datetime, last: datetime) -> Iterator[_Change]:
    """Looks at each day, and halves a day on which the offset changed down to the second."""
    for number in range((last - first).days):
        day = first + number * _DAY
        before, after = _offset(zone, day), _offset(zone, day + _DAY)
        if before != after:
            early, late = 0, 24 * 60 * 60
            while late - early > 1:
                middle = (early + late) // 2
                unchanged = _offset(zone, day + timedelta(seconds=middle)) == before
                early, late = (middle, late) if unchanged else (early, middle)
            yield _Change(day + timedelta(seconds=late), before, after)
