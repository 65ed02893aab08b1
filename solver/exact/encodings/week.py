"""Rules on which days, or which stretches of the week, are worked."""

from __future__ import annotations

from collections.abc import Iterable

from solver.exact.algebra import ONE, Sum, total
from solver.exact.set_view import Penalty, SetView, encodes
from solver.rules.kind import windows_of


def _used(view: SetView, day: int, periods: Iterable[int]) -> Sum:
    return view.algebra.any_of(view.busy[day][period] for period in periods)


@encodes()
def max_days(view: SetView, penalty: Penalty) -> None:
    days, periods = view.params["days"], view.params["periods"]
    days = view.days if days is None else sorted(set(days))
    worked = total(_used(view, day, view.periods if periods is None else periods) for day in days)
    penalty.add(worked - view.params["limit"])


@encodes()
def min_days(view: SetView, penalty: Penalty) -> None:
    penalty.add(view.params["limit"] - total(view.worked))


@encodes()
def max_day_span(view: SetView, penalty: Penalty) -> None:
    if view.size > 1 or view.params["limit"] == 0:
        penalty.add(total(view.spanned(view.worked)) - view.params["limit"])


@encodes()
def late_then_early(view: SetView, penalty: Penalty) -> None:
    for day in view.days[:-1]:
        penalty.add(_used(view, day, view.params["late"]) + _used(view, day + 1, view.params["early"]) - 1)


@encodes()
def min_rest(view: SetView, penalty: Penalty) -> None:
    last = view.index.period_count - 1
    for day in view.days if view.params["circular"] else view.days[:-1]:
        begun = view.so_far(view.busy[(day + 1) % len(view.days)])
        too_early = {evening: view.params["limit"] - 1 - last + evening for evening in view.periods}
        penalty.add(*(view.busy[day][p] + begun[min(last, upto)] - 1 for p, upto in too_early.items() if upto >= 0))


@encodes()
def busy_periods(view: SetView, penalty: Penalty) -> None:
    minimum = view.params["minimum"]
    for window in windows_of(view.index, view.params):
        flags = [view.busy[day][period] for day, period in window]
        counts = view.algebra.any_of(flags) if minimum and view.params["empty_ok"] else ONE
        penalty.outside(total(flags), counts * minimum, view.params["limit"])


@encodes()
def busy_windows(view: SetView, penalty: Penalty) -> None:
    windows = windows_of(view.index, view.params)
    used = total(view.algebra.any_of(view.busy[day][period] for day, period in window) for window in windows)
    penalty.outside(used, view.params["minimum"], view.params["limit"])
