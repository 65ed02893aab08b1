"""The best timetable of a method that scores with `check`, and its reports to the monitor."""

from __future__ import annotations

from solver.check import Checker
from solver.control import Progress, Settings
from solver.diagnosis.budget import Budget
from solver.problem import Problem
from solver.solution import Solution, empty_solution

REPORT_SECONDS = 0.05


class Incumbent:
    def __init__(self, problem: Problem, settings: Settings, budget: Budget) -> None:
        self.problem, self.settings, self.budget = problem, settings, budget
        self.checker = Checker(problem)
        self.solution = empty_solution(problem)
        self.score: tuple[int, float] | None = None
        self.moves = 0
        self.bound: float | None = None
        self._left_out = sum(row.count for row in problem.left_out if row.hard)
        self._next_report = 0.0
        if settings.start is not None and all(settings.start.placements):
            self.offer(settings.start)

    @property
    def clean_cost(self) -> float | None:
        """The cost, once no hard breach is left that a search could mend."""
        return self.score[1] if self.score and self.score[0] == self._left_out else None

    @property
    def satisfied(self) -> bool:
        return self.settings.stop_at_feasible and self.clean_cost is not None

    def offer(self, solution: Solution) -> None:
        score = self.checker.check(solution).score
        if self.score is None or score < self.score:
            self.solution, self.score = Solution(solution.placements), score
            self.report(now=True)

    def report(self, now: bool = False) -> None:
        seconds, solution = self.budget.elapsed, self.solution
        if self.score and (now or seconds >= self._next_report):
            self._next_report = seconds + REPORT_SECONDS
            self.budget.monitor.progress(Progress(seconds, *self.score, self.moves, lambda: solution, self.bound))

    def result(self, exhausted: bool) -> Solution:
        """`exhausted`: no timetable without hard breaches was passed over that is better than this one."""
        cost = self.clean_cost
        optimal = cost is not None and (exhausted or cost <= (self.bound or 0))
        self.bound = cost if optimal else None if exhausted else self.bound
        self.report(now=True)
        if optimal or exhausted:
            return Solution(self.solution.placements, self.bound, "optimal" if optimal else "impossible", self.moves)
        return Solution(self.solution.placements, self.bound, None, self.moves)
