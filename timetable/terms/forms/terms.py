"""Starting a term, and its name and calendar."""

from __future__ import annotations

from dataclasses import asdict, replace
from datetime import date, timedelta
from functools import cache
from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.conf import settings
from django.utils.dates import WEEKDAYS
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from solver import problem as doc
from solver.document import validate
from solver.limits import MAX_PERIODS, MAX_ROWS
from solver.messages import InputError
from timetable.models import Term
from timetable.terms.edits import weeks
from timetable.terms.edits.presets import Preset, Shift, periods_of
from timetable.terms.forms.base import FULL, ProblemForm, Section, fault_words
from timetable.terms.forms.fields import (
    AmountField,
    ClockField,
    CountField,
    DayField,
    KnownNameField,
    LineField,
    NoteField,
    NumberChoiceField,
    TickField,
)
from timetable.terms.forms.rows import RowsField, row_error

_MIDNIGHT, _LONGEST_RECESS = 24 * 60, 366
ENDS_EARLY = _("The end comes before the start.")


def day_name(weekday: int) -> str:
    """ "Segunda", not "segunda-feira": it heads a narrow column."""
    return str(capfirst(WEEKDAYS[weekday])).removesuffix("-feira")


def hours_field() -> AmountField:
    return AmountField(
        _("Teaching hours in a period"), initial=1, help_text=_("What a period counts for in a teacher's load.")
    )


class NewTermForm(forms.Form):
    name = LineField(_("Name"), required=True, help_text=_('Such as "2027/1".'))
    starts, ends = DayField(_("First day of lessons")), DayField(_("Last day of lessons"))
    weekdays = forms.TypedMultipleChoiceField(
        label=_("Days with lessons"), coerce=int, initial=list(range(5)), widget=forms.CheckboxSelectMultiple
    )
    hours_per_period = hours_field()
    with_rules = TickField(_("Start with the usual rules of this kind of school"), initial=True)

    def __init__(self, data: Any, preset: Preset) -> None:
        super().__init__(data)
        self.preset = preset
        self.fields["weekdays"].choices = [(day, day_name(day)) for day in range(7)]  # type: ignore[attr-defined]
        columns: dict[str, forms.Field] = {
            "name": LineField(_("Shift"), required=True),
            "start": ClockField(_("Starts at"), required=True),
            "periods": CountField(_("Periods"), 1, MAX_PERIODS, required=True),
            "minutes": CountField(_("Minutes each"), 1, _MIDNIGHT, required=True),
            "pause_after": CountField(_("Break after period"), 1, MAX_PERIODS),
            "pause": CountField(_("Minutes of break"), 0, _MIDNIGHT),
        }
        self.fields["shifts"] = RowsField(
            _("Shifts"),
            columns,
            _("Add a shift"),
            required=True,
            initial=[asdict(shift) for shift in preset.shifts],
            help_text=_("Single periods can be adjusted afterwards."),
        )

    def clean_shifts(self) -> list[Shift]:
        shifts = sorted((Shift(**row) for row in self.cleaned_data["shifts"]), key=lambda shift: shift.start)
        last_end = 0
        for shift in shifts:
            spans = list(shift.spans())
            if spans[0][0] < last_end:
                raise forms.ValidationError(
                    _("%(shift)s starts before the shift before it ends.") % {"shift": shift.name}
                )
            last_end = spans[-1][1]
            if last_end >= _MIDNIGHT:
                raise forms.ValidationError(_("%(shift)s does not end before midnight.") % {"shift": shift.name})
        return shifts

    def clean(self) -> None:
        if self.errors:
            return
        answers = self.cleaned_data
        weekdays, periods = tuple(sorted(set(answers["weekdays"]))), periods_of(answers["shifts"])
        self.problem = doc.Problem(
            tuple(map(day_name, weekdays)),
            periods,
            answers["name"],
            hours_per_period=answers["hours_per_period"],
            calendar=doc.Calendar(_iso(answers["starts"]), _iso(answers["ends"]), settings.TIME_ZONE, weekdays),
            rules=self.preset.rules(periods) if answers["with_rules"] else (),
        )
        try:
            validate(self.problem)
        except InputError as error:
            places = {"calendar.ends": "ends", "hours_per_period": "hours_per_period"}
            for fault in error.faults:
                self.add_error(places.get(str(fault.place), "shifts"), fault_words(self.problem, fault))


class CopyTermForm(forms.Form):
    source = forms.ModelChoiceField(Term.objects.all(), label=_("Copy of"), empty_label=None)
    name = LineField(_("Name"), required=True, help_text=_('Such as "2027/1".'))
    sheets = TickField(_("Bring the offer sheets"), initial=True)
    availability = TickField(_("Bring the teachers' availability"), initial=True)
    draft = TickField(
        _("Start from its last timetable"),
        initial=True,
        help_text=_("It comes with the offer sheets, as a draft. Change the data, then repair it: few lessons move."),
    )


def _iso(day: date | None) -> str | None:
    return day.isoformat() if day else None


@cache
def _zones() -> list[str]:
    return sorted(available_timezones() - {"localtime"})


class TermForm(ProblemForm):
    layout = (
        Section(None, (("name", 12), ("about", 12))),
        Section(_("Calendar"), (("starts", 4), ("ends", 4), ("time_zone", 4), ("holidays", 12), ("follows", 12))),
    )

    name = LineField(_("Name"), required=True)
    about = NoteField(_("Description"))
    starts, ends = DayField(_("First day of lessons")), DayField(_("Last day of lessons"))
    time_zone = KnownNameField(_("Time zone"))

    class Meta:
        model, fields = Term, ()

    def prepare(self) -> None:
        term = self.term
        self.fields["time_zone"].suggest(_zones())  # type: ignore[attr-defined]
        self.fields["time_zone"].widget.attrs["placeholder"] = settings.TIME_ZONE
        columns: dict[str, forms.Field] = {
            "first": DayField(_("Date"), required=True),
            "last": DayField(_("Until, for a recess")),
            "name": LineField(_("Name")),
        }
        help_text = _("There are no lessons on these days.")
        self.fields["holidays"] = RowsField(_("Holidays"), columns, _("Add a holiday"), help_text=help_text)
        columns = {
            "date": DayField(_("Date"), required=True),
            "day": NumberChoiceField(_("Has the lessons of"), self.problem.days, required=True),
        }
        help_text = _("Such as a Saturday with Wednesday's lessons.")
        self.fields["follows"] = RowsField(_("Make-up days"), columns, _("Add a make-up day"), help_text=help_text)
        rows: list[dict[str, Any]] = []
        for holiday in term.holidays.all():
            last = rows[-1] if rows else None
            if last and last["name"] == holiday.name and (holiday.date - (last["last"] or last["first"])).days == 1:
                last["last"] = holiday.date
            else:
                rows.append({"first": holiday.date, "last": None, "name": holiday.name})
        self.initial = {name: getattr(term, name) for name in ("name", "about", "starts", "ends", "time_zone")}
        self.initial["holidays"] = rows
        self.initial["follows"] = [row | {"date": date.fromisoformat(row["date"])} for row in term.follows]

    def field_for(self, fault: Any) -> str | None:
        if str(fault.place).startswith("calendar.follows"):
            return "follows"
        return {"calendar.ends": "ends", "calendar.time_zone": "time_zone"}.get(fault.place)

    def apply(self, problem: doc.Problem) -> doc.Problem:
        changes: dict[str, Any] = self.answers(["time_zone"]) | {
            key: _iso(day) for key, day in self.answers(["starts", "ends"]).items()
        }
        if self.touched("holidays"):
            changes["holidays"] = self.holidays()
        if self.touched("follows"):
            rows = sorted(self.cleaned_data["follows"], key=lambda row: row["date"])
            changes["follows"] = tuple(doc.Follows(row["date"].isoformat(), row["day"]) for row in rows)
        dated = replace(problem.calendar or doc.Calendar(), **changes) if changes else problem.calendar
        return weeks.redated(problem, replace(problem, **self.answers(["name", "about"]), calendar=dated))

    def holidays(self) -> tuple[doc.Holiday, ...]:
        days: dict[date, str] = {}
        for number, row in enumerate(self.cleaned_data["holidays"], 1):
            length = ((row["last"] or row["first"]) - row["first"]).days + 1
            if not 0 < length <= _LONGEST_RECESS:
                cause = ENDS_EARLY if length < 1 else _("A recess lasts at most a year.")
                self.add_error("holidays", row_error(number, str(cause)))
                continue
            days |= {row["first"] + timedelta(days=step): row["name"] or "" for step in range(length)}
        if len(days) > MAX_ROWS:
            self.add_error("holidays", FULL % {"most": MAX_ROWS})
        return tuple(doc.Holiday(day.isoformat(), name) for day, name in sorted(days.items()))
