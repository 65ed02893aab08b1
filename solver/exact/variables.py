"""The variables of the model: for each lesson, a flag for each start, and under it for each room and teacher."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from solver.diagnosis.budget import Budget
from solver.diagnosis.demands import Demand, Owner
from solver.diagnosis.domains import Domains, touching, union
from solver.diagnosis.traits import alike_lessons, reads_blocks
from solver.exact.algebra import ONE, ZERO, Algebra, Sum, total
from solver.exact.pools import pool_rooms, share_out
from solver.exact.query import Query
from solver.index import Entry
from solver.problem import Offering
from solver.rules.selection import LessonSet
from solver.solution import Placement, Solution, empty_solution

Choice = TypeVar("Choice")


@dataclass(frozen=True, eq=False)
class Timing:
    """A start that a lesson may take. `rooms` and `teachers` each add up to `on`."""

    entry: Entry
    day: int
    start: int
    on: Sum
    rooms: Mapping[str | None, Sum]  # by pool
    teachers: Mapping[str | None, Sum]  # who is assigned; None where the teachers are given
    apart: Sum

    @property
    def end(self) -> int:
        return self.start + self.entry.length


@dataclass(frozen=True, eq=False)
class Bundle:
    """Interchangeable lessons. They share one flag for each start, so no timetable is met twice in another order."""

    entries: tuple[Entry, ...]
    timings: list[Timing]
    placed: Sum  # how many of them


class Variables:
    def __init__(
        self, domains: Domains, query: Query, entries: Sequence[Entry], sets: Sequence[LessonSet], budget: Budget
    ) -> None:
        """Only `entries` get variables."""
        self.domains, self.index, self.query = domains, domains.index, query
        self.algebra = Algebra()
        self.hint = (query.hint or empty_solution(domains.problem)).placements
        self.taken: dict[Owner, int] = defaultdict(int)  # by the lessons held still
        self.equipment_taken: Counter[tuple[str, int, int]] = Counter()
        self._settled: dict[str, tuple[str, ...]] = {}  # the teacher of an offering that has a lesson held still
        for entry, place in zip(self.index.lessons, self.hint, strict=True):
            if place and self.is_held(entry):
                self._hold(entry, place)
        singular = {demand.name for demand in query.elastic if demand.scope == "rooms"}
        self.pools = pool_rooms(domains, entries, sets, self._room_closed, singular)
        self._pool_of = {room: pool for pool, rooms in self.pools.items() for room in rooms}
        self._splittable = {entry for lesson_set in sets if reads_blocks(lesson_set) for entry in lesson_set.entries}
        self.assigned: dict[str, dict[str, Sum]] = {}  # offering -> teacher -> flag
        self.bundles: list[Bundle] = []
        self._bundle_of: dict[Entry, Bundle] = {}
        for alike in alike_lessons(entries, sets):
            budget.check()
            self.bundles.append(self._bundle(alike))
            self._bundle_of |= dict.fromkeys(alike, self.bundles[-1])

    def is_held(self, entry: Entry) -> bool:
        return self.query.free is not None and entry.number not in self.query.free

    def is_required(self, entry: Entry) -> bool:
        return self.domains.holds(Demand("lessons", "offerings", entry.offering.id))

    def bundles_of(self, entries: Iterable[Entry]) -> list[Bundle]:
        """In the order of `entries`. A lesson held still has one timing, which is always on."""
        found = {}
        for entry in entries:
            if entry not in self._bundle_of and self.is_held(entry) and (place := self.hint[entry.number]):
                teacher = place.teachers[0] if entry.offering.assign_teacher and place.teachers else None
                rooms, apart = {place.room: ONE}, ONE * int(place.apart)
                timing = Timing(entry, place.day, place.period, ONE, rooms, {teacher: ONE}, apart)
                self._bundle_of[entry] = Bundle((entry,), [timing], ONE)
            if entry in self._bundle_of:
                found[self._bundle_of[entry]] = True
        return list(found)

    def _hold(self, entry: Entry, place: Placement) -> None:
        teachers = entry.offering.teachers
        if entry.offering.assign_teacher:
            teachers = self._settled[entry.offering.id] = place.teachers
        span = self.domains.span(place.day, place.period, entry.length)
        for scope, names in (("teachers", teachers), ("groups", entry.leaves), ("rooms", self.index.parts(place.room))):
            for name in names:
                self.taken[scope, name] |= span
        for name in entry.lesson.equipment:
            self.equipment_taken.update((name, *time) for time in self.domains.times(span))

    def _room_taken(self, room: str | None) -> int:
        return union(self.taken["rooms", part] for part in self.index.parts(room))

    def _room_closed(self, room: str) -> int:
        return self.domains.room_closed(room) | self._room_taken(room)

    def _assign(self, offering: Offering) -> dict[str, Sum]:
        if offering.id not in self.assigned:
            names = self.domains.candidates(offering)
            names = tuple(name for name in names if name in self._settled.get(offering.id, names))
            places = [self.hint[entry.number] for entry in self.index.of_offering[offering.id]]
            hinted = [name for place in places if place for name in place.teachers if name in names] or names
            self.assigned[offering.id] = self._choose(ONE, names, hinted[0]) if names else {}
        return self.assigned[offering.id]

    def _choose(self, on: Sum, choices: Sequence[Choice], hinted: object) -> dict[Choice, Sum]:
        if len(choices) == 1:
            return {choices[0]: on}
        flags = {choice: self.algebra.new(self.algebra.hinted(on) and choice == hinted) for choice in choices}
        self.algebra.equal(total(flags.values()) - on)
        return flags

    def _bundle(self, entries: tuple[Entry, ...]) -> Bundle:
        entry, algebra, count = entries[0], self.algebra, len(entries)
        staff = self._assign(entry.offering) if entry.offering.assign_teacher else None
        timings = self._timings(entries, staff)
        placed = total(timing.on for timing in timings)
        required = self.is_required(entry)
        if required:
            algebra.equal(placed, count)
        else:
            algebra.at_most(placed, count)
        for teacher, chosen in (staff or {}).items():
            flags = [timing.teachers[teacher] for timing in timings if teacher in timing.teachers]
            (algebra.equal if required else algebra.at_most)(total(flags) - chosen * count)
            for flag in flags if count > 1 else ():
                algebra.at_most(flag - chosen)
        return Bundle(entries, timings, ONE * count if required else placed)

    def _timings(self, entries: tuple[Entry, ...], staff: Mapping[str, Sum] | None) -> list[Timing]:
        entry, domains, length = entries[0], self.domains, entries[0].length
        people = [*(("teachers", name) for name in entry.offering.teachers), *(("groups", n) for n in entry.leaves)]
        starts = domains.starts(entry) & ~touching(union(self.taken[owner] for owner in people), length)
        rooms = {
            room: closed | touching(self._room_taken(room), length)
            for room, closed in domains.rooms(entry).items()
            if room is None or room in self.pools
        }
        teachers = {
            name: closed | touching(self.taken["teachers", name], length) if name else closed
            for name, closed in domains.teachers(entry).items()
            if staff is None or name in staff
        }
        hinted = {(place.day, place.period): place for one in entries if (place := self.hint[one.number])}
        timings = []
        for day, start in domains.times(starts):
            bit = 1 << day * domains.width + start
            open_rooms = [room for room, closed in rooms.items() if not closed & bit]
            open_teachers = [name for name, closed in teachers.items() if not closed & bit]
            if open_rooms and open_teachers:
                place = hinted.get((day, start)) or Placement(day, start)
                on, apart = self.algebra.new((day, start) in hinted), ZERO
                if entry in self._splittable:
                    apart = self.algebra.new(place.apart)
                    self.algebra.at_most(apart - on)
                room_flags = self._choose(on, open_rooms, place.room and self._pool_of.get(place.room))
                teacher_flags = self._choose(on, open_teachers, next(iter(place.teachers), None))
                timings.append(Timing(entry, day, start, on, room_flags, teacher_flags, apart))
        return timings

    def read(self, values: Sequence[int]) -> Solution:
        """The timetable that CP-SAT's values stand for. Of alike lessons, each keeps its hinted time if it can."""

        def chosen(flags: Mapping[str | None, Sum]) -> str | None:
            return next(choice for choice, flag in flags.items() if flag.value(values))

        found = []
        for bundle in self.bundles:
            timings = {(timing.day, timing.start): timing for timing in bundle.timings if timing.on.value(values)}
            stays = {
                entry: timings.pop((place.day, place.period))
                for entry in bundle.entries
                if (place := self.hint[entry.number]) and (place.day, place.period) in timings
            }
            moves = zip((entry for entry in bundle.entries if entry not in stays), timings.values(), strict=False)
            for entry, timing in (*stays.items(), *moves):
                teacher = chosen(timing.teachers)
                teachers = entry.offering.teachers if teacher is None else (teacher,)
                apart = bool(timing.apart.value(values))
                found.append((entry, Placement(timing.day, timing.start, chosen(timing.rooms), teachers, apart)))
        places = share_out(self.pools, found, self.hint)
        lessons = self.index.lessons
        return Solution(tuple(self.hint[e.number] if self.is_held(e) else places.get(e.number) for e in lessons))
