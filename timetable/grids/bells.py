"""The times of day that a grid shows, by the bells of the classes in it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from solver.clock import BellNames, time_of
from solver.problem import Problem

# In minutes. A shorter pause, and one that follows every period of a shift alike, is only time to change rooms.
SHORTEST_BREAK, SURELY_A_BREAK = 10, 15


class Step(NamedTuple):
    """A row of a week's grid, or a column of the board: a period, or the break between two."""

    period: int | None  # None for a break
    start: str  # without a clock, the period's name or number
    end: str | None
    new_shift: bool = False


class BellTimes:
    def __init__(self, problem: Problem, bells: BellNames) -> None:
        self.index, self.bells = problem.index, bells
        spans = problem.index.clock.periods(bells)
        self.starts = [
            time_of(span[0]) if span else row.start for span, row in zip(spans, problem.periods, strict=True)
        ]
        self.ends = [time_of(span[1]) if span else row.end for span, row in zip(spans, problem.periods, strict=True)]

    def name(self, period: int) -> str:
        return self.starts[period] or self.index.period_name(period)

    def hours(self, start: int, end: int) -> str:
        """Of the periods from `start` to the one before `end`: their clock times or, without a clock, their names."""
        if last := self.ends[end - 1]:
            return f"{self.name(start)}–{last}"
        names = [self.name(period) for period in range(start, end)]
        if self.starts[end - 1] or len(names) == 1:  # a dash would pass the last period's start off as the end
            return ", ".join(names)
        return f"{names[0]}–{names[-1]}"

    @cached_property
    def before_breaks(self) -> frozenset[int]:
        """The periods that a break follows, within their shift."""
        index = self.index
        pauses: dict[str | None, dict[int, int]] = defaultdict(dict)
        for period in range(index.period_count - 1):
            if index.in_one_shift(period, 2):
                pauses[index.shifts[period]][period] = index.clock.pause_after(self.bells, period)
        return frozenset(
            period
            for shift in pauses.values()
            for period, minutes in shift.items()
            if minutes >= SURELY_A_BREAK or (minutes >= SHORTEST_BREAK and minutes > min(shift.values()))
        )

    def steps(self, periods: Sequence[int], breaks: bool = True) -> list[Step]:
        """These periods, with the breaks that lie between them."""
        found, shifts = [], self.index.shifts
        for before, period in zip((None, *periods), periods, strict=False):
            if breaks and before == period - 1 and before in self.before_breaks:
                found.append(Step(None, self.ends[period - 1] or "", self.starts[period]))
            new_shift = before is not None and shifts[before] != shifts[period]
            found.append(Step(period, self.name(period), self.ends[period], new_shift))
        return found
