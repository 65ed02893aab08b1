"""What every report is made of: titled sections of cells."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from django.utils.formats import number_format

from solver.problem import Time
from timetable.reports.paper import Paper

CLOSED = "#e9ecef"
CONFLICT_MARK = "(!)"
TALL_GRID = 18  # rows that still suit a page on its side
WIDE_LIST = 8  # columns that no longer suit an upright page
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]+")


@dataclass(frozen=True)
class Cell:
    """`value` is the first line and `details` are smaller ones. A number stays a number in a spreadsheet."""

    value: str | float = ""
    details: tuple[str, ...] = ()
    rows: int = 1
    columns: int = 1
    colour: str | None = None  # "#rrggbb", light enough for black text
    head: bool = False
    percent: bool = False  # `value` is a share of 1
    conflict: bool = False
    pause: bool = False  # it is in a break's row, which is kept low and quiet
    time: Time | None = None  # on screen, the cell leads to the rooms that are free then

    @property
    def numeric(self) -> bool:
        return not isinstance(self.value, str)

    @property
    def text(self) -> str:
        if isinstance(self.value, str):
            text = one_line(self.value)
        else:
            text = f"{self.value:.0%}" if self.percent else figure(self.value)
        return f"{CONFLICT_MARK} {text}".rstrip() if self.conflict else text


Row = Sequence[Cell | None]  # None where a cell above or to the left spans the place


@dataclass(frozen=True)
class Section:
    """The first row is the header. A `grid` is centred and fills one page where it can; a list flows over pages."""

    title: str
    widths: Sequence[float]  # of the columns, relative to each other
    rows: Sequence[Row]
    note: str = ""
    grid: bool = False
    key: Sequence[str] = ()  # paragraphs that explain its short names
    heavy: frozenset[int] = frozenset()  # the rows that have a heavy line above them
    wide: bool | None = None  # whether it wants its page on its side; None leaves that to its shape

    @property
    def lies_wide(self) -> bool:
        by_shape = len(self.rows) <= TALL_GRID if self.grid else len(self.widths) >= WIDE_LIST
        return by_shape if self.wide is None else self.wide

    @cached_property
    def numeric(self) -> frozenset[int]:
        """The columns that hold numbers. In a list they are set to the right, header and all."""
        return frozenset(c for row in self.rows for c, cell in enumerate(row) if cell and cell.numeric)


class Deferred(Sequence[Section]):
    """Sections that are made as they are read, since the screen shows a dozen of what may be thousands."""

    def __init__(self, makers: Sequence[Callable[[], Section]]) -> None:
        self._makers = makers

    def __len__(self) -> int:
        return len(self._makers)

    def __getitem__(self, at: Any) -> Any:
        return [make() for make in self._makers[at]] if isinstance(at, slice) else self._makers[at]()


@dataclass(frozen=True)
class Printout:
    title: str
    source: str  # which term and version
    sections: Sequence[Section] = field(default_factory=tuple)
    paper: Paper = field(default_factory=Paper)
    school: str = ""
    logo: bytes = b""  # a PNG


def listing(
    title: str, columns: Mapping[str, float], rows: Iterable[Sequence[Cell | str | float | None]], note: str = ""
) -> Section:
    """A list under `columns` (heading: width). A column that is empty in every row is left out."""
    body = [[c if isinstance(c, Cell) else Cell("" if c is None else c) for c in row] for row in rows]
    kept = [i for i in range(len(columns)) if not body or any(row[i].value != "" for row in body)]
    header = [Cell(heading, head=True) for heading in columns]
    widths = list(columns.values())
    return Section(title, [widths[i] for i in kept], [[row[i] for i in kept] for row in (header, *body)], note)


def heat(share: float) -> str:
    """White at 0, through yellow to a red that black text still stands out on at 1."""
    stops = ((255, 255, 255), (255, 232, 163), (244, 132, 104))
    place = 2 * min(1, max(0, share))
    low = min(1, int(place))
    mixed = (round(a + (b - a) * (place - low)) for a, b in zip(stops[low], stops[low + 1], strict=True))
    return "#" + bytes(mixed).hex()


def share_cell(used: float, possible: float) -> Cell:
    if not possible:
        return Cell("–", colour=CLOSED)
    return Cell(used / possible, percent=True, colour=heat(used / possible))


def figure(number: float) -> str:
    return number_format(f"{number:.6f}".rstrip("0").rstrip("."))


def one_line(text: str) -> str:
    """Without the control characters that XLSX and iCalendar forbid and fonts lack."""
    return _CONTROLS.sub(" ", text)
