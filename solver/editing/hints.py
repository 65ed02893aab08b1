"""How good each slot would be for a lesson, and why."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

from solver.check import Resource, Violation, tidy
from solver.editing.board import Board, Effect
from solver.editing.moves import drop, starts
from solver.messages import Text
from solver.problem import Time

_MENDED = Text("Mends: {breach}")
_EASED = Text("Eases: {breach}")


class Reason(NamedTuple):
    text: Text
    hard: bool
    amount: float  # of cost, or of hard breaches; negative for a gain


@dataclass(frozen=True)
class Hint:
    time: Time
    effect: Effect


def hints(board: Board, number: int, *, seen: Resource | None = None, held: Collection[int] = ()) -> list[Hint]:
    """One for every start but the lesson's own."""
    place = board.placements[number]
    times = [time for time in starts(board, number) if place is None or time != (place.day, place.period)]
    return [Hint(time, drop(board, number, time, seen=seen, held=held)) for time in times]


def is_stuck(board: Board, found: Collection[Hint]) -> bool:
    """Whether every move ends in conflict, sends a lesson to the tray, or changes nothing."""
    effects = (hint.effect for hint in found)
    return not any(
        not one.conflicts and all(one.changes.values()) and board.visible_change(one.changes) for one in effects
    )


def reasons(effect: Effect) -> list[Reason]:
    """A conflict's causes or, for a clean change, each demand that gains or loses, the weightiest first."""
    if effect.conflicts:
        return [Reason(violation.text, True, violation.count) for violation in effect.conflicts]
    was, now = _by_demand(effect.removed), _by_demand(effect.added)
    found = []
    for demand in {**now, **was}:
        amount = tidy(sum(map(_size, now[demand])) - sum(map(_size, was[demand])))
        if amount > 0:
            worst = max(now[demand], key=_size)
            found.append(Reason(worst.text, worst.hard, amount))
        elif amount < 0:
            worst = max(was[demand], key=_size)
            found.append(Reason((_EASED if now[demand] else _MENDED).fill(breach=worst.text), worst.hard, amount))
    return sorted(found, key=lambda reason: (not reason.hard, -abs(reason.amount)))


def _size(violation: Violation) -> float:
    return violation.count if violation.hard else violation.cost


def _by_demand(violations: list[Violation]) -> dict[object, list[Violation]]:
    found: dict[object, list[Violation]] = defaultdict(list)
    for violation in violations:
        found[violation.kind, violation.rule, violation.resource].append(violation)
    return found
