"""Entries that give a lesson's time, as rows of offer sheets that know where their lessons were."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from solver.messages import Text
from timetable.exchange.spreadsheets.layouts.contents import is_blank, number_of
from timetable.exchange.spreadsheets.layouts.entries import Entry
from timetable.exchange.spreadsheets.layouts.interpretation import Interpretation
from timetable.exchange.spreadsheets.layouts.meanings import CELL
from timetable.exchange.spreadsheets.layouts.offers import ClassNames, Hours, class_rows, offer_cells
from timetable.exchange.spreadsheets.layouts.times import PeriodFinder, TimeReader, is_a_break
from timetable.exchange.spreadsheets.lexicon import BREAK
from timetable.exchange.spreadsheets.table import Row
from timetable.exchange.spreadsheets.tables.load_lists import NO_CLASS
from timetable.exchange.spreadsheets.tables.timetable import TIMETABLE, Meeting, TimedRow
from timetable.exchange.spreadsheets.time_phrases import When
from timetable.exchange.spreadsheets.week import WEEKDAYS, Week
from timetable.exchange.spreadsheets.words import fold, quoted

Timed = tuple[Entry, list[When]]
Legend = dict[tuple[str, str], Entry]  # by folded class (or "") and folded subject or code

_NO_TIME = Text("it has neither times nor periods a week, so it was left out")
_HALF_A_TIME = Text("a lesson needs both a day and a period")
_ONLY_A_MARK = Text('"{value}" names no subject, teacher or class, so it is no lesson')
_NO_DAY = Text("the term has no lessons on {day}: those of that day are counted, and wait in the draft's tray")
_NO_PERIOD = Text("the term has no period at this time: such lessons are counted, and wait in the draft's tray")


def timed_entries(source: Interpretation, entries: list[Entry]) -> list[Timed]:
    reader, found = TimeReader(source), []
    for entry in entries:
        names = [entry.text(meaning) for meaning in ("subject", "code")]
        if BREAK.fullmatch(fold(names[0])) or (
            not entry.header and all(map(is_blank, [*names, entry.text("teacher")]))
        ):
            continue
        if entry.first("mark") and source.lesson_cells:
            source.review.note(
                entry.anchor.place, _ONLY_A_MARK.fill(value=quoted(entry.text("mark"))), once=("mark", source.key)
            )
            continue
        whens, cell = reader.of_entry(entry), entry.first(CELL)
        if whens is not None and source.holds_marks and cell and not any(when.spans for when in whens):
            parts = reader.of_cell(cell, days=not any(when.days for when in whens))
            whens = None if parts is None else [when.narrowed(part) for when in whens for part in parts]
        if whens is None or (entry.header and whens and all(is_a_break(when, source.context.week) for when in whens)):
            continue
        whens = [when for when in whens if when.days or any(span.numbers or span.start for span in when.spans)]
        if all(when.days and when.spans and all(s.numbers or s.start for s in when.spans) for when in whens):
            found.append((entry, whens))
        else:
            source.review.fail((entry.first("times") or entry.anchor).place, _HALF_A_TIME)
    return found


def timetable_rows(
    source: Interpretation, timed: list[Timed], week: Week, legend: Legend, shifts: dict[str, str]
) -> Iterator[Row]:
    """`shifts` has the part of the day of each class, by its folded name, that has only one."""
    entries = [entry for entry, _ in timed]
    classes, hours = ClassNames(source, entries), Hours(source, entries)
    finder = PeriodFinder(source, week, (when for _, whens in timed for when in whens))
    if not source.known & {"class", "grade", "section", "times"}:
        source.review.note(source.layout.places[0], NO_CLASS)
    yield from class_rows(entries, classes)
    for entry, whens in timed:
        cells = offer_cells(entry, classes, hours)
        if not whens and not (cells["lessons"] or (cells["weekly"] and number_of(cells["weekly"].text) != 0)):
            source.review.note(entry.anchor.place, _NO_TIME)
            continue
        name, subject = fold(cells["groups"].text) if cells["groups"] else "", fold(entry.text("subject"))
        if explained := legend.get((name, subject)) or legend.get(("", subject)):
            cells |= {
                "subject": explained.first("subject"),
                "teachers": cells["teachers"] or explained.joined("teacher"),
            }
        room, cells["rooms"] = cells["rooms"], None
        meetings = list(_meetings(entry, whens, finder, shifts.get(name)))
        rooms = dict.fromkeys(filter(None, [room and room.text, *(when.room for when in whens)]))
        for own in (
            rooms if len(rooms) > 1 else [next(iter(rooms), None)]
        ):  # a row names one room, so that it can be renamed
            row = entry.row(TIMETABLE, TimedRow, **cells | {"rooms": room if room and room.text == own else own})
            assert isinstance(row, TimedRow)
            row.meetings = [m for m in meetings if len(rooms) < 2 or (m.room or next(iter(rooms))) == own]
            row.is_offer = ("times" in entry.values and not cells["groups"]) or "id" in row.cells
            yield row


def _meetings(entry: Entry, whens: list[When], finder: PeriodFinder, shift: str | None) -> Iterator[Meeting]:
    week, review = finder.week, entry.source.review
    in_a_row = min(int(number_of(entry.text("length")) or 0), 12)
    fortnight = fold(entry.text("weeks"))[-2:].strip() if entry.first("weeks") else None
    base = Meeting(
        None,
        None,
        1,
        merged=entry.merged,
        shared=entry.shared,
        fortnight=fortnight and (fortnight if fortnight in "ab" else "either"),
    )
    for when in whens:
        for weekday in when.days:
            day = next(iter(week.days_on(weekday)), None)
            if day is None and isinstance(weekday, int):
                review.note(entry.anchor.place, _NO_DAY.fill(day=WEEKDAYS[weekday]), once=("day", weekday))
            periods = [period for span in when.spans for period in finder.periods(span, shift)]
            if len(periods) == 1 and in_a_row > 1:
                following = [None if periods[0] is None else periods[0] + step for step in range(in_a_row)]
                periods = [
                    period if period is not None and period < len(week.periods) else None for period in following
                ]
            if None in periods:
                review.note(entry.anchor.place, _NO_PERIOD, once=("period", when.spans))
            said = (weekday, when.spans)
            for start, length in _runs(periods, week):
                placed = day is not None and start is not None
                yield replace(
                    base,
                    day=day if placed else None,
                    period=start if placed else None,
                    length=length,
                    room=when.room,
                    dates=when.dates,
                    said=None if placed else (*said, start, length),
                )


def _runs(periods: list[int | None], week: Week) -> Iterator[tuple[int | None, int]]:
    """The start and length of each lesson. One that the week cannot hold keeps its length, as far as a shift allows."""
    by_shift: dict[object, int] = defaultdict(int)
    for period in week.periods:
        by_shift[period.get("shift")] += 1
    if None in periods:
        whole, rest = divmod(len(periods), max(by_shift.values()))
        yield from [(None, max(by_shift.values()))] * whole + [(None, rest)] * bool(rest)
        return
    ordered = sorted({period for period in periods if period is not None})
    for _, run in groupby(enumerate(ordered), lambda pair: (pair[1] - pair[0], week.periods[pair[1]].get("shift"))):
        found = [period for _, period in run]
        yield found[0], len(found)
