"""The cheapest timetable, with its proof."""

from __future__ import annotations

from solver.check import tidy
from solver.diagnosis import diagnose
from solver.exact.engine import Outcome, build, run
from solver.exact.query import Query
from solver.incumbent import Incumbent


def optimise(best: Incumbent) -> bool:
    """Improves `best` and its bound. True if that is proved the optimum, or the problem impossible."""
    problem, settings, budget = best.problem, best.settings, best.budget
    if budget.over or (best.clean_cost is None and diagnose(problem)):
        return not budget.over
    model = build(problem, Query(hint=best.solution), budget)
    if model is None:
        return False
    if best.score is not None:
        model.algebra.hint()
    moves, seen = best.moves, None

    def watch(outcome: Outcome) -> bool:
        nonlocal seen
        best.moves = moves + outcome.branches
        if outcome.bound is not None:
            best.bound = max(best.bound or 0, tidy(outcome.bound / model.point))
        if (values := outcome.values) is not seen and values is not None:
            seen = values
            best.offer(model.variables.read(values))
        best.report()
        return best.satisfied

    outcome = run(model, budget, settings.threads, settings.seed, watch, settings.steps)
    watch(outcome)
    return outcome.proved == ("impossible" if best.clean_cost is None else "optimal")
