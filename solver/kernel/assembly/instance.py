"""A rule instance: one rule over one set of lessons in one sort of week, and the primitives that express it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any

from solver.kernel.assembly.plan import Accumulator, Charge, Link, Plan, Probe, Variant, mask
from solver.kernel.codes import (
    BY_ROOM,
    BY_START,
    NO_LIMIT,
    NONE,
    NOT_FOLLOWED,
    NOT_FOLLOWING,
    READS_ROOM,
    RECOUNT,
    TOUCH,
)
from solver.problem import UNAVAILABLE, Grid
from solver.rules.selection import LessonSet

Reading = tuple[int, int, Probe]  # track, day, probe


class RuleInstance:
    """The rule's count is the sum of whatever is added here.

    A linear count is priced where it arises, in cost tables and cells. Any other, and any that fairness watches, is
    gathered in a root accumulator first. `copies` is the number of identical leaves that this instance stands for.
    `weeks` is the kinds of week that it stands for, and `variants` has only those that run in them.
    """

    def __init__(self, plan: Plan, lessons: LessonSet, weeks: int, copies: int, watched: bool) -> None:
        self.plan, self.set, self.params, self.rule = plan, lessons, lessons.params, lessons.rule
        self.weeks, term = weeks, plan.index.weeks
        self.in_any_week = plan.variants_of(lessons.entries, lessons.owners if self.rule.scope == "teachers" else None)
        self.variants = plan.in_weeks(self.in_any_week, weeks)
        self.hard = self.soft = 0
        if self.rule.weight == "hard":
            self.hard = copies * (1 if lessons.kind.whole_term else weeks.bit_count())
        else:
            self.soft = copies * term.weight(weeks) * round(self.rule.weight * (plan.scale // term.total_weight))
        self.teacher = plan.teacher_numbers[str(lessons.name)] if watched and self.soft else NONE
        self.per_shift = int(self.params.get("per_shift", False))
        self.direct = self.rule.growth == "linear" and self.teacher == NONE

    @cached_property
    def lessons(self) -> tuple[int, ...]:
        return () if self.rule.scope == "rooms" else self.plan.lessons_of(self.variants)

    @cached_property
    def track(self) -> int:
        if self.rule.scope == "rooms":
            return self.plan.room_tracks[str(self.set.name)][self.weeks]
        return self.plan.track(self.variants)

    @cached_property
    def marks(self) -> Grid:
        index = self.plan.index
        return index.grid_closing(()) if self.set.name is None else index.marks(self.rule.scope, self.set.name)

    @cached_property
    def open(self) -> list[int]:
        """A mask a day."""
        rows = zip(self.marks, self.plan.breaks, strict=True)
        return [mask(p for p, mark in enumerate(row) if mark != UNAVAILABLE) & ~breaks for row, breaks in rows]

    @cached_property
    def root(self) -> int:
        """An accumulator whose total is the rule's count."""
        growth = self.rule.growth
        shape: dict[str, Any] = {"square": int(growth == "square"), "cap": 1 if growth == "step" else NO_LIMIT}
        return self.plan.add(Accumulator(self.lessons, hard=self.hard, soft=self.soft, teacher=self.teacher, **shape))

    def accumulator(self, low: int = 0, high: int | None = 0, **fields: Any) -> int:
        """An accumulator whose distance from `low`..`high` adds to the count."""
        price: dict[str, Any] = {"hard": self.hard, "soft": self.soft} if self.direct else {"parent": self.root}
        return self.plan.add(
            Accumulator(self.lessons, low=low, high=NO_LIMIT if high is None else high, **price, **fields)
        )

    def by_offering(self) -> list[tuple[int, ...]]:
        return list(self._by("id").values())

    def by_subject(self) -> dict[str, tuple[int, ...]]:
        return self._by("subject")

    def _by(self, field: str) -> dict[str, tuple[int, ...]]:
        found = defaultdict(list)
        for number in self.variants:
            found[getattr(self.plan.variants[number].entry.offering, field)].append(number)
        return {key: tuple(variants) for key, variants in found.items()}

    def daily(self, probe: Probe | Callable[[int], Probe]) -> list[Reading]:
        return [(self.track, day, probe(day) if callable(probe) else probe) for day in range(self.plan.days)]

    def feed(self, accumulator: int, readings: Iterable[Reading]) -> None:
        for track, day, probe in readings:
            if probe.window or probe.low:
                self.plan.tracks[track].probes[day].append(probe._replace(accumulator=accumulator))

    def count_each(self, readings: Iterable[Reading]) -> None:
        """Each reading adds to the count."""
        if self.direct:
            self.feed(NONE, ((track, day, p._replace(hard=self.hard, soft=self.soft)) for track, day, p in readings))
        else:
            self.feed(self.root, readings)

    def count_sum(
        self, readings: Sequence[Reading], low: int = 0, high: int | None = 0, empty_ok: bool = False
    ) -> None:
        """The distance of the readings' sum from `low`..`high` adds to the count.

        A single probe can take the bounds itself, and needs no accumulator, unless it has bounds of its own.
        """
        readings = [reading for reading in readings if reading[2].window]
        if low == 0 and high is None:
            return
        if low == 0 and high == 0:
            self.count_each(readings)
        elif len(readings) == 1 and readings[0][2].is_unbounded:
            track, day, probe = readings[0]
            limited = probe._replace(low=low, high=NO_LIMIT if high is None else high, empty_ok=int(empty_ok))
            self.count_each([(track, day, limited)])
        else:
            self.feed(self.accumulator(low, high, empty_ok=int(empty_ok)), readings)

    def recount_tracks(self, kind: int, tracks: Sequence[int], high: int = 0, window: int = -1, **fields: Any) -> None:
        """`window` is the periods that the count depends on."""
        accumulator = self.accumulator(high=high, kind=kind, sources=tuple(tracks), **fields)
        probe = Probe(RECOUNT, self.plan.whole_day & window)
        self.feed(accumulator, ((track, day, probe) for track in tracks for day in range(self.plan.days)))

    def recount_lessons(self, kind: int, variants: tuple[int, ...], high: int = 0, **fields: Any) -> None:
        if len(variants) > 1:
            accumulator = self.accumulator(high=high, kind=kind, sources=variants, per_shift=self.per_shift, **fields)
            self.plan.link(variants, Link(TOUCH, accumulator))

    def count_pairs(self, kind: int, value: int = 0) -> None:
        if len(self.lessons) > 1:
            self.plan.link(self.variants, Link(kind, self.root, value, self.variants, per_shift=self.per_shift))

    def count_followed(
        self, accumulator: int, firsts: tuple[int, ...], thens: tuple[int, ...], within: int = NO_LIMIT
    ) -> None:
        """Adds the pairs of one day in which one of `thens` follows one of `firsts`, fewer than `within` periods on."""
        self.plan.link(firsts, Link(NOT_FOLLOWED, accumulator, within, thens, per_shift=self.per_shift))
        self.plan.link(thens, Link(NOT_FOLLOWING, accumulator, within, firsts, per_shift=self.per_shift))

    def count_starts(
        self, key: Callable[[Variant], Hashable], tally: Callable[[Variant, int, int], int], accumulator: int = NONE
    ) -> None:
        """Adds `tally(variant, day, period)` to the count, or to `accumulator`. Variants of equal `key` share a row."""
        for number in self.variants:
            variant = self.plan.variants[number]
            row = self.plan.start_rows.get(
                (self.set.number, key(variant)),
                lambda: (tally(variant, *time) for time in self.plan.times),  # noqa: B023
            )
            if row != NONE and self.direct and accumulator == NONE:
                variant.by_start.append(Charge(row, self.hard, self.soft))
            elif row != NONE:
                variant.links.append(Link(BY_START, self.root if accumulator == NONE else accumulator, row))

    def count_rooms(self, key: Callable[[Variant], Hashable], tally: Callable[[Variant, str | None], int]) -> None:
        for number in self.variants:
            variant = self.plan.variants[number]
            row = self.plan.room_rows.get(
                (self.set.number, key(variant)),
                lambda: (tally(variant, room) for room in self.plan.room_names),  # noqa: B023
            )
            if row != NONE and self.direct:
                variant.by_room.append(Charge(row, self.hard, self.soft))
            elif row != NONE:
                variant.links.append(Link(BY_ROOM, self.root, row, reads=READS_ROOM))


FORMS: dict[str, Callable[[RuleInstance], None]] = {}


def form(translate: Callable[[RuleInstance], None]) -> Callable[[RuleInstance], None]:
    """Enters the kernel's form of the catalogue kind that has the function's name."""
    FORMS[translate.__name__] = translate
    return translate
