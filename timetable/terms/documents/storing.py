"""Writes the difference between two problems to a term's rows, in bulk."""

from __future__ import annotations

import json
from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import asdict, fields
from typing import Any

from solver import problem as doc
from solver.document.values import written
from timetable import models
from timetable.terms.documents.loading import Keys
from timetable.terms.edits.references import key_of

Fields = dict[str, Any]
_BATCH = 5_000  # keys in one query: SQLite takes a limited number of parameters


def rule_fields(rule: doc.Rule) -> Fields:
    """The columns of a `models.Rule`, but its term."""
    return _plain(rule) | {"weight": None if rule.hard else rule.weight}


def store(term: models.Term, before: doc.Problem, keys: Keys, after: doc.Problem) -> None:
    """`before` is what the term holds now. The caller holds the term's lock and has validated `after`."""
    _Writer(term, before, keys, after).write()


def _plain(record: Any, *but: str) -> Fields:
    unused = [field.name for field in fields(record) if field.metadata and getattr(record, field.name) == field.default]
    names = (field.name for field in fields(record) if field.name not in (*but, *unused))  # format 2 has no columns
    return {name: written(getattr(record, name)) for name in names}


def _batches(keys: Sequence[int]) -> Iterator[Sequence[int]]:
    return (keys[start : start + _BATCH] for start in range(0, len(keys), _BATCH))


def _term_fields(problem: doc.Problem) -> Fields:
    own = {name: written(getattr(problem, name)) for name in ("name", "about", "days", "hours_per_period", "breaks")}
    calendar = _plain(problem.calendar or doc.Calendar(), "holidays")
    return own | calendar | {"has_calendar": problem.calendar is not None, "left_out": [*map(asdict, problem.left_out)]}


def _holidays(problem: doc.Problem) -> tuple[doc.Holiday, ...]:
    return problem.calendar.holidays if problem.calendar else ()


def _match_rules(before: Sequence[doc.Rule], after: Sequence[doc.Rule]) -> list[int | None]:
    """For each new rule, the old one whose row it takes: an equal one if there is any, else the most alike."""
    likenesses: tuple[Callable[[doc.Rule], Hashable], ...] = (
        lambda rule: (rule, tuple(sorted(rule.params.items()))),
        lambda rule: (rule.kind, rule.scope, rule.targets),
        lambda rule: (rule.kind, rule.scope),
    )
    matches: list[int | None] = [None] * len(after)
    for likeness in likenesses:
        taken, free = set(matches), defaultdict(deque)  # type: ignore[var-annotated]
        for number, rule in enumerate(before):
            if number not in taken:
                free[likeness(rule)].append(number)
        for number, rule in enumerate(after):
            if free and matches[number] is None and (alike := free.get(likeness(rule))):
                matches[number] = alike.popleft()
    return matches


class _Writer:
    def __init__(self, term: models.Term, before: doc.Problem, keys: Keys, after: doc.Problem) -> None:
        self.term, self.before, self.keys, self.after = term, before, keys, after
        self.ids: dict[str, dict[str | None, int | None]] = {}  # table -> name -> primary key
        self.gone: list[tuple[Any, list[int]]] = []

    def write(self) -> None:
        after = self.after
        self.week()
        areas = [subject.area for subject in after.subjects] + [area for row in after.teachers for area in row.areas]
        self.names("areas", models.Area, areas)
        ends = [building for row in after.distances for building in row[:2]]
        self.names("buildings", models.Building, [room.building for room in after.rooms] + ends)
        self.table("subjects", models.Subject, area="areas")
        self.table("courses", models.Course, "curriculum")
        self.table("teachers", models.Teacher, "areas", "subject_ranks")
        self.table("groups", models.Group, "members", course="courses")
        self.table("rooms", models.Room, "holds", "parts", building="buildings")
        self.table("equipment", models.Equipment)
        references = {"subject": "subjects", "pinned_teacher": "teachers", "course": "courses"}
        self.table("offerings", models.Offering, "id", "lessons", "groups", "teachers", **references)
        self.lists()
        matches = _match_rules(self.before.rules, after.rules)
        self.records(models.Rule, self.before.rules, after.rules, matches, rule_fields)
        for model, keys in reversed(self.gone):  # last, so that nothing which stays is deleted with them
            for batch in _batches(keys):
                model.objects.filter(pk__in=batch).delete()
        self.term.refresh_from_db()

    def week(self) -> None:
        before, after, term = self.before, self.after, self.term
        changed = before.periods != after.periods or _holidays(before) != _holidays(after)
        if changed or _term_fields(before) != _term_fields(after):
            row = models.Term.objects.filter(pk=term.pk)
            row.update(**_term_fields(after), revision=row.values_list("revision", flat=True).get() + 1)
        if before.periods != after.periods:
            self.refill(models.Period, map(_plain, after.periods))
        if _holidays(before) != _holidays(after):
            self.refill(models.Holiday, map(_plain, _holidays(after)))
        if before.origin != after.origin:
            models.Origin.objects.update_or_create(term=term, defaults={"json": json.dumps(dict(after.origin))})

    def refill(self, model: Any, rows: Iterable[Fields]) -> None:
        model.objects.filter(term=self.term).delete()
        model.objects.bulk_create(model(term=self.term, position=i, **row) for i, row in enumerate(rows))

    def names(self, table: str, model: Any, used: Iterable[str | None]) -> None:
        """Areas and buildings are only names in the document. Those that it does not use are kept."""
        ids = self.ids[table] = {None: None, **dict(model.objects.filter(term=self.term).values_list("name", "id"))}
        new = [model(term=self.term, name=name) for name in dict.fromkeys(used) if name not in ids]
        ids.update((row.name, row.pk) for row in model.objects.bulk_create(new))

    def columns(self, record: Any, *but: str, **references: str) -> Fields:
        keys = {f"{field}_id": self.ids[table][getattr(record, field)] for field, table in references.items()}
        return _plain(record, *but, *references) | keys

    def table(self, table: str, model: Any, *but: str, **references: str) -> None:
        before, after = getattr(self.before, table), getattr(self.after, table)
        numbers = {key_of(record): number for number, record in enumerate(before)}
        matches = [numbers.get(key_of(record)) for record in after]
        keys = self.records(
            model, before, after, matches, lambda row: self.columns(row, *but, **references) | {"name": key_of(row)}
        )
        self.ids[table] = {None: None, **dict(zip(map(key_of, after), keys, strict=True))}

    def records(
        self,
        model: Any,
        before: Sequence[Any],
        after: Sequence[Any],
        matches: Sequence[int | None],
        columns: Callable[[Any], Fields],
    ) -> list[int]:
        """Adds, changes and orders a table's rows, and returns their keys. `matches` are places in `before`."""
        held = self.keys.get(model, [])
        kept = [match for match in matches if match is not None]
        in_order = sorted(kept) == matches[: len(kept)]  # then new rows go last by themselves
        rows, added, changed, written_columns = [], [], [], ["revision", "position"]
        for number, (record, match) in enumerate(zip(after, matches, strict=True)):
            if match is None:
                row = model(term=self.term, **columns(record), **({} if in_order else {"position": number}))
                added.append(row)
            else:
                revision, position, key = held[match]
                differs, row = record != before[match], key
                if differs or not (in_order or position == number):
                    values = columns(record)
                    written_columns[2:] = values
                    place = position if in_order else number
                    changed.append(model(id=key, term=self.term, revision=revision + differs, position=place, **values))
            rows.append(row)
        model.objects.bulk_create(added)
        if changed:  # an upsert is many times faster than `bulk_update`
            model.objects.bulk_create(
                changed, update_conflicts=True, unique_fields=["id"], update_fields=written_columns
            )
        staying = set(kept)
        self.gone.append((model, [row[2] for number, row in enumerate(held) if number not in staying]))
        return [row if isinstance(row, int) else row.pk for row in rows]

    def lists(self) -> None:
        for table, field, model, targets in (
            ("teachers", "areas", models.TeacherArea, "areas"),
            ("teachers", "subject_ranks", models.SubjectRank, "subjects"),
            ("groups", "members", models.GroupMember, "groups"),
            ("rooms", "parts", models.RoomPart, "rooms"),
            ("offerings", "groups", models.OfferingGroup, "groups"),
            ("offerings", "teachers", models.OfferingTeacher, "teachers"),
        ):
            self.children(table, field, model, "owner", self.link_to(targets))
        self.children("rooms", "holds", models.Hold, "room", _plain)
        self.children("offerings", "lessons", models.Lesson, "offering", self.lesson)
        self.children(
            "courses", "curriculum", models.CurriculumEntry, "course", lambda row: self.columns(row, subject="subjects")
        )
        if self.before.distances != self.after.distances:
            ids = self.ids["buildings"]
            rows = [{"first_id": ids[a], "second_id": ids[b], "minutes": m} for a, b, m in self.after.distances]
            self.refill(models.Distance, rows)

    def link_to(self, table: str) -> Callable[[str], Fields]:
        return lambda name: {"target_id": self.ids[table][name]}

    def lesson(self, lesson: doc.Lesson) -> Fields:
        return self.columns(lesson, "previous", room="rooms") | {
            "previous": lesson.previous and _plain(lesson.previous)
        }

    def children(self, table: str, field: str, model: Any, owner: str, columns: Callable[[Any], Fields]) -> None:
        """Replaces the lists that changed."""
        was = {key_of(record): getattr(record, field) for record in getattr(self.before, table)}
        stale, rows = [], []
        for record in getattr(self.after, table):
            name, items = key_of(record), getattr(record, field)
            if items != was.get(name, ()):
                key = self.ids[table][name]
                stale += [key] if was.get(name) else []
                rows += [model(position=i, **{f"{owner}_id": key}, **columns(item)) for i, item in enumerate(items)]
        for batch in _batches(stale):  # type: ignore[arg-type]
            model.objects.filter(**{f"{owner}__in": batch}).delete()
        model.objects.bulk_create(rows)
