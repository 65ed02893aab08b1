"""Collects the faults of a well-formed problem: the checks that its tables share."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from itertools import groupby
from typing import Any

from solver import limits
from solver.document.values import MOST_FAULTS, TOO_MANY, with_nearest
from solver.messages import Fault, Text
from solver.problem import Grid, Offering, Problem, Time

NOUNS = {
    "teachers": Text("teacher"),
    "groups": Text("class"),
    "rooms": Text("room"),
    "subjects": Text("subject"),
    "offerings": Text("offer sheet"),
    "equipment": Text("equipment", context="one kind"),
    "courses": Text("course"),
    "bells": Text("set of bells"),
    "weeks": Text("set of weeks"),
}
_ONLY_NAMED = {"shifts": Text("shift"), "areas": Text("area")}  # these have no table
_UNKNOWN = Text('there is no {noun} "{name}"')
_TWICE = Text('"{name}" is given twice')
EMPTY = Text("must not be empty")
POSITIVE = Text("must be more than 0")
RANGE = Text("{value} is out of range: count from 0 to {last}")
GRID_DAYS = Text("has {found} rows, and the week has {count} days")
_GRID_PERIODS = Text("has {found} marks, and a day has {count} periods")
_GRID_MARK = Text('"{mark}" is not a mark: use + . ? or x')
_DECIMALS = Text("has more than {most} decimal places")


class Audit:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.faults: list[Fault] = []
        self.days, self.periods = len(problem.days), len(problem.periods)
        self.tables: dict[str, dict[str, Any]] = {
            table: {key_of(row): row for row in getattr(problem, table)} for table in NOUNS
        }
        self.tables["shifts"] = {period.shift: period for period in problem.periods if period.shift is not None}
        areas = [row.area for row in problem.subjects] + [area for row in problem.teachers for area in row.areas]
        self.tables["areas"] = dict.fromkeys(filter(None, areas))
        runs = groupby(period.shift for period in problem.periods)
        self.longest_shift = max((len(list(run)) for _, run in runs), default=0)

    def need(self, holds: object, place: str, cause: Text, **values: object) -> bool:
        if not holds and len(self.faults) < MOST_FAULTS:
            self.faults.append(Fault(place, cause.fill(**values) if values else cause))
        return bool(holds)

    def distinct(self, items: Iterable[Hashable], place: Callable[[int], str]) -> None:
        seen = set()
        for i, item in enumerate(items):
            if item in seen:
                self.need(False, place(i), _TWICE, name=item)
            seen.add(item)

    def name(self, table: str, name: str | None, place: str) -> None:
        if name is not None and name not in self.tables[table] and len(self.faults) < MOST_FAULTS:
            self.need(
                False,
                place,
                with_nearest(_UNKNOWN.fill(noun=(NOUNS | _ONLY_NAMED)[table], name=name), name, self.tables[table]),
            )

    def names(self, table: str, names: Sequence[str] | None, place: str, repeats: bool = False) -> None:
        for i, name in enumerate(names or ()):
            self.name(table, name, f"{place}[{i}]")
        if names and not repeats:
            self.distinct(names, lambda i: f"{place}[{i}]")

    def indexes(self, values: Sequence[int], count: int, place: str) -> None:
        for i, value in enumerate(values):
            self.need(value < count, f"{place}[{i}]", RANGE, value=value, last=count - 1)

    def time(self, time: Time, place: str) -> bool:
        day = self.need(time[0] < self.days, f"{place}[0]", RANGE, value=time[0], last=self.days - 1)
        return self.need(time[1] < self.periods, f"{place}[1]", RANGE, value=time[1], last=self.periods - 1) and day

    def times(self, times: Sequence[Time], place: str) -> None:
        for i, time in enumerate(times):
            if time[0] >= self.days or time[1] >= self.periods:
                self.time(time, f"{place}[{i}]")
        self.distinct(times, lambda i: f"{place}[{i}]")

    def at_most(self, items: Collection[object], most: int, place: str) -> None:
        self.need(len(items) <= most, place, TOO_MANY, count=len(items), most=most)

    def decimals(self, value: float, place: str) -> None:
        self.need(round(value, limits.WEIGHT_DECIMALS) == value, place, _DECIMALS, most=limits.WEIGHT_DECIMALS)

    def grid(self, grid: Grid | None, place: str) -> None:
        if grid is not None and self.need(len(grid) == self.days, place, GRID_DAYS, found=len(grid), count=self.days):
            for day, row in enumerate(grid):
                self.need(
                    len(row) == self.periods, f"{place}[{day}]", _GRID_PERIODS, found=len(row), count=self.periods
                )
                strange = row.strip("+.?x")
                self.need(not strange, f"{place}[{day}]", _GRID_MARK, mark=strange[:1])


def key_of(row: Any) -> str:
    return str(row.id if isinstance(row, Offering) else row.name)
