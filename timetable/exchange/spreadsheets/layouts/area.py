"""A tab's cells, as they stand or turned sideways, with each merged cell's text in all the places that it covers."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from solver.messages import Text
from timetable.exchange.spreadsheets.files import Tab
from timetable.exchange.spreadsheets.layouts.header_words import is_header_word
from timetable.exchange.spreadsheets.lexicon import DITTO
from timetable.exchange.spreadsheets.table import cell_place, letter, row_place
from timetable.exchange.spreadsheets.words import NARROW, Numeric, fold, tidy

Spot = tuple[int, int]  # row and column, from 0
_WRITTEN_NUMBER = re.compile(r"[0-9]{1,9}[.,]0|[0-9](?:[.,][0-9]{1,15})?[Ee][+-]0[0-9]")
_MOST_MERGED = 500_000  # cells


class Value(NamedTuple):
    """A text, and where it is in the user's sheet."""

    text: str
    tab: Text
    row: int = 0  # from 1; 0 for the tab's name
    column: int = 0
    header: str = ""

    @property
    def place(self) -> Text:
        return cell_place(self.tab, self.row, self.column, self.header) if self.row else self.tab


@dataclass(frozen=True)
class Line:
    """A row that is not blank; a column, if the area is sideways."""

    index: int
    cells: dict[int, str]  # by position, without the blank ones
    distinct: dict[int, str]  # the same, with a cell that is merged along the line only once

    @property
    def is_lone(self) -> bool:
        return len(self.distinct) == 1

    @property
    def first(self) -> str:
        return next(iter(self.cells.values()))


def _cleaned(cell: str) -> str:
    """Programs write the whole number 1 into a CSV file as "1.0" or "1E+00"."""
    if isinstance(cell, Numeric):
        return cell
    text = (cell if cell.isascii() else cell.translate(NARROW)).strip()
    return f"{float(text.replace(',', '.')):.15g}" if _WRITTEN_NUMBER.fullmatch(text) else text


def is_ditto(text: str) -> bool:
    return len(text) < 8 and bool(DITTO.fullmatch(fold(text)))


class Area:
    def __init__(self, tab: Tab, cells: dict[int, dict[int, str]], merged: dict[Spot, Spot], sideways: bool) -> None:
        self.tab, self.sideways = tab, sideways
        self.merged = merged  # the first spot of the merged cell that covers a spot
        self.lines = [self._line(index, cells[index]) for index in sorted(cells) if cells[index]]
        self.of_other_groups: set[int] = set()  # lines whose data is in a group of columns beside this area
        self.is_one_column = all(line.is_lone for line in self.lines)

    def _line(self, index: int, cells: dict[int, str]) -> Line:
        if not self.merged:
            return Line(index, cells, cells)
        cells = dict(sorted(cells.items()))
        return Line(
            index, cells, {p: text for p, text in cells.items() if self.origin(index, p)[1] == p or p - 1 not in cells}
        )

    @classmethod
    def of(cls, tab: Tab) -> Area:
        cells = {
            index: {p: _cleaned(cell) for p, cell in enumerate(row) if cell and tidy(cell)}
            for index, row in enumerate(tab.rows)
        }
        for index, row in cells.items():
            for position, text in row.items():
                if is_ditto(text) and (above := cells.get(index - 1, {}).get(position)) and not is_header_word(above):
                    row[position] = above
        merged: dict[Spot, Spot] = {}
        covered = 0
        for top, left, bottom, right in tab.merges:
            if left in cells.get(top, ()) and covered < _MOST_MERGED:
                for index in range(top, min(bottom + 1, len(tab.rows))):
                    for position in range(left, min(right + 1, len(tab.rows[index]))):
                        cells[index][position], merged[index, position] = cells[top][left], (top, left)
                        covered += 1
        return cls(tab, cells, merged, False)

    def turned(self) -> Area:
        cells: dict[int, dict[int, str]] = {}
        for line in self.lines:
            for position, text in line.cells.items():
                cells.setdefault(position, {})[line.index] = text
        merged = {(spot[1], spot[0]): (first[1], first[0]) for spot, first in self.merged.items()}
        return Area(self.tab, cells, merged, not self.sideways)

    def only(self, positions: Iterable[int]) -> Area:
        kept = set(positions)
        cells = {line.index: {p: text for p, text in line.cells.items() if p in kept} for line in self.lines}
        return Area(self.tab, cells, self.merged, self.sideways)

    def origin(self, index: int, position: int) -> Spot:
        return self.merged.get((index, position), (index, position))

    def value(self, text: str, index: int, position: int, header: str = "") -> Value:
        row, column = (position, index) if self.sideways else (index, position)
        return Value(text, self.tab.label, row + 1, column, header)

    def line_place(self, line: Line) -> Text:
        first = self.value("", line.index, next(iter(line.cells)))
        return first.place if self.sideways else row_place(first.tab, first.row)

    def line_label(self, index: int) -> str:
        return letter(index) if self.sideways else str(index + 1)

    def position_label(self, position: int) -> str:
        return str(position + 1) if self.sideways else letter(position)
