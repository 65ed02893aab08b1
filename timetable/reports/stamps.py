"""Tells calendar programs which events of a feed have changed: SEQUENCE, DTSTAMP and LAST-MODIFIED (RFC 5545).

Nothing reports a change to this module. It compares each event's text with what the feed last served, so every cause
counts: a holiday, a rollback, a new time zone, or a new property that `ical.py` writes.
"""

from __future__ import annotations

import hashlib
import re
from datetime import UTC, datetime

from django.db import transaction
from django.utils import timezone

from timetable.models import ServedFeed, Term

# SEQUENCE is the seconds from this moment to the event's last change. A counter would fall back when a backup is
# restored; this goes on rising, and fits the standard's 32 bits until 2088.
_EPOCH = int(datetime(2020, 1, 1, tzinfo=UTC).timestamp())
_EVENT = re.compile(rb"^BEGIN:VEVENT\r\n(.*?^END:VEVENT\r\n)", re.MULTILINE | re.DOTALL)


def stamped(calendar: bytes, reference: bytes, term: Term, owner: str) -> bytes:
    """Adds the three properties to each event of `calendar`. `owner` tells a term's feeds apart.

    `reference` is the same feed in one fixed language, so that readers of two languages are not taken for changes.
    """
    digests = [hashlib.sha256(event).hexdigest()[:24] for event in _EVENT.findall(reference)]
    changed = _last_changes(term, owner, digests)
    moments = (changed[digest] for digest in digests)
    return _EVENT.sub(lambda event: b"BEGIN:VEVENT\r\n" + _properties(next(moments)) + event[1], calendar)


def _properties(moment: int) -> bytes:
    stamp = f"{datetime.fromtimestamp(moment, UTC):%Y%m%dT%H%M%SZ}"
    return f"SEQUENCE:{moment - _EPOCH}\r\nDTSTAMP:{stamp}\r\nLAST-MODIFIED:{stamp}\r\n".encode()


def _last_changes(term: Term, owner: str, digests: list[str]) -> dict[str, int]:
    """An event that was not in the feed when it was last served has changed now, even if it was there once before."""
    known: dict[str, int] = term.served_feeds.filter(owner=owner).values_list("events", flat=True).first() or {}
    if known.keys() == set(digests):
        return known
    with transaction.atomic():
        served = ServedFeed.objects.select_for_update().get_or_create(term=term, owner=owner)[0]
        if served.events.keys() != set(digests):
            # Later than the last change even within one second, or after the server's clock was set back.
            served.changed = max(int(timezone.now().timestamp()), served.changed + 1, _EPOCH)
            served.events = {digest: served.events.get(digest, served.changed) for digest in digests}
            served.save()
    return dict(served.events)
