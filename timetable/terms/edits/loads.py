"""How many periods each class and teacher needs in a week, and how many they have.

A need is a mean over the term's weeks, in which the options of a block count once.
"""

from __future__ import annotations

from collections import Counter
from functools import cached_property
from typing import NamedTuple

from solver.problem import UNAVAILABLE, Problem


class Load(NamedTuple):
    needs: float
    has: int

    @property
    def excess(self) -> float:
        return max(0, self.needs - self.has)


class Loads:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.index = problem, problem.index
        self._leaves: dict[str, Load] = {}

    def of_group(self, name: str) -> Load:
        """The load of the sub-group that has the least to spare."""
        return max(map(self._of_leaf, self.index.leaves(name)), key=lambda load: load.needs - load.has)

    def of_teacher(self, name: str) -> Load:
        """Sheets still to be assigned do not count. Planning hours and the most hours bound what a teacher has."""
        most, has = self.index.teachers[name].max_hours, self._open("teachers", name) - int(self.planning(name))
        if most is not None:
            has = min(has, int(round(most / self.problem.hours_per_period, 6)))
        return Load(round(self._periods[name, False], 2), max(has, 0))

    def planning(self, name: str) -> float:
        return round(self._periods[name, True], 2)

    def _of_leaf(self, leaf: str) -> Load:
        if leaf not in self._leaves:
            needs = self.index.mean_load(self.index.of_leaf.get(leaf, ()))
            self._leaves[leaf] = Load(round(needs, 2), self._open("groups", leaf))
        return self._leaves[leaf]

    def _open(self, scope: str, name: str) -> int:
        marks = self.index.marks(scope, name)
        breaks = sum(marks[day][period] != UNAVAILABLE for day, period in self.problem.breaks)
        return sum(len(row) - row.count(UNAVAILABLE) for row in marks) - breaks

    @cached_property
    def _periods(self) -> Counter[tuple[str | None, bool]]:
        """By teacher, and by whether they are planning hours."""
        found: Counter[tuple[str | None, bool]] = Counter()
        for code, entries in self.index.of_offering.items():
            sheet = self.index.offerings[code]
            periods = sum(self.index.mean_periods(entry) if entry.lesson.weeks else entry.length for entry in entries)
            for name in sheet.teachers or (sheet.pinned_teacher,):
                found[name, sheet.planning] += periods  # type: ignore[assignment]
        return found
