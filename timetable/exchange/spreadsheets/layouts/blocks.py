"""Cuts a tab into its tables, and tells their data from their headings, totals and remarks."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from timetable.exchange.spreadsheets.context import Context
from timetable.exchange.spreadsheets.files import Tab
from timetable.exchange.spreadsheets.layouts import headings
from timetable.exchange.spreadsheets.layouts.area import Area, Line
from timetable.exchange.spreadsheets.layouts.contents import Contents, looks_in, looks_of, mark_of
from timetable.exchange.spreadsheets.layouts.header_rows import HeaderFinder
from timetable.exchange.spreadsheets.layouts.header_words import is_header_word
from timetable.exchange.spreadsheets.layouts.headings import HEADING, Labels, is_title
from timetable.exchange.spreadsheets.layouts.orientation import areas_of
from timetable.exchange.spreadsheets.lexicon import BREAK, TOTAL
from timetable.exchange.spreadsheets.words import fold

_OWNERS = ("class", "teacher")


@dataclass
class Block:
    area: Area
    header: list[Line]  # none, if the table has no header
    above: list[Line]  # its titles and headings
    corner: int | None = None  # the position of a header cell that is a heading
    rows: list[tuple[Line, Labels]] = field(default_factory=list)  # its data, with the headings that hold for each row
    between: list[Line] = field(default_factory=list)  # headings among its rows
    totals: list[Line] = field(default_factory=list)
    below: list[Line] = field(default_factory=list)  # remarks after the area's last table, such as a legend
    around: list[Line] = field(default_factory=list)  # those, and the titles over its first, which hold for all

    @property
    def remarks(self) -> list[str]:
        """The words around the table, nearest first, and then the names of its tab and file."""
        lines = [*reversed(self.above), *self.between[:20], *self.around]
        return [*(" ".join(line.distinct.values()) for line in lines), self.area.tab.name, self.area.tab.filename]


def blocks_of(tab: Tab, context: Context) -> list[Block]:
    return [block for area in areas_of(tab, context) for block in _Scanner(area, context).blocks()]


def looks_like_data(line: Line) -> bool:
    return len(line.distinct) > 2 and not is_title(line) and any("number" in looks_of(t) for t in line.cells.values())


def _is_total(line: Line) -> bool:
    """In the first cells it may go on: "Total de aulas". Further on, such words may be a remark."""
    texts = [fold(text) for text in line.distinct.values()]
    return any(TOTAL.fullmatch(text) for at, text in enumerate(texts) if at < 2 or len(text) < 12)


def _is_break(line: Line) -> bool:
    """A row of "Recreio", perhaps beside its time. A day with nothing but the break is an empty day."""
    if not any(BREAK.fullmatch(fold(text)) for text in line.distinct.values()):
        pieces = (text for text in line.distinct.values() if not re.search(r"\d", text))  # "IN", "TER", "VA", "LO"
        return bool(BREAK.fullmatch(fold("".join(pieces))))
    others = [looks_of(text) for text in line.distinct.values() if not BREAK.fullmatch(fold(text))]
    only_a_day = len(line.cells) == 2 and all("day" in looks and "period" not in looks for looks in others) and others
    return all("when" in looks for looks in others) and not only_a_day


class _Scanner:
    """Goes down an area, and keeps in `labels` what the headings so far have said."""

    def __init__(self, area: Area, context: Context) -> None:
        self.area, self.context = area, context
        self.labels = headings.labels_of_tab(area, context)

    def blocks(self) -> list[Block]:
        found: list[Block] = []
        above: list[Line] = []
        sections = HeaderFinder(self.area, self.context).sections()
        for header, body in sections:
            first = 0 if header else next((i for i, line in enumerate(body) if not self._is_title(line)), len(body))
            is_table = header or (first < len(body) if len(sections) == 1 else sum(map(looks_like_data, body)) > 2)
            if not is_table:
                above = body
                continue
            block = Block(self.area, header, [*above, *body[:first]])
            self._read_headings(block.above)
            self._read_corner(block)
            above = self._fill(block, body[first:])
            found.append(block)
        if found:
            found[-1].below = above
        for block in found:
            block.around = [*above[:20], *reversed(found[0].above[-20:])]
        return [block for block in found if block.rows]

    def _is_title(self, line: Line) -> bool:
        return not self.area.is_one_column and is_title(line)

    def _read_headings(self, lines: list[Line]) -> None:
        found = [headings.labels_of(line, self.area, self.context) for line in lines]
        owner = next((key for key in reversed(self.labels) if key in _OWNERS and self.labels[key].row), None)
        if owner and not any(labels.keys() & {*_OWNERS, "grade", "course"} for labels in found):
            # After "Professor: Iolanda", a bare name is the next teacher, and not more about her.
            found = [{owner if key == HEADING else key: value for key, value in labels.items()} for labels in found]
        for labels in found:
            self.labels = headings.with_labels(self.labels, labels)

    def _read_corner(self, block: Block) -> None:
        """A grid's first header cell may name its class or teacher."""
        for line in block.header:
            position, text = next(iter(line.cells.items()))
            looks = looks_in(text, self.context)
            times = sum("when" in looks_in(other, self.context) for other in line.distinct.values() if other != text)
            if times >= 2 and not is_header_word(text) and ("when" not in looks or looks & {"grade", "class"}):
                found = headings.labels_in(text, self.context)
                labels = {meaning: self.area.value(value, line.index, position) for meaning, value in found}
                self.labels, block.corner = headings.with_labels(self.labels, labels), position

    def _fill(self, block: Block, body: list[Line]) -> list[Line]:
        """Sorts the lines under a header. Returns those at the end that are no data: the next block's headings."""
        end = len(body)
        while end and not self.area.is_one_column and self._is_trailing(body, end - 1):
            end -= 1
        wide = [line for line in body[:end] if not line.is_lone][:100]
        columns: dict[int, Contents] = {}
        for at, line in enumerate(body[:end]):
            position = next(iter(line.cells))
            if self._is_title(line) and position not in columns:
                columns[position] = Contents((other.cells.get(position, "") for other in wide), self.context)
            if _is_total(line):
                block.totals.append(line)
            elif _is_break(line) and not self.area.is_one_column:
                continue
            elif self._is_title(line) and self._is_heading(block, body, at, columns[position]):
                block.between.append(line)
                self._read_headings([line])
            else:
                block.rows.append((line, self.labels))
        return body[end:]

    def _is_trailing(self, body: list[Line], at: int) -> bool:
        line = body[at]
        is_pair = len(line.distinct) == 2 and is_header_word(line.first) and not mark_of(line.first)
        is_legend = any("=" in text[1:] for text in line.cells.values()) or fold(line.first).startswith("legend")
        if not (is_title(line) or is_pair or is_legend) or _is_total(line):
            return False
        # An empty row of a grid has only its period or its day, like the row above it.
        times = looks_in(line.first, self.context) & {"period", "start", "day", "shift"}
        if at:
            above = body[at - 1].cells.get(min(line.cells), "") if body[at - 1].index == line.index - 1 else ""
            times &= looks_in(above, self.context)
        return not times or len(line.cells) > 1 or "grade" in looks_of(line.first)

    def _is_heading(self, block: Block, body: list[Line], at: int, column: Contents) -> bool:
        """Of a lone cell among the data, which may also be a row that lacks all else. `column` has the other rows'."""
        line = body[at]
        if headings.is_keyed(line) or len(line.cells) > 1:
            return True
        looks = looks_in(line.first, self.context)
        if not column.texts and any(min(line.cells) in top.cells for top in block.header):
            return False  # a name in a column of its own, for the rows under it
        if any(column[look] >= 0.5 for look in looks - {"when", "section"}):
            return False
        if looks & {"period", "start"} and "grade" not in looks and (not column.texts or column["when"] >= 0.5):
            return False
        says_what = headings.labels_of(line, self.area, self.context).keys() - {HEADING}
        return bool(says_what or at == 0 or body[at - 1].index < line.index - 1 or block.between)
