"""The answer to a what-if question, and the searches behind one."""

from __future__ import annotations

from dataclasses import dataclass, replace

from solver.check import check
from solver.control import Monitor, Settings
from solver.diagnosis.budget import Budget
from solver.messages import Text
from solver.methods import search_of
from solver.problem import Problem
from solver.solution import Solution

SMALL_LESSONS = 300  # up to here, a part of the time goes to a proof
NO_TIMETABLE = Text(
    "No timetable without conflicts was found for the term as it is, so this cannot be answered. "
    "Generate a timetable to see why, or give this question more time."
)


@dataclass(frozen=True)
class Answer:
    headline: Text
    details: tuple[Text, ...] = ()
    costs: tuple[tuple[Text, float, float], ...] = ()  # a rule, its cost without the demand, and with it


class _StopOnly(Monitor):
    """The searches are on different problems, so their costs would make no sense on one curve."""

    def __init__(self, monitor: Monitor) -> None:
        self.monitor = monitor

    def should_stop(self) -> bool:
        return self.monitor.should_stop()


def attempt(
    problem: Problem, settings: Settings, budget: Budget, start: Solution | None = None, method: str = "auto"
) -> Solution:
    settings = replace(settings, seconds=budget.left, start=start)
    return search_of(method)(problem, settings, _StopOnly(budget.monitor))


def best_of(problem: Problem, settings: Settings, budget: Budget, start: Solution | None = None) -> Solution:
    """A search and, for a small problem, a try at a proof in the middle of it."""
    if len(problem.index.lessons) <= SMALL_LESSONS:
        start = attempt(problem, settings, budget.share(0.3, 1), start)
        start = start if start.proved else attempt(problem, settings, budget.share(0.5), start, "exact")
        if start.proved:
            return start
    return attempt(problem, settings, budget, start)


def is_clean(problem: Problem, solution: Solution) -> bool:
    """But for what an import left out, which is the same in every copy."""
    return not any(row.hard and row.kind != "left_out" for row in check(problem, solution).violations)
