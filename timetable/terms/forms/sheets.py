"""The offer sheet."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from solver import problem as doc
from solver.limits import MAX_SLOTS
from solver.messages import Fault
from timetable import models
from timetable.accounts import permissions
from timetable.names import natural, shift_name
from timetable.terms.edits import curriculum, meetings, sheet_rules, sheets
from timetable.terms.edits.hours import Hours, is_free, parse_blocks, parse_hours
from timetable.terms.edits.references import find, names_used, with_record
from timetable.terms.forms.base import Section, place_of
from timetable.terms.forms.fields import (
    CountField,
    KnownNameField,
    LineField,
    NoteField,
    OptionalNameField,
    TickField,
    WordsField,
)
from timetable.terms.forms.lessons import LessonFields
from timetable.terms.forms.painting import AvailabilityField
from timetable.terms.forms.people import own_course_names
from timetable.terms.forms.sheet_parts import BOTH, SHEET_PARTS, HoursField
from timetable.terms.forms.subjects import known_tags
from timetable.web.choices import NamesField

FREE, BLOCKS = "free", "blocks"
_HOURS = ("split", "periods", "blocks")


class OfferingForm(LessonFields):
    blank = doc.Offering("", "", ())
    layout = (
        Section(None, (("subject", 12), ("groups", 6), ("teachers", 6), ("assign_teacher", 12), ("pinned_teacher", 6))),
        Section(_("Meeting"), (("all_teachers", 12), ("teacher_areas", 12), ("any_shift", 12)), folded=True),
        Section(
            _("Weekly periods"),
            (
                *(("split", 12), ("periods", 4), ("daily_limit", 4), ("doubles", 4), ("unsplit", 12)),
                *(("blocks", 6), ("days_apart", 6), ("weeks", 6), ("in_order", 12)),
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
                *(("parallel", 12), ("inactive", 12), ("note", 12)),
            ),
            folded=True,
        ),
    )
    in_bulk = SHEET_PARTS
    remembered = (
        *("subject", "groups", "teachers", "assign_teacher", "course", "room_kind", "weeks"),
        *(*_HOURS, *sheet_rules.DEMANDS),
    )

    name = LineField(_("Code"), help_text=_("Empty: made from the class and the subject."))
    subject = KnownNameField(_("Subject or activity"), required=True)
    groups = NamesField(
        label=_("Classes"), required=False, help_text=_("Several have the lesson together. None for a meeting.")
    )
    teachers = NamesField(label=_("Teachers"), required=False, help_text=_("Several are all present at each lesson."))
    assign_teacher = TickField(
        _("Let Quadro assign the teacher"), help_text=_("From those who ranked the subject or have its area.")
    )
    all_teachers = TickField(_("All teachers attend"), help_text=_("Those added later too."))
    teacher_areas = NamesField(
        label=_("Or the teachers of these areas"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("Those who have the area, or teach one of its subjects."),
    )
    any_shift = TickField(
        _("Any shift will do"),
        help_text=_("Otherwise a meeting keeps, where it can, to the shifts in which its people teach."),
    )
    parallel = LineField(_("Option block"), help_text=_("Sheets with the same name here are given side by side."))
    pinned_teacher = OptionalNameField(label=_("Teacher already chosen"), required=False)
    split = forms.ChoiceField(
        label=_("How the periods are split"),
        choices=((FREE, _("Freely, within a daily limit")), (BLOCKS, _("In blocks that I give"))),
        widget=forms.RadioSelect,
    )
    periods = HoursField(_("Periods a week"), help_text=_("2.5: the third is fortnightly."))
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
        fields["parallel"].suggest(row.parallel for row in self.problem.offerings)
        areas = sorted(names_used(self.problem, "areas"), key=natural)
        fields["teacher_areas"].offer(areas)
        if not areas:
            del self.fields["teacher_areas"]
        if not self.adding or len({period.shift for period in self.problem.periods}) < 2:
            del self.fields["any_shift"]
        if sheet.all_teachers or sheet.teacher_areas:
            self.initial["teachers"] = []
            fields["teachers"].help_text = _("Filled in by itself: %(names)s. To choose, untick under Meeting.") % {
                "names": ", ".join(sheet.teachers) or "—"
            }
        if sheet.planning:  # these follow the teacher's planning hours
            for name in ("groups", "teachers", "assign_teacher", "all_teachers", "teacher_areas", *_HOURS):
                fields[name].disabled = True
        if sheet.pinned_teacher is None:
            del self.fields["pinned_teacher"]
        else:
            fields["pinned_teacher"].offer([sheet.pinned_teacher])
        self.fields["availability"] = AvailabilityField(self.term, label=_("Times for this sheet's lessons"))
        self.prepare_lessons()
        lengths = sheets.lengths_of(sheet)
        demands = sheet_rules.read_demands(self.problem, sheet.id)
        free = is_free(lengths) and not demands["days_apart"]
        if self.adding:
            free = not curriculum.prefers_doubles(self.problem)
            demands |= {"daily_limit": 2, "unsplit": True, "days_apart": 1}
        self.initial = {
            **self.initial,
            **demands,
            "split": FREE if free else BLOCKS,
            "periods": str(Hours((1,) * sum(self.hours.weekly), self.hours.half)) if lengths else None,
            "blocks": self.hours.as_blocks(),
            "teacher_areas": [area for area in areas if area in sheet.teacher_areas],
            "inactive": not sheet.active,
        }

    def start_meeting(self) -> None:
        """Fills in a new sheet as a weekly meeting of everyone. Its subject is made if the term has none such.

        Those who may add subjects can give it any name.
        """
        kind = LineField if permissions.edits_school(self.user) else KnownNameField
        subject = self.fields["subject"] = kind(self.fields["subject"].label, required=True)
        subject.suggest((*self.names("subjects"), gettext("Meeting")))
        self.initial.update(subject=subject.to_python(gettext("Meeting")), all_teachers=True, split=BLOCKS, blocks="1")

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
        if (self.record.all_teachers or self.record.teacher_areas) and not (sheet.all_teachers or sheet.teacher_areas):
            sheet = replace(sheet, teachers=tuple(self.named["teachers"]))
            if not sheet.teachers and not sheet.assign_teacher:
                self.add_error("teachers", _("Choose who attends."))
        if not sheet.assign_teacher:
            sheet = replace(sheet, pinned_teacher=None)
        elif sheet.teachers:
            self.add_error("assign_teacher", BOTH)
        if (sheet.all_teachers or sheet.teacher_areas) and self.touched("teachers") and self.named["teachers"]:
            self.add_error("teachers", _("A meeting of all teachers, or of an area, fills these in by itself."))
        if sheet.all_teachers and sheet.teacher_areas and self.touched("all_teachers", "teacher_areas"):
            self.add_error("teacher_areas", _("Choose all teachers or some areas, not both."))
        if find(problem, "subjects", sheet.subject) is None:
            problem = with_record(problem, "subjects", doc.Subject(sheet.subject))
        if self.courses is not None:
            courses = {sheet.course, *(row.course for row in problem.groups if row.name in sheet.groups)}
            if courses.isdisjoint(self.courses):
                self.add_error("groups", _("Include a class of one of your courses, or put your course in charge."))
        hours = self.hours_typed()
        if hours is None:
            return problem
        problem = self.with_shifts(problem, self.with_lessons(sheet, hours))
        return sheet_rules.with_demands(problem, sheet.id, self.demands(hours))

    def with_shifts(self, problem: doc.Problem, sheet: doc.Offering) -> doc.Problem:
        """Adds the sheet. A new meeting whose times nobody chose prefers its people's shifts."""
        chosen = self.named.get("any_shift", True) or sheet.availability or all(row.at for row in sheet.lessons)
        shifts = [] if chosen or not meetings.is_meeting(problem, sheet) else meetings.best_shifts(self.problem, sheet)
        if not shifts:
            return sheets.with_sheet(problem, sheet)
        sheet, wish = meetings.preferring(problem, sheet, shifts)
        text = _("The meeting will keep, where it can, to: %(shifts)s. Change this on its sheet, under Improper times.")
        self.remarks = [text % {"shifts": ", ".join(str(shift_name(shift) or "—") for shift in shifts)}]
        problem = sheets.with_sheet(problem, sheet)
        return replace(problem, rules=(*problem.rules, wish))

    def hours_typed(self) -> Hours | None:
        answers = self.named
        if not self.touched(*_HOURS):
            return self.hours
        if answers["split"] == FREE and answers["periods"]:
            return parse_hours(str(answers["periods"]))
        if answers["split"] == FREE:
            self.add_error("periods", _("Say how many periods a week."))
        elif blocks := parse_blocks(answers["blocks"] or ""):
            return blocks
        else:
            self.add_error("blocks", _("Write the blocks as numbers joined by +, such as 4+2+2."))
        return None

    def demands(self, hours: Hours) -> dict[str, Any]:
        """Those of the way of splitting that was not chosen end only when the choice changes."""
        free, lengths = self.named["split"] == FREE, hours.lengths
        unseen = sheet_rules.BLOCKS_ONLY if free else sheet_rules.FREE_SPLIT_ONLY
        values = self.answers(name for name in sheet_rules.DEMANDS if name not in unseen)
        if self.touched("split"):
            values |= dict.fromkeys(unseen)
        if self.adding and len(lengths) == 1:
            values = {}  # they all relate one lesson to another
        if free and self.named["doubles"] and self.named["weeks"] and self.touched("doubles", "weeks"):
            self.add_error("doubles", _("A week without these lessons could have no double. Give blocks instead."))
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
