"""Every placement of every lesson, with its price, and which placements conflict.

A placement is a start and a mode: a room, an assigned teacher and a set of weeks. A lesson's domain is a mask of starts
for each mode, so a whole row of the conflict graph is struck with one operation.
"""

from __future__ import annotations

from collections import defaultdict
from itertools import product
from typing import NamedTuple

from solver.diagnosis.budget import Budget
from solver.diagnosis.domains import Domains, bits, touching, union
from solver.diagnosis.sets import (
    alike_lessons,
    amount,
    placed_at,
    reads_blocks,
    room_amount,
    sets_in,
    teacher_amount,
    time_amount,
)
from solver.index import Entry
from solver.problem import Problem
from solver.rules.kind import Placed
from solver.rules.selection import LessonSet

Presence = tuple[str | None, str | None]  # the assigned teacher and the weeks: with a start, who is busy when


class Mode(NamedTuple):
    room: str | None
    teacher: str | None  # who is assigned; None where the teachers are given
    apart: bool
    weeks: str | None

    @property
    def presence(self) -> Presence:
        return self.teacher, self.weeks


Domain = dict[Mode, int]


class Edge(NamedTuple):
    """A hard rule between one lesson and `other`."""

    rule: LessonSet
    other: Entry
    first: bool  # the lesson comes before `other` in the set


class Graph:
    def __init__(self, problem: Problem, budget: Budget) -> None:
        self.problem, self.index, self.domains = problem, problem.index, Domains(problem)
        lessons, sets = self.index.lessons, [one for one in sets_in(problem) if one.rule.weight]
        self.single: dict[Entry, list[LessonSet]] = defaultdict(list)  # sets that price each lesson alone
        self.paired: dict[Entry, list[LessonSet]] = defaultdict(list)  # hard sets that forbid pairs of placements
        self.scored: list[LessonSet] = []  # the others, scored as the lessons are placed
        for one in sets:
            rule, kind = one.rule, one.kind
            by_lesson = (kind.by_time or kind.by_room) and (rule.hard or rule.growth == "linear")
            if by_lesson and rule.scope != "rooms":
                for entry in one.entries:
                    self.single[entry].append(one)
            elif not kind.reads_costs:  # only a whole timetable is scored by a rule that reads every other cost
                self.scored.append(one)
            for entry in one.entries if rule.hard and (kind.by_pair or kind.ordered) else ():
                self.paired[entry].append(one)
        self._splittable = {entry for one in sets if reads_blocks(one) for entry in one.entries}
        self.alike = {entry: alike for alike in alike_lessons(self.index, lessons, sets) for entry in alike}
        self.levels: list[dict[Presence, list[tuple[float, int]]]] = []  # (price, starts), cheapest first
        self.mode_prices: list[dict[Mode, float]] = []
        self.possible: list[Domain] = []
        self.room_users: dict[str, list[Entry]] = defaultdict(list)
        for entry in lessons:
            budget.check()
            self._add(entry)
        self._conflicts: dict[tuple[object, ...], int] = {}
        self._meetings: dict[tuple[object, ...], int] = {}
        self._classmates: dict[Entry, list[Entry]] = {}

    def staff(self, entry: Entry, teacher: str | None) -> tuple[str, ...]:
        return entry.offering.teachers if teacher is None else (teacher,)

    def _add(self, entry: Entry) -> None:
        index, domains, forbidden = self.index, self.domains, float("inf")
        possible: Domain = {}
        levels, prices = {}, {}
        for (teacher, away), weeks in product(domains.teachers(entry).items(), entry.week_choices):
            sets = [one for one in self.single[entry] if one.admits(index, entry, self.staff(entry, teacher), None)]
            timed, share = [one for one in sets if one.kind.by_time], index.weeks.share(weeks)
            by_price: dict[float, int] = defaultdict(int)
            for bit in bits(domains.starts(entry) & ~away):
                day, start = divmod(bit, domains.width)
                price = sum(_price(one, time_amount(index, one, entry, day, start, weeks)) for one in timed)
                by_price[price * share] |= 1 << bit
            levels[teacher, weeks] = sorted(level for level in by_price.items() if level[0] < forbidden)
            allowed = union(starts for _, starts in levels[teacher, weeks])
            housed = [one for one in sets if one.kind.by_room]
            change = sum(_price(one, teacher_amount(one, entry, teacher)) for one in sets) if teacher else 0
            for room, closed in domains.rooms(entry).items():
                price = change + sum(_price(one, room_amount(index, one, entry, room)) for one in housed)
                for apart in (False, True) if entry in self._splittable else (False,):
                    if price < forbidden and allowed & ~closed:
                        mode = Mode(room, teacher, apart, weeks)
                        possible[mode], prices[mode] = allowed & ~closed, price * share
        self.possible.append(possible)
        self.levels.append(levels)
        self.mode_prices.append(prices)
        for part in {part for mode in possible for part in index.parts(mode.room)}:
            self.room_users[part].append(entry)

    def cheapest(self, entry: Entry, possible: Domain) -> tuple[float, Mode, int]:
        """The lowest price among these placements, with its mode and the starts that have it."""
        levels, prices = self.levels[entry.number], self.mode_prices[entry.number]
        found = []
        for mode, starts in possible.items():
            price, cheap = next(level for level in levels[mode.presence] if level[1] & starts)
            found.append((price + prices[mode], mode, cheap & starts))
        return min(found, key=lambda priced: priced[0])

    def classmates(self, entry: Entry) -> list[Entry]:
        """The lessons that would clash with this one over a class."""
        if entry not in self._classmates:
            parallel = self.index.side_by_side(entry)
            self._classmates[entry] = [other for other in self.index.classmates(entry) if other not in parallel]
        return self._classmates[entry]

    def meeting(self, lesson: Placed, other: Entry) -> int:
        """The starts at which `other` would share a period with `lesson`, or overlap it on the clock."""
        entry, domains = lesson.entry, self.domains
        if not self.index.clock.overlaps:
            return touching(domains.span(lesson.day, lesson.start, entry.length), other.length)
        key = lesson.start, entry.length, entry.bells, other.length, other.bells
        if key not in self._meetings:
            starts = range(domains.width - other.length + 1)
            self._meetings[key] = union(self.index.at_the_same_time(entry, lesson.start, other, p) << p for p in starts)
        return self._meetings[key] << lesson.day * domains.width

    def edges(self, entry: Entry) -> list[Edge]:
        found = []
        for one in self.paired.get(entry, ()):
            position = one.entries.index(entry)
            others = range(len(one.entries)) if one.kind.by_pair else (position - 1, position + 1)
            found += [
                Edge(one, one.entries[n], position < n) for n in others if n != position and 0 <= n < len(one.entries)
            ]
        return found

    def conflicts(self, edge: Edge, lesson: Placed, room: str | None) -> int:
        """The starts at which the edge's other lesson, in `room`, breaks the rule in a week that has both."""
        one, other = edge.rule, edge.other
        rooms = (lesson.room, room) if one.kind.reads_rooms else (None, None)
        if one.kind.reads_rooms == "building":
            rooms = (self.index.building(lesson.room), self.index.building(room))
        owner = one if one.kind.reads_total else one.number
        shapes = lesson.end, lesson.entry.bells, other.length, other.bells, other.offering.cross_shifts
        key = owner, edge.first, lesson.day, lesson.start, shapes, rooms
        if key not in self._conflicts:
            found = 0
            for bit in bits(self.domains.shape(other)):
                placed = placed_at(other, *divmod(bit, self.domains.width), room)
                pair = (lesson, placed) if edge.first else (placed, lesson)
                found |= bool(amount(self.index, one, *pair)) << bit
            self._conflicts[key] = found
        return self._conflicts[key]


def _price(lesson_set: LessonSet, count: int) -> float:
    weight = lesson_set.rule.weight
    return 0 if not count else float("inf") if weight == "hard" else count * weight
