"""Tabu Search: on the lessons in conflict until none is, then on those in soft breaches, then on samples of all."""

from __future__ import annotations

from solver.control import Monitor, Settings
from solver.kernel.tabu_samples import tabu_on_samples
from solver.methods.conflicts import SOFT_TABU_SHARE, remove_conflicts, remove_soft_breaches
from solver.methods.greedy import construct
from solver.methods.move_selector import MoveSelector
from solver.methods.threads import SearchThread, ThreadedSearch
from solver.problem import Problem
from solver.solution import Solution

TENURE = 3
FIRST_UPHILL, LAST_UPHILL = 0.25, 0.01  # the share of steps that go uphill, at the start and at the end
RETURNS = (0.8, 0.88, 0.94, 0.98)  # shares of the time at which the search returns to the best


def search(problem: Problem, settings: Settings, monitor: Monitor) -> Solution:
    return ThreadedSearch(problem, settings, monitor).run(_work)


def _work(thread: SearchThread) -> None:
    construct(thread)
    remove_conflicts(thread)
    remove_soft_breaches(thread, thread.share_of_rest(SOFT_TABU_SHARE))
    selector, state, began = MoveSelector(thread.t), thread.state, thread.spent
    candidates, returns = 10.0, list(RETURNS)
    while selector and thread.running():
        share = (thread.spent - began) / (1 - began)
        state["uphill"], steps = 0, int(state["steps"])
        tabu_on_samples(thread.t, thread.slice, TENURE, int(candidates))
        selector.adapt()
        wanted = FIRST_UPHILL * (LAST_UPHILL / FIRST_UPHILL) ** share
        candidates = min(
            1e5, max(3, candidates * (1.03 if state["uphill"] > wanted * (state["steps"] - steps) else 0.97))
        )
        if returns and share > returns[0]:
            returns.pop(0)
            thread.return_to_best()
