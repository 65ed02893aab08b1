"""Fits a cooling schedule to a problem, by cooling it once in a hurry and watching its cost."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solver.check import check
from solver.derive import soft_weights
from solver.kernel.model import Model
from solver.methods.threads import SearchThread

PILOT_SHARE = 0.025  # of the time that is left
PILOT_RATIO = 1.6  # from one temperature to the next
MELTED = 0.12  # the schedule starts where the cost is this share of the way from the pilot's lowest to its highest
FROZEN = 1.03  # and ends where it is within this factor of the lowest
WIDE_SPREAD = 20  # heaviest weight over lightest, from which the start is too cool to break rules that the pilot met
QUENCH_SHARE = 0.06  # of the time: a last, quick cooling from there until no worse move is accepted


class Schedule(NamedTuple):
    hot: float  # the first temperature
    cold: float  # the last of the main cooling
    still: float  # the last of all

    def at(self, share: float) -> float:
        if share < 1 - QUENCH_SHARE:
            return float(self.hot * (self.cold / self.hot) ** (share / (1 - QUENCH_SHARE)))
        return float(self.cold * (self.still / self.cold) ** (1 - (1 - share) / QUENCH_SHARE))


def weight_range(model: Model) -> tuple[float, float]:
    """The lightest and the heaviest soft rule, in the kernel's units."""
    weights = soft_weights(model.problem) or [1]
    return min(weights) * model.scale, max(weights) * model.scale


def fit(thread: SearchThread, model: Model, run: Callable[[float], int]) -> Schedule:
    """`run` searches `model` for one slice at a temperature, and returns the cost that it ends at."""
    lightest, heaviest = weight_range(model)
    top, still = 16 * heaviest, lightest / 10
    ladder = np.geomspace(top, still, min(30, 1 + math.ceil(math.log(top / still, PILOT_RATIO))))
    began, costs = thread.spent, []
    for number, temperature in enumerate(ladder, 1):
        cost = run(temperature)
        while thread.running() and thread.spent < began + (1 - began) * PILOT_SHARE * number / len(ladder):
            cost = run(temperature)
        costs.append(cost)
        if not thread.running():
            return Schedule(still, still, still)
    curve = np.minimum.accumulate(np.maximum.accumulate(costs[::-1])[::-1])
    frozen, melted = curve[-1], curve[-1] + MELTED * (curve[0] - curve[-1])

    def where(cost: float) -> float:
        rising = curve[::-1] + np.arange(len(curve)) * 1e-9
        return float(np.exp(np.interp(cost + 1e-6, rising, np.log(ladder[::-1]))))

    hot = where(melted)
    if heaviest >= WIDE_SPREAD * lightest and model is thread.model:
        hot = min(hot, _heaviest_broken(thread))
    hot = max(hot, lightest / 2)
    return Schedule(hot, min(max(where(frozen * FROZEN), lightest / 7), hot / 2.4), still)


def _heaviest_broken(thread: SearchThread) -> float:
    model = thread.model
    violations = check(model.problem, model.solution(thread.t.best)).violations
    return max((violation.cost / violation.count for violation in violations), default=0) * model.scale
