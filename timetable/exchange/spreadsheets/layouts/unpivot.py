"""Reads a layout's rows into entries, and notes what it passes over."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from solver.messages import Fault, InputError, Text
from timetable.exchange.spreadsheets.headers import HEADLESS
from timetable.exchange.spreadsheets.layouts.area import Line, Value
from timetable.exchange.spreadsheets.layouts.blocks import looks_like_data
from timetable.exchange.spreadsheets.layouts.carrying import NAMING, carried_columns, is_sum
from timetable.exchange.spreadsheets.layouts.class_hours import classes_with_hours
from timetable.exchange.spreadsheets.layouts.columns import BlockColumn, Shape
from timetable.exchange.spreadsheets.layouts.contents import is_blank, number_of
from timetable.exchange.spreadsheets.layouts.entries import Entry
from timetable.exchange.spreadsheets.layouts.headings import HEADING
from timetable.exchange.spreadsheets.layouts.interpretation import Interpretation
from timetable.exchange.spreadsheets.layouts.kinds import NAMED_BY
from timetable.exchange.spreadsheets.layouts.meanings import ACROSS, CELL, IGNORE, TIME_MEANINGS
from timetable.exchange.spreadsheets.lexicon import MEETING
from timetable.exchange.spreadsheets.table import FAILED_FORMULA, FORMULA
from timetable.exchange.spreadsheets.typed_names import is_undecided
from timetable.exchange.spreadsheets.words import fold, quoted, tidy

MOST_ENTRIES = 200_000
_TOO_MANY = Text("has more than {most} cells to read")
_BLANKS = Text('What does an empty cell in the column "{header}" mean?')
_BLANK_OPTIONS = {"above": Text("The same as above"), "nothing": Text("Nothing")}
_UNDECIDED = Text('cells that say "{value}" were read as empty')
_UNDER_A_LESSON = Text("What is an empty cell right under a lesson?")
_DOUBLES = {"free": Text("A free period"), "double": Text("That lesson's second period")}
_EXPLAINED = re.compile(r"([^=:;,·|\n]{1,40})=([^=;,·|\n]+)")
_TOTAL = Text("this total adds no lessons")
_OTHER_SUM = Text('the periods beside each class were read, though they do not add up to "{value}"')
_NOT_READ = Text('"{value}" is outside the table, and was not read')


def entries_of(source: Interpretation) -> list[Entry]:
    carried = {
        column.key
        for column in carried_columns(source)
        if source.decide(
            ("blanks", column.key),
            _BLANKS.fill(header=quoted(column.header or column.contents.texts[0] + "…")),
            _BLANK_OPTIONS,
            "above",
        )
        == "above"
    }
    found: list[Entry] = []
    for shape in source.shapes:
        block = shape.block
        _take_bare_names(source, shape)
        _take_ragged_rows(source, shape)
        _refuse_shifted_rows(source, shape)
        for entry in _Unpivot(source, shape, carried).entries():
            found.append(entry)
            if len(found) > MOST_ENTRIES:
                raise InputError(Fault(block.area.tab.label, _TOO_MANY.fill(most=MOST_ENTRIES)))
        for line in block.totals[:1]:
            source.review.note(block.area.line_place(line), _TOTAL, once=("total", source.key))
        used = (
            {
                (value.row, value.column)
                for _, labels in block.rows
                for key, value in labels.items()
                if key in source.labels
            }
            if block.between
            else set()
        )
        for line in (*filter(looks_like_data, block.above), *block.between, *block.below):
            spots = {block.area.value("", line.index, position)[2:4] for position in line.cells}
            if line.index in block.area.of_other_groups and line not in block.below:
                continue
            if not spots & used and not (source.is_grid and "=" in line.first):
                source.review.note(block.area.line_place(line), _NOT_READ.fill(value=quoted(line.first)))
    return found


def _refuse_shifted_rows(source: Interpretation, shape: Shape) -> None:
    """In a CSV file, a cell beyond the header is the sign of a separator inside a name or number."""
    block = shape.block
    if not block.header or not block.area.tab.is_text or block.area.sideways:
        return
    width = max(position for line in block.header for position in line.cells) + 1
    column = next((column for column in shape.columns if column.position == width), None)
    if (
        column
        and not column.axes
        and not source.guesses[column.key].answered
        and not any("=" in text for text in column.contents.texts)
    ):
        for line in (line for line, _ in block.rows if width in line.cells):
            value = block.area.value(line.cells[width], line.index, width)
            source.review.fail(value.place, HEADLESS.fill(value=quoted(value.text)))


def _take_bare_names(source: Interpretation, shape: Shape) -> None:
    """In a list of teachers or rooms, a row with nothing but the name is a record and not a heading."""
    block, meaning = shape.block, NAMED_BY.get(source.kind or "")
    positions = [[column.position] for column in shape.columns if source.meaning(column) == meaning]
    rows = {line.index for line, _ in block.rows}
    for lines in (block.between, block.below):
        for line in list(lines):
            follows = line.index - 1 in rows or lines is block.between
            if follows and list(line.cells) in positions and not re.search("[:=]", line.first) and not source.labels:
                lines.remove(line)
                rows.add(line.index)
                block.rows.append((line, {}))
    block.rows.sort(key=lambda row: row[0].index)


def _take_ragged_rows(source: Interpretation, shape: Shape) -> None:
    """Under a row of days, the longest list of names ends in rows of one cell, which pass for remarks."""
    block = shape.block
    if source.kind == "availability" and source.is_grid and all(column.axes for column in shape.columns):
        while block.below and block.below[0].index == block.rows[-1][0].index + 1 and len(block.below[0].cells) == 1:
            if re.search("[:=]", block.below[0].first):
                break
            block.rows.append((block.below.pop(0), block.rows[-1][1]))


def _legend_of(source: Interpretation) -> dict[str, str]:
    """The full names in remarks such as "Legenda: MAT = Matemática; GEO = Geografia", by their folded short ones."""
    blocks = [source.shapes[0].block, source.shapes[-1].block] if source.is_grid else []
    lines = [line for block in blocks for line in (*block.above, *block.between[:50], *block.around)]
    lines += [line for shape in source.shapes[:50] if blocks for line in shape.block.above]
    pairs = (pair for line in lines for text in line.distinct.values() for pair in _EXPLAINED.findall(text[:5000]))
    return {fold(short): tidy(name) for short, name in pairs if tidy(name)}


class _Unpivot:
    def __init__(self, source: Interpretation, shape: Shape, carried: set[tuple[str, int]]) -> None:
        self.source, self.shape, self.area, self.block = source, shape, shape.block.area, shape.block
        meanings = [(column, source.meaning(column)) for column in shape.columns]
        self.plain = [(c.position, m, c.header) for c, m in meanings if m not in (IGNORE, ACROSS)]
        self.carried = {column.position for column in shape.columns if column.key in carried}
        self.across: dict[object, list[BlockColumn]] = defaultdict(list)  # "6A: Teacher" and "6A: Periods" are one
        for column in (column for column, meaning in meanings if meaning == ACROSS):
            texts = tuple(value.text for value in column.axes.values())
            self.across[texts, None if column.cell_meaning or source.lesson_cells else column.position].append(column)
        self.in_cells = "hours" if CELL in (*source.axes.values(), *(meaning for _, meaning, _ in self.plain)) else CELL
        self.legend = _legend_of(source)
        self.fills_doubles = self._blanks_may_be_doubles()

    def entries(self) -> Iterator[Entry]:
        above: dict[int, Value] = {}
        previous: Line | None = None
        for number, (lines, labels) in enumerate(self.source.rows_of(self.shape), 1):
            line = lines[0]
            if self._is_unlabelled_total(line):
                self.source.review.note(self.area.line_place(line), _TOTAL, once=("total", self.source.key))
                continue
            values = self._plain_values(line, above)
            if line.index in self.area.of_other_groups:
                continue
            if line.cells.keys() <= self.carried and not self.across and len(self.plain) > len(line.cells):
                continue
            for key, meaning in self.source.labels.items():
                if key in labels and not any(value.text for value in values.get(meaning, ())):
                    values[meaning] = [labels[key]]
            if HEADING in labels and "class" in labels and labels[HEADING].row == labels["class"].row:
                values[HEADING] = [labels[HEADING]]  # it may be all that tells two classes apart
            anchor = self.area.value("", line.index, next(iter(line.cells)))
            # A timetable with no column of times has a row for each period.
            if self.source.is_grid and not self.plain and self.source.kind != "availability":
                values["period"] = [anchor._replace(text=str(number))]
            lines = [self._with_doubles(line, previous)] if self.fills_doubles and len(lines) == 1 else lines
            previous = line
            for columns in self.across.values():
                yield from self._cell_entries(lines, columns, values)
            if not self.across and any(position in line.cells for position, _, _ in self.plain):
                yield from self._split(Entry(self.source, values, anchor))

    def _blanks_may_be_doubles(self) -> bool:
        """Saving as CSV leaves the second period of a merged cell empty."""
        if not self.source.is_grid or self.area.merged or not any(m in ("period", "start") for _, m, _ in self.plain):
            return False
        lines = [line for line, _ in self.block.rows]
        if not any(self._blank_under(line, above) for above, line in pairwise(lines)):
            return False
        return self.source.decide("doubles", _UNDER_A_LESSON, _DOUBLES, "free") == "double"

    def _blank_under(self, line: Line, above: Line | None) -> list[int]:
        positions = [column.position for columns in self.across.values() for column in columns]
        return (
            [p for p in positions if p in above.cells and p not in line.cells]
            if above and above.index == line.index - 1
            else []
        )

    def _with_doubles(self, line: Line, above: Line | None) -> Line:
        cells = line.cells | {position: above.cells[position] for position in self._blank_under(line, above) if above}
        return Line(line.index, cells, cells)

    def _is_unlabelled_total(self, line: Line) -> bool:
        named = [position for position, meaning, _ in self.plain if meaning in NAMING]
        last = line is self.block.rows[-1][0] or not self.carried
        return (
            bool(named)
            and last
            and self.source.kind in ("offerings", "curriculum")
            and is_sum(line)
            and not any(p in line.cells for p in named)
        )

    def _plain_values(self, line: Line, above: dict[int, Value]) -> dict[str, list[Value]]:
        values: dict[str, list[Value]] = {}
        for position, meaning, header in self.plain:
            value = self._value(line, position, header)
            if position in self.carried and value.text:
                above[position] = value
            elif position in self.carried and not (
                meaning == "class" and any(MEETING.search(fold(t)) for t in line.cells.values())
            ):
                value = above.get(position, value)
            if value.text or meaning in TIME_MEANINGS:
                values.setdefault(meaning, []).append(value)
        return values

    def _value(self, line: Line, position: int, header: str) -> Value:
        value = self.area.value(line.cells.get(position, ""), line.index, position, header)
        if value.text[:1] == "#" and FAILED_FORMULA.fullmatch(value.text):
            self.source.review.fail(value.place, FORMULA.fill(value=value.text))
            return value._replace(text="")
        return value

    def _cell_entries(
        self, lines: list[Line], columns: list[BlockColumn], row: dict[str, list[Value]]
    ) -> Iterator[Entry]:
        own: dict[str, list[Value]] = defaultdict(list)
        first = self._value(lines[0], columns[0].position, columns[0].header)
        for column in columns:
            cells = {
                self.area.origin(line.index, column.position): self._value(line, column.position, column.header)
                for line in lines
            }
            own[column.cell_meaning or self.in_cells] += [value for value in cells.values() if value.text]
        if len(own.get(CELL, ())) > 1:
            own[CELL] = [own[CELL][0]._replace(text="\n".join(dict.fromkeys(value.text for value in own[CELL])))]
        undecided = [
            value for found in own.values() for value in found if is_undecided(value.text) and len(value.text) > 3
        ]
        if undecided and self.source.kind == "timetable":
            self.source.review.note(
                first.place, _UNDECIDED.fill(value=quoted(undecided[0].text)), once=("undecided", self.source.key)
            )
        is_kept = self.source.kind == "availability" or (undecided and self.source.kind == "offerings")
        if not is_kept and all(is_blank(value.text) for found in own.values() for value in found):
            return
        for level, value in columns[0].axes.items():
            own[self.source.axes[level]].append(value)
        spot = lines[0].index, columns[0].position
        merged = (id(self.area), self.area.merged[spot]) if spot in self.area.merged else None
        values = row | {meaning: found for meaning, found in own.items() if found}
        yield from self._split(Entry(self.source, values, first, columns[0].header, merged))

    def _by_class(self, entry: Entry) -> list[Entry]:
        """An entry for each class that has its own periods beside it: "6A (5), 6B (4)"."""
        cell, hours = entry.joined("class"), entry.first("hours")
        if cell is None or self.source.kind != "offerings" or self.source.context.names["groups"].find(cell.text):
            return [entry]
        pairs = classes_with_hours(cell.text)
        numbers = [number_of(number) or 0 for _, number in pairs if number]
        is_complete = pairs and pairs[-1][1]
        if is_complete and hours and number_of(hours.text) != sum(numbers) and {number_of(hours.text)} != set(numbers):
            if len(pairs) == 1:  # the number is part of the class's name
                return [entry]
            self.source.review.note(hours.place, _OTHER_SUM.fill(value=quoted(hours.text)))
        own = (
            {"class": [cell._replace(text=name)]} | ({"hours": [cell._replace(text=number)]} if number else {})
            for name, number in pairs
        )
        return [replace(entry, values=entry.values | values) for values in own] or [entry]

    def _split(self, entry: Entry) -> Iterator[Entry]:
        """An entry for each lesson in its cell."""
        cell, reader = entry.first(CELL), self.source.lesson_cells
        if cell is None or reader is None:
            yield from self._by_class(entry)
            return
        lessons = [{"teacher": cell.text}] if is_undecided(cell.text) and reader.counted else reader.read(cell.text)
        for parts in lessons:
            values = entry.values | {
                meaning: [cell._replace(text=self.legend.get(fold(text), text))] for meaning, text in parts.items()
            }
            yield Entry(self.source, values, cell, entry.header, entry.merged, len(lessons) > 1)
