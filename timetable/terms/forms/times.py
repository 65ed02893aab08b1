"""Other bells for some classes, and sets of weeks."""

from __future__ import annotations

from dataclasses import replace
from datetime import date, time
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from solver import problem as doc
from solver.limits import MAX_WEEKS
from solver.messages import Fault
from timetable import models
from timetable.names import shift_name
from timetable.terms.edits.references import with_record
from timetable.terms.forms.base import RecordForm, Section, place_of
from timetable.terms.forms.fields import ClockField, CountField, DayField, LineField
from timetable.terms.forms.rows import RowsField, row_error
from timetable.web.choices import NamesField


class BellsForm(RecordForm):
    blank = doc.Bells("", ())
    layout = (Section(None, (("name", 6), ("classes", 6), ("periods", 12))),)

    classes = NamesField(label=_("Classes that follow it"), required=False)

    class Meta:
        model, fields = models.Bells, ()

    def prepare(self) -> None:
        super().prepare()
        problem = self.problem
        self.fields["name"].help_text = _('Such as "Sixth grade".')
        self.fields["classes"].offer(self.names("groups"))  # type: ignore[attr-defined]
        usual = LineField(_("For the other classes"))
        usual.widget.attrs |= {"readonly": True, "tabindex": -1}
        columns: dict[str, forms.Field] = {
            "usual": usual,
            "start": ClockField(_("Starts at"), required=True),
            "end": ClockField(_("Ends at"), required=True),
        }
        help_text = _("Change only the times that differ. The break is the time between one period and the next.")
        self.fields["periods"] = RowsField(_("Periods"), columns, None, help_text=help_text)
        self.initial["periods"] = [
            {"usual": f"{row.start or ''}–{row.end or ''} {shift_name(row.shift)}".strip()}
            | {key: clock and time.fromisoformat(clock) for key, clock in (("start", own.start), ("end", own.end))}
            for row, own in zip(problem.periods, self.record.periods or problem.periods, strict=True)
        ]
        following = [] if self.adding else [row.name for row in problem.groups if row.bells == self.record.name]
        self.initial["classes"] = following

    def edit(self, problem: doc.Problem) -> doc.Problem:
        rings, chosen = self.record.periods, set(self.cleaned_data["classes"])
        if self.touched("periods"):
            rows = self.cleaned_data["periods"]
            rings = tuple(doc.Bell(f"{row['start']:%H:%M}", f"{row['end']:%H:%M}") for row in rows)
            for number in range(1, len(rings)):
                if rings[number].start < rings[number - 1].end:
                    self.add_error("periods", row_error(number + 1, str(_("this period overlaps another."))))
        if not chosen:
            self.remarks = [
                _("No class follows these times, so they change nothing yet. Open them and choose classes.")
            ]
        elif [(row.start, row.end) for row in rings] == [(row.start, row.end) for row in problem.periods]:
            self.remarks = [_("These times are the same as the usual ones, so they change nothing yet.")]
        changed = [
            replace(row, bells=self.key if row.name in chosen else None)
            for row in (problem.groups if self.touched("classes") else ())
            if (row.name in chosen) != (row.bells == self.key)
        ]
        return with_record(with_record(problem, "groups", *changed), "bells", doc.Bells(self.key, rings))


class WeekSetForm(RecordForm):
    blank = doc.WeekSet("")
    layout = (Section(None, (("name", 12), ("starts", 6), ("ends", 6), ("every", 6), ("first", 6))),)

    starts = DayField(_("From the week of"), help_text=_("Empty: from the start of the term."))
    ends = DayField(_("To the week of"), help_text=_("Empty: to the end of the term."))
    every = CountField(_("One week in every"), 1, MAX_WEEKS, required=True, help_text=_("2 is fortnightly."))
    first = CountField(_("Beginning in the term's week number"), 1, MAX_WEEKS, required=True)

    class Meta:
        model, fields = models.WeekSet, ()

    def prepare(self) -> None:
        super().prepare()
        dates = {name: date.fromisoformat(day) for name in ("starts", "ends") if (day := getattr(self.record, name))}
        self.initial.update(dates, first=self.record.first + 1)

    def edit(self, problem: doc.Problem) -> doc.Problem:
        answers: dict[str, Any] = dict(self.cleaned_data)
        if answers["first"] > answers["every"]:
            self.add_error("first", _("Give a number from 1 to %(most)s.") % {"most": answers["every"]})
        starts, ends = (answers[name] and answers[name].isoformat() for name in ("starts", "ends"))
        return with_record(
            problem, "weeks", doc.WeekSet(self.key, starts, ends, answers["every"], answers["first"] - 1)
        )

    def field_for(self, fault: Fault) -> str | None:
        return super().field_for(fault) if place_of(fault)[2] else None
