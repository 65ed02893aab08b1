"""What to generate again, and from which timetable."""

from __future__ import annotations

from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from timetable.accounts import permissions
from timetable.models import Term
from timetable.names import shift_name
from timetable.runs.forms.generate import RunForm
from timetable.versions.forms.versions import VersionField
from timetable.web.choices import NamesField, option_value

MOST_ALTERNATIVES = 8
MODES = {
    "improve": (_("Improve"), _("Goes on from the chosen timetable. The result is never worse.")),
    "repair": (_("Repair"), _("Removes the conflicts while moving as few lessons as possible, and lists the moves.")),
    "partial": (_("From scratch"), _("Places anew every lesson that may move.")),
    "alternatives": (_("Alternatives"), _("Several clearly different timetables, which share the time to search.")),
}


class RegenerationForm(RunForm):
    mode = forms.ChoiceField(label=_("What to do"), choices=[(name, mode[0]) for name, mode in MODES.items()])
    base = VersionField(
        label=_("Start from"),
        help_text=_("It is not changed: the result is a new draft. Its pinned lessons stay where they are."),
        required=False,
        empty_label=_("No timetable"),
    )
    courses = NamesField(label=_("Only these courses"), required=False)
    shifts = NamesField(label=_("Only these shifts"), required=False, widget=forms.CheckboxSelectMultiple)
    count = forms.IntegerField(
        label=_("How many alternatives"), initial=3, min_value=2, max_value=MOST_ALTERNATIVES, required=False
    )

    def __init__(self, term: Term, user: Any, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        fields: dict[str, Any] = self.fields
        self.course_names = [course.name for course in permissions.own_courses(user, term)]
        self.shift_names = list(dict.fromkeys(filter(None, term.periods.values_list("shift", flat=True))))
        fields["base"].offer(term)
        fields["courses"].offer(self.course_names)
        fields["shifts"].choices = [(option_value(name), shift_name(name)) for name in self.shift_names]
        whole = permissions.edits_school(user)
        fields["courses"].help_text = gettext("If empty, all courses.") if whole else gettext("If empty, all of yours.")

    def modes(self) -> list[tuple[str, object, object]]:
        return [(name, *mode) for name, mode in MODES.items()]

    def request(self) -> dict[str, Any]:
        """Keywords for `regenerate`."""
        data = self.cleaned_data
        own = {"kind": data["mode"], "count": data["count"] or self.fields["count"].initial}
        return self.settings() | own | {name: data[name] for name in ("base", "courses", "shifts")}
