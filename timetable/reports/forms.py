"""What a reader may choose on a report's page."""

from __future__ import annotations

from typing import Any

from django import forms
from django.utils.translation import gettext as _

from timetable.grids.schedule import Schedule
from timetable.reports.catalogue import Choice, Kind
from timetable.reports.printout import one_line


class ReportForm(forms.Form):
    def __init__(self, data: Any, kind: Kind, schedule: Schedule) -> None:
        super().__init__(data)
        # A browser rewrites the line breaks of a value, so a name travels without them.
        self.names = {one_line(name): name for name in (schedule.names(kind.scope) if kind.scope else ())}
        singular = {"groups": _("Class"), "teachers": _("Teacher"), "rooms": _("Room")}
        plural = {"groups": _("Classes"), "teachers": _("Teachers"), "rooms": _("Rooms")}
        periods = [schedule.hours(period, period + 1) for period in range(schedule.index.period_count)]
        offers: dict[str, tuple[str, list[tuple[Any, str]]]] = {
            "name": (singular.get(kind.scope, ""), [("", _("All, a page each")), *self.names.items()]),
            "by": (_("Side by side"), list(plural.items())),
            "day": (_("Day"), list(enumerate(schedule.problem.days))),
            "period": (_("Time"), list(enumerate(periods))),
        }
        for name in kind.asks:
            label, choices = offers[name]
            self.fields[name] = forms.ChoiceField(
                label=label,
                choices=choices,
                required=False,
                widget=forms.Select({"class": "form-select", "data-autosubmit": True}),
                error_messages={"invalid_choice": _("“%(value)s” is not in this timetable. Choose from the list.")},
            )

    def choice(self) -> Choice:
        data = self.cleaned_data
        time = int(data.get("day") or 0), int(data.get("period") or 0)
        return Choice(self.names.get(data.get("name", ""), ""), data.get("by") or "groups", time)
