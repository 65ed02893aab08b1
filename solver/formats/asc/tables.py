"""An aSc file as tables of rows. Its columns vary from one export to the next, so each is read by name."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Container, Iterable
from itertools import count
from xml.etree.ElementTree import Element

from solver import limits
from solver.formats.markup import Node, add, keyed
from solver.formats.text import MISSING, UNKNOWN, whole
from solver.messages import Text

_NOTHING = ("", "*")  # aSc writes a star for "any" and for "no limit"
_DECIMAL = re.compile(r"[0-9]{1,4}([.,][0-9]{1,17})?")
_NOT_DECIMAL = Text('{field} must be a number such as 2 or 0.5, not "{found}"')
_NOT_MASK = Text('{field} must be made of 0 and 1, such as 01000, not "{found}"')


def text(row: Node, column: str) -> str:
    """On one line, without stray spaces."""
    return " ".join(row.get(column, "").split())


def number(row: Node, column: str, least: int = 0, most: int = limits.MAX_NUMBER) -> int | None:
    found = text(row, column)
    return None if found in _NOTHING else whole(found, column, row.line, least, most)


def required_number(row: Node, column: str, least: int = 0, most: int = limits.MAX_NUMBER) -> int:
    if (found := number(row, column, least, most)) is None:
        raise row.refuse(MISSING.fill(field=column))
    return found


def decimal(row: Node, column: str) -> float | None:
    if (found := text(row, column)) in _NOTHING:
        return None
    if not _DECIMAL.fullmatch(found):
        raise row.refuse(_NOT_DECIMAL.fill(field=column, found=found[:40]))
    return float(found.replace(",", "."))


def masks(row: Node, column: str, longest: int) -> list[str]:
    """The alternatives of a column of days, weeks or terms: `10,01` is either week. One with no 1 in it is none."""
    found = [mask.strip() for mask in text(row, column).split(",") if mask.strip()]
    if any(mask.strip("01") or len(mask) > longest for mask in found):
        raise row.refuse(_NOT_MASK.fill(field=column, found=text(row, column)[:40]))
    return list(dict.fromkeys(mask for mask in found if "1" in mask))


def ids(row: Node, column: str, known: Container[str]) -> list[str]:
    """A list of ids. Some exports call `teacherids` just `teacherid`."""
    listed = text(row, column) or text(row, column.removesuffix("s"))
    found = [key for key in dict.fromkeys(part.strip() for part in listed.split(",")) if key not in _NOTHING]
    for key in found:
        if key not in known:
            raise row.refuse(UNKNOWN.fill(field=column, name=key[:200]))
    return found


def by_id(root: Node, table: str) -> dict[str, Node]:
    rows = root.each(f"{table}/*")
    for row in rows:
        if not text(row, "id"):
            raise row.refuse(MISSING.fill(field="id"))
    return keyed((text(row, "id"), row) for row in rows)


def title(row: Node) -> str:
    """Names can be empty: the parts of the name, the short name or the id then stand in."""
    person = f"{text(row, 'firstname')} {text(row, 'lastname')}".strip()
    return (text(row, "name") or person or text(row, "short") or text(row, "id"))[: limits.MAX_NAME - 50]


class Names:
    """Hands out names that no other has."""

    def __init__(self) -> None:
        self._taken: set[str] = set()
        self._repeats: Counter[str] = Counter()

    def free(self, name: str) -> str:
        found = name = name[: limits.MAX_NAME - 10]
        while found in self._taken:
            self._repeats[name] += 1
            found = f"{name} ({self._repeats[name] + 1})"
        self._taken.add(found)
        return found


class Ids:
    """Ids for a table being written: a record's own, from the program that it came from, or else a new one."""

    def __init__(self, refs: Iterable[str | None]) -> None:
        self._unused = {ref for ref in refs if ref and ref == ref.strip() and "," not in ref and ref != "*"}
        reserved = frozenset(self._unused)
        self._new = (key for key in map("*{}".format, count(1)) if key not in reserved)

    def take(self, ref: str | None = None) -> str:
        if ref is None or ref not in self._unused:
            return next(self._new)
        self._unused.remove(ref)
        return ref


def add_table(root: Element, table: str, tag: str, columns: str, rows: Iterable[Iterable[object]]) -> None:
    """aSc reads only the columns that a table announces."""
    parent = add(root, table, options="canadd", columns=columns)
    for row in rows:
        cells = ("" if cell is None else str(cell) for cell in row)
        add(parent, tag, None, **dict(zip(columns.split(","), cells, strict=True)))
