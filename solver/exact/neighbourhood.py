"""Re-solves a few lessons exactly, with the rest held still."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

from solver.check import Checker
from solver.diagnosis.budget import Budget
from solver.diagnosis.demands import Demand
from solver.exact.engine import build, run
from solver.exact.query import Query
from solver.problem import Problem
from solver.solution import Solution


def improve(problem: Problem, solution: Solution, free: Collection[int], seconds: float, seed: int = 0) -> Solution:
    """The best places found for the lessons numbered in `free`. The result is never worse than `solution`.

    Only those lessons get variables, and only the rules that see them are built.
    """
    budget, checker = Budget(seconds), Checker(problem)
    before = checker.check(solution)
    broken = frozenset(
        Demand("rule", problem.rules[row.rule].scope, row.resource[1] if row.resource else "", row.rule)
        for row in before.violations
        if row.hard and row.rule is not None
    )
    model = build(problem, Query(hint=solution, free=frozenset(free), tolerated=broken), budget)
    if model is None:
        return solution
    model.algebra.hint()
    values = run(model, budget, seed=seed).values
    if values is None:
        return solution
    found = replace(solution, placements=model.variables.read(values).placements)
    return found if checker.check(found).score <= before.score else solution
