"""A term's published timetable, as teachers, calendars and the public read it. No draft comes through here."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from zoneinfo import ZoneInfo

from django.conf import settings

from timetable.days.calendar import FollowedDay, TermDates
from timetable.days.lessons import InForce, SchoolDay, lessons_on
from timetable.grids.stored import frozen
from timetable.models import Group, Room, Teacher, Term, Timetable
from timetable.terms import timetables

_SCOPES = {Teacher: "teachers", Group: "groups", Room: "rooms"}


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
        found = []
        for number, version in enumerate(self.versions):
            ends = [max(start, date(1, 1, 2)) - timedelta(1) for start in self.starts_on[number + 1 : number + 2]]
            first = max(self.starts_on[number], self.dates.starts)
            last = min(filter(None, [*ends, self.dates.ends]), default=None)
            if max(first, since) <= min(last or until, until):
                whose = (owner.scope, self.name_in(version, owner)) if owner else ("", None)
                found.append(InForce(version.pk, frozen(version).schedule, first, last, *whose))
        return found
