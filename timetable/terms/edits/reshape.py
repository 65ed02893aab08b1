"""Changing the days and periods of a term that already has grids, pins and rules."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

from solver.limits import MAX_NUMBER
from solver.problem import AVAILABLE, Bell, Bells, Follows, Grid, Group, Lesson, Period, Problem, Rule, Time
from solver.rules import CATALOGUE
from timetable.terms.edits.lessons import Places, pair_up
from timetable.terms.edits.references import with_renames

Origins = tuple[Sequence[int | None], Sequence[int | None]]  # the old number of each day and period; None if it is new


def week_origins(before: Problem, after: Problem) -> Origins:
    """Which day and period is which, when nobody has said: by name or time, and else by standing in its place."""
    weekdays = [(one.calendar and one.calendar.weekdays) or [None] * len(one.days) for one in (before, after)]
    old, new = (list(zip(one.days, known, strict=False)) for one, known in zip((before, after), weekdays, strict=True))
    days = pair_up(old, new, (lambda day: day[0], lambda day: day[1]), [None] * len(new))
    likenesses = (lambda period: period, lambda period: period.start, lambda period: period.name)
    periods = pair_up(before.periods, after.periods, likenesses, [None] * len(after.periods))
    if None in weekdays[0] or None in weekdays[1]:
        days = _in_the_same_places(days, len(old))
    return days, _in_the_same_places(periods, len(before.periods))


def _in_the_same_places(origins: Places, count: int) -> Places:
    """An item that matches none takes over the old one that stood after the same neighbour, if that one is free."""
    found: Places = []
    for was in origins:
        previous = found[-1] if found else -1
        if was is None and previous is not None and previous + 1 < count and previous + 1 not in origins:
            was = previous + 1
        found.append(was)
    return found


def class_periods(periods: Sequence[Period], shifts: Collection[str | None]) -> list[int]:
    """The periods that a class's `day_lengths` count: those of its shifts, and then the rest of the day."""
    own = [number for number, period in enumerate(periods) if not shifts or period.shift in shifts]
    return [*own, *range(max(own, default=len(periods)) + 1, len(periods))]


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
        old = replace(with_renames(self.old, {"shifts": self.shifts()}), days=self.days, periods=self.periods)
        if not self.moves:
            return old
        return replace(
            old,
            bells=tuple(map(self.bells, old.bells)),
            calendar=old.calendar and replace(old.calendar, follows=self.follows(old.calendar.follows)),
            breaks=self.times(old.breaks),
            teachers=tuple(map(self.record, old.teachers)),
            groups=tuple(
                self.record(row, day_lengths=self.day_lengths(was))
                for row, was in zip(old.groups, self.old.groups, strict=True)
            ),
            rooms=tuple(
                self.record(room, holds=tuple(replace(hold, times=self.times(hold.times)) for hold in room.holds))
                for room in old.rooms
            ),
            offerings=tuple(self.record(row, lessons=tuple(map(self.lesson, row.lessons))) for row in old.offerings),
            rules=tuple(filter(None, map(self.rule, old.rules))),
        )

    def shifts(self) -> dict[str, str | None]:
        """What became of each shift whose name is gone: the new name of its periods, or None."""
        kept = {period.shift for period in self.periods}
        found: dict[str, str | None] = {}
        for number, period in enumerate(self.old.periods):
            if period.shift is not None and period.shift not in kept and not found.get(period.shift):
                found[period.shift] = self.periods[self.new_period[number]].shift if number in self.new_period else None
        return found

    def bells(self, bells: Bells) -> Bells:
        """A new period rings at the term's own time."""
        pairs = zip(self.periods, self.origins[1], strict=True)
        rings = (Bell(row.start or "", row.end or "") if was is None else bells.periods[was] for row, was in pairs)
        return replace(bells, periods=tuple(rings))

    def follows(self, dates: Sequence[Follows]) -> tuple[Follows, ...]:
        return tuple(replace(row, day=self.new_day[row.day]) for row in dates if row.day in self.new_day)

    def day_lengths(self, group: Group) -> tuple[int, ...]:
        """Each day ends where it did. A new day is as long as the class's shortest."""
        if not group.day_lengths:
            return ()
        shifts = {self.shifts().get(name, name) for name in group.shifts} - {None}
        old, new = class_periods(self.old.periods, group.shifts), class_periods(self.periods, shifts)
        lengths = []
        for length in group.day_lengths:
            kept = [self.new_period.get(period) for period in old[:length]]
            lengths.append(max((place + 1 for place, period in enumerate(new) if period in kept), default=0))
        return tuple(min(lengths) if was is None else lengths[was] for was in self.origins[0])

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
