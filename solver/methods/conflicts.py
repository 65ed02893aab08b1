"""Tabu Search on what is broken: the first phase of `auto` and `tabu`."""

from __future__ import annotations

from statistics import median

from solver.derive import soft_weights
from solver.kernel.codes import BASE_WEIGHT, NO_LIMIT
from solver.kernel.tabu_conflicts import tabu_on_conflicts
from solver.kernel.weights import decay_weights
from solver.methods.greedy import construct
from solver.methods.threads import SearchThread

CONFLICTS_SHARE = 0.92  # if conflicts last this long, the rest of the time goes to the soft cost
DECAY_EVERY, DECAY_KEEPS = 5000, 0.7
PATIENCE = 5000  # moves for each lesson, without fewer conflicts, before the first restart
SOFT_TABU_SHARE = 0.15


def remove_conflicts(thread: SearchThread) -> None:
    """Ends at the best timetable of any thread, with every weight back at its base.

    A search that has stopped making headway starts again from a new construction, and waits twice as long next time.
    """
    t, state, resumed = thread.t, thread.state, thread.search.settings.start is not None
    tolerated = thread.search.settings.tolerated
    patience, decayed, fewest, gained = PATIENCE * len(t.lessons), 0, NO_LIMIT, 0
    decay_weights(t, 0.0, BASE_WEIGHT)
    while thread.running() and thread.search.best.hard > tolerated and thread.spent < CONFLICTS_SHARE:
        moves = int(state["moves"])
        tabu_on_conflicts(t, thread.slice, resumed and moves < patience / 10, 0.0)
        if state["raised"] - decayed > DECAY_EVERY:
            decayed = int(state["raised"])
            decay_weights(t, DECAY_KEEPS, BASE_WEIGHT)
        if state["hard"] < fewest:
            fewest, gained = int(state["hard"]), moves
        elif moves - gained > patience:
            decay_weights(t, 0.0, BASE_WEIGHT)
            construct(thread)
            patience, fewest = 2 * patience, NO_LIMIT
    if state["hard"]:
        thread.return_to_best()
    decay_weights(t, 0.0, BASE_WEIGHT)


def remove_soft_breaches(thread: SearchThread, until: float) -> None:
    """From the best timetable, if that is clean, treats soft breaches as conflicts. This suits a tight problem whose
    soft rules can mostly be met, where moves that break nothing are too rare for any other search to get far.
    """
    t, state, decayed = thread.t, thread.state, int(thread.state["raised"])
    thread.return_to_best()
    if state["hard"]:
        return
    unit = median(soft_weights(thread.model.problem) or [1]) * thread.model.scale
    state["soft_to_penalty"] = BASE_WEIGHT / unit
    while thread.running() and thread.spent < until:
        tabu_on_conflicts(t, thread.slice, False, unit)
        if state["raised"] - decayed > DECAY_EVERY:
            decayed = int(state["raised"])
            decay_weights(t, DECAY_KEEPS, BASE_WEIGHT)
            state["soft_to_penalty"] *= DECAY_KEEPS
    state["soft_to_penalty"] = 0
    thread.return_to_best()
    decay_weights(t, 0.0, BASE_WEIGHT)
