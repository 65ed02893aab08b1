"""Insert and evict, as it is done by hand."""

from __future__ import annotations

from solver.control import Monitor, Settings
from solver.kernel.codes import BASE_WEIGHT
from solver.kernel.evicting import insert_and_evict
from solver.kernel.weights import decay_weights
from solver.methods.greedy import begin, construct, hardest_first
from solver.methods.threads import SearchThread, ThreadedSearch
from solver.problem import Problem
from solver.solution import Solution

MOVES_AFTER_CLEAN = 2000  # once a clean timetable is known, each attempt to better it is this short


def search(problem: Problem, settings: Settings, monitor: Monitor) -> Solution:
    return ThreadedSearch(problem, settings, monitor).run(_work)


def _work(thread: SearchThread) -> None:
    """The queue need not ever empty, so a greedy timetable is made first, to have one to show."""
    t = thread.t
    order = hardest_first(thread)
    construct(thread)
    begin(thread)
    t.order[:] = order
    decay_weights(t, 0.0, BASE_WEIGHT)
    while order and thread.running():
        clean = thread.search.best.hard == 0
        if clean:
            thread.return_to_best()
        insert_and_evict(t, MOVES_AFTER_CLEAN if clean else thread.slice)
        decay_weights(t, 0.8, BASE_WEIGHT)
