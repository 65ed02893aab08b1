"""The parameters that make a rule look at parts of a day: each shift alone, or only some periods."""

from __future__ import annotations

from functools import lru_cache
from itertools import accumulate, pairwise

from solver.index import Index
from solver.messages import Text
from solver.rules.kind import Param, Params, Placed

SHIFT_AS_DAY = Param("per_shift", "flag", Text("Each shift counts as a day"), default=False, format=2)
ONLY_PERIODS = Param("periods", "periods", Text("Count only these periods"), format=2)


@lru_cache(maxsize=64)
def _shift_numbers(shifts: tuple[str | None, ...]) -> tuple[int, ...]:
    return tuple(accumulate((a != b for a, b in pairwise(shifts)), initial=0))


def part_numbers(index: Index, params: Params) -> tuple[int, ...]:
    """For each period, the part of the day that it lies in. A shift whose name comes back later is a new part."""
    return _shift_numbers(tuple(index.shifts)) if params.get("per_shift") else (0,) * index.period_count


def parts_of_day(index: Index, params: Params) -> list[list[int]]:
    """The stretches of periods that a rule reads one at a time."""
    parts: dict[int, list[int]] = {}
    for period, number in enumerate(part_numbers(index, params)):
        if params.get("periods") is None or period in params["periods"]:
            parts.setdefault(number, []).append(period)
    return list(parts.values())


def day_of(index: Index, params: Params, day: int, start: int) -> int:
    """The day as a rule counts days: with `per_shift`, the shifts of the week are numbered one after another."""
    if not params.get("per_shift"):
        return day
    numbers = part_numbers(index, params)
    return day * (numbers[-1] + 1) + numbers[start]


def days_between(index: Index, params: Params, a: Placed, b: Placed) -> int:
    return abs(day_of(index, params, a.day, a.start) - day_of(index, params, b.day, b.start))


def hour_of(index: Index, params: Params, start: int) -> int:
    """The period, counted from the start of its day as the rule counts days."""
    numbers = part_numbers(index, params)
    return start - numbers.index(numbers[start])
