"""Columns whose name is written once and holds for the rows under it, as a merged cell does after saving as CSV."""

from __future__ import annotations

from timetable.exchange.spreadsheets.layouts.area import Line
from timetable.exchange.spreadsheets.layouts.columns import BlockColumn, Shape
from timetable.exchange.spreadsheets.layouts.contents import looks_of
from timetable.exchange.spreadsheets.layouts.interpretation import Interpretation
from timetable.exchange.spreadsheets.layouts.kinds import NAMED_BY
from timetable.exchange.spreadsheets.lexicon import MEETING
from timetable.exchange.spreadsheets.words import fold

NAMING = ("class", "subject", "teacher", "code", "section")
_GROUPING = ("class", "grade", "course", "day", "shift")


def carried_columns(source: Interpretation) -> list[BlockColumn]:
    """Those whose name is written once, and left out in the rows under it."""
    found: dict[tuple[str, int], BlockColumn] = {}
    for shape in source.shapes if source.kind not in NAMED_BY else ():
        meanings = [source.meaning(column) for column in shape.columns]
        leading = True  # no column of names to the left is filled in every row
        for column in shape.columns:
            meaning = source.meaning(column)
            groups_rows = (meaning in _GROUPING or (meaning in NAMING and leading)) and meanings.count(meaning) == 1
            carried = groups_rows and _is_written_once(shape, column, meaning)
            leading = leading and (carried or meaning not in NAMING)
            if carried:
                found.setdefault(column.key, column)
    return list(found.values())


def _is_written_once(shape: Shape, column: BlockColumn, meaning: str) -> bool:
    area, position = shape.block.area, column.position
    lines = [line for line, _ in shape.block.rows if area.origin(line.index, position)[0] == line.index]
    blanks = [line for line in lines if position not in line.cells and not is_sum(line)]
    blanks = [
        line for line in blanks if meaning != "class" or not any(MEETING.search(fold(t)) for t in line.cells.values())
    ]
    texts = [line.cells[position] for line in lines if position in line.cells]
    repeats = (
        any(map(str.__eq__, texts, texts[1:]))
        if meaning in _GROUPING
        else len(set(texts)) < len(texts) and position == shape.columns[0].position
    )
    return bool(blanks and lines) and position in lines[0].cells and not repeats


def is_sum(line: Line) -> bool:
    return all("number" in looks_of(text) for text in line.cells.values())
