"""Absences, bookings and a term's settings for its days."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from solver.index import Index
from solver.limits import MAX_NAME
from timetable.days.published import Owner
from timetable.models import Diary

_WHO = {"teachers": _("Teacher"), "groups": _("Class"), "rooms": _("Room")}


def _date_field(label: Any, **options: Any) -> forms.DateField:
    return forms.DateField(label=label, widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"), **options)


class AbsenceForm(forms.Form):
    who = forms.TypedChoiceField(coerce=int)
    first = _date_field(_("First day"))
    last = _date_field(_("Last day"), required=False, help_text=_("Leave it empty for one day."))
    periods = forms.TypedMultipleChoiceField(
        label=_("Only these periods"),
        coerce=int,
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("Tick none for the whole day."),
    )
    reason = forms.CharField(
        label=_("Reason"), max_length=MAX_NAME, required=False, help_text=_("Only coordinators can read it.")
    )

    def __init__(self, scope: str, owners: Sequence[Owner], index: Index, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.owners, self.index = {owner.key: owner for owner in owners}, index
        who: Any = self.fields["who"]
        periods: Any = self.fields["periods"]
        who.label, who.choices = (
            _WHO[scope],
            [*[("", "—")] * (len(owners) > 1), *((one.key, one.name) for one in owners)],
        )
        periods.choices = [(period, index.period_name(period)) for period in range(index.period_count)]

    def absence(self) -> dict[str, Any]:
        """The arguments of `report_absence`."""
        data = self.cleaned_data
        return {
            "who": self.owners[data["who"]],
            "first": data["first"],
            "last": data["last"] or data["first"],
            "periods": [[period, self.index.period_name(period)] for period in sorted(set(data["periods"]))],
            "reason": data["reason"],
        }


class BookingForm(forms.Form):
    room = forms.TypedChoiceField(label=_("Room"), coerce=int)
    title = forms.CharField(label=_("What for"), max_length=MAX_NAME)

    def __init__(self, rooms: Sequence[tuple[int, str]], *args: Any) -> None:
        super().__init__(*args)
        room: Any = self.fields["room"]
        room.choices = rooms
        room.error_messages["invalid_choice"] = _("That room is no longer free. Choose another.")


class SettingsForm(forms.ModelForm):  # type: ignore[type-arg]
    weeks = forms.IntegerField(
        label=_("Teaching weeks"),
        min_value=1,
        max_value=104,
        required=False,
        help_text=_(
            "An offer sheet owes its periods a week times this number. "
            "Leave it empty to count the full weeks that the calendar's teaching days add up to."
        ),
    )

    class Meta:
        model = Diary
        fields = ("needs_approval", "weeks")
        labels = {"needs_approval": _("A coordinator approves teachers' swaps, make-up lessons and bookings")}


class RequiredForm(forms.Form):
    required = forms.IntegerField(label=_("Periods required in the term"), min_value=0, max_value=9999, required=False)
