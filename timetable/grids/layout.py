"""Lays out the lessons of one day so that none hides another. Pages, the editor and print all draw from this.

Lessons that overlap go in lanes, side by side. Where that takes more lanes than there is room for, lessons with the
same start and end share a box: the A and B weeks of one period, say, or the options of a block.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from timetable.grids.blocks import Block

_MOST_EVEN_COLUMNS = 6  # beyond this, a table gives up lanes of equal width


class Stack(NamedTuple):
    """Lessons that are drawn in one box, from period `start` to the one before `end`."""

    blocks: tuple[Block, ...]
    start: int
    end: int


class Box(NamedTuple):
    """A cell of a table. Steps run along the day, and columns across it."""

    step: int
    column: int
    length: int  # in steps
    width: int  # in columns
    period: int | None  # its first; None in a break
    blocks: tuple[Block, ...] = ()


Lanes = list[list[Stack]]  # of one run of lessons that overlaps tie together


class DayLayout:
    """Up to `abreast` lessons at once get a lane each.

    With `strict`, there are never more lanes than that, as on paper. Lessons that would need more are cut wherever
    one of them starts or ends, so a lesson may then be in several boxes.
    """

    def __init__(self, blocks: Iterable[Block], abreast: int = 1, strict: bool = False) -> None:
        self._runs = [_arranged(run, abreast, strict) for run in _overlapping(blocks)]

    def boxes(self, steps: Sequence[int | None], columns: int) -> list[Box]:
        """Covers every column of every step once. A step is a period, or None for a break; it has every lesson's."""
        step_of = {period: step for step, period in enumerate(steps)}
        boxes, free = [], set(range(len(steps)))
        for lanes in self._runs:
            reach = range(step_of[lanes[0][0].start], step_of[max(lane[-1].end for lane in lanes) - 1] + 1)
            free.difference_update(reach)
            for number, lane in enumerate(lanes):
                column = number * columns // len(lanes)
                width = (number + 1) * columns // len(lanes) - column
                idle = set(reach)
                for stack in lane:
                    taken = range(step_of[stack.start], step_of[stack.end - 1] + 1)
                    idle.difference_update(taken)
                    boxes.append(Box(taken.start, column, len(taken), width, stack.start, stack.blocks))
                boxes += [Box(step, column, 1, width, steps[step]) for step in idle]
        boxes += [Box(step, 0, 1, columns, steps[step]) for step in free]
        return sorted(boxes, key=lambda box: (box.step, box.column))

    @property
    def lane_counts(self) -> set[int]:
        return set(map(len, self._runs))


def columns_for(days: Iterable[DayLayout]) -> int:
    """How many columns to give each of these days, so that the days are equally wide and their lanes too."""
    counts = {1}.union(*(day.lane_counts for day in days))
    return even if (even := math.lcm(*counts)) <= _MOST_EVEN_COLUMNS else max(counts)


def _overlapping(blocks: Iterable[Block]) -> Iterator[list[Block]]:
    run: list[Block] = []
    end = 0
    for block in sorted(blocks, key=lambda block: block.start):
        if run and block.start >= end:
            yield run
            run = []
        run.append(block)
        end = max(end, block.end)
    if run:
        yield run


def _arranged(run: list[Block], abreast: int, strict: bool) -> Lanes:
    lanes = _in_lanes(Stack((block,), block.start, block.end) for block in run)
    if len(lanes) <= abreast:
        return lanes
    alike = defaultdict(list)
    for block in run:
        alike[block.start, block.end].append(block)
    lanes = _in_lanes(Stack(tuple(blocks), *span) for span, blocks in alike.items())
    return [list(_cut(run))] if strict and len(lanes) > abreast else lanes


def _in_lanes(stacks: Iterable[Stack]) -> Lanes:
    lanes: Lanes = []
    for stack in stacks:
        if lane := next((lane for lane in lanes if lane[-1].end <= stack.start), None):
            lane.append(stack)
        else:
            lanes.append([stack])
    return lanes


def _cut(run: list[Block]) -> Iterator[Stack]:
    periods = range(run[0].start, max(block.end for block in run))
    for blocks, alike in groupby(periods, lambda period: tuple(block for block in run if period in block.periods)):
        during = list(alike)
        yield Stack(blocks, during[0], during[-1] + 1)
