"""Every option of every lesson, with its price, and which options conflict.

An option is a start and a mode to hold the lesson. A lesson's options are a mask of starts for each mode, so a whole
row of the conflict graph is struck with one operation.
"""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from solver.diagnosis import traits
from solver.diagnosis.budget import Budget
from solver.diagnosis.domains import Domains, bits, union
from solver.index import Entry
from solver.problem import Problem
from solver.rules.kind import Placed
from solver.rules.selection import LessonSet

_PAIRS = traits.TIME_PAIRS | traits.ROOM_PAIRS


class Mode(NamedTuple):
    room: str | None
    teacher: str | None  # who is assigned; None where the teachers are given
    apart: bool


Domain = dict[Mode, int]


class Edge(NamedTuple):
    """A hard rule between one lesson and `other`."""

    rule: LessonSet
    other: Entry
    first: bool  # the lesson comes before `other` in the set


class Graph:
    def __init__(self, problem: Problem, budget: Budget) -> None:
        self.problem, self.index, self.domains = problem, problem.index, Domains(problem)
        lessons, sets = self.index.lessons, [one for one in traits.sets_in(problem) if one.rule.weight]
        self.single: dict[Entry, list[LessonSet]] = defaultdict(list)  # sets that price each lesson alone
        self.paired: dict[Entry, list[LessonSet]] = defaultdict(list)  # hard sets that forbid pairs of options
        self.scored: list[LessonSet] = []  # the others, scored as the lessons are placed
        for one in sets:
            rule = one.rule
            by_lesson = rule.kind in traits.BY_TIME | traits.BY_ROOM and (rule.hard or rule.growth == "linear")
            if by_lesson and rule.scope != "rooms":
                for entry in one.entries:
                    self.single[entry].append(one)
            elif rule.kind != "fairness":  # it reads every other cost, so only a whole timetable is scored by it
                self.scored.append(one)
            for entry in one.entries if rule.hard and rule.kind in _PAIRS | traits.ORDERED else ():
                self.paired[entry].append(one)
        self._splittable = {entry for one in sets if traits.reads_blocks(one) for entry in one.entries}
        self.alike = {entry: alike for alike in traits.alike_lessons(lessons, sets) for entry in alike}
        self.levels: list[dict[str | None, list[tuple[float, int]]]] = []  # by teacher: (price, starts), cheapest first
        self.mode_prices: list[dict[Mode, float]] = []
        self.options: list[Domain] = []
        self.room_users: dict[str, list[Entry]] = defaultdict(list)
        for entry in lessons:
            budget.check()
            self._add(entry)
        self._conflicts: dict[tuple[object, ...], int] = {}
        self._classmates: dict[Entry, list[Entry]] = {}

    def staff(self, entry: Entry, teacher: str | None) -> tuple[str, ...]:
        return entry.offering.teachers if teacher is None else (teacher,)

    def _add(self, entry: Entry) -> None:
        index, domains, forbidden = self.index, self.domains, float("inf")
        options: Domain = {}
        levels, prices = {}, {}
        for teacher, away in domains.teachers(entry).items():
            sets = [one for one in self.single[entry] if one.admits(index, entry, self.staff(entry, teacher), None)]
            timed = [one for one in sets if one.rule.kind in traits.BY_TIME]
            by_price: dict[float, int] = defaultdict(int)
            for bit in bits(domains.starts(entry) & ~away):
                time = divmod(bit, domains.width)
                by_price[sum(_price(one, traits.time_amount(index, one, entry, *time)) for one in timed)] |= 1 << bit
            levels[teacher] = sorted((price, starts) for price, starts in by_price.items() if price < forbidden)
            allowed = union(starts for _, starts in levels[teacher])
            housed = [one for one in sets if one.rule.kind in traits.BY_ROOM]
            change = sum(_price(one, traits.teacher_amount(one, entry, teacher)) for one in sets) if teacher else 0
            for room, closed in domains.rooms(entry).items():
                price = change + sum(_price(one, traits.room_amount(index, one, entry, room)) for one in housed)
                for apart in (False, True) if entry in self._splittable else (False,):
                    if price < forbidden and allowed & ~closed:
                        mode = Mode(room, teacher, apart)
                        options[mode], prices[mode] = allowed & ~closed, price
        self.options.append(options)
        self.levels.append(levels)
        self.mode_prices.append(prices)
        for part in {part for mode in options for part in index.parts(mode.room)}:
            self.room_users[part].append(entry)

    def cheapest(self, entry: Entry, options: Domain) -> tuple[float, Mode, int]:
        """The lowest price among these options, with its mode and the starts that have it."""
        levels, prices = self.levels[entry.number], self.mode_prices[entry.number]
        found = []
        for mode, starts in options.items():
            price, cheap = next(level for level in levels[mode.teacher] if level[1] & starts)
            found.append((price + prices[mode], mode, cheap & starts))
        return min(found, key=lambda option: option[0])

    def classmates(self, entry: Entry) -> list[Entry]:
        if entry not in self._classmates:
            self._classmates[entry] = self.index.classmates(entry)
        return self._classmates[entry]

    def edges(self, entry: Entry) -> list[Edge]:
        found = []
        for one in self.paired.get(entry, ()):
            position = one.entries.index(entry)
            others = range(len(one.entries)) if one.rule.kind in _PAIRS else (position - 1, position + 1)
            found += [
                Edge(one, one.entries[n], position < n) for n in others if n != position and 0 <= n < len(one.entries)
            ]
        return found

    def conflicts(self, edge: Edge, lesson: Placed, room: str | None) -> int:
        """The starts at which the edge's other lesson, in `room`, breaks the rule with `lesson`."""
        one, other = edge.rule, edge.other
        rooms = (lesson.room, room) if one.rule.kind in traits.ROOM_PAIRS else (None, None)
        if one.rule.kind in ("travel", "building_gap"):
            rooms = (self.index.building(lesson.room), self.index.building(room))
        owner = one if one.rule.kind == "grouped" else one.number
        key = owner, edge.first, lesson.day, lesson.start, lesson.end, other.length, other.offering.cross_shifts, rooms
        if key not in self._conflicts:
            found = 0
            for bit in bits(self.domains.shape(other)):
                placed = traits.standing(other, *divmod(bit, self.domains.width), room)
                pair = (lesson, placed) if edge.first else (placed, lesson)
                found |= bool(traits.amount(self.index, one, *pair)) << bit
            self._conflicts[key] = found
        return self._conflicts[key]


def _price(lesson_set: LessonSet, amount: int) -> float:
    weight = lesson_set.rule.weight
    return 0 if not amount else float("inf") if weight == "hard" else amount * weight
