"""A term's absences and agreed arrangements, by date. A process reads them again only when they have changed."""

from __future__ import annotations

import hashlib
import secrets
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import Any, NamedTuple

from timetable.models import Absence, Arrangement, Diary, Step, Term

Row = dict[str, Any]  # one period of a lesson, as `rows.write_row` stores it


class Away(NamedTuple):
    """An absence, without its reason."""

    scope: str
    key: int
    name: str
    periods: Sequence[Sequence[Any]]
    since: datetime


class Agreed(NamedTuple):
    """One date's step of an arrangement."""

    step: int
    arrangement: int
    kind: str
    removes: Sequence[Row]
    adds: Sequence[Row]
    since: datetime


@dataclass(frozen=True)
class DateEntries:
    digest: str  # of all the rest, so that what is worked out from a date outlives changes to other dates
    absences: Sequence[Away] = field(compare=False)
    steps: Sequence[Agreed] = field(compare=False)  # in the order in which they were agreed

    @property
    def since(self) -> datetime:
        """When the date was first changed."""
        return min(entry.since for entries in (self.absences, self.steps) for entry in entries)


NO_ENTRIES = DateEntries("", (), ())


@dataclass(frozen=True)
class DiaryReading:
    stamp: str
    dates: Mapping[date, DateEntries]
    first_names: Mapping[int, str]  # what each teacher was called when first named here


def read_diary(term: Term) -> DiaryReading:
    stamp = Diary.objects.filter(term=term).values_list("stamp", flat=True).first()
    return _read(term.pk, stamp) if stamp else DiaryReading("", {}, {})


def settings_of(term: Term) -> Diary:
    """Not saved, if the term has none yet."""
    return Diary.objects.filter(term=term).first() or Diary(term=term)


def mark_changed(term: Term) -> None:
    """Call it under the term's lock, after writing. The stamp is random, so a restore or a rollback repeats none."""
    Diary.objects.update_or_create(term=term, defaults={"stamp": secrets.token_hex(16)})


@lru_cache(maxsize=8)
def _read(term: int, stamp: str) -> DiaryReading:
    absences, steps, named = defaultdict(list), defaultdict(list), []
    for row in Absence.objects.filter(term=term).order_by("pk"):
        away = Away(row.scope, row.key, row.name, row.periods, row.created_at)
        named += [(row.created_at, row.key, row.name)] if row.scope == "teachers" else []
        for ahead in range((row.last - row.first).days + 1):
            absences[row.first + timedelta(ahead)].append(away)
    agreed = Step.objects.filter(arrangement__term=term, arrangement__state=Arrangement.State.AGREED)
    columns = ("date", "pk", "arrangement", "arrangement__kind", "removes", "adds", "arrangement__agreed_at")
    for when, *values in agreed.order_by("arrangement__turn").values_list(*columns):
        steps[when].append(step := Agreed(*values))
        named += [(step.since, key, name) for added in step.adds for key, name in added["teachers"]]
    dates = {
        when: DateEntries(hashlib.sha256(repr(entries).encode()).hexdigest(), *entries)
        for when in sorted({*absences, *steps})
        for entries in [(absences[when], steps[when])]
    }
    return DiaryReading(stamp, dates, {key: name for _, key, name in sorted(named, reverse=True)})
