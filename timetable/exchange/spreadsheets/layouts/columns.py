"""A block's columns, each with its header. `axes` finds those that run across."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

from timetable.exchange.spreadsheets.context import Context
from timetable.exchange.spreadsheets.layouts.area import Value
from timetable.exchange.spreadsheets.layouts.blocks import Block
from timetable.exchange.spreadsheets.layouts.contents import Contents
from timetable.exchange.spreadsheets.layouts.header_words import is_header_word, meanings_of, polarity_of
from timetable.exchange.spreadsheets.lexicon import TOTAL
from timetable.exchange.spreadsheets.words import bare, fold, tidy

_CELL_MEANINGS = ("teacher", "subject", "hours", "room", "start", "end")


@dataclass(eq=False)
class BlockColumn:
    position: int
    path: list[Value | None]  # its text in each header row
    contents: Contents
    axes: dict[int, Value] = field(default_factory=dict)  # by header row, the texts that are data
    is_sum: bool = False  # of the columns that run across
    key: tuple[str, int] = ("", 0)  # finds the same column in another block

    @property
    def header(self) -> str:
        return " ".join(dict.fromkeys(tidy(value.text) for value in self.path if value))

    @property
    def cell_meaning(self) -> str | None:
        """What the header says of the cells of a column that runs across: "Professor" under "6A"."""
        spots = {(value.row, value.column) for value in self.axes.values()}
        words = (value.text for value in self.path if value and (value.row, value.column) not in spots)
        found = (meanings_of(text)[0] for text in words if is_header_word(text))
        return next((meaning for meaning in found if meaning in _CELL_MEANINGS), None)


@dataclass
class Shape:
    """A block with its columns. Blocks with one `signature` are read alike."""

    block: Block
    columns: list[BlockColumn]
    axes: dict[int, str]  # what the data in each header row is: a key of `meanings.AXES`, or `axes.UNKNOWN`

    @property
    def signature(self) -> tuple[object, ...]:
        """Its headers, or what its columns look like. A grid of marks, or a "cannot" in a title, sets it apart."""
        across = [column.contents for column in self.columns if column.axes]
        marks = sum(len(cells.texts) * min(1, cells["mark"] + cells["when"]) for cells in across)
        has_names = "axis" in self.axes.values() and 2 * marks < sum(len(cells.texts) for cells in across)
        refusal = next((found for found in map(polarity_of, self.block.remarks) if found not in (None, "can")), None)
        plain = [column.key for column in self.columns if not column.axes and column.header]
        unheaded = [] if self.block.header else self.columns
        looks = [c.contents.mostly("number", "when", "class", "subject", "teacher", share=0.25) for c in unheaded]
        return tuple(plain), tuple(self.axes.items()), tuple(looks), has_names, refusal


def shape_of(block: Block, context: Context) -> Shape:
    lines = [line for line, _ in block.rows]
    positions = sorted({position for line in (*block.header, *lines) for position in line.cells})
    levels = [_spread(block, level) for level in range(len(block.header))]
    columns = [
        BlockColumn(p, [texts.get(p) for texts in levels], Contents([line.cells.get(p, "") for line in lines], context))
        for p in positions
    ]
    seen: Counter[str] = Counter()
    for column in columns:
        column.key = (name := bare(column.header), seen[name])
        seen[name] += 1
    return Shape(block, columns, {})


def _spread(block: Block, level: int) -> dict[int, Value]:
    """In a CSV file, a header that was merged over several columns stands in the first only."""
    line = block.header[level]
    cells = {p: text for p, text in line.cells.items() if p != block.corner or is_header_word(text)}
    texts = {position: block.area.value(text, line.index, position) for position, text in cells.items()}
    below = block.header[level + 1].cells if level + 1 < len(block.header) else {}
    for p in sorted(below):
        if p not in texts and p - 1 in texts and p - 1 in below and not TOTAL.fullmatch(fold(below[p])):
            texts[p] = texts[p - 1]
    return texts
