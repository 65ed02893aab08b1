"""Simulated annealing on the plain moves: to another time and room, or a swap of two lessons."""

from __future__ import annotations

from collections.abc import Callable

from solver.control import Monitor, Settings
from solver.kernel import codes
from solver.kernel.annealing import anneal
from solver.kernel.codes import BASE_WEIGHT
from solver.kernel.weights import decay_weights
from solver.methods.greedy import construct
from solver.methods.move_selector import MoveSelector
from solver.methods.temperatures import fit
from solver.methods.threads import SearchThread, ThreadedSearch
from solver.problem import Problem
from solver.solution import Solution

PLAIN_MOVES = (
    codes.RELOCATE,
    codes.SWAP_IN_CLASS,
    codes.SWAP_FOR_TEACHER,
    codes.SWAP_BLOCKS,
    codes.CHANGE_ROOM,
    codes.CHANGE_TEACHER,
    codes.TRADE_TEACHERS,
    codes.CHANGE_WEEKS,
    codes.TRADE_WEEKS,
    codes.KEMPE_WEEKS,
)
COOLING = 0.995  # of the temperature at each level, while conflicts last
FIRST_PRICE, LAST_PRICE = 1.0, 3.0  # of a unit of penalty, in temperatures
SOFT_IGNORED = 1e30
SLACK = 2 * BASE_WEIGHT  # the most penalty that one move may add


def search(problem: Problem, settings: Settings, monitor: Monitor) -> Solution:
    return ThreadedSearch(problem, settings, monitor).run(run_annealing)


def run_annealing(thread: SearchThread, after_level: Callable[[], None] = lambda: None) -> None:
    """Cools on the hard breaches alone, again and again until none is left; then once on the whole cost."""
    t, price = thread.t, FIRST_PRICE
    construct(thread)
    if not (selector := MoveSelector(t, PLAIN_MOVES)):
        return
    decay_weights(t, 0.0, BASE_WEIGHT)

    def level(temperature: float, price: float = LAST_PRICE, focus: int = 10) -> int:
        anneal(t, thread.slice, temperature, price, SLACK, focus, 500)
        decay_weights(t, 0.9, BASE_WEIGHT)
        selector.adapt()
        return thread.score[1]

    while thread.running() and thread.best_score[0] and thread.spent < 0.9:
        level(SOFT_IGNORED, price, 50)
        after_level()
        price = price / COOLING if price < LAST_PRICE else FIRST_PRICE
    schedule, began = fit(thread, thread.model, level), thread.spent
    while thread.running():
        level(schedule.at((thread.spent - began) / (1 - began)))
        after_level()
