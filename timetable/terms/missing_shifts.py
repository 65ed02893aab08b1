"""The warning that some classes have no shift: their week would be spread from morning to night, with no conflict."""

from __future__ import annotations

from django.utils.translation import gettext as _

from solver.messages import Text
from solver.problem import UNAVAILABLE, Problem
from solver.rules.wording import few
from timetable.web.language import say


def missing_shifts_note(problem: Problem) -> str:
    """Empty if there is nothing to warn of."""
    if not (names := _without_shift(problem)):
        return ""
    listed = say(Text.joined(", ", few(names, 7)))
    return _("Classes with no shift, whose lessons may fall at any time of day: %(names)s") % {"names": listed}


def _without_shift(problem: Problem) -> list[str]:
    """In a school of several shifts, the whole classes with students for whom nothing closes any time."""
    if len({period.shift for period in problem.periods} - {None}) < 2:
        return []
    index, members = problem.index, {name for group in problem.groups for name in group.members}

    def is_bound(leaf: str) -> bool:
        rows = (index.groups[name] for name in index.above[leaf])
        return any(row.shifts or row.day_lengths or UNAVAILABLE in "".join(row.availability or ()) for row in rows)

    return [name for name in index.groups if name not in members and not all(map(is_bound, index.leaves(name)))]
