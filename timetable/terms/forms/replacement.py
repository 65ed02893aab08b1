"""Who takes over the offer sheets of a teacher who is deleted."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from solver.problem import Offering, Problem
from timetable.terms.documents import TermData
from timetable.terms.edits.loads import Loads
from timetable.terms.edits.staffing import with_replacement
from timetable.terms.forms.fields import sorted_names
from timetable.web.language import figure

_ASSIGN = "assign"


class ReplacementForm(forms.Form):
    """Those who already teach, or can be assigned, one of the sheets' subjects are offered first."""

    def __init__(self, data: Any, source: TermData, teacher: str, sheets: Sequence[Offering]) -> None:
        super().__init__(data)
        problem, loads, subjects = source.problem, source.derived(Loads), {sheet.subject for sheet in sheets}
        eligible = [set(problem.index.eligible(subject)) - {teacher} for subject in subjects]
        suited = {name for row in problem.offerings if row.subject in subjects and row.groups for name in row.teachers}
        suited = suited.union(*eligible)
        ids, groups = source.ids("teachers"), ([], [])  # type: ignore[var-annotated]
        self.teacher, self.names = teacher, {str(key): name for name, key in ids.items()}
        words = _("%(name)s (has %(needs)s of %(has)s periods)")
        for name in sorted_names(problem, "teachers"):
            if name != teacher:
                load = loads.of_teacher(name)
                label = words % {"name": name, "needs": figure(load.needs), "has": load.has}
                groups[name not in suited].append((str(ids[name]), label))
        choices: list[Any] = [("", _("Nobody for now: the lessons stay without a teacher"))]
        choices += [(_ASSIGN, _("Let Quadro assign the teacher"))] * all(eligible)
        choices += [pair for pair in zip((_("Of the same subjects"), _("Others")), groups, strict=True) if pair[1]]
        label = _("Who takes over the offer sheets (%(count)s)?") % {"count": len(sheets)}
        self.fields["replacement"] = forms.ChoiceField(label=label, choices=choices, required=False)

    def apply(self, problem: Problem) -> Problem:
        chosen = self.cleaned_data["replacement"]
        return with_replacement(problem, self.teacher, self.names.get(chosen)) if chosen else problem
