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
from solver.problem import Problem
from solver.solution import Solution, from_rows
from timetable.models import Term, Timetable
from timetable.terms.documents import load_problem

NAMED_TABLES = ("teachers", "groups", "rooms", "subjects", "offerings")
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


def read_version(version: Timetable) -> tuple[Problem, Solution]:
    """A published version as it was frozen; a draft on the term's data of today."""
    problem = load_problem(version.term) if version.document is None else read_problem(version.document)
    return problem, from_rows(problem, version.lessons)


def record_names(term: Term) -> dict[str, dict[str, str]]:
    return {
        table: {str(key): name for key, name in getattr(term, table).values_list("pk", "name")}
        for table in NAMED_TABLES
    }


def renames_since(version: Timetable) -> dict[str, dict[str, str]]:
    """For each table, the present name of each record that still exists, by its name in the frozen version."""
    now = record_names(version.term) if version.names else {}
    return {
        table: {old: now[table][key] for key, old in version.names.get(table, {}).items() if key in now[table]}
        for table in NAMED_TABLES
    }


def rows_today(version: Timetable) -> list[dict[str, Any]]:
    """The version's rows, under the names that the term uses today."""
    if version.is_draft:
        return list(version.lessons)
    names = renames_since(version)
    return [
        row
        | {
            "offering": names["offerings"].get(row["offering"], row["offering"]),
            "room": names["rooms"].get(row["room"], row["room"]),
            "teachers": list(_renamed(names["teachers"], row["teachers"])),
        }
        for row in version.lessons
    ]


def pins_today(version: Timetable) -> list[list[Any]]:
    names = renames_since(version)["offerings"] if version.pins else {}
    return [[names.get(offering, offering), position] for offering, position in version.pins]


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
        groups = _renamed(names["groups"], event.groups)
        offering = names["offerings"].get(event.offering, event.offering)
        return replace(
            event,
            offering=offering,
            subject=names["subjects"].get(event.subject, event.subject),
            audience=" + ".join(groups) or offering,
            groups=groups,
            day=days[event.order[0]] if days_renamed else event.day,
            room=event.room and names["rooms"].get(event.room, event.room),
            teachers=_renamed(names["teachers"], event.teachers),
        )

    return [renamed(event) for event in found]


def _renamed(names: Mapping[str, str], old: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(names.get(name, name) for name in old)
