"""One teacher's, class's or room's availability and wishes, and marks for many at once."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from solver.check import tidy
from solver.document.consistency import MOST_RANKS
from solver.limits import MAX_NUMBER
from timetable.accounts import permissions
from timetable.accounts.forms.revisions import RevisionedForm
from timetable.availability import days_off, preferences
from timetable.models import Group, Room, Teacher
from timetable.names import natural
from timetable.terms import links
from timetable.terms.forms.painting import AvailabilityField, OverlayField
from timetable.terms.week_marks import Week
from timetable.web.choices import NamesField, Picker


class GridForm(RevisionedForm):
    """Build and commit it under the term's lock."""

    class Meta:
        model = Room
        fields = ("availability",)

    def __init__(self, *args: Any, user: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user, self.week = user, Week.of(self.instance.term)
        self.fields["availability"] = AvailabilityField(self.week, label=_("Availability"))
        self.editable = permissions.can_edit_availability(user, self.instance)
        for field in self.fields.values():
            field.disabled = not self.editable

    def save(self, commit: bool = True) -> Any:
        record = super().save(commit)
        if "availability" in self.changed_data:
            preferences.price_marks(self.user, [record])
        return record


class DayOffForm(GridForm):
    # Its rule can be edited elsewhere, so the tick counts only if it differs from what this page showed.
    day_off = forms.BooleanField(
        label=_("One more day off, any day"),
        required=False,
        show_hidden_initial=True,
        help_text=_("Besides the days that are wholly unavailable. Quadro picks the day that suits the timetable."),
    )

    class Meta:
        model = Group
        fields = ("availability",)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.day_off_rule = days_off.day_off_rules(self.week, [self.instance]).get(self.instance.name)
        self.initial["day_off"] = self.day_off_rule is not None

    def clean_day_off(self) -> bool:
        wanted = bool(self.cleaned_data["day_off"] if "day_off" in self.changed_data else self.initial["day_off"])
        if wanted and len(days_off.open_days(self.week, self.cleaned_data.get("availability"))) < 2:
            raise forms.ValidationError(_("With one more day off, no day would be left for lessons."))
        return wanted

    def save(self, commit: bool = True) -> Any:
        record = super().save(commit)
        wanted, old_priority = self.cleaned_data["day_off"], self.initial.get("priority")
        days_off.set_day_off(self.week, record, self.day_off_rule, wanted, old_priority)
        return record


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
        model = Teacher
        fields = ("availability", "min_hours", "max_hours", "duties", "priority")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.subjects = {subject.name: subject for subject in self.instance.term.subjects.all()}
        self.initial["ranks"] = [subject.name for subject in links.linked(self.instance.rank_links)]
        duties = {key: format_lazy("{} ({})", label, weight) for key, (weight, label) in preferences.DUTIES.items()}
        imported = {duty: duty for duty in self.instance.duties if duty not in duties}
        self.fields["ranks"].offer(sorted(self.subjects, key=natural))  # type: ignore[attr-defined]
        self.fields["duties"].offer(duties | imported)  # type: ignore[attr-defined]
        for name in ("min_hours", "max_hours"):
            self.initial[name] = self.initial[name] and tidy(self.initial[name])  # 8, not 8.0
        self.initial["duties"] = [duty for duty in duties | imported if duty in self.instance.duties]
        for name in self.ADMINS_FIELDS:
            self.fields[name].disabled = not permissions.is_admin(self.user)

    def clean_ranks(self) -> list[str]:
        ranks: list[str] = self.cleaned_data["ranks"]
        if len(ranks) > MOST_RANKS:
            raise forms.ValidationError(_("Choose up to five subjects: there are %(count)s.") % {"count": len(ranks)})
        return ranks

    def clean_priority(self) -> int:
        typed: int | None = self.cleaned_data["priority"]
        if typed is None or ("duties" in self.changed_data and "priority" not in self.changed_data):
            return preferences.priority_of(self.cleaned_data.get("duties", ()))
        return typed

    def clean(self) -> None:
        super().clean()
        least, most = self.cleaned_data.get("min_hours"), self.cleaned_data.get("max_hours")
        if least is not None and most is not None and most < least:
            self.add_error("max_hours", _("This is under the minimum."))

    def save(self, commit: bool = True) -> Any:
        changed = set(self.changed_data)
        if permissions.is_own_teacher(self.user, self.instance) or changed & {"availability", "day_off"}:
            self.instance.answered_at = timezone.now()
        self.instance.duties = self.cleaned_data["duties"]  # a model form skips an empty list
        teacher = super().save(commit)
        if "ranks" in changed:
            links.set_links(teacher.rank_links, [self.subjects[name] for name in self.cleaned_data["ranks"]])
            preferences.price_ranks(self.user, teacher)
        if changed & {"min_hours", "max_hours"}:
            preferences.price_load(self.user, teacher)
        return teacher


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
