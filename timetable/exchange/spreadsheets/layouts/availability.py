"""Statements of when someone can come, as rows of availability. This decides what becomes of the times left unsaid."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from solver.messages import Text
from solver.problem import AVAILABLE, PREFERRED, RELUCTANT, UNAVAILABLE, Time
from timetable.exchange.spreadsheets.layouts.entries import Entry
from timetable.exchange.spreadsheets.layouts.interpretation import Interpretation
from timetable.exchange.spreadsheets.layouts.statements import Statement
from timetable.exchange.spreadsheets.layouts.times import PeriodFinder
from timetable.exchange.spreadsheets.table import Row
from timetable.exchange.spreadsheets.tables import BY_NAME
from timetable.exchange.spreadsheets.tables.availability import THE_REST
from timetable.exchange.spreadsheets.time_phrases import Span
from timetable.exchange.spreadsheets.week import WEEKDAYS, Week, runs
from timetable.exchange.spreadsheets.words import fold, quote, quoted

_OWNERS = {"teacher": "teachers", "class": "groups", "room": "rooms"}
_PAINTING_ORDER = (AVAILABLE, PREFERRED, RELUCTANT, UNAVAILABLE)
_WHAT_OF_THE_REST = Text("What about the days and periods that the table does not show?")
_NO_OWNER = Text("name a teacher, class, room or offer sheet")
_SILENT = Text('nothing is marked for "{name}", whose availability stays as it is; colours are not read')
_NO_DAY = Text("the term has no lessons on {day}, so what is said of that day was not used")
_NO_PERIOD = Text("the term has no period at this time, so it was not used")

Marks = list[tuple[str, set[Time]]]  # levels with their times; a later one paints over an earlier


@dataclass
class _Owner:
    """A teacher, class or room, with the times of each statement about it."""

    entry: Entry
    meaning: str
    statements: list[tuple[Statement, set[Time]]] = field(default_factory=list)

    @property
    def marks(self) -> Marks:
        found = [(statement.level, times) for statement, times in self.statements if statement.level]
        return sorted(found, key=lambda mark: _PAINTING_ORDER.index(mark[0]))


def availability_rows(source: Interpretation, statements: list[Statement], week: Week) -> Iterator[Row]:
    finder = PeriodFinder(source, week, (when for statement in statements for when in statement.whens))
    owners: dict[tuple[str, str], _Owner] = {}
    for statement in statements:
        entry = statement.entry
        if meaning := next((meaning for meaning in _OWNERS if entry.first(meaning)), None):
            owner = owners.setdefault((meaning, fold(entry.text(meaning))), _Owner(entry, meaning))
            owner.statements.append((statement, _times(statement, finder)))
        elif statement.level:
            source.review.fail(entry.anchor.place if "teacher" in source.known else entry.anchor.tab, _NO_OWNER)
    # Where only the times at which people cannot come are marked, having no mark is an answer too.
    levels = {statement.level for statement in statements} - {None}
    only_refusals = levels == {UNAVAILABLE}
    # Two spellings of one name become one owner later, so all closing must come before any opening.
    for owner in owners.values():
        yield from _rows(owner, _unsaid(source, owner, only_refusals, week), week)
    for owner in owners.values():
        yield from _rows(owner, owner.marks, week)
        if not owner.marks and source.kind == "availability":
            name = owner.entry.first(owner.meaning)
            yield owner.entry.row(BY_NAME[_OWNERS[owner.meaning]], name=name)
            if name and not only_refusals:
                source.review.note(name.place, _SILENT.fill(name=quoted(name.text)))


def _unsaid(source: Interpretation, owner: _Owner, only_refusals: bool, week: Week) -> Marks:
    """Whoever says when they can come cannot otherwise, unless their rows also say "no" one by one."""
    statements = [statement for statement, _ in owner.statements]
    shown = {time for statement, times in owner.statements if statement.is_shown for time in times}
    opens = any(one.level == AVAILABLE and one.sense == "can" for one in statements)
    has_noes = any(one.level == UNAVAILABLE and one.entry.first("mark") and one.sense == "can" for one in statements)
    if not opens or has_noes:
        refuses = only_refusals or any(one.level == UNAVAILABLE for one in statements)
        return [(AVAILABLE, shown)] if refuses else []
    everything = {(day, period) for day in range(len(week.days)) for period in range(len(week.periods))}
    default = "close" if "timestamp" in source.supplied else "keep"
    keeps = shown and shown != everything and source.decide("rest", _WHAT_OF_THE_REST, THE_REST, default) == "keep"
    return [(UNAVAILABLE, shown if keeps else everything)]


def _times(statement: Statement, finder: PeriodFinder) -> set[Time]:
    week, entry = finder.week, statement.entry
    found: set[Time] = set()
    for when in statement.whens:
        days = [number for day in when.days for number in week.days_on(day)] if when.days else range(len(week.days))
        for day in when.days if statement.level else ():
            if isinstance(day, int) and not week.days_on(day):
                entry.source.review.note(entry.anchor.place, _NO_DAY.fill(day=WEEKDAYS[day]), once=("day", day))
        for span in when.spans or (Span(),):
            periods = finder.periods(span, share=0 if statement.level == UNAVAILABLE else 0.5)
            if None in periods and statement.level:
                entry.source.review.note(entry.anchor.place, _NO_PERIOD, once=("period", span))
            found.update((day, period) for day in days for period in periods if period is not None)
    return found


def _rows(owner: _Owner, marks: Marks, week: Week) -> Iterator[Row]:
    """A row for each stretch of periods that has one level on some days."""
    levels = {time: level for level, times in marks for time in times}
    for level in _PAINTING_ORDER:
        days: dict[tuple[int, int], list[str]] = defaultdict(list)
        for day, first, last in runs(sorted(time for time in levels if levels[time] == level)):
            days[first, last].append(quote(week.days[day]))
        for (first, last), names in days.items():
            cells: dict[str, Any] = {
                "day": "; ".join(names),
                "from": str(first + 1),
                "to": str(last + 1),
                "level": level,
            }
            cells[_OWNERS[owner.meaning]] = owner.entry.first(owner.meaning)
            yield owner.entry.row(BY_NAME["availability"], **cells)
