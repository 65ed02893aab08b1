"""Rules on how an offering's periods form blocks, and how those spread over the week."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from solver.messages import Text
from solver.problem import Time
from solver.rules.kind import (
    AT_MOST,
    MINIMUM,
    WINDOWS,
    Breach,
    Param,
    Params,
    Placed,
    View,
    flag,
    kind,
    limit,
    limit_of_zero,
    no_bounds,
    outside,
    windows_of,
)

TOPIC = Text("Blocks and doubles")
LENGTH = Param("length", "number", Text("Only blocks of this length"))


class Block(NamedTuple):
    """Adjacent periods of one offering within one shift."""

    day: int
    start: int
    length: int
    lessons: list[Placed]


def blocks_of(view: View, cuts: bool = True) -> list[Block]:
    """With `cuts`, a lesson that is placed `apart` begins a new block."""
    owners: dict[str, dict[Time, list[Placed]]] = defaultdict(lambda: defaultdict(list))
    for lesson in view.lessons:
        for period in lesson.periods:
            owners[lesson.entry.offering.id][lesson.day, period].append(lesson)
    found: list[Block] = []
    for times in owners.values():
        for (day, period), lessons in sorted(times.items()):
            cut = cuts and any(lesson.apart and lesson.start == period for lesson in lessons)
            if (day, period - 1) in times and view.index.in_one_shift(period - 1, 2) and not cut:
                last = found.pop()
                found.append(Block(day, last.start, last.length + 1, last.lessons + lessons))
            else:
                found.append(Block(day, period, 1, lessons))
    return found


@kind(
    TOPIC,
    Text("At least {limit} day(s) with a double"),
    Text("{who}: {found} double(s), short of {limit}"),
    limit(Text("Doubles")),
    always_met=limit_of_zero,
)
def min_doubles(view: View, params: Params) -> Iterator[Breach]:
    found = sum(
        any(period + 1 in busy and view.index.in_one_shift(period, 2) for period in busy) for busy in view.busy.values()
    )
    yield Breach(max(0, params["limit"] - found), view.lessons, {"found": found})


@kind(
    TOPIC,
    Text("Limit the number and length of blocks"),
    Text("{who}: the blocks ({found}) are not of the number or length asked for"),
    MINIMUM,
    AT_MOST,
    LENGTH,
    Param("shortest", "number", Text("Shortest block"), default=1),
    Param("longest", "number", Text("Longest block")),
    scopes=("offerings",),
    reads_blocks=lambda params: True,
    always_met=lambda index, params: no_bounds(index, params) and params["shortest"] <= 1 and params["longest"] is None,
)
def blocks(view: View, params: Params) -> Iterator[Breach]:
    """How far the number of blocks (of `length`, if given) is out of range, plus the blocks too short or too long."""
    lengths = [block.length for block in blocks_of(view)]
    number = sum(params["length"] in (None, length) for length in lengths)
    misfits = sum(outside(length, params["shortest"], params["longest"]) > 0 for length in lengths)
    amount = outside(number, params["minimum"], params["limit"]) + misfits
    yield Breach(amount, view.lessons, {"found": "+".join(map(str, lengths))})


@kind(
    TOPIC,
    Text("Start blocks only at chosen times"),
    Text("{who}: a block starts on {when}, outside the chosen times"),
    Param("times", "times", Text("Times of the week"), required=True),
    LENGTH,
    scopes=("offerings",),
    reads_blocks=lambda params: True,
)
def block_starts(view: View, params: Params) -> Iterator[Breach]:
    """The periods of each block that starts elsewhere."""
    for block in blocks_of(view):
        if params["length"] in (None, block.length) and (block.day, block.start) not in params["times"]:
            yield Breach(block.length, block.lessons)


@kind(
    TOPIC,
    Text("No double cut by the break"),
    Text("{who}: {subject} on {when} has a break inside it"),
    format=2,
    reads_clock=True,
)
def unbroken_blocks(view: View, params: Params) -> Iterator[Breach]:
    """Adjacent lessons of one sheet are a block here even if one is placed `apart`: the class sees no difference."""
    for block in blocks_of(view, cuts=False):
        bells, inside = block.lessons[0].entry.bells, range(block.start, block.start + block.length - 1)
        if any(view.index.clock.pause_after(bells, period) for period in inside):
            yield Breach(1, block.lessons)


def window_bounds(params: Params, count: int) -> tuple[tuple[int, int | None], ...]:
    return params["bounds"] or ((params["minimum"], params["limit"]),) * count


@kind(
    TOPIC,
    Text("Limit the lessons that start in each stretch"),
    Text("{who}: {found} lesson(s) starting in a stretch that begins on {day}, {amount} off the limit"),
    WINDOWS,
    MINIMUM,
    AT_MOST,
    Param("bounds", "bounds", Text("Limits of each stretch, if they differ")),
    flag("blocks", Text("Adjacent lessons of one sheet count as one")),
    reads_blocks=lambda params: params["blocks"],
    always_met=no_bounds,
)
def spread(view: View, params: Params) -> Iterator[Breach]:
    single = [Block(lesson.day, lesson.start, lesson.entry.length, [lesson]) for lesson in view.lessons]
    units = blocks_of(view) if params["blocks"] else single
    windows = windows_of(view.index, params)
    for window, (minimum, most) in zip(windows, window_bounds(params, len(windows)), strict=True):
        inside = [unit for unit in units if (unit.day, unit.start) in window]
        if amount := outside(len(inside), minimum, most):
            lessons = [lesson for unit in inside for lesson in unit.lessons]
            yield Breach(amount, lessons or view.lessons, {"found": len(inside), "day": view.day(min(window)[0])})
