"""A timetable's report after an edit, from the report before it. Checking a large school afresh takes seconds."""

from __future__ import annotations

from collections import Counter

from solver.check import Report
from solver.editing.board import Effect


def rescored(report: Report, effect: Effect) -> Report | None:
    """Puts what the edit touches in the place of what it had. None if that cannot be told apart from the rest."""
    had = Counter(effect.before)
    kinds = {violation.kind for violation in had}
    kept, found = [], Counter[object]()
    for violation in report.violations:
        if violation.kind in kinds and violation in had:
            found[violation] += 1
        else:
            kept.append(violation)
    return Report((*kept, *effect.after)) if found == had else None
