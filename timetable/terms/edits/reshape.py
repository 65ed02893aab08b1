"""Changing the days and periods of a term that already has grids, pins and rules."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

from solver.limits import MAX_NUMBER
from solver.problem import AVAILABLE, Grid, Lesson, Period, Problem, Rule, Time
from solver.rules import CATALOGUE


class Reshape:
    """`days` and `periods` pair each of the new week's with its number in the old one, or None if it is new.

    What holds for all the peers of a new time holds for it too, so a teacher's day off covers a period added to the
    day, and an evening class stays closed on the mornings of an added Saturday.
    """

    def __init__(
        self, problem: Problem, days: Sequence[tuple[str, int | None]], periods: Sequence[tuple[Period, int | None]]
    ) -> None:
        self.old = problem
        self.days, self.periods = tuple(day for day, _ in days), tuple(period for period, _ in periods)
        self.new_day = {was: number for number, (_, was) in enumerate(days) if was is not None}
        self.new_period = {was: number for number, (_, was) in enumerate(periods) if was is not None}
        every_day, every_period = range(len(problem.days)), range(len(problem.periods))
        self.day_peers = [set(every_day) if was is None else {was} for _, was in days]
        self.period_peers = [
            {was}
            if was is not None
            else {old for other, old in periods if old is not None and other.shift == period.shift} or set(every_period)
            for period, was in periods
        ]
        self.peers = {
            (day, period): set(product(old_days, old_periods))
            for (day, old_days), (period, old_periods) in product(
                enumerate(self.day_peers), enumerate(self.period_peers)
            )
        }
        self.origins = [was for _, was in days], [was for _, was in periods]
        self.moves = self.origins != ([*every_day], [*every_period])
        self._grids: dict[Grid, Grid] = {}

    def problem(self) -> Problem:
        """The calendar's weekdays are the caller's to set."""
        old = replace(self.old, days=self.days, periods=self.periods)
        if not self.moves:
            return old
        return replace(
            old,
            breaks=self.times(old.breaks),
            teachers=tuple(map(self.record, old.teachers)),
            groups=tuple(map(self.record, old.groups)),
            rooms=tuple(
                self.record(room, holds=tuple(replace(hold, times=self.times(hold.times)) for hold in room.holds))
                for room in old.rooms
            ),
            offerings=tuple(self.record(row, lessons=tuple(map(self.lesson, row.lessons))) for row in old.offerings),
            rules=tuple(filter(None, map(self.rule, old.rules))),
        )

    def start(self, day: int, period: int, length: int = 1) -> Time | None:
        """Where a lesson starts now, or None if its start is gone or it would run past the end of the day."""
        if day in self.new_day and period in self.new_period and self.new_period[period] + length <= len(self.periods):
            return self.new_day[day], self.new_period[period]
        return None

    def times(self, times: Collection[Time]) -> tuple[Time, ...]:
        held = set(times)
        return tuple(time for time, peers in self.peers.items() if peers <= held)

    def record(self, record: Any, **changes: Any) -> Any:
        grid = record.availability
        if grid and grid not in self._grids:
            self._grids[grid] = tuple(
                "".join(self.mark(grid, day, period) for period in range(len(self.periods)))
                for day in range(len(self.days))
            )
        return replace(record, availability=grid and self._grids[grid], **changes)

    def mark(self, grid: Grid, day: int, period: int) -> str:
        marks = {grid[old_day][old_period] for old_day, old_period in self.peers[day, period]}
        return marks.pop() if len(marks) == 1 else AVAILABLE

    def lesson(self, lesson: Lesson) -> Lesson:
        was = lesson.previous and self.start(*lesson.previous.at, lesson.length)
        previous = replace(lesson.previous, at=was) if lesson.previous and was else None
        return replace(lesson, at=lesson.at and self.start(*lesson.at, lesson.length), previous=previous)

    def rule(self, rule: Rule) -> Rule | None:
        """None for a rule that spoke only of times that are gone."""
        kind, lists = CATALOGUE[rule.kind], {}
        for param in kind.params:
            if (value := rule.params.get(param.name)) and param.type in ("days", "periods", "times", "windows"):
                lists[param.name] = self.listed(param.type, value)
        params = {**rule.params, **lists}
        if params.get("bounds"):
            params["bounds"] = self.bounds(kind.values(rule), lists.get("windows"))
        if "windows" in lists:
            params["windows"] = lists["windows"] = tuple(filter(None, lists["windows"]))
        return None if lists and not any(lists.values()) else replace(rule, params=params)

    def listed(self, type_: str, value: Any) -> tuple[Any, ...]:
        if type_ == "windows":
            return tuple(map(self.times, value))
        if type_ == "times":
            return self.times(value)
        peers = self.day_peers if type_ == "days" else self.period_peers
        return tuple(number for number, old in enumerate(peers) if old.issubset(value))

    def bounds(self, values: dict[str, Any], windows: tuple[Any, ...] | None) -> tuple[tuple[int, int], ...]:
        """There is a pair for each window or, without windows, for each day."""
        if windows is not None:
            return tuple(pair for pair, window in zip(values["bounds"], windows, strict=True) if window)
        plain = (values["minimum"], MAX_NUMBER if values["limit"] is None else values["limit"])
        kept = {new: values["bounds"][old] for old, new in self.new_day.items()}
        return tuple(kept.get(day, plain) for day in range(len(self.days)))
