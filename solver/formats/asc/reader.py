"""An aSc file as a problem. The timetable in it is kept in each lesson's `previous`."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from solver import limits
from solver.derive import previous_timetable
from solver.formats.asc.cards import Cards, Meeting
from solver.formats.asc.classes import Classes
from solver.formats.asc.cycles import Cycles
from solver.formats.asc.tables import Names, by_id, ids, number, text, title
from solver.formats.asc.week import Week
from solver.formats.collect import Collector, closed_grid
from solver.formats.export import some
from solver.formats.markup import Node, parse
from solver.formats.source import with_source
from solver.formats.text import MISSING
from solver.messages import Text
from solver.problem import Group, Lesson, Offering, Previous, Problem, Room, Subject, Teacher
from solver.solution import Solution, from_rows, to_rows

FORMAT, SUAP, ROOT = "asc", "suap", "timetable"
NO_SUBJECT = "?"

_DEFINITION = "id name short"
_READ = {  # the columns of each table that are read, or that say nothing new
    "days": "day name short",
    "periods": "period name short starttime endtime",
    "daysdefs": f"{_DEFINITION} days",
    "weeksdefs": f"{_DEFINITION} weeks",
    "termsdefs": f"{_DEFINITION} terms",
    "grades": "grade name short",
    "buildings": _DEFINITION,
    "subjects": _DEFINITION,
    "teachers": f"{_DEFINITION} firstname lastname email",
    "classrooms": f"{_DEFINITION} capacity buildingid",
    "classes": f"{_DEFINITION} classroomids",
    "groups": f"{_DEFINITION} classid entireclass divisiontag studentcount",
    "lessons": "id subjectid classids classid groupids groupid teacherids teacherid classroomids classroomid "
    "periodspercard periodsperweek days weeks terms daysdefid weeksdefid termsdefid seminargroup",
    "cards": "lessonid subjectid classids classid groupids groupid teacherids teacherid classroomids classroomid "
    "period day days weeks terms",
}
_LEFT_OUT = {"studentsubjects": True, "classroomsupervisions": False}  # demands that no field holds; True for a must

_NO_RULES = Text("An aSc export holds no availability and no rules. Add them before you generate a new timetable.")
_NO_LESSONS = Text(
    "The file has no lessons, as is so of SUAP's export. Each class register became a subject: give each one an "
    "offer sheet."
)
_UNREAD = Text("Quadro has no place for these, so they were not read: {names}")
_RENAMED = Text("These shared a name with another, and are now: {names}")
_SURPLUS = Text("These have more cards than periods a week, and every card was kept: {names}")
_DIVIDED = Text(
    "aSc repeats these on several days or weeks at one time of day. Here each repeat is a lesson that can move "
    "alone: {names}"
)
_UNPLACED = Text("{count} lesson(s) (has|have) no card, and so no place yet.")
_ONE_CARD = Text("In this file a double has one card. It was taken to be at the double's first period.")
_OWN_SHIFTS = Text("Each class that is wholly placed was given the shifts in which it has lessons.")


def read(data: bytes) -> Problem:
    reading = _Import(parse(data, ROOT))
    return with_source(reading.problem(), FORMAT if reading.lessons else SUAP, data, reading.notes)


def read_solution(problem: Problem, data: bytes) -> Solution:
    """The timetable of an aSc file, laid over a problem that was read from the same lessons."""
    own = read(data)
    return from_rows(problem, to_rows(own, previous_timetable(own)))


class _Import:
    def __init__(self, root: Node) -> None:
        self.root, self.lessons = root, _lessons_with_cards(root)
        self.notes: list[Text] = [_NO_RULES if self.lessons else _NO_LESSONS]
        self.unread: list[str] = []
        self.renamed: list[str] = []
        self.week, self.cycles = Week(root, self.notes, may_overlap=not self.lessons), Cycles(root, self.notes)
        self.rows = {table: by_id(root, table) for table in ("subjects", "teachers", "classrooms", "classes")}
        self.taken: dict[str, Names] = defaultdict(Names)
        self.names = {table: self._names(table) for table in self.rows}
        self.classes = Classes(root, self.rows["classes"], self.names["classes"], self.taken["classes"])
        self.cards = Cards(root, self.lessons, self.week, self.cycles, self.rows["classrooms"])
        self.combined: dict[frozenset[str], Room] = {}
        self.no_subject: str | None = None
        shifts = groupby(period.shift for period in self.week.periods)
        self.longest_shift = max(len(list(periods)) for _, periods in shifts)

    def problem(self) -> Problem:
        sheets = {lesson: self._offering(lesson) for lesson, _ in self.lessons}
        weeks, calendar = self.cycles.finish()
        subjects = [Subject(name, short=short, ref=key) for key, name, short, _ in self._records("subjects")]
        problem = Problem(
            self.week.days,
            self.week.periods,
            calendar=calendar,
            weeks=weeks,
            teachers=tuple(
                Teacher(name, email=text(row, "email")[: limits.MAX_NAME] or None, short=short, ref=key)
                for key, name, short, row in self._records("teachers")
            ),
            groups=tuple(self.classes.records()),
            rooms=(*self._rooms(), *self.combined.values()),
            subjects=(*subjects, *([Subject(self.no_subject)] if self.no_subject else [])),
            offerings=tuple(sheets.values()),
        )
        problem = replace(problem, groups=tuple(self._settled(problem, group) for group in problem.groups))
        collector = Collector()
        self._list_unread(collector)
        listed = [(_SURPLUS, self.cards.surplus), (_DIVIDED, self.cards.divided)]
        named = [(note, [sheets[row].id for row in rows]) for note, rows in listed] + [(_RENAMED, self.renamed)]
        self.notes += [note.fill(names=some(names)) for note, names in named if names]
        self.notes += [_ONE_CARD] if self.cards.one_card_each else []
        self.notes += [_OWN_SHIFTS] if any(group.shifts for group in problem.groups) else []
        if count := sum(not lesson.previous for row in problem.offerings for lesson in row.lessons):
            self.notes.append(_UNPLACED.fill(count=count))
        self.notes += [_UNREAD.fill(names=list(dict.fromkeys(self.unread))[:30])] if self.unread else []
        return collector.finish(problem)

    def _names(self, table: str) -> dict[str, str]:
        """Twins are told apart by their short names or, since SUAP's users know a register by its number, their ids."""
        rows, found = self.rows[table], {}
        repeats = Counter(map(title, rows.values()))
        with_short = Counter((title(row), text(row, "short")) for row in rows.values())
        for key, row in rows.items():
            name, short = title(row), text(row, "short")
            if twin := repeats[name] > 1:
                mark = key if not self.lessons else short if with_short[name, short] == 1 else ""
                name = f"{name} ({mark[:30]})" if mark else name
            found[key] = self.taken[table].free(name)
            self.renamed += [found[key]] * twin
        return found

    def _records(self, table: str) -> Iterator[tuple[str, str, str | None, Node]]:
        for key, row in self.rows[table].items():
            name, short = self.names[table][key], text(row, "short")[: limits.MAX_NAME]
            yield key, name, None if short in ("", name) else short, row

    def _named(self, row: Node, column: str, table: str) -> tuple[str, ...]:
        return tuple(self.names[table][key] for key in ids(row, column, self.rows[table]))

    def _rooms(self) -> Iterator[Room]:
        rows, names = by_id(self.root, "buildings"), Names()
        buildings = {key: names.free(title(row)) for key, row in rows.items()}
        for key, name, short, row in self._records("classrooms"):
            building = next((buildings[own] for own in ids(row, "buildingid", rows)), None)
            yield Room(name, capacity=number(row, "capacity") or None, building=building, short=short, ref=key)

    def _room(self, keys: Sequence[str]) -> str | None:
        """A card in several rooms is in a combined room."""
        parts = tuple(self.names["classrooms"][key] for key in keys)
        if len(parts) > 1 and frozenset(parts) not in self.combined:
            self.combined[frozenset(parts)] = Room(self.taken["classrooms"].free(" + ".join(parts)), parts=parts)
        return self.combined[frozenset(parts)].name if len(parts) > 1 else next(iter(parts), None)

    def _offering(self, row: Node) -> Offering:
        if not (subjects := self._named(row, "subjectid", "subjects")):
            self.no_subject = self.no_subject or self.taken["subjects"].free(NO_SUBJECT)
        subject = subjects[0] if subjects else str(self.no_subject)
        groups, teachers = self.classes.of_lesson(row, subject), self._named(row, "teacherids", "teachers")
        meetings = self.cards.meetings(row)
        audience = groups[0] + (f" +{len(groups) - 1}" if groups[1:] else "") if groups else next(iter(teachers), "")
        days, periods = len(self.week.days), self.week.periods
        open_ = {day for mask in self.cards.allowed(row, "days") for day, mark in enumerate(mask) if mark == "1"}
        closed = {(day, period) for day in range(days) if open_ and day not in open_ for period in range(len(periods))}
        shifts = ({one.shift for one in periods[at[1] : at[1] + length]} for length, _, at, *_ in meetings if at)
        return Offering(
            self.taken["offerings"].free(f"{audience[:90]} {subject}".strip()),
            subject,
            tuple(self._lesson(row, meeting, teachers) for meeting in meetings),
            groups,
            teachers,
            cross_shifts=any(len(own) > 1 for own in shifts)
            or any(one.length > self.longest_shift for one in meetings),
            availability=closed_grid(days, len(periods), closed),
        )

    def _lesson(self, row: Node, meeting: Meeting, teachers: tuple[str, ...]) -> Lesson:
        """A lesson's rooms are candidates. A card's are those in use, which aSc lets be others, or none."""
        candidates, room = self._named(row, "classroomids", "classrooms"), self._room(meeting.rooms)
        rooms = (room,) if room and len(meeting.rooms) > 1 else tuple(dict.fromkeys(filter(None, (*candidates, room))))
        return Lesson(
            meeting.length,
            rooms=rooms or None,
            room_optional=bool(rooms and meeting.at and not room),
            previous=Previous(meeting.at, room, teachers, self.cycles.name(meeting.part)) if meeting.at else None,
            ref=text(row, "id")[: limits.MAX_NAME] or None,
            weeks=tuple(filter(None, map(self.cycles.name, meeting.choices))),
        )

    def _settled(self, problem: Problem, group: Group) -> Group:
        """A class with its home room, and with the shifts that its cards show."""
        if group.ref is None:
            return group
        index = problem.index
        entries = [entry for leaf in index.leaves(group.name) for entry in index.of_leaf.get(leaf, ())]
        homes = self._named(self.rows["classes"][group.ref], "classroomids", "classrooms")
        # A home room would be given to the lessons that have no room in the file, and so change its timetable.
        roomless = any(entry.offering.groups == (group.name,) and not entry.lesson.wants_room for entry in entries)
        if homes and (roomless or homes[1:]):
            self.unread.append("classes.classroomids")
        placed = [(was.at[1], entry.length) for entry in entries if (was := entry.lesson.previous)]
        used = {shift for start, length in placed for shift in index.shifts[start : start + length]}
        narrower = len(placed) == len(entries) and used != set(index.shifts)
        shifts = tuple(shift for shift in dict.fromkeys(index.shifts) if shift and shift in used and narrower)
        return replace(group, home_room=homes[0] if homes and not roomless else None, shifts=shifts)

    def _list_unread(self, collector: Collector) -> None:
        for table in self.root.each("*"):
            read = _READ.get(table.tag, "").split()
            for row in table.each("*"):
                if table.tag in _LEFT_OUT:
                    collector.leave_out(table.tag, _LEFT_OUT[table.tag])
                elif not read:
                    self.unread.append(table.tag[:40])
                else:
                    filled = (
                        column for column in row.attrib if column not in read and text(row, column) not in ("", "*")
                    )
                    self.unread += [f"{table.tag}.{column[:40]}" for column in filled]


def _lessons_with_cards(root: Node) -> list[tuple[Node, list[Node]]]:
    """A flat card names no lesson, but its own subject, classes and teachers. Like cards make up one lesson."""
    rows = by_id(root, "lessons")
    found: dict[object, tuple[Node, list[Node]]] = {key: (row, []) for key, row in rows.items()}
    for card in root.each("cards/*"):
        if named := ids(card, "lessonid", rows):
            found[named[0]][1].append(card)
        elif text(card, "subjectid"):
            columns = ("subjectid", "classids", "classid", "groupids", "groupid", "teacherids", "teacherid")
            lesson = Node("lesson", {column: text(card, column) for column in columns})
            lesson.line = card.line
            found.setdefault(tuple(lesson.attrib.values()), (lesson, []))[1].append(card)
        else:
            raise card.refuse(MISSING.fill(field="lessonid"))
    return list(found.values())
