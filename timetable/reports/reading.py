"""A term's published timetable, as teachers, calendars and the public read it. No draft comes through here."""

from __future__ import annotations

import hashlib
import threading
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cached_property, lru_cache
from typing import Any
from zoneinfo import ZoneInfo

from django.conf import settings
from django.core.cache import cache
from django.db.models import Exists, OuterRef
from django.utils import timezone
from django.utils.translation import get_language, override

from timetable.grids.schedule import Schedule
from timetable.models import Group, Room, Teacher, Term, Timetable, User
from timetable.reports.dates import Stretch, TermDates
from timetable.reports.ical import to_ical
from timetable.reports.stamps import stamped
from timetable.terms import timetables

VERSIONS_KEPT = 24
FEED_KEPT_SECONDS = 24 * 60 * 60
_SCOPES = {Teacher: "teachers", Group: "groups", Room: "rooms"}
_loading = threading.Lock()  # so that fifty readers of a new version wait for one to parse it


@dataclass(frozen=True)
class Owner:
    """A teacher, class or room. Its `key` finds it in a version that knew it by another name."""

    scope: str
    key: int
    name: str

    @classmethod
    def of(cls, record: Teacher | Group | Room) -> Owner:
        return cls(_SCOPES[type(record)], record.pk, record.name)


@dataclass(frozen=True)
class Frozen:
    schedule: Schedule
    names: dict[str, dict[str, str]]


@lru_cache(maxsize=VERSIONS_KEPT)
def _load(pk: int, published: datetime) -> Frozen:
    """The time is in the key because a restored backup may give an id to another version."""
    version = Timetable.objects.get(pk=pk)
    return Frozen(Schedule(*timetables.read_version(version)), version.names)


def frozen(version: Timetable) -> Frozen:
    with _loading:
        return _load(version.pk, version.created_at)


class Published:
    """The term's dates, holidays and time zone are today's, so a holiday that is added later takes effect at once."""

    def __init__(self, term: Term) -> None:
        self.term, self.versions = term, list(timetables.standing(term))
        self.starts_on = [version.starts_on or date.min for version in self.versions]
        self.today = timetables.today(term)

    @cached_property
    def dates(self) -> TermDates:
        holidays = dict(self.term.holidays.values_list("date", "name"))
        starts = self.term.starts or min(self.starts_on, default=self.today)
        return TermDates(starts, self.term.ends, ZoneInfo(self.term.time_zone or settings.TIME_ZONE), holidays)

    @property
    def first_day(self) -> date:
        return max(self.dates.starts, min(self.starts_on, default=date.min))

    def version_on(self, day: date) -> Timetable:
        """Before any holds, the first that will."""
        day = max(day, self.starts_on[0])
        return self.versions[sum(start <= day for start in self.starts_on) - 1]

    def name_in(self, version: Timetable, owner: Owner) -> str | None:
        """A record that was deleted and made again takes over its name; one that merely got another's does not."""
        names = frozen(version).names.get(owner.scope, {})
        if str(owner.key) in names:
            return names[str(owner.key)]
        former = [key for key, name in names.items() if name == owner.name]
        return owner.name if former and not getattr(self.term, owner.scope).filter(pk__in=former).exists() else None

    def stretches(self, owner: Owner, since: date = date.min, until: date = date.max) -> list[Stretch]:
        """Those that touch the dates from `since` to `until`."""
        found = []
        for number, version in enumerate(self.versions):
            ends = [max(start, date(1, 1, 2)) - timedelta(1) for start in self.starts_on[number + 1 : number + 2]]
            first = max(self.starts_on[number], self.dates.starts)
            last = min(filter(None, [*ends, self.dates.ends]), default=None)
            if max(first, since) <= min(last or until, until):
                name = self.name_in(version, owner)
                found.append(Stretch(version.pk, frozen(version).schedule, first, last, owner.scope, name))
        return found

    def feed(self, owner: Owner) -> bytes:
        with override("en"):
            reference = self._calendar(owner)
        return stamped(self._calendar(owner), reference, self.term, f"{owner.scope} {owner.key}")

    def _calendar(self, owner: Owner) -> bytes:
        """Kept under a key made of all that goes into it, so nothing has to invalidate it."""
        salt = f"{self.term.created_at.timestamp()} {owner.scope} {owner.key}"
        title, stretches = f"{owner.name} · {self.term}", self.stretches(owner)
        spans = [(row.version, row.first, row.last, row.name) for row in stretches]
        published = [version.created_at for version in self.versions]  # a restore may give an id to another version
        inputs = (title, self.dates, spans, published, self.today, salt, get_language())
        key = hashlib.sha256(repr(inputs).encode()).hexdigest()
        data: bytes | None = cache.get(f"feed:{key}")
        if data is None:
            data = to_ical(title, self.dates, stretches, self.today, salt)
            cache.set(f"feed:{key}", data, FEED_KEPT_SECONDS)
        return data


def teacher_records(user: Any) -> list[Teacher]:
    """The user's record in each term that has something published: the current term, then coming ones, then past."""
    if not isinstance(user, User) or not user.teacher_name:
        return []
    names = {user.teacher_name, *user.former_names.get("teacher", {}).get(user.teacher_name, {}).values()}
    standing = Timetable.objects.filter(term=OuterRef("term"), starts_on__isnull=False, withdrawn_at=None)
    found = Teacher.objects.filter(Exists(standing), name__in=names).select_related("term")
    first = standing.order_by("starts_on").values("starts_on")[:1]
    today = timezone.localdate()

    def nearness(teacher: Any) -> tuple[int, int, int]:
        starts = max(teacher.first_published, teacher.term.starts or date.min)
        if teacher.term.ends and teacher.term.ends < today:
            return 2, (today - teacher.term.ends).days, -teacher.term_id
        return int(starts > today), abs((starts - today).days), -teacher.term_id

    own = [row for row in found.annotate(first_published=first) if row.name == user.teacher_name_in(row.term_id)]
    return sorted(own, key=nearness)
