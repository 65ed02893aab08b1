"""Teachers and classes."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from django import forms
from django.core.validators import validate_email
from django.utils.translation import gettext_lazy as _

from solver import problem as doc
from timetable import models
from timetable.accounts import permissions
from timetable.terms.edits.references import find, with_record
from timetable.terms.forms.base import TAKEN, RecordForm, Section
from timetable.terms.forms.fields import CountField, LineField, WordsField
from timetable.web.choices import NameField, NamesField


class TeacherForm(RecordForm):
    blank = doc.Teacher("")
    layout = (Section(None, (("name", 6), ("email", 6), ("areas", 12))),)

    email = LineField(_("E-mail"), validators=[validate_email], help_text=_("For the invitation to sign in."))
    areas = WordsField(
        _("Areas"), help_text=_("With commas between them. The teacher can be assigned any subject of these areas.")
    )

    class Meta:
        model, fields = models.Teacher, ()

    def prepare(self) -> None:
        super().prepare()
        self.fields["areas"].suggest(self.names("areas"))  # type: ignore[attr-defined]


class OptionalNameField(NameField):
    """A name, or None."""

    def clean(self, value: Any) -> Any:
        return super().clean(value) or None


def own_course_names(user: Any, term: models.Term) -> list[str] | None:
    """None for an administrator, who may edit all, and what belongs to no course too."""
    if permissions.edits_school(user):
        return None
    return [course.name for course in permissions.own_courses(user, term)]


class GroupForm(RecordForm):
    blank = doc.Group("")
    layout = (
        Section(None, (("name", 8), ("size", 4), ("course", 8), ("semester", 4))),
        Section(_("Sub-groups"), (("members", 12), ("new_members", 12)), folded=True),
    )

    size = CountField(_("Students"), help_text=_("Rooms must seat them."))
    course = OptionalNameField(label=_("Course"), required=False)
    semester = CountField(_("Semester or year"), help_text=_("Of the course's curriculum."))
    members = NamesField(
        label=_("Is made of"),
        required=False,
        help_text=_("A lesson of the class occupies all its sub-groups. Sub-groups can have lessons at the same time."),
    )
    new_members = WordsField(
        _("Split into new sub-groups"), help_text=_('Their names, with commas between them: "1A-Lab1, 1A-Lab2".')
    )

    class Meta:
        model, fields = models.Group, ()

    def prepare(self) -> None:
        super().prepare()
        self.courses = own_course_names(self.user, self.term)
        offered = self.names("courses") if self.courses is None else [*self.courses, self.record.course]
        self.fields["course"].offer(dict.fromkeys(filter(None, offered)))  # type: ignore[attr-defined]
        self.fields["course"].required = self.courses is not None
        if self.adding and self.courses:
            self.initial["course"] = self.courses[0]
        allowed = {row.name for row in self.problem.groups if self.courses is None or row.course in self.courses}
        allowed = (allowed | set(self.record.members)) - {self.instance.name}
        self.fields["members"].offer(name for name in self.names("groups") if name in allowed)  # type: ignore[attr-defined]

    def clean_size(self) -> int:
        return self.cleaned_data["size"] or 0

    def clean_new_members(self) -> tuple[str, ...]:
        names: tuple[str, ...] = self.cleaned_data["new_members"]
        taken = {*self.source.ids("groups"), self.cleaned_data.get("name")}
        if errors := [TAKEN % {"name": name} for name in names if name in taken]:
            raise forms.ValidationError(errors)
        return names

    def edit(self, problem: doc.Problem) -> doc.Problem:
        problem, names = super().edit(problem), self.cleaned_data["new_members"]
        group = find(problem, "groups", self.key)
        for number, name in enumerate(names):
            size = (group.size + len(names) - 1 - number) // len(names)
            problem = with_record(
                problem, "groups", doc.Group(name, size, course=group.course, semester=group.semester)
            )
        return with_record(problem, "groups", replace(group, members=group.members + names))
