"""Adding many records at once, by name."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from solver.limits import MAX_ROWS
from timetable.names import folded
from timetable.terms.documents import Log, TermData, change_term
from timetable.terms.forms.base import FULL
from timetable.terms.forms.fields import LineField
from timetable.terms.forms.rows import row_error


class SeveralForm(forms.Form):
    """`blank` is the record that each new one starts from."""

    names = forms.CharField(
        label=_("Names, one on each line"),
        widget=forms.Textarea({"rows": 14, "autofocus": True}),
        help_text=_("You can paste a column from a spreadsheet. Names that already exist are skipped."),
    )

    def __init__(self, data: Any, source: TermData, table: str, blank: Any) -> None:
        super().__init__(data)
        self.source, self.table, self.blank = source, table, blank

    def clean_names(self) -> list[str]:
        known, line = self.source.ids(self.table), LineField()
        taken, names = set(map(folded, known)), []
        for number, text in enumerate(self.cleaned_data["names"].splitlines(), 1):
            try:
                name = line.clean(text)
            except forms.ValidationError as error:
                raise forms.ValidationError(row_error(number, " ".join(error.messages))) from None
            if name and folded(name) not in taken:
                taken.add(folded(name))
                names.append(name)
            if len(known) + len(names) > MAX_ROWS:
                raise forms.ValidationError(FULL % {"most": MAX_ROWS})
        return names

    def commit(self, user: Any) -> bool:
        """Hold the term's lock from `source` to here."""
        if not self.is_valid():
            return False
        names, problem, term = self.cleaned_data["names"], self.source.problem, self.source.term
        records = (*getattr(problem, self.table), *(replace(self.blank, name=name) for name in names))
        changes: dict[str, Any] = {self.table: records}
        noun = getattr(term, self.table).model._meta.verbose_name_plural
        change_term(term, replace(problem, **changes), Log(user, _("added records to"), [(noun, "", ", ".join(names))]))
        return True
