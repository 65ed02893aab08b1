"""A table's data in one form, whatever its layout: an entry for each row, or for each cell under an axis."""

from __future__ import annotations

import re
from dataclasses import dataclass

from timetable.exchange.spreadsheets.layouts.area import Value
from timetable.exchange.spreadsheets.layouts.contents import is_blank
from timetable.exchange.spreadsheets.layouts.interpretation import Interpretation
from timetable.exchange.spreadsheets.table import Row, Table
from timetable.exchange.spreadsheets.words import tidy


@dataclass
class Entry:
    source: Interpretation
    values: dict[str, list[Value]]  # by meaning. Times keep their blank cells, so that "Day 2" stays with "Time 2"
    anchor: Value  # its cell, or the first of its row
    header: str = ""  # of the column, if the entry is one cell
    merged: object = None  # the same for the entries of one merged cell
    shared: bool = False  # its cell holds another lesson too

    def first(self, meaning: str) -> Value | None:
        for value in self.values.get(meaning, ()):
            if value.text:
                return value
        return None

    def text(self, meaning: str) -> str:
        return value.text if (value := self.first(meaning)) else ""

    def joined(self, meaning: str) -> Value | None:
        """All the cells of one meaning, as a list."""
        found = [value for value in self.values.get(meaning, ()) if value.text]
        return (
            (found[0] if len(found) == 1 else found[0]._replace(text="; ".join(v.text for v in found)))
            if found
            else None
        )

    def row(self, table: Table, row_type: type[Row] = Row, /, **cells: Value | str | None) -> Row:
        """A row of one of Quadro's tables, whose errors point at the user's own cells."""
        anchor = self.anchor
        row = row_type(table, anchor.tab, anchor.row, {}, {}, portuguese=True, derived=True)
        for name, cell in cells.items():
            value = anchor._replace(text=cell) if isinstance(cell, str) else cell
            if value and value.text:
                row.cells[name] = value.text
                if value.row:
                    row.headers[name], row.numbers[name] = (value.column, value.header), value.row
        return row


def is_one_name(text: str) -> bool:
    return not re.search(r"[;/,&\n]| e | and ", tidy(text)) and not is_blank(text)
