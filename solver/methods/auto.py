"""The default method: greedy construction, Tabu Search until nothing is in conflict, then annealing on every move."""

from __future__ import annotations

from collections.abc import Callable

from solver.control import Monitor, Settings
from solver.kernel.codes import MOVE_KINDS
from solver.methods.conflicts import SOFT_TABU_SHARE, remove_conflicts, remove_soft_breaches
from solver.methods.cooling import Cooling
from solver.methods.greedy import construct
from solver.methods.move_selector import MoveSelector
from solver.methods.threads import SearchThread, ThreadedSearch
from solver.problem import Problem
from solver.solution import Solution

MOVES = range(MOVE_KINDS)
SOFT_TABU_TRIAL, COOLING_TRIAL, POLISH_SHARE = 0.025, 0.08, 0.05  # of the time
AMPLE_MOVES, MOST_COOLINGS = 150_000, 8  # for each lesson: beyond this, another cooling gains more than a slower one
REHEATS = (0.75, 0.6, 0.45, 0.3, 0.6, 0.15, 0.45, 0)  # how far into the schedule each short cooling starts


def search(problem: Problem, settings: Settings, monitor: Monitor) -> Solution:
    return ThreadedSearch(problem, settings, monitor).run(_work)


def _work(thread: SearchThread) -> None:
    construct(thread)
    remove_conflicts(thread)
    if MoveSelector(thread.t, MOVES) and thread.running():
        (_from_scratch if thread.search.settings.start is None else _from_start)(thread)


def _from_scratch(thread: SearchThread) -> None:
    """Annealing, unless a trial shows Tabu Search on the soft breaches to do better."""
    search = thread.search
    cooling = Cooling(thread, MOVES, may_flatten=True)
    tabu_gains = _gains(thread, lambda until: remove_soft_breaches(thread, until), SOFT_TABU_TRIAL)
    if tabu_gains and not _gains(thread, lambda until: cooling.run(search.best.assignments, until), COOLING_TRIAL):
        remove_soft_breaches(thread, 1 - POLISH_SHARE)
        cooling.run(search.best.assignments, 1, first=0.7)
    else:
        coolings = max(1, min(MOST_COOLINGS, int(search.moves_a_lesson / AMPLE_MOVES)))
        for number in range(coolings):
            cooling.run(search.best.assignments, thread.share_of_rest(1 / (coolings - number)), meeting=number)
            search.offer(thread)


def _gains(thread: SearchThread, trial: Callable[[float], None], share: float) -> bool:
    thread.search.offer(thread)
    before = thread.search.best[:2]
    trial(thread.share_of_rest(share))
    thread.search.offer(thread)
    return thread.search.best[:2] < before


def _from_start(thread: SearchThread) -> None:
    """A full cooling would begin too hot to keep anything of the given timetable, so several short ones are run."""
    remove_soft_breaches(thread, thread.share_of_rest(SOFT_TABU_SHARE))
    cooling = Cooling(thread, MOVES, may_flatten=False)
    for number, share in enumerate(REHEATS):
        thread.search.offer(thread)
        cooling.run(thread.search.best.assignments, thread.share_of_rest(1 / (len(REHEATS) - number)), first=share)
