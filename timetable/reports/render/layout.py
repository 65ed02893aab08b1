"""Fits a section to pages: the size of the type, the height of each row, and where pages break."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, pairwise

from timetable.reports.printout import Cell, Section
from timetable.reports.render.fonts import width, wrap

LEADING = 1.2
PADDING = 0.25  # around a cell's text, as a share of the type size
DETAIL = 0.88  # the size of a cell's further lines
SQUEEZE = 0.7  # a line shrinks this far before one of its words is cut
LIST_SIZE = 8.5
GRID_SIZES = (11, 10, 9, 8, 7, 6.5, 6, 5.5)
FLOWING_GRID_SIZE = 7
TALLEST_ROW = 80


@dataclass(frozen=True)
class Line:
    text: str
    size: float
    bold: bool


def set_text(text: str, size: float, bold: bool, room: float) -> list[Line]:
    widest = max((width(word, bold) for word in text.split()), default=0) * size
    if widest > room:
        size *= max(SQUEEZE, 0.999 * room / widest)
    return [Line(line, size, bold) for line in wrap(text, bold, room / size)]


def height_of(lines: list[Line]) -> float:
    return sum(line.size for line in lines) * LEADING


class Layout:
    """A section set in one size of type. A page may end after a chunk: a run of rows that no cell spans out of."""

    def __init__(self, section: Section, page_width: float, size: float) -> None:
        self.section, self.size, self.padding = section, size, PADDING * size
        self.inset = self.padding if section.grid else 2 * self.padding  # to the left and right of a cell's text
        self.cuts_words = False
        self.edges = [page_width * edge / sum(section.widths) for edge in accumulate(section.widths, initial=0.0)]
        self.lines: dict[tuple[int, int], list[Line]] = {}
        self.heights = [size * LEADING + 2 * self.padding] * len(section.rows)
        cells = [(r, c, cell) for r, row in enumerate(section.rows) for c, cell in enumerate(row) if cell]
        reach = list(range(1, len(section.rows) + 1))
        for r, c, cell in sorted(cells, key=lambda found: found[2].rows):
            self.lines[r, c] = self._set(cell, self.edges[c + cell.columns] - self.edges[c] - 2 * self.inset)
            lacking = height_of(self.lines[r, c]) + 2 * self.padding - sum(self.heights[r : r + cell.rows])
            for row in range(r, r + cell.rows):
                self.heights[row] += max(0, lacking) / cell.rows
            reach[r] = max(reach[r], r + cell.rows)
        ends = [r + 1 for r, end in enumerate(accumulate(reach, max)) if end == r + 1]
        self.chunks = [range(start, end) for start, end in pairwise(ends)]

    def _set(self, cell: Cell, room: float) -> list[Line]:
        if cell.pause:
            return set_text(cell.text, self.size * DETAIL, False, room)
        lines = set_text(cell.text, self.size, cell.head or cell.conflict or self.section.grid, room)
        self.cuts_words |= sum(len(line.text.split()) for line in lines) > len(cell.text.split())
        return lines + [line for text in cell.details for line in set_text(text, self.size * DETAIL, False, room)]

    def height(self, rows: range) -> float:
        return sum(self.heights[rows.start : rows.stop])

    def pages(self, page_height: float) -> Iterator[list[int]]:
        """The rows of each page. The header is the first of each."""
        rows, used = [0], self.heights[0]
        for chunk in self.chunks:
            if used + self.height(chunk) > page_height + 0.01:
                yield rows
                rows, used = [0], self.heights[0]
            rows += chunk
            used += self.height(chunk)
        yield rows

    def stretch(self, page_height: float) -> None:
        """Fills the page, raising the lowest rows first. The header and the breaks stay as they are."""
        rows = [r for r, row in enumerate(self.section.rows) if r and not any(cell and cell.pause for cell in row)]
        body = sorted(self.heights[r] for r in rows)
        spare = page_height - sum(self.heights) + sum(body)
        while body and body[-1] * len(body) > spare:
            spare -= body.pop()
        level = min(TALLEST_ROW, spare / len(body)) if body else 0
        for r in rows:
            self.heights[r] = max(self.heights[r], level)


def fit(section: Section, page_width: float, page_height: float) -> Layout:
    for size in GRID_SIZES if section.grid else ():
        if len(section.rows) * size * (LEADING + 2 * PADDING) <= page_height:
            layout = Layout(section, page_width, size)
            if sum(layout.heights) <= page_height and (size <= FLOWING_GRID_SIZE or not layout.cuts_words):
                layout.stretch(page_height)
                return layout
    layout = Layout(section, page_width, FLOWING_GRID_SIZE if section.grid else LIST_SIZE)
    while layout.heights[0] + max(map(layout.height, layout.chunks), default=0) > page_height:
        layout = Layout(section, page_width, layout.size * 0.85)
    return layout
