"""A term's published timetable, as teachers, calendars and the public read it. No draft comes through here."""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time, timedelta
from functools import cached_property
from zoneinfo import ZoneInfo

from django.conf import settings

from timetable.days.calendar import FollowedDay, TermDates
from timetable.days.changes import Changes
from timetable.days.diary import DiaryReading, read_diary
from timetable.days.lessons import InForce, SchoolDay, lessons_on
from timetable.days.rows import Names
from timetable.grids.stored import frozen
from timetable.models import Group, Room, Teacher, Term, Timetable
from timetable.terms import timetables
from timetable.terms.documents import TermData

_SCOPES = {Teacher: "teachers", Group: "groups", Room: "rooms"}
_NEVER = datetime.max.replace(tzinfo=UTC)


@dataclass(frozen=True)
class Owner:
    """A teacher, class or room. Its `key` finds it in a version that knew it by another name."""

    scope: str
    key: int
    name: str

    @classmethod
    def of(cls, record: Teacher | Group | Room) -> Owner:
        return cls(_SCOPES[type(record)], record.pk, record.name)


class Published:
    """The term's dates, holidays, make-up days and time zone are today's, so one that is added later counts at once."""

    def __init__(self, term: Term) -> None:
        self.term, self.versions = term, list(timetables.standing(term))
        self.starts_on = [version.starts_on or date.min for version in self.versions]
        self.today = timetables.today(term)
        self._changes: dict[int, Changes] = {}

    @cached_property
    def dates(self) -> TermDates:
        holidays = dict(self.term.holidays.values_list("date", "name"))
        starts = self.term.starts or min(self.starts_on, default=self.today)
        zone = ZoneInfo(self.term.time_zone or settings.TIME_ZONE)
        days = self.term.days
        follows = {
            date.fromisoformat(row["date"]): FollowedDay(row["day"], days[row["day"]]) for row in self.term.follows
        }
        return TermDates(starts, self.term.ends, zone, holidays, follows)

    @cached_property
    def diary(self) -> DiaryReading:
        return read_diary(self.term)

    def on(self, day: date, owner: Owner | None = None) -> SchoolDay:
        """The whole school's lessons of a date, or one owner's."""
        return lessons_on(day, self.dates, self.in_force(owner, day, day))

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

    def in_force(self, owner: Owner | None = None, since: date = date.min, until: date = date.max) -> list[InForce]:
        """The versions that hold on any of the dates from `since` to `until`."""
        found, kept = [], self._kept
        for number, version in enumerate(self.versions):
            ends = [max(start, date(1, 1, 2)) - timedelta(1) for start in self.starts_on[number + 1 : number + 2]]
            first = max(self.starts_on[number], self.dates.starts)
            last = min(filter(None, [*ends, self.dates.ends]), default=None)
            if max(first, since) <= min(last or until, until):
                found.append(replace(self._held(version, owner, first, last), lost=frozenset(kept)))
        days = [day for day in kept if since <= day <= until]
        return found + [replace(self._held(kept[day], owner, day, day), kept=True) for day in days]

    def _held(self, version: Timetable, owner: Owner | None, first: date, last: date | None) -> InForce:
        changes = self.changes_of(version.pk) if self.diary.dates else None
        name = self.name_in(version, owner) if owner else None
        if changes and owner and name is None and owner.scope == "teachers":  # a newcomer may cover
            name = changes.names.name("teachers", [owner.key, owner.name])
        return InForce(version.pk, frozen(version).schedule, first, last, owner.scope if owner else "", name, changes)

    def changes_of(self, version: int) -> Changes:
        """The diary, as one of the published versions reads it."""
        if version not in self._changes:
            row = next(one for one in (*self.versions, *self._kept.values()) if one.pk == version)
            self._changes[version] = Changes(self.diary, Names(row, self._data, self.diary.first_names))
        return self._changes[version]

    @cached_property
    def _data(self) -> TermData:
        return TermData(self.term)

    @cached_property
    def _kept(self) -> dict[date, Timetable]:
        """Past dates with changes keep the version that they had, through a rollback or a backdated publication.

        That is the one in force when the date ended or, if its first change was written down later, then.
        """
        dates, found = self.dates, {}
        past = [day for day in self.diary.dates if dates.starts <= day < self.today and day <= (dates.ends or day)]
        published = self.term.timetables.filter(starts_on__isnull=False).defer(*timetables.HEAVY)
        history = list(published.order_by("-starts_on", "-pk")) if past else []
        for day in past:
            then = max(datetime.combine(day, time.max, dates.zone), self.diary.dates[day].since)
            started = [row for row in history if (row.starts_on or day) <= day]
            stood = [row for row in started if row.created_at <= then < (row.withdrawn_at or _NEVER)]
            if stood and stood[0] != next((row for row in started if row.withdrawn_at is None), None):
                found[day] = stood[0]
        return found
