"""Finds which table a sheet is, where its header is, and what each column means."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import islice

from solver import limits
from solver.messages import Fault, Text
from timetable.exchange.spreadsheets.files import HEADER_ROWS, Tab
from timetable.exchange.spreadsheets.table import MOST_FAULTS, Column, Row, Table, letter
from timetable.exchange.spreadsheets.tables import TABLES
from timetable.exchange.spreadsheets.tables.named import Named
from timetable.exchange.spreadsheets.words import Names, bare, fold, quoted, tidy

INSTRUCTIONS, LISTS = Text("Instructions"), Text("Lists")
TOO_LONG = "(…)"  # stands in the export for a value that no cell can hold

_AT = Text("{sheet}, row {row}, column {letter}")
_WHICH = Text("it is not clear which table this is; name it after one, as in the template: {tables}")
_NO_HEADER = Text("no row holds the headers, such as {headers}")
_MISSING = Text('the column "{header}" is missing')
_UNKNOWN = Text('"{header}" is not a known column')
_IGNORED = Text('"{header}" is not a known column, and was ignored')
_REPEATED = Text('"{header}" means the same as column {letter}')
_HEADLESS = Text('"{value}" is in a column without a header')
_TOTAL = Text("this total was ignored")
_ROWS = Text("has more than {most} rows")


@lru_cache(maxsize=1024)
def _spellings(header: str) -> tuple[str, str]:
    return bare(header), bare(re.sub(r"\(.*?\)", "", header))


def _column(table: Table, header: str) -> Column | None:
    """A remark in brackets does not count: "Carga máxima (horas)"."""
    whole, short = _spellings(header[:200])
    return table.by_header.get(whole) or table.by_header.get(short)


def _fields(table: Table, row: list[str]) -> set[str]:
    return {column.field for header in row if header and (column := _column(table, header))}


def headers_in(row: list[str]) -> int:
    return max(len(_fields(table, row)) for table in TABLES)


def _named(name: str) -> list[Table]:
    """The table that a sheet or file is named after: "Docentes", "docentes 2027 (1)", "escola - Salas"."""
    words = re.findall("[a-z]+", fold(name))[:20]
    phrases = {"".join(words[i:j]) for i in range(len(words)) for j in range(i + 1, len(words) + 1)}
    phrases |= {phrase + "s" for phrase in phrases}
    return [table for table in TABLES if phrases & {bare(title) for title in table.names}]


@dataclass
class Reading:
    """The rows of all the uploaded sheets, by table. Notes say what was passed over."""

    rows: dict[str, list[Row]] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    notes: list[Fault] = field(default_factory=list)

    def add(self, sheet: Tab, alone: bool) -> None:
        filled = (number for number, row in enumerate(sheet.rows) if any(map(tidy, row)))
        top = list(islice(filled, HEADER_ROWS))
        if not top or bare(sheet.name) in {bare(word) for text in (INSTRUCTIONS, LISTS) for word in text.translations}:
            return
        named = _named(sheet.name)
        if found := self._identify(sheet, top, named):
            self._take(sheet, *found)
        elif len(named) == 1:
            headers = [column.title for column in named[0].columns[:3]]
            self.faults.append(Fault(sheet.label, _NO_HEADER.fill(headers=headers)))
        else:
            cause = _WHICH.fill(tables=Text.joined(", ", [table.title for table in TABLES]))
            known = Names(name for table in TABLES for name in table.title.translations)
            misspelt = known.nearest(sheet.name, 0.8)
            fault = Fault(sheet.label, known.suggest(cause, sheet.name) if misspelt else cause)
            (self.faults if alone or misspelt else self.notes).append(fault)

    def _identify(self, sheet: Tab, top: list[int], named: list[Table]) -> tuple[Table, int] | None:
        """The table and row with the most known headers. The sheet's name settles a close call."""
        scores = {}
        for table in TABLES:
            counts = {number: _fields(table, sheet.rows[number]) for number in top}
            number = max(top, key=lambda number: len(counts[number]))
            if len(counts[number]) == 1:  # a title may be the very word that heads the only known column
                number = self._below_titles(sheet, [n for n in top if counts[n]])
            complete = all(column.field in counts[number] for column in table.columns if column.required)
            telling = len(counts[number]) > 1 or isinstance(table, Named)
            if counts[number] and (table in named or (complete and telling)):
                scores[table, number] = len(counts[number]) + (1.5 if table in named else 0)
        best = [found for found, score in scores.items() if score == max(scores.values())]
        return best[0] if len(best) == 1 else None

    def _below_titles(self, sheet: Tab, candidates: list[int]) -> int:
        first = candidates[0]
        wider = (n for n in candidates if sum(map(bool, sheet.rows[n])) > sum(map(bool, sheet.rows[first])) == 1)
        return next(wider, first)

    def _headers(self, sheet: Tab, table: Table, at: int) -> dict[str, tuple[int, str]]:
        found: dict[str, tuple[int, str]] = {}
        present = _fields(table, sheet.rows[at])
        absent = Names(name for column in table.columns if column.field not in present for name in column.headers)
        for position, header in enumerate(sheet.rows[at]):
            place, shown = _AT.fill(sheet=sheet.label, row=at + 1, letter=letter(position)), quoted(header)
            column = _column(table, header)
            if column and column.field in found:
                self.faults.append(Fault(place, _REPEATED.fill(header=shown, letter=letter(found[column.field][0]))))
            elif column:
                found[column.field] = (position, header)
            elif shown and absent.nearest(header, 0.8):
                self.faults.append(Fault(place, absent.suggest(_UNKNOWN.fill(header=shown), header)))
            elif shown:
                self.notes.append(Fault(place, _IGNORED.fill(header=shown)))
        return found

    def _take(self, sheet: Tab, table: Table, at: int) -> None:
        headers, header_row = self._headers(sheet, table, at), [tidy(cell) for cell in sheet.rows[at]]
        if missing := [column for column in table.columns if column.required and column.field not in headers]:
            self.faults += [Fault(sheet.label, _MISSING.fill(header=column.title)) for column in missing]
            return
        english = {bare(name) for column in table.columns for name in (column.title.en, column.field)}
        portuguese = any(bare(header) not in english and "date" not in bare(header) for _, header in headers.values())
        rows, headless = self.rows.setdefault(table.name, []), set()
        for number, cells in enumerate(sheet.rows[at + 1 :], at + 2):
            texts = [tidy(cell) for cell in cells]
            if not any(texts) or texts == header_row or TOO_LONG in texts:
                continue
            given = {name: cells[i] for name, (i, _) in headers.items() if i < len(cells) and texts[i]}
            row = Row(table, sheet.label, number, given, headers, portuguese)
            for i, text in enumerate(texts):
                if text and not any(header_row[i : i + 1]) and i not in headless and len(self.faults) < MOST_FAULTS:
                    place = _AT.fill(sheet=sheet.label, row=number, letter=letter(i))
                    # In a CSV file this is the sign of a separator inside a name, which shifts the cells after it.
                    shifted = sheet.is_text and i >= len(header_row)
                    (self.faults if shifted else self.notes).append(Fault(place, _HEADLESS.fill(value=quoted(text))))
                    headless |= set() if shifted else {i}
            if bare(next(filter(None, texts))) in ("total", "totalgeral") and not any(map(any, sheet.rows[number:])):
                self.notes.append(Fault(row.place(), _TOTAL))
            elif given:
                rows.append(row)
        if len(rows) > limits.MAX_ROWS:
            self.faults.append(Fault(sheet.label, _ROWS.fill(most=limits.MAX_ROWS)))
            rows.clear()
