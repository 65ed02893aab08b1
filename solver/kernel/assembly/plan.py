"""The kernel's primitives as Python objects, while rules are still being added to them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from solver.index import Entry
from solver.kernel.codes import NO_LIMIT, NONE, READS_TIME, ROOMS, SUM
from solver.problem import Problem


class Probe(NamedTuple):
    kind: int
    window: int
    other: int = 0
    shortest: int = 0
    longest: int = 0
    cap: int = NO_LIMIT
    low: int = 0
    high: int = 0
    empty_ok: int = 0
    accumulator: int = NONE
    hard: int = 0
    soft: int = 0

    @property
    def is_unbounded(self) -> bool:
        """Whether its reading is the capped measure itself."""
        return self.low == self.high == 0


class Link(NamedTuple):
    kind: int
    accumulator: int
    value: int = 0
    others: tuple[int, ...] | int = ()
    reads: int = READS_TIME


class Charge(NamedTuple):
    """A row of tallies, and what each unit in it costs."""

    row: int
    hard: int
    soft: int


@dataclass
class Accumulator:
    lessons: tuple[int, ...] = ()  # whom to move when it is broken; none means any
    kind: int = SUM
    cap: int = NO_LIMIT
    low: int = 0
    high: int = 0
    empty_ok: int = 0
    square: int = 0
    curve: int = NONE
    hard: int = 0
    soft: int = 0
    parent: int = NONE
    factor: int = 1
    teacher: int = NONE
    sources: tuple[int, ...] = ()
    first: int = 0
    second: int = 0


@dataclass
class Track:
    variants: tuple[int, ...]
    clashes: int = 0
    sides: int = 0
    closed: Sequence[int] | None = None
    probes: dict[int, list[Probe]] = field(default_factory=lambda: defaultdict(list))  # by day


@dataclass
class Variant:
    entry: Entry
    teachers: tuple[str, ...]
    by_start: list[Charge] = field(default_factory=list)
    by_room: list[Charge] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)


class Rows:
    """Rows of whole numbers, each made once for its key and stored once for its content."""

    def __init__(self) -> None:
        self.rows: list[tuple[int, ...]] = []
        self._by_key: dict[Hashable, int] = {}
        self._by_content: dict[tuple[int, ...], int] = {}

    def get(self, key: Hashable, make: Callable[[], Iterable[int]]) -> int:
        """NONE for a row of zeros."""
        if key not in self._by_key:
            row = tuple(make())
            if any(row) and row not in self._by_content:
                self._by_content[row] = len(self.rows)
                self.rows.append(row)
            self._by_key[key] = self._by_content.get(row, NONE)
        return self._by_key[key]


class Plan:
    def __init__(self, problem: Problem, scale: int) -> None:
        self.problem, self.index, self.scale = problem, problem.index, scale
        self.days, self.periods = self.index.day_count, self.index.period_count
        self.slots = self.days * self.periods
        self.times = [(day, period) for day in range(self.days) for period in range(self.periods)]
        self.whole_day = (1 << self.periods) - 1
        self.joins = mask(period for period in range(self.periods - 1) if self.index.in_one_shift(period, 2))
        self.breaks = self.masks(problem.breaks)
        self.room_names: list[str | None] = [None, *self.index.rooms]  # a room's column in the room tables
        self.teacher_numbers = {name: number for number, name in enumerate(self.index.teachers)}
        self.variants: list[Variant] = []
        self.of_lesson: list[range] = []
        for entry in self.index.lessons:
            offering = entry.offering
            staffs: list[tuple[str, ...]] = (
                [(name,) for name in self.index.candidates(offering)] if offering.assign_teacher else []
            )
            first = len(self.variants)
            self.variants += [Variant(entry, teachers) for teachers in staffs or [offering.teachers]]
            self.of_lesson.append(range(first, len(self.variants)))
        self.tracks: list[Track] = [Track((), clashes=1, sides=ROOMS) for _ in self.index.rooms]  # room n has track n
        self.room_tracks = {name: number for number, name in enumerate(self.index.rooms)}
        self._track_numbers: dict[frozenset[int], int] = {}
        self.accumulators: list[Accumulator] = []
        self.room_links: dict[str, list[Link]] = defaultdict(list)
        self.start_rows, self.room_rows = Rows(), Rows()
        self.curves: list[int] = []
        self.room_counters = 0
        self.fairness: list[int] = []
        self.bundles: list[Sequence[int]] = []  # lessons that must start together
        self.companions: list[Sequence[int]] = []  # lessons that are worth moving together
        self.keep_room: set[int] = set()  # lessons that gain by sharing a room with their siblings

    def masks(self, times: Iterable[tuple[int, int]]) -> list[int]:
        found = [0] * self.days
        for day, period in times:
            found[day] |= 1 << period
        return found

    def variants_of(self, entries: Iterable[Entry], teachers: Sequence[str] | None = None) -> tuple[int, ...]:
        """With `teachers`, only the variants that one of them teaches."""
        found = (number for entry in entries for number in self.of_lesson[entry.number])
        if teachers is None:
            return tuple(found)
        wanted = set(teachers)
        return tuple(number for number in found if not wanted.isdisjoint(self.variants[number].teachers))

    def lessons_of(self, variants: Iterable[int]) -> tuple[int, ...]:
        return tuple(dict.fromkeys(self.variants[number].entry.number for number in variants))

    def track(self, variants: tuple[int, ...]) -> int:
        """Everyone with the same lessons shares a track."""
        number = self._track_numbers.setdefault(frozenset(variants), len(self.tracks))
        if number == len(self.tracks):
            self.tracks.append(Track(variants))
        return number

    def add(self, accumulator: Accumulator) -> int:
        self.accumulators.append(accumulator)
        return len(self.accumulators) - 1

    def link(self, variants: Iterable[int], link: Link) -> None:
        for number in variants:
            self.variants[number].links.append(link)


def mask(periods: Iterable[int]) -> int:
    return sum(1 << period for period in set(periods))
