"""Chains of moves that end clean where one move alone does not."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from solver.editing.board import Board, Changes, Effect
from solver.editing.moves import drop, is_open, starts
from solver.problem import Time

MOST_MOVES = 3
_BEAM = 16  # unfinished chains that are carried on, at each length
_BLAMED = 4  # lessons of a conflict that are tried as the next to move


@dataclass(frozen=True)
class Chain:
    """Each step is one drop: a move or a swap. `effect` is that of all of them together."""

    steps: tuple[Changes, ...]
    effect: Effect


def chains(
    board: Board, number: int, target: Time | None = None, *, held: Collection[int] = (), most: int = 5
) -> list[Chain]:
    """The best clean ways to take a lesson to `target`, or to anywhere else: cheapest first, then shortest.

    A beam search: each step moves a lesson out of a conflict that the steps before it made.
    """
    start = Chain((), board.effect({}))
    times = [time for time in starts(board, number) if target in (None, time)]
    frontier = list(_extended(board, start, number, times, held))
    fixed = {*held, *board.starting_with(number)}
    found: dict[object, Chain] = {}
    for length in range(1, MOST_MOVES + 1):
        unfinished: dict[object, Chain] = {}
        for chain in frontier:
            (unfinished if chain.effect.conflicts else found).setdefault(
                board.visible_change(chain.effect.changes), chain
            )
        if length == MOST_MOVES or len(found) >= most:
            break
        beam = sorted(unfinished.values(), key=_work_left)[:_BEAM]
        frontier = [
            longer
            for chain in beam
            for other in _blamed(chain, fixed)
            for longer in _extended(board, chain, other, starts(board, other), fixed)
        ]
    useful = [chain for outcome, chain in found.items() if outcome]
    return sorted(useful, key=lambda chain: (*chain.effect.rank, len(chain.steps)))[:most]


def _extended(board: Board, chain: Chain, number: int, times: list[Time], held: Collection[int]) -> Iterator[Chain]:
    now = board.moved(chain.effect.changes)
    place = now.placements[number]
    for time in times:
        if (place is None or time != (place.day, place.period)) and is_open(now, number, time):
            step = drop(now, number, time, held=held, park=False)
            if not chain.steps:
                yield Chain((step.changes,), step)
            elif step.hard <= 1:
                merged = {**chain.effect.changes, **step.changes}
                changes = {lesson: new for lesson, new in merged.items() if new != board.placements[lesson]}
                yield Chain((*chain.steps, step.changes), board.effect(changes, stop_at_conflict=True))


def _blamed(chain: Chain, fixed: Collection[int]) -> list[int]:
    """The lessons to try moving next. Every conflict needs one of its lessons moved, so take the one with fewest."""
    choices = [[n for n in violation.lessons if n not in fixed] for violation in chain.effect.conflicts]
    fewest: list[int] = min(choices, key=len)
    return sorted(fewest, key=lambda n: n not in chain.effect.changes)[:_BLAMED]


def _work_left(chain: Chain) -> tuple[int, int, int]:
    return len(chain.effect.conflicts), chain.effect.hard, len(chain.effect.changes)
