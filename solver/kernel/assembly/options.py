"""Where each lesson may go, what it costs there, and which lessons go with it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from solver.kernel.assembly.plan import Charge, Plan, Variant
from solver.kernel.codes import NO_LIMIT, NONE
from solver.kernel.layout import PRICE

Array = np.ndarray[Any, Any]

MOST_COMPANIONS = 400


class Options:
    """A start or a room is allowed if no other breaks fewer hard rules by itself. A pin allows one start."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.start_tallies = np.array(plan.start_rows.rows, np.int64).reshape(-1, plan.slots)
        self.room_tallies = np.array(plan.room_rows.rows, np.int64).reshape(-1, len(plan.room_names))
        self.starts: list[tuple[int, ...]] = []  # by start row
        self.rooms: list[tuple[int, ...]] = []  # by room row, cheapest and smallest first
        self.cheap_rooms: list[int] = []  # how many of those cost the least
        self._start_prices: list[Array] = []
        self._room_prices: list[Array] = []
        self._rows: dict[Hashable, int] = {}
        self._columns = {name: column for column, name in enumerate(plan.room_names)}
        self._capacities = np.array([NO_LIMIT] + [room.capacity or NO_LIMIT for room in plan.problem.rooms])
        self.start_row = [self._start_row(variant) for variant in plan.variants]
        self.room_row = [self._room_row(variant) for variant in plan.variants]
        self.start_prices = np.array(self._start_prices, PRICE).reshape(-1, plan.slots)
        self.room_prices = np.array(self._room_prices, PRICE).reshape(-1, len(plan.room_names))
        self.bundle = _rings(len(plan.of_lesson), plan.bundles)
        self.companions: dict[int, dict[int, None]] = defaultdict(dict)
        for lessons in plan.companions:
            for lesson in lessons if len(lessons) <= MOST_COMPANIONS else ():
                self.companions[lesson].update(dict.fromkeys(lessons))
        lessons_ = list(enumerate(plan.of_lesson))
        self.movable = [n for n, own in lessons_ if any(len(self.starts[self.start_row[v]]) > 1 for v in own)]
        self.room_movable = [n for n, own in lessons_ if len(self.rooms[self.room_row[own[0]]]) > 1]
        self.assignable = [e.number for e in plan.index.lessons if plan.teacher_choices(e) > 1 and e.position == 0]
        self.week_movable = [entry.number for entry in plan.index.lessons if len(entry.week_choices) > 1]
        self.lower_bound = self._lower_bound()

    def _start_row(self, variant: Variant) -> int:
        plan, lesson = self.plan, variant.entry.lesson
        key = ("start", lesson.length, lesson.at, _merged(variant.by_start))
        if key not in self._rows:
            prices = _prices(self.start_tallies, key[-1])
            within = np.arange(plan.slots) % plan.periods + lesson.length <= plan.periods
            if lesson.at is not None:
                within &= np.arange(plan.slots) == lesson.at[0] * plan.periods + lesson.at[1]
            prices["allowed"] = within & (prices["hard"] == prices["hard"][within].min())
            self._rows[key] = len(self.starts)
            self.starts.append(tuple(np.flatnonzero(prices["allowed"]).tolist()))
            self._start_prices.append(prices)
        return self._rows[key]

    def _room_row(self, variant: Variant) -> int:
        fitting = self.plan.index.fitting_rooms(variant.entry)
        key = ("room", fitting, _merged(variant.by_room))
        if key not in self._rows:
            prices = _prices(self.room_tallies, key[-1])
            prices["hard"] += 1
            prices["hard"][[self._columns[name] for name in fitting]] -= 1
            columns = np.array([self._columns[name] for name in fitting or [None]])
            columns = columns[prices["hard"][columns] == prices["hard"][columns].min()]
            columns = columns[np.lexsort((self._capacities[columns], prices["soft"][columns]))]
            prices["allowed"][columns] = 1
            self._rows[key] = len(self.rooms)
            self.rooms.append(tuple((columns + NONE).tolist()))
            self.cheap_rooms.append(int(np.sum(prices["soft"][columns] == prices["soft"][columns[0]])))
            self._room_prices.append(prices)
        return self._rows[key]

    def _lower_bound(self) -> int:
        """No clean timetable costs less than each lesson at its own cheapest place."""
        starts = [int(row["soft"][row["allowed"] > 0].min()) for row in self._start_prices]
        rooms = [int(row["soft"][row["allowed"] > 0].min()) for row in self._room_prices]
        return sum(min(starts[self.start_row[v]] + rooms[self.room_row[v]] for v in own) for own in self.plan.of_lesson)


def _merged(charges: Iterable[Charge]) -> tuple[Charge, ...]:
    total: dict[int, tuple[int, int]] = {}
    for row, hard, soft in charges:
        before = total.get(row, (0, 0))
        total[row] = before[0] + hard, before[1] + soft
    return tuple(Charge(row, *cost) for row, cost in sorted(total.items()))


def _prices(tallies: Array, charges: Iterable[Charge]) -> Array:
    prices = np.zeros(tallies.shape[1], PRICE)
    for row, hard, soft in charges:
        prices["hard"] += hard * tallies[row]
        prices["soft"] += soft * tallies[row]
    return prices


def _rings(count: int, sets: Iterable[Sequence[int]]) -> list[int]:
    """Each lesson's successor in a ring of all the lessons that the sets join it to."""
    following, ring_of = list(range(count)), {lesson: [lesson] for lesson in range(count)}
    for lessons in sets:
        for other in lessons[1:]:
            ring, absorbed = ring_of[lessons[0]], ring_of[other]
            if ring is not absorbed:
                following[lessons[0]], following[other] = following[other], following[lessons[0]]
                ring += absorbed
                ring_of.update(dict.fromkeys(absorbed, ring))
    return following
