"""The widths and heights at which a worksheet shows all of a section's text."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from reportlab.pdfbase.pdfmetrics import stringWidth

from timetable.reports.printout import Cell, Section, one_line

# Arial has the widths of PDF's Helvetica. Every system has it, or a font with the same widths.
FONT, SIZE = "Arial", 10
CHARACTER = 5.25  # points in a unit of a column's width
LINE_HEIGHT = 1.32  # times the size of the type
TALLEST_ROW = 409  # that a spreadsheet allows
_FILTER_BUTTON = 13  # high, at the foot of a list's header
_USUAL = 12 * CHARACTER  # of a column of width 1
_WIDEST = 250 * CHARACTER
_PADDING = 9
_SLACK = 1.08  # a screen rounds each letter to whole pixels


@lru_cache(maxsize=20_000)
def text_width(text: str, bold: bool) -> float:
    """At a size of 1. A letter that Helvetica lacks is taken to be as wide as a Chinese one."""
    known = text.encode("cp1252", "ignore").decode("cp1252")
    return _SLACK * (float(stringWidth(known, "Helvetica-Bold" if bold else "Helvetica", 1)) + len(text) - len(known))


def text_height(paragraphs: Sequence[str], room: float, bold: bool = False, size: float = SIZE) -> float:
    """Wrapped at spaces in a cell that is `room` wide."""
    room, lines = max(room - _PADDING, size) / size, 0
    for paragraph in paragraphs:
        used, lines = 0.0, lines + 1
        for word in one_line(paragraph).split():
            wide = text_width(word, bold)
            if used and used + wide > room:
                used, lines = 0.0, lines + 1
            lines += int(wide // room)
            used += wide % room + text_width(" ", bold)
    return 4 + lines * size * LINE_HEIGHT


def column_widths(section: Section) -> list[float]:
    """In points: the section's own proportions, widened for the longest word and for a cell too full for a row."""
    widths = [width * _USUAL for width in section.widths]
    for _r, c, cell in _cells(section):
        words = (word for text in (cell.text, *cell.details) for word in one_line(text).split())
        needed = SIZE * max((text_width(word, _bold(cell)) for word in words), default=0) + _PADDING + 1
        while needed < _WIDEST and _height(cell, max(needed, sum(widths[c : c + cell.columns]))) > TALLEST_ROW:
            needed *= 1.25
        for column in range(c, c + cell.columns):
            widths[column] = min(_WIDEST, max(widths[column], needed / cell.columns))
    return widths


def row_heights(section: Section, widths: Sequence[float]) -> list[float]:
    """A spreadsheet does not grow a row to suit a merged cell, and a phone's viewer grows none."""
    heights = [text_height([""], _USUAL)] * len(section.rows)
    for r, c, cell in _cells(section):
        room = sum(widths[c : c + cell.columns])
        needed = min(TALLEST_ROW, _height(cell, room) / cell.rows + _FILTER_BUTTON * (r == 0 and not section.grid))
        heights[r : r + cell.rows] = [max(height, needed) for height in heights[r : r + cell.rows]]
    return heights


def paragraphs_of(cell: Cell) -> list[str]:
    """The lines of a cell. More than a row can hold one under the other are run together."""
    lines = [one_line(text) for text in (cell.text, *cell.details) if text]
    return lines if len(lines) * SIZE * LINE_HEIGHT < TALLEST_ROW - 4 else ["; ".join(lines)]


def _height(cell: Cell, room: float) -> float:
    return text_height(paragraphs_of(cell), room, _bold(cell))


def _bold(cell: Cell) -> bool:
    return cell.head or cell.conflict


def _cells(section: Section) -> list[tuple[int, int, Cell]]:
    return [
        (r, c, cell)
        for r, row in enumerate(section.rows)
        for c, cell in enumerate(row)
        if cell and (cell.value != "" or cell.details or cell.conflict)
    ]
