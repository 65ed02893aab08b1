"""Adaptive large neighbourhood search: operators that have done well are drawn more often."""

from __future__ import annotations

import math

import numpy as np

from solver.control import Monitor, Settings
from solver.kernel.codes import BASE_WEIGHT
from solver.kernel.rebuilding import ACCEPTED, BETTER, INSERTIONS, NEW_BEST, REJECTED, REMOVALS, rebuild
from solver.kernel.weights import decay_weights
from solver.methods.greedy import construct
from solver.methods.temperatures import weight_range
from solver.methods.threads import SearchThread, ThreadedSearch
from solver.problem import Problem
from solver.solution import Solution

SEGMENT = 50  # steps between changes of the operators' weights
REACTION = 0.05
SCORES = {NEW_BEST: 50, BETTER: 10, ACCEPTED: 10, REJECTED: 0}
MOST_REMOVED = 30  # lessons, or a tenth of them if that is fewer
DECAY_EVERY = 50  # segments, while conflicts last: each of many conflicts needs time to gain weight
HARD_PRICE = 1e12


class Roulette:
    def __init__(self, operators: int) -> None:
        self.weights = np.full(operators, 10.0)

    def spin(self, random: np.random.Generator) -> list[int]:
        return [int(n) for n in random.choice(len(self.weights), SEGMENT, p=self.weights / self.weights.sum())]

    def learn(self, used: list[int], scores: list[int]) -> None:
        uses = np.bincount(used, minlength=len(self.weights))
        earned = np.bincount(used, scores, len(self.weights)) / np.maximum(uses, 1)
        self.weights = np.maximum(0.5, np.where(uses, (1 - REACTION) * self.weights + REACTION * earned, self.weights))


def search(problem: Problem, settings: Settings, monitor: Monitor) -> Solution:
    return ThreadedSearch(problem, settings, monitor).run(_work)


def _work(thread: SearchThread) -> None:
    construct(thread)
    t, random, lessons = thread.t, thread.random, len(thread.t.lessons)
    removals, insertions = Roulette(REMOVALS), Roulette(INSERTIONS)
    most = max(2, min(MOST_REMOVED, lessons // 10))
    lightest, heaviest = weight_range(thread.model)
    hot, cold = math.sqrt(lightest * heaviest), lightest / 8
    segments = 0
    while lessons and thread.running():
        temperature = hot * (cold / hot) ** thread.spent
        removed, inserted = removals.spin(random), insertions.spin(random)
        counts = np.exp(random.uniform(math.log(2), math.log(most + 1), SEGMENT)).astype(int).tolist()
        allowances = random.exponential(temperature, SEGMENT) + (HARD_PRICE / 2 if thread.best_score[0] else 0)
        steps = zip(removed, inserted, counts, allowances.tolist(), strict=True)
        scores = [SCORES[rebuild(t, out, back, count, HARD_PRICE, allowance)] for out, back, count, allowance in steps]
        removals.learn(removed, scores)
        insertions.learn(inserted, scores)
        segments += 1
        if thread.best_score[0] == 0 or segments % DECAY_EVERY == 0:
            decay_weights(t, 0.9, BASE_WEIGHT)
