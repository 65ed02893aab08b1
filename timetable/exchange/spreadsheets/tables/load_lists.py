"""What a load list leaves unsaid: whose a code is, and whether its classes or teachers go together."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Hashable
from dataclasses import replace
from itertools import groupby

from solver.messages import Text
from timetable.exchange.spreadsheets.cells import list_items
from timetable.exchange.spreadsheets.lexicon import MEETING
from timetable.exchange.spreadsheets.review import key_of
from timetable.exchange.spreadsheets.table import Row, WorkingCopy
from timetable.exchange.spreadsheets.words import fold, quote, quoted

_SUBJECT_CODE = Text(
    '"{code}" is in the rows of several classes, so the column was taken for the subject\'s code and not read'
)
_SEVERAL_CLASSES = Text("A row names several classes, such as {classes}. Do they have those lessons together?")
_TOGETHER = {
    "joint": Text("Yes, in one joint lesson"),
    "each": Text("No, each class has that many of its own"),
}
_PER_CLASS = re.compile(r"(\b(por|cada|per|each) |/ ?)(turma|class)")
_TWO_ROWS = Text("{classes} has {subject} in more than one row. Do the periods add up, here and in such other rows?")
_ADD_UP = {
    "add": Text("Yes, each row is an offer sheet"),
    "same": Text("No, the rows name the teachers of the same lessons"),
}
_ROW_WITHOUT_CLASS = Text("it names no class, so its offer sheet has none")
NO_CLASS = Text("no column or heading names a class, so the new offer sheets have none")


def clarified(rows: list[Row], work: WorkingCopy) -> list[Row]:
    found: list[Row] = []
    for _, same_tab in groupby(rows, lambda row: id(row.tab)):
        own = list(same_tab)
        _drop_subject_codes(own, work)
        if not any("groups" in row.cells or "id" in row.cells or "groups" in row.headers for row in own):
            work.review.note(own[0].tab, NO_CLASS)
        elif own[0].derived:
            for row in own:
                if not row.cells.keys() & {"groups", "id"} and not MEETING.search(fold(row.cells.get("subject", ""))):
                    work.review.note(row.place(), _ROW_WITHOUT_CLASS)
        found += _by_class(own, work)
    return _without_repeats(found, work)


def _drop_subject_codes(rows: list[Row], work: WorkingCopy) -> None:
    first: dict[str, Row] = {}
    for row in (row for row in rows if "id" in row.cells and "subject" in row.cells and not row.derived):
        other = first.setdefault(row.cells["id"], row)
        if other.cells["subject"] == row.cells["subject"] and other.cells.get("groups") != row.cells.get("groups"):
            work.review.note(row.place("id"), _SUBJECT_CODE.fill(code=quoted(row.cells["id"])))
            for each in rows:
                if "subject" in each.cells:
                    each.cells.pop("id", None)
            return


def _by_class(rows: list[Row], work: WorkingCopy) -> list[Row]:
    """Totals decide. Without them, "6A, 6B, 6C" in most rows is a list by teacher, whose classes are taught apart."""
    names = work.context.names["groups"]
    classes = {id(row): list_items(row.cells.get("groups", ""), names) for row in rows if "id" not in row.cells}
    several = [row for row in rows if len(classes.get(id(row), ())) > 1]
    if not several:
        return rows
    sheets = {(o["subject"], frozenset(o["groups"])) for o in work.document["offerings"]}
    known = [(row.cells.get("subject"), frozenset(classes[id(row)])) in sheets for row in several]
    apart = any((row.cells.get("subject"), frozenset(classes[id(row)][:1])) in sheets for row in several)
    is_new = work.added["groups"] or work.added["subjects"] or several[0].derived
    default = "each" if not any(known) and (apart or is_new) and len(several) > max(1, len(rows) / 2) else "joint"
    per_class = not any(known) and _PER_CLASS.search(fold(several[0].headers.get("weekly", (0, ""))[1]))
    key = key_of("classes", sorted(header for _, header in several[0].headers.values()))
    split: set[int] = set()
    for row in several:  # rows with one default share a decision
        guess = "each" if per_class or row.apart else default if row.apart is None else "joint"
        question = _SEVERAL_CLASSES.fill(classes=classes[id(row)][:4])
        if work.review.decide(key, row.place("groups"), question, _TOGETHER, guess).chosen == "each":
            split.add(id(row))
    return [
        replace(row, cells=row.cells | {"groups": quote(name)}, failed=set()) if name else row
        for row in rows
        for name in (classes[id(row)] if id(row) in split else [""])
    ]


def _without_repeats(rows: list[Row], work: WorkingCopy) -> list[Row]:
    first: dict[Hashable, list[Row]] = defaultdict(list)
    kept = []
    for row in rows:
        alike = first[tuple(fold(row.cells.get(name, "")) for name in ("subject", "groups", "weekly", "lessons"))]
        if alike and row.cells.keys() >= {"subject", "groups"} and "id" not in row.cells:
            question = _TWO_ROWS.fill(classes=quoted(row.cells["groups"]), subject=quoted(row.cells["subject"]))
            if work.review.decide(key_of("repeats"), row.place(), question, _ADD_UP, "add").chosen == "same":
                teachers = [name for one in (alike[0], row) for name in list_items(one.cells.get("teachers", ""))]
                alike[0].cells |= {"teachers": "; ".join(map(quote, dict.fromkeys(teachers)))} if teachers else {}
                continue
        alike.append(row)
        kept.append(row)
    return kept
