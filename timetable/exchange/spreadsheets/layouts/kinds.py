"""What kind of table a layout is, from the meanings that it has, and what its unexplained headings then name."""

from __future__ import annotations

import re

from solver.messages import Text
from timetable.exchange.spreadsheets.headers import tables_named
from timetable.exchange.spreadsheets.layouts.contents import Contents
from timetable.exchange.spreadsheets.layouts.header_words import polarity_of, words_of
from timetable.exchange.spreadsheets.layouts.headings import HEADING, TAB
from timetable.exchange.spreadsheets.layouts.interpretation import Interpretation
from timetable.exchange.spreadsheets.layouts.meanings import IGNORE, KINDS, MEANINGS, READS, SKIP
from timetable.exchange.spreadsheets.review import key_of
from timetable.exchange.spreadsheets.words import quoted

WHICH_KIND = Text("What does this table hold?")
# The kinds that are a plain list of records, with the meaning of the column that names them.
NAMED_BY = {"teachers": "teacher", "groups": "class", "subjects": "subject", "rooms": "room", "courses": "course"}

_WHICH_HEADING = Text('What does the heading "{text}" name?')
_WHICH_TAB = Text('What does the name of the tab or file, "{text}", name?')
_LABELS = {m: MEANINGS[m] for m in ("class", "teacher", "subject", "course", "grade", "shift", "day", "room", IGNORE)}
_CURRICULUM = re.compile(r"matriz|curricul|credit|semest|periodo|anua|annual")


def meanings_read(found: Interpretation) -> set[str]:
    """Availability is a class's or a room's only where no teacher is named."""
    of_others = found.kind == "availability" and "teacher" not in found.known
    return READS.get(found.kind or "", set()) | ({"class", "room"} if of_others else set())


def decide_kind(found: Interpretation) -> None:
    likeliest = _of_a_grid(found) or _of_lessons(found) or _of_a_list(found)
    axes = set(found.axes.values()) - {"axis"}
    if likeliest == "availability":
        axes -= {"teacher"} if "teacher" in found.known else {"class", "room"}
    leaves_cells_unread = (found.axes and likeliest in NAMED_BY) or (axes and likeliest == "availability")
    default = None if leaves_cells_unread else likeliest or SKIP
    decision = found.review.decide(key_of(found.key, "kind"), found.layout.places[0], WHICH_KIND, KINDS, default)
    found.layout.kind, found.kind = decision, None if decision.chosen == SKIP else decision.chosen


def _of_a_grid(found: Interpretation) -> str | None:
    if found.is_grid and "teacher" in found.supplied and not found.known & {"subject", "class", "grade", "room"}:
        return "availability" if any(map(polarity_of, found.remarks())) else "timetable"  # who can come, by day
    if not found.holds_marks:
        return "timetable" if found.is_grid else None
    has, cells = found.known, found.cells
    asks = "timestamp" in has or any(polarity_of(column.header) for column in found.shapes[0].columns)
    has_periods = cells["when"] > cells["mark"] and not cells["shift"]
    return (
        "timetable" if "subject" in has and (has & {"class", "section"} or has_periods) and not asks else "availability"
    )


def _of_lessons(found: Interpretation) -> str | None:
    has = found.known
    students, counted = has & {"class", "section"}, has & {"hours", "term_hours", "blocks"}
    if not ("subject" in has or {"class", "teacher"} <= found.supplied):
        return None
    if ("times" in has or ("day" in has and has & {"period", "start"})) and (students or "mark" not in has):
        return "timetable"
    if not (counted or ("subject" in has and has & {"class", "section", "course", "grade"})):
        return None
    words = " ".join(map(words_of, [*(column.header for column in found.shapes[0].columns), *found.remarks()]))
    if ("course" in has or ("grade" in has and _CURRICULUM.search(words))) and not students and "teacher" not in has:
        return "curriculum"
    has_headings = any(len(found.label_texts.get(key, ())) > 1 for key in (HEADING, TAB))
    return "offerings" if students or has & {"grade", "teacher", "hours", "blocks"} or has_headings else None


def _of_a_list(found: Interpretation) -> str | None:
    has = found.known
    has_owner = has & {"teacher", "class", "room"} or found.label_texts.keys() & {HEADING, TAB}
    if has & {"day", "times", "free_times"} and has_owner:
        return "availability"
    kinds = [kind for kind, meaning in NAMED_BY.items() if meaning in found.supplied]
    if {"teachers", "subjects"} <= set(kinds):  # what each teacher can teach
        kinds.remove("subjects")
    named = {table.name for table in tables_named(found.shapes[0].block.area.tab.name)}
    order = [guess.meaning for guess in found.guesses.values()] + list(NAMED_BY.values())
    return min(
        kinds, key=lambda kind: (kind not in named, kind == "courses", order.index(NAMED_BY[kind])), default=None
    )


def _is_file_name(found: Interpretation, key: str) -> bool:
    return key == TAB and found.shapes[0].block.area.tab.is_text


def name_headings_by_looks(found: Interpretation) -> None:
    """A heading or a tab's name that looks like a class, a teacher or a subject, which the table lacks."""
    for key in (HEADING, TAB):
        names = Contents([value.text for value in found.label_texts.get(key, ())], found.context)
        look = names.mostly("class", "teacher", "subject", "course")
        is_sure = len(names.texts) > 1 or look == "teacher" or (look == "class" and not _is_file_name(found, key))
        in_cells = look in ("subject", "class") and not found.holds_marks and found.cells[look or ""] > 0.2
        if look and is_sure and not in_cells and look not in found.known:
            found.labels[key] = look


def _name_headings_by_need(found: Interpretation) -> str | None:
    """One that looks like nothing may still be what the table lacks. Returns its key, if that is too bold a guess."""
    has = found.known
    lacks_class = not has & {"class", "section", "grade"}
    need = {
        "offerings": "class" if lacks_class else "teacher",
        "timetable": "class" if lacks_class else "teacher",
        "availability": None if has & {"class", "room"} else "teacher",
        "curriculum": "course",
    }.get(found.kind or "")
    names_classes = found.lesson_cells is not None and "class" in found.lesson_cells.supplies  # so it is a teacher's
    is_essential = found.kind in ("availability", "curriculum") or (found.is_grid and (lacks_class or names_classes))
    keys = [key for key in (HEADING, TAB) if key in found.label_texts and key not in found.labels]
    for key in sorted(keys, key=lambda key: len(found.label_texts[key]) == 1) if need and need not in has else ():
        is_file, among_tabs = _is_file_name(found, key), key == TAB and found.shapes[0].block.area.tab.tabs_in_file > 1
        varies = len(found.label_texts[key]) > 1
        if need and (
            (is_essential and (varies or not (is_file or len(found.shapes) > 1)))
            or (need == "class" and (varies or among_tabs))
        ):
            found.labels[key] = need
            return None
        if need == "teacher" and (is_essential or (varies and not is_file)):
            return key
    return None


def _name_headings_by_their_neighbours(found: Interpretation) -> None:
    """Beside a tab called "Turma 6B", one called "Azul" is a class too."""
    for owner in {"class", "teacher"} & found.labels.keys():
        lacking = [labels for shape in found.shapes for _, labels in shape.block.rows if owner not in labels]
        for key in (HEADING, TAB):
            if lacking and key not in found.labels and all(key in labels for labels in lacking):
                found.labels[key] = owner
                break


def decide_headings(found: Interpretation) -> None:
    in_doubt = _name_headings_by_need(found)
    _name_headings_by_their_neighbours(found)
    reads, supplied = meanings_read(found), found.supplied
    if found.kind in NAMED_BY:
        reads &= {"course", "shift", "grade"} if found.kind == "groups" else set()
    # A meaning that only some cells give leaves room for a heading.
    in_columns = {guess.meaning for guess in found.guesses.values()}
    supplied -= found.lesson_cells.found - in_columns if found.lesson_cells else set()
    lacks_class = found.kind in ("offerings", "timetable", "curriculum") and not supplied & {"class", "section"}
    for key, values in found.label_texts.items():
        meaning = found.labels.get(key, IGNORE)
        meaning = meaning if meaning in reads - supplied else IGNORE
        could_matter = (
            key in (HEADING, TAB) and found.kind not in (None, *NAMED_BY) and (len(values) > 1 or lacks_class)
        )
        if meaning != IGNORE or could_matter or key == in_doubt:
            question = (_WHICH_HEADING if values[0].row else _WHICH_TAB).fill(text=quoted(values[0].text))
            meaning = found.decide(("label", key), question, _LABELS, None if key == in_doubt else meaning)
        found.labels[key] = meaning
    found.labels = {key: meaning for key, meaning in found.labels.items() if meaning != IGNORE}
