"""Rules on the shape of a day: how full, how compact, how early."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator

from solver.index import Index
from solver.messages import Text
from solver.rules.kind import (
    AT_MOST,
    MINIMUM,
    ONCE,
    SETS_AND_ROOMS,
    WINDOWS,
    Breach,
    Param,
    Params,
    View,
    excess,
    flag,
    kind,
    limit,
    limit_of_a_whole_day,
    limit_of_zero,
    no_bounds,
    outside,
    windows_of,
)
from solver.rules.parts import ONLY_PERIODS, SHIFT_AS_DAY, parts_of_day

TOPIC = Text("The day")
PER_SHIFT = flag("per_shift", Text("Look at each shift alone"))


def runs(periods: Iterable[int]) -> list[list[int]]:
    found: list[list[int]] = []
    for period in sorted(periods):
        if found and found[-1][-1] == period - 1:
            found[-1].append(period)
        else:
            found.append([period])
    return found


def busy_parts(view: View, params: Params) -> Iterator[tuple[int, list[int], set[int]]]:
    """Each part of a day that has a lesson: its day, its periods, and those of them that are busy."""
    parts = parts_of_day(view.index, params)
    return ((day, part, used) for day, busy in view.busy.items() for part in parts if (used := busy.intersection(part)))


def gaps(view: View, day: int, per_shift: bool, only: Collection[int] | None = None) -> int:
    """Open, free periods between a day's lessons. Of those that a `lunch` rule names, the earliest are lunch."""
    parts = defaultdict(list)
    counted = range(view.index.period_count) if only is None else only
    for period in view.busy[day].intersection(counted):
        parts[view.index.shifts[period] if per_shift else None].append(period)
    found = [
        period
        for part in parts.values()
        for period in range(min(part) + 1, max(part))
        if period not in part and period in counted and view.is_open(day, period)
    ]
    if not view.lunches:
        return len(found)
    free = set(found) - view.busy[day]
    excused = {period for periods, most in view.lunches for period in sorted(free.intersection(periods))[:most]}
    return sum(period not in excused for period in found)


@kind(
    TOPIC,
    Text("At most {limit} period(s) a day"),
    Text("{who}: {found} periods on {day}, over the limit of {limit}"),
    limit(Text("Periods")),
    ONCE,
    scopes=SETS_AND_ROOMS,
    growing=True,
    always_met=limit_of_a_whole_day,
)
def max_periods_per_day(view: View, params: Params) -> Iterator[Breach]:
    for day, busy in view.busy.items():
        if len(busy) > params["limit"]:
            yield Breach(excess(len(busy), params), view.on(day), {"found": len(busy), "day": view.day(day)})


@kind(
    TOPIC,
    Text("At least {limit} period(s) on a day with lessons"),
    Text("{who}: {found} period(s) on {day}, short of {limit}"),
    limit(Text("Periods")),
    flag("every_day", Text("No open day may be empty")),
    always_met=limit_of_zero,
)
def min_periods_per_day(view: View, params: Params) -> Iterator[Breach]:
    for day in range(view.index.day_count):
        found = len(view.busy.get(day, ()))
        counts = found or (params["every_day"] and any(view.is_open(day, p) for p in range(view.index.period_count)))
        if counts and found < params["limit"]:
            yield Breach(params["limit"] - found, view.on(day) or view.lessons, {"found": found, "day": view.day(day)})


@kind(
    TOPIC,
    Text("At most {limit} gap(s) a day"),
    Text("{who}: {found} gap(s) on {day}, over the limit of {limit}"),
    limit(Text("Gaps")),
    PER_SHIFT,
    ONLY_PERIODS,
    Param("longer_days", "number", Text("Days that may have one more"), default=0, format=2),
    counts_gaps=True,
    always_met=limit_of_a_whole_day,
)
def max_gaps_per_day(view: View, params: Params) -> Iterator[Breach]:
    spared = params["longer_days"]
    for day in view.busy:
        if (found := gaps(view, day, params["per_shift"], params["periods"])) > params["limit"]:
            yield Breach(found - params["limit"] - (spared > 0), view.on(day), {"found": found, "day": view.day(day)})
            spared -= 1


@kind(
    TOPIC,
    Text("At most {limit} gap(s) a week"),
    Text("{who}: {found} gap(s) in the week ({days}), over the limit of {limit}"),
    limit(Text("Gaps")),
    PER_SHIFT,
    counts_gaps=True,
)
def max_gaps_per_week(view: View, params: Params) -> Iterator[Breach]:
    by_day = {day: found for day in view.busy if (found := gaps(view, day, params["per_shift"]))}
    if (found := sum(by_day.values())) > params["limit"]:
        yield Breach(found - params["limit"], view.on(*by_day), {"found": found, "days": list(map(view.day, by_day))})


@kind(
    TOPIC,
    Text("Limit free periods between lessons, closed ones too"),
    Text("{who}: {found} free period(s) between lessons, {amount} off the limit"),
    WINDOWS,
    MINIMUM,
    AT_MOST,
    always_met=no_bounds,
)
def idle_periods(view: View, params: Params) -> Iterator[Breach]:
    """Summed over the windows. A window that covers several days is read a day at a time."""
    idle = []
    for window in windows_of(view.index, params):
        for day, busy in view.busy.items():
            periods = {period for own, period in window if own == day}
            if used := periods & busy:
                idle += [day for period in periods - busy if min(used) < period < max(used)]
    amount = outside(len(idle), params["minimum"], params["limit"])
    yield Breach(amount, view.on(*idle) or view.lessons, {"found": len(idle)})


@kind(
    TOPIC,
    Text("At most {limit} period(s) in a row"),
    Text("{who}: {found} periods in a row on {day}, over the limit of {limit}"),
    limit(Text("Periods")),
    SHIFT_AS_DAY,
    ONCE,
    growing=True,
    falls_with="once",  # a lesson can join two long runs into one
    always_met=limit_of_a_whole_day,
)
def max_run(view: View, params: Params) -> Iterator[Breach]:
    for day, _, busy in busy_parts(view, params):
        for run in runs(busy):
            if len(run) > params["limit"]:
                lessons = view.within((day, period) for period in run)
                yield Breach(excess(len(run), params), lessons, {"found": len(run), "day": view.day(day)})


@kind(
    TOPIC,
    Text("At most {limit} period(s) from first lesson to last"),
    Text("{who}: {day} lasts {found} periods, over the limit of {limit}"),
    limit(Text("Periods")),
    Param("longer_days", "number", Text("Days that may last one more"), default=0),
    SHIFT_AS_DAY,
    growing=True,
    always_met=limit_of_a_whole_day,
)
def max_span_per_day(view: View, params: Params) -> Iterator[Breach]:
    """Periods over the limit, less one on each of the first `longer_days` days that are over it."""
    spared = params["longer_days"]
    for day, _, busy in busy_parts(view, params):
        if (found := max(busy) - min(busy) + 1) > params["limit"]:
            yield Breach(found - params["limit"] - (spared > 0), view.on(day), {"found": found, "day": view.day(day)})
            spared -= 1


@kind(
    TOPIC,
    Text("No lone period without a lesson beside it"),
    Text("{who}: {subject} on {when} has no lesson beside it"),
)
def no_lone_lesson(view: View, params: Params) -> Iterator[Breach]:
    for day, busy in view.busy.items():
        for run in runs(busy):
            if len(run) == 1:
                yield Breach(1, view.within([(day, run[0])]))


@kind(
    TOPIC,
    Text("Start the day at its first open period"),
    Text("{who}: a late start on {days}"),
    limit(Text("Days that may start one period later"), default=0),
    ONLY_PERIODS,
    SHIFT_AS_DAY,
)
def start_early(view: View, params: Params) -> Iterator[Breach]:
    """Open periods before the first lesson of each day, less one on each of `limit` days."""
    waits = {
        (day, min(busy)): wait
        for day, part, busy in busy_parts(view, params)
        if (wait := sum(period < min(busy) and view.is_open(day, period) for period in part))
    }
    days = [view.day(day) for day in dict.fromkeys(day for day, _ in waits)]
    yield Breach(sum(waits.values()) - min(len(waits), params["limit"]), view.within(waits), {"days": days})


@kind(
    TOPIC,
    Text("At most {limit} shift(s) a day"),
    Text("{who}: {found} shift(s) on {day}, over the limit of {limit}"),
    limit(Text("Shifts")),
    Param("shifts", "shifts", Text("Count only these shifts")),
    format=2,
    growing=True,
    always_met=lambda index, params: params["limit"] >= len(counted_shifts(index, params)),
)
def max_shifts_per_day(view: View, params: Params) -> Iterator[Breach]:
    counted = counted_shifts(view.index, params)
    for day, busy in view.busy.items():
        if (found := len(counted & {view.index.shifts[period] for period in busy})) > params["limit"]:
            yield Breach(found - params["limit"], view.on(day), {"found": found, "day": view.day(day)})


def counted_shifts(index: Index, params: Params) -> set[str | None]:
    return set(index.shifts if params["shifts"] is None else params["shifts"])


@kind(
    TOPIC,
    Text("At least {limit} free period(s) for lunch"),
    Text("{who}: {found} free period(s) for lunch on {day}, short of {limit}"),
    Param("periods", "periods", Text("Lunch may be in"), required=True),
    limit(Text("Free periods")),
    format=2,
    growing=True,
    excuses_gaps=True,
    always_met=limit_of_zero,
)
def lunch(view: View, params: Params) -> Iterator[Breach]:
    for day in range(view.index.day_count):
        if (found := len(set(params["periods"]) - view.busy.get(day, set()))) < params["limit"]:
            lessons = view.within((day, period) for period in params["periods"])
            yield Breach(1, lessons, {"found": found, "day": view.day(day)})
