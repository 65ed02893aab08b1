"""Parallel lessons that cannot start together: they have no time in common, one teacher, or too few rooms."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import reduce
from operator import and_

from solver.diagnosis import phrases
from solver.diagnosis.context import CheckContext, Finding, finding, sheets
from solver.diagnosis.matching import shortfall
from solver.diagnosis.weeks import sure_weeks, weeks_of
from solver.explanation import Link
from solver.index import Entry
from solver.messages import Text
from solver.rules.wording import few

_NO_START = Text("The options of “{label}” must start together, and there is no time at which all can: {starts}.")
_STARTS = Text("{sheet} can start on {times}")
_ONE_TEACHER = Text("The options of “{label}” run at the same time, and {who} teaches {count} of them: {sheets}.")
_FEW_ROOMS = Text("The options of “{label}” run at the same time, and {count} of them ({sheets}) can only use {rooms}.")

Fault = tuple[Text, list[Link], list[Entry]]


def cannot_start_together(context: CheckContext) -> Iterator[Finding]:
    """One finding for each option block at most, since its lessons mostly fail alike."""
    told = set()
    for (label, _), entries in context.index.parallel.items():
        if label not in told and (fault := next(_faults(context, label, entries), None)):
            told.add(label)
            text, links, involved = fault
            yield finding("parallel", text, [*links, *sheets(involved)], involved)


def _faults(context: CheckContext, label: str, entries: list[Entry]) -> Iterator[Fault]:
    index = context.index
    starts = {entry: context.alone[entry] for entry in entries}
    if all(starts.values()) and not reduce(and_, starts.values()):
        each = [
            _STARTS.fill(sheet=phrases.sheet(entry), times=phrases.times(index, context.domains.times(own)))
            for entry, own in starts.items()
        ]
        yield _NO_START.fill(label=label, starts=Text.joined(" / ", each)), [], entries
    for weeks in weeks_of(index, entries):
        given = [entry for entry in entries if sure_weeks(index, entry) & weeks]
        for name, count in Counter(name for entry in given for name in context.staff(entry)).items():
            if count > 1:
                own = [entry for entry in given if name in context.staff(entry)]
                text = _ONE_TEACHER.fill(label=label, who=name, count=count, sheets=phrases.sheet_list(own))
                yield text, [("teachers", name)], own
        places = {
            entry: [(str(room), n) for room in rooms for n in range(min(len(given), index.rooms[str(room)].at_once))]
            for entry in given
            if (rooms := index.fitting_rooms(entry)) and None not in rooms
        }
        if short := shortfall(places):
            own, names = sorted(short[0], key=lambda entry: entry.number), sorted({room for room, _ in short[1]})
            text = _FEW_ROOMS.fill(label=label, count=len(own), sheets=phrases.sheet_list(own), rooms=few(names))
            yield text, [("rooms", name) for name in names], own
