"""Reads JSON values into the types that the problem's records declare, and writes them back."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import MISSING, Field, fields, is_dataclass
from difflib import get_close_matches
from functools import cache
from types import UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

from solver import limits
from solver.messages import Fault, Text

MOST_FAULTS = 50
LONG_TEXTS = {"about", "note", "reason"}
_NOT_TEXT = re.compile("[\x00\ud800-\udfff]")  # no database or UTF-8 file holds these

_EXPECTED = Text("expected {what}, found {found}")
_WHAT = {
    str: Text("a text"),
    int: Text("a whole number from 0 to {most}").fill(most=limits.MAX_NUMBER),
    float: Text("a number from 0 to {most}").fill(most=limits.MAX_NUMBER),
    bool: Text("true or false"),
    list: Text("a list"),
    dict: Text("an object"),
}
_ITEMS = Text("a list of {count} items")
_ONE_OF = Text("one of {values}")
_TOO_LONG = Text("has {count} characters; the limit is {most}")
_BAD_CHARACTER = Text("holds a character that is not text")
_TOO_DEEP = Text("is nested more than {most} levels deep")
TOO_MANY = Text("has {count} items; the limit is {most}")
REQUIRED = Text("is missing")
UNKNOWN_FIELD = Text("is not a known field")
_NEAREST = Text('{cause}; did you mean "{name}"?')


def with_nearest(cause: Text, name: str, known: Iterable[str]) -> Text:
    nearest = get_close_matches(name[: limits.MAX_NAME], list(known)[:5000], n=1)
    return _NEAREST.fill(cause=cause, name=nearest[0]) if nearest else cause


def shown(value: object) -> str | Text:
    if isinstance(value, list | tuple):
        return _ITEMS.fill(count=len(value))
    if isinstance(value, dict):
        return _WHAT[dict]
    if isinstance(value, int) and abs(value) > 10**18:
        return "…"
    return _NOT_TEXT.sub("?", json.dumps(value, ensure_ascii=False, default=str)[:60])


@cache
def declared(record: type) -> dict[str, tuple[Field[Any], Any]]:
    hints = get_type_hints(record)
    return {field.name: (field, hints[field.name]) for field in fields(record)}


class Reader:
    """Collects faults as it goes. What it returns is to be used only if there are none."""

    def __init__(self, special: Mapping[Any, Callable[[Reader, Any, str], Any]]) -> None:
        self.faults: list[Fault] = []
        self.special = special

    def fail(self, place: str, cause: Text) -> None:
        if len(self.faults) < MOST_FAULTS:
            self.faults.append(Fault(_NOT_TEXT.sub("?", place[:300]), cause))

    def expected(self, place: str, what: Text | type, value: object) -> None:
        self.fail(place, _EXPECTED.fill(what=what if isinstance(what, Text) else _WHAT[what], found=shown(value)))

    def read(self, wanted: Any, value: Any, place: str) -> Any:
        if len(self.faults) >= MOST_FAULTS:
            return None
        if wanted in _WHAT:
            return self._scalar(wanted, value, place)
        if wanted in self.special:
            return self.special[wanted](self, value, place)
        origin, args = get_origin(wanted), get_args(wanted)
        if origin in (Union, UnionType):
            return None if value is None else self.read(args[0], value, place)
        if origin is tuple:
            return self._tuple(args, value, place)
        if origin is Literal:
            if value not in args:
                self.expected(place, _ONE_OF.fill(values=list(args)), value)
            return value
        if origin is Mapping:
            return self._free(value, place, 0) if isinstance(value, dict) else self.expected(place, dict, value)
        return self.record(wanted, value, place)

    def record(self, record: type, value: Any, place: str) -> Any:
        if not isinstance(value, dict):
            return self.expected(place, dict, value)
        known, prefix, found = declared(record), f"{place}." if place else "", {}
        for name, item in value.items():
            if name in known:
                found[name] = self.read(known[name][1], item, prefix + name)
            elif len(self.faults) < MOST_FAULTS:
                self.fail(f"{prefix}{name}", with_nearest(UNKNOWN_FIELD, str(name), known))
        missing = [name for name, (field, _) in known.items() if name not in found and _default(field) is MISSING]
        for name in missing:
            self.fail(prefix + name, REQUIRED)
        return None if missing else record(**found)

    def _scalar(self, wanted: type, value: Any, place: str) -> Any:
        if wanted in (int, float):
            in_range = type(value) in (int, float) and 0 <= value <= limits.MAX_NUMBER
            if in_range and (value == int(value) or wanted is float):
                return int(value) if value == int(value) else value
        elif type(value) is wanted:
            if isinstance(value, str):
                self._text(value, place, limits.MAX_TEXT if place.rpartition(".")[2] in LONG_TEXTS else limits.MAX_NAME)
            return value
        return self.expected(place, wanted, value)

    def _text(self, value: str, place: str, most: int) -> None:
        if len(value) > most:
            self.fail(place, _TOO_LONG.fill(count=len(value), most=most))
        elif _NOT_TEXT.search(value):
            self.fail(place, _BAD_CHARACTER)

    def _tuple(self, args: tuple[Any, ...], value: Any, place: str) -> Any:
        if not isinstance(value, list | tuple):
            return self.expected(place, list, value)
        if len(value) > limits.MAX_ROWS:
            return self.fail(place, TOO_MANY.fill(count=len(value), most=limits.MAX_ROWS))
        if args[-1] is not Ellipsis and len(value) != len(args):
            return self.expected(place, _ITEMS.fill(count=len(args)), value)
        open_ended = args[-1] is Ellipsis
        return tuple(self.read(args[0 if open_ended else i], item, f"{place}[{i}]") for i, item in enumerate(value))

    def _free(self, value: Any, place: str, depth: int) -> Any:
        """Any JSON that can be stored."""
        if depth > limits.MAX_NESTING:
            self.fail(place, _TOO_DEEP.fill(most=limits.MAX_NESTING))
        elif isinstance(value, dict | list | tuple):
            for item in [*value, *value.values()] if isinstance(value, dict) else value:
                self._free(item, place, depth + 1)
        elif isinstance(value, str):
            self._text(value, place, limits.MAX_FILE_BYTES)
        elif isinstance(value, int | float) and not abs(value) < 10**18:
            self.expected(place, float, value)
        return value


def _default(field: Field[Any]) -> object:
    return field.default if field.default_factory is MISSING else field.default_factory()


def written(value: Any) -> Any:
    """Records become objects without their default fields, and tuples lists."""
    if isinstance(value, tuple | list):
        return [written(item) for item in value]
    if isinstance(value, Mapping):
        return {name: written(item) for name, item in value.items()}
    if is_dataclass(value):
        pairs = ((field, getattr(value, name)) for name, (field, _) in declared(type(value)).items())  # type: ignore[arg-type]
        return {field.name: written(item) for field, item in pairs if item != _default(field)}
    return value


def newest_format(value: Any) -> int:
    """The latest format among the fields, at any depth, that are not at their default."""
    if isinstance(value, tuple):
        return max(map(newest_format, value), default=1) if value and is_dataclass(value[0]) else 1
    newest = 1
    for name, (field, _) in declared(type(value)).items() if is_dataclass(value) else ():  # type: ignore[arg-type]
        item = getattr(value, name)
        if item is not field.default and item != field.default:
            newest = max(newest, field.metadata.get("format", 1), newest_format(item))
    return newest
