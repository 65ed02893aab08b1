"""The fewest changes that give a timetable. Each is offered only after `check` has passed that timetable."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from solver.diagnosis.budget import Budget
from solver.diagnosis.demands import Demand, all_demands
from solver.diagnosis.remedies import remedy
from solver.exact.algebra import total
from solver.exact.engine import build, run
from solver.exact.model import Model
from solver.exact.prover import Prover, neighbourhoods
from solver.exact.query import Query
from solver.explanation import Relaxation
from solver.index import Index
from solver.problem import AVAILABLE, Problem
from solver.solution import Solution

_SMALL = 300  # lessons: up to here, the whole problem is solved at once

# Any other change weighs 1. Those up to `LIGHT` are tried first; the rest are last resorts.
_WEIGHTS = {"shift": 2, "parallel": 2, "at_once": 2, "seats": 2, "needs_room": 4, "lessons": 25}
_BREAK_WEIGHT, _PLANNING_WEIGHT = 3, 2
_FAR_FROM_SHIFT_WEIGHT = 3  # a sixth period is a smaller change for a morning class than an evening one
LIGHT = 2
_PATIENCE_SECONDS = 1.5


@dataclass(frozen=True)
class Correction:
    relaxation: Relaxation
    weight: int
    timetable: Solution


def weight(index: Index, demand: Demand) -> int:
    if demand.kind == "lessons" and index.offerings[demand.name].planning:
        return _PLANNING_WEIGHT
    if demand.kind == "shift" and not _adjoins_shift(index, demand):
        return _FAR_FROM_SHIFT_WEIGHT
    return _BREAK_WEIGHT if demand.scope == "breaks" else _WEIGHTS.get(demand.kind, 1)


def _adjoins_shift(index: Index, demand: Demand) -> bool:
    (day, period), grid = demand.time, index.shift_grid(getattr(index, demand.scope)[demand.name])
    return grid is not None and AVAILABLE in grid[day][max(0, period - 1) : period + 2]


def corrections(
    prover: Prover, elastic: Collection[Demand], around: Collection[int], budget: Budget, most: int = 1
) -> list[Correction]:
    """Different ways, the smallest first, in which only `elastic` demands give way.

    In a large problem, only lessons near those numbered in `around` move from the prover's hint, while that is enough.
    """
    index = prover.problem.index
    local = prover.hint is not None and len(index.lessons) > _SMALL
    best: list[Correction] = []
    for near in neighbourhoods(index, around if local else ()):
        whole = len(near) == len(index.offerings)
        free = None if whole else frozenset(entry.number for name in near for entry in index.of_offering[name])
        found = list(_enumerate(prover, frozenset(elastic), free, budget if whole else budget.share(0.5), most))
        if found and best and found[0].weight >= best[0].weight:
            break  # moving more lessons gained nothing
        best = found or best
        if budget.over or (best and best[0].weight <= 1):
            break
    return best


def _model(
    problem: Problem, hint: Solution | None, elastic: frozenset[Demand], free: frozenset[int] | None, budget: Budget
) -> Model | None:
    kept = frozenset(all_demands(problem)) - elastic
    model = build(problem, Query(hint, free, kept, elastic, priced=False), budget)
    if model is not None and hint is not None:
        model.algebra.hint()
    return model


def _enumerate(
    prover: Prover, elastic: frozenset[Demand], free: frozenset[int] | None, budget: Budget, most: int
) -> Iterator[Correction]:
    """The lightest way found, then others as light, while they come about as fast as the first."""
    problem, turn = prover.problem, budget.share(0.8)
    model = _model(problem, prover.hint, elastic, free, turn)
    if model is None:
        return
    weights = total(flag * weight(problem.index, demand) for demand, flag in model.relaxed.items())
    model.minimise(weights)
    found, patience = 0, 0.0
    while found < most and (values := run(model, turn, prover.threads).values):
        patience = patience or max(_PATIENCE_SECONDS, 3 * turn.elapsed)
        given, timetable = model.relaxed_demands(values), model.variables.read(values)
        model.algebra.at_most(total(model.relaxed[demand] for demand in given), len(given) - 1)
        gentler = _least_excess(problem, timetable, frozenset(given), free, budget.share(0.3, patience))
        if relaxation := (gentler and remedy(problem, given, gentler)) or remedy(problem, given, timetable):
            found += 1
            model.algebra.at_most(weights, weights.value(values))
            yield Correction(relaxation, weights.value(values) if relaxation.changes else 0, gentler or timetable)
        turn = budget.share(0.5, patience)


def _least_excess(
    problem: Problem, timetable: Solution, given: frozenset[Demand], free: frozenset[int] | None, budget: Budget
) -> Solution | None:
    """The timetable that goes least beyond the rules and quantities that gave way."""
    if not any(demand.kind in ("rule", "equipment", "at_once", "seats", "lessons") for demand in given):
        return None
    model = _model(problem, timetable, given, free, budget)
    if model is None:
        return None
    for flag in model.relaxed.values():
        model.algebra.equal(flag, 1)
    model.minimise(model.excess)
    values = run(model, budget).values
    return None if values is None else model.variables.read(values)
