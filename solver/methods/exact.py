"""The exact method: a short heuristic search for a timetable to beat, then CP-SAT for the proof."""

from __future__ import annotations

import math
from dataclasses import replace

from solver.control import Monitor, Settings
from solver.diagnosis.budget import Budget
from solver.exact.optimum import optimise
from solver.incumbent import Incumbent
from solver.methods import auto
from solver.problem import Problem
from solver.solution import Solution

HEURISTIC_SHARE = 0.3  # of the time, at most
HEURISTIC_SECONDS = 0.004  # for each lesson
_NO_CLOCK = 10.0**9


def search(problem: Problem, settings: Settings, monitor: Monitor) -> Solution:
    budget = Budget(settings.seconds if settings.steps is None else _NO_CLOCK, monitor)
    best = Incumbent(problem, settings, budget)
    if best.clean_cost is None:
        seconds = min(settings.seconds * HEURISTIC_SHARE, len(problem.index.lessons) * HEURISTIC_SECONDS)
        steps = settings.steps and math.ceil(settings.steps * HEURISTIC_SHARE)
        found = auto.search(problem, replace(settings, seconds=seconds, steps=steps), monitor)
        best.moves, best.bound = found.moves, found.bound
        best.offer(found)
    done = best.satisfied or best.clean_cost == (best.bound or 0)
    return best.result(exhausted=not done and optimise(best))
