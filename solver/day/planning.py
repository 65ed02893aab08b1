"""Decides every open lesson of a date at once, so that one class does not take the colleague whom another needs.

The open lessons are split into sets that share no class. A beam search finds the best few ways to settle one set,
trying each lesson whole and a period at a time. The sets take their best way in turn, and those that came off worse
than they would alone go first in the next round. If a class is still left waiting, the ways are tried in combination.
Work is bounded by counts and not by the clock, so the same day always gets the same plan.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from solver.day.board import DayBoard, LessonPeriod, Run
from solver.day.choices import IDLE, Choice, Chooser

_BEAM, _OF_EACH_KIND, _ROUNDS, _COMBINATIONS = 6, 2, 4, 100
_SPLIT = 3  # the cost of deciding part of a double by itself


@dataclass(frozen=True)
class Plan:
    board: DayBoard  # once the choices are made
    choices: tuple[Choice, ...] = ()  # each fits once those before it are made
    cost: float = 0
    idle: int = 0  # the periods that classes wait, and did not before

    @property
    def rank(self) -> float:
        return self.cost + IDLE * self.idle


def plan_day(board: DayBoard, chooser: Chooser, wanted: Callable[[LessonPeriod], bool] = lambda lesson: True) -> Plan:
    """For the open lessons that are `wanted`."""
    planner = _Planner(chooser, wanted)
    sets = _class_sets([run for run in board.open_runs() if wanted(run[0])])
    alone = {leaves: planner.ways(Plan(board), leaves)[0] for leaves in sets}
    plans = []
    for _ in range(_ROUNDS):
        plan, loss = Plan(board), {}
        for leaves in sets:
            before, plan = plan, planner.ways(plan, leaves)[0]
            loss[leaves] = plan.rank - before.rank - alone[leaves].rank
        plans.append(plan)
        if sets == (sets := sorted(sets, key=lambda leaves: -loss[leaves])):
            break
    best = min(plans, key=lambda plan: plan.rank)
    if best.idle <= sum(plan.idle for plan in alone.values()):  # no class waits for another's sake
        planner.tries_left //= 5
    return planner.combined(Plan(board), sets, best) if best.idle else best


def _class_sets(runs: Sequence[Run]) -> list[frozenset[str]]:
    sets: list[frozenset[str]] = []
    for run in runs:
        leaves = frozenset(run[0].entry.leaves)
        sets = [*(one for one in sets if not one & leaves), leaves.union(*(one for one in sets if one & leaves))]
    return sets


class _Planner:
    def __init__(self, chooser: Chooser, wanted: Callable[[LessonPeriod], bool]) -> None:
        self.chooser, self.wanted, self.tries_left = chooser, wanted, _COMBINATIONS

    def _open(self, board: DayBoard, leaves: frozenset[str]) -> set[LessonPeriod]:
        return {one for leaf in leaves for one in board.of("groups", leaf) if board.is_open(one) and self.wanted(one)}

    def _work(self, board: DayBoard, leaves: frozenset[str]) -> int:
        """The teachers and rooms still to find. Every choice lowers it."""
        return sum(board.unstaffed(one) + board.room_closed(one) for one in self._open(board, leaves))

    def ways(self, start: Plan, leaves: frozenset[str]) -> list[Plan]:
        """`start`, carried on until these classes have no open lesson. The best comes first."""
        waited, work = start.board.idle(leaves), self._work(start.board, leaves)
        beams: dict[int, list[Plan]] = defaultdict(list, {work: [start]})
        for left in range(work, 0, -1):
            for plan in _best(beams[left]):
                run = plan.board.runs(self._open(plan.board, leaves))[0]
                for length in sorted({1, min(2, len(run)), len(run)}):
                    for choice in self.chooser.choices(plan.board, run[:length], _OF_EACH_KIND):
                        board = plan.board.changed(choice.removes, choice.adds)
                        cost = plan.cost + choice.cost + _SPLIT * (length < len(run))
                        idle = start.idle + max(0, board.idle(leaves) - waited)
                        beams[self._work(board, leaves)].append(Plan(board, (*plan.choices, choice), cost, idle))
        return _best(beams[0])

    def combined(self, plan: Plan, sets: Sequence[frozenset[str]], best: Plan) -> Plan:
        """Depth first, for a plan with less waiting than `best`."""
        if not sets:
            return plan
        self.tries_left -= 1
        for way in self.ways(plan, sets[0]):
            if way.idle < best.idle and self.tries_left > 0:
                best = self.combined(way, sets[1:], best)
        return best


def _best(plans: list[Plan]) -> list[Plan]:
    """Plans that differ only in which colleague covers would fill the beam, so the best of each shape comes first."""
    ranked = sorted(plans, key=lambda plan: plan.rank)
    shapes: dict[object, Plan] = {}
    for plan in ranked:
        shape = tuple((choice.kind, *(one.slot for one in choice.removes)) for choice in plan.choices)
        shapes.setdefault(shape, plan)
    leading = list(shapes.values())[:_BEAM]
    rest = [plan for plan in ranked if all(plan is not one for one in leading)]
    return [*leading, *rest[: _BEAM - len(leading)]]
