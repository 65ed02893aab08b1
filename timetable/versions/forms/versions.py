"""Naming, comparing and publishing versions."""

from __future__ import annotations

from datetime import date
from typing import Any

from django import forms
from django.utils.formats import date_format
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from solver.limits import MAX_NAME
from timetable.models import Term, Timetable
from timetable.terms.timetables import HEAVY, in_force


class VersionField(forms.ModelChoiceField):  # type: ignore[type-arg]
    def __init__(self, **options: Any) -> None:
        super().__init__(Timetable.objects.none(), **options)

    def offer(self, term: Term) -> None:
        self.queryset = term.timetables.defer(*HEAVY)

    def label_from_instance(self, version: Timetable) -> str:
        if version.starts_on is None:
            return gettext("%(name)s (draft)") % {"name": version.name}
        if version.withdrawn_at:
            return gettext("%(name)s (rolled back)") % {"name": version.name}
        label = gettext("%(name)s (published, from %(date)s)")
        return label % {"name": version.name, "date": date_format(version.starts_on, "SHORT_DATE_FORMAT")}


class NameForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=MAX_NAME)


class CompareForm(forms.Form):
    old = VersionField(label=_("Earlier version"))
    new = VersionField(label=_("Later version"))
    ignore_rooms = forms.BooleanField(label=_("Ignore room changes"), required=False)

    def __init__(self, term: Term, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        for field in self.fields.values():
            if isinstance(field, VersionField):
                field.offer(term)


class PublishForm(NameForm):
    starts_on = forms.DateField(
        label=_("In force from"),
        help_text=_("Until this day, teachers and calendars keep the timetable that they have."),
        widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"),
    )
    accept_conflicts = forms.BooleanField(label=_("Publish with conflicts"), required=False)
    seen = forms.CharField(widget=forms.HiddenInput)

    def __init__(self, term: Term, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.term = term

    def clean_starts_on(self) -> date:
        day: date = self.cleaned_data["starts_on"]
        if self.term.ends and day > self.term.ends:
            message = gettext("The term ends on %(date)s, so this version would never be in force.")
            raise forms.ValidationError(message % {"date": date_format(self.term.ends)})
        if not 2000 <= day.year <= 2200:
            raise forms.ValidationError(gettext("Check the year."))
        if (current := in_force(self.term)) and current.starts_on and day < current.starts_on:
            message = gettext("“%(name)s” holds from %(date)s. Choose that day or a later one, or roll it back first.")
            raise forms.ValidationError(message % {"name": current.name, "date": date_format(current.starts_on)})
        return day
