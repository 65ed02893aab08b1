"""Parts of a record's form that also serve the forms which add or edit many records at once."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, ClassVar

from django import forms
from django.utils.translation import gettext_lazy as _

from solver.limits import MAX_PERIODS, WEIGHT_DECIMALS
from solver.problem import Problem
from timetable.names import shift_name
from timetable.terms.edits.references import with_record
from timetable.terms.edits.reshape import class_periods
from timetable.terms.forms.fields import LineField, NumbersField, OptionalNameField, sorted_names
from timetable.web.choices import NamesField
from timetable.web.language import figure

Answers = Mapping[str, Any]
_PLANNING = re.compile(r"([0-9]{1,4})|([0-9]{1,2}(?:[.,][0-9]{1,4})?) ?%|([0-9]{1,3}) ?/ ?([0-9]{1,3})")


class Part:
    """Some fields, and what their answers do to a record. A bad answer raises a ValidationError by field name."""

    title: Any
    widths: ClassVar[Mapping[str, int]] = {}  # in twelfths; 6 where it is not given

    def fields(self, problem: Problem, record: Any) -> dict[str, forms.Field]:
        """None at all where the term has no use for them."""
        raise NotImplementedError

    def initial(self, problem: Problem, record: Any) -> dict[str, Any]:
        raise NotImplementedError

    def changes(self, problem: Problem, record: Any, answers: Answers) -> dict[str, Any]:
        raise NotImplementedError

    def apply(self, problem: Problem, table: str, records: Sequence[Any], answers: Answers) -> Problem:
        return with_record(problem, table, *(replace(row, **self.changes(problem, row, answers)) for row in records))


class Plain(Part):
    """One field of the record. `make` gives the form's field from its label and the problem, or None."""

    def __init__(self, name: str, title: Any, make: Callable[[Any, Problem], Any], empty: Any = None) -> None:
        self.name, self.title, self.make, self.empty = name, title, make, empty

    def fields(self, problem: Problem, record: Any) -> dict[str, forms.Field]:
        return {self.name: field} if (field := self.make(self.title, problem)) else {}

    def initial(self, problem: Problem, record: Any) -> dict[str, Any]:
        return {self.name: getattr(record, self.name)}

    def changes(self, problem: Problem, record: Any, answers: Answers) -> dict[str, Any]:
        value = answers[self.name]
        return {self.name: self.empty if value is None else tuple(value) if isinstance(value, list) else value}


def one_of(table: str, help_text: Any = "") -> Callable[[Any, Problem], Any]:
    """For `Plain`: a choice among a table's records, if it has any."""

    def make(label: Any, problem: Problem) -> Any:
        field = OptionalNameField(label=label, required=False, help_text=help_text)
        field.offer(sorted_names(problem, table))
        return field if getattr(problem, table) else None

    return make


SHORT = Plain("short", _("Short name"), lambda label, _problem: LineField(label, help_text=_("For tight grids.")))


class Shifts(Part):
    title = _("Shifts")
    widths = {"shifts": 12}
    help_text = _("With none ticked, any shift will do.")

    def fields(self, problem: Problem, record: Any) -> dict[str, forms.Field]:
        names = dict.fromkeys(period.shift for period in problem.periods if period.shift is not None)
        field = NamesField(label=self.title, required=False, widget=forms.CheckboxSelectMultiple)
        field.help_text = self.help_text
        field.offer({name: shift_name(name) for name in names})
        return {"shifts": field} if len(names) > 1 or record.shifts else {}

    def initial(self, problem: Problem, record: Any) -> dict[str, Any]:
        return {"shifts": list(dict.fromkeys(row.shift for row in problem.periods if row.shift in record.shifts))}

    def changes(self, problem: Problem, record: Any, answers: Answers) -> dict[str, Any]:
        return {"shifts": tuple(answers.get("shifts", ()))}


class ClassDay(Shifts):
    """A class's shift, and how many of its periods it has on each day."""

    title = _("Shift")
    widths = {"shifts": 12, "daily": 4, "longer_days": 8}
    help_text = _("The class has no lessons in the other shifts. Tick two for a full day.")

    def fields(self, problem: Problem, record: Any) -> dict[str, forms.Field]:
        return super().fields(problem, record) | {
            "daily": LineField(_("Periods a day"), help_text=_("Empty: the whole shift.")),
            "longer_days": NumbersField(
                enumerate(problem.days),
                label=_("A sixth period on these days"),
                required=False,
                help_text=_("One period more than on the other days."),
            ),
        }

    def initial(self, problem: Problem, record: Any) -> dict[str, Any]:
        lengths = record.day_lengths
        usual = min(lengths, default=0)
        if max(lengths, default=0) > usual + 1:
            return super().initial(problem, record) | {"daily": ", ".join(map(str, lengths))}
        longer = [day for day, length in enumerate(lengths) if length > usual]
        return super().initial(problem, record) | {"daily": str(usual) if lengths else None, "longer_days": longer}

    def changes(self, problem: Problem, record: Any, answers: Answers) -> dict[str, Any]:
        shifts, longer, days = tuple(answers.get("shifts", ())), answers["longer_days"], len(problem.days)
        typed = re.split(r"[\s,;]+", answers["daily"]) if answers["daily"] else []
        if longer and not typed:
            if sum(not shifts or period.shift in shifts for period in problem.periods) not in (5, 6):
                raise forms.ValidationError({"daily": _("Say how many periods the other days have.")})
            typed = ["5"]
        if len(typed) not in (0, 1, days) or not all(re.fullmatch("[0-9]{1,3}", part) for part in typed):
            raise forms.ValidationError({"daily": _("Write one number, or one for each day, such as 5, 6, 5, 6, 4.")})
        lengths = tuple(int(typed[day % len(typed)]) + (day in longer) for day in range(days) if typed)
        most = min(len(class_periods(problem.periods, shifts)), MAX_PERIODS)
        if max(lengths, default=0) > most:
            cause = _("From the start of this shift, a day has only %(most)s periods.") % {"most": most}
            raise forms.ValidationError({"daily": cause})
        return {"shifts": shifts, "day_lengths": lengths}


class Planning(Part):
    title = _("Planning hours")

    def fields(self, problem: Problem, record: Any) -> dict[str, forms.Field]:
        how = _("Periods a week, such as 6, or a share of the working hours, such as 1/3 or 20%.")
        where = _("They are placed only in shifts in which the teacher has classes: ticking another does not open it.")
        return {"planning": LineField(self.title, help_text=f"{how} {where}")}

    def initial(self, problem: Problem, record: Any) -> dict[str, Any]:
        share = record.planning_share
        if not share:
            return {"planning": str(record.planning_periods) if record.planning_periods else None}
        return {"planning": "1/3" if round(share * 3, 4) == 1 else f"{figure(share * 100)}%"}

    def changes(self, problem: Problem, record: Any, answers: Answers) -> dict[str, Any]:
        found, slots = _PLANNING.fullmatch(answers["planning"] or "0"), len(problem.days) * len(problem.periods)
        if not found or (found[3] and int(found[3]) >= int(found[4])):
            raise forms.ValidationError({"planning": _("Write a number of periods, or a share such as 1/3 or 20%.")})
        if found[1] and int(found[1]) > slots:
            raise forms.ValidationError({"planning": _("The week has only %(most)s periods.") % {"most": slots}})
        share = (
            float(found[2].replace(",", ".")) / 100 if found[2] else int(found[3]) / int(found[4]) if found[3] else 0
        )
        return {"planning_periods": int(found[1] or 0) or None, "planning_share": round(share, WEIGHT_DECIMALS) or None}
