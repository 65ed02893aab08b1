"""One set of lessons as the model sees it, and the penalty that one rule keeps of it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import accumulate
from typing import TypeVar

from solver.diagnosis.budget import Budget
from solver.diagnosis.traits import always_holds
from solver.exact.algebra import ONE, ZERO, Algebra, Sum, total
from solver.exact.variables import Bundle, Timing, Variables
from solver.problem import UNAVAILABLE, Time
from solver.rules.selection import LessonSet

MICRO = 10**6  # costs are whole millionths
Key = TypeVar("Key", bound=Hashable)


def summed(pairs: Iterable[tuple[Key, Sum]]) -> dict[Key, Sum]:
    found = defaultdict(list)
    for key, part in pairs:
        found[key].append(part)
    return {key: total(parts) for key, parts in found.items()}


class SetView:
    """In `timings`, `on` says that the lesson is there and that it belongs to the set."""

    def __init__(self, variables: Variables, lesson_set: LessonSet, budget: Budget) -> None:
        self.variables, self.algebra, self.index, self.budget = variables, variables.algebra, variables.index, budget
        self.set, self.params = lesson_set, lesson_set.params
        self.days, self.periods = range(self.index.day_count), range(self.index.period_count)
        self.bundles = [self._seen(bundle) for bundle in variables.bundles_of(lesson_set.entries)]
        self.timings = [timing for bundle in self.bundles for timing in bundle.timings]
        self.size = sum(len(bundle.entries) for bundle in self.bundles)

    def _seen(self, bundle: Bundle) -> Bundle:
        if always_holds(self.set, bundle.entries[0]):
            return bundle
        timings = []
        for timing in bundle.timings:
            if self.set.rule.scope == "rooms":
                on = total(flag for room, flag in timing.rooms.items() if self.set.name in self.index.parts(room))
            else:
                on = total(flag for name, flag in timing.teachers.items() if name in self.set.owners)
            if on:
                timings.append(replace(timing, on=on))
        staff = (
            self.variables.assigned.get(bundle.entries[0].offering.id) if self.set.rule.scope == "teachers" else None
        )
        if staff is None or bundle.placed.factors or self.variables.is_held(bundle.entries[0]):
            return Bundle(bundle.entries, timings, total(timing.on for timing in timings))
        chosen = total(flag for name, flag in staff.items() if name in self.set.owners)
        return Bundle(bundle.entries, timings, chosen * bundle.placed.constant)

    def part(self, timing: Timing, choice: Sum) -> Sum:
        """A choice under one of `timings`, counted only while the lesson belongs to the set."""
        return choice if always_holds(self.set, timing.entry) else self.algebra.all_of((timing.on, choice))

    @cached_property
    def exclusive(self) -> bool:
        """No two of the lessons can be at once."""
        entries = [bundle.entries[0] for bundle in self.bundles]
        if self.variables.query.free is not None and any(map(self.variables.is_held, entries)):
            held = [
                (timing.day, p)
                for timing in self.timings
                if not timing.on.factors
                for p in range(timing.start, timing.end)
            ]
            if len(held) > len(set(held)):
                return False
        if self.size < 2 or (self.set.name is not None and self.set.rule.scope != "offerings"):
            return True
        shared = ({*(("g", n) for n in e.leaves), *(("t", n) for n in e.offering.teachers)} for e in entries)
        return bool(set.intersection(*shared))

    @property
    def at_once(self) -> int:
        return 1 if self.exclusive else self.size

    def covering(self, timings: Iterable[Timing]) -> dict[Time, list[Sum]]:
        found = defaultdict(list)
        for timing in timings:
            for period in range(timing.start, timing.end):
                found[timing.day, period].append(timing.on)
        return found

    def any_at_once(self, flags: Sequence[Sum]) -> Sum:
        """`any_of`, for lessons of the set that would meet."""
        if any(flag.constant and not flag.factors for flag in flags):
            return ONE
        return self.algebra.flag(total(flags)) if self.exclusive else self.algebra.any_of(flags)

    def grid(self, timings: Iterable[Timing]) -> list[list[Sum]]:
        users = self.covering(timings)
        return [[self.any_at_once(users.get((day, period), ())) for period in self.periods] for day in self.days]

    @cached_property
    def busy(self) -> list[list[Sum]]:
        return self.grid(self.timings)

    @cached_property
    def worked(self) -> list[Sum]:
        return [self.algebra.any_of(row) for row in self.busy]

    def by_offering(self) -> list[list[Timing]]:
        found = defaultdict(list)
        for timing in self.timings:
            found[timing.entry.offering.id].append(timing)
        return list(found.values())

    def is_open(self, day: int, period: int) -> bool:
        if (day, period) in self.index.breaks:
            return False
        name = self.set.name
        return name is None or self.index.marks(self.set.rule.scope, name)[day][period] != UNAVAILABLE

    def so_far(self, flags: Iterable[Sum]) -> list[Sum]:
        """For each flag, whether it or an earlier one is set."""
        return list(accumulate(flags, lambda a, b: self.algebra.any_of((a, b))))

    def spanned(self, flags: Sequence[Sum]) -> list[Sum]:
        """For each flag, whether it lies from the first that is set to the last."""
        before, after = self.so_far(flags), self.so_far(reversed(flags))[::-1]
        if flags:
            self.algebra.equal(before[-1] - after[0])
        return [self.algebra.flag(a + b - before[-1]) for a, b in zip(before, after, strict=True)]

    def holes(self, flags: Sequence[Sum]) -> list[Sum]:
        return [self.algebra.flag(inside - flag) for inside, flag in zip(self.spanned(flags), flags, strict=True)]


class Penalty:
    """Adds up a rule's count. A `strict` one allows none, and needs no variable for it."""

    def __init__(self, algebra: Algebra, strict: bool) -> None:
        self.algebra, self.strict = algebra, strict
        self.parts: list[Sum] = []
        self.fractions: list[tuple[Sum, float]] = []  # a count that is not whole: the one flag that is set gives it

    def add(self, *excesses: Sum, when: Sum = ONE) -> None:
        """Counts the largest of these, if it is above 0 and `when` is set."""
        if self.strict:
            for excess in excesses:
                self.algebra.at_most(excess, when=when)
        else:
            self.parts.append(self.algebra.above(*excesses, when=when))

    def add_each(self, flags: Iterable[Sum]) -> None:
        """Counts a sum of parts that are never negative."""
        self.add(total(flags))

    def outside(self, count: Sum, minimum: Sum | int, limit: int | None) -> None:
        self.add(ZERO + minimum - count)
        if limit is not None:
            self.add(count - limit)

    def product(self, count: Sum, most: int, other: Sum, other_most: int) -> None:
        """Counts `count` times `other`. Neither is negative, nor above its `most`."""
        if not count or not other:
            return
        most = min(most, self.algebra.high(count))
        for level in range(1, (min(most, 1) if self.strict else most) + 1):
            reached = count if most == 1 else self.algebra.reaches(count, level)
            if min(other_most, self.algebra.high(other)) == 1:
                self.add(reached + other - 1)
            else:
                self.add(other, when=reached)

    def pairs(self, count: Sum, most: int, amount: int) -> None:
        """Counts `amount` for each pair among `count` lessons."""
        most = min(most, 2 if self.strict else most, self.algebra.high(count))
        self.add(*((count * n - n * (n + 1) // 2) * amount for n in range(1, most)))

    @property
    def breaches(self) -> Sum:
        """At least 1 where the rule is broken, and larger the more it is."""
        return total([*self.parts, *(flag * max(1, round(value)) for flag, value in self.fractions if value)])

    def cost(self, weight: float, growth: str) -> Sum:
        grow: Callable[[float], float] = {"square": lambda n: n * n, "step": lambda n: n > 0}.get(growth, float)
        if self.fractions:
            return total(flag * round(grow(value) * weight * MICRO) for flag, value in self.fractions)
        count = total(self.parts)
        if growth == "square":
            count = self.algebra.square(count)
        elif growth == "step":
            count = self.algebra.reaches(count, 1)
        return count * round(weight * MICRO)


Encoding = Callable[[SetView, Penalty], None]
ENCODINGS: dict[str, Encoding] = {}


def encodes(*kinds: str) -> Callable[[Encoding], Encoding]:
    """Enters the CP-SAT form of these kinds, or of the kind that the function is named for."""

    def enter(function: Encoding) -> Encoding:
        ENCODINGS.update(dict.fromkeys(kinds or (function.__name__,), function))
        return function

    return enter
