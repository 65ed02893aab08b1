"""The options that are left at one node of the search, and the striking of those that a placed lesson excludes."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, MutableSequence
from typing import Any

from solver.check import Checker
from solver.diagnosis import traits
from solver.diagnosis.budget import Budget
from solver.diagnosis.domains import bits, touching, union
from solver.diagnosis.matching import shortfall
from solver.enumeration.graph import Domain, Edge, Graph, Mode
from solver.index import Entry
from solver.rules.kind import Placed


class DeadEnd(Exception):
    """No timetable lies below this node."""


class State:
    """A lesson is `timed` once it has one start and one teacher, and `settled` once it has one option."""

    def __init__(self, graph: Graph, budget: Budget) -> None:
        self.graph, self.index, self.budget = graph, graph.index, budget
        self.checker = Checker(graph.problem)
        count = len(self.index.lessons)
        self.options: list[Domain] = [{}] * count
        self.starts = [0] * count
        self.lowest_prices = [0.0] * count  # the cheapest option of each lesson
        self.timed: list[Placed | None] = [None] * count
        self.settled: list[Placed | None] = [None] * count
        self.running: list[tuple[Entry, ...]] = [()] * (self.index.day_count * self.index.period_count)
        self.set_costs = [0.0] * len(graph.scored)
        self.waiting = [0] * len(graph.scored)  # lessons that a set still waits for
        self._watchers: dict[tuple[Entry, bool], list[int]] = defaultdict(list)
        for number, one in enumerate(graph.scored):
            late = one.rule.scope == "rooms" or one.rule.kind in traits.READS_ROOMS or traits.reads_blocks(one)
            entries = graph.room_users[str(one.name)] if one.rule.scope == "rooms" else traits.watched(self.index, one)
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
            self._store(entry, self.graph.options[entry.number])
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

    def _store(self, entry: Entry, options: Domain) -> None:
        if not options:
            raise DeadEnd(entry)
        self._set(self.options, entry.number, options)
        self._set(self.starts, entry.number, union(options.values()))
        self._set(self.lowest_prices, entry.number, self.graph.cheapest(entry, options)[0])
        self._changed[entry] = None

    def strike(self, entry: Entry, starts: Callable[[Mode], int], cause: Entry | None = None) -> None:
        """Takes from each mode of a lesson the starts that `starts` gives for it."""
        before, had = self.options[entry.number], self.starts[entry.number]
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
        options, starts = self.options[entry.number], self.starts[entry.number]
        teachers = {mode.teacher for mode in options}
        for sibling in self.index.of_offering[entry.offering.id] if entry.offering.assign_teacher else ():
            self.strike(sibling, lambda mode: 0 if mode.teacher in teachers else -1, entry)
        if starts.bit_count() > 1 or len(teachers) > 1:
            return
        day, start = divmod(starts.bit_length() - 1, self.index.period_count)
        staff = self.graph.staff(entry, teachers.pop())
        lesson = Placed(entry, day, start, start + entry.length, None, staff, False)
        span = self.graph.domains.span(day, start, entry.length)
        if self.timed[entry.number] is None:
            self._record(self.timed, lesson)
            self._occupy(lesson, span)
        rooms = list(dict.fromkeys(mode.room for mode in options))
        self._take_rooms(entry, rooms, span)
        for edge in self.graph.edges(entry):
            if edge.rule.admits(self.index, entry, staff, None):
                self._separate(lesson, rooms, edge)
        if len(options) == 1 and self.settled[entry.number] is None:
            (mode,) = options
            self._record(self.settled, lesson._replace(room=mode.room, apart=mode.apart))

    def _occupy(self, lesson: Placed, span: int) -> None:
        entry = lesson.entry
        for other in self.graph.classmates(entry):
            self._exclude(other, span, entry, lambda mode: True)
        for name in lesson.teachers:
            for other in self.index.of_teacher[name]:
                self._exclude(other, span, entry, lambda mode, name=name: mode.teacher in (None, name))  # type: ignore[misc]
        for bit in bits(span):
            running = (*self.running[bit], entry)
            self._set(self.running, bit, running)
            asked = Counter(name for other in running for name in other.lesson.equipment if entry.lesson.equipment)
            if any(units > self.index.equipment[name].quantity for name, units in asked.items()):
                raise DeadEnd(entry)
            if entry.lesson.wants_room:
                rooms = {other: {mode.room for mode in self.options[other.number]} for other in running}
                if shortfall({other: names for other, names in rooms.items() if None not in names}):
                    raise DeadEnd(entry)

    def _exclude(self, other: Entry, span: int, cause: Entry, meets: Callable[[Mode], bool]) -> None:
        if other is not cause and (blocked := touching(span, other.length) & self.starts[other.number]):
            self.strike(other, lambda mode: blocked if meets(mode) else 0, cause)

    def _take_rooms(self, entry: Entry, rooms: list[str | None], span: int) -> None:
        """The rooms that the lesson occupies whichever of its options it ends with."""
        parts = self.index.parts
        for part in parts(rooms[0]):
            if all(part in parts(room) for room in rooms):
                for other in self.graph.room_users[part]:
                    self._exclude(other, span, entry, lambda mode, part=part: part in parts(mode.room))  # type: ignore[misc]

    def _separate(self, lesson: Placed, rooms: list[str | None], edge: Edge) -> None:
        graph, other = self.graph, edge.other
        reads_rooms = edge.rule.rule.kind in traits.ROOM_PAIRS
        own = [lesson._replace(room=room) for room in rooms] if reads_rooms else [lesson]

        def conflicts(mode: Mode) -> int:
            found = -1 if edge.rule.admits(self.index, other, graph.staff(other, mode.teacher), None) else 0
            for placed in own:
                if not (found := found and found & graph.conflicts(edge, placed, mode.room)):
                    break
            return found

        self.strike(other, conflicts, lesson.entry)

    def _record(self, timetable: list[Placed | None], lesson: Placed) -> None:
        self._set(timetable, lesson.entry.number, lesson)
        for number in self._watchers.get((lesson.entry, timetable is self.settled), ()):
            self._set(self.waiting, number, self.waiting[number] - 1)
            if not self.waiting[number] or self.graph.scored[number].rule.kind in traits.GROWING:
                self._score(number, timetable)

    def _score(self, number: int, timetable: list[Placed | None]) -> None:
        violations = self.checker.of_set(self.graph.scored[number], timetable)
        if any(violation.hard for violation in violations):
            raise DeadEnd
        self._set(self.set_costs, number, sum(violation.cost for violation in violations))
