"""Areas, subjects, and courses with their curriculum."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from solver import problem as doc
from solver.limits import MAX_SLOTS
from timetable import models
from timetable.accounts import permissions
from timetable.names import natural
from timetable.terms.colours import subject_colours
from timetable.terms.edits.references import find, names_used, with_record
from timetable.terms.forms.base import RecordForm, Section
from timetable.terms.forms.fields import CountField, KnownNameField, LineField, WordsField
from timetable.terms.forms.parts import SHORT, Plain
from timetable.terms.forms.rows import RowsField


def room_kinds(problem: doc.Problem) -> list[str]:
    """Those that rooms have, and those that are asked for."""
    kinds = {room.kind for room in problem.rooms} | {subject.room_kind for subject in problem.subjects}
    kinds |= {lesson.room_kind for offering in problem.offerings for lesson in offering.lessons}
    kinds |= {entry.room_kind for course in problem.courses for entry in course.curriculum}
    return sorted(filter(None, kinds), key=natural)


def known_tags(problem: doc.Problem) -> list[str]:
    rows: tuple[Any, ...] = (*problem.subjects, *problem.offerings, *problem.rules)
    return sorted({tag for row in rows for tag in row.tags})


class AreaForm(RecordForm):
    layout = (Section(None, (("name", 12),)),)

    class Meta:
        model, fields = models.Area, ()


def _area(label: Any, problem: doc.Problem) -> Any:
    help_text = _("Any teacher of this area can be assigned the subject.")
    return LineField(label, help_text=help_text).suggest(names_used(problem, "areas"))


def _room_kind(label: Any, problem: doc.Problem) -> Any:
    help_text = _('Such as "laboratory". For its lessons that ask for no other room.')
    return LineField(label, help_text=help_text).suggest(room_kinds(problem))


def _tags(label: Any, problem: doc.Problem) -> Any:
    help_text = _('Such as "difficult", with commas between them. A rule can ask for a tag.')
    return WordsField(label, help_text=help_text).suggest(known_tags(problem))


_AREA, _KIND = Plain("area", _("Area"), _area), Plain("room_kind", _("Usual room kind"), _room_kind)
_TAGS = Plain("tags", _("Tags"), _tags)


class SubjectForm(RecordForm):
    blank = doc.Subject("")
    layout = (Section(None, (("name", 6), ("short", 3), ("colour", 3), ("area", 6), ("room_kind", 6), ("tags", 12))),)
    parts, pasted, in_bulk = (SHORT, _AREA, _KIND, _TAGS), (_AREA, _KIND, SHORT), (_AREA, _KIND, _TAGS)
    remembered = ("area", "tags")

    colour = forms.RegexField(r"\A#[0-9a-fA-F]{6}\Z", label=_("Colour"), required=False, widget=forms.ColorInput)

    class Meta:
        model, fields = models.Subject, ()

    def prepare(self) -> None:
        super().prepare()
        self.fields["area"].suggest(self.names("areas"))  # type: ignore[attr-defined]
        colours = subject_colours(with_record(self.problem, "subjects", self.record))
        self.initial["colour"] = colours[self.record.name].lower()

    def clean_colour(self) -> str | None:
        return self.cleaned_data["colour"] or None


class CourseForm(RecordForm):
    blank = doc.Course("")
    layout = (Section(None, (("name", 12), ("curriculum", 12))),)

    class Meta:
        model, fields = models.Course, ()

    def prepare(self) -> None:
        super().prepare()
        admin = permissions.edits_school(self.user)
        columns: dict[str, forms.Field] = {
            "semester": CountField(_("Semester or year"), required=True),
            "subject": (LineField if admin else KnownNameField)(_("Subject"), required=True).suggest(
                self.names("subjects")
            ),
            "periods": CountField(_("Periods a week"), most=MAX_SLOTS, required=True),
            "room_kind": LineField(_("Room kind")).suggest(room_kinds(self.problem)),
        }
        self.fields["name"].disabled = not admin  # the name is what makes a course someone's
        self.fields["curriculum"] = RowsField(
            _("Curriculum"),
            columns,
            _("Add a subject"),
            help_text=_("A subject that does not exist yet is created. List one twice for theory and laboratory.")
            if admin
            else "",
        )
        self.initial["curriculum"] = [asdict(entry) for entry in self.record.curriculum]

    def edit(self, problem: doc.Problem) -> doc.Problem:
        if not self.touched("curriculum"):
            return problem
        entries = tuple(doc.CurriculumEntry(**row) for row in self.cleaned_data["curriculum"])
        for entry in entries:
            if find(problem, "subjects", entry.subject) is None:
                problem = with_record(problem, "subjects", doc.Subject(entry.subject))
        return with_record(problem, "courses", doc.Course(self.key, entries))
