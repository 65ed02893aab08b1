"""What a teacher's week must have room for: the periods that they need, and their fixed commitments."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from solver.index import Entry, Index
from solver.problem import UNAVAILABLE, Grid, Problem, Time

Times = frozenset[Time]


class Need(NamedTuple):
    """The periods needed by the lessons that can only be at some times, and how many of those times are open."""

    shifts: tuple[str, ...]
    periods: float
    open: int
    times: list[list[int]]  # each [day, period] that painting can open

    @property
    def is_short(self) -> bool:
        return self.periods > self.open


class Commitment(NamedTuple):
    entry: Entry
    day: str
    time: str
    closed: bool  # the teacher is unavailable then
    times: list[list[int]]  # empty if painting cannot open them all


@dataclass(frozen=True)
class Needs:
    """Periods are means over the weeks. Sheets that are still to be assigned do not count."""

    teaching: float
    planning: float
    whole: Need
    parts: list[Need]  # those within fewer times, such as one shift's, the tightest first
    commitments: list[Commitment]

    @property
    def each(self) -> list[Need]:
        return [*self.parts, self.whole]

    @property
    def shortfall(self) -> Need | None:
        return next((need for need in self.each if need.is_short), None)


def needs_of(problem: Problem, teacher: str) -> Needs:
    index = problem.index
    entries = [
        entry
        for entry in index.of_teacher.get(teacher, ())
        if not entry.offering.assign_teacher or entry.offering.pinned_teacher == teacher
    ]
    free, times = _open(index, index.marks("teachers", teacher)), {entry: _times(index, entry) for entry in entries}
    in_shifts = _open(index, index.shift_grid(index.teachers[teacher]) or index.grid_closing(()))

    def listed(some: Times) -> list[list[int]]:
        return sorted(map(list, some))

    def need(within: Times) -> Need:
        periods = sum(index.mean_periods(entry) for entry in entries if times[entry] <= within)
        shifts = dict.fromkeys(index.shifts[period] for period in sorted({period for _, period in within}))
        return Need(tuple(filter(None, shifts)), round(periods, 2), len(within & free), listed(within & in_shifts))

    every = Times().union(*times.values())
    parts = map(need, dict.fromkeys(times[entry] for entry in entries if not entry.lesson.at and times[entry] != every))
    planning = sum(index.mean_periods(entry) for entry in entries if entry.offering.planning)
    fixed = sorted((entry.lesson.at, entry.number) for entry in entries if entry.lesson.at)
    commitments = [
        Commitment(
            entry,
            problem.days[day],
            index.period_name(period, entry),
            not times[entry] <= free,
            listed(times[entry]) if times[entry] <= in_shifts else [],
        )
        for (day, period), entry in ((at, index.lessons[number]) for at, number in fixed)
    ]
    whole = need(every)
    tightest = sorted(parts, key=lambda part: part.open - part.periods)
    return Needs(round(whole.periods - planning, 2), planning, whole, tightest, commitments)


def _open(index: Index, grid: Grid) -> Times:
    marks = (((day, period), mark) for day, row in enumerate(grid) for period, mark in enumerate(row))
    return frozenset(time for time, mark in marks if mark != UNAVAILABLE) - index.breaks


def _times(index: Index, entry: Entry) -> Times:
    """The periods that a lesson may occupy, whatever its teacher's availability."""
    if at := entry.lesson.at:
        return frozenset((at[0], at[1] + step) for step in range(entry.length))
    grids = [index.marks("groups", leaf) for leaf in entry.leaves]
    return _open(index, index.marks("offerings", entry.offering.id)).intersection(*(_open(index, one) for one in grids))
