"""Rows to `Problem`, with one query a table and no model instances."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import fields
from datetime import date, time
from typing import Any

from django.db import connection, transaction
from django.db.models import Model

from solver import problem as doc
from timetable import models

Keys = dict[type[Model], list[tuple[int, int, int]]]  # each record's revision, position and id, in the problem's order

_RULE_FIELDS = tuple(field.name for field in fields(doc.Rule))


def load_problem(term: models.Term) -> doc.Problem:
    """What the database holds now, whatever is stale on `term`."""
    return load_with_keys(term)[0]


def load_with_keys(term: models.Term) -> tuple[doc.Problem, Keys]:
    with _snapshot():
        loader = _Loader(models.Term.objects.get(pk=term.pk))
        return loader.problem(), loader.keys


def rule_of(row: models.Rule) -> doc.Rule:
    return _rule(*(getattr(row, field) for field in _RULE_FIELDS))


@contextmanager
def _snapshot() -> Iterator[None]:
    """Makes many queries see one moment, without making writers wait."""
    if connection.in_atomic_block:
        yield
        return
    postgres = connection.vendor == "postgresql"
    with connection.cursor() as cursor:
        if postgres:
            with transaction.atomic():
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
                yield
            return
        cursor.execute("BEGIN DEFERRED")  # `atomic` would take SQLite's write lock
        try:
            yield
        finally:
            cursor.execute("COMMIT")


def frozen(value: Any) -> Any:
    """JSON's lists as tuples."""
    return tuple(frozen(item) if isinstance(item, list) else item for item in value) if type(value) is list else value


def _number(value: Any) -> Any:
    return int(value) if value is not None and value == int(value) else value


def _clock(value: time | None) -> str | None:
    return None if value is None else f"{value:%H:%M}"


def _iso(value: date | None) -> str | None:
    return None if value is None else value.isoformat()


def _rule(kind: str, scope: doc.Scope, targets: Any, weight: float | None, params: Any, *rest: Any) -> doc.Rule:
    values = {name: frozen(value) for name, value in params.items()}
    return doc.Rule(
        kind, scope, frozen(targets), "hard" if weight is None else _number(weight), values, *map(frozen, rest)
    )


def _lesson(*row: Any) -> doc.Lesson:
    length, kind, rooms, optional, at, room, equipment, was, ref = row
    previous = was and doc.Previous(tuple(was["at"]), was["room"], tuple(was["teachers"]))
    return doc.Lesson(length, kind, frozen(rooms), optional, frozen(at), room, tuple(equipment), previous, ref)


class _Loader:
    def __init__(self, term: models.Term) -> None:
        self.term = term
        self.keys: Keys = {}

    def records(self, model: type[Model], columns: str) -> list[Any]:
        """Each row's id and columns."""
        rows = list(self.rows(model, f"revision position id {columns}"))
        self.keys[model] = [row[:3] for row in rows]
        return [row[2:] for row in rows]

    def rows(self, model: type[Model], columns: str, path: str = "term") -> Any:
        return model._default_manager.filter(**{path: self.term}).values_list(*columns.split())

    def lists(
        self, model: type[Model], owner: str, columns: str, make: Callable[..., Any]
    ) -> dict[int, tuple[Any, ...]]:
        """The rows of each owner, in order. An owner with none has the empty tuple."""
        found = defaultdict(list)
        for key, *values in self.rows(model, f"{owner} {columns}", f"{owner}__term"):
            found[key].append(make(*values))
        return defaultdict(tuple, {key: tuple(items) for key, items in found.items()})

    def links(self, model: type[Model]) -> dict[int, tuple[str, ...]]:
        return self.lists(model, "owner", "target__name", str)

    def problem(self) -> doc.Problem:
        term = self.term
        periods = self.rows(models.Period, "start end shift name")
        distances = self.rows(models.Distance, "first__name second__name minutes")
        subjects = self.records(models.Subject, "name area__name tags colour")
        origin = self.rows(models.Origin, "json").first()
        return doc.Problem(
            days=tuple(term.days),
            periods=tuple(doc.Period(_clock(start), _clock(end), *rest) for start, end, *rest in periods),
            name=term.name,
            about=term.about,
            hours_per_period=_number(term.hours_per_period),
            breaks=frozen(term.breaks),
            calendar=self.calendar(),
            courses=self.courses(),
            teachers=self.teachers(),
            groups=self.groups(),
            rooms=self.rooms(),
            distances=tuple((first, second, _number(minutes)) for first, second, minutes in distances),
            equipment=tuple(doc.Equipment(*row[1:]) for row in self.records(models.Equipment, "name quantity")),
            subjects=tuple(doc.Subject(name, area, tuple(tags), colour) for _, name, area, tags, colour in subjects),
            offerings=self.offerings(),
            rules=tuple(_rule(*row[1:]) for row in self.records(models.Rule, " ".join(_RULE_FIELDS))),
            left_out=tuple(doc.LeftOut(**row) for row in term.left_out),
            origin=json.loads(origin[0]) if origin else {},
        )

    def calendar(self) -> doc.Calendar | None:
        term = self.term
        holidays = tuple(doc.Holiday(day.isoformat(), name) for day, name in self.rows(models.Holiday, "date name"))
        calendar = doc.Calendar(_iso(term.starts), _iso(term.ends), term.time_zone, tuple(term.weekdays), holidays)
        return calendar if term.has_calendar or calendar != doc.Calendar() else None

    def courses(self) -> tuple[doc.Course, ...]:
        columns = "subject__name semester periods room_kind"
        curricula = self.lists(models.CurriculumEntry, "course", columns, doc.CurriculumEntry)
        return tuple(doc.Course(name, curricula[key]) for key, name in self.records(models.Course, "name"))

    def teachers(self) -> tuple[doc.Teacher, ...]:
        areas, ranks = self.links(models.TeacherArea), self.links(models.SubjectRank)
        rows = self.records(models.Teacher, "name min_hours max_hours priority availability duties email")
        return tuple(
            doc.Teacher(name, areas[key], ranks[key], _number(least), _number(most), *map(frozen, rest))
            for key, name, least, most, *rest in rows
        )

    def groups(self) -> tuple[doc.Group, ...]:
        members = self.links(models.GroupMember)
        rows = self.records(models.Group, "name size availability course__name semester")
        return tuple(doc.Group(name, size, members[key], frozen(grid), *rest) for key, name, size, grid, *rest in rows)

    def rooms(self) -> tuple[doc.Room, ...]:
        holds = self.lists(models.Hold, "room", "reason times", lambda reason, times: doc.Hold(reason, frozen(times)))
        parts = self.links(models.RoomPart)
        rows = self.records(models.Room, "name kind capacity building__name availability")
        return tuple(
            doc.Room(name, kind, capacity, building, frozen(grid), holds[key], parts[key])
            for key, name, kind, capacity, building, grid in rows
        )

    def offerings(self) -> tuple[doc.Offering, ...]:
        columns = "length room_kind rooms room_optional at room__name equipment previous ref"
        lessons = self.lists(models.Lesson, "offering", columns, _lesson)
        groups, teachers = self.links(models.OfferingGroup), self.links(models.OfferingTeacher)
        rows = self.records(
            models.Offering,
            "name subject__name assign_teacher pinned_teacher__name size may_overflow cross_shifts availability "
            "tags course__name active note",
        )
        return tuple(
            doc.Offering(name, subject, lessons[key], groups[key], teachers[key], *map(frozen, rest))
            for key, name, subject, *rest in rows
        )
