"""Reading a term's timetables: which is in force, and what each holds under today's names."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from typing import Any
from zoneinfo import ZoneInfo

from django.db.models import QuerySet
from django.utils import timezone

from solver.document.records import read_problem
from solver.editing.compare import Event, events
from solver.problem import Offering, Problem
from solver.rules.clashes import audience_of
from solver.solution import Solution, from_rows
from timetable.models import Term, Timetable
from timetable.terms.carry import Carry, carried
from timetable.terms.documents import TermData, load_problem
from timetable.terms.edits.reshape import week_origins

NAMED_TABLES = ("teachers", "groups", "rooms", "subjects", "offerings", "weeks")
_WEEK = ("format", "days", "periods", "calendar")
HEAVY = ("lessons", "pins", "document", "names")


def today(term: Term) -> date:
    return timezone.localdate(timezone=ZoneInfo(term.time_zone) if term.time_zone else None)


def standing(term: Term) -> QuerySet[Timetable]:
    """Published and not rolled back, by start date. Each holds until the next starts; of one date, the last counts."""
    found = term.timetables.filter(starts_on__isnull=False, withdrawn_at=None)
    return found.order_by("starts_on", "pk").defer(*HEAVY)


def in_force(term: Term, day: date | None = None) -> Timetable | None:
    """The published version that holds on a day, by default today."""
    return standing(term).filter(starts_on__lte=day or today(term)).last()


def current(term: Term) -> Timetable | None:
    """The version in force, or before any is, the first that will be."""
    return in_force(term) or standing(term).filter(starts_on=standing(term).values("starts_on")[:1]).last()


def read_version(version: Timetable) -> tuple[Problem, Solution]:
    """A published version as it was frozen; a draft on the term's data of today."""
    problem = load_problem(version.term) if version.document is None else read_problem(version.document)
    return problem, from_rows(problem, version.lessons)


def record_names(term: Term) -> dict[str, dict[str, Any]]:
    """What a published version keeps of who is who: each record's name, and each sheet's lesson ids, by record id."""
    data = TermData(term)
    names = {table: {str(key): name for name, key in data.ids(table).items()} for table in NAMED_TABLES}
    return names | {"lessons": {str(row.pk): list(row.lesson_ids) for row in data.reading.rows["offerings"]}}


def renames_since(version: Timetable) -> dict[str, dict[str, str]]:
    """For each table, the present name of each record that still exists, by its name in the frozen version."""
    data, found = TermData(version.term), {}
    for table in NAMED_TABLES:
        then = version.names.get(table, {})
        found[table] = {then[str(key)]: name for name, key in data.ids(table).items() if str(key) in then}
    return found


def rows_today(version: Timetable) -> list[dict[str, Any]]:
    """The version's rows, for the lessons, names, days and periods that the term has today."""
    return list(version.lessons) if version.is_draft else _carried_since(version)[0]


def pins_today(version: Timetable) -> list[list[Any]]:
    return list(version.pins) if version.is_draft or not version.pins else _carried_since(version)[1]


def _carried_since(version: Timetable) -> tuple[list[dict[str, Any]], list[list[Any]]]:
    data, kept, lessons = TermData(version.term), renames_since(version), {}
    names = {table: dict.fromkeys(version.names.get(table, {}).values()) | kept[table] for table in NAMED_TABLES}
    for row in data.reading.rows["offerings"]:
        if ids := version.names.get("lessons", {}).get(str(row.pk)):
            places = {key: place for place, key in enumerate(row.lesson_ids)}
            lessons[version.names["offerings"][str(row.pk)]] = [places.get(key) for key in ids]
    week = {key: value for key, value in (version.document or {}).items() if key in _WEEK}
    origins = week_origins(read_problem(week), data.problem) if week else None
    return carried([Carry(names, lessons, origins)], data.problem, version.lessons, version.pins)


def events_today(version: Timetable, problem: Problem, solution: Solution) -> list[Event]:
    """The version's lessons under today's names, so that a record that was only renamed shows as no change."""
    found = events(problem, solution)
    if version.is_draft:
        return found
    names, days = renames_since(version), version.term.days
    days_renamed = len(days) == len(problem.days) and not any(
        new != old and new in problem.days for old, new in zip(problem.days, days, strict=True)
    )

    def renamed(event: Event) -> Event:
        groups, teachers = _renamed(names["groups"], event.groups), _renamed(names["teachers"], event.teachers)
        offering = names["offerings"].get(event.offering, event.offering)
        return replace(
            event,
            offering=offering,
            subject=names["subjects"].get(event.subject, event.subject),
            audience=audience_of(Offering(offering, event.subject, (), groups, teachers)),
            groups=groups,
            day=days[event.order[0]] if days_renamed else event.day,
            room=event.room and names["rooms"].get(event.room, event.room),
            teachers=teachers,
        )

    return [renamed(event) for event in found]


def _renamed(names: Mapping[str, str], old: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(names.get(name, name) for name in old)
