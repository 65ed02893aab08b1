"""Which way up a tab's tables are, and whether several stand side by side."""

from __future__ import annotations

from collections import Counter
from itertools import groupby

from timetable.exchange.spreadsheets.context import Context
from timetable.exchange.spreadsheets.files import HEADER_ROWS, MOST_COLUMNS, Tab
from timetable.exchange.spreadsheets.layouts.area import Area, Line
from timetable.exchange.spreadsheets.layouts.column_groups import by_column_group
from timetable.exchange.spreadsheets.layouts.contents import Contents, looks_of, mark_of
from timetable.exchange.spreadsheets.layouts.header_rows import header_words_in
from timetable.exchange.spreadsheets.layouts.header_words import is_header_word, meanings_of
from timetable.exchange.spreadsheets.lexicon import TOTAL
from timetable.exchange.spreadsheets.words import fold

_FIELD_LOOKS = ("number", "class", "subject", "teacher", "times", "day", "when")
_MOST_FIELDS = 12


def areas_of(tab: Tab, context: Context) -> list[Area]:
    """In each, the tables have their headers on top and stand one under another."""
    area = _without_a_stamp(Area.of(tab))
    if 2 <= len(area.lines) <= MOST_COLUMNS and (
        _has_headers_down_the_side(area) or _has_a_field_in_each_row(area, context) or _has_grids_in_a_row(area)
    ):
        area = area.turned()
    return [group for part in _side_by_side(area) for group in by_column_group(part, context)]


def _without_a_stamp(area: Area) -> Area:
    """Without a last column of remarks that has one word all the way down, beside the headings too."""
    last = max((position for line in area.lines for position in line.cells), default=0)
    lines = [line for line in area.lines if last in line.cells]
    is_stamp = lines and meanings_of(lines[0].cells[last]) == ("note",) and len({n.cells[last] for n in lines[1:]}) == 1
    return area.only(range(last)) if is_stamp and any(len(line.distinct) == 2 < last for line in lines) else area


def _has_headers_down_the_side(area: Area) -> bool:
    """Whether one of the first columns has more header words than any row, and little else."""
    in_a_row = max(len({fold(text) for text in line.distinct.values() if is_header_word(text)}) for line in area.lines)
    widest = max(len(line.cells) for line in area.lines)
    for position in sorted({position for line in area.lines for position in line.cells})[:3]:
        firsts = [
            (line.cells[position], line) for line in area.lines if position in line.cells and max(line.cells) > position
        ]
        words = [(text, line) for text, line in firsts if is_header_word(text) and len(text) > 1]  # "N" is a shift
        headers = {fold(text) for text, line in words if 2 * len(line.cells) > widest and not text.endswith(":")}
        headers -= {text for text in headers if TOTAL.fullmatch(text)}
        others = sum(not (is_header_word(text) or _may_head_a_column(text)) for text, _ in firsts)
        if len(headers) >= max(2, in_a_row + (in_a_row > 2), others):
            return True
    return False


def _may_head_a_column(text: str) -> bool:
    return bool(looks_of(text) & {"class", "grade", "day"} or TOTAL.fullmatch(fold(text)) or "?" in text)


def _has_a_field_in_each_row(area: Area, context: Context) -> bool:
    """A row of teachers, a row of classes and a row of numbers, with no header."""
    lines = [line for line in area.lines if not line.is_lone]
    if not 1 < len(lines) <= _MOST_FIELDS or any(header_words_in(line) > 1 for line in lines):
        return False
    looks = [Contents(line.cells.values(), context).mostly(*_FIELD_LOOKS, share=0.75) for line in lines]
    all_differ = None not in looks and len(set(looks)) == len(lines)
    return all_differ and looks[0] != "day" and len({len(line.cells) for line in lines}) <= 2


def _has_grids_in_a_row(area: Area) -> bool:
    """Several weeks, each with the periods along its top and the days down its side."""
    top = next((line for line in area.lines if not line.is_lone), area.lines[0])
    periods = Counter(text for text in top.distinct.values() if looks_of(text) & {"period", "start"})
    if max(periods.values(), default=0) < 2:
        return False
    days = [[t for t in line.distinct.values() if looks_of(t) & {"day", "period"} == {"day"}] for line in area.lines]
    return all(len(set(found)) <= 1 for found in days) and sum(len(found) > 1 for found in days) > 1


def _side_by_side(area: Area) -> list[Area]:
    """Parts between blank columns are tables of their own if a row has headers, or the same words, in each."""
    wide = [line for line in area.lines if not line.is_lone]
    used = {position for line in wide for position in line.cells}
    parts = [list(run) for filled, run in groupby(range(max(used, default=0) + 1), used.__contains__) if filled]

    def repeats(line: Line) -> bool:
        cells = [[line.cells[p] for p in part if p in line.cells and not mark_of(line.cells[p])] for part in parts]
        common = set.intersection(*({fold(text) for text in texts} for texts in cells))
        return len(common) >= 2 or (bool(common) and all(sum(map(is_header_word, texts)) >= 2 for texts in cells))

    if len(parts) < 2 or not any(map(repeats, wide[:HEADER_ROWS])):
        return [area]
    return [area.only(part) for part in parts]
