"""What-if runs. They work on the run's copy of the term, and save no draft."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from django.utils.translation import gettext_lazy

from solver.control import Monitor, Settings
from solver.diagnosis.budget import Budget
from solver.problem import Problem
from solver.whatif import copies
from timetable.models import Run
from timetable.runs.kinds import Found, RunKind

if TYPE_CHECKING:
    from solver.whatif.answer import Answer

QUESTIONS = {
    "time_off": gettext_lazy("What would this time off cost?"),
    "wishes": gettext_lazy("What do a teacher's wishes cost?"),
    "rule": gettext_lazy("What does this rule cost?"),
    "room": gettext_lazy("What would giving up this room cost?"),
    "fewest_rooms": gettext_lazy("How few rooms would do?"),
    "bottleneck": gettext_lazy("Where is the bottleneck?"),
}


def copies_for(problem: Problem, options: Mapping[str, Any]) -> copies.Copies:
    match options["question"]:
        case "time_off":
            return copies.time_off(problem, options["teacher"], [(day, period) for day, period in options["times"]])
        case "wishes":
            return copies.wishes_of(problem, options["teacher"])
        case "rule":
            return copies.rule_of(problem, options["rule"], options["as_must"])
    return copies.room_of(problem, options["room"])


def _answer(problem: Problem, options: Mapping[str, Any], settings: Settings, monitor: Monitor) -> Answer:
    from solver.whatif.bottleneck import bottleneck
    from solver.whatif.fewest_rooms import fewest_rooms
    from solver.whatif.price import price

    budget = Budget(settings.seconds, monitor)
    if ask := {"fewest_rooms": fewest_rooms, "bottleneck": bottleneck}.get(options["question"]):
        return ask(problem, settings, budget)
    return price(copies_for(problem, options), settings, budget)


class WhatIf(RunKind):
    title = gettext_lazy("What if…")
    template = "runs/explanations/answer.html"
    fans_out = resumes = False

    def search(self, run: Run, problem: Problem, settings: Settings, monitor: Monitor) -> Found:
        answer = _answer(problem, run.options, settings, monitor)
        result = {
            "headline": answer.headline.stored(),
            "details": [detail.stored() for detail in answer.details],
            "costs": [[rule.stored(), before, after, after - before] for rule, before, after in answer.costs],
        }
        return Found(result=result)
