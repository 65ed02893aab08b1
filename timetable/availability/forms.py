"""One teacher's, class's or room's availability and wishes, and marks for many at once."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, cast

from django import forms
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from solver.document.consistency import MOST_RANKS
from solver.limits import MAX_NUMBER
from solver.problem import Problem, Scope
from timetable.accounts import permissions
from timetable.availability.collection import mark_answered
from timetable.availability.duties import DUTIES, priority_of
from timetable.models import Group, Room, Teacher
from timetable.terms.edits import days_off
from timetable.terms.edits.references import find
from timetable.terms.forms.base import RecordForm
from timetable.terms.forms.painting import AvailabilityField, OverlayField
from timetable.terms.week_marks import Week
from timetable.web.choices import NamesField, Picker


class GridForm(RecordForm):
    name = None  # type: ignore[assignment]

    class Meta:
        model, fields = Room, ()

    def prepare(self) -> None:
        super().prepare()
        self.fields["availability"] = AvailabilityField(Week.of(self.problem), label=_("Availability"))
        self.editable = permissions.can_edit_availability(self.user, self.instance)
        for field in self.fields.values():
            field.disabled = not self.editable


class DayOffForm(GridForm):
    # Its rule can be edited elsewhere, so the tick counts only if it differs from what this page showed.
    day_off = forms.BooleanField(
        label=_("One more day off, any day"),
        required=False,
        show_hidden_initial=True,
        help_text=_("Besides the days that are wholly unavailable. Quadro picks the day that suits the timetable."),
    )

    class Meta:
        model, fields = Group, ()

    def prepare(self) -> None:
        super().prepare()
        self.day_off_rule = days_off.day_off_rules(self.problem, self.table).get(self.instance.name)
        self.initial["day_off"] = self.day_off_rule is not None

    def edit(self, problem: Problem) -> Problem:
        wanted = bool(self.cleaned_data["day_off"] if self.touched("day_off") else self.initial["day_off"])
        problem = super().edit(problem)
        record, scope = find(problem, self.table, self.key), cast(Scope, self.table)
        if wanted and len(days_off.open_days(problem, record.availability)) < 2:
            self.add_error("day_off", _("With one more day off, no day would be left for lessons."))
        return days_off.with_day_off(problem, scope, record, self.day_off_rule, wanted)


def _hours(label: Any) -> forms.FloatField:
    return forms.FloatField(label=label, required=False, min_value=0, max_value=MAX_NUMBER)


class TeacherWishesForm(DayOffForm):
    ADMINS_FIELDS = ("min_hours", "max_hours", "duties", "priority")

    ranks = NamesField(
        label=_("Favourite subjects"),
        required=False,
        widget=Picker(ordered=True),
        help_text=_("Up to five, best first. They count when Quadro assigns a teacher to an offer sheet."),
    )
    min_hours = _hours(_("Fewest hours a week"))
    max_hours = _hours(_("Most hours a week"))
    duties = NamesField(label=_("Duties"), required=False, widget=forms.CheckboxSelectMultiple)
    priority = forms.IntegerField(
        label=_("Priority"),
        required=False,
        min_value=0,
        max_value=MAX_NUMBER,
        help_text=_("How much this teacher's wishes weigh. It follows the heaviest duty unless you type another."),
    )

    class Meta:
        model, fields = Teacher, ()

    def prepare(self) -> None:
        super().prepare()
        duties = {key: format_lazy("{} ({})", label, weight) for key, (weight, label) in DUTIES.items()}
        imported = {duty: duty for duty in self.record.duties if duty not in duties}
        self.fields["ranks"].offer(self.names("subjects"))  # type: ignore[attr-defined]
        self.fields["duties"].offer(duties | imported)  # type: ignore[attr-defined]
        self.initial["ranks"] = self.record.subject_ranks
        self.initial["duties"] = [duty for duty in duties | imported if duty in self.record.duties]
        for name in self.ADMINS_FIELDS:
            self.fields[name].disabled = not permissions.edits_school(self.user)

    def clean_ranks(self) -> list[str]:
        ranks: list[str] = self.cleaned_data["ranks"]
        if len(ranks) > MOST_RANKS:
            raise forms.ValidationError(_("Choose up to five subjects: there are %(count)s.") % {"count": len(ranks)})
        return ranks

    def clean_priority(self) -> int:
        typed: int | None = self.cleaned_data["priority"]
        if typed is None or ("duties" in self.changed_data and "priority" not in self.changed_data):
            return priority_of(self.cleaned_data.get("duties", ()))
        return typed

    def answers(self, names: Iterable[str]) -> dict[str, Any]:
        found = super().answers(names) | {"priority": self.cleaned_data["priority"]}
        return found | {"subject_ranks": tuple(self.cleaned_data["ranks"])}

    def clean_max_hours(self) -> float | None:
        least, most = self.cleaned_data.get("min_hours"), cast(float | None, self.cleaned_data["max_hours"])
        if least is not None and most is not None and most < least:
            raise forms.ValidationError(_("This is under the minimum."))
        return most

    def commit(self, user: Any) -> bool:
        saved = super().commit(user)
        if saved and (permissions.is_own_teacher(user, self.instance) or self.touched("availability", "day_off")):
            mark_answered(self.term, [self.key])
        return saved


class OverlayForm(forms.Form):
    everyone = forms.BooleanField(required=False)
    names = NamesField(label=_("Or only these"), required=False)

    def __init__(self, *args: Any, week: Week, labels: Mapping[str, str], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["everyone"].label = _("All %(count)s") % {"count": len(labels)}
        self.fields["names"].offer(labels)  # type: ignore[attr-defined]
        self.fields["marks"] = OverlayField(
            week, label=_("Times"), required=True, error_messages={"required": _("Paint at least one period.")}
        )

    def clean_names(self) -> list[str]:
        names: list[str] = self.cleaned_data["names"]
        if not names and not self.cleaned_data["everyone"]:
            raise forms.ValidationError(_("Choose at least one, or tick all."))
        return names
