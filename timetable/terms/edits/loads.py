"""How many periods each class and teacher needs in a week, and how many they have."""

from __future__ import annotations

from collections import Counter
from functools import cached_property
from typing import NamedTuple

from solver.problem import UNAVAILABLE, Problem


class Load(NamedTuple):
    needs: int
    has: int

    @property
    def excess(self) -> int:
        return max(0, self.needs - self.has)


class Loads:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.index = problem, problem.index
        self._leaves: dict[str, Load] = {}

    def of_group(self, name: str) -> Load:
        """The load of the sub-group that has the least to spare."""
        return max(map(self._of_leaf, self.index.leaves(name)), key=lambda load: load.needs - load.has)

    def of_teacher(self, name: str) -> Load:
        """Sheets that are still to be assigned do not count. The teacher's most hours bound what they have."""
        most, has = self.index.teachers[name].max_hours, self._open("teachers", name)
        if most is not None:
            has = min(has, int(round(most / self.problem.hours_per_period, 6)))
        return Load(self._taught[name], has)

    def _of_leaf(self, leaf: str) -> Load:
        if leaf not in self._leaves:
            needs = sum(entry.length for entry in self.index.of_leaf.get(leaf, ()))
            self._leaves[leaf] = Load(needs, self._open("groups", leaf))
        return self._leaves[leaf]

    def _open(self, scope: str, name: str) -> int:
        marks = self.index.marks(scope, name)
        breaks = sum(marks[day][period] != UNAVAILABLE for day, period in self.problem.breaks)
        return sum(len(row) - row.count(UNAVAILABLE) for row in marks) - breaks

    @cached_property
    def _taught(self) -> Counter[str | None]:
        taught: Counter[str | None] = Counter()
        for offering in self.index.offerings.values():
            for name in offering.teachers or (offering.pinned_teacher,):
                taught[name] += sum(lesson.length for lesson in offering.lessons)
        return taught
