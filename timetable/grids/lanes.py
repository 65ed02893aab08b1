"""Lays one day's blocks out as table cells. Blocks that overlap go side by side, so that none hides another."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from timetable.grids.blocks import Tile


class Cell(NamedTuple):
    step: int  # its first period's place among those shown
    lane: int
    length: int  # in periods
    width: int  # in lanes
    tile: Tile | None
    closed: bool = False


def lay_out(
    tiles: Sequence[Tile], periods: Sequence[int], closed: Collection[int], lanes: int = 1
) -> tuple[int, list[Cell]]:
    """The number of lanes, at least `lanes`, and cells that cover each lane of each period exactly once."""
    piles = [_in_lanes(pile) for pile in _piles(tiles)]
    lanes = max([lanes, *map(len, piles)])
    step_of = {period: step for step, period in enumerate(periods)}
    cells = []
    free = dict.fromkeys(periods)
    for pile in piles:
        taken = [{period for tile in lane for period in tile.block.periods} for lane in pile]
        stretch = set().union(*taken)
        for number, lane in enumerate(pile):
            first = number * lanes // len(pile)
            width = (number + 1) * lanes // len(pile) - first
            cells += [Cell(step_of[tile.block.start], first, len(tile.block.periods), width, tile) for tile in lane]
            cells += [Cell(step_of[idle], first, 1, width, None, idle in closed) for idle in stretch - taken[number]]
        for period in stretch:
            del free[period]
    cells += [Cell(step_of[period], 0, 1, lanes, None, period in closed) for period in free]
    return lanes, sorted(cells, key=lambda cell: (cell.step, cell.lane))


def _piles(tiles: Sequence[Tile]) -> Iterator[list[Tile]]:
    """Runs of blocks that are tied together by overlaps."""
    pile: list[Tile] = []
    end = 0
    for tile in sorted(tiles, key=lambda tile: tile.block.start):
        if pile and tile.block.start >= end:
            yield pile
            pile = []
        pile.append(tile)
        end = max(end, tile.block.end)
    if pile:
        yield pile


def _in_lanes(pile: list[Tile]) -> list[list[Tile]]:
    lanes: list[list[Tile]] = []
    for tile in pile:
        if lane := next((lane for lane in lanes if lane[-1].block.end <= tile.block.start), None):
            lane.append(tile)
        else:
            lanes.append([tile])
    return lanes
