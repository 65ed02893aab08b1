"""Entries that say who teaches what, as rows of offer sheets, classes and curricula."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from solver.messages import Text
from timetable.exchange.spreadsheets.layouts.area import Value
from timetable.exchange.spreadsheets.layouts.contents import CANNOT, NO, is_blank, mark_of, number_of
from timetable.exchange.spreadsheets.layouts.entries import Entry, is_one_name
from timetable.exchange.spreadsheets.layouts.headings import HEADING
from timetable.exchange.spreadsheets.layouts.interpretation import Interpretation
from timetable.exchange.spreadsheets.layouts.meanings import FIELD
from timetable.exchange.spreadsheets.layouts.totals import Load, settle_by_totals
from timetable.exchange.spreadsheets.table import Row
from timetable.exchange.spreadsheets.tables import BY_NAME
from timetable.exchange.spreadsheets.typed_names import classes_in
from timetable.exchange.spreadsheets.words import Numeric, fold, quoted, tidy

_WEEKS = (15, 16, 17, 18, 20, 30, 36, 40)
_STAGES = {"primeir": 1, "segund": 2, "terceir": 3, "quart": 4, "i": 1, "ii": 2, "iii": 3, "iv": 4, "v": 5, "vi": 6}

_HOW_MANY_WEEKS = Text('The hours, such as "{value}", are those of a whole term. How many periods a week is that?')
_DIVIDED = Text("{periods}: divide by {weeks}")
_NO_SUBJECT = Text("no column or heading names the subject; add a column for it")
_NO_HOURS = Text("it has no periods, so it was left out")
_QUALIFIED = Text('several classes are called "{name}", so each was named after its course, year or shift too')
_NAMELESS_COURSE = Text("Course")
_WHICH_COURSE = Text('the curriculum names no course, so it went to "{name}"')


def semester_of(text: str) -> str | None:
    """Of "2º período", "Módulo II" or "2"."""
    folded = fold(text)
    if found := re.search(r"(?<!\d)\d{1,2}(?!\d)", folded):
        return str(int(found[0]))
    return next(
        (
            str(n)
            for word in folded.split()
            if (n := _STAGES.get(word) or _STAGES.get(word[:-1] if len(word) > 4 else ""))
        ),
        None,
    )


class ClassNames:
    """The class of each entry. "A" becomes "6º A", and "1A" becomes "1A Redes" if another course has a "1A" too."""

    def __init__(self, source: Interpretation, entries: list[Entry]) -> None:
        self.has_column = "class" in source.supplied | set(source.labels.values())
        self.qualifiers: dict[str, list[str]] = defaultdict(list)
        alike: dict[str, list[Entry]] = defaultdict(list)
        for entry in entries:
            if value := self.of(entry):
                alike[fold(value.text)].append(entry)
        for name, found in alike.items():
            if source.context.names["groups"].find(name) or not is_one_name(name):
                continue
            for meaning in ("course", "grade", HEADING, "shift"):
                if _differ(found, meaning, self.qualifiers[name]):
                    self.qualifiers[name].append(meaning)
                    source.review.note(
                        found[0].anchor.tab,
                        _QUALIFIED.fill(name=quoted(found[0].text("class") or found[0].text("grade"))),
                        once=("qualified", source.key),
                    )

    def of(self, entry: Entry) -> Value | None:
        value, grade = entry.joined("class"), entry.first("grade")
        if "section" in entry.values and not self.has_column:
            return None
        if value and grade and re.fullmatch(r"[^\W\d]((\W+| e )[^\W\d])*", value.text):
            value = value._replace(text=f"{tidy(grade.text)}{'' if grade.text.isdigit() else ' '}{value.text}")
        elif grade and not self.has_column:
            value = grade._replace(text=tidy(f"{entry.text('course')} {grade.text}"))
        if value is None or is_blank(value.text):
            return None
        added = [entry.text(meaning) for meaning in self.qualifiers.get(fold(value.text), ())]
        return value._replace(text=tidy(" ".join([value.text, *added]))) if added else value


def _differ(entries: list[Entry], meaning: str, told_apart_by: list[str]) -> bool:
    """A class may have lessons in two shifts; it is two classes if it has one subject in both."""
    if meaning == "shift" and entries[0].source.kind == "timetable":
        return False
    found: dict[object, set[str]] = defaultdict(set)
    for entry in entries:
        key = tuple(fold(entry.text(other)) for other in (*told_apart_by, *(["subject"] if meaning == "shift" else [])))
        if text := entry.text(meaning):
            found[key].add(fold(text))
    return any(len(texts) > 1 for texts in found.values())


class Hours:
    """The periods a week of each entry."""

    def __init__(self, source: Interpretation, entries: list[Entry]) -> None:
        self.weeks = 0
        values = [
            entry.first("term_hours")
            for entry in entries
            if "hours" not in entry.values and "blocks" not in entry.values
        ]
        hours = [(value, n) for value in values if value and (n := number_of(value.text))]
        if hours and source.kind != "timetable":
            fitting = [weeks for weeks in _WEEKS if all(n % weeks == 0 for _, n in hours)]
            order = [*fitting, *(weeks for weeks in _WEEKS if weeks not in fitting), 1]
            options = {str(w): _DIVIDED.fill(periods=_halves(hours[0][1] / w), weeks=w) for w in order}
            question = _HOW_MANY_WEEKS.fill(value=quoted(hours[0][0].text))
            self.weeks = int(source.decide("weeks", question, options, str(fitting[0]) if len(fitting) == 1 else None))

    def of(self, entry: Entry) -> Value | None:
        weekly = [value for value in entry.values.get("hours", ()) if not is_blank(value.text)]
        values = weekly or [
            value for value in entry.values.get("term_hours", ()) if self.weeks and not is_blank(value.text)
        ]
        numbers = [number_of(value.text) for value in values]
        if not values or (weekly and len(values) == 1):
            return values[0] if values else None
        if None in numbers:
            return values[numbers.index(None)]
        total = sum(filter(None, numbers))
        return values[0]._replace(text=Numeric(total if weekly or not total else _halves(total / self.weeks)))


def _halves(periods: float) -> float:
    found = max(1, round(periods * 2)) / 2
    return int(found) if found % 1 == 0 else found


def passed_on(entry: Entry) -> dict[str, Any]:
    return {
        meaning.removeprefix(FIELD): values[0] for meaning, values in entry.values.items() if meaning.startswith(FIELD)
    }


def offer_cells(entry: Entry, classes: ClassNames, hours: Hours) -> dict[str, Any]:
    acting = entry.joined("substitute")
    subject, section, groups = entry.first("subject") or entry.first("code"), entry.first("section"), classes.of(entry)
    code = entry.first("code") or subject
    return passed_on(entry) | {
        "id": section._replace(text=f"{tidy(code.text)}-{tidy(section.text)}") if section and code else None,
        "subject": subject,
        "groups": groups,
        "teachers": acting if acting and not is_blank(acting.text) else entry.joined("teacher"),
        "weekly": hours.of(entry),
        "lessons": entry.first("blocks"),
        "rooms": entry.joined("room"),
        "room_kind": entry.first("room_kind"),
        "size": entry.first("size") or (None if groups else entry.first("students")),
        "course": None if groups else entry.first("course"),
        "note": entry.first("note"),
    }


def has_no_periods(entry: Entry, weekly: Value | None) -> bool:
    """A 0, or a "no" in a matrix. In a list it is noted."""
    empty = (weekly is not None and number_of(weekly.text) == 0) or mark_of(entry.text("mark")) in (NO, CANNOT)
    if empty and not entry.header:
        entry.source.review.note(entry.anchor.place, _NO_HOURS)
    return empty


def _load(entry: Entry, weekly: Value | None, groups: Value | None) -> Load:
    names = classes_in(groups.text, entry.source.context.names["groups"]) if groups else []
    return Load(entry, (number_of(weekly.text) if weekly else None) or 0, max(1, len(names)))


def offer_rows(source: Interpretation, entries: list[Entry]) -> Iterator[Row]:
    if not source.known & {"subject", "code"}:
        source.review.fail(source.layout.places[0], _NO_SUBJECT)
        return
    classes, hours = ClassNames(source, entries), Hours(source, entries)
    yield from class_rows(entries, classes)
    sections: dict[str, Row] = {}
    offered = [(entry, offer_cells(entry, classes, hours)) for entry in entries]
    loads = [_load(entry, cells["weekly"], cells["groups"]) for entry, cells in offered]
    settle_by_totals(source, loads)
    for (entry, cells), load in zip(offered, loads, strict=True):
        if has_no_periods(entry, cells["weekly"]):
            continue
        row = entry.row(BY_NAME["offerings"], **cells)
        row.apart = load.apart
        first = sections.setdefault(fold(row.cells["id"]), row) if "id" in row.cells else row
        if first is row:
            yield row
        elif "teachers" in row.cells:  # a row for each teacher of a section
            first.cells["teachers"] = "; ".join(filter(None, (first.cells.get("teachers"), row.cells["teachers"])))


def class_rows(entries: list[Entry], classes: ClassNames, own: bool = False) -> Iterator[Row]:
    """What the entries say of their classes. With `own`, they are a list of classes."""
    rows: dict[str, Row] = {}
    for entry in entries:
        name = classes.of(entry)
        if name is None or not (own or is_one_name(name.text)):
            continue
        grade, shift = entry.first("grade"), entry.first("shift")
        cells = {
            "course": entry.first("course"),
            "semester": grade and grade._replace(text=semester_of(grade.text) or ""),
            "size": entry.first("students") or (entry.first("size") if own else None),
            "shifts": shift,
        }
        extra = passed_on(entry) | {"home_room": entry.first("room")} if own else {}
        row = entry.row(BY_NAME["groups"], name=name, **cells | {key: value for key, value in extra.items() if value})
        first = rows.setdefault(fold(name.text), row)
        if shift and fold(shift.text) not in fold(first.cells.setdefault("shifts", shift.text)):
            first.cells["shifts"] += f"; {shift.text}"
    return (row for row in rows.values() if own or len(row.cells) > 1)


def curriculum_rows(source: Interpretation, entries: list[Entry]) -> Iterator[Row]:
    hours, courses = Hours(source, entries), sorted(source.context.names["courses"].exact)
    fallback = courses[0] if len(courses) == 1 else _NAMELESS_COURSE.say(source.context.language)
    for entry in entries:
        periods, grade = hours.of(entry), entry.first("grade")
        if has_no_periods(entry, periods):
            continue
        if not entry.first("course"):
            source.review.note(entry.anchor.tab, _WHICH_COURSE.fill(name=fallback), once=("course", source.key))
        number = number_of(periods.text) if periods else None
        yield entry.row(
            BY_NAME["curriculum"],
            course=entry.first("course") or fallback,
            semester=grade and grade._replace(text=semester_of(grade.text) or grade.text),
            subject=entry.first("subject") or entry.first("code"),
            periods=periods._replace(text=Numeric(f"{number:g}")) if periods and number else periods,
            room_kind=entry.first("room_kind"),
        )
