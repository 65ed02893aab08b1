"""Entries as rows of the tables of teachers, subjects, rooms and courses."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from solver.document.consistency import MOST_RANKS
from solver.messages import Text
from timetable.exchange.spreadsheets.cells import list_items
from timetable.exchange.spreadsheets.layouts.contents import is_blank, looks_of
from timetable.exchange.spreadsheets.layouts.entries import Entry, is_one_name
from timetable.exchange.spreadsheets.layouts.offers import passed_on
from timetable.exchange.spreadsheets.table import Row
from timetable.exchange.spreadsheets.tables import BY_NAME
from timetable.exchange.spreadsheets.words import fold, quote, quoted

# For each table, the meaning that fills each of its fields.
_FIELDS = {
    "subjects": {"name": "subject", "area": "area", "room_kind": "room_kind"},
    "rooms": {"name": "room", "kind": "room_kind", "capacity": "size"},
    "courses": {"name": "course"},
}
_NO_EMAIL = Text('"{value}" is not an e-mail address')


def record_rows(kind: str, entries: list[Entry]) -> Iterator[Row]:
    for entry in entries:
        cells = {name: entry.first(meaning) for name, meaning in _FIELDS[kind].items()}
        if kind == "rooms":
            cells["capacity"] = cells["capacity"] or entry.first("students")
        row = entry.row(BY_NAME[kind], **passed_on(entry) | cells)
        row.derived = "name" in row.cells  # a row without a name is an error, as in Quadro's own tables
        yield row


def teacher_rows(entries: list[Entry], own: bool) -> Iterator[Row]:
    """What the entries say of their teachers, once for each. With `own`, they are a list of teachers."""
    rows: dict[str, Row] = {}
    subjects: dict[str, list[str]] = defaultdict(list)
    for entry in entries:
        name, email = entry.first("teacher"), entry.first("email")
        if name is None or is_blank(name.text) or not (own or is_one_name(name.text)):
            continue
        if email and "email" not in looks_of(email.text):
            if not is_blank(email.text):
                entry.source.review.note(email.place, _NO_EMAIL.fill(value=quoted(email.text)))
            email = None
        cells: dict[str, Any] = {
            "email": email,
            "min_hours": entry.first("min_hours"),
            "max_hours": entry.first("max_hours"),
        }
        if own:
            ranks = subjects[fold(name.text)]
            ranks += list_items(entry.text("subject"), entry.source.context.names["subjects"])
            ranked = "; ".join(map(quote, list(dict.fromkeys(ranks))[:MOST_RANKS]))
            cells |= passed_on(entry) | {
                "areas": entry.first("area"),
                "shifts": entry.first("shift"),
                "subject_ranks": ranked,
            }
        row = entry.row(BY_NAME["teachers"], name=name, **cells)
        if earlier := rows.get(fold(name.text)):
            row.cells = earlier.cells | row.cells
        rows[fold(name.text)] = row
    return (row for row in rows.values() if own or len(row.cells) > 1)
