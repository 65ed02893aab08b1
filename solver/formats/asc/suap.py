"""SUAP, the federal institutes' records system. Its export is aSc XML with a subject for each class register
(*diário*) and no lessons. It takes back flat cards that carry its own ids.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any
from xml.etree.ElementTree import Element

from solver.check import Checker
from solver.clock import minutes_of, time_of
from solver.document import validate
from solver.formats.asc.reader import ROOT, SUAP
from solver.formats.asc.tables import Names, add_table, text
from solver.formats.asc.week import clock
from solver.formats.asc.writer import OPTIONS
from solver.formats.export import some, staffed
from solver.formats.markup import parse, serialise
from solver.formats.source import source_of
from solver.formats.text import refusal
from solver.messages import InputError, Text
from solver.problem import Problem
from solver.rules.kind import Placed
from solver.solution import Solution

_TABLES = ("teachers", "groups", "rooms", "subjects")

_NO_IDS = Text(
    "no lesson of this timetable has a subject that came from SUAP; import SUAP's export into the term first"
)
_NO_CLOCK = Text("SUAP knows a period by its start and its end, so every period needs both")
_LONG_WEEK = Text("SUAP has one week, and this term has {count} days")
_OTHER_IDS = Text(
    "This term's ids did not come from SUAP's export. They are right only if its aSc file was made from that export."
)
_NO_REGISTER = Text("Not written, since their subject is no class register of SUAP: {names}")
_NO_TEACHER = Text("These teachers have no id in SUAP, and are left out: {names}")
_NO_ROOM = Text("These rooms have no id in SUAP, and are left out: {names}")
_UNPLACED = Text("These offer sheets have lessons that are not placed, which SUAP will lack: {names}")
_WEEKS = Text("SUAP has no fortnightly or part-term lessons, so these will show in every week: {names}")
_ONE_ROOM = Text("SUAP keeps one room for each class register, so these get the one that they use most: {names}")
_SHARED = Text(
    "These class registers are the subject of offer sheets for different classes, and will get the lessons of all: "
    "{names}"
)
_OTHER_BELLS = Text("SUAP's export has no period at these times, and SUAP accepts only its own: {names}")
_LINKED = Text("{linked} record(s) of the term (is|are) matched by name, and {added} (is|are) new.")
_UNLINKED = Text("These are not in SUAP's export, and no longer have an id: {names}")


def is_suap(problem: Problem) -> bool:
    """Whether a problem was read from SUAP's export, or has been linked to one."""
    return problem.origin.get("format") == SUAP


def link_suap(problem: Problem, exported: Problem) -> tuple[Problem, list[Text]]:
    """Gives a term's records the ids of SUAP's export, and adds those that it lacks. Returns notes too.

    A record is matched by the id that it has, or else by its name. An id that the export does not hold is cleared:
    SUAP would take last term's id to mean last term's register, and delete that one's times.
    """
    tables: dict[str, Any] = {}
    counts, cleared = Counter[str](), []
    for table in _TABLES:
        theirs = {row.ref: row for row in getattr(exported, table) if row.ref}
        own = getattr(problem, table)
        known = {row.ref for row in own if is_suap(problem)} & theirs.keys()
        by_name = {row.name.casefold(): row for ref, row in theirs.items() if ref not in known}
        rows, names = [], Names()
        for row in own:
            names.free(row.name)
            if row.ref not in known:
                match = by_name.pop(" ".join(row.name.split()).casefold(), None)
                counts["linked"] += match is not None
                cleared += [row.name] if row.ref and not match else []
                row = replace(row, ref=match.ref if match else None)
            rows.append(row)
        used = {row.ref for row in rows}
        new = [replace(row, name=names.free(row.name)) for ref, row in theirs.items() if ref not in used]
        counts["added"] += len(new)
        tables[table] = (*rows, *(replace(row, home_room=None) if table == "groups" else row for row in new))
    notes = [_LINKED.fill(linked=counts["linked"], added=counts["added"])]
    notes += [_UNLINKED.fill(names=some(cleared))] if cleared else []
    origin = {key: value for key, value in exported.origin.items() if key != "notes"}
    return validate(replace(problem, **tables, origin=origin)), notes


def write_for_suap(problem: Problem, solution: Solution) -> bytes:
    return _Cards(problem, solution).file()


def not_written_for_suap(problem: Problem, solution: Solution) -> tuple[Text, ...]:
    return tuple(_Cards(problem, solution).losses())


class _Cards:
    def __init__(self, problem: Problem, solution: Solution) -> None:
        self.problem = staffed(problem, solution)
        index = self.index = self.problem.index
        self.timetable = list(map(Checker(self.problem).placed, index.lessons, solution.placements))
        self.registers: dict[str, list[Placed]] = defaultdict(list)
        for lesson in filter(None, self.timetable):
            if index.subjects[lesson.entry.offering.subject].ref:
                self.registers[lesson.entry.offering.subject].append(lesson)
        if not self.registers:
            raise refusal(_NO_IDS)
        if not index.clock.complete:
            raise refusal(_NO_CLOCK)
        self.weekdays = (problem.calendar and problem.calendar.weekdays) or tuple(range(index.day_count))
        if max(self.weekdays) > 6 or len(set(self.weekdays)) < index.day_count:
            raise refusal(_LONG_WEEK.fill(count=index.day_count))
        self.bells = _bells_of_suap(problem)
        lessons = (lesson for own in self.registers.values() for lesson in own)
        self.spans = sorted({span for lesson in lessons for span in self._spans(lesson)})

    def _spans(self, lesson: Placed) -> list[tuple[int, int]]:
        return [span for span in self.index.clock.periods(lesson.entry.bells)[lesson.start : lesson.end] if span]

    def _refs(self, table: str, names: Any) -> str:
        return ",".join(dict.fromkeys(filter(None, (getattr(self.index, table)[name].ref for name in names))))

    def _rooms(self, lessons: list[Placed]) -> list[str]:
        """The plain rooms of a register, the most used first."""
        parts = (part for one in lessons for part in self.index.parts(one.room) * one.entry.length)
        return [room for room, _ in Counter(parts).most_common() if not self.index.rooms[room].parts]

    def file(self) -> bytes:
        own = (span for span in self.index.clock.periods() if span and not self.bells)
        periods = dict(self.bells)
        last = max((int(row[0]) for row in periods.values()), default=0)
        for number, span in enumerate(sorted({*own, *self.spans} - periods.keys()), last + 1):
            periods[span] = (str(number), *map(time_of, span))
        root = Element(ROOT, importtype="database", options=OPTIONS)
        add_table(root, "periods", "period", "period,starttime,endtime", periods.values())
        tags = (("teachers", "teacher"), ("classes", "class"), ("classrooms", "classroom"), ("subjects", "subject"))
        for table, (plural, tag) in zip(_TABLES, tags, strict=True):
            rows = {row.ref: row for row in getattr(self.problem, table) if row.ref}
            if table == "subjects":  # a register that is only named must not lose its times
                rows = {ref: row for ref, row in rows.items() if row.name in self.registers}
            add_table(root, plural, tag, "id,name,short", ((ref, row.name, row.short) for ref, row in rows.items()))
        cards = []
        for subject, lessons in self.registers.items():
            room = self._refs("rooms", [name for name in self._rooms(lessons) if self.index.rooms[name].ref][:1])
            at: dict[tuple[int, tuple[int, int]], list[Placed]] = defaultdict(list)
            for lesson in lessons:
                for span in self._spans(lesson):
                    at[self.weekdays[lesson.day], span].append(lesson)
            for (day, span), there in sorted(at.items()):
                classes = self._refs("groups", (name for one in there for name in one.entry.offering.groups))
                teachers = self._refs("teachers", (name for one in there for name in one.teachers))
                cards.append((self.index.subjects[subject].ref, classes, teachers, room, day, periods[span][0]))
        add_table(root, "cards", "card", "subjectid,classids,teacherids,classroomids,day,period", cards)
        return serialise(root, short_empty=True)

    def losses(self) -> Iterator[Text]:
        index, registers = self.index, self.registers
        lessons = [lesson for own in registers.values() for lesson in own]
        linked = [entry for entry in index.lessons if index.subjects[entry.offering.subject].ref]
        sheets = (row for row in index.offerings.values() if row.lessons and not row.planning)
        strange = [span for span in self.spans if self.bells and span not in self.bells]
        named = (
            (_NO_REGISTER, [row.id for row in sheets if not index.subjects[row.subject].ref]),
            (_UNPLACED, [entry.offering.id for entry in linked if not self.timetable[entry.number]]),
            (_NO_TEACHER, [name for one in lessons for name in one.teachers if not index.teachers[name].ref]),
            (_NO_ROOM, [name for name in self._rooms(lessons) if not index.rooms[name].ref]),
            (_WEEKS, [one.entry.offering.id for one in lessons if one.entry.lesson.weeks]),
            (_ONE_ROOM, [name for name, own in registers.items() if len(self._rooms(own)) > 1]),
            (_SHARED, [name for name, own in registers.items() if len({one.entry.offering.groups for one in own}) > 1]),
            (_OTHER_BELLS, ["–".join(map(time_of, span)) for span in strange]),
        )
        yield from [] if is_suap(self.problem) else [_OTHER_IDS]
        yield from (loss.fill(names=some(names)) for loss, names in named if names)


def _bells_of_suap(problem: Problem) -> dict[tuple[int, int], tuple[str, ...]]:
    """Each period of the export that the term came from, with its number, start and end as SUAP wrote them."""
    try:
        rows = parse(source, ROOT).each("periods/*") if (source := source_of(problem, SUAP)) else []
    except InputError:
        return {}
    return {
        (minutes_of(start), minutes_of(end)): tuple(text(row, column) for column in ("period", "starttime", "endtime"))
        for row in rows
        if (start := clock(row, "starttime")) and (end := clock(row, "endtime")) and text(row, "period").isdecimal()
    }
