"""The placements that are left at one node of the search, and the striking of those that a placed lesson excludes."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, MutableSequence
from typing import Any

from solver.check import Checker
from solver.diagnosis.budget import Budget
from solver.diagnosis.domains import bits, union
from solver.diagnosis.matching import shortfall
from solver.diagnosis.sets import reads_blocks, watched
from solver.diagnosis.weeks import split_weeks
from solver.enumeration.graph import Domain, Edge, Graph, Mode
from solver.index import Entry
from solver.rules.kind import Placed


class DeadEnd(Exception):
    """No timetable lies below this node."""


class State:
    """A lesson is `timed` once it has one start, teacher and set of weeks, and `settled` once it has one placement."""

    def __init__(self, graph: Graph, budget: Budget) -> None:
        self.graph, self.index, self.budget = graph, graph.index, budget
        self.checker = Checker(graph.problem)
        count = len(self.index.lessons)
        self.possible: list[Domain] = [{}] * count
        self.starts = [0] * count
        self.lowest_prices = [0.0] * count  # the cheapest placement of each lesson
        self.timed: list[Placed | None] = [None] * count
        self.settled: list[Placed | None] = [None] * count
        self.running: list[tuple[Placed, ...]] = [()] * (self.index.day_count * self.index.period_count)  # by time
        self.set_costs = [0.0] * len(graph.scored)
        self.waiting = [0] * len(graph.scored)  # lessons that a set still waits for
        self._watchers: dict[tuple[Entry, bool], list[int]] = defaultdict(list)
        for number, one in enumerate(graph.scored):
            late = one.rule.scope == "rooms" or bool(one.kind.reads_rooms) or reads_blocks(one)
            entries = graph.room_users[str(one.name)] if one.rule.scope == "rooms" else watched(self.index, one)
            self.waiting[number] = len(entries)
            for entry in entries:
                self._watchers[entry, late].append(number)
        self.trail: list[tuple[MutableSequence[Any], int, Any]] = []
        self.on_strike: Callable[[Entry, Entry], None] | None = None  # told who lost a start, and to whom
        self._changed: dict[Entry, None] = {}

    @property
    def lower_bound(self) -> float:
        """No timetable below this node costs less."""
        return sum(self.lowest_prices) + sum(self.set_costs)

    def begin(self) -> None:
        for entry in self.index.lessons:
            self.budget.check()
            self._store(entry, self.graph.possible[entry.number])
        for number, waiting in enumerate(self.waiting):
            if not waiting:
                self._score(number, self.settled)
        self.propagate()

    def undo(self, mark: int) -> None:
        self._changed.clear()
        while len(self.trail) > mark:
            values, position, old = self.trail.pop()
            values[position] = old

    def _set(self, values: MutableSequence[Any], position: int, value: Any) -> None:
        self.trail.append((values, position, values[position]))
        values[position] = value

    def _store(self, entry: Entry, possible: Domain) -> None:
        if not possible:
            raise DeadEnd(entry)
        self._set(self.possible, entry.number, possible)
        self._set(self.starts, entry.number, union(possible.values()))
        self._set(self.lowest_prices, entry.number, self.graph.cheapest(entry, possible)[0])
        self._changed[entry] = None

    def strike(self, entry: Entry, starts: Callable[[Mode], int], cause: Entry | None = None) -> None:
        """Takes from each mode of a lesson the starts that `starts` gives for it."""
        before, had = self.possible[entry.number], self.starts[entry.number]
        after = {mode: left for mode, own in before.items() if (left := own & ~starts(mode))}
        if after != before:
            if self.on_strike and cause and union(after.values()) != had:
                self.on_strike(entry, cause)
            self._store(entry, after)

    def propagate(self) -> None:
        while self._changed:
            self.budget.check()
            entry = next(iter(self._changed))
            del self._changed[entry]
            self._follow(entry)

    def _follow(self, entry: Entry) -> None:
        possible, starts = self.possible[entry.number], self.starts[entry.number]
        teachers = {mode.teacher for mode in possible}
        for sibling in self.index.of_offering[entry.offering.id] if entry.offering.assign_teacher else ():
            self.strike(sibling, lambda mode: 0 if mode.teacher in teachers else -1, entry)
        for other in self.index.side_by_side(entry):
            self.strike(other, lambda mode: ~starts, entry)
        presences = {mode.presence for mode in possible}
        if starts.bit_count() > 1 or len(presences) > 1:
            return
        day, start = divmod(starts.bit_length() - 1, self.index.period_count)
        teacher, weeks = presences.pop()
        lesson = Placed(entry, day, start, start + entry.length, None, self.graph.staff(entry, teacher), False, weeks)
        if self.timed[entry.number] is None:
            self._record(self.timed, lesson)
            self._occupy(lesson)
        rooms = list(dict.fromkeys(mode.room for mode in possible))
        self._take_rooms(lesson, rooms)
        for edge in self.graph.edges(entry):
            if edge.rule.admits(self.index, entry, lesson.teachers, None):
                self._separate(lesson, rooms, edge)
        if len(possible) == 1 and self.settled[entry.number] is None:
            (mode,) = possible
            self._record(self.settled, lesson._replace(room=mode.room, apart=mode.apart))
            self._check_shared_rooms(entry, mode.room)

    def _occupy(self, lesson: Placed) -> None:
        entry, weeks = lesson.entry, self.index.weeks
        for other in self.graph.classmates(entry):
            self._exclude(other, lesson, lambda mode: True)
        for name in lesson.teachers:
            for other in self.index.of_teacher[name]:
                self._exclude(other, lesson, lambda mode, name=name: mode.teacher in (None, name))  # type: ignore[misc]
        for bit in bits(self.graph.domains.span(lesson.day, lesson.start, entry.length)):
            running = (*self.running[bit], lesson)
            self._set(self.running, bit, running)
            if entry.lesson.equipment or entry.lesson.wants_room:
                for part in split_weeks(self.index, (weeks.mask(one.weeks) for one in running)):
                    if not self._are_supplied([one.entry for one in running if weeks.mask(one.weeks) & part]):
                        raise DeadEnd(entry)

    def _are_supplied(self, entries: list[Entry]) -> bool:
        """Whether there is equipment, and a place in some room, for each of these lessons at once."""
        asked = Counter(name for entry in entries for name in entry.lesson.equipment)
        if any(units > self.index.equipment[name].quantity for name, units in asked.items()):
            return False
        rooms = {entry: {mode.room for mode in self.possible[entry.number]} for entry in entries}
        places = {
            entry: [(name, n) for name in names for n in range(min(len(entries), self.index.rooms[str(name)].at_once))]
            for entry, names in rooms.items()
            if None not in names
        }
        return shortfall(places) is None

    def _exclude(self, other: Entry, lesson: Placed, meets: Callable[[Mode], bool]) -> None:
        """Strikes the placements of `other` in the time and weeks of `lesson`, in the modes that `meets` picks."""
        if other is not lesson.entry and (blocked := self.graph.meeting(lesson, other) & self.starts[other.number]):
            meet = self.index.weeks.meet
            self.strike(
                other, lambda mode: blocked if meets(mode) and meet(lesson.weeks, mode.weeks) else 0, lesson.entry
            )

    def _take_rooms(self, lesson: Placed, rooms: list[str | None]) -> None:
        """The rooms that the lesson has to itself whichever of its placements it ends with."""
        parts = self.index.parts
        for part in parts(rooms[0]):
            if self.index.rooms[part].at_once == 1 and all(part in parts(room) for room in rooms):
                for other in self.graph.room_users[part]:
                    self._exclude(other, lesson, lambda mode, part=part: part in parts(mode.room))  # type: ignore[misc]

    def _check_shared_rooms(self, entry: Entry, room: str | None) -> None:
        for part in self.index.parts(room):
            if self.index.rooms[part].at_once > 1:
                users = (self.settled[other.number] for other in self.graph.room_users[part])
                inside = [one for one in users if one and part in self.index.parts(one.room)]
                if self.checker.of_resource(("rooms", part), inside):
                    raise DeadEnd(entry)

    def _separate(self, lesson: Placed, rooms: list[str | None], edge: Edge) -> None:
        graph, other = self.graph, edge.other
        own = [lesson._replace(room=room) for room in rooms] if edge.rule.kind.reads_rooms else [lesson]

        def conflicts(mode: Mode) -> int:
            belongs = edge.rule.admits(self.index, other, graph.staff(other, mode.teacher), None)
            found = -1 if belongs and self.index.weeks.meet(lesson.weeks, mode.weeks) else 0
            for placed in own:
                if not (found := found and found & graph.conflicts(edge, placed, mode.room)):
                    break
            return found

        self.strike(other, conflicts, lesson.entry)

    def _record(self, timetable: list[Placed | None], lesson: Placed) -> None:
        self._set(timetable, lesson.entry.number, lesson)
        for number in self._watchers.get((lesson.entry, timetable is self.settled), ()):
            self._set(self.waiting, number, self.waiting[number] - 1)
            if not self.waiting[number] or (one := self.graph.scored[number]).kind.never_falls(one.params):
                self._score(number, timetable)

    def _score(self, number: int, timetable: list[Placed | None]) -> None:
        violations = self.checker.of_set(self.graph.scored[number], timetable)
        if any(violation.hard for violation in violations):
            raise DeadEnd
        self._set(self.set_costs, number, sum(violation.cost for violation in violations))
