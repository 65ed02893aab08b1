"""Writes the difference between two problems to a term's rows, in bulk. Only `changing` calls it."""

from __future__ import annotations

import json
from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any

from django.db.models import F

from solver import problem as doc
from timetable import models
from timetable.models.revisions import new_stamp
from timetable.terms.carry import Carry
from timetable.terms.documents.loading import Reading, Row
from timetable.terms.documents.mapping import TABLES, Shape, shape_of, term_shapes
from timetable.terms.edits.references import NAME_ONLY, key_of, names_used

Fields = dict[str, Any]
_BATCH = 5_000  # keys in one query: SQLite takes a limited number of parameters


def store(
    term: models.Term, held: Reading, after: doc.Problem, carry: Carry, spare: Mapping[str, Iterable[str]]
) -> None:
    """`held` is what the term holds now, and `carry` says what became of its names and lessons in `after`.

    `spare` are areas and buildings to have even if nothing names them.
    """
    _Writer(term, held, after, carry).write(spare)


def count_edit(row: Any) -> None:
    """Makes the open forms of a record stale, when an edit made on its form lies in other rows."""
    type(row).objects.filter(pk=row.pk).update(revision=F("revision") + 1)
    row.revision += 1


def _batches(keys: Sequence[int]) -> Iterator[Sequence[int]]:
    return (keys[start : start + _BATCH] for start in range(0, len(keys), _BATCH))


def _term_fields(problem: doc.Problem) -> Fields:
    own, dates = term_shapes()
    calendar = dates.row(problem.calendar or doc.Calendar(), {})
    return own.row(problem, {}) | calendar | {"has_calendar": problem.calendar is not None}


def _holidays(problem: doc.Problem) -> tuple[doc.Holiday, ...]:
    return problem.calendar.holidays if problem.calendar else ()


def _match_rules(before: Sequence[Row], after: Sequence[doc.Rule]) -> list[Row | None]:
    """For each rule, the row that it takes: its own, or an equal rule's, or else that of the most alike."""
    likenesses: tuple[Callable[[doc.Rule], Hashable], ...] = (
        id,
        lambda rule: (rule, tuple(sorted(rule.params.items()))),
        lambda rule: (rule.kind, rule.scope, rule.targets),
        lambda rule: (rule.kind, rule.scope),
        lambda rule: rule.kind,
    )
    matches: list[Row | None] = [None] * len(after)
    for likeness in likenesses:
        taken, free = {row.pk for row in matches if row}, defaultdict(deque)  # type: ignore[var-annotated]
        for row in before:
            if row.pk not in taken:
                free[likeness(row.record)].append(row)
        for number, rule in enumerate(after):
            if free and matches[number] is None and (alike := free.get(likeness(rule))):
                matches[number] = alike.popleft()
    return matches


def _upsert(model: Any, rows: Sequence[Fields]) -> None:
    """Updates rows that exist, many times faster than `bulk_update`."""
    if rows:
        columns = [name for name in rows[0] if name not in ("id", "term")]
        objects = [model(**row) for row in rows]
        model.objects.bulk_create(objects, update_conflicts=True, unique_fields=["id"], update_fields=columns)


class _Writer:
    def __init__(self, term: models.Term, held: Reading, after: doc.Problem, carry: Carry) -> None:
        self.term, self.held, self.before, self.after, self.carry = term, held, held.problem, after, carry
        self.stamp = new_stamp()
        self.ids: dict[str, dict[str, int]] = {}  # each table's primary keys, by the names in `after`
        self.gone: list[tuple[Any, list[int]]] = []

    def write(self, spare: Mapping[str, Iterable[str]]) -> None:
        self.own_rows()
        for table in (*NAME_ONLY, *TABLES):
            if table != "rules":
                self.rename(table)
        for table in NAME_ONLY:
            self.name_only(table, [*names_used(self.after, table), *spare.get(table, ())])
        for table, types in TABLES.items():
            self.table(table, shape_of(*types))
        self.distances()
        for model, keys in reversed(self.gone):  # last, so that nothing which stays is deleted with them
            for batch in _batches(keys):
                model.objects.filter(pk__in=batch).delete()
        self.term.refresh_from_db()

    def own_rows(self) -> None:
        before, after, values = self.before, self.after, _term_fields(self.after)
        changed = values != _term_fields(before)
        for record, model, old, new in (
            (doc.Period, models.Period, before.periods, after.periods),
            (doc.Holiday, models.Holiday, _holidays(before), _holidays(after)),
        ):
            if old != new:
                changed = True
                self.refill(model, (shape_of(record, model).row(item, {}) for item in new))
        values = values | {"revision": F("revision") + 1} if changed else {}
        models.Term.objects.filter(pk=self.term.pk).update(stamp=self.stamp, **values)
        if before.origin is not after.origin and before.origin != after.origin:
            models.Origin.objects.filter(term=self.term).delete()
            models.Origin.objects.create(term=self.term, json=json.dumps(dict(after.origin)))

    def refill(self, model: Any, rows: Iterable[Fields]) -> None:
        model.objects.filter(term=self.term).delete()
        model.objects.bulk_create(model(term=self.term, position=i, **row) for i, row in enumerate(rows))

    def rename(self, table: str) -> None:
        """Leaves in `ids` the rows that stay, under their new names, and lists the others as gone."""
        rows, held, names = getattr(self.term, table), self.held.ids[table], self.carry.names.get(table, {})
        self.ids[table] = {new: pk for name, pk in held.items() if (new := names.get(name, name)) is not None}
        self.gone.append((rows.model, [held[name] for name, new in names.items() if new is None]))
        for name in names.keys() & names.values():  # a name that passes to another row must be free first
            rows.filter(pk=held[name]).update(name=new_stamp())
        for name, new in names.items():
            if new is not None:
                rows.filter(pk=held[name]).update(name=new)

    def name_only(self, table: str, names: Iterable[str]) -> None:
        """Areas and buildings are only names in the document. Those that it does not use are kept."""
        model, ids = getattr(self.term, table).model, self.ids[table]
        new = [model(term=self.term, name=name) for name in dict.fromkeys(names) if name not in ids]
        ids.update((row.name, row.pk) for row in model.objects.bulk_create(new))

    def table(self, table: str, shape: Shape) -> None:
        records, rows = getattr(self.after, table), self.held.rows[table]
        if table == "rules":
            matches = _match_rules(rows, records)
            staying = {row.pk for row in matches if row}
            self.gone.append((shape.model, [row.pk for row in rows if row.pk not in staying]))
        else:
            by_pk, ids = {row.pk: row for row in rows}, self.ids[table]
            matches = [by_pk.get(ids.get(key_of(record), 0)) for record in records]
        places = {row.pk: place for place, row in enumerate(rows)}
        kept = [places[row.pk] if row else len(rows) for row in matches]
        in_order = kept == sorted(kept)  # then new rows go last by themselves, and no position needs writing
        edited = [
            (place, record, row)
            for place, (record, row) in enumerate(zip(records, matches, strict=True))
            if row is None or (record is not row.record and (record != row.record or self.is_replaced(row)))
        ]
        keys = self.records(shape, edited, in_order)
        if not in_order:
            moved = [shape.model(id=row.pk, position=place) for place, row in enumerate(matches) if row]
            shape.model.objects.bulk_update(moved, ["position"], batch_size=200)
        if table != "rules":
            self.ids[table].update((key_of(record), pk) for (_, record, _), pk in zip(edited, keys, strict=True))
        self.lists(shape, [(pk, record, row) for (_, record, row), pk in zip(edited, keys, strict=True)])

    def is_replaced(self, row: Row) -> bool:
        return isinstance(row.record, doc.Offering) and row.record.id in self.carry.lessons

    def records(self, shape: Shape, edited: Sequence[tuple[int, Any, Row | None]], in_order: bool) -> list[int]:
        """Writes the records' own columns, and returns their primary keys."""
        model, common = shape.model, {"term": self.term, "stamp": self.stamp}
        revisions: dict[int, int] = {}
        for batch in _batches([row.pk for _, _, row in edited if row]):
            revisions.update(model.objects.filter(pk__in=batch).values_list("pk", "revision"))
        added, changed = [], []
        for place, record, row in edited:
            values = shape.row(record, self.ids) | common
            if row is None:
                added.append(model(**values, **({} if in_order else {"position": place})))
            else:
                changed.append(values | {"id": row.pk, "revision": revisions[row.pk] + 1})
        _upsert(model, changed)
        new = iter(model.objects.bulk_create(added))
        return [row.pk if row else next(new).pk for _, _, row in edited]

    def lists(self, shape: Shape, edited: Sequence[tuple[int, Any, Row | None]]) -> None:
        for field, model, table in shape.links:
            ids = self.ids[table]
            self.replace(edited, field, model, "owner", lambda name, ids=ids: {"target_id": ids[name]})  # type: ignore[misc]
        for field, owner, child in shape.children:
            if child.record is doc.Lesson:
                self.lessons(child, edited)
            else:
                self.replace(edited, field, child.model, owner, lambda item, child=child: child.row(item, self.ids))  # type: ignore[misc]

    def replace(
        self,
        edited: Sequence[tuple[int, Any, Row | None]],
        field: str,
        model: Any,
        owner: str,
        columns: Callable[[Any], Fields],
    ) -> None:
        """Writes afresh one list of each edited record, unless it surely is as it was."""
        stale, rows = [], []
        for pk, record, row in edited:
            items, was = getattr(record, field), getattr(row.record, field) if row else ()
            if items != was or self.carry.names:
                stale += [pk] if was else []
                rows += [model(position=i, **{f"{owner}_id": pk}, **columns(item)) for i, item in enumerate(items)]
        for batch in _batches(stale):
            model.objects.filter(**{f"{owner}__in": batch}).delete()
        model.objects.bulk_create(rows)

    def lessons(self, shape: Shape, edited: Sequence[tuple[int, Any, Row | None]]) -> None:
        """A lesson that stays keeps its row, wherever it now stands in its sheet."""
        added, changed, gone = [], [], []
        for pk, sheet, row in edited:
            ids: dict[int | None, int] = {}
            if row is not None:
                if sheet.lessons == row.record.lessons and not self.is_replaced(row):
                    continue
                places = self.carry.lessons.get(row.record.id, range(len(row.lesson_ids)))
                gone += [key for key, place in zip(row.lesson_ids, places, strict=True) if place is None]
                ids = dict(zip(places, row.lesson_ids, strict=True))
            for place, lesson in enumerate(sheet.lessons):
                values = shape.row(lesson, self.ids) | {"offering_id": pk, "position": place}
                if place in ids:
                    changed.append(values | {"id": ids[place]})
                else:
                    added.append(shape.model(**values))
        self.gone.append((shape.model, gone))
        _upsert(shape.model, changed)
        shape.model.objects.bulk_create(added)

    def distances(self) -> None:
        if self.before.distances != self.after.distances:
            ids, walks = self.ids["buildings"], self.after.distances
            self.refill(models.Distance, ({"first_id": ids[a], "second_id": ids[b], "minutes": m} for a, b, m in walks))
            ends = {name for walk in set(walks) ^ set(self.before.distances) for name in walk[:2]}
            buildings = self.term.buildings.filter(pk__in=[ids[name] for name in ends if name in ids])
            buildings.update(revision=F("revision") + 1)  # a walk is on the forms of both its ends
