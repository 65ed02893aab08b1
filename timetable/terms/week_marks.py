"""A term's week as a grid of marks: a string a day, a character a period."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby

from solver.problem import Problem, Time

KEEP = "-"  # in a grid that is laid over others: leaves their mark


@dataclass(frozen=True)
class Week:
    days: tuple[str, ...]
    periods: tuple[str, ...]
    shifts: tuple[tuple[str, range], ...]  # each run of periods in one shift
    breaks: frozenset[Time]

    @classmethod
    def of(cls, problem: Problem) -> Week:
        rows = problem.periods
        names = [row.start or row.name or str(i + 1) for i, row in enumerate(rows)]
        runs = [(shift, list(run)) for shift, run in groupby(range(len(rows)), lambda i: rows[i].shift or "")]
        shifts = tuple((shift, range(run[0], run[-1] + 1)) for shift, run in runs)
        return cls(problem.days, tuple(names), shifts, frozenset(problem.breaks))

    def filled(self, mark: str) -> list[str]:
        return [mark * len(self.periods)] * len(self.days)

    def holds(self, grid: Sequence[str], marks: Collection[str]) -> bool:
        """Whether the grid has this week's shape, and no other marks."""
        return len(grid) == len(self.days) and all(
            len(row) == len(self.periods) and all(mark in marks for mark in row) for row in grid
        )

    def spoken(self, times: Iterable[Sequence[int]]) -> str:
        """Names a run by its first and last period, and a whole day by itself: "Mon 07:30-09:10, 14:00; Tue"."""
        days = []
        for day, pairs in groupby(sorted(map(tuple, times)), lambda time: time[0]):
            periods = [period for _, period in pairs]
            runs = [[p for _, p in run] for _, run in groupby(enumerate(periods), lambda pair: pair[1] - pair[0])]
            words = ", ".join("–".join(self.periods[p] for p in sorted({run[0], run[-1]})) for run in runs)
            days.append(self.days[day] if len(periods) == len(self.periods) else f"{self.days[day]} {words}")
        return "; ".join(days)


def times_marked(grid: Sequence[str], mark: str) -> list[list[int]]:
    return [[day, period] for day, row in enumerate(grid) for period, found in enumerate(row) if found == mark]
