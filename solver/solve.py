"""Solves a problem with one method, checks the result, and explains it if conflicts remain."""

from __future__ import annotations

import sys
import time
from dataclasses import dataclass, replace
from typing import Literal

from solver.check import Checker, Report
from solver.control import Monitor, Settings
from solver.derive import keep_away, soft_weights
from solver.explanation import Explanation
from solver.messages import Text
from solver.methods import search_of
from solver.problem import Problem
from solver.solution import Solution
from solver.watch import Watch

Status = Literal["optimal", "feasible", "conflicts", "impossible"]

POLISH_SECONDS = 2  # on the soft cost of an impossible problem, whose timetable is shown all the same

_EXISTS = Text("A timetable without conflicts exists: try the automatic method.")


@dataclass(frozen=True)
class Result:
    solution: Solution
    report: Report
    status: Status
    seconds: float
    first_feasible_seconds: float | None
    explanation: Explanation | None


def prepare(method: str = "auto") -> None:
    """Compiles what a method needs, or loads it from the cache. `solve` does this too, before its clock starts."""
    search_of(method)
    if compiler := sys.modules.get("solver.kernel.compiler"):
        compiler.compile_entries()


def solve(problem: Problem, settings: Settings | None = None, monitor: Monitor | None = None) -> Result:
    settings, monitor = settings or Settings(), monitor or Monitor()
    monitor.phase("compiling")
    prepare(settings.method)
    monitor.phase("searching")
    search = search_of(settings.method)
    with Watch(problem, settings, monitor) as watch:
        solution = search(problem, replace(settings, seconds=watch.seconds_to_search), watch)
        if (witness := watch.witness) and settings.method == "auto" and watch.first_feasible_seconds is None:
            watch.forget_explanation()
            resumed = search(problem, replace(settings, seconds=watch.seconds_to_search, start=witness), watch)
            solution = replace(resumed, moves=solution.moves + resumed.moves)
        checker = Checker(problem)
        report = checker.check(solution)
        if settings.start and (before := checker.check(settings.start)).score < report.score:
            solution, report = replace(solution, placements=settings.start.placements), before
        searchable = any(violation.hard and violation.kind != "left_out" for violation in report.violations)
        explanation = watch.explanation(solution) if searchable else None
        if explanation and explanation.impossible and settings.method in ("auto", "tabu") and soft_weights(problem):
            seconds = 0 if monitor.should_stop() else min(POLISH_SECONDS, watch.seconds_to_search)
            if seconds:
                polished = search(
                    problem,
                    replace(settings, seconds=seconds, start=solution, tolerated=report.hard_by_week),
                    _Quiet(monitor),
                )
                moves = solution.moves + polished.moves
                if (after := checker.check(polished)).score <= report.score:  # the search counts a breach in each week
                    solution, report = polished, after
                solution = replace(solution, moves=moves)
    if explanation and explanation.witness:
        solution, explanation = replace(solution, notes=(*solution.notes, _EXISTS)), None
    status: Status = "optimal" if solution.proved == "optimal" else "feasible"
    if report.hard:
        proved = solution.proved == "impossible" or (explanation is not None and explanation.impossible)
        proved = proved and problem.is_whole
        status = "impossible" if proved else "conflicts"
        solution = replace(solution, proved="impossible" if proved else None)
    first = None if report.hard else watch.first_feasible_seconds or watch.seconds
    return Result(solution, report, status, watch.seconds, first, explanation)


def alternatives(problem: Problem, settings: Settings, monitor: Monitor, count: int) -> list[Solution]:
    """Up to `count` timetables, best first, each steered away from the times that the earlier ones use.

    They share `settings.seconds`. One that repeats another, or has more conflicts than the best, is dropped.
    """
    checker, found = Checker(problem), list[Solution]()
    monitor.phase("compiling")
    prepare(settings.method)
    monitor.phase("searching")
    search, end = search_of(settings.method), time.perf_counter() + settings.seconds
    for number in range(count):
        if found and monitor.should_stop():
            break
        seconds = (end - time.perf_counter()) / (count - number)
        own = replace(settings, seconds=seconds, seed=settings.seed + number, start=None if found else settings.start)
        solution = search(keep_away(problem, found), own, _Quiet(monitor) if found else monitor)
        if all(solution.placements != other.placements for other in found):
            found.append(Solution(solution.placements, moves=solution.moves) if found else solution)
    scored = sorted(((checker.check(solution).score, number) for number, solution in enumerate(found)))
    return [found[number] for (hard, _), number in scored if hard == scored[0][0][0]]


class _Quiet(Monitor):
    """Passes on the stop, but not the progress of a search that is only a part of the run."""

    def __init__(self, monitor: Monitor) -> None:
        self.monitor = monitor

    def should_stop(self) -> bool:
        return self.monitor.should_stop()
