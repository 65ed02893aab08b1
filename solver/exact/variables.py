"""The variables of the model: for each lesson, a flag for each timing, and under it for each room and teacher."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from solver.diagnosis.budget import Budget
from solver.diagnosis.demands import Demand, Owner
from solver.diagnosis.domains import Domains, touching, union
from solver.diagnosis.sets import alike_lessons, reads_blocks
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
    """A start and a set of weeks that a lesson has if `on` is set. `rooms` and `teachers` each add up to `on`."""

    entry: Entry
    day: int
    start: int
    weeks: str | None
    week_mask: int  # the kinds of week in `weeks`
    on: Sum
    rooms: Mapping[str | None, Sum]  # by pool
    teachers: Mapping[str | None, Sum]  # who is assigned; None where the teachers are given
    apart: Sum

    @property
    def end(self) -> int:
        return self.start + self.entry.length


@dataclass(frozen=True, eq=False)
class Bundle:
    """Interchangeable lessons. They share one flag for each timing, so no timetable is met twice in another order."""

    entries: tuple[Entry, ...]
    timings: list[Timing]
    placed: Sum  # how many of them

    def in_weeks(self, weeks: int) -> Bundle:
        """As some kinds of week see it. Each timing must cover all of those or none."""
        timings = [timing for timing in self.timings if timing.week_mask & weeks]
        if len(timings) == len(self.timings):
            return self
        return Bundle(self.entries, timings, total(timing.on for timing in timings))


class Variables:
    def __init__(
        self, domains: Domains, query: Query, entries: Sequence[Entry], sets: Sequence[LessonSet], budget: Budget
    ) -> None:
        """Only `entries` get variables."""
        self.domains, self.index, self.query = domains, domains.index, query
        self.algebra = Algebra()
        self.hint = (query.hint or empty_solution(domains.problem)).placements
        self.held_in: dict[Owner, list[Entry]] = defaultdict(list)  # the lessons held still, by what they occupy
        self.taken: dict[Owner, int] = defaultdict(int)  # the times at which they leave no place for any other lesson
        self._settled: dict[str, tuple[str, ...]] = {}  # the teacher of an offering that has a lesson held still
        for entry, place in zip(self.index.lessons, self.hint, strict=True):
            if place and self.is_held(entry):
                self._hold(entry, place)
        singular = {demand.name for demand in query.elastic if demand.scope == "rooms"}
        singular |= {
            name
            for (scope, name), held in self.held_in.items()
            if scope == "rooms" and any(entry.lesson.weeks for entry in held)
        }
        self.pools = pool_rooms(domains, entries, sets, self._room_closed, singular)
        self._pool_of = {room: pool for pool, rooms in self.pools.items() for room in rooms}
        self._splittable = {entry for lesson_set in sets if reads_blocks(lesson_set) for entry in lesson_set.entries}
        self.assigned: dict[str, dict[str, Sum]] = {}  # offering -> teacher -> flag
        self.bundles: list[Bundle] = []
        self._bundle_of: dict[Entry, Bundle] = {}
        for alike in alike_lessons(self.index, entries, sets):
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
                weeks = entry.weeks_given(place.weeks)
                mask = self.index.weeks.mask(weeks)
                timing = Timing(entry, place.day, place.period, weeks, mask, ONE, rooms, {teacher: ONE}, apart)
                self._bundle_of[entry] = Bundle((entry,), [timing], ONE)
            if entry in self._bundle_of:
                found[self._bundle_of[entry]] = True
        return list(found)

    def _hold(self, entry: Entry, place: Placement) -> None:
        teachers = entry.offering.teachers
        if entry.offering.assign_teacher:
            teachers = self._settled[entry.offering.id] = place.teachers
        span = self.domains.span(place.day, place.period, entry.length)
        occupied = [("teachers", name, True) for name in teachers]
        occupied += [("groups", name, entry.parallel is None) for name in entry.leaves]
        occupied += [("rooms", name, self.index.rooms[name].at_once == 1) for name in self.index.parts(place.room)]
        occupied += [("equipment", name, False) for name in entry.lesson.equipment]
        for scope, name, wholly in occupied:
            self.held_in[scope, name].append(entry)
            if wholly and not entry.lesson.weeks:
                self.taken[scope, name] |= span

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
        hinted = {self._hinted_timing(one): self.hint[one.number] for one in entries}
        week_masks = domains.weeks(entry)
        timings = []
        for day, start in domains.times(starts):
            bit = 1 << day * domains.width + start
            open_rooms = [room for room, closed in rooms.items() if not closed & bit]
            open_teachers = [name for name, closed in teachers.items() if not closed & bit]
            for weeks, mask in week_masks.items() if open_rooms and open_teachers else ():
                place = hinted.get((day, start, weeks)) or Placement(day, start)
                on, apart = self.algebra.new((day, start, weeks) in hinted), ZERO
                if entry in self._splittable:
                    apart = self.algebra.new(place.apart)
                    self.algebra.at_most(apart - on)
                room_flags = self._choose(on, open_rooms, place.room and self._pool_of.get(place.room))
                teacher_flags = self._choose(on, open_teachers, next(iter(place.teachers), None))
                timings.append(Timing(entry, day, start, weeks, mask, on, room_flags, teacher_flags, apart))
        return timings

    def _hinted_timing(self, entry: Entry) -> tuple[int, int, str | None] | None:
        if (place := self.hint[entry.number]) is None:
            return None
        weeks = place.weeks if place.weeks in self.domains.weeks(entry) else entry.weeks_given(place.weeks)
        return place.day, place.period, weeks

    def read(self, values: Sequence[int]) -> Solution:
        """The timetable that CP-SAT's values stand for. Of alike lessons, each keeps its hinted time if it can."""

        def chosen(flags: Mapping[str | None, Sum]) -> str | None:
            return next(choice for choice, flag in flags.items() if flag.value(values))

        found = []
        for bundle in self.bundles:
            timings = {(one.day, one.start, one.weeks): one for one in bundle.timings if one.on.value(values)}
            stays = {
                entry: timings.pop(key)
                for entry in bundle.entries
                if (key := self._hinted_timing(entry)) and key in timings
            }
            moves = zip((entry for entry in bundle.entries if entry not in stays), timings.values(), strict=False)
            for entry, timing in (*stays.items(), *moves):
                teacher = chosen(timing.teachers)
                teachers = entry.offering.teachers if teacher is None else (teacher,)
                apart = bool(timing.apart.value(values))
                room = chosen(timing.rooms)
                found.append((entry, Placement(timing.day, timing.start, room, teachers, apart, timing.weeks)))
        places = share_out(self.pools, found, self.hint)
        lessons = self.index.lessons
        return Solution(tuple(self.hint[e.number] if self.is_held(e) else places.get(e.number) for e in lessons))
