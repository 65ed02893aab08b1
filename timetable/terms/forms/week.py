"""A term's days, periods and breaks."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from hashlib import sha256
from itertools import pairwise
from typing import Any

from django import forms
from django.utils.translation import get_language, ngettext
from django.utils.translation import gettext_lazy as _

from solver import problem as doc
from solver.limits import MAX_SLOTS
from solver.messages import Fault
from solver.rules.wording import describe
from timetable.models import Term
from timetable.names import folded, shift_name
from timetable.terms import upkeep
from timetable.terms.carry import Carry
from timetable.terms.edits.reshape import Reshape
from timetable.terms.forms.base import ProblemForm, Section, place_of
from timetable.terms.forms.fields import ClockField, CountField, LineField, NumberChoiceField
from timetable.terms.forms.painting import TimesField
from timetable.terms.forms.rows import RowsField, row_error
from timetable.terms.forms.terms import day_name, hours_field


class ShiftField(LineField):
    """Shows a shift by the name that the other pages give it, and reads that name as the same shift."""

    def __init__(self, label: Any, shifts: Iterable[str | None]) -> None:
        super().__init__(label)
        labels = {shift: shift_name(shift) for shift in shifts if shift}
        uses = Counter(labels.values())
        self.labels = {shift: text if uses[text] == 1 else shift for shift, text in labels.items()}
        self.suggest(self.labels.values(), respell=False)

    def prepare_value(self, value: Any) -> Any:
        return self.labels.get(value, value)

    def to_python(self, value: Any) -> Any:
        text = super().to_python(value)
        return next((shift for shift, label in self.labels.items() if label == text), text)


class WeekForm(ProblemForm):
    """Each row carries its number in the stored week, which is how grids, pins, rules and drafts can follow it."""

    layout = (
        Section(None, (("days", 12), ("periods", 12), ("hours_per_period", 6))),
        Section(_("Times closed to everyone"), (("breaks", 12),), folded=True),
    )

    hours_per_period = hours_field()
    accepted = forms.CharField(required=False, widget=forms.HiddenInput)  # the losses that the person has been shown

    class Meta:
        model, fields = Term, ()

    def prepare(self) -> None:
        problem = self.problem
        self.losses: list[str] = []
        days: dict[str, forms.Field] = {
            "was": CountField(None, most=len(problem.days) - 1, widget=forms.HiddenInput),
            "name": LineField(_("Name"), required=True),
            "weekday": NumberChoiceField(_("Day of the week"), map(day_name, range(7))),
        }
        periods: dict[str, forms.Field] = {
            "was": CountField(None, most=len(problem.periods) - 1, widget=forms.HiddenInput),
            "start": ClockField(_("Starts at")),
            "end": ClockField(_("Ends at")),
            "shift": ShiftField(_("Shift"), (period.shift for period in problem.periods)),
            "name": LineField(_("Name, if it has no time")),
        }
        self.fields["days"] = RowsField(_("Days"), days, _("Add a day"), ordered=True, required=True)
        help_text = _("Periods are put in the order of their times. A lesson stays within one shift.")
        self.fields["periods"] = RowsField(
            _("Periods"), periods, _("Add a period"), ordered=True, required=True, help_text=help_text
        )
        self.fields["breaks"] = TimesField(self.term, label=_("No lessons at"))
        weekdays = self.term.weekdays or [None] * len(problem.days)
        self.initial = {
            "days": [{"was": i, "name": name, "weekday": weekdays[i]} for i, name in enumerate(problem.days)],
            "periods": [{"was": i} | row for i, row in enumerate(self.term.periods.values(*list(periods)[1:]))],
            "hours_per_period": problem.hours_per_period,
            "breaks": problem.breaks,
        }

    def field_for(self, fault: Fault) -> str | None:
        table = place_of(fault)[0]
        return table if table in self.fields else None

    def differences(self) -> list[Any]:
        return [detail for detail in super().differences() if detail[0] != self["accepted"].label]

    def apply(self, problem: doc.Problem) -> doc.Problem:
        if self.touched("breaks"):
            problem = replace(problem, breaks=tuple(map(tuple, self.cleaned_data["breaks"])))
        days = list(zip(problem.days, range(len(problem.days)), strict=True))
        if self.touched("days"):
            rows = self.rows("days")
            days = [(row["name"], row["was"]) for row in rows]
            weekdays = tuple(row["weekday"] for row in rows if row["weekday"] is not None)
            if 0 < len(weekdays) < len(rows):
                self.add_error("days", _("Give the day of the week for every day, or for none."))
            problem = replace(problem, calendar=replace(problem.calendar or doc.Calendar(), weekdays=weekdays))
        periods = self.periods() if self.touched("periods") else [(row, i) for i, row in enumerate(problem.periods)]
        if self.errors or len(days) * len(periods) > MAX_SLOTS:  # `validate` says so
            return replace(problem, days=tuple(day for day, _was in days), periods=tuple(row for row, _was in periods))
        self.reshape = Reshape(problem, days, periods)
        return replace(self.reshape.problem(), **self.answers(["hours_per_period"]))

    def rows(self, name: str) -> list[dict[str, Any]]:
        rows: list[dict[str, Any]] = self.cleaned_data[name]
        kept = [row["was"] for row in rows if row["was"] is not None]
        if len(kept) != len(set(kept)):
            self.add_error(name, _("A row is listed twice. Reload the page."))
        return rows

    def periods(self) -> list[tuple[doc.Period, int | None]]:
        rows = list(enumerate(self.rows("periods"), 1))
        self.settle_shifts([row for _number, row in rows])
        if all(row["start"] for _number, row in rows):
            rows.sort(key=lambda pair: pair[1]["start"])
            for (_before, earlier), (number, row) in pairwise(rows):
                if row["start"] == earlier["start"] or (earlier["end"] and row["start"] < earlier["end"]):
                    self.add_error("periods", row_error(number, str(_("this period overlaps another."))))
        clocks = [[row[key] and f"{row[key]:%H:%M}" for key in ("start", "end")] for _number, row in rows]
        return [
            (doc.Period(start, end, row["shift"], row["name"]), row["was"])
            for (start, end), (_number, row) in zip(clocks, rows, strict=True)
        ]

    def settle_shifts(self, rows: list[dict[str, Any]]) -> None:
        """A slip must not make a shift of its own: no lesson could run into it, and a gap before it would not count."""
        stored = {period.shift for period in self.problem.periods}
        spellings = {folded(shift_name(row["shift"])): row["shift"] for row in rows if row["shift"] in stored}
        for row in rows:
            if row["shift"] and row["shift"] not in stored:
                row["shift"] = spellings.setdefault(folded(shift_name(row["shift"])), row["shift"])
        kept = [row["shift"] for row in rows if row["was"] is not None]
        for number, row in enumerate(rows, 1):
            if not row["shift"] and kept and all(kept):
                self.add_error("periods", row_error(number, str(_("give this period's shift, as the others have."))))

    def clean(self) -> dict[str, Any]:
        answers = super().clean()
        losses = [] if self.errors else self.find_losses()
        digest = sha256("\n".join(losses).encode()).hexdigest()
        if losses and digest != answers["accepted"]:
            self.losses = losses
            self.data = self.data.copy()  # type: ignore[attr-defined]
            self.data["accepted"] = digest  # type: ignore[index]
            self.add_error(None, _("Not saved yet. Save again to accept what this change takes away:"))
        return answers

    def find_losses(self) -> list[str]:
        reshape, losses = self.reshape, []
        if not reshape.moves:
            return []
        for sheet in self.problem.offerings:
            if any(lesson.at and not reshape.start(*lesson.at, lesson.length) for lesson in sheet.lessons):
                losses.append(_("%(sheet)s loses a fixed time.") % {"sheet": sheet.id})
        for rule in self.problem.rules:
            if reshape.rule(rule) is None:
                words = describe(self.problem, rule).say(get_language() or "en")
                losses.append(_("This rule is deleted: %(rule)s") % {"rule": words})
        for draft, count in upkeep.displaced(self.term, Carry(week=reshape.origins), self.after):
            text = ngettext(
                "In %(draft)s, %(count)s lesson loses its time.",
                "In %(draft)s, %(count)s lessons lose their time.",
                count,
            )
            losses.append(text % {"draft": draft, "count": count})
        gone = [day for number, day in enumerate(self.problem.days) if number not in reshape.new_day]
        gone += [
            self.problem.index.period_name(i) for i in range(len(self.problem.periods)) if i not in reshape.new_period
        ]
        people: tuple[Any, ...] = (*self.problem.teachers, *self.problem.groups, *self.problem.rooms)
        if gone and any(row.availability for row in people):
            losses.append(_("The availability painted for %(times)s is deleted.") % {"times": ", ".join(gone)})
        return losses

    def known(self) -> dict[str, Any]:
        return {"week": self.reshape.origins} if hasattr(self, "reshape") else {}
