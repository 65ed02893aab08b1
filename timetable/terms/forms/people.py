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
from timetable.terms.edits.references import find, names_used, with_record
from timetable.terms.forms.base import TAKEN, RecordForm, Section
from timetable.terms.forms.fields import CountField, LineField, OptionalNameField, WordsField
from timetable.terms.forms.parts import SHORT, ClassDay, Plain, Planning, Shifts, one_of
from timetable.web.choices import NamesField


def _areas(label: Any, problem: doc.Problem) -> Any:
    help_text = _("With commas between them. The teacher can be assigned any subject of these areas.")
    return WordsField(label, help_text=help_text).suggest(names_used(problem, "areas"))


_EMAIL = Plain(
    "email",
    _("E-mail"),
    lambda label, _problem: LineField(
        label, validators=[validate_email], help_text=_("For the invitation to sign in.")
    ),
)
_AREAS = Plain("areas", _("Areas"), _areas)
_SIZE = Plain("size", _("Students"), lambda label, _problem: CountField(label, help_text=_("Rooms must seat them.")), 0)
_HOME_ROOM = Plain("home_room", _("Home room"), one_of("rooms", _("For its lessons that ask for no other room.")))
_BELLS = Plain("bells", _("Bell schedule"), one_of("bells", _("Empty: the usual times.")))


class TeacherForm(RecordForm):
    blank = doc.Teacher("")
    layout = (Section(None, (("name", 9), ("short", 3), ("email", 6), ("planning", 6), ("shifts", 12), ("areas", 12))),)
    parts = (SHORT, _EMAIL, Planning(), Shifts(), _AREAS)
    pasted, shared, in_bulk = (_EMAIL, _AREAS), (Planning(), Shifts()), (Planning(), Shifts(), _AREAS)
    remembered = ("planning", "shifts", "areas")

    class Meta:
        model, fields = models.Teacher, ()

    def prepare(self) -> None:
        super().prepare()
        self.fields["areas"].suggest(self.names("areas"))  # type: ignore[attr-defined]


def own_course_names(user: Any, term: models.Term) -> list[str] | None:
    """None for an administrator, who may edit all, and what belongs to no course too."""
    if permissions.edits_school(user):
        return None
    return [course.name for course in permissions.own_courses(user, term)]


class GroupForm(RecordForm):
    blank = doc.Group("")
    layout = (
        Section(
            None, (("name", 6), ("short", 3), ("size", 3), *ClassDay.widths.items(), ("home_room", 6), ("bells", 6))
        ),
        Section(_("Course"), (("course", 8), ("semester", 4))),
        Section(_("Sub-groups"), (("members", 12), ("new_members", 12)), folded=True),
    )
    parts = (SHORT, _SIZE, ClassDay(), _HOME_ROOM, _BELLS)
    pasted, shared, in_bulk = (_SIZE, _HOME_ROOM), (ClassDay(), _BELLS), (ClassDay(), _BELLS, _SIZE)
    remembered = ("size", "shifts", "daily", "longer_days", "bells", "course", "semester")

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
