"""Reads a feed with vobject, which shares no code with the library that writes it."""

from datetime import UTC, datetime
from itertools import islice

import vobject


def occurrences(data, most=60):
    """("2026-03-02 10:30", summary) for each time that an event happens, in UTC."""
    found = []
    for event in vobject.readOne(data.decode()).contents.get("vevent", []):
        for start in islice(event.getrruleset(addRDate=True) or [event.dtstart.value], most):
            timed = isinstance(event.dtstart.value, datetime)
            found.append(
                (f"{start.astimezone(UTC):%Y-%m-%d %H:%M}" if timed else f"{start:%Y-%m-%d}", event.summary.value)
            )
    return sorted(found)
