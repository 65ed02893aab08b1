"""What entries say of when someone can come: the times, and the level that a mark or its question gives them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from solver.messages import Text
from solver.problem import AVAILABLE, PREFERRED, RELUCTANT, UNAVAILABLE
from timetable.exchange.spreadsheets.layouts.area import Value
from timetable.exchange.spreadsheets.layouts.contents import CAN, CANNOT, NO, TICK, YES, is_blank, mark_of
from timetable.exchange.spreadsheets.layouts.entries import Entry
from timetable.exchange.spreadsheets.layouts.header_words import polarity_of
from timetable.exchange.spreadsheets.layouts.interpretation import Interpretation
from timetable.exchange.spreadsheets.layouts.meanings import CELL
from timetable.exchange.spreadsheets.layouts.times import TimeReader, is_a_break
from timetable.exchange.spreadsheets.time_phrases import When, read_times
from timetable.exchange.spreadsheets.words import fold, quoted

_LEVELS = {"can": AVAILABLE, "cannot": UNAVAILABLE, "prefer": PREFERRED, "avoid": RELUCTANT}
_OPPOSITE = {AVAILABLE: UNAVAILABLE, UNAVAILABLE: AVAILABLE, PREFERRED: AVAILABLE, RELUCTANT: AVAILABLE}
_WHICH_SENSE = Text('What does "{value}" say here?')
_SENSES = {
    "can": Text("Can come then, and not where nothing is said"),
    "cannot": Text("Cannot come then"),
    "prefer": Text("Prefers that time"),
    "avoid": Text("Would rather not come then"),
}
_WHICH_CROSS = Text('The table has both X and marks such as "ok". What is the X?')
_CROSSES = {"no": Text("The opposite of those"), "yes": Text("The same as those")}
_NO_MARK = Text('"{value}" is not understood as a mark, such as X, yes, no or "avoid"')
_REPLACED = Text('"{name}" answered again later, so this answer was not used')


@dataclass
class Statement:
    """That some times have a level. A blank cell of a grid has none."""

    entry: Entry
    whens: list[When]
    level: str | None
    sense: str  # of its column: a key of `_LEVELS`
    is_shown: bool = False  # the times come from the table's own headers, so they are among those that it shows


def statements_of(source: Interpretation, entries: list[Entry]) -> list[Statement]:
    reader = _StatementReader(source)
    return [statement for entry in _latest(source, entries) for statement in reader.read(entry)]


def _latest(source: Interpretation, entries: list[Entry]) -> list[Entry]:
    """Of a form's answers, each person's last."""
    if "timestamp" not in source.supplied:
        return entries
    stamps = list(dict.fromkeys(stamp for entry in entries if (stamp := entry.first("timestamp"))))
    numbers = [[int(part) for part in re.findall(r"\d+", stamp.text)[:6]] + [0] * 6 for stamp in stamps]
    for parts, stamp in zip(numbers, stamps, strict=True):
        if half := re.search(r"(?i)([ap])\.?m", stamp.text):
            parts[3] = parts[3] % 12 + (12 if half[1] in "pP" else 0)
    orders = [
        [(p[0], p[1], p[2], *p[3:]) if p[0] > 31 else (p[2], p[month], p[1 - month], *p[3:]) for p in numbers]
        for month in (1, 0)
    ]
    orders = [order for order in orders if all(moment[1] <= 12 for moment in order)] or orders
    moments = dict(
        zip(stamps, next((o for o in orders if all(a <= b for a, b in pairwise(o))), orders[0]), strict=True)
    )
    last: dict[str, tuple[object, ...]] = {}
    people = [[fold(text) for meaning in ("teacher", "email") if (text := entry.text(meaning))] for entry in entries]
    when = [
        (moments.get(stamp, ()), stamp.row, stamp.column) if (stamp := entry.first("timestamp")) else ((), 0, 0)
        for entry in entries
    ]
    # One address may be the secretary's, who answers for several. It tells who answered only if the names are alike.
    keys = [[names[0], *(f"{names[0].split()[0]} {email}" for email in names[1:])] if names else [] for names in people]
    for found, moment in zip(keys, when, strict=True):
        for key in found:
            last[key] = max(last.get(key, moment), moment)
    kept = []
    for entry, found, moment in zip(entries, keys, when, strict=True):
        if all(last[key] == moment for key in found):
            kept.append(entry)
        elif stamp := entry.first("timestamp"):
            source.review.note(
                stamp.place, _REPLACED.fill(name=quoted(entry.text("teacher"))), once=("replaced", stamp)
            )
    return kept


def _sense_around(remarks: list[str], default: str | None) -> str | None:
    """What the titles and legends say of a mark. None if one says both things."""
    for remark in map(fold, remarks):
        if (legend := re.search(r"\bx\W{0,2} ?(?:=|:|-|significa|indica|means)([^;,.|=]*)", remark)) and (
            found := polarity_of(re.split(r"\b(?:em branco|vazio|blank|empty)\b", legend[1])[0])
        ):
            return found
        if (
            (legend := re.search(r"(?:em branco|vazi[oa]s?|blank|empty)([^;,.|]*)", remark))
            and (found := polarity_of(legend[1]))
            and not re.search(r"\bx\b", remark)
        ):
            return "can" if found == "cannot" else "cannot"
    instructions = [
        re.split(r"(?i)[;.]|\b(?:deixe|leave)\b", r)[0]
        for r in remarks
        if re.search(r"\b(x|marqu?e|assinale|mark|tick)\b", fold(r))
    ]
    senses = [sense for remark in instructions if (sense := polarity_of(remark))] or [
        sense for remark in remarks if (sense := polarity_of(remark))
    ]
    if not instructions and len(set(senses)) > 1 and senses[0] == "can":
        return None if "cannot" in senses else "can"
    return senses[0] if senses else default


class _StatementReader:
    def __init__(self, source: Interpretation) -> None:
        self.source, self.times = source, TimeReader(source)
        # Days beside a teacher's name are usually when they can come. Beside a class or a room they may be anything.
        self.around = _sense_around(source.remarks(), "can" if "teacher" in source.known else None)
        self.senses: dict[str, str] = {}
        # Beside "ok" or a check mark, an X is the opposite answer.
        rows = (
            {mark_of(text) for text in line.cells.values() if not text.isdigit()}
            for shape in source.shapes
            for line, _ in shape.block.rows
        )
        is_mixed = any(TICK in marks and marks & {YES, CAN} for marks in rows)
        self.crosses_refuse = is_mixed and source.decide("crosses", _WHICH_CROSS, _CROSSES, "no") == "no"

    def sense(self, header: str, example: str) -> str:
        if header not in self.senses:
            said = polarity_of(header)
            overruled = (
                said == "can"
                and self.around == "cannot"
                and fold(header).startswith(("disponibilidade", "availability"))
            )
            default = None if overruled else said or self.around
            self.senses[header] = self.source.decide(
                ("sense", said), _WHICH_SENSE.fill(value=quoted(example)), _SENSES, default
            )
        return self.senses[header]

    def read(self, entry: Entry) -> Iterator[Statement]:
        own = self.source.kind == "availability"  # else only its `free_times` are about availability
        whens = self.times.of_entry(entry) if own else []
        if whens is None or (
            entry.header and whens and all(is_a_break(when, self.source.context.week) for when in whens)
        ):
            return
        if entry.header and own and self.source.lesson_cells and "teacher" in self.source.lesson_cells.supplies:
            if whens and (name := entry.first("teacher")):
                yield from self._stated(entry, whens, self.sense(entry.header, name.text))
            return
        if entry.header and own:
            yield from self._cell(entry, whens, entry.first(CELL) or entry.anchor, True)
            return
        cells = [*entry.values.get("free_times", ()), *(entry.values.get("mark", ()) if own else ())]
        for value in cells:
            yield from self._cell(entry, whens, value, False)
        if own and not cells and whens and not self.source.supplied & {"mark", "free_times"}:
            named = entry.first("day") or entry.first("times") or entry.first("shift") or entry.anchor
            yield from self._stated(entry, whens, self.sense("", named.text))
        elif own and not cells:
            yield Statement(entry, whens, None, self.senses.get("", "can"))

    def _cell(self, entry: Entry, whens: list[When], value: Value, is_shown: bool) -> Iterator[Statement]:
        header, mark = entry.header or value.header, mark_of(value.text)
        if mark == TICK and self.crosses_refuse:
            mark = NO
        if is_blank(value.text) and not mark:
            yield Statement(entry, whens, None, polarity_of(header) or "", is_shown)
        elif mark and not self._names_a_time(value):
            sense = self.sense(header, value.text) if mark in (TICK, YES, NO) else "can"
            level = {
                TICK: _LEVELS[sense],
                YES: _LEVELS[sense],
                NO: _OPPOSITE[_LEVELS[sense]],
                CAN: AVAILABLE,
                CANNOT: UNAVAILABLE,
            }.get(mark, mark)
            if whens or (mark != NO or sense == "can"):
                yield Statement(entry, whens or [When()], level, sense, is_shown)
            else:  # "Restrições: nenhuma" still names a teacher
                yield Statement(entry, [When()], None, sense)
        elif (
            whens
            and any(when.spans for when in whens)
            and any(when.days for when in whens)
            and not read_times(value.text, letters=True)
        ):
            self.source.review.fail(value.place, _NO_MARK.fill(value=quoted(value.text)))
        elif (parts := self.times.of_cell(value, not any(when.days for when in whens))) is not None:
            sense = self.sense(header, value.text)
            if is_shown:
                yield Statement(entry, whens, None, sense, True)
            for when in whens or [When()]:
                yield from self._stated(entry, [when.narrowed(part) for part in parts], sense)

    def _names_a_time(self, value: Value) -> bool:
        """ "N" is the evening where other cells say M or T, and "1" the first period where they say 2."""
        others = {"n": {"m", "t", "v", "mt", "m/t"}, "1": {"2", "3", "4", "5"}}.get(fold(value.text), set())
        column = next((g.contents for g in self.source.guesses.values() if g.header == value.header), self.source.cells)
        return bool(others) and any(
            fold(text) in others or (value.text == "1" and len(text) > 1 and text[0].isdigit()) for text in column.texts
        )

    def _stated(self, entry: Entry, whens: list[When], sense: str) -> Iterator[Statement]:
        level = _LEVELS[sense]
        if whens[0].sense == "except":
            yield Statement(entry, [When(whens[0].days if entry.header else ())], level, sense)
        for when in whens:
            said = {"can": AVAILABLE, "cannot": UNAVAILABLE, "except": _OPPOSITE[level]}.get(when.sense or "", level)
            yield Statement(entry, [when], said, "can" if when.sense == "can" else sense)
