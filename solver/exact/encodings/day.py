"""Rules on the shape of a day."""

from __future__ import annotations

from collections import defaultdict
from itertools import product

from solver.exact.algebra import ONE, ZERO, Sum, total
from solver.exact.penalty import Penalty
from solver.exact.set_view import SetView, encodes
from solver.rules.day import counted_shifts
from solver.rules.kind import windows_of
from solver.rules.parts import parts_of_day


def _holes(view: SetView, day: int, periods: list[int]) -> dict[int, Sum]:
    """Which of these periods are free between two of them that are busy."""
    used = [period for period in periods if view.busy[day][period]]
    inner = [period for period in periods if used and used[0] <= period <= used[-1]]
    if len(inner) < 3:
        return {}
    return dict(zip(inner, view.holes([view.busy[day][period] for period in inner]), strict=True))


def _gaps(view: SetView, day: int) -> Sum:
    parts, counted = defaultdict(list), view.params.get("periods")
    for period in (counted := view.periods if counted is None else sorted(set(counted))):
        parts[view.index.shifts[period] if view.params["per_shift"] else None].append(period)
    found = []
    for periods in parts.values():
        # A shift's name may come back later in the day: the other shift's periods between are then idle.
        whole = range(periods[0], periods[-1] + 1)
        flags = [view.busy[day][period] if period in periods else ZERO for period in whole]
        holes = (
            _holes(view, day, periods)
            if len(whole) == len(periods)
            else dict(zip(whole, view.holes(flags), strict=True))
        )
        found += [(period, hole) for period, hole in holes.items() if period in counted and view.is_open(day, period)]
    excused = _lunch_periods(view, day, found)
    return total(view.algebra.all_of((hole, 1 - excused.get(period, ZERO))) for period, hole in found)


def _lunch_periods(view: SetView, day: int, holes: list[tuple[int, Sum]]) -> dict[int, Sum]:
    """Which periods are lunch, and so no gap: for each `lunch` rule, the earliest of its periods that would be gaps."""
    algebra, found = view.algebra, defaultdict(list)
    for periods, most in view.set.lunches:
        earlier = ZERO
        for period in periods:
            idle = algebra.any_of(hole for own, hole in holes if own == period)
            free = algebra.all_of((idle, 1 - view.busy[day][period]))
            found[period].append(algebra.all_of((free, 1 - algebra.reaches(earlier, most))))
            earlier += free
    return {period: algebra.any_of(flags) for period, flags in found.items()}


def _limit_each(view: SetView, penalty: Penalty, counts: list[Sum]) -> None:
    """What each day's count is over the limit, less one on `longer_days` days."""
    limit, longer_days = view.params["limit"], view.params["longer_days"]
    for count in counts:
        penalty.add(count - limit - min(1, longer_days))
    if longer_days:
        penalty.add(total(view.algebra.reaches(count, limit + 1) for count in counts) - longer_days)


def _rows(view: SetView) -> list[list[Sum]]:
    """The busy flags of each part of each day."""
    return [[row[period] for period in part] for row in view.busy for part in parts_of_day(view.index, view.params)]


@encodes()
def max_periods_per_day(view: SetView, penalty: Penalty) -> None:
    for row in view.busy:
        (penalty.once_if if view.params["once"] else penalty.add)(total(row) - view.params["limit"])


@encodes()
def min_periods_per_day(view: SetView, penalty: Penalty) -> None:
    for day, row in enumerate(view.busy):
        always = view.params["every_day"] and any(view.is_open(day, period) for period in view.periods)
        penalty.add((ONE if always else view.worked[day]) * view.params["limit"] - total(row))


@encodes()
def max_gaps_per_day(view: SetView, penalty: Penalty) -> None:
    _limit_each(view, penalty, [_gaps(view, day) for day in view.days])


@encodes()
def max_gaps_per_week(view: SetView, penalty: Penalty) -> None:
    penalty.add(total(_gaps(view, day) for day in view.days) - view.params["limit"])


@encodes()
def idle_periods(view: SetView, penalty: Penalty) -> None:
    idle = total(
        hole
        for window in windows_of(view.index, view.params)
        for day in view.days
        for hole in _holes(view, day, sorted(period for own, period in window if own == day)).values()
    )
    penalty.outside(idle, view.params["minimum"], view.params["limit"])


@encodes()
def max_run(view: SetView, penalty: Penalty) -> None:
    limit = view.params["limit"]
    for row in _rows(view):
        for first in range(len(row) - limit):
            continued = row[first - 1] if first and view.params["once"] else ZERO
            penalty.add(total(row[first : first + limit + 1]) - limit - continued)


@encodes()
def max_span_per_day(view: SetView, penalty: Penalty) -> None:
    _limit_each(view, penalty, [total(view.spanned(row)) for row in _rows(view)])


@encodes()
def no_lone_lesson(view: SetView, penalty: Penalty) -> None:
    for row in view.busy:
        for before, here, after in zip([ZERO, *row], row, [*row[1:], ZERO], strict=False):
            penalty.add(here - before - after)


@encodes()
def start_early(view: SetView, penalty: Penalty) -> None:
    waits, late = [], []
    for day, part in product(view.days, parts_of_day(view.index, view.params)):
        begun = view.so_far(view.busy[day][period] for period in part)
        waiting = [view.algebra.flag(begun[-1] - begun[at]) for at, p in enumerate(part) if view.is_open(day, p)]
        waits += waiting
        late += waiting[:1]
    penalty.add(total(waits) - total(late), total(waits) - view.params["limit"])


@encodes()
def max_shifts_per_day(view: SetView, penalty: Penalty) -> None:
    counted, shifts = counted_shifts(view.index, view.params), view.index.shifts
    parts = [[p for p in view.periods if shifts[p] == shift] for shift in dict.fromkeys(shifts) if shift in counted]
    for row in view.busy:
        worked = total(view.algebra.any_of(row[period] for period in periods) for periods in parts)
        penalty.add(worked - view.params["limit"])


@encodes()
def lunch(view: SetView, penalty: Penalty) -> None:
    periods = sorted(set(view.params["periods"]))
    for row in view.busy:
        penalty.once_if(total(row[period] for period in periods) - (len(periods) - view.params["limit"]))
