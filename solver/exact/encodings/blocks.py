"""Rules on how an offering's periods form blocks."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from solver.exact.algebra import ZERO, Sum, total
from solver.exact.penalty import Penalty
from solver.exact.set_view import SetView, encodes, summed
from solver.problem import Time
from solver.rules.blocks import window_bounds
from solver.rules.kind import outside, windows_of


class Beginning(NamedTuple):
    """A time at which a block of one offering may begin."""

    time: Time
    on: Sum
    joins: list[Sum]  # for each later period of the day: it continues the block of the period before
    longest: int


def _beginnings(view: SetView) -> Iterator[Beginning]:
    algebra = view.algebra
    for timings in view.by_offering():
        cuts = defaultdict(list)
        for timing in timings:
            cuts[timing.day, timing.start].append(view.part(timing, timing.apart))
        offering = view.index.of_offering[timings[0].entry.offering.id]
        longest = sum(entry.length for entry in offering)
        for day, row in enumerate(view.grid(timings)):
            joins = [
                algebra.all_of((row[p - 1], row[p], 1 - algebra.any_of(cuts[day, p])))
                if p and view.index.in_one_shift(p - 1, 2)
                else ZERO
                for p in view.periods
            ]
            for p in view.periods:
                if row[p]:
                    yield Beginning((day, p), algebra.flag(row[p] - joins[p]), [*joins[p + 1 :], ZERO], longest)


def _blocks(view: SetView) -> Iterator[tuple[Time, int, Sum]]:
    """The start, length and flag of each block that can form."""
    for beginning in _beginnings(view):
        reaching = beginning.on
        for length, join in enumerate(beginning.joins[: beginning.longest], start=1):
            further = view.algebra.all_of((reaching, join)) if length < beginning.longest else ZERO
            yield beginning.time, length, view.algebra.flag(reaching - further)
            if not (reaching := further):
                break


@encodes()
def min_doubles(view: SetView, penalty: Penalty) -> None:
    algebra = view.algebra
    firsts = [period for period in view.periods[:-1] if view.index.in_one_shift(period, 2)]
    doubles = [algebra.any_of(algebra.all_of(row[first : first + 2]) for first in firsts) for row in view.busy]
    for row, double in zip(view.busy, doubles, strict=True):
        algebra.at_most(double * 2 - total(row))  # implied, and lets the linear relaxation count
    penalty.add(view.params["limit"] - total(doubles))


@encodes()
def blocks(view: SetView, penalty: Penalty) -> None:
    params = view.params
    counts = summed((length, flag) for _, length, flag in _blocks(view))
    number = total(count for length, count in counts.items() if params["length"] in (None, length))
    penalty.outside(number, params["minimum"], params["limit"])
    penalty.add_each(
        count for length, count in counts.items() if outside(length, params["shortest"], params["longest"])
    )


@encodes()
def block_starts(view: SetView, penalty: Penalty) -> None:
    allowed, wanted = set(view.params["times"]), view.params["length"]
    penalty.add_each(
        flag * length for time, length, flag in _blocks(view) if wanted in (None, length) and time not in allowed
    )


@encodes()
def unbroken_blocks(view: SetView, penalty: Penalty) -> None:
    """Walks through each day, carrying a flag for a block that has already had a pause."""
    algebra, index = view.algebra, view.index
    for timings in view.by_offering():
        pauses = [index.clock.pause_after(timings[0].entry.bells, period) > 0 for period in view.periods]
        for row in view.grid(timings) if any(pauses) else ():
            broken = ZERO
            for period in view.periods[:-1]:
                if not index.in_one_shift(period, 2):
                    broken = ZERO
                elif not pauses[period]:
                    broken = algebra.all_of((broken, row[period + 1]))
                else:
                    penalty.add(row[period] + row[period + 1] - broken - 1)
                    broken = ZERO if penalty.strict else algebra.all_of(row[period : period + 2])


@encodes()
def spread(view: SetView, penalty: Penalty) -> None:
    if view.params["blocks"]:
        starts = summed((beginning.time, beginning.on) for beginning in _beginnings(view))
    else:
        starts = summed(((timing.day, timing.start), timing.on) for timing in view.timings)
    windows = windows_of(view.index, view.params)
    for window, (minimum, most) in zip(windows, window_bounds(view.params, len(windows)), strict=True):
        penalty.outside(total(starts.get(time, ZERO) for time in window), minimum, most)
