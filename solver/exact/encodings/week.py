"""Rules on which days, or which stretches of the week, are worked."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from functools import cache

from solver.exact.algebra import ONE, Sum, total
from solver.exact.penalty import Penalty
from solver.exact.set_view import SetView, encodes
from solver.rules.kind import windows_of
from solver.rules.week import days_after, rest_minutes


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
def rest_hours(view: SetView, penalty: Penalty) -> None:
    """A night is too short if any later day starts too soon, since the next day with lessons starts sooner still."""
    algebra, clock, rest = view.algebra, view.index.clock, rest_minutes(view.params)
    starting: list[dict[int, list[Sum]]] = [defaultdict(list) for _ in view.days]  # by the minute of the day
    ending: list[dict[int, list[Sum]]] = [defaultdict(list) for _ in view.days]
    for timing in view.timings:
        if span := view.index.span(timing.entry, timing.start):
            starting[timing.day][span[0]].append(timing.on)
            ending[timing.day][span[1]].append(timing.on)

    @cache
    def begun(day: int) -> list[Sum]:
        return view.so_far(algebra.any_of(flags) for _, flags in sorted(starting[day].items()))

    midnights = list(enumerate(clock.day_starts))
    midnights += [(day, midnight + clock.cycle) for day, midnight in midnights] if clock.cycle else []
    for day in view.days:
        too_short = []
        for following, midnight in midnights[day + 1 : day + 1 + len(view.days)]:
            minutes = sorted(starting[following])
            for end, flags in ending[day].items():
                if too_soon := bisect_left(minutes, clock.day_starts[day] + end + rest - midnight):
                    too_short.append(algebra.any_of(flags) + begun(following)[too_soon - 1] - 1)
        penalty.add(*too_short)


@encodes()
def different_days(view: SetView, penalty: Penalty) -> None:
    days: dict[int, dict[str, list[Sum]]] = defaultdict(lambda: defaultdict(list))
    for timing in view.timings:
        days[timing.day][timing.entry.offering.subject].append(timing.on)
    for subjects in days.values():
        if len(subjects) > 1:
            penalty.once_if(total(map(view.algebra.any_of, subjects.values())) - 1)


@encodes()
def busy_periods(view: SetView, penalty: Penalty) -> None:
    minimum, limit, once = view.params["minimum"], view.params["limit"], view.params["once"]
    for window in windows_of(view.index, view.params):
        flags = [view.busy[day][period] for day, period in window]
        counts = view.algebra.any_of(flags) if minimum and view.params["empty_ok"] else ONE
        penalty.outside(total(flags), counts * minimum, None if once else limit)
        if once and limit is not None:
            penalty.once_if(total(flags) - limit)


@encodes()
def busy_windows(view: SetView, penalty: Penalty) -> None:
    windows = windows_of(view.index, view.params)
    used = total(view.algebra.any_of(view.busy[day][period] for day, period in window) for window in windows)
    penalty.outside(used, view.params["minimum"], view.params["limit"])


@encodes()
def max_days_to_next(view: SetView, penalty: Penalty) -> None:
    """Counts the days worked after which the next `limit` are free and a later one is not."""
    for day in view.days:
        later = [view.worked[other] for other in days_after(view.index, view.params, day)]
        soon, beyond = later[: view.params["limit"]], later[view.params["limit"] :]
        penalty.add(view.worked[day] + view.algebra.any_of(beyond) - view.algebra.any_of(soon) - 1)
