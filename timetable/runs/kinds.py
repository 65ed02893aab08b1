"""What a run does. The plain kind solves its snapshot and saves a draft; other kinds override a step."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from django.utils.module_loading import import_string
from django.utils.translation import gettext_lazy

from solver.control import Monitor, Settings
from solver.problem import Problem
from solver.solution import Solution
from timetable.models import Run, Timetable
from timetable.terms.carry import Carry, carried
from timetable.terms.documents import load_problem

if TYPE_CHECKING:
    from django.http import HttpRequest
    from django_stubs_ext import StrOrPromise

KINDS = {
    "generate": "timetable.runs.kinds.RunKind",
    "improve": "timetable.runs.rerun_kinds.Improve",
    "partial": "timetable.runs.rerun_kinds.Remake",
    "replan": "timetable.runs.rerun_kinds.Replan",
    "repair": "timetable.runs.rerun_kinds.Repair",
    "alternatives": "timetable.runs.rerun_kinds.Alternatives",
    "what_if": "timetable.runs.what_if.WhatIf",
}
Rows = list[dict[str, Any]]


@dataclass(frozen=True)
class Found:
    """The end of one search. It is scored by `check`, and the best search's becomes the run's."""

    solution: Solution | None = None
    outcome: str = ""  # optimal, feasible, conflicts or impossible
    first_feasible_seconds: float | None = None
    explanation: dict[str, Any] | None = None
    result: dict[str, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, solved: Any, **result: Any) -> Found:
        """From a `solver.solve.Result`."""
        explanation = solved.explanation.to_json() if solved.explanation else None
        return cls(solved.solution, solved.status, solved.first_feasible_seconds, explanation, result)


class RunKind:
    title: StrOrPromise = gettext_lazy("From scratch")
    template: str | None = None  # shown on the finished run's page, with `context`
    fans_out = True  # several workers may each search, and the best score wins
    resumes = True  # after a worker's death, `search` gets the best so far and the time left, not a fresh start

    def search(self, run: Run, problem: Problem, settings: Settings, monitor: Monitor) -> Found:
        """Runs in a worker, outside any transaction, and perhaps more than once: it must not write."""
        from solver.solve import solve

        return Found.of(solve(problem, settings, monitor))

    def finish(self, run: Run) -> None:
        """Runs once, in the transaction that ends the run and in the language of whoever asked for it."""
        if run.lessons is not None:
            save_draft(run, run.lessons)

    def context(self, request: HttpRequest, run: Run) -> dict[str, Any]:
        return {}


def kind_of(name: str) -> RunKind:
    kind: RunKind = import_string(KINDS[name])()
    return kind


def save_draft(run: Run, rows: Rows, name: str = "", pins: Iterable[Sequence[Any]] = ()) -> Timetable:
    """Keeps rows of the run's snapshot as a draft, in the week and under the names that the term has today."""
    changes = [Carry.from_stored(change) for change in run.renames]
    rows, held = carried(changes, load_problem(run.term), rows, list(pins))
    return Timetable.objects.create(
        term_id=run.term_id, run=run, name=name or str(run), lessons=rows, pins=held, created_by_id=run.created_by_id
    )
