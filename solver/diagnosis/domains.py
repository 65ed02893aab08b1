"""Where each lesson could go if it were alone. A set of times is a mask, with bit `day * periods + period`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import reduce
from operator import or_

from solver.diagnosis import demands
from solver.diagnosis.demands import Demand, Owner
from solver.diagnosis.sets import always_belongs, time_amount
from solver.diagnosis.weeks import mask_of, other_weeks
from solver.index import Entry
from solver.problem import Offering, Problem, Time
from solver.rules import CATALOGUE, Kind
from solver.rules.selection import LessonSet, sets_of


def union(masks: Iterable[int]) -> int:
    return reduce(or_, masks, 0)


def bits(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def touching(times: int, length: int) -> int:
    """The starts from which a lesson of this length meets one of the times."""
    return times if length == 1 else union(times >> step for step in range(length))


def covered(starts: int, length: int) -> int:
    """The times that a lesson of this length uses from some of the starts."""
    return starts if length == 1 else union(starts << step for step in range(length))


def _bans_starts(kind: Kind) -> bool:
    """Whether a lesson that breaks such a rule by itself breaks it whatever the other lessons do."""
    return kind.by_time or kind.name == "unbroken_blocks"


class Domains:
    """Under all of a problem's demands, or only those `kept`."""

    def __init__(self, problem: Problem, kept: frozenset[Demand] | None = None) -> None:
        self.problem, self.index, self.kept = problem, problem.index, kept
        self.width = self.index.period_count
        self._closed: dict[Owner, int] = {}
        self._shapes: dict[tuple[int, bool], int] = {}
        self._bans: dict[tuple[object, ...], int] = {}
        self._starts: dict[int, int] = {}
        self._rooms: dict[tuple[object, ...], dict[str | None, int]] = {}
        self.time_rules: dict[int, list[LessonSet]] = defaultdict(list)  # hard, by lesson
        for number, rule in enumerate(problem.rules):
            if rule.active and rule.hard and rule.scope != "rooms" and _bans_starts(CATALOGUE[rule.kind]):
                for lesson_set in sets_of(self.index, number, rule):
                    for entry in lesson_set.entries if self.holds(demands.of_set(lesson_set)) else ():
                        if always_belongs(lesson_set, entry):
                            self.time_rules[entry.number].append(lesson_set)

    def holds(self, demand: Demand) -> bool:
        return self.kept is None or demand in self.kept

    def mask(self, times: Iterable[Time]) -> int:
        return union(1 << day * self.width + period for day, period in times)

    def span(self, day: int, start: int, length: int) -> int:
        return (1 << length) - 1 << day * self.width + start

    def times(self, mask: int) -> list[Time]:
        return [divmod(bit, self.width) for bit in bits(mask)]

    def closed(self, owner: Owner) -> int:
        if owner not in self._closed:
            kept = filter(self.holds, demands.closures(self.index, *owner))
            self._closed[owner] = self.mask(demand.time for demand in kept)
        return self._closed[owner]

    def shape(self, entry: Entry) -> int:
        """The starts that keep a lesson within a day and a shift."""
        key = length, crossing = entry.length, entry.offering.cross_shifts
        if key not in self._shapes:
            periods = [p for p in range(self.width - length + 1) if crossing or self.index.in_one_shift(p, length)]
            self._shapes[key] = self.mask((day, period) for day in range(self.index.day_count) for period in periods)
        return self._shapes[key]

    def pinned(self, entry: Entry) -> int:
        """`shape`, narrowed by the lesson's pin."""
        at = entry.lesson.at
        if at is not None and self.holds(Demand("time", "offerings", *entry.key)):
            return self.shape(entry) & self.mask([at])
        return self.shape(entry)

    def banned(self, lesson_set: LessonSet, entry: Entry) -> int:
        """The starts that one of the lesson's `time_rules` forbids."""
        owner = {"time_preference": lesson_set.name, "keep_previous": entry.number}.get(lesson_set.rule.kind)
        key = lesson_set.number, entry.length, entry.offering.cross_shifts, entry.bells, owner
        if key not in self._bans:
            times = self.times(self.shape(entry))
            self._bans[key] = self.mask(time for time in times if time_amount(self.index, lesson_set, entry, *time))
        return self._bans[key]

    def starts(self, entry: Entry) -> int:
        """Before rooms and assigned teachers are looked at."""
        if entry.number not in self._starts:
            closed = union(map(self.closed, demands.binding(self.index, entry)))
            banned = union(self.banned(rule, entry) for rule in self.time_rules.get(entry.number, ()))
            self._starts[entry.number] = self.pinned(entry) & ~touching(closed, entry.length) & ~banned
        return self._starts[entry.number]

    def room_closed(self, room: str | None) -> int:
        return union(self.closed(("rooms", part)) for part in self.index.parts(room))

    def rooms(self, entry: Entry) -> dict[str | None, int]:
        """Each room that the lesson may have, with the starts that the room's closed times exclude."""
        found = self.index.fitting_rooms(entry)
        if entry.lesson.room is not None and not self.holds(Demand("room", "offerings", *entry.key)):
            found = demands.rooms_unpinned(self.index, entry)
        if not self.holds(Demand("needs_room", "offerings", entry.offering.id)):
            found += (None,)
        key = found, entry.length
        if key not in self._rooms:
            self._rooms[key] = {room: touching(self.room_closed(room), entry.length) for room in found}
        return self._rooms[key]

    def weeks(self, entry: Entry) -> dict[str | None, int]:
        """Each set of weeks that the lesson may be given in, with its kinds of week. None alone is every week."""
        names = entry.week_choices
        if entry.lesson.weeks and not self.holds(Demand("weeks", "offerings", entry.offering.id)):
            names += other_weeks(self.index, entry)
        return {name: mask_of(self.index, name) for name in names}

    def candidates(self, offering: Offering) -> tuple[str, ...]:
        pinned = self.holds(Demand("teacher", "offerings", offering.id))
        return self.index.candidates(offering) if pinned else self.index.eligible(offering.subject)

    def teachers(self, entry: Entry) -> dict[str | None, int]:
        """Like `rooms`, for who may be assigned. None alone, where the teachers are given."""
        if not entry.offering.assign_teacher:
            return {None: 0}
        names = self.candidates(entry.offering)
        return {name: touching(self.closed(("teachers", name)), entry.length) for name in names}

    def possible(self, entry: Entry) -> int:
        """The starts with some room and some teacher."""
        rooms, teachers = self.rooms(entry).values(), self.teachers(entry).values()
        return self.starts(entry) & union(~closed for closed in rooms) & union(~closed for closed in teachers)
