"""Fits a section to pages: the size of the type, the height of each row, and where pages break."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from math import sqrt

from timetable.reports.printout import Cell, Section
from timetable.reports.render.fonts import pieces, width, wrap

LEADING = 1.2
PADDING = 0.25  # around a cell's text, as a share of the type size
DETAIL = 0.88  # the size of a cell's further lines
SQUEEZE = 0.7  # a line shrinks this far before one of its words is cut
LIST_SIZE = 8.5
GRID_SIZES = (15, 13, 11, 10, 9, 8, 7.5, 7, 6.5, 6)
LARGEST_ON_A4, SMALLEST = 11, 5
FLOWING_GRID_SIZE = 7
TALLEST_ROW = 80


@dataclass(frozen=True)
class Line:
    text: str
    size: float
    bold: bool


def _squeezed(size: float) -> float:
    return max(SQUEEZE * size, min(size, SMALLEST))


def set_text(text: str, size: float, bold: bool, room: float) -> list[Line]:
    widest = max((width(word, bold) for word in text.split()), default=0) * size
    if widest > room:
        size = max(_squeezed(size), 0.999 * size * room / widest)
    return [Line(line, size, bold) for line in wrap(text, bold, room / size)]


def height_of(lines: Sequence[Line]) -> float:
    return sum(line.size for line in lines) * LEADING


def _count_pieces(texts: Sequence[str]) -> int:
    return sum(len(pieces(word)) for text in texts for word in text.split())


class Layout:
    """A section set in one size of type. A page may end after a chunk: a run of rows that no cell spans out of."""

    def __init__(self, section: Section, page_width: float, size: float, by_words: bool = False) -> None:
        """`by_words` gives up the section's proportions where a column is too narrow for one of its words."""
        self.section, self.size, self.padding = section, size, PADDING * size
        self.inset = self.padding if section.grid else 2 * self.padding  # to the left and right of a cell's text
        self.cuts_words = False
        cells = [(r, c, cell) for r, row in enumerate(section.rows) for c, cell in enumerate(row) if cell]
        widths = self._widths_by_words(cells, page_width) if by_words else section.widths
        self.edges = [page_width * edge / sum(widths) for edge in accumulate(widths, initial=0.0)]
        self.lines: dict[tuple[int, int], list[Line]] = {}
        self.heights = [size * LEADING + 2 * self.padding] * len(section.rows)
        reach = list(range(1, len(section.rows) + 1))
        for r, c, cell in sorted(cells, key=lambda found: found[2].rows):
            self.lines[r, c] = self._set(cell, self.edges[c + cell.columns] - self.edges[c] - 2 * self.inset)
            lacking = height_of(self.lines[r, c]) + 2 * self.padding - sum(self.heights[r : r + cell.rows])
            for row in range(r, r + cell.rows):
                self.heights[row] += max(0, lacking) / cell.rows
            reach[r] = max(reach[r], r + cell.rows)
        ends = [r + 1 for r, end in enumerate(accumulate(reach, max)) if end == r + 1]
        self.chunks = [range(start, end) for start, end in pairwise(ends)]

    def _widths_by_words(self, cells: Sequence[tuple[int, int, Cell]], page_width: float) -> list[float]:
        """Each column has what its longest word needs when squeezed, and its share of the rest."""
        shares = self.section.widths
        needs = [0.0] * len(shares)
        for _r, c, cell in cells:
            words = (piece for text in (cell.text, *cell.details) for word in text.split() for piece in pieces(word))
            longest = max((width(word, True) for word in words), default=0) * _squeezed(self.size) + 2 * self.inset
            needs[c : c + cell.columns] = [max(need, longest / cell.columns) for need in needs[c : c + cell.columns]]
        spare = page_width - sum(needs)
        if spare < 0:
            return list(shares)
        return [need + spare * share / sum(shares) for need, share in zip(needs, shares, strict=True)]

    def _set(self, cell: Cell, room: float) -> list[Line]:
        if cell.pause:
            return set_text(cell.text, self.size * DETAIL, False, room)
        lines = set_text(cell.text, self.size, cell.head or cell.conflict or self.section.grid, room)
        lines += [line for text in cell.details for line in set_text(text, self.size * DETAIL, False, room)]
        if len(lines) > 1 and not self.cuts_words:
            self.cuts_words = _count_pieces([line.text for line in lines]) > _count_pieces([cell.text, *cell.details])
        return lines

    def height(self, rows: range) -> float:
        return sum(self.heights[rows.start : rows.stop])

    def fits(self, page_height: float) -> bool:
        return sum(self.heights) <= page_height + 0.01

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

    def stretch(self, page_height: float, tallest: float) -> None:
        """Fills the page, raising the lowest rows first. The header and the breaks stay as they are."""
        rows = [r for r, row in enumerate(self.section.rows) if r and not any(cell and cell.pause for cell in row)]
        body = sorted(self.heights[r] for r in rows)
        spare = page_height - sum(self.heights) + sum(body)
        while body and body[-1] * len(body) > spare:
            spare -= body.pop()
        level = min(tallest, spare / len(body)) if body else 0
        for r in rows:
            self.heights[r] = max(self.heights[r], level)


def _last_resort(section: Section, page_width: float, size: float) -> Layout:
    """For type that is not to get smaller for the sake of a long word."""
    layout = Layout(section, page_width, size)
    return Layout(section, page_width, size, by_words=True) if layout.cuts_words else layout


def _on_one_page(section: Section, page_width: float, page_height: float, scale: float) -> Layout | None:
    largest = min(LARGEST_ON_A4 * scale + 0.5, page_height / (len(section.rows) * (LEADING + 2 * PADDING)))
    for size in GRID_SIZES:
        if size <= largest:
            small = size <= FLOWING_GRID_SIZE
            layout = (_last_resort if small else Layout)(section, page_width, size)
            if layout.fits(page_height) and (small or not layout.cuts_words):
                layout.stretch(page_height, TALLEST_ROW * scale)
                return layout
            # Smaller type makes lines lower and fewer, so the height falls with about the square of its size.
            largest = 1.03 * size * sqrt(page_height / sum(layout.heights))
    return None


def _run_on(section: Section) -> Section:
    """With the further lines of each cell on one. A cell that lists several lessons keeps a line for each."""

    def joined(cell: Cell) -> Cell:
        several = not cell.value or any(" · " in line for line in cell.details)
        return cell if several or not cell.details else replace(cell, details=(" · ".join(cell.details),))

    return replace(section, rows=[[cell and joined(cell) for cell in row] for row in section.rows])


def fit(section: Section, page_width: float, page_height: float, scale: float = 1) -> Layout:
    """On paper `scale` times the size of A4, a grid may have type and rows that much larger."""
    room = page_width, page_height, scale
    if section.grid and (whole := _on_one_page(section, *room) or _on_one_page(_run_on(section), *room)):
        return whole
    layout = _last_resort(section, page_width, FLOWING_GRID_SIZE if section.grid else LIST_SIZE)
    while layout.heights[0] + max(map(layout.height, layout.chunks), default=0) > page_height:
        layout = _last_resort(section, page_width, layout.size * 0.85)
    return layout
