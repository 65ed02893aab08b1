"""The calendar feed of a teacher, class or room."""

from __future__ import annotations

import hashlib

from django.core.cache import cache
from django.utils.translation import get_language, override

from timetable.days.published import Owner, Published
from timetable.reports.ical import to_ical
from timetable.reports.stamps import stamped

FEED_KEPT_SECONDS = 24 * 60 * 60


def feed_of(published: Published, owner: Owner) -> bytes:
    with override("en"):
        reference = _calendar(published, owner)
    return stamped(_calendar(published, owner), reference, published.term, f"{owner.scope} {owner.key}")


def _calendar(published: Published, owner: Owner) -> bytes:
    """Kept under a key made of all that goes into it, so nothing has to invalidate it."""
    term, dates, today = published.term, published.dates, published.today
    salt = f"{term.created_at.timestamp()} {owner.scope} {owner.key}"
    title, versions = f"{owner.name} · {term}", published.in_force(owner)
    spans = [(row.version, row.first, row.last, row.name) for row in versions]
    created = [version.created_at for version in published.versions]  # a restore may give an id to another version
    changes = published.diary.stamp and (published.diary.stamp, term.stamp)
    inputs = (title, dates, spans, created, changes, today, salt, get_language())
    key = hashlib.sha256(repr(inputs).encode()).hexdigest()
    data: bytes | None = cache.get(f"feed:{key}")
    if data is None:
        data = to_ical(title, dates, versions, today, salt)
        cache.set(f"feed:{key}", data, FEED_KEPT_SECONDS)
    return data
