"""An option block or a split class: offer sheets for the same classes that run side by side."""

from __future__ import annotations

from dataclasses import replace
from hashlib import sha256
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from solver import problem as doc
from timetable import models
from timetable.accounts import permissions
from timetable.terms.edits import sheets
from timetable.terms.edits.hours import Hours
from timetable.terms.edits.references import find, with_record, without
from timetable.terms.forms.base import TAKEN, ProblemForm, Section
from timetable.terms.forms.fields import CountField, KnownNameField, LineField, TeacherField
from timetable.terms.forms.people import own_course_names
from timetable.terms.forms.rows import RowsField, row_error
from timetable.terms.forms.sheet_parts import HoursField, WeeksField
from timetable.web.choices import NamesField


class OptionBlockForm(ProblemForm):
    """`instance` is any one of the block's sheets. What was not touched stays as each sheet has it."""

    layout = (Section(None, (("name", 6), ("groups", 6), ("hours", 6), ("weeks", 6), ("options", 12))),)

    name = LineField(_("Name"), required=True, help_text=_('Such as "First-year electives" or "English 1A".'))
    groups = NamesField(label=_("Classes"), help_text=_("Their students are shared out among the options."))
    hours = HoursField(_("Periods a week"), required=True, help_text=_("As in the matrix: 4, 2.5 or 2+2."))
    seen = forms.CharField(required=False, widget=forms.HiddenInput)  # the sheets as the page showed them

    class Meta:
        model, fields = models.Offering, ()

    def prepare(self) -> None:
        problem, self.label = self.problem, self.instance.parallel
        self.sheets = [] if self.adding else [row for row in problem.offerings if row.parallel == self.label]
        self.courses = own_course_names(self.user, self.term)
        self.fields["groups"].offer(self.names("groups"))  # type: ignore[attr-defined]
        self.fields["weeks"] = WeeksField(problem, _("Weeks"))
        subject = (LineField if permissions.edits_school(self.user) else KnownNameField)(_("Subject"), required=True)
        columns: dict[str, forms.Field] = {
            "was": CountField(None, most=len(self.sheets) - 1, widget=forms.HiddenInput),
            "subject": subject.suggest(self.names("subjects")),
            "teacher": TeacherField(_("Teacher")).suggest(self.names("teachers")),
            "size": CountField(_("Students")),
            "room": KnownNameField(_("Room")).suggest(self.names("rooms")),
        }
        help_text = _(
            "All are given at the same time. To split a class, list the same subject twice. "
            "Without numbers, the students are shared equally."
        )
        self.fields["options"] = RowsField(
            _("Options"), columns, _("Add an option"), required=True, help_text=help_text
        )
        self.initial = {"options": [{}, {}], "weeks": (), "seen": sha256(repr(self.sheets).encode()).hexdigest()}
        if self.sheets:
            first = self.sheets[0]
            hours, usual = sheets.hours_of(problem, first, alone=False), sheets.usual_lesson(first)
            rows = [self.row_of(number, sheet) for number, sheet in enumerate(self.sheets)]
            self.initial.update(name=self.label, groups=first.groups, hours=str(hours), weeks=usual.weeks, options=rows)

    def row_of(self, number: int, sheet: doc.Offering) -> dict[str, Any]:
        rooms = sheets.usual_lesson(sheet).rooms or ()
        teacher, room = (names[0] if len(names) == 1 else None for names in (sheet.teachers, rooms))
        return {"was": number, "subject": sheet.subject, "teacher": teacher, "size": sheet.size, "room": room}

    def apply(self, problem: doc.Problem) -> doc.Problem:
        self.answered = answers = dict(self.cleaned_data)
        self.check(answers)
        if self.errors:
            return problem
        kept = {row["was"] for row in answers["options"]}
        problem = without(problem, "offerings", *(row.id for n, row in enumerate(self.sheets) if n not in kept))
        students = sum(find(problem, "groups", name).size for name in answers["groups"])
        left = students - sum(row["size"] or 0 for row in answers["options"])
        share = -(-max(left, 0) // max(sum(row["size"] is None for row in answers["options"]), 1))
        for row in answers["options"]:
            if find(problem, "subjects", row["subject"]) is None:
                problem = with_record(problem, "subjects", doc.Subject(row["subject"]))
            sheet = self.sheet_for(problem, row, share)
            problem = sheets.with_usual_sheet(problem, sheet)
            self.code = sheet.id
        return problem

    def check(self, answers: dict[str, Any]) -> None:
        problem, rows = self.problem, answers["options"]
        if not self.adding and answers["seen"] != self.initial["seen"]:
            self.add_error(None, _("Not saved: someone changed these offer sheets meanwhile. Reload the page."))
        if answers["name"] != self.label and any(row.parallel == answers["name"] for row in problem.offerings):
            self.add_error("name", TAKEN % {"name": answers["name"]})
        if len(rows) < 2 and self.touched("options"):
            self.add_error("options", _("List at least two options."))
        for number, row in enumerate(rows, 1):
            for column in ("teacher", "was") if self.touched("options") else ():
                if row[column] is not None and row[column] in [other[column] for other in rows[: number - 1]]:
                    self.add_error("options", row_error(number, str(_("nobody can give two options at once."))))
        if self.touched("hours", "weeks") and answers["weeks"] and self.hours_typed(answers).half:
            self.add_error("weeks", sheets.HALF_AND_WEEKS)
        courses = {row.course for row in problem.groups if row.name in answers["groups"]}
        if self.courses is not None and courses.isdisjoint(self.courses):
            self.add_error("groups", _("Include a class of one of your courses."))

    def hours_typed(self, answers: dict[str, Any]) -> Hours:
        return answers["hours"] if isinstance(answers["hours"], Hours) else Hours()

    def sheet_for(self, problem: doc.Problem, row: dict[str, Any], share: int) -> doc.Offering:
        answers, new = self.answered, row["was"] is None
        sheet = self.adopted(problem, row["subject"]) if new else self.sheets[row["was"]]
        was = {} if new else self.initial["options"][row["was"]]
        sheet = replace(sheet, parallel=answers["name"], subject=row["subject"], size=row["size"])
        if row["size"] is None and (new or was["size"] is not None):
            sheet = replace(sheet, size=share or None)
        if new or self.touched("groups"):
            sheet = replace(sheet, groups=tuple(answers["groups"]))
        if row["teacher"] != was.get("teacher"):
            teachers = (row["teacher"],) if row["teacher"] else ()
            sheet = replace(sheet, teachers=teachers, assign_teacher=False, pinned_teacher=None)
        if new or self.touched("hours", "weeks"):
            weekly = replace(sheet, lessons=tuple(replace(lesson, weeks=()) for lesson in sheet.lessons))
            sheet = sheets.with_hours(problem, weekly, self.hours_typed(answers))
            if answers["weeks"]:
                sheet = replace(sheet, lessons=tuple(replace(one, weeks=answers["weeks"]) for one in sheet.lessons))
        if row["room"] != was.get("room"):
            where: dict[str, Any] = {"rooms": (row["room"],) if row["room"] else None, "room_kind": None, "room": None}
            sheet = replace(sheet, lessons=tuple(replace(lesson, **where) for lesson in sheet.lessons))
        return sheet

    def adopted(self, problem: doc.Problem, subject: str) -> doc.Offering:
        """The sheet that these classes already have for the subject joins the block, so that it is not given twice."""
        groups = self.answered["groups"]
        for sheet in problem.offerings:
            if (sheet.subject, sheet.parallel) == (subject, None) and set(sheet.groups) == set(groups):
                return sheet
        return doc.Offering(sheets.free_code(problem, groups, subject), subject, ())

    def differences(self) -> list[Any]:
        return [detail for detail in super().differences() if detail[0] != self["seen"].label]

    def subject_of_log(self) -> Any:
        return "offerings", self.code
