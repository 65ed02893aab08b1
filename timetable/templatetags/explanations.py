"""Why there is no timetable: before any search, and after one."""

from __future__ import annotations

from typing import Any

from django import template
from django.template import Context

from solver.diagnosis import diagnose
from solver.diagnosis.changes import apply
from solver.document.records import read_problem
from solver.explanation import Explanation
from timetable.models import Run, Term
from timetable.runs.explanations import Linker, may_apply, same_demands
from timetable.terms.documents import TermData, load_problem
from timetable.terms.missing_shifts import missing_shifts_note

register = template.Library()

_OPEN_FINDINGS, _MOST_FINDINGS = 4, 50


@register.inclusion_tag("runs/explanations/findings.html")
def findings(term: Term, warn_of_shifts: bool = False) -> dict[str, Any]:
    data = TermData(term)
    problem, found = data.problem, data.derived(diagnose)
    shown = Linker(term, problem).show(found[:_MOST_FINDINGS])
    return {
        "term": term,
        "count": len(found),
        "first": shown[:_OPEN_FINDINGS],
        "rest": shown[_OPEN_FINDINGS:],
        "missing_shifts": missing_shifts_note(problem) if warn_of_shifts else "",
    }


@register.inclusion_tag("runs/explanations/explanation.html", takes_context=True)
def explanation(context: Context, run: Run) -> dict[str, Any]:
    if not run.explanation:
        return {}
    found, user = Explanation.from_json(run.explanation), context["user"]
    explained, today = read_problem(run.document), load_problem(run.term)
    linker, stale = Linker(run.term, explained, today), not same_demands(explained, today)
    return {
        "run": run,
        "explanation": found,
        **{part: linker.show(getattr(found, part)) for part in ("findings", "demands", "suspects", "aids")},
        "stale": stale,
        "generates": user.edits_school and run.kind == "generate",
        "relaxations": [
            {
                "changes": row.changes,
                "allowed": may_apply(user, run.term, row),
                "applied": stale and same_demands(apply(explained, row.changes), today),
            }
            for row in found.relaxations
        ],
    }
