"""An aSc file of the 2012 layout or, while neither the term nor its timetable has changed, the file that was read."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element

from solver.check import Checker
from solver.derive import previous_timetable
from solver.formats.asc.cycles import LONGEST, Masks, share_of
from solver.formats.asc.out_classes import OutClasses
from solver.formats.asc.reader import FORMAT, ROOT, read
from solver.formats.asc.tables import Ids, add_table
from solver.formats.export import common_losses, fields_lost, rule_loss, some, staffed
from solver.formats.markup import serialise
from solver.formats.source import unchanged_source
from solver.formats.text import refusal
from solver.index import Entry
from solver.messages import Text
from solver.problem import Group, Problem, Teacher
from solver.solution import Solution, to_rows

OPTIONS = "idprefix:Quadro,groupstype1,decimalseparatordot"

_LONG_CYCLE = Text("the sets of weeks repeat only after {count} weeks, and an aSc file is written for up to {most}")
_AVAILABILITY = Text("aSc's XML holds no availability, shifts or closed times. Not written: those of {names}")
_PINS = Text("Fixed lessons are written as cards that can be moved: {names}")
_DATES = Text("The dates of the sets of weeks are not written; they become aSc's terms")
_KEPT_APART = Text("aSc will take some sub-groups of these classes to share students, though they do not: {names}")
_DISTANCES = Text("The times between buildings are not written")
_WHOLE_SCHOOL = Text("the whole school")


def write_result(problem: Problem, solution: Solution) -> bytes:
    return _source(problem, solution) or _Export(staffed(problem, solution), solution).file()


def _source(problem: Problem, solution: Solution) -> bytes | None:
    same = to_rows(problem, solution) == to_rows(problem, previous_timetable(problem))
    return unchanged_source(problem, FORMAT, read) if same else None


def not_written(problem: Problem, solution: Solution) -> tuple[Text, ...]:
    if _source(problem, solution):
        return ()
    index = problem.index
    found = [*common_losses(problem), *fields_lost(problem, "equipment", "bells", "parallel", "at_once", "planning")]
    closed: list[object] = [_WHOLE_SCHOOL] if problem.breaks else []
    closed += [row.id for row in index.offerings.values() if row.availability]
    closed += [row.name for row in problem.rooms if row.availability or row.holds]
    people: list[Teacher | Group] = [*problem.teachers, *problem.groups]
    closed += [row.name for row in people if row.availability or index.shift_grid(row)]
    pinned = [entry.offering.id for entry in index.lessons if entry.lesson.at]
    named = ((_AVAILABILITY, closed), (_PINS, pinned), (_KEPT_APART, OutClasses(index).kept_apart))
    found += [loss.fill(names=some(names)) for loss, names in named if names]
    found += [_DATES] if Masks(index).term_count > 1 else []
    found += [_DISTANCES] if problem.distances else []
    return (*found, *(rule_loss(number, rule) for number, rule in enumerate(problem.rules) if rule.active))


class _Export:
    def __init__(self, problem: Problem, solution: Solution) -> None:
        self.problem, self.index = problem, problem.index
        self.timetable = list(map(Checker(problem).placed, self.index.lessons, solution.placements))
        self.classes, self.masks = OutClasses(self.index), Masks(self.index)
        if self.masks.week_count > LONGEST:
            raise refusal(_LONG_CYCLE.fill(count=self.masks.week_count, most=LONGEST))
        self.plain_rooms = [row for row in problem.rooms if not row.parts]
        tables = {"subjects": problem.subjects, "teachers": problem.teachers, "rooms": self.plain_rooms}
        self.keys: dict[str, dict[str, str]] = {}
        for table, rows in tables.items():
            keys = Ids(row.ref for row in rows)  # type: ignore[attr-defined]
            self.keys[table] = {row.name: keys.take(row.ref) for row in rows}  # type: ignore[attr-defined]
        self.definitions: dict[str, dict[str, tuple[str, str]]] = defaultdict(dict)  # table, masks: id and name

    def file(self) -> bytes:
        problem, index = self.problem, self.index
        root = Element(ROOT, importtype="database", options=OPTIONS, displayname="aSc Timetables 2012 XML")
        self._define_the_week()
        lessons, cards = self._lessons()
        periods = ((n, row.name or n, row.name or n, row.start, row.end) for n, row in enumerate(problem.periods, 1))
        add_table(root, "periods", "period", "period,name,short,starttime,endtime", periods)
        for table, found in self.definitions.items():
            rows = ((key, masks, name, name) for masks, (key, name) in found.items())
            add_table(root, f"{table}defs", f"{table}def", f"id,{table},name,short", rows)
        add_table(
            root, "subjects", "subject", "id,name,short", (self._head("subjects", name) for name in index.subjects)
        )
        teachers = ((*self._head("teachers", row.name), row.email) for row in problem.teachers)
        add_table(root, "teachers", "teacher", "id,name,short,email", teachers)
        names = dict.fromkeys(filter(None, (row.building for row in self.plain_rooms)))
        buildings = {name: f"*{number}" for number, name in enumerate(names, 1)}
        add_table(root, "buildings", "building", "id,name", ((key, name) for name, key in buildings.items()))
        rooms = (
            (*self._head("rooms", row.name), row.capacity or "*", buildings.get(row.building or ""))
            for row in self.plain_rooms
        )
        add_table(root, "classrooms", "classroom", "id,name,short,capacity,buildingid", rooms)
        classes = (
            (key, name, index.short("groups", name), self._rooms([index.groups[name].home_room]))
            for name, key in self.classes.keys.items()
        )
        add_table(root, "classes", "class", "id,name,short,classroomids", classes)
        groups = (
            (part.key, self.classes.keys[part.owner], part.name, int(not part.division), part.division, part.size or "")
            for part in self.classes.parts.values()
        )
        add_table(root, "groups", "group", "id,classid,name,entireclass,divisiontag,studentcount", groups)
        columns = "id,subjectid,classids,groupids,teacherids,classroomids,periodspercard,periodsperweek"
        add_table(root, "lessons", "lesson", f"{columns},daysdefid,weeksdefid,termsdefid", lessons)
        add_table(root, "cards", "card", "lessonid,period,days,weeks,terms,classroomids", cards)
        return serialise(root, short_empty=True)

    def _head(self, table: str, name: str) -> tuple[str, str, str]:
        return self.keys[table][name], name, self.index.short(table, name)

    def _rooms(self, names: Iterable[str | None]) -> str:
        """A combined room is written as its parts."""
        keys = self.keys["rooms"]
        return ",".join(dict.fromkeys(keys[part] for name in names for part in self.index.parts(name) if part in keys))

    def _day(self, day: int) -> str:
        return "".join("1" if other == day else "0" for other in range(self.index.day_count))

    def _defined(self, table: str, masks: Iterable[str], name: str) -> str:
        found = self.definitions[table]
        return found.setdefault(",".join(dict.fromkeys(masks)), (f"*{len(found) + 1}", name))[0]

    def _define_the_week(self) -> None:
        for day, name in enumerate(self.problem.days):
            self._defined("days", [self._day(day)], name)
        self._defined("weeks", [self.masks.weeks(None)], "Todas as semanas")
        self._defined("terms", [self.masks.terms(None)], "Todo o ano")
        for name in self.index.weeks.in_use:
            self._defined("weeks", [self.masks.weeks(name)], name)
            self._defined("terms", [self.masks.terms(name)], name)

    def _lessons(self) -> tuple[list[tuple[object, ...]], list[tuple[object, ...]]]:
        """aSc's lesson has cards of one length, with the same weeks and rooms to choose from."""
        alike: dict[object, list[Entry]] = defaultdict(list)
        for entry in self.index.lessons:
            alike[
                entry.offering.id, entry.length, entry.week_choices, self._rooms(self.index.fitting_rooms(entry))
            ].append(entry)
        keys = Ids(entries[0].lesson.ref for entries in alike.values())
        lessons, cards = [], []
        for entries in alike.values():
            key = keys.take(entries[0].lesson.ref)
            lessons.append((key, *self._lesson(entries)))
            cards += [(key, *card) for entry in entries for card in self._cards(entry)]
        return lessons, cards

    def _lesson(self, entries: list[Entry]) -> tuple[object, ...]:
        first, masks = entries[0], self.masks
        offering, choices = first.offering, first.week_choices
        parts, title = self.classes.of_offering(offering), " / ".join(filter(None, choices))
        shares = (share_of(masks.weeks(name)) * share_of(masks.terms(name)) for name in map(self._weeks, entries))
        return (
            self.keys["subjects"][offering.subject],
            ",".join(dict.fromkeys(self.classes.keys[part.owner] for part in parts)),
            ",".join(part.key for part in parts),
            ",".join(self.keys["teachers"][name] for name in offering.teachers),
            self._rooms(self.index.fitting_rooms(first)),
            first.length,
            round(float(first.length * sum(shares)), 4),
            self._defined("days", map(self._day, range(self.index.day_count)), "Qualquer dia"),
            self._defined("weeks", map(masks.weeks, choices), title),
            self._defined("terms", map(masks.terms, choices), title),
        )

    def _weeks(self, entry: Entry) -> str | None:
        lesson = self.timetable[entry.number]
        return (lesson.weeks if lesson else None) or entry.week_choices[0]

    def _cards(self, entry: Entry) -> Iterator[tuple[object, ...]]:
        if lesson := self.timetable[entry.number]:
            weeks, terms = self.masks.weeks(self._weeks(entry)), self.masks.terms(self._weeks(entry))
            for period in lesson.periods:
                yield period + 1, self._day(lesson.day), weeks, terms, self._rooms([lesson.room])
