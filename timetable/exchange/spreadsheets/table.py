"""What a table of the workbook consists of, and the working copy that an import writes on."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count
from typing import Any

from solver.messages import Fault, InputError, Text
from timetable.exchange.spreadsheets.cells import Cell, Codec
from timetable.exchange.spreadsheets.context import Context, Record
from timetable.exchange.spreadsheets.review import MORE_FAULTS, MOST_FAULTS, Review
from timetable.exchange.spreadsheets.words import CellError, Names, bare, quoted, tidy

CLEAR = ("-", "–", "—")

_SHEET = Text("{sheet}, row {row}")
_CELL = Text("{sheet}, row {row}, column {letter} ({header})")
_BARE_CELL = Text("{sheet}, row {row}, column {letter}")
_NO_CELL = Text("{sheet}, row {row}, column {header}")
_TWICE = Text('"{name}" is already given in row {row}')
FORMULA = Text("its formula gives {value}")
FAILED_FORMULA = re.compile(r"#(N/[AD]|(REF|DIV/0|VALUE|VALOR|N[UÚ]M|NULL|NULO)!|(NAME|NOME)\?)")
EMPTY = Text("must not be empty")


@dataclass(frozen=True)
class Column:
    field: str
    title: Text
    codec: Codec
    aliases: str = ""  # other headers that mean it, between commas
    required: bool = False
    about: Text | None = None

    @property
    def headers(self) -> list[str]:
        return [*self.title.translations, *filter(None, self.aliases.split(", "))]

    def write(self, value: Any, context: Context) -> Cell:
        return "" if value is None else self.codec.write(value, context)


def letter(position: int) -> str:
    return (letter(position // 26 - 1) if position >= 26 else "") + chr(ord("A") + position % 26)


def row_place(tab: Text, number: int) -> Text:
    return _SHEET.fill(sheet=tab, row=number)


def cell_place(tab: Text, number: int, position: int, header: str = "") -> Text:
    place = _CELL if header else _BARE_CELL
    return place.fill(sheet=tab, row=number, letter=letter(position), header=quoted(header))


@dataclass
class Row:
    """A row of an uploaded sheet. `cells` holds those that are not blank, by field."""

    table: Table
    tab: Text
    number: int
    cells: dict[str, str]
    headers: dict[str, tuple[int, str]]  # each field's position and header
    portuguese: bool
    failed: set[str | None] = field(default_factory=set)
    derived: bool = False  # put together from a sheet in a school's own layout, so several may be about one record
    numbers: dict[str, int] = field(default_factory=dict)  # the row of each cell that is not in row `number`
    apart: bool | None = None  # whether the sheet's totals count its periods once for each of its classes

    def place(self, name: str | None = None) -> Text:
        if name in self.headers:
            position, header = self.headers[name]
            return cell_place(self.tab, self.numbers.get(name, self.number), position, header)
        if name in self.table.by_field:
            return _NO_CELL.fill(sheet=self.tab, row=self.number, header=self.table.by_field[name].title)
        return row_place(self.tab, self.number)


class WorkingCopy:
    """A copy of the term's document, with what went wrong while the rows were laid over it."""

    def __init__(self, document: Record, language: str, review: Review) -> None:
        self.document, self.review = document, review
        self.context = Context(document, language)
        self.faults = review.faults
        self.declared: dict[str, Names] = defaultdict(Names)  # the term's names, and those with a row in the upload
        self.added: dict[str, set[str]] = defaultdict(set)  # the names that this import brings, by table
        self.has_timetable = False  # whether the import gave any lesson a `previous`
        self.numbering: dict[str, Iterator[int]] = defaultdict(lambda: count(1))  # for the codes made from one stem
        self.origins: dict[str, Row] = {}  # the row behind a place of the document, such as `teachers[3]`
        self._seen: dict[Hashable, Row] = {}
        self._where: dict[int, tuple[str, int, int]] = {}

    def fail(self, row: Row, name: str | None, *causes: Text, once: bool = True) -> None:
        if once:
            row.failed.add(name)
        for cause in causes:
            self._where[len(self.faults)] = (str(row.tab), row.number, row.headers.get(name or "", (0, ""))[0])
            self.faults.append(Fault(row.place(name), cause))
        if len(self.faults) > MOST_FAULTS:
            raise InputError([*self.ordered_faults()[:MOST_FAULTS], Fault("", MORE_FAULTS)])

    def ordered_faults(self) -> list[Fault]:
        """By sheet, row and column, after those of whole files and sheets."""
        return [self.faults[i] for i in sorted(range(len(self.faults)), key=lambda i: self._where.get(i, ("", 0, 0)))]

    def read(self, row: Row, name: str, codec: Codec | None = None) -> Any:
        """None for a cell that is blank, cleared or wrong."""
        column, text = row.table.by_field[name], row.cells.get(name)
        if text is None or (tidy(text) in CLEAR and not column.required):
            if column.required and name not in row.failed:
                self.fail(row, name, EMPTY)
            return None
        if FAILED_FORMULA.fullmatch(text):
            self.fail(row, name, FORMULA.fill(value=text))
            return None
        self.context.day_first = row.portuguese
        try:
            return (codec or column.codec).read(text, self.context)
        except CellError as error:
            self.fail(row, name, *error.causes)
            return None

    def changes(self, row: Row, present: Record, but: Sequence[str] = ()) -> Record:
        """The values of the cells that do not read as `present` would be written. None clears a field."""
        found = {}
        for name, text in row.cells.items():
            if name not in but and tidy(text) != tidy(
                str(row.table.by_field[name].write(present.get(name), self.context))
            ):
                value = self.read(row, name)
                if name not in row.failed:
                    found[name] = value
        return found

    def is_first(self, row: Row, name: str, key: Hashable) -> bool:
        """A second row for one record is an error, unless it repeats the first."""
        if row.derived:
            return True
        first = self._seen.setdefault((row.table.name, key), row)
        if first is not row and first.cells != row.cells:
            self.fail(row, name, _TWICE.fill(name=quoted(row.cells.get(name, "")), row=first.number))
        return first is row


def assign(record: Record, values: Record) -> None:
    for name, value in values.items():
        if value is None:
            record.pop(name, None)
        else:
            record[name] = value


def numbered(keys: Iterable[Hashable]) -> Iterator[tuple[Hashable, int]]:
    """Tells equal keys apart by their order."""
    seen: Counter[Hashable] = Counter()
    for key in keys:
        yield key, seen[key]
        seen[key] += 1


class Table:
    """One sheet. `key` are the fields that say which record a row is."""

    name: str
    title: Text
    about: Text
    aliases = ""
    key: tuple[str, ...] = ()
    columns: tuple[Column, ...]

    @cached_property
    def by_field(self) -> dict[str, Column]:
        return {column.field: column for column in self.columns}

    @cached_property
    def by_header(self) -> dict[str, Column]:
        fields = {bare(column.field): column for column in self.columns}
        return fields | {bare(header): column for column in self.columns for header in column.headers}

    @property
    def names(self) -> list[str]:
        return [*self.title.translations, self.name, *filter(None, self.aliases.split(", "))]

    def records(self, document: Record) -> list[Record]:
        """The rows to export, as values by field."""
        raise NotImplementedError

    def declare(self, rows: list[Row], work: WorkingCopy) -> None:
        """Runs for every table before any is merged."""

    def merge(self, rows: list[Row], work: WorkingCopy) -> None:
        raise NotImplementedError

    def summary(self, document: Record, context: Context) -> dict[Hashable, tuple[str, dict[Text, str]]]:
        """Each record's label and cells, by a key that an import does not change. The preview compares two of these."""
        records = self.records(document)
        keys = numbered(tuple(record.get(name) for name in self.key) for record in records)
        return {key: self.describe(record, context) for key, record in zip(keys, records, strict=True)}

    def describe(self, record: Record, context: Context) -> tuple[str, dict[Text, str]]:
        cells = {column.field: str(column.write(record.get(column.field), context)) for column in self.columns}
        label = " · ".join(filter(None, (cells.pop(name) for name in self.key)))
        return label, {self.by_field[name].title: text for name, text in cells.items() if text}
