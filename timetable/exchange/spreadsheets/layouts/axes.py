"""Finds a block's axes: the header rows whose texts are data, such as days or classes, and the columns under them."""

from __future__ import annotations

import re
from collections import Counter
from itertools import pairwise

from timetable.exchange.spreadsheets.context import Context
from timetable.exchange.spreadsheets.headers import is_own_header
from timetable.exchange.spreadsheets.layouts.area import Value
from timetable.exchange.spreadsheets.layouts.columns import BlockColumn, Shape
from timetable.exchange.spreadsheets.layouts.contents import Contents, looks_in, looks_of, number_of
from timetable.exchange.spreadsheets.layouts.header_words import are_theory_and_practice, is_header_word, meanings_of
from timetable.exchange.spreadsheets.layouts.meanings import CELL
from timetable.exchange.spreadsheets.lexicon import BREAK, TOTAL
from timetable.exchange.spreadsheets.words import fold
from timetable.terms.time_codes import SHIFT_LETTERS

UNKNOWN = "unknown"  # an axis of names that look like nothing in particular
Headers = dict[BlockColumn, Value]  # of one header row
_NAMES = ("class", "grade", "subject", "teacher", "room")
_NUMBERED = re.compile(r"(?:prof\w*\.?|docente|turma|sala|teacher|class|room) ?\d")


def with_axes(shape: Shape, context: Context) -> Shape:
    for level in range(len(shape.block.header)):
        headers = {column: value for column in shape.columns if (value := column.path[level]) and not _is_aside(column)}
        kind, found = _axis_of_times(shape, headers, context) or _axis_of_names(shape, headers, context) or ("", {})
        if kind == UNKNOWN and level and meanings_of(next(iter(headers.values())).text) == ("teacher",):
            kind = "teacher"  # the row begins with "Professor"
        for column, value in found.items():
            shape.axes[level] = kind
            if all(other.text != value.text for other in column.axes.values()):  # else it is merged down
                column.axes[level] = value
    _extend_to_unheaded_columns(shape)
    _extend_to_companions(shape)
    _drop_sums(shape)
    _find_shifts_of_classes(shape)
    return shape


def _is_aside(column: BlockColumn) -> bool:
    """A total, or the break between two periods."""
    texts = [fold(value.text) for value in column.path if value]
    holds_a_break = bool(column.contents.texts) and all(BREAK.fullmatch(fold(t)) for t in column.contents.texts)
    return holds_a_break or any(TOTAL.fullmatch(text) or BREAK.fullmatch(text) for text in texts)


def _axis_of_times(shape: Shape, headers: Headers, context: Context) -> tuple[str, Headers] | None:
    under_days = "axis" in shape.axes.values()
    lettered = under_days or {value.text for value in headers.values()} >= {"M", "T"}
    found = {
        column: value._replace(text=time)
        for column, value in headers.items()
        if (time := value.text if lettered and value.text in SHIFT_LETTERS else _time_in(value.text, context))
    }
    texts = [value.text for value in found.values()]
    looks = Contents(texts, context)
    is_week = looks["day"] == 1 and len(texts) > 2 and min(texts).startswith("2")  # "2ª", "3ª", "4ª"
    if looks["class"] > 0.5:  # "6a" and "7a"
        are_times = is_week
    elif looks["period"] >= 0.5:  # "1º" and "2º" are periods only where there are days; else they are years
        are_times = is_week or under_days or _has_days_beside(shape)
    else:
        are_times = len(set(texts)) > 1 or bool(looks["day"] or looks["times"] or shape.axes)
    return ("axis", found) if found and are_times else None


def _has_days_beside(shape: Shape) -> bool:
    in_a_column = any(column.contents["day"] >= 0.5 and not column.contents["number"] for column in shape.columns)
    return in_a_column or "day" in shape.block.rows[0][1]


def _time_in(text: str, context: Context) -> str | None:
    """The day or time in a header: all of "Segunda", or the end of "Quando você pode? [Segunda]"."""
    if re.fullmatch(r"(?:horario|dia|day) ?\d", fold(text)) and not context.week.names.find(text):
        return None  # "Dia 1" and "Dia 2" head two columns of days
    if "when" in looks_in(text, context) and not is_header_word(text):
        return text
    pieces = [piece.strip() for piece in re.split(r"[\[\]():?\n]| [-–] ", text)]
    if not any(looks_of(piece) & {"day", "shift", "times"} for piece in pieces):
        asks_when = meanings_of(text)[:1] in (("mark",), ("times",)) or text[-1:].isdigit()
        pieces = re.findall(r"[\w-]+", text) if asks_when else []  # "Disponível na segunda", "Seg 01/03"
    return " ".join(p for p in pieces if looks_of(p) & {"day", "shift", "times"} and not is_header_word(p)) or None


def _holds_counts(column: BlockColumn) -> bool:
    contents = column.contents
    return not contents.texts or (contents["number"] + contents["mark"] >= 0.8 and contents.median < 400)


def _holds_lessons(column: BlockColumn) -> bool:
    """Such as "Matemática - Iolanda" or "Iolanda (5)"."""
    contents = column.contents
    with_hours = contents.is_words and all(re.search(r"\d\)?$|^\d", text) for text in contents.texts)
    in_parts = 2 * sum(bool(re.search(r" - |\n", text)) for text in contents.texts) > len(contents.texts)
    return with_hours or (in_parts and contents.is_words) or bool(contents.mostly("subject"))


def _axis_of_names(shape: Shape, headers: Headers, context: Context) -> tuple[str, Headers] | None:
    names = {c: value for c, value in headers.items() if not (is_header_word(value.text) or is_own_header(value.text))}
    if names and shape.axes and all(len(value.text) <= 2 for value in names.values()):  # "A" and "B" under "6º ano"
        return "class", names
    if are_theory_and_practice(value.text for value in names.values()):
        names = {column: value for column, value in names.items() if value.text not in ("T", "P")}
    looks = {column: looks_in(value.text, context) for column, value in names.items()}
    unexplained = [c for c in names if not meanings_of(names[c].text) or looks[c] & (set(_NAMES) - {"subject"})]
    plain = (column for column in shape.columns if column not in names and len(column.path) == 1)
    has_hours = any(meanings_of(column.header)[:1] == ("hours",) for column in plain)
    kind = max(_NAMES, key=lambda kind: sum(kind in found for found in looks.values()))
    alike = [column for column in names if kind in looks[column]]
    several = len({names[column].text for column in alike}) > 1 and 2 * len(alike) >= len(unexplained)
    alone = len(alike) == len(unexplained) and len({names[column].text for column in alike}) == 1
    alone = alone and not has_hours and bool(alike[0].contents.texts)
    alone = alone and (
        _holds_counts(alike[0]) or (kind == "class" and alike[0].contents.is_words and _has_days_beside(shape))
    )
    if (several or alone) and not all(_is_a_repeat(column, kind) for column in alike):
        columns = [column for column in names if _stands_with(column, alike)]
        kind = CELL if kind in ("subject", "teacher") and _name_both([names[c].text for c in columns]) else kind
    else:
        columns = [column for column in unexplained if _holds_counts(column)]
        kind = "grade" if all("period" in looks[column] for column in columns) else UNKNOWN
        if has_hours or sum(bool(column.contents.texts) for column in columns) < 2:
            kind, columns = (
                UNKNOWN,
                unexplained if len(unexplained) > 1 and all(map(_holds_lessons, unexplained)) else [],
            )
    return (kind, {column: names[column] for column in columns}) if columns and _hold_the_same(columns) else None


def _is_a_repeat(column: BlockColumn, kind: str) -> bool:
    """ "Professor 2" may head a second column of teachers, and "Turma 2" the lessons of a class of that name."""
    holds_other_things = _holds_counts(column) or column.contents["subject"] > column.contents[kind]
    return bool(_NUMBERED.fullmatch(fold(column.header))) and not (holds_other_things and column.contents.texts)


def _stands_with(column: BlockColumn, alike: list[BlockColumn]) -> bool:
    """A name that the word lists lack belongs to the axis if it is among the others, or has cells like theirs."""
    first, last = alike[0], alike[-1]
    if first.position <= column.position <= last.position:
        return True
    has_their_cells = _holds_counts(column) == _holds_counts(first)
    return (
        not meanings_of(column.header)
        and has_their_cells
        and (_holds_counts(column) or column.position > last.position)
    )


def _name_both(texts: list[str]) -> bool:
    """Whether each header is a subject with its teacher."""
    pairs = [re.split(r" [-–/] |\n| \(", text) for text in texts]
    return min(map(len, pairs)) > 1 and any("teacher" in looks_of(part) for pair in pairs for part in pair)


def _hold_the_same(columns: list[BlockColumn]) -> bool:
    """The columns under an axis have cells of one kind, unless a header below it says otherwise."""
    unexplained = [c for c in columns if not any(value and is_header_word(value.text) for value in c.path[1:])]
    looks = {column.contents.mostly("number", "subject", "teacher", "class", share=0.9) for column in unexplained}
    return len(looks - {None}) < 2


def _extend_to_unheaded_columns(shape: Shape) -> None:
    """A day may have two columns, for two lessons at once. In a CSV file only the first keeps the merged header."""
    for before, column in pairwise(shape.columns):
        if before.axes and not column.header and column.position == before.position + 1 and _holds_lessons(column):
            column.axes = dict(before.axes)


def _extend_to_companions(shape: Shape) -> None:
    """In "Matemática, Professor, Arte, Professor", each teacher is that of the subject beside it.

    They all stand on one side of their subjects: the side that accounts for more of them.
    """
    sides = (
        [
            (owner, column)
            for owner, column in pairwise(columns)
            if owner.axes and not column.axes and column.cell_meaning
        ]
        for columns in (shape.columns, shape.columns[::-1])
    )
    pairs = max(sides, key=len)
    repeats = Counter(fold(column.header) for _, column in pairs)
    for owner, column in pairs:
        if repeats[fold(column.header)] > 1:
            column.axes = dict(owner.axes)


def _drop_sums(shape: Shape) -> None:
    """The first or last column of a matrix, if it adds up the others under a header unlike theirs."""
    across = [column for column in shape.columns if column.axes]
    for column in (across[0], across[-1]) if len(across) > 2 and "axis" not in shape.axes.values() else ():
        if any(looks_of(value.text) & {*_NAMES, "number"} for value in column.axes.values()):
            continue
        rows = ({c: number_of(line.cells.get(c.position, "")) or 0 for c in across} for line, _ in shape.block.rows)
        if column.contents.numbers and all(2 * row[column] == sum(row.values()) for row in rows):
            column.axes, column.is_sum = {}, True


def _find_shifts_of_classes(shape: Shape) -> None:
    """ "Manhã" over a row of classes, with no day anywhere, is their shift and no time of a lesson."""
    levels = [level for level, kind in shape.axes.items() if kind == "axis"]
    if len(levels) == 1 and {"class", "grade"} & set(shape.axes.values()) and not _has_days_beside(shape):
        texts = [column.axes[levels[0]].text for column in shape.columns if levels[0] in column.axes]
        shape.axes[levels[0]] = "shift" if all("shift" in looks_of(text) for text in texts) else "axis"
