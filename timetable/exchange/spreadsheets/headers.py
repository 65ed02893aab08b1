"""Tabs that have the columns of one of Quadro's own tables: which table it is, where its header is, and its rows."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

from solver.messages import Fault, Text
from timetable.exchange.spreadsheets.files import HEADER_ROWS, Tab
from timetable.exchange.spreadsheets.layouts.header_words import is_header_word
from timetable.exchange.spreadsheets.layouts.meanings import IGNORE, MEANINGS
from timetable.exchange.spreadsheets.review import SAMPLE_ROWS, Decision, Layout, Review, SampleRow, key_of
from timetable.exchange.spreadsheets.table import Column, Row, Table, cell_place, letter
from timetable.exchange.spreadsheets.tables import TABLES
from timetable.exchange.spreadsheets.tables.named import Named
from timetable.exchange.spreadsheets.words import Names, bare, fold, quoted, tidy

INSTRUCTIONS, LISTS = Text("Instructions"), Text("Lists")
TOO_LONG = "(…)"  # stands in the export for a value that no cell can hold

WHICH_MEANING = Text('What is in the column "{header}"?')
_WHICH = Text(
    "it is not clear which table this is; say so in the preview, or give it headers such as Class, Subject and Teacher"
)
_NO_HEADER = Text("no row holds the headers, such as {headers}")
_MISSING = Text('the column "{header}" is missing')
_UNKNOWN = Text('"{header}" is not a known column')
_IGNORED = Text('"{header}" is not a known column, and was ignored')
_REPEATED = Text('"{header}" means the same as column {letter}')
HEADLESS = Text('"{value}" is in a column without a header')
_TOTAL = Text("this total adds no lessons")


@lru_cache(maxsize=1024)
def _spellings(header: str) -> tuple[str, str]:
    return bare(header), bare(re.sub(r"\(.*?\)", "", header))


def column_for(table: Table, header: str) -> Column | None:
    """A remark in brackets does not count: "Carga máxima (horas)"."""
    whole, short = _spellings(header[:200])
    return table.by_header.get(whole) or table.by_header.get(short)


def is_own_header(header: str) -> bool:
    return any(column_for(table, header) for table in TABLES)


def _fields(table: Table, row: list[str]) -> set[str]:
    return {column.field for header in row if header and (column := column_for(table, header))}


def headers_in(row: list[str]) -> int:
    """How many of the cells are headers."""
    words = sum(is_header_word(cell) for cell in row[:100] if not re.search("[,;\t|]", cell))
    return max(words, *(len(_fields(table, row)) for table in TABLES))


def tables_named(name: str) -> list[Table]:
    """The table that a sheet or file is named after: "Docentes", "docentes 2027 (1)", "escola - Salas"."""
    words = re.findall("[a-z]+", fold(name))[:20]
    phrases = {"".join(words[i:j]) for i in range(len(words)) for j in range(i + 1, len(words) + 1)}
    phrases |= {phrase + "s" for phrase in phrases}
    return [table for table in TABLES if phrases & {bare(title) for title in table.names}]


def _top(tab: Tab) -> list[int]:
    """The rows that may hold the header."""
    return list(islice((number for number, row in enumerate(tab.rows) if any(map(tidy, row))), HEADER_ROWS))


def holds_data(tab: Tab) -> bool:
    """False for an empty tab, and for the template's guide and lists."""
    guides = {bare(word) for text in (INSTRUCTIONS, LISTS) for word in text.translations}
    return bool(_top(tab)) and bare(tab.name) not in guides


def find_table(tab: Tab) -> tuple[Table, int] | None:
    """The table and row with the most known headers. The tab's name settles a close call."""
    top, named, scores = _top(tab), tables_named(tab.name), {}
    for table in TABLES:
        counts = {number: _fields(table, tab.rows[number]) for number in top}
        number = max(top, key=lambda number: len(counts[number]))
        if len(counts[number]) == 1:  # a title may be the very word that heads the only known column
            number = _below_titles(tab, [n for n in top if counts[n]])
        complete = all(column.field in counts[number] for column in table.columns if column.required)
        telling = len(counts[number]) > 1 or isinstance(table, Named)
        if counts[number] and (table in named or (complete and telling)):
            scores[table, number] = len(counts[number]) + (1.5 if table in named else 0)
    best = [found for found, score in scores.items() if score == max(scores.values())]
    return best[0] if len(best) == 1 else None


def _below_titles(tab: Tab, candidates: list[int]) -> int:
    first = candidates[0]
    wider = (n for n in candidates if sum(map(bool, tab.rows[n])) > sum(map(bool, tab.rows[first])) == 1)
    return next(wider, first)


def report_unknown(tab: Tab, alone: bool, review: Review) -> None:
    """For a tab that neither reader understands. Among others it is only noted, unless its name promises a table."""
    if len(named := tables_named(tab.name)) == 1:
        review.fail(tab.label, _NO_HEADER.fill(headers=[column.title for column in named[0].columns[:3]]))
        return
    known = Names(name for table in TABLES for name in table.title.translations)
    misspelt = known.nearest(tab.name, 0.8)
    (review.fail if alone or misspelt else review.note)(
        tab.label, known.suggest(_WHICH, tab.name) if misspelt else _WHICH
    )


def layout_key(tab: Tab, at: int) -> str:
    return key_of([bare(header) for header in tab.rows[at]])


def read_rows(tab: Tab, table: Table | None, at: int, key: str, kind: Decision, review: Review) -> list[Row]:
    """The rows under the header in row `at`. Without a table, the tab is only shown."""
    body = [(number, cells) for number, cells in enumerate(tab.rows[at + 1 :], at + 2) if any(map(tidy, cells))]
    width = len(tab.rows[at])
    sample = [
        SampleRow(str(number), [quoted(cell) for cell in (cells + [""] * width)[:width]], number > at + 1)
        for number, cells in [(at + 1, tab.rows[at]), *body[:SAMPLE_ROWS]]
    ]
    layout = Layout(key, [], [letter(position) for position in range(width)], sample, kind=kind)
    layout = review.layouts.setdefault(key_of(key, kind.key), layout) if body else layout
    layout.places.append(tab.label)
    layout.rows += len(body)
    if table is None:
        return []
    headers = _headers(tab, table, at, layout, review if body else Review())
    if missing := [column for column in table.columns if column.required and column.field not in headers]:
        review.faults += [Fault(tab.label, _MISSING.fill(header=column.title)) for column in missing]
        return []
    return list(_rows(tab, table, at, body, headers, review))


def _headers(tab: Tab, table: Table, at: int, layout: Layout, review: Review) -> dict[str, tuple[int, str]]:
    found: dict[str, tuple[int, str]] = {}
    present = _fields(table, tab.rows[at])
    absent = Names(name for column in table.columns if column.field not in present for name in column.headers)
    options = {IGNORE: MEANINGS[IGNORE]} | {column.field: column.title for column in table.columns}
    for position, header in enumerate(tab.rows[at]):
        place, shown, column = cell_place(tab.label, at + 1, position), quoted(header), column_for(table, header)
        if not shown:
            continue
        key, default = key_of(layout.key, table.name, position), column.field if column else IGNORE
        decision = layout.columns[position] = review.decide(
            key, place, WHICH_MEANING.fill(header=shown), options, default
        )
        if decision.chosen in found:
            review.fail(place, _REPEATED.fill(header=shown, letter=letter(found[decision.chosen][0])))
        elif decision.chosen != IGNORE:
            found[decision.chosen] = (position, header)
        elif decision.source == "guess" and absent.nearest(header, 0.8):
            review.fail(place, absent.suggest(_UNKNOWN.fill(header=shown), header))
        elif decision.source == "guess":
            review.note(place, _IGNORED.fill(header=shown))
    return found


def _rows(
    tab: Tab,
    table: Table,
    at: int,
    body: list[tuple[int, list[str]]],
    headers: dict[str, tuple[int, str]],
    review: Review,
) -> Iterator[Row]:
    header_row = [tidy(cell) for cell in tab.rows[at]]
    english = {bare(name) for column in table.columns for name in (column.title.en, column.field)}
    portuguese = any(bare(header) not in english and "date" not in bare(header) for _, header in headers.values())
    for number, cells in body:
        texts = [tidy(cell) for cell in cells]
        if texts == header_row or TOO_LONG in texts:
            continue
        for i, text in enumerate(texts):
            if text and not any(header_row[i : i + 1]):
                place, cause = cell_place(tab.label, number, i), HEADLESS.fill(value=quoted(text))
                # In a CSV file this is the sign of a separator inside a name, which shifts the cells after it.
                if tab.is_text and i >= len(header_row):
                    review.fail(place, cause)
                else:
                    review.note(place, cause, once=(id(tab), i))
        given = {name: cells[i] for name, (i, _) in headers.items() if i < len(cells) and texts[i]}
        row = Row(table, tab.label, number, given, headers, portuguese)
        if number == body[-1][0] and bare(next(filter(None, texts))) in ("total", "totalgeral"):
            review.note(row.place(), _TOTAL)
        elif given:
            yield row
