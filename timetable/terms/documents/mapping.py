"""Which table holds each of the problem's records, and how each field is kept there.

A record's field is stored in the model's field of the same name, whose type says how:

- a foreign key: the record holds the other row's name;
- a many-to-many field through a `Link`: a tuple of names;
- the other end of a foreign key: a tuple of smaller records, such as a sheet's lessons, mapped in the same way;
- any other column: the value, converted by the type that the record declares.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, fields, is_dataclass
from datetime import date, time
from functools import cache
from types import UnionType
from typing import Any, NamedTuple, get_args, get_origin

from django.db import models as db

from solver import problem as doc
from solver.document.values import declared
from timetable import models

# By their name in `Problem` and on `Term`. A table comes after those that its foreign keys point to.
TABLES: dict[str, tuple[type, Any]] = {
    "bells": (doc.Bells, models.Bells),
    "weeks": (doc.WeekSet, models.WeekSet),
    "subjects": (doc.Subject, models.Subject),
    "courses": (doc.Course, models.Course),
    "teachers": (doc.Teacher, models.Teacher),
    "rooms": (doc.Room, models.Room),
    "groups": (doc.Group, models.Group),
    "equipment": (doc.Equipment, models.Equipment),
    "offerings": (doc.Offering, models.Offering),
    "rules": (doc.Rule, models.Rule),
}
OWN_FIELDS = ("name", "about", "days", "hours_per_period", "breaks", "left_out")  # of `Problem`, in the term's row

Convert = Callable[[Any], Any]


class Column(NamedTuple):
    """`table` is that of the name which a foreign key stands for. Other columns have `read` and `write`."""

    field: str
    column: str
    table: str | None = None
    read: Convert | None = None
    write: Convert | None = None


class Links(NamedTuple):
    field: str
    model: Any
    table: str


class Children(NamedTuple):
    field: str
    owner: str  # their foreign key to the record
    shape: Shape


@dataclass(frozen=True)
class Shape:
    """How one type of record lies in one model."""

    record: type
    model: Any
    columns: tuple[Column, ...]
    links: tuple[Links, ...]
    children: tuple[Children, ...]

    def row(self, record: Any, ids: Mapping[str, Mapping[str, int]]) -> dict[str, Any]:
        """The record's own columns. `ids` has each table's primary keys by name."""
        values = {}
        for field, column, table, _read, write in self.columns:
            value = getattr(record, field)
            values[column] = None if value is None else ids[table][value] if table else write(value) if write else value
        return values


@cache
def shape_of(record: type, model: Any, only: tuple[str, ...] | None = None) -> Shape:
    columns, links, children = [], [], []
    for name in only or declared(record):
        wanted = declared(record)[name][1]
        field = model._meta.get_field("name" if (record, name) == (doc.Offering, "id") else name)
        if isinstance(field, db.ManyToManyField):
            links.append(Links(name, field.remote_field.through, table_of(field.related_model)))
        elif isinstance(field, db.ForeignKey):
            columns.append(Column(name, field.attname, table_of(field.related_model)))
        elif isinstance(field, db.ManyToOneRel):
            children.append(Children(name, field.field.name, shape_of(get_args(wanted)[0], field.related_model)))
        else:
            columns.append(Column(name, field.name, None, *_converters(field, wanted)))
    return Shape(record, model, tuple(columns), tuple(links), tuple(children))


def term_shapes() -> tuple[Shape, Shape]:
    """What the term's own row holds of the problem and of its calendar."""
    dates = tuple(field.name for field in fields(doc.Calendar) if field.name != "holidays")
    return shape_of(doc.Problem, models.Term, OWN_FIELDS), shape_of(doc.Calendar, models.Term, dates)


def table_of(model: Any) -> str:
    """The name of a model's, or a row's, table in `Problem` and on `Term`."""
    return str(model._meta.default_related_name or "rules")


def _converters(field: Any, wanted: Any) -> tuple[Convert | None, Convert | None]:
    if (field.model, field.name) == (models.Rule, "weight"):
        return (
            lambda value: "hard" if value is None else _whole(value)
        ), lambda value: None if value == "hard" else value
    if isinstance(field, db.JSONField):
        return _json_reader(wanted), _as_json
    if isinstance(field, db.FloatField):
        return _whole, None
    if isinstance(field, db.DateField):
        return (lambda day: day and day.isoformat()), date.fromisoformat
    if isinstance(field, db.TimeField):
        return (lambda clock: clock and f"{clock:%H:%M}"), time.fromisoformat
    return None, None


def _whole(value: float | None) -> float | None:
    """8, not 8.0, as the document has it."""
    return int(value) if value is not None and value == int(value) else value


def frozen(value: Any) -> Any:
    """JSON's lists as tuples."""
    if type(value) is list:
        return tuple(frozen(item) if type(item) is list else item for item in value)
    return {name: frozen(item) for name, item in value.items()} if type(value) is dict else value


def _json_reader(wanted: Any) -> Convert:
    if get_origin(wanted) is UnionType:
        wanted = get_args(wanted)[0]
    if isinstance(wanted, type) and is_dataclass(wanted):
        return lambda value: value and wanted(**frozen(value))
    if get_origin(wanted) is tuple and is_dataclass(get_args(wanted)[0]):
        read = _json_reader(get_args(wanted)[0])
        return lambda value: tuple(map(read, value))
    return frozen


def _as_json(value: Any) -> Any:
    if isinstance(value, tuple):
        return [_as_json(item) for item in value]
    if isinstance(value, Mapping):
        return dict(value)
    return asdict(value) if is_dataclass(value) and not isinstance(value, type) else value
