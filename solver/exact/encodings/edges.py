"""Rules on where a day begins and ends, and on the single free periods within it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from functools import cache

from solver.exact.algebra import ZERO, Sum, total
from solver.exact.penalty import Penalty
from solver.exact.set_view import SetView, encodes
from solver.exact.variables import Timing
from solver.rules.edges import agenda, single_gap_places
from solver.rules.parts import day_of


def _owners(view: SetView, timing: Timing) -> dict[str, Sum]:
    """Each class or teacher whose day the lesson may be in, with the flag of its being there."""
    offering = timing.entry.offering
    if not view.params["of_teachers"]:
        return dict.fromkeys(timing.entry.leaves, timing.on)
    if offering.assign_teacher:
        return {name: flag for name, flag in timing.teachers.items() if name}
    return dict.fromkeys(offering.teachers, timing.on)


def _in_the_way(view: SetView, owner: str) -> Callable[[int, int, int], Sum]:
    """For a day, a start and an end: the flag of the owner having a lesson where the rule wants none."""
    days, algebra, params = defaultdict(list), view.algebra, view.params
    for bundle in view.bundles_of(agenda(view.index, params, owner)):
        for other in bundle.timings:
            flag = _owners(view, other).get(owner, ZERO)
            days[day_of(view.index, params, other.day, other.start)].append((other, flag))
    before = cache(lambda day, start: algebra.any_of(flag for other, flag in days[day] if other.end <= start))
    after = cache(lambda day, end: algebra.any_of(flag for other, flag in days[day] if other.start >= end))

    def wrong(day: int, start: int, end: int) -> Sum:
        if params["either"]:
            return algebra.all_of((before(day, start), after(day, end)))
        return after(day, end) if params["last"] else before(day, start)

    return wrong


@encodes()
def edge_of_day(view: SetView, penalty: Penalty) -> None:
    in_the_way = cache(lambda owner: _in_the_way(view, owner))
    for timing in view.timings:
        day = day_of(view.index, view.params, timing.day, timing.start)
        owners = _owners(view, timing).items()
        penalty.add(*(flag + in_the_way(owner)(day, timing.start, timing.end) - 1 for owner, flag in owners))


@encodes()
def max_single_gaps(view: SetView, penalty: Penalty) -> None:
    gaps = (
        view.algebra.all_of([1 - view.busy[day][period], *(view.busy[day][beside] for beside in around)])
        for day, period, around in single_gap_places(view.index, view.params, view.is_open)
    )
    penalty.add(total(gaps) - view.params["limit"])


@encodes()
def max_split_days(view: SetView, penalty: Penalty) -> None:
    algebra, shifts = view.algebra, view.index.shifts
    parts = [[period for period in view.periods if shifts[period] == shift] for shift in dict.fromkeys(shifts)]
    worked = (total(algebra.any_of(row[period] for period in part) for part in parts) for row in view.busy)
    penalty.add(total(algebra.reaches(count, 2) for count in worked) - view.params["limit"])
