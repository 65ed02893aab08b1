"""Enumeration (CeFA, 1989): pre-allocation, then a depth-first search of all that is left. See docs/exact.md."""

from __future__ import annotations

import math
from dataclasses import replace

from solver.control import Monitor, Settings
from solver.diagnosis.budget import Budget, OutOfTime
from solver.enumeration.branching import Tree
from solver.enumeration.completion import complete
from solver.enumeration.graph import Graph
from solver.enumeration.preallocation import preallocate
from solver.enumeration.state import State
from solver.incumbent import Incumbent
from solver.messages import Text
from solver.problem import Problem
from solver.solution import Solution

CLOSING_SECONDS = 2e-4  # for each lesson: kept back to complete a timetable if the search has found none


def search(problem: Problem, settings: Settings, monitor: Monitor) -> Solution:
    seconds = settings.seconds - min(settings.seconds / 2, CLOSING_SECONDS * len(problem.index.lessons))
    budget = Budget(seconds if settings.steps is None else math.inf, monitor)
    best = Incumbent(problem, settings, budget)
    if best.score is None:
        best.offer(complete(problem, {}))
    notes: tuple[Text, ...] = ()
    tree, exhausted = None, False
    try:
        state = State(Graph(problem, budget), budget)
        consistent, notes = preallocate(state)
        tree = Tree(state, best)
        exhausted = not consistent or tree.explore()
    except OutOfTime:
        pass
    if tree is not None and best.clean_cost is None:
        best.offer(complete(problem, tree.deepest))
    return replace(best.result(exhausted), notes=notes)
