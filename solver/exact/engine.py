"""Runs CP-SAT on a model in a thread of its own, so that the caller's thread can report and obey a stop."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import Literal

from ortools.sat.python import cp_model

from solver.diagnosis.budget import POLL_SECONDS, Budget, OutOfTime
from solver.exact.model import Model
from solver.exact.query import Query
from solver.problem import Problem

_LARGE = 50_000  # variables: beyond this, a full presolve would take most of a run
_FIRST_TURN = 0.1
_WORK_PER_STEP = 1e-6  # CP-SAT's deterministic time, which is close to seconds


@dataclass
class Outcome:
    """Filled in as the search goes."""

    proved: Literal["optimal", "impossible"] | None = None
    values: list[int] | None = None  # of the best solution
    bound: int | None = None
    branches: int = 0


def build(problem: Problem, query: Query, budget: Budget) -> Model | None:
    """None for a model that the time, or CP-SAT's integers, cannot hold."""
    try:
        model = Model(problem, query, budget)
        if query.priced:
            model.minimise(model.cost + model.excess * (model.algebra.hinted(model.cost) * 2 + model.point))
    except (OutOfTime, OverflowError):
        return None
    return model


class _Listener(cp_model.CpSolverSolutionCallback):
    def __init__(self, outcome: Outcome) -> None:
        super().__init__()
        self.outcome = outcome

    def on_solution_callback(self) -> None:
        self.outcome.values = list(self.response_proto.solution)
        self.outcome.branches = self.num_branches


def run(
    model: Model,
    budget: Budget,
    threads: int = 1,
    seed: int = 0,
    watch: Callable[[Outcome], bool] | None = None,
    steps: int | None = None,
) -> Outcome:
    """`watch` is called many times a second, and ends the search by returning True."""
    outcome = Outcome()
    for solver in _attempts(model, threads, seed):
        if budget.over or outcome.proved:
            break
        solver.parameters.max_time_in_seconds = budget.left
        if steps is not None:
            solver.parameters.max_deterministic_time = steps * _WORK_PER_STEP
        _attempt(solver, model, outcome, budget, watch)
    return outcome


def _attempt(
    solver: cp_model.CpSolver, model: Model, outcome: Outcome, budget: Budget, watch: Callable[[Outcome], bool] | None
) -> None:
    def note_bound(bound: float) -> None:
        if math.isfinite(bound):
            outcome.bound = model.objective(bound)

    solver.best_bound_callback = note_bound
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(solver.solve, model.algebra.cp, _Listener(outcome) if watch else None)
        try:
            while wait([running], POLL_SECONDS).not_done and not budget.over and not (watch and watch(outcome)):
                pass
        finally:
            while not running.done():  # a stop that comes before the search has begun is lost, so repeat it
                solver.stop_search()
                wait([running], POLL_SECONDS)
    status = running.result()
    if status == cp_model.MODEL_INVALID:  # sums beyond 64 bits
        budget.deadline = budget.began
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        values = list(solver.response_proto.solution)
        if outcome.values is None or model.goal.value(values) <= model.goal.value(outcome.values):
            outcome.values = values
        note_bound(solver.best_objective_bound)
    if status in (cp_model.OPTIMAL, cp_model.INFEASIBLE):
        outcome.proved = "optimal" if status == cp_model.OPTIMAL else "impossible"
    outcome.branches = max(outcome.branches, solver.num_branches)


def _attempts(model: Model, threads: int, seed: int) -> Iterator[cp_model.CpSolver]:
    """Clause learning finds timetables fast, but cannot count; the linear relaxation counts, but is slow to find one.

    Where only the hard demands matter, the two take ever longer turns.
    """
    size = len(model.algebra.highest)
    for turn in range(1) if model.query.priced else itertools.count():
        solver = cp_model.CpSolver()
        parameters = solver.parameters
        parameters.num_workers = threads if model.query.priced or turn > 1 else 1
        parameters.random_seed = (seed + turn) % 2**31
        parameters.catch_sigint_signal = False
        parameters.linearization_level = 2
        if parameters.num_workers > 1:
            parameters.subsolvers.extend(["max_lp", "core", "quick_restart_no_lp", "default_lp"])
        if not model.query.priced:
            parameters.max_deterministic_time = (_FIRST_TURN + size / _LARGE) * 2.0**turn
            if turn % 2 == 0:
                parameters.num_workers, parameters.linearization_level, parameters.optimize_with_core = 1, 0, True
        if size > _LARGE or model.query.free is not None or not model.query.priced:
            parameters.max_presolve_iterations = 1
            parameters.cp_model_probing_level = 0
            parameters.symmetry_level = 0
        yield solver
