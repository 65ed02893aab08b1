"""Rules on which days, or which stretches of the week, are worked."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise

from solver.index import Index
from solver.limits import WEIGHT_DECIMALS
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
    limit_of_a_whole_week,
    limit_of_zero,
    no_bounds,
    outside,
    windows_of,
)

TOPIC = Text("The week")


@kind(
    TOPIC,
    Text("Lessons on at most {limit} day(s)"),
    Text("{who}: lessons on {found} days, over the limit of {limit}"),
    limit(Text("Days")),
    Param("days", "days", Text("Count only these days")),
    Param("periods", "periods", Text("Count only these periods")),
    scopes=SETS_AND_ROOMS,
    growing=True,
    always_met=lambda index, params: (
        params["limit"] >= len(range(index.day_count) if params["days"] is None else params["days"])
    ),
)
def max_days(view: View, params: Params) -> Iterator[Breach]:
    worked = [
        day
        for day, busy in view.busy.items()
        if (params["days"] is None or day in params["days"])
        and (params["periods"] is None or not busy.isdisjoint(params["periods"]))
    ]
    if len(worked) > params["limit"]:
        yield Breach(len(worked) - params["limit"], view.on(*worked), {"found": len(worked)})


@kind(
    TOPIC,
    Text("Lessons on at least {limit} day(s)"),
    Text("{who}: lessons on {found} day(s), short of {limit}"),
    limit(Text("Days")),
    always_met=limit_of_zero,
)
def min_days(view: View, params: Params) -> Iterator[Breach]:
    if len(view.busy) < params["limit"]:
        yield Breach(params["limit"] - len(view.busy), view.lessons, {"found": len(view.busy)})


@kind(
    TOPIC,
    Text("All lessons within {limit} day(s) in a row"),
    Text("{who}: lessons run from {first} to {last}, more than {limit} day(s)"),
    limit(Text("Days")),
    growing=True,
    always_met=limit_of_a_whole_week,
)
def max_day_span(view: View, params: Params) -> Iterator[Breach]:
    if view.busy:
        first, last = min(view.busy), max(view.busy)
        values = {"first": view.day(first), "last": view.day(last)}
        yield Breach(max(0, last - first + 1 - params["limit"]), view.on(first, last), values)


@kind(
    TOPIC,
    Text("At most {limit} day(s) from one lesson to the next"),
    Text("{who}: more than {limit} day(s) from {day} to {next}"),
    limit(Text("Days")),
    flag("circular", Text("The first day follows the last")),
    format=2,
    always_met=limit_of_a_whole_week,
)
def max_days_to_next(view: View, params: Params) -> Iterator[Breach]:
    for day in view.busy:
        worked = [
            (wait, other) for wait, other in enumerate(days_after(view.index, params, day), 1) if other in view.busy
        ]
        if worked and worked[0][0] > params["limit"]:
            yield Breach(1, view.on(day, worked[0][1]), {"day": view.day(day), "next": view.day(worked[0][1])})


def days_after(index: Index, params: Params, day: int) -> list[int]:
    """The rest of the week and, if it is `circular`, the next one up to the same day."""
    return [*range(day + 1, index.day_count), *range(day + 1 if params["circular"] else 0)]


@kind(
    TOPIC,
    Text("No early lesson after a late one the day before"),
    Text("{who}: a late lesson on {day} is followed by an early one on {next}"),
    Param("late", "periods", Text("Late periods"), required=True),
    Param("early", "periods", Text("Early periods"), required=True),
    growing=True,
    always_met=lambda index, params: not params["late"] or not params["early"],
)
def late_then_early(view: View, params: Params) -> Iterator[Breach]:
    for day, busy in view.busy.items():
        if not busy.isdisjoint(params["late"]) and not view.busy.get(day + 1, set()).isdisjoint(params["early"]):
            times = [(day, period) for period in params["late"]] + [(day + 1, period) for period in params["early"]]
            yield Breach(1, view.within(times), {"day": view.day(day), "next": view.day(day + 1)})


@kind(
    TOPIC,
    Text("At least {limit} free period(s) overnight"),
    Text("{who}: only {found} free period(s) between {day} and {next}"),
    limit(Text("Periods")),
    flag("circular", Text("The first day follows the last")),
    growing=True,
    always_met=limit_of_zero,
)
def min_rest(view: View, params: Params) -> Iterator[Breach]:
    for day, busy in view.busy.items():
        following = (day + 1) % view.index.day_count if params["circular"] else day + 1
        if following in view.busy:
            evening, morning = max(busy), min(view.busy[following])
            rest = view.index.period_count - 1 - evening + morning
            if rest < params["limit"]:
                values = {"found": rest, "day": view.day(day), "next": view.day(following)}
                yield Breach(1, view.within([(day, evening), (following, morning)]), values)


@kind(
    TOPIC,
    Text("At least {limit} hour(s) of rest overnight"),
    Text("{who}: only {found} of rest between {day} and {next}, short of {limit} hour(s)"),
    Param("limit", "decimal", Text("Hours"), required=True),
    format=2,
    reads_clock=True,
    growing=True,
    always_met=limit_of_zero,
)
def rest_hours(view: View, params: Params) -> Iterator[Breach]:
    """From each day with lessons to the next such day, and from the last to the first if the weekdays are known."""
    index, midnights = view.index, view.index.clock.day_starts
    worked = [(day, midnights[day]) for day in view.busy]
    if worked and index.clock.cycle:
        worked.append((worked[0][0], worked[0][1] + index.clock.cycle))
    for (day, midnight), (following, next_midnight) in pairwise(worked):
        last = max(view.on(day), key=lambda lesson: view.span(lesson)[1])
        first = min(view.on(following), key=lambda lesson: view.span(lesson)[0])
        rest = next_midnight + view.span(first)[0] - midnight - view.span(last)[1]
        if rest < rest_minutes(params):
            found = f"{rest // 60}h{rest % 60:02}"
            yield Breach(1, (last, first), {"found": found, "day": view.day(day), "next": view.day(following)})


def rest_minutes(params: Params) -> int:
    """The fewest whole minutes that meet a `rest_hours` rule."""
    return math.ceil(round(params["limit"] * 60, WEIGHT_DECIMALS))


@kind(
    TOPIC,
    Text("Limit the periods used in each stretch of the week"),
    Text("{who}: {found} period(s) used in a stretch that begins on {day}, {amount} off the limit"),
    WINDOWS,
    MINIMUM,
    AT_MOST,
    flag("empty_ok", Text("A stretch with no lesson is fine")),
    ONCE,
    scopes=SETS_AND_ROOMS,
    always_met=no_bounds,
)
def busy_periods(view: View, params: Params) -> Iterator[Breach]:
    for window in windows_of(view.index, params):
        found = sum(map(view.is_busy, window))
        amount = outside(found, params["minimum"], None) + excess(found, params)
        if amount and (found or not params["empty_ok"]):
            yield Breach(amount, view.within(window) or view.lessons, {"found": found, "day": view.day(min(window)[0])})


@kind(
    TOPIC,
    Text("Limit how many stretches of the week are used"),
    Text("{who}: lessons in {found} stretch(es) of the week, {amount} off the limit"),
    WINDOWS,
    MINIMUM,
    AT_MOST,
    scopes=SETS_AND_ROOMS,
    always_met=no_bounds,
)
def busy_windows(view: View, params: Params) -> Iterator[Breach]:
    found = sum(any(map(view.is_busy, window)) for window in windows_of(view.index, params))
    yield Breach(outside(found, params["minimum"], params["limit"]), view.lessons, {"found": found})


@kind(
    TOPIC,
    Text("Different subjects on different days"),
    Text("{who}: {found} share a day, {day}"),
    format=2,
    growing=True,
    relates_sheets=True,
    needs=lambda entries, params: len({entry.offering.subject for entry in entries}) > 1,
)
def different_days(view: View, params: Params) -> Iterator[Breach]:
    for day in view.busy:
        lessons = view.on(day)
        if len(subjects := dict.fromkeys(lesson.entry.offering.subject for lesson in lessons)) > 1:
            yield Breach(1, lessons, {"found": list(subjects), "day": view.day(day)})
