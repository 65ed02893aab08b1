"""Rows to `Problem`, with a query or two for each table and no model instances."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from solver import problem as doc
from timetable import models
from timetable.terms.documents.mapping import TABLES, Shape, shape_of, term_shapes
from timetable.terms.edits.references import NAME_ONLY

_MOST_KEYS = 5_000  # in one query: SQLite takes a limited number of parameters


class Row(NamedTuple):
    """A record as it was read. `lesson_ids` is parallel to an offer sheet's lessons."""

    pk: int
    stamp: str
    record: Any
    lesson_ids: tuple[int, ...] = ()


@dataclass(eq=False)
class Reading:
    """A term at one moment. It is shared between requests, so nothing in it may be changed."""

    stamp: str
    problem: doc.Problem
    rows: dict[str, list[Row]]  # parallel to the problem's tables
    ids: dict[str, dict[str, int]]  # each table's primary keys by name, with the areas and buildings that nothing uses
    origin_stamp: str | None
    derived: dict[Any, Any] = field(default_factory=dict)


def load(term_id: int, earlier: Reading | None) -> Reading:
    """Reads only the records that were written since an `earlier` reading. The others stay the same objects."""
    return _Loader(models.Term.objects.get(pk=term_id), earlier).reading()


def rule_of(row: models.Rule) -> doc.Rule:
    return doc.Rule(**_values(shape_of(doc.Rule, models.Rule), row))


def _values(shape: Shape, row: Any) -> dict[str, Any]:
    pairs = ((column, getattr(row, column.column)) for column in shape.columns)
    return {column.field: column.read(value) if column.read else value for column, value in pairs}


class _Loader:
    def __init__(self, term: models.Term, earlier: Reading | None) -> None:
        self.term, self.earlier = term, earlier
        self.names: dict[str, dict[int | None, str]] = {}  # by table and primary key
        self.lesson_ids: dict[int, list[int]] = defaultdict(list)

    def reading(self) -> Reading:
        term = self.term
        for table in NAME_ONLY:
            self.names[table] = dict(getattr(term, table).values_list("pk", "name"))
        rows = {table: self.table(table, shape_of(*types)) for table, types in TABLES.items()}
        own, dates = (_values(shape, term) for shape in term_shapes())
        calendar = doc.Calendar(**dates, holidays=self.listed(doc.Holiday, models.Holiday))
        walks = term.distances.values_list("first__name", "second__name", "minutes")
        origin_stamp, origin = self.origin()
        tables: dict[str, Any] = {table: tuple(row.record for row in found) for table, found in rows.items()}
        problem = doc.Problem(
            **own,
            **tables,
            periods=self.listed(doc.Period, models.Period),
            calendar=calendar if term.has_calendar or calendar != doc.Calendar() else None,
            distances=tuple((a, b, int(minutes) if minutes.is_integer() else minutes) for a, b, minutes in walks),
            origin=origin,
        )
        ids: dict[str, Any] = {table: {name: pk for pk, name in names.items()} for table, names in self.names.items()}
        return Reading(term.stamp, problem, rows, ids, origin_stamp)

    def origin(self) -> tuple[str | None, Any]:
        rows = models.Origin.objects.filter(term=self.term)
        stamp = rows.values_list("stamp", flat=True).first()
        if self.earlier and self.earlier.origin_stamp == stamp:
            return stamp, self.earlier.problem.origin
        return stamp, json.loads(rows.values_list("json", flat=True).get()) if stamp else {}

    def listed(self, record: type, model: Any) -> tuple[Any, ...]:
        rows = model.objects.filter(term=self.term)
        return tuple(record(**values) for _, values in self.columns(shape_of(record, model), rows))

    def table(self, table: str, shape: Shape) -> list[Row]:
        rows = shape.model.objects.filter(term=self.term)
        named = table != "rules"
        heads = list(rows.values_list("pk", "stamp", *(["name"] if named else [])))
        if named:
            self.names[table] = {head[0]: head[2] for head in heads}
        known = {(row.pk, row.stamp): row for row in self.earlier.rows[table]} if self.earlier else {}
        stale = [head[0] for head in heads if head[:2] not in known]
        fresh = self.records(shape, stale if known and len(stale) <= _MOST_KEYS else None) if stale else {}
        return [
            known.get(head[:2]) or Row(*head[:2], fresh[head[0]], self.lessons_of(table, head[0]))  # type: ignore[call-arg]
            for head in heads
        ]

    def lessons_of(self, table: str, pk: int) -> tuple[int, ...]:
        return tuple(self.lesson_ids[pk]) if table == "offerings" else ()

    def records(self, shape: Shape, keys: Sequence[int] | None) -> dict[int, Any]:
        """By primary key. Without `keys`, all of the term's."""

        def of(model: Any, owner: str = "") -> Any:
            path = f"{owner}__" if owner else ""
            return model.objects.filter(**({f"{path}term": self.term} if keys is None else {f"{path}pk__in": keys}))

        lists: dict[str, dict[int, list[Any]]] = defaultdict(lambda: defaultdict(list))
        for name, model, table in shape.links:
            for owner, target in of(model, "owner").values_list("owner", "target"):
                lists[name][owner].append(self.names[table][target])
        for name, owner, child in shape.children:
            for (pk, key), values in self.columns(child, of(child.model, owner), owner):
                lists[name][key].append(child.record(**values))
                if child.record is doc.Lesson:
                    self.lesson_ids[key].append(pk)
        listed = [links.field for links in shape.links] + [children.field for children in shape.children]
        return {
            pk: shape.record(**values, **{name: tuple(lists[name][pk]) for name in listed})
            for (pk,), values in self.columns(shape, of(shape.model))
        }

    def columns(self, shape: Shape, rows: Any, *keys: str) -> Iterator[tuple[Any, dict[str, Any]]]:
        """Each row's primary key and `keys`, and the values of the record's own fields."""
        fields, skip = [column.field for column in shape.columns], 1 + len(keys)
        readers = [(c.field, self.names[c.table].get if c.table else c.read) for c in shape.columns]
        converted = [(name, read) for name, read in readers if read]
        for row in rows.values_list("pk", *keys, *(column.column for column in shape.columns)):
            values = dict(zip(fields, row[skip:], strict=True))
            for name, read in converted:
                values[name] = read(values[name])
            yield row[:skip], values
