"""The two aids of an explanation, with all of a run's time to themselves."""

from __future__ import annotations

from dataclasses import replace

from solver.check import check
from solver.control import Settings
from solver.diagnosis import diagnose
from solver.diagnosis.budget import Budget
from solver.diagnosis.demands import all_demands
from solver.exact import aids
from solver.exact.prover import Prover
from solver.explanation import DOUBTED, NOT_PROVED, PROVED
from solver.messages import Text
from solver.problem import Problem
from solver.whatif.answer import Answer, attempt, is_clean

_FITS = Text("There is no bottleneck: all the teachers' demands fit together, and nothing has to give way.")


def bottleneck(problem: Problem, settings: Settings, budget: Budget) -> Answer:
    best = attempt(
        problem, replace(settings, stop_at_feasible=True), budget.share(0.2, len(problem.index.lessons) / 100)
    )
    if is_clean(problem, best):
        return Answer(_FITS)
    prover, impossible = Prover(problem, settings.threads, best), bool(diagnose(problem))
    if not impossible:
        verdict = prover.test(all_demands(problem), budget.share(0.4))
        if verdict.timetable is not None:
            return Answer(_FITS)
        impossible = verdict.impossible
    teacher = aids.bottleneck(prover, budget.share(0.5)) if impossible else None
    in_conflict = {number for row in check(problem, best).violations if row.hard for number in row.lessons}
    steps, _ = aids.step_by_step(prover, in_conflict, budget)
    verdict_text = NOT_PROVED if not impossible else PROVED if problem.is_whole else DOUBTED
    return Answer(verdict_text, tuple(row.text for row in (teacher, steps) if row))
