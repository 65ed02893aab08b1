"""The kinds of run that `regeneration.regenerate` asks for.

The run's document is the term's own problem. Pins and the pull towards the old timetable are added only here, in the
worker, so the cost that a run and its draft report is that of the school's rules alone.
"""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from functools import lru_cache
from itertools import combinations
from typing import TYPE_CHECKING, Any

from django.utils.translation import gettext, gettext_lazy

from solver.check import Checker, check
from solver.control import Monitor, Phase, Progress, Settings
from solver.document.records import read_problem
from solver.editing.compare import differences, events
from solver.editing.narrowing import Subproblem
from solver.editing.repair import repair
from solver.limits import MAX_NAME
from solver.messages import Text
from solver.problem import Problem
from solver.solution import Solution, from_rows, to_rows
from timetable.grids.schedule import Schedule
from timetable.models import Run
from timetable.runs.kinds import Found, Rows, RunKind, save_draft

if TYPE_CHECKING:
    from django.http import HttpRequest

    from solver.solve import Result

_MOST_MOVES = 200  # listed on a page
_RESCORE_EVERY = 0.5  # seconds
_HELD_IN_THE_WAY = Text(
    "No timetable without conflicts exists while the pinned lessons, and those of other courses and shifts, stay "
    "where they are. Unpin some, or let more of the timetable change."
)


class Remake(RunKind):
    title = gettext_lazy("Part of the timetable, from scratch")
    template = "versions/rerun.html"

    def search(self, run: Run, problem: Problem, settings: Settings, monitor: Monitor) -> Found:
        from solver.solve import solve

        scope = _scope(run, problem)
        start = settings.start and scope.inward(settings.start)
        solved = solve(scope.problem, replace(settings, start=start), _Outward(monitor, scope))
        if scope.problem == problem:
            return Found.of(solved)
        # What the narrowed problem leaves out can make its best worse than the start, on the whole.
        if start and check(problem, scope.outward(start)).score < check(problem, scope.outward(solved.solution)).score:
            solved = replace(solved, solution=start)
        return _found(scope, solved)

    def finish(self, run: Run) -> None:
        if run.lessons is not None:
            _save(run, run.lessons, self.draft_name(run))

    def draft_name(self, run: Run) -> str:
        part = ", ".join([*run.options["courses"], *run.options["shifts"]])
        return f"{run}: {part}" if part else str(run)

    def context(self, request: HttpRequest, run: Run) -> dict[str, Any]:
        drafts = run.timetables.order_by("pk").only("name", "run_id")
        return _beside_its_base(run.pk, run.finished_at) | {"drafts": drafts}


@lru_cache(maxsize=8)
def _beside_its_base(pk: int, finished: datetime | None) -> dict[str, Any]:
    """A finished run never changes. The time is in the key because a restored backup may give its id to another."""
    run = Run.objects.get(pk=pk)
    problem = read_problem(run.document)
    base, found = from_rows(problem, run.options["base"]), from_rows(problem, run.lessons or [])
    moved = differences(events(problem, base), events(problem, found))
    return {
        "moved": moved,
        "moves_listed": moved[:_MOST_MOVES],
        "conflicts_before": len(Schedule(problem, base).marks.conflicts),
        "left_waiting": sum(base.placements[number] is None for number in run.options["held"]),
        "stayed": sum(base.placements[number] is not None for number in run.options["held"]),
    }


class Improve(Remake):
    title = gettext_lazy("Improvement")

    def draft_name(self, run: Run) -> str:
        return gettext("%(run)s: improved") % {"run": run}


class Replan(Remake):
    """Of a few lessons, for the editor. That offers the result as an edit, so no draft is saved."""

    title = gettext_lazy("Selected lessons, planned again")

    def search(self, run: Run, problem: Problem, settings: Settings, monitor: Monitor) -> Found:
        """Someone is waiting, so it calls the method itself: `solve` would go on to explain any conflict."""
        from solver.methods import search_of
        from solver.solve import prepare

        base = from_rows(problem, run.options["base"])
        scope = Subproblem(problem, base, run.options["held"], keep_conflicts=True)
        settings = replace(settings, start=scope.inward(settings.start or base), tolerated=scope.lasting_conflicts)
        prepare(settings.method)
        found = scope.outward(search_of(settings.method)(scope.problem, settings, _Outward(monitor, scope)))
        report, best = min(((check(problem, one), one) for one in (base, found)), key=lambda pair: pair[0].score)
        return Found(best, "conflicts" if report.hard else "feasible")

    def finish(self, run: Run) -> None:
        pass


class Repair(Remake):
    title = gettext_lazy("Mid-term repair")
    fans_out = resumes = False  # the searches would be ranked by cost, not by how little they moved

    def search(self, run: Run, problem: Problem, settings: Settings, monitor: Monitor) -> Found:
        scope = _scope(run, problem)
        keys = {problem.index.lessons[number].key for number in scope.held}
        held = {entry.number for entry in scope.problem.index.lessons if entry.key in keys}
        watcher = _Outward(monitor, scope, rescore=True)
        return _found(scope, repair(scope.problem, scope.inward(scope.base), held, settings, watcher))

    def draft_name(self, run: Run) -> str:
        return gettext("%(run)s: repaired") % {"run": run}


class Alternatives(Remake):
    title = gettext_lazy("Alternatives")
    template = "versions/alternatives.html"
    fans_out = resumes = False

    def search(self, run: Run, problem: Problem, settings: Settings, monitor: Monitor) -> Found:
        from solver.solve import alternatives

        scope, checker = _scope(run, problem), Checker(problem)
        found = alternatives(scope.problem, settings, _Outward(monitor, scope), run.options["count"])
        kept: list[Solution] = []
        for solution in sorted(map(scope.outward, found), key=lambda one: checker.check(one).score):
            if all(_apart(problem, solution, other) for other in kept):
                kept.append(solution)
        outcome = "conflicts" if checker.check(kept[0]).hard else "feasible"
        return Found(kept[0], outcome, result={"others": [to_rows(problem, other) for other in kept[1:]]})

    def finish(self, run: Run) -> None:
        for number, rows in enumerate(_every_alternative(run), 1):
            _save(run, rows, gettext("%(run)s: alternative %(number)s") % {"run": run, "number": number})

    def context(self, request: HttpRequest, run: Run) -> dict[str, Any]:
        problem = read_problem(run.document)
        drafts, checker = list(run.timetables.order_by("pk")), Checker(problem)
        solutions = [from_rows(problem, rows) for rows in _every_alternative(run)]
        return {
            "alternatives": [
                (draft, Schedule(problem, from_rows(problem, draft.lessons), checker).marks) for draft in drafts
            ],
            "found": len(solutions),
            "least_apart": min((_apart(problem, *pair) for pair in combinations(solutions, 2)), default=0),
            "lesson_count": len(problem.index.lessons),
        }


def _scope(run: Run, problem: Problem) -> Subproblem:
    options = run.options
    return Subproblem(problem, from_rows(problem, options["base"]), options["held"], options["shifts"])


def _found(scope: Subproblem, solved: Result) -> Found:
    """A bound or a proof is about the narrowed problem. So is an explanation, unless nothing was held."""
    solution = scope.outward(solved.solution)
    outcome = "conflicts" if check(scope.whole, solution).hard else "feasible"
    if not scope.held and scope.problem.rules == scope.whole.rules and solved.explanation:
        return Found(solution, solved.status, None, solved.explanation.to_json())
    if solved.status == "impossible":
        solution = replace(solution, notes=(*solution.notes, _HELD_IN_THE_WAY))
    return Found(solution, outcome)


def _save(run: Run, rows: Rows, name: str) -> None:
    save_draft(run, rows, name[:MAX_NAME], run.options["pins"])


def _every_alternative(run: Run) -> list[Rows]:
    return [] if run.lessons is None else [run.lessons, *run.result.get("others", ())]


def _apart(problem: Problem, one: Solution, other: Solution) -> int:
    return len(differences(events(problem, one), events(problem, other), ignore_rooms=True))


class _Outward(Monitor):
    """Reports a narrowed search in terms of the whole problem."""

    def __init__(self, monitor: Monitor, scope: Subproblem, rescore: bool = False) -> None:
        self.monitor, self.scope = monitor, scope
        differs = rescore or len(scope.problem.index.lessons) < len(scope.whole.index.lessons)
        self.checker = Checker(scope.whole) if differs else None
        self._seen: tuple[int, float] | None = None
        self._score: tuple[int, float] = (0, 0)
        self._due = 0.0

    def phase(self, phase: Phase) -> None:
        self.monitor.phase(phase)

    def should_stop(self) -> bool:
        return self.monitor.should_stop()

    def progress(self, progress: Progress) -> None:
        def solution() -> Solution:
            return self.scope.outward(progress.solution())

        hard, cost = self._scored((progress.hard, progress.cost), solution)
        self.monitor.progress(Progress(progress.seconds, hard, cost, progress.moves, solution))

    def _scored(self, own: tuple[int, float], solution: Callable[[], Solution]) -> tuple[int, float]:
        if self.checker is None:
            return own
        if own != self._seen and time.monotonic() >= self._due:
            self._seen, self._score = own, self.checker.check(solution()).score
            self._due = time.monotonic() + _RESCORE_EVERY
        return self._score
