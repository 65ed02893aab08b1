"""The kernel's primitives as Python objects, while rules are still being added to them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple

from solver.index import Entry
from solver.kernel.codes import NO_LIMIT, NONE, READS_TIME, SUM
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
    parts: tuple[int, ...] = ()  # masks
    lunches: tuple[tuple[int, int], ...] = ()  # a mask, and how many of its periods are excused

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
    per_shift: int = 0
    rooms: int = NONE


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
    per_shift: int = 0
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
    closed: Sequence[int] | None = None  # a mask a day
    has_parallel: bool = False
    at_once: int = 1
    capacity: int = NO_LIMIT
    overlaps: int = NONE  # the accumulator of its first day; those of the other days follow
    links: list[Link] = field(default_factory=list)  # of a room's: they apply to whichever lesson is on it
    probes: dict[int, list[Probe]] = field(default_factory=lambda: defaultdict(list))  # by day


@dataclass
class Variant:
    entry: Entry
    teachers: tuple[str, ...]
    weeks: str | None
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
    """A `weeks` that is a number is a mask of `Index.weeks.kinds`."""

    def __init__(self, problem: Problem, scale: int) -> None:
        self.problem, self.index, self.scale = problem, problem.index, scale
        self.days, self.periods = self.index.day_count, self.index.period_count
        self.slots = self.days * self.periods
        self.times = [(day, period) for day in range(self.days) for period in range(self.periods)]
        self.whole_day = (1 << self.periods) - 1
        self.joins = mask(period for period in range(self.periods - 1) if self.index.in_one_shift(period, 2))
        self.shifts = {
            name: mask(p for p, own in enumerate(self.index.shifts) if own == name) for name in self.index.shifts
        }
        self.breaks = self.masks(problem.breaks)
        self.room_names: list[str | None] = [None, *self.index.rooms]  # a room's column in the room tables
        self.room_numbers = {name: number for number, name in enumerate(self.index.rooms)}
        self.every_week = self.index.weeks.mask(None)
        self.teacher_numbers = {name: number for number, name in enumerate(self.index.teachers)}
        self.variants: list[Variant] = []
        self.of_lesson: list[range] = []
        for entry in self.index.lessons:
            offering = entry.offering
            staffs: list[tuple[str, ...]] = (
                [(name,) for name in self.index.candidates(offering)] if offering.assign_teacher else []
            )
            first = len(self.variants)
            self.variants += [
                Variant(entry, *choice) for choice in product(staffs or [offering.teachers], entry.week_choices)
            ]
            self.of_lesson.append(range(first, len(self.variants)))
        self.tracks: list[Track] = []
        self.room_tracks: dict[str, dict[int, int]] = {}  # by room, then by weeks
        self.closure_tracks: dict[str, int] = {}  # of rooms with several tracks: one more, for the closed periods
        self._track_numbers: dict[tuple[frozenset[int], bool], int] = {}
        self.accumulators: list[Accumulator] = []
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

    def teacher_choices(self, entry: Entry) -> int:
        return len(self.of_lesson[entry.number]) // len(entry.week_choices)

    def lessons_of(self, variants: Iterable[int]) -> tuple[int, ...]:
        return tuple(dict.fromkeys(self.variants[number].entry.number for number in variants))

    def in_weeks(self, variants: tuple[int, ...], weeks: int) -> tuple[int, ...]:
        if weeks == self.every_week:
            return variants
        return tuple(number for number in variants if self.index.weeks.mask(self.variants[number].weeks) & weeks)

    def weeks_told_apart(self, entries: Iterable[Entry]) -> list[int]:
        """Splits the term's weeks into parts, each of which every one of these lessons runs in wholly or not at all."""
        if not self.index.weeks.in_use:
            return [self.every_week]
        return self.index.weeks.told_apart(name for entry in entries for name in entry.lesson.weeks)

    def track(self, variants: tuple[int, ...]) -> int:
        """Everyone with the same lessons shares a track. This is any that they have, for a rule to read."""
        shared = self._track_numbers.get((frozenset(variants), True))
        return self.exclusive_track(variants, False) if shared is None else shared

    def exclusive_track(self, variants: tuple[int, ...], has_parallel: bool) -> int:
        """A teacher cannot share a class's track if parallel lessons, which clash for the teacher, are on it."""
        number = self._track_numbers.setdefault((frozenset(variants), has_parallel), len(self.tracks))
        if number == len(self.tracks):
            self.tracks.append(Track(variants, has_parallel=has_parallel))
        return number

    def tracks_of_room(self, room: str | None, weeks: str | None) -> list[int]:
        """Those that a lesson in this room and set of weeks lies on."""
        own = self.index.weeks.mask(weeks)
        parts = self.index.parts(room)
        found = [track for part in parts for mask_, track in self.room_tracks[part].items() if mask_ & own]
        return found + [self.closure_tracks[part] for part in parts if part in self.closure_tracks]

    def add(self, accumulator: Accumulator) -> int:
        self.accumulators.append(accumulator)
        return len(self.accumulators) - 1

    def link(self, variants: Iterable[int], link: Link) -> None:
        for number in variants:
            self.variants[number].links.append(link)


def mask(periods: Iterable[int]) -> int:
    return sum(1 << period for period in set(periods))
