"""The weeks of a term: which ones each named set holds, and the kinds of week that a timetable has to tell apart."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from solver.problem import Problem


@dataclass(frozen=True)
class WeekKind:
    """Weeks in which every timetable has the same lessons. A term with no fortnightly or part-term lesson has one."""

    numbers: tuple[int, ...]  # its weeks, counted from 0 at the term's first
    sets: tuple[str, ...]  # of the sets that lessons name, those that hold these weeks
    weight: int  # its share of the term is `weight / Weeks.total_weight`


class Weeks:
    """A set of kinds of week is a mask: bit k stands for `kinds[k]`. As a set's name, None means every week."""

    def __init__(self, problem: Problem) -> None:
        self.sets = {row.name: row for row in problem.weeks}
        calendar = problem.calendar
        self.first_monday = _monday(date.fromisoformat(calendar.starts)) if calendar and calendar.starts else None
        if calendar and calendar.starts and calendar.ends:
            self.count = self._number(calendar.ends) + 1
        else:  # one full turn of the sets stands for the term
            self.count = math.lcm(*(row.every for row in problem.weeks))
        named = {name for row in problem.offerings if row.active for lesson in row.lessons for name in lesson.weeks}
        self.in_use = tuple(name for name in self.sets if name in named)

    @cached_property
    def kinds(self) -> tuple[WeekKind, ...]:
        if not self.in_use:
            return (WeekKind(tuple(range(self.count)), (), 1),)
        found = defaultdict(list)
        for number in range(self.count):
            found[tuple(name for name in self.in_use if self.holds(name, number))].append(number)
        unit = math.gcd(*map(len, found.values()))
        return tuple(WeekKind(tuple(numbers), sets, len(numbers) // unit) for sets, numbers in found.items())

    @cached_property
    def total_weight(self) -> int:
        return sum(kind.weight for kind in self.kinds)

    @cached_property
    def _masks(self) -> dict[str | None, int]:
        return {
            name: sum(1 << bit for bit, kind in enumerate(self.kinds) if name is None or name in kind.sets)
            for name in (None, *self.in_use)
        }

    def mask(self, name: str | None) -> int:
        """The kinds of week that a set covers. The set is one that some lesson names."""
        return self._masks[name]

    def weight(self, mask: int) -> int:
        return sum(kind.weight for bit, kind in enumerate(self.kinds) if mask >> bit & 1)

    def share(self, name: str | None) -> float:
        """The part of the term's weeks that a set holds: 0.5 for A weeks."""
        if name is None:
            return 1
        return self.weight(self._masks[name]) / self.total_weight if name in self._masks else self._counted(name)

    def _counted(self, name: str) -> float:
        return len(self.numbers(name)) / self.count

    def meet(self, name: str | None, other: str | None) -> bool:
        """Whether two sets that lessons name have a week in common."""
        return bool(self._masks[name] & self._masks[other])

    def told_apart(self, names: Iterable[str | None]) -> list[int]:
        """Splits the kinds of week into masks, each of kinds that none of these sets tells apart."""
        found = [self._masks[None]]
        for mask in dict.fromkeys(map(self.mask, names)):
            found = [part for whole in found for part in (whole & mask, whole & ~mask) if part]
        return found

    def names_for(self, mask: int) -> list[str]:
        """How to call some kinds of week: the set that is exactly those, or else the sets that hold them all."""
        holding = [name for name in self.in_use if mask & ~self._masks[name] == 0]
        return [name for name in holding if self._masks[name] == mask][:1] or holding

    def holds(self, name: str | None, number: int) -> bool:
        if name is None:
            return True
        row = self.sets[name]
        return (
            number % row.every == row.first
            and (row.starts is None or self._number(row.starts) <= number)
            and (row.ends is None or number <= self._number(row.ends))
        )

    def span(self, name: str) -> tuple[int, int]:
        """The first week that a set's dates take in, and the first after them."""
        row = self.sets[name]
        first, last = self._number(row.starts) if row.starts else 0, self._number(row.ends) if row.ends else self.count
        return max(0, first), min(self.count, last + 1)

    def numbers(self, name: str | None) -> list[int]:
        return [number for number in range(self.count) if self.holds(name, number)]

    def number_of(self, day: date) -> int:
        """A date's week, from Monday to Sunday. In a term with no first day, weeks count from 1 January 2001."""
        return (day - (self.first_monday or _A_MONDAY)).days // 7

    def sets_on(self, day: date) -> list[str]:
        return [name for name in self.sets if self.holds(name, self.number_of(day))]

    def _number(self, day: str) -> int:
        return self.number_of(date.fromisoformat(day))


_A_MONDAY = date(2001, 1, 1)


def _monday(day: date) -> date:
    return day - timedelta(days=day.weekday())
