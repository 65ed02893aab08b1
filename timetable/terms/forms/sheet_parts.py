"""What can be changed on many offer sheets at once."""

from __future__ import annotations

import json
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from solver.problem import Offering, Problem
from timetable.terms.edits import sheet_rules, sheets, weeks
from timetable.terms.edits.hours import Hours, parse_hours
from timetable.terms.edits.references import with_record
from timetable.terms.forms.fields import CountField, LineField, OptionalNameField, TickField, WordsField, sorted_names
from timetable.terms.forms.parts import Answers, Part, Plain
from timetable.terms.forms.subjects import known_tags, room_kinds
from timetable.web.choices import NamesField

NOT_HOURS = _("Write a number of periods, or blocks such as 2+2.")
BOTH = _("Name the teachers or ask for one to be assigned, not both.")


class WeeksField(forms.ChoiceField):
    """A lesson's weeks, as names of sets. With `optional`, None for no answer."""

    def __init__(self, problem: Problem, label: Any, optional: bool = False, **options: Any) -> None:
        found = weeks.choices(problem)
        self.values: dict[str, weeks.Weeks | None] = {self.key(names): names for names in found}
        self.values[""] = None if optional else ()
        choices = [("", "—")] * optional + [(self.key(names), words) for names, words in found.items()]
        super().__init__(label=label, choices=choices, required=False, **options)

    @staticmethod
    def key(names: Iterable[str] | None) -> str:
        return "" if names is None else json.dumps(list(names))

    def prepare_value(self, value: Any) -> Any:
        return value if isinstance(value, str) else self.key(value)

    def clean(self, value: Any) -> Any:
        return self.values[super().clean(self.prepare_value(value))]

    def has_changed(self, initial: Any, data: Any) -> bool:
        return not self.disabled and self.values.get(self.prepare_value(initial), 0) != self.values.get(data or "", 1)

    def describe(self, value: Iterable[str] | None) -> str:
        return "" if value is None else str(dict(self.choices).get(self.key(value), ""))  # type: ignore[arg-type]


class HoursField(LineField):
    def clean(self, value: Any) -> Hours | None:
        text = super().clean(value)
        if text and parse_hours(text) is None:
            raise forms.ValidationError(NOT_HOURS)
        return text and parse_hours(text)  # type: ignore[no-any-return]

    def describe(self, value: Any) -> str:
        return str(value or "")


class SheetPart(Part):
    def initial(self, problem: Problem, record: Any) -> dict[str, Any]:
        return {}


class Teachers(SheetPart):
    title = _("Teachers")

    def fields(self, problem: Problem, record: Any) -> dict[str, forms.Field]:
        teachers = NamesField(label=self.title, required=False)
        teachers.offer(sorted_names(problem, "teachers"))
        return {"teachers": teachers, "assign_teacher": TickField(_("Let Quadro assign the teacher"))}

    def changes(self, problem: Problem, record: Any, answers: Answers) -> dict[str, Any]:
        if answers["teachers"] and answers["assign_teacher"]:
            raise forms.ValidationError({"assign_teacher": BOTH})
        staff = {"teachers": tuple(answers["teachers"]), "assign_teacher": answers["assign_teacher"]}
        return staff | {"pinned_teacher": None, "all_teachers": False, "teacher_areas": ()}


class WeeklyPeriods(SheetPart):
    title = _("Periods a week")

    def fields(self, problem: Problem, record: Any) -> dict[str, forms.Field]:
        return {"hours": HoursField(self.title, help_text=_("As in the matrix: 4, 2.5 or 2+2."))}

    def apply(self, problem: Problem, table: str, records: Sequence[Any], answers: Answers) -> Problem:
        if not answers["hours"]:
            raise forms.ValidationError({"hours": NOT_HOURS})
        for sheet in records:
            problem = sheets.with_usual_sheet(problem, sheets.with_hours(problem, sheet, answers["hours"]))
        return problem


class Weeks(SheetPart):
    title = _("Weeks")

    def fields(self, problem: Problem, record: Any) -> dict[str, forms.Field]:
        return {"weeks": WeeksField(problem, self.title)}

    def apply(self, problem: Problem, table: str, records: Sequence[Any], answers: Answers) -> Problem:
        changed = [_on_lessons(sheet, weeks=answers["weeks"]) for sheet in records]
        return with_record(weeks.with_sets_of(problem, changed), table, *changed)


class RoomKind(SheetPart):
    title = _("Room kind")

    def fields(self, problem: Problem, record: Any) -> dict[str, forms.Field]:
        field = OptionalNameField(label=self.title, required=False)
        field.offer(room_kinds(problem))
        return {"room_kind": field}

    def changes(self, problem: Problem, record: Any, answers: Answers) -> dict[str, Any]:
        return {"lessons": _on_lessons(record, room_kind=answers["room_kind"], rooms=None, room=None).lessons}


class Demand(SheetPart):
    """One of the numbers that a sheet keeps as a rule of its own."""

    def __init__(self, name: str, title: Any) -> None:
        self.name, self.title = name, title

    def fields(self, problem: Problem, record: Any) -> dict[str, forms.Field]:
        return {self.name: CountField(self.title, 1, help_text=_("Empty: no such rule."))}

    def apply(self, problem: Problem, table: str, records: Sequence[Any], answers: Answers) -> Problem:
        for sheet in records:
            problem = sheet_rules.with_demands(problem, sheet.id, {self.name: answers[self.name]})
        return problem


def _on_lessons(sheet: Offering, **changes: Any) -> Offering:
    return replace(sheet, lessons=tuple(replace(lesson, **changes) for lesson in sheet.lessons))


SHEET_PARTS = (
    Teachers(),
    WeeklyPeriods(),
    Weeks(),
    Demand("daily_limit", _("At most, in a day")),
    Demand("doubles", _("Doubles, at least")),
    Demand("days_apart", _("Days apart, at least")),
    RoomKind(),
    Plain("tags", _("Tags"), lambda label, problem: WordsField(label).suggest(known_tags(problem))),
    Plain("active", _("In the timetable"), lambda label, _problem: TickField(label)),
)
