"""The offer sheet."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from solver import problem as doc
from solver.limits import MAX_SLOTS
from solver.messages import Fault
from timetable import models
from timetable.terms.edits import curriculum, sheet_rules, sheets
from timetable.terms.forms.base import Section, place_of
from timetable.terms.forms.fields import CountField, KnownNameField, LineField, NoteField, TickField, WordsField
from timetable.terms.forms.lessons import LessonFields
from timetable.terms.forms.painting import AvailabilityField
from timetable.terms.forms.people import OptionalNameField, own_course_names
from timetable.terms.forms.subjects import known_tags
from timetable.web.choices import NamesField

FREE, BLOCKS = "free", "blocks"
_HOURS = ("split", "periods", "blocks")


class SheetForm(LessonFields):
    blank = doc.Offering("", "", ())
    layout = (
        Section(None, (("subject", 12), ("groups", 6), ("teachers", 6), ("assign_teacher", 12), ("pinned_teacher", 6))),
        Section(
            _("Weekly periods"),
            (
                *(("split", 12), ("periods", 4), ("daily_limit", 4), ("doubles", 4), ("unsplit", 12)),
                *(("blocks", 6), ("days_apart", 6), ("in_order", 12)),
            ),
        ),
        Section(_("Room"), (("room_kind", 8), ("size", 4), ("rooms", 12), ("same_room", 12))),
        Section(_("Equipment"), (("equipment", 12),), folded=True),
        Section(_("Fixed time or room"), (("single_lessons", 12),), folded=True),
        Section(_("Improper times"), (("availability", 12),), folded=True),
        Section(
            _("More options"),
            (
                *(("course", 6), ("tags", 6), ("cross_shifts", 12), ("may_overflow", 12), ("room_optional", 12)),
                *(("inactive", 12), ("note", 12)),
            ),
            folded=True,
        ),
    )

    name = LineField(_("Code"), help_text=_("Empty: made from the class and the subject."))
    subject = KnownNameField(_("Subject or activity"), required=True)
    groups = NamesField(
        label=_("Classes"), required=False, help_text=_("Several have the lesson together. None for a meeting.")
    )
    teachers = NamesField(label=_("Teachers"), required=False, help_text=_("Several are all present at each lesson."))
    assign_teacher = TickField(
        _("Assign a teacher for me"), help_text=_("From those who ranked the subject or have its area.")
    )
    pinned_teacher = OptionalNameField(label=_("Teacher already chosen"), required=False)
    split = forms.ChoiceField(
        label=_("How the periods are split"),
        choices=((FREE, _("Freely, within a daily limit")), (BLOCKS, _("In blocks that I give"))),
        widget=forms.RadioSelect,
    )
    periods = CountField(_("Periods a week"), 1, MAX_SLOTS)
    blocks = LineField(_("Blocks"), max_length=2 * MAX_SLOTS, help_text=_("Periods in each lesson, such as 4+2+2."))
    # Rules are edited on their own pages too, so these compare with what the person saw, not with what is stored.
    daily_limit = CountField(_("At most, in a day"), 1, show_hidden_initial=True)
    doubles = CountField(_("Doubles, at least"), show_hidden_initial=True)
    unsplit = TickField(_("Periods of the same day are back to back"), show_hidden_initial=True)
    days_apart = CountField(_("Days apart, at least"), help_text=_("1: on different days."), show_hidden_initial=True)
    in_order = TickField(_("Lessons keep their order through the week"), show_hidden_initial=True)
    same_room = TickField(_("The same room all week"), show_hidden_initial=True)
    size = CountField(_("Places"), help_text=_("Empty: the classes' students."))
    course = OptionalNameField(
        label=_("Course in charge"), required=False, help_text=_("For a sheet that has no class.")
    )
    tags = WordsField(_("Tags"), help_text=_("Added to the subject's."))
    cross_shifts = TickField(_("A lesson may run from one shift into the next"))
    may_overflow = TickField(_("A room with too few seats will do"))
    inactive = TickField(_("Leave this sheet out of the timetable"))
    note = NoteField(_("Note"))

    class Meta:
        model, fields = models.Offering, ()

    def prepare(self) -> None:
        super().prepare()
        sheet, fields = self.record, dict[str, Any](self.fields)
        self.courses = own_course_names(self.user, self.term)
        fields["subject"].suggest(self.names("subjects"))
        fields["tags"].suggest(known_tags(self.problem))
        for name, table in (("groups", "groups"), ("teachers", "teachers"), ("course", "courses")):
            fields[name].offer(self.names(table))
        if sheet.pinned_teacher is None:
            del self.fields["pinned_teacher"]
        else:
            fields["pinned_teacher"].offer([sheet.pinned_teacher])
        self.fields["availability"] = AvailabilityField(self.term, label=_("Times for this sheet's lessons"))
        self.prepare_lessons()
        lengths = sheets.lengths_of(sheet)
        demands = sheet_rules.read_demands(self.problem, sheet.id)
        free = sheets.is_free(lengths) and not demands["days_apart"]
        if self.adding:
            free = not curriculum.prefers_doubles(self.problem)
            demands |= {"daily_limit": 2, "unsplit": True, "days_apart": 1}
        self.initial = {
            **self.initial,
            **demands,
            "split": FREE if free else BLOCKS,
            "periods": sum(lengths) or None,
            "blocks": sheets.blocks_text(lengths),
            "inactive": not sheet.active,
        }

    def sections(self) -> list[Section]:
        *others, more = super().sections()
        code = self["name"]
        return [*others, Section(more.title, [(code, 12), *more.fields], more.folded and not code.errors)]

    @property
    def key(self) -> str:
        if not self.touched("name"):
            return str(self.instance.name)
        if not self.cleaned_data.get("name"):
            self.cleaned_data["name"] = sheets.free_code(self.problem, self.named["groups"], self.named["subject"])
        return str(self.cleaned_data["name"])

    def apply(self, problem: doc.Problem) -> doc.Problem:
        self.named = dict(self.cleaned_data)  # an error takes its field out of `cleaned_data`
        return super().apply(problem)

    def edit(self, problem: doc.Problem) -> doc.Problem:
        sheet = replace(self.record, id=self.key, **self.answers(self.own), active=not self.named["inactive"])
        if not sheet.assign_teacher:
            sheet = replace(sheet, pinned_teacher=None)
        elif sheet.teachers:
            self.add_error("assign_teacher", _("Name the teachers or ask for one to be assigned, not both."))
        if self.courses is not None:
            courses = {sheet.course, *(row.course for row in problem.groups if row.name in sheet.groups)}
            if courses.isdisjoint(self.courses):
                self.add_error("groups", _("Include a class of one of your courses, or put your course in charge."))
        lengths = self.lengths()
        if lengths is None:
            return problem
        problem = sheets.with_sheet(problem, self.with_lessons(sheet, lengths))
        return sheet_rules.with_demands(problem, sheet.id, self.demands(lengths))

    def lengths(self) -> tuple[int, ...] | None:
        answers = self.named
        if not self.touched(*_HOURS):
            return sheets.lengths_of(self.record)
        if answers["split"] == FREE and answers["periods"]:
            return (1,) * int(answers["periods"])
        if answers["split"] == FREE:
            self.add_error("periods", _("Say how many periods a week."))
        elif blocks := sheets.parse_blocks(answers["blocks"] or ""):
            return blocks
        else:
            self.add_error("blocks", _("Write the blocks as numbers joined by +, such as 4+2+2."))
        return None

    def demands(self, lengths: tuple[int, ...]) -> dict[str, Any]:
        """Those of the way of splitting that was not chosen end only when the choice changes."""
        free = self.named["split"] == FREE
        unseen = sheet_rules.BLOCKS_ONLY if free else sheet_rules.FREE_SPLIT_ONLY
        values = self.answers(name for name in sheet_rules.DEMANDS if name not in unseen)
        if self.touched("split"):
            values |= dict.fromkeys(unseen)
        if self.adding and len(lengths) == 1:
            values = {}  # they all relate one lesson to another
        if self.touched(*_HOURS, "daily_limit", "doubles", "days_apart"):
            self.check_sums(
                lengths, {name: self.named[name] or 0 for name in sheet_rules.DEMANDS if name not in unseen}
            )
        return values

    def check_sums(self, lengths: tuple[int, ...], asked: dict[str, int]) -> None:
        days, count = len(self.problem.days), len(lengths)
        values = asked | {"days": days, "count": count}
        if 0 < asked.get("daily_limit", 0) * days < count:
            text = _("%(count)s periods do not fit in %(days)s days at %(daily_limit)s a day.")
            self.add_error("daily_limit", text % values)
        if 2 * asked.get("doubles", 0) > count:
            self.add_error("doubles", _("%(count)s periods are too few for %(doubles)s doubles.") % values)
        elif asked.get("doubles") and asked["daily_limit"] == 1:
            self.add_error("doubles", _("A double needs two periods in a day."))
        if asked.get("days_apart", 0) * (count - 1) >= days:
            text = _("%(count)s lessons, %(days_apart)s day(s) apart, do not fit in %(days)s days.")
            self.add_error("days_apart", text % values)

    def field_for(self, fault: Fault) -> str | None:
        if place_of(fault)[2] == "lessons":
            return "single_lessons" if str(fault.place).endswith(".at") else "blocks"
        return super().field_for(fault)
