"""A block's columns: the header of each, and which of them run across."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, field

from timetable.exchange.spreadsheets.context import Context
from timetable.exchange.spreadsheets.headers import is_own_header
from timetable.exchange.spreadsheets.layouts.area import Line, Value
from timetable.exchange.spreadsheets.layouts.blocks import Block
from timetable.exchange.spreadsheets.layouts.contents import Contents, looks_in, looks_of, number_of
from timetable.exchange.spreadsheets.layouts.header_words import is_header_word, meanings_of
from timetable.exchange.spreadsheets.layouts.meanings import CELL
from timetable.exchange.spreadsheets.lexicon import BREAK, TOTAL
from timetable.exchange.spreadsheets.words import bare, fold, tidy
from timetable.terms.time_codes import SHIFT_LETTERS

UNKNOWN = "unknown"  # an axis of names that look like nothing in particular
_CELL_MEANINGS = {
    "teacher": "teacher",
    "subject": "subject",
    "hours": "hours",
    "room": "room",
    "start": "start",
    "end": "end",
}


@dataclass
class BlockColumn:
    position: int
    path: list[Value | None]  # its text in each header row
    contents: Contents
    axes: dict[int, Value] = field(default_factory=dict)  # by header row, the texts that are data
    is_sum: bool = False
    key: tuple[str, int] = ("", 0)  # finds the same column in another block

    @property
    def header(self) -> str:
        return " ".join(dict.fromkeys(tidy(value.text) for value in self.path if value))

    @property
    def cell_meaning(self) -> str | None:
        """What the header says of the cells of a column that runs across: "Professor" under "6A"."""
        words = (value.text for level, value in enumerate(self.path) if value and level not in self.axes)
        found = (_CELL_MEANINGS.get(meanings_of(text)[0]) for text in words if is_header_word(text))
        return next(filter(None, found), None)


@dataclass
class Shape:
    """A block with its columns. Blocks with one `signature` are read alike."""

    block: Block
    columns: list[BlockColumn]
    axes: dict[int, str]  # what the data in each header row is: a key of `meanings.AXES`, or UNKNOWN

    @property
    def signature(self) -> tuple[object, ...]:
        plain = [column.key for column in self.columns if not column.axes and column.header]
        unheaded = [] if self.block.header else self.columns
        looks = [
            column.contents.mostly("number", "when", "class", "subject", "teacher", share=0.25) for column in unheaded
        ]
        return tuple(plain), tuple(self.axes.items()), tuple(looks)


def shape_of(block: Block, context: Context) -> Shape:
    lines = [line for line, _ in block.rows]
    positions = sorted({position for line in (*block.header, *lines) for position in line.cells})
    levels = [_spread(block, level) for level in range(len(block.header))]
    columns = [
        BlockColumn(p, [texts.get(p) for texts in levels], Contents([line.cells.get(p, "") for line in lines], context))
        for p in positions
    ]
    shape = Shape(block, columns, {})
    for level in range(len(levels)):
        _find_axis(shape, level, context)
    _drop_partial_axes(shape)
    _drop_sums(shape)
    _find_shifts_of_classes(shape)
    seen: Counter[str] = Counter()
    for column in columns:
        column.key = (name := bare(column.header), seen[name])
        seen[name] += 1
    return shape


def _spread(block: Block, level: int) -> dict[int, Value]:
    """In a CSV file, a header that was merged over several columns stands in the first only."""
    line: Line = block.header[level]
    texts = {
        p: block.area.value(text, line.index, p)
        for p, text in line.cells.items()
        if p != block.corner or is_header_word(text)
    }
    below = block.header[level + 1].cells if level + 1 < len(block.header) else {}
    for position in sorted(below):
        if (
            position not in texts
            and position - 1 in texts
            and position - 1 in below
            and not TOTAL.fullmatch(fold(below[position]))
        ):
            texts[position] = texts[position - 1]
    return texts


def _time_in(text: str, context: Context) -> str | None:
    """The day or time in a header: all of "Segunda", or the end of "Quando você pode? [Segunda]"."""
    numbered = re.fullmatch(r"(?:horario|dia|day) ?\d", fold(text)) and not context.week.names.find(text)
    if numbered:  # "Dia 1" and "Dia 2" head two columns of days
        return None
    if "when" in looks_in(text, context) and not is_header_word(text):
        return text
    pieces = [piece.strip() for piece in re.split(r"[\[\]():?\n]| [-–] ", text)]
    if len(pieces) > 1 and (
        found := [
            piece for piece in pieces if looks_of(piece) & {"day", "shift", "times"} and not is_header_word(piece)
        ]
    ):
        return " ".join(found)
    if meanings_of(text)[:1] in (("mark",), ("times",)) or fold(text).endswith(tuple("0123456789")):
        words = [
            word
            for word in re.findall(r"[\w-]+", text)
            if looks_of(word) & {"day", "shift"} and not is_header_word(word)
        ]
        return " ".join(words) or None
    return None


def _find_axis(shape: Shape, level: int, context: Context) -> None:
    headed = [(column, value) for column in shape.columns if (value := column.path[level])]
    headed = [(c, v) for c, v in headed if not TOTAL.fullmatch(fold(v.text)) and not BREAK.fullmatch(fold(v.text))]
    headed = [
        (c, v) for c, v in headed if not (c.contents.texts and all(BREAK.fullmatch(fold(t)) for t in c.contents.texts))
    ]
    lettered = {value.text for _, value in headed} >= {"M", "T"} or "axis" in shape.axes.values()
    times = [
        (column, value._replace(text=time))
        for column, value in headed
        if (time := value.text if lettered and value.text in SHIFT_LETTERS else _time_in(value.text, context))
    ]
    names = [
        (column, value) for column, value in headed if not (is_header_word(value.text) or is_own_header(value.text))
    ]
    kind = None
    if times and _are_times(shape, [value.text for _, value in times], context):
        kind, chosen = "axis", times
    elif names:
        kind, chosen = _axis_of_names(shape, names, context)
    if kind == UNKNOWN and level and meanings_of(headed[0][1].text) == ("teacher",):  # the row begins "Professor"
        kind = "teacher"
    if kind and (kind == "axis" or _hold_the_same([column for column, _ in chosen])):
        shape.axes[level] = kind
        for column, value in chosen:
            column.axes[level] = value


def _hold_the_same(columns: list[BlockColumn]) -> bool:
    """The columns under an axis have cells of one kind, unless a header below it says otherwise."""
    unexplained = [column for column in columns if not any(v and is_header_word(v.text) for v in column.path[1:])]
    looks = {column.contents.mostly("number", "subject", "teacher", "class", share=0.9) for column in unexplained}
    return len(looks - {None}) < 2


def _are_times(shape: Shape, texts: list[str], context: Context) -> bool:
    """ "1º", "2º" are periods only where there are days; without them they are years of a course."""
    looks = Contents(texts, context)
    if looks["class"] > 0.5:  # "6a" and "7a"
        return looks["day"] == 1 and len(texts) > 2
    if looks["period"] < 0.5:
        return len(set(texts)) > 1 or bool(looks["day"] or looks["times"] or shape.axes)
    labels = shape.block.rows[0][1]
    has_days = (
        "day" in labels
        or "axis" in shape.axes.values()
        or any(c.contents["day"] >= 0.5 and not c.contents["number"] for c in shape.columns)
    )
    return has_days or (looks["day"] == 1 and len(texts) > 2 and min(texts).startswith("2"))


def _axis_of_names(
    shape: Shape, names: list[tuple[BlockColumn, Value]], context: Context
) -> tuple[str | None, list[tuple[BlockColumn, Value]]]:
    def like(*looks: str) -> list[tuple[BlockColumn, Value]]:
        return [(column, value) for column, value in names if looks_in(value.text, context) & set(looks)]

    def counts(column: BlockColumn) -> bool:
        return not column.contents.texts or (
            column.contents["number"] + column.contents["mark"] >= 0.8 and column.contents.median < 400
        )

    nameless = [
        (c, v)
        for c, v in names
        if not meanings_of(v.text) or looks_in(v.text, context) & {"class", "grade", "teacher", "room"}
    ]
    if shape.axes and all(len(value.text) <= 2 for _, value in names):  # "A" and "B" under "6º ano"
        return "class", names
    has_hours = any(
        meanings_of(c.header)[:1] == ("hours",)
        and not c.axes
        and all(c is not other for other, _ in names)
        and len(c.path) == 1
        for c in shape.columns
    )
    for kind in sorted(("class", "grade", "subject", "teacher", "room"), key=lambda kind: -len(like(kind))):
        found = like(kind)
        several = len({value.text for _, value in found}) > 1 and 2 * len(found) >= len(nameless)
        alone = (
            len(found) == len(nameless) == 1
            and not has_hours
            and counts(found[0][0])
            and bool(found[0][0].contents.texts)
        )
        if (several or alone) and not all(
            re.fullmatch(r"(?i)(prof\w*\.?|docente|turma|sala|teacher|class|room) ?\d", v.text) and not counts(c)
            for c, v in found
        ):
            span = range(found[0][0].position, found[-1][0].position + 1)
            alike = [
                (c, v)
                for c, v in names
                if c.position in span
                or (
                    not meanings_of(v.text) and counts(c) == counts(found[0][0]) and (counts(c) or c.position > span[0])
                )
            ]
            pairs = [re.split(r" [-–/] |\n| \(", value.text) for _, value in alike]
            mixed = kind in ("subject", "teacher") and all(len(pair) > 1 for pair in pairs)
            return CELL if mixed and any(
                "teacher" in looks_of(part) for pair in pairs for part in pair
            ) else kind, alike
    numbers = [(column, value) for column, value in nameless if counts(column)]
    if sum(bool(column.contents.texts) for column, _ in numbers) > 1 and not has_hours:
        ordinals = all("period" in looks_of(value.text) for _, value in numbers)
        return "grade" if ordinals else UNKNOWN, numbers
    lessons = [
        (c, v)
        for c, v in nameless
        if c.contents.mostly("subject")
        or (c.contents.is_words and all(re.search(r"\d\)?$|^\d", t) for t in c.contents.texts))
    ]
    return (UNKNOWN, lessons) if len(lessons) > 1 and len(lessons) == len(nameless) else (None, [])


def _find_shifts_of_classes(shape: Shape) -> None:
    """ "Manhã" over a row of classes, with no day anywhere, is their shift and no time of a lesson."""
    levels = [level for level, kind in shape.axes.items() if kind == "axis"]
    has_days = "day" in shape.block.rows[0][1] or any(column.contents["day"] >= 0.5 for column in shape.columns)
    if len(levels) == 1 and not has_days and {"class", "grade"} & set(shape.axes.values()):
        texts = [column.axes[levels[0]].text for column in shape.columns if levels[0] in column.axes]
        shape.axes[levels[0]] = "shift" if all("shift" in looks_of(text) for text in texts) else "axis"


def _drop_sums(shape: Shape) -> None:
    """The first or last column of a matrix, if it adds up the others under a header unlike theirs."""
    across = [column for column in shape.columns if column.axes]
    for column in (across[0], across[-1]) if len(across) > 2 and "axis" not in shape.axes.values() else ():
        rows = [
            {c.position: number_of(line.cells.get(c.position, "")) or 0 for c in across} for line, _ in shape.block.rows
        ]
        adds_up = all(2 * row[column.position] == sum(row.values()) for row in rows) and bool(column.contents.numbers)
        if adds_up and not any(
            looks_of(value.text) & {"class", "grade", "subject", "teacher", "number"} for value in column.axes.values()
        ):
            column.axes.clear()
            column.is_sum = True


def _drop_partial_axes(shape: Shape) -> None:
    """A "Total" under a year's name, or a header that is merged down over both rows, does not run across."""
    for column in shape.columns:
        is_break = column.contents.texts and all(BREAK.fullmatch(fold(text)) for text in column.contents.texts)
        if is_break or any(
            value and (TOTAL.fullmatch(fold(value.text)) or BREAK.fullmatch(fold(value.text))) for value in column.path
        ):
            column.axes.clear()
        texts = [value.text for value in column.axes.values()]
        if len(texts) > 1 and len(set(texts)) == 1:
            column.axes = dict([min(column.axes.items())])
