"""One set of lessons as the model sees it in one kind of week: which periods are busy, which days worked."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import accumulate
from typing import TypeVar

from solver.diagnosis.budget import Budget
from solver.diagnosis.sets import always_belongs
from solver.exact.algebra import ONE, Sum, total
from solver.exact.penalty import Penalty
from solver.exact.variables import Bundle, Timing, Variables
from solver.index import Entry
from solver.problem import UNAVAILABLE, Time
from solver.rules.selection import LessonSet

Key = TypeVar("Key", bound=Hashable)


def summed(pairs: Iterable[tuple[Key, Sum]]) -> dict[Key, Sum]:
    found = defaultdict(list)
    for key, part in pairs:
        found[key].append(part)
    return {key: total(parts) for key, parts in found.items()}


class SetView:
    """The lessons of other `weeks` are absent. In `timings`, `on` says that a lesson is there and belongs to the set.

    For a kind that is counted once for the whole term, `weeks` is every kind of week.
    """

    def __init__(self, variables: Variables, lesson_set: LessonSet, weeks: int, budget: Budget) -> None:
        self.variables, self.algebra, self.index, self.budget = variables, variables.algebra, variables.index, budget
        self.set, self.params, self.weeks = lesson_set, lesson_set.params, weeks
        self.days, self.periods = range(self.index.day_count), range(self.index.period_count)
        self.bundles = [self._seen(bundle) for bundle in self.bundles_of(lesson_set.entries)]
        self.timings = [timing for bundle in self.bundles for timing in bundle.timings]
        self.size = sum(len(bundle.entries) for bundle in self.bundles)

    def bundles_of(self, entries: Iterable[Entry]) -> list[Bundle]:
        """Of any lessons, as these weeks see them."""
        bundles = (bundle.in_weeks(self.weeks) for bundle in self.variables.bundles_of(entries))
        return [bundle for bundle in bundles if bundle.timings]

    def is_certain(self, entry: Entry) -> bool:
        """Whether a lesson that may move is placed in these weeks in every timetable."""
        variables = self.variables
        everywhere = all(mask & self.weeks for mask in variables.domains.weeks(entry).values())
        return everywhere and variables.is_required(entry) and not variables.is_held(entry)

    def _seen(self, bundle: Bundle) -> Bundle:
        """Leaves out what gives a lesson to another teacher or room than the set's."""
        if always_belongs(self.set, bundle.entries[0]):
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
        return choice if always_belongs(self.set, timing.entry) else self.algebra.all_of((timing.on, choice))

    @cached_property
    def exclusive(self) -> bool:
        """Whether no two of the lessons can share a period."""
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
        scope = self.set.rule.scope if self.set.name is not None else None
        if self.size < 2 or scope == "teachers":
            return True
        if scope == "rooms" and self.index.rooms[str(self.set.name)].at_once == 1:
            return True
        if set.intersection(*(set(entry.offering.teachers) for entry in entries)):
            return True
        blocks = [entry.parallel for entry in entries if entry.parallel]
        return len(blocks) == len(set(blocks)) and bool(set.intersection(*(set(entry.leaves) for entry in entries)))

    @property
    def most_at_once(self) -> int:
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


Encoding = Callable[[SetView, Penalty], None]
ENCODINGS: dict[str, Encoding] = {}


def encodes(*kinds: str) -> Callable[[Encoding], Encoding]:
    """Enters the encoding of these kinds, or of the kind that the function is named for."""

    def enter(function: Encoding) -> Encoding:
        ENCODINGS.update(dict.fromkeys(kinds or (function.__name__,), function))
        return function

    return enter
