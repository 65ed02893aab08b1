"""Works out what the columns, axes and cells of a layout mean. Each guess is a decision that the user can change."""

from __future__ import annotations

import re
from collections import defaultdict
from itertools import chain

from solver.messages import Text
from timetable.exchange.spreadsheets.context import Context
from timetable.exchange.spreadsheets.headers import WHICH_MEANING, column_for, is_own_header, tables_named
from timetable.exchange.spreadsheets.layouts import kinds
from timetable.exchange.spreadsheets.layouts.axes import UNKNOWN
from timetable.exchange.spreadsheets.layouts.columns import BlockColumn, Shape
from timetable.exchange.spreadsheets.layouts.contents import Contents, looks_in, looks_of
from timetable.exchange.spreadsheets.layouts.guessing import AXIS_PERIODS, Guess, Guesser
from timetable.exchange.spreadsheets.layouts.header_words import meanings_of
from timetable.exchange.spreadsheets.layouts.interpretation import Interpretation
from timetable.exchange.spreadsheets.layouts.lesson_cells import LessonCells
from timetable.exchange.spreadsheets.layouts.meanings import ACROSS, AXES, CELL, FIELD, IGNORE, MEANINGS
from timetable.exchange.spreadsheets.lexicon import word_set
from timetable.exchange.spreadsheets.review import Review, key_of
from timetable.exchange.spreadsheets.table import Table
from timetable.exchange.spreadsheets.tables import BY_NAME
from timetable.exchange.spreadsheets.time_phrases import read_times
from timetable.exchange.spreadsheets.words import quoted

_WHICH_AXIS = Text("What are the headers {examples}?")
_WHICH_PART = Text('In cells like "{cell}", what is "{part}"?')
_PARTS = {meaning: MEANINGS[meaning] for meaning in ("subject", "teacher", "class", "room", "note")}
_MOST_PARTS_SHOWN = 10
_NEVER_DROPPED = ("hours", "term_hours", "teacher", "substitute", "class")  # without the user's word
# Columns of Quadro's own tables that have no meaning of their own here, and are read as they are in its workbook.
_PASSED_ON = word_set(
    """
    assign_teacher room_optional equipment weeks may_overflow cross_shifts pinned_teacher tags parallel all_teachers
    teacher_areas active priority duties short planning_periods planning_share members day_lengths bells home_room
    colour building parts at_once
    """
)


def interpret(shapes: list[Shape], context: Context, review: Review) -> Interpretation:
    """Each step uses what the earlier ones found, or what the user answered in their place."""
    found = Interpretation(shapes, context, review)
    _apply_answers_on_axes(found)
    _pool_columns(found)
    _look_at_cells(found)
    Guesser(list(found.guesses.values()), _given(found), list(found.axes.values())).guess()
    _decide_axes(found)
    kinds.name_headings_by_looks(found)
    _decide_parts_of_cells(found)
    kinds.decide_kind(found)
    kinds.decide_headings(found)
    _decide_columns(found)
    return found


def _column_key(found: Interpretation, column: BlockColumn) -> str:
    return key_of(found.key, "column", column.key)


def _passed_on(table: Table, header: str) -> str | None:
    column = column_for(table, header)
    return FIELD + column.field if column and column.field in _PASSED_ON else None


def _columns(found: Interpretation) -> chain[BlockColumn]:
    return chain.from_iterable(shape.columns for shape in found.shapes)


def _apply_answers_on_axes(found: Interpretation) -> None:
    for column in _columns(found):
        answer, level = found.review.given(_column_key(found, column)), max(found.axes, default=len(column.path) - 1)
        if answer == ACROSS and not column.axes and level >= 0 and (value := column.path[level]):
            column.axes[level] = value
            found.axes.setdefault(level, "axis" if "when" in looks_of(value.text) else UNKNOWN)
        elif answer in MEANINGS and answer != ACROSS:
            column.axes = {}
    used = {level for column in _columns(found) for level in column.axes}
    found.axes = {level: kind for level, kind in found.axes.items() if level in used}


def _pool_columns(found: Interpretation) -> None:
    """A column is judged by its cells in all the blocks, since one class's few rows tell little."""
    pools: dict[tuple[str, int], list[BlockColumn]] = defaultdict(list)
    for column in _columns(found):
        if not column.axes:
            pools[column.key].append(column)
    corners = {line.first for shape in found.shapes if shape.block.corner is not None for line in shape.block.header}
    named = [kinds.NAMED_BY.get(table.name) for table in tables_named(found.shapes[0].block.area.tab.name)]
    said = [meanings_of(alike[0].header) for alike in pools.values()]
    for key, alike in pools.items():
        contents = Contents(chain.from_iterable(column.contents.texts for column in alike), found.context)
        guess = found.guesses[key] = Guess(alike[0].header, contents)
        answer = found.review.given(_column_key(found, alike[0])) or ""
        if answer != ACROSS and (answer in MEANINGS or answer.startswith(FIELD)):
            guess.meaning, guess.answered = answer, True
        elif alike[0].is_sum or (
            contents.texts and set(contents.texts) <= corners
        ):  # or a heading merged down the side
            guess.meaning = IGNORE
        elif not meanings_of(guess.header) and is_own_header(guess.header):
            guess.meaning = IGNORE  # until the kind of table is known
        elif meanings_of(guess.header) == ("name",) and len(named) == 1 and tuple(named) not in said:
            guess.meaning = named[0]  # "Nome" in a tab called "Salas"


def _look_at_cells(found: Interpretation) -> None:
    found.cells = cells = Contents(found.cell_texts(), found.context)
    has_days = any(guess.contents["day"] >= 0.5 and not guess.contents["period"] for guess in found.guesses.values())
    if not found.axes or not ("axis" in found.axes.values() or has_days or "day" in found.labels):
        return
    named = any(column.cell_meaning in ("subject", "teacher") for column in found.shapes[0].columns if column.axes)
    marks = sum("mark" in looks_in(text, found.context) or bool(read_times(text, letters=True)) for text in cells.texts)
    found.holds_marks = not named and marks >= 0.7 * len(cells.texts) and cells["class"] <= 0.3
    found.is_grid = not found.holds_marks


def _given(found: Interpretation) -> set[str]:
    """The meanings that no plain column has to supply."""
    across, cells = [column for column in found.shapes[0].columns if column.axes], found.cells
    given = {*found.axes.values(), *(column.cell_meaning for column in across if column.cell_meaning)}
    texts = [value.text for column in across for level, value in column.axes.items() if found.axes[level] == "axis"]
    times = Contents(texts, found.context)
    if (
        "day" in found.labels
        or times.mostly("day", "times")
        or any(looks_of(t) & {"day", "period"} == {"day"} for t in texts)
    ):
        given.add("day")
    if texts and (times["start"] or times["period"] > times["day"] or cells["when"] > cells["mark"]):
        given.add(AXIS_PERIODS)
    if found.is_grid:
        given.add(CELL)
    elif across and not found.holds_marks and any(re.search(r"\d", text) for text in cells.texts):
        given.add("hours")
    # A tab's or file's name may only look like a class, as "EF2" does, so it yields to a column of classes.
    in_a_column = any(guess.contents["class"] >= 0.6 > guess.contents["number"] for guess in found.guesses.values())
    yields = in_a_column and not any(value.row for value in found.label_texts.get("class", ()))
    return given | (found.labels.keys() & ({"teacher"} if yields else {"teacher", "class"}))


def _decide_axes(found: Interpretation) -> None:
    for level, kind in found.axes.items():
        order = ("teacher", "class") if found.holds_marks else ("class", "subject", "teacher")
        lacking = next((meaning for meaning in order if meaning not in found.known), None)
        texts = dict.fromkeys(column.axes[level].text for column in _columns(found) if level in column.axes)
        question = _WHICH_AXIS.fill(examples=", ".join(f'"{quoted(text)}"' for text in list(texts)[:3]))
        found.axes[level] = found.decide(("axis", level), question, AXES, lacking if kind == UNKNOWN else kind)


def _decide_parts_of_cells(found: Interpretation) -> None:
    if found.holds_marks or not (texts := found.cell_texts()):
        return
    taken = found.known - {CELL}
    if "grade" in found.supplied or ("grade" in taken and not found.cells["class"]):
        taken.add("class")
    cells = LessonCells(texts, taken, not taken & {"axis", "day", "times"}, found.context)
    for slot, examples in sorted(cells.examples.items())[:_MOST_PARTS_SHOWN]:
        parts, guess = Contents([part for part, _ in examples], found.context), cells.meanings[slot]
        is_baseless = cells.counted and guess == "room"  # all that was left for a word beside a number
        looks_wrong = (
            guess != "note"
            and not parts[guess]
            and (is_baseless or parts.mostly("teacher", "when", "class", share=0.6))
        )
        question = _WHICH_PART.fill(part=quoted(examples[0][0]), cell=quoted(examples[0][1]))
        cells.meanings[slot] = found.decide(("part", slot), question, _PARTS, None if looks_wrong else guess)
    found.lesson_cells = cells


def _decide_columns(found: Interpretation) -> None:
    table = BY_NAME.get("offerings" if found.kind == "timetable" else found.kind or "")
    passed_on = {FIELD + c.field: c.title for c in (table.columns if table else ()) if c.field in _PASSED_ON}
    options, reads = MEANINGS | passed_on, kinds.meanings_read(found) | {IGNORE, CELL}
    # "Sigla" beside a subject and its teacher is the subject's code, and a lone "Assigned teacher" is the teacher.
    keep = {"code"} if {"subject", "teacher"} <= found.supplied else set()
    keep |= {"teacher"} if sum(guess.meaning == "teacher" for guess in found.guesses.values()) == 1 else set()
    shown = {column.key: position for position, column in enumerate(found.shapes[0].columns)}
    columns = {column.key: (shape, column) for shape in reversed(found.shapes) for column in shape.columns}
    for key, (shape, column) in sorted(columns.items(), key=lambda pair: pair[1][1].position):
        guess = found.guesses.get(key)
        if guess is None and key not in shown:
            continue
        own = _passed_on(table, column.header) if table else None
        if guess and not guess.answered:
            if own and (guess.meaning not in keep or guess.contents["mark"]):
                guess.meaning, guess.doubts = own, ()
            elif found.kind is None:  # the user may yet make a table of it, by giving its columns meanings
                guess.meaning, guess.doubts = IGNORE if guess.doubts else guess.meaning, ()
            elif guess.meaning == "note" and not (table and column_for(table, column.header)):
                guess.meaning = IGNORE  # only a header that Quadro's own table knows makes it the record's note
            elif guess.meaning not in reads:
                _drop(guess, reads)
        meaning = guess.meaning if guess else ACROSS
        default = None if guess and guess.doubts else meaning if meaning in options else IGNORE
        likeliest_first = {meaning: options[meaning] for meaning in (guess.doubts if guess else ())} | options
        if column.axes:  # the choice then reads "Classes" or "Days or times"
            likeliest_first[ACROSS] = AXES[found.axes[max(column.axes)]]
        top = shape.block.header[0] if shape.block.header else shape.block.rows[0][0]
        place = shape.block.area.value("", top.index, column.position).place
        question = WHICH_MEANING.fill(header=quoted(column.header or ", ".join(column.contents.texts[:2]) + "…"))
        decision = found.review.decide(_column_key(found, column), place, question, likeliest_first, default)
        if key in shown:
            found.layout.columns[shown[key]] = decision
        if guess:
            guess.meaning = decision.chosen


def _drop(guess: Guess, reads: set[str]) -> None:
    """For a column whose meaning this kind of table has no use for."""
    if guess.meaning in _NEVER_DROPPED and guess.contents.texts:
        guess.ask(IGNORE, *(["max_hours"] if guess.meaning == "hours" and "max_hours" in reads else []))
    else:
        guess.meaning, guess.doubts = IGNORE, ()
