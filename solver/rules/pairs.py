"""Rules on how the lessons of a set stand to each other."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import combinations, pairwise

from solver.messages import Text
from solver.rules.kind import Breach, Param, Params, Placed, View, flag, kind, limit, limit_of_zero
from solver.rules.parts import SHIFT_AS_DAY, day_of, days_between, hour_of

TOPIC = Text("Between lessons")


def each(pairs: Iterable[tuple[Placed, Placed]], amount: Callable[[Placed, Placed], int]) -> Iterator[Breach]:
    return (Breach(int(found), (a, b)) for a, b in pairs if (found := amount(a, b)))


def each_pair(view: View, amount: Callable[[Placed, Placed], int]) -> Iterator[Breach]:
    return each(combinations(view.lessons, 2), amount)


def each_pair_of_a_day(view: View, params: Params, amount: Callable[[Placed, Placed], int]) -> Iterator[Breach]:
    return each_pair(view, lambda a, b: not days_between(view.index, params, a, b) and amount(a, b))


def between(a: Placed, b: Placed) -> int:
    """The periods between two lessons of one day: 0 when back to back, negative when they overlap."""
    return max(a.start, b.start) - min(a.end, b.end)


def back_to_back(a: Placed, b: Placed) -> bool:
    return a.day == b.day and between(a, b) == 0


def teachable(view: View, day: int, start: int, end: int) -> int:
    """How many periods of this stretch are not breaks."""
    return sum((day, period) not in view.index.breaks for period in range(start, end))


@kind(
    TOPIC,
    Text("Lessons at least {limit} day(s) apart"),
    Text("{who}: {subject} on {when} and {other} on {other_when} are less than {limit} day(s) apart"),
    limit(Text("Days")),
    flag("graded", Text("Count each day that is missing")),
    SHIFT_AS_DAY,
    by_pair=True,
    always_met=limit_of_zero,
)
def min_days_between(view: View, params: Params) -> Iterator[Breach]:
    most = params["limit"] if params["graded"] else 1
    return each_pair(view, lambda a, b: min(most, max(0, params["limit"] - days_between(view.index, params, a, b))))


@kind(
    TOPIC,
    Text("Lessons at most {limit} day(s) apart"),
    Text("{who}: {subject} on {when} and {other} on {other_when} are more than {limit} day(s) apart"),
    limit(Text("Days")),
    Param("graded", "flag", Text("Count each day too many"), default=False, format=2),
    SHIFT_AS_DAY,
    by_pair=True,
    always_met=lambda index, params: params["limit"] >= day_of(index, params, index.day_count - 1, -1),
)
def max_days_between(view: View, params: Params) -> Iterator[Breach]:
    def too_many(a: Placed, b: Placed) -> int:
        days = max(0, days_between(view.index, params, a, b) - params["limit"])
        return int(days if params["graded"] else days > 0)

    return each_pair(view, too_many)


@kind(
    TOPIC,
    Text("At least {limit} period(s) between lessons"),
    Text("{who}: {subject} on {when} and {other} on {other_when} are less than {limit} period(s) apart"),
    limit(Text("Periods")),
    Param("graded", "flag", Text("Count each period that is missing"), default=False, format=2),
    SHIFT_AS_DAY,
    by_pair=True,
)
def min_gap_between(view: View, params: Params) -> Iterator[Breach]:
    def missing(a: Placed, b: Placed) -> int:
        periods = max(0, params["limit"] - between(a, b))
        return int(periods if params["graded"] else periods > 0)

    return each_pair_of_a_day(view, params, missing)


@kind(
    TOPIC,
    Text("At most {limit} period(s) between lessons of one day"),
    Text("{who}: {subject} on {when} and {other} on {other_when} are more than {limit} period(s) apart"),
    limit(Text("Periods")),
    format=2,
    by_pair=True,
)
def max_gap_between(view: View, params: Params) -> Iterator[Breach]:
    return each_pair_of_a_day(view, params, lambda a, b: between(a, b) > params["limit"])


@kind(
    TOPIC,
    Text("Lessons not back to back"),
    Text("{who}: {subject} on {when} and {other} on {other_when} are back to back"),
    by_pair=True,
)
def not_adjacent(view: View, params: Params) -> Iterator[Breach]:
    return each_pair(view, lambda a, b: back_to_back(a, b) and view.index.in_one_shift(min(a.end, b.end) - 1, 2))


@kind(
    TOPIC,
    Text("Lessons of the same day back to back"),
    Text("{who}: {subject} on {when} and {other} on {other_when} share a day but are not back to back"),
    Param("in_one_shift", "flag", Text("And in the same shift"), default=False, format=2),
    SHIFT_AS_DAY,
    by_pair=True,
)
def adjacent_if_same_day(view: View, params: Params) -> Iterator[Breach]:
    def parted(a: Placed, b: Placed) -> bool:
        return between(a, b) != 0 or (params["in_one_shift"] and not view.index.in_one_shift(min(a.end, b.end) - 1, 2))

    return each_pair_of_a_day(view, params, parted)


@kind(
    TOPIC,
    Text("Lessons start together"),
    Text("{who}: {subject} on {when} and {other} on {other_when} do not start together"),
    by_pair=True,
    relates_sheets=True,
    ties="lessons",
)
def same_start(view: View, params: Params) -> Iterator[Breach]:
    return each_pair(view, lambda a, b: (a.day, a.start) != (b.day, b.start))


@kind(
    TOPIC,
    Text("Lessons on the same day"),
    Text("{who}: {subject} on {when} and {other} on {other_when} are on different days"),
    SHIFT_AS_DAY,
    by_pair=True,
    relates_sheets=True,
)
def same_day(view: View, params: Params) -> Iterator[Breach]:
    return each_pair(view, lambda a, b: days_between(view.index, params, a, b) > 0)


@kind(
    TOPIC,
    Text("Lessons start at the same time of day"),
    Text("{who}: {subject} on {when} and {other} on {other_when} start at different times of day"),
    SHIFT_AS_DAY,
    by_pair=True,
    relates_sheets=True,
)
def same_period(view: View, params: Params) -> Iterator[Breach]:
    return each_pair(view, lambda a, b: hour_of(view.index, params, a.start) != hour_of(view.index, params, b.start))


@kind(
    TOPIC,
    Text("All lessons within {limit} period(s) of the day, on any days"),
    Text("{who}: {subject} on {when} and {other} on {other_when} do not fit in {limit} period(s) of the day"),
    limit(Text("Periods")),
    SHIFT_AS_DAY,
    format=2,
    by_pair=True,
)
def max_period_span(view: View, params: Params) -> Iterator[Breach]:
    def too_wide(a: Placed, b: Placed) -> bool:
        first, second = hour_of(view.index, params, a.start), hour_of(view.index, params, b.start)
        return bool(max(first + a.end - a.start, second + b.end - b.start) - min(first, second) > params["limit"])

    return each_pair(view, too_wide)


@kind(
    TOPIC,
    Text("Lessons that overlap start together"),
    Text("{who}: {subject} on {when} and {other} on {other_when} overlap in part"),
    format=2,
    by_pair=True,
    relates_sheets=True,
)
def no_partial_overlap(view: View, params: Params) -> Iterator[Breach]:
    return each_pair_of_a_day(view, params, lambda a, b: between(a, b) < 0 and a.start != b.start)


@kind(
    TOPIC,
    Text("Lessons never at once"),
    Text("{who}: {subject} on {when} and {other} on {other_when} overlap"),
    by_pair=True,
    relates_sheets=True,
)
def not_overlapping(view: View, params: Params) -> Iterator[Breach]:
    """The periods that two lessons share."""
    return each_pair(view, lambda a, b: max(0, -between(a, b)) if a.day == b.day else 0)


@kind(
    TOPIC,
    Text("Lessons in one stretch, in any order"),
    Text("{who}: {subject} on {when} and {other} on {other_when} are not in one stretch"),
    SHIFT_AS_DAY,
    scopes=("offerings", "lessons"),
    by_pair=True,
    reads_total=True,
)
def grouped(view: View, params: Params) -> Iterator[Breach]:
    """Pairs that cannot belong to one unbroken stretch as long as all the lessons together. Breaks do not break it."""
    total = view.planned_periods

    def astray(a: Placed, b: Placed) -> bool:
        reach = teachable(view, a.day, min(a.start, b.start), max(a.end, b.end))
        return days_between(view.index, params, a, b) > 0 or between(a, b) < 0 or reach > total

    return each_pair(view, astray)


@kind(
    TOPIC,
    Text("Lessons in the order listed"),
    Text("{who}: {subject} on {when} and {other} on {other_when} are out of order"),
    flag("if_same_day", Text("Only when they share a day")),
    SHIFT_AS_DAY,
    ordered=True,
)
def in_order(view: View, params: Params) -> Iterator[Breach]:
    def reversed_(a: Placed, b: Placed) -> bool:
        if days_between(view.index, params, a, b):
            return (a.day, a.start) > (b.day, b.start) and not params["if_same_day"]
        return a.end > b.start

    return each(pairwise(view.lessons), reversed_)


@kind(
    TOPIC,
    Text("Each lesson right after the one before"),
    Text("{who}: {subject} on {when} and {other} on {other_when} do not follow each other"),
    SHIFT_AS_DAY,
    scopes=("offerings", "lessons"),
    ordered=True,
)
def consecutive(view: View, params: Params) -> Iterator[Breach]:
    """Only breaks may lie between."""
    return each(
        pairwise(view.lessons),
        lambda a, b: (
            days_between(view.index, params, a, b) > 0 or a.end > b.start or teachable(view, a.day, a.end, b.start) > 0
        ),
    )


@kind(
    TOPIC,
    Text("Lessons end their classes' day"),
    Text("{subject} on {when} should end the day, but {other} follows on {other_when}"),
    scopes=("offerings", "lessons"),
    growing=True,
    reads_others=lambda index, entry, params: index.classmates(entry),
)
def ends_day(view: View, params: Params) -> Iterator[Breach]:
    """For each lesson, the later lessons of that day that share a class with it."""
    for lesson in view.lessons:
        others = (view.everything[entry.number] for entry in view.index.classmates(lesson.entry))
        yield from each(
            ((lesson, other) for other in others if other and view.in_week(other)),
            lambda a, b: a.day == b.day and a.end <= b.start,
        )


@kind(
    TOPIC,
    Text("No {then} right after {first}"),
    Text("{who}: {then} on {other_when} comes right after {first}"),
    Param("first", "subject", Text("After this subject"), required=True),
    Param("then", "subject", Text("Not this one"), required=True),
    format=2,
    growing=True,
    relates_sheets=True,
    needs=lambda entries, params: (
        len(entries) > 1 and {params["first"], params["then"]} <= {entry.offering.subject for entry in entries}
    ),
)
def not_right_after(view: View, params: Params) -> Iterator[Breach]:
    firsts = [lesson for lesson in view.lessons if lesson.entry.offering.subject == params["first"]]
    for lesson in view.lessons:
        if lesson.entry.offering.subject == params["then"]:
            before = [one for one in firsts if (one.day, one.end) == (lesson.day, lesson.start)]
            if before and view.index.in_one_shift(lesson.start - 1, 2):
                yield Breach(1, [*before, lesson])
