"""The part of the offer sheet that is kept on its lessons: rooms, equipment, and what is fixed for a single lesson."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from solver.limits import MAX_SLOTS
from solver.problem import Lesson, Offering
from timetable.terms.edits import sheets, weeks
from timetable.terms.edits.hours import Hours
from timetable.terms.edits.lessons import Places, origins_by_length
from timetable.terms.forms.base import RecordForm
from timetable.terms.forms.fields import CountField, KnownNameField, NumberChoiceField, OptionalNameField, TickField
from timetable.terms.forms.rows import RowsField, row_error
from timetable.terms.forms.sheet_parts import WeeksField
from timetable.terms.forms.subjects import room_kinds
from timetable.terms.week_marks import Week
from timetable.web.choices import NamesField, Picker, option_value

_SHARED = ("room_kind", "rooms", "room_optional", "equipment")


def _key(kind: str | None) -> str:
    """Never empty, because the empty choice stands for the sheet's usual kind."""
    return f"={option_value(kind or '')}"


class LessonFields(RecordForm):
    """The form shows the sheet's usual lesson. Lessons that differ keep their own values until the field is changed."""

    room_kind = OptionalNameField(label=_("Room kind"), required=False)
    rooms = NamesField(
        label=_("Only these rooms, best first"),
        required=False,
        widget=Picker(ordered=True),
        help_text=_("With no kind and no rooms: the subject's usual kind, or the class's home room, or no room."),
    )
    room_optional = TickField(_("A lesson may go without a room"))

    def prepare_lessons(self) -> None:
        problem, lessons = self.problem, self.record.lessons
        self.usual = usual = sheets.usual_lesson(self.record)
        kinds = room_kinds(problem)
        self.kinds = {_key(kind): kind for kind in (None, *kinds)}
        self.fields["room_kind"].offer(kinds)  # type: ignore[attr-defined]
        self.fields["rooms"].offer(self.names("rooms"))  # type: ignore[attr-defined]
        wanted: dict[str, forms.Field] = {
            "name": KnownNameField(_("Equipment"), required=True).suggest(self.names("equipment")),
            "count": CountField(_("Quantity"), 1, 100),
        }
        self.fields["equipment"] = RowsField(_("Each lesson needs"), wanted, _("Add equipment"))
        columns: dict[str, forms.Field] = {
            "lesson": CountField(_("Lesson no."), 1, MAX_SLOTS, required=True),
            "day": NumberChoiceField(_("Day"), problem.days),
            "period": NumberChoiceField(_("Starts at"), Week.of(problem).periods),
            "room": KnownNameField(_("Room")).suggest(self.names("rooms")),
            "kind": forms.TypedChoiceField(
                label=_("Another room kind"),
                choices=[("", "—"), *((key, kind or _("None")) for key, kind in self.kinds.items())],
                required=False,
                empty_value=None,
            ),
        }
        help_text = _("Halves of the term need its dates.") if not weeks.halves(problem) else ""
        self.fields["weeks"] = WeeksField(problem, _("Weeks"), help_text=help_text)
        self.hours = sheets.hours_of(problem, self.record, alone=False)
        if problem.weeks:
            columns["weeks"] = WeeksField(problem, _("Other weeks"), optional=True)
        self.row_keys = [name for name in columns if name != "lesson"]
        self.fields["single_lessons"] = RowsField(
            _("Lesson by lesson"),
            columns,
            _("Add a lesson"),
            help_text=_("Lessons count from 1, in the order of the blocks. Leave empty what the search may choose."),
        )
        for name in ("rooms", "room_optional", "equipment"):
            if any(getattr(lesson, name) != getattr(usual, name) for lesson in lessons):
                self.fields[name].help_text = _("The lessons differ in this. Left as it is, each keeps its own.")
        rows = [self.row_of(number, lesson) for number, lesson in enumerate(lessons, 1)]
        self.initial = {
            **self.initial,
            **{name: getattr(usual, name) for name in _SHARED},
            "equipment": [{"name": name, "count": count} for name, count in Counter(usual.equipment).items()],
            "single_lessons": [row for row in rows if any(row[key] is not None for key in self.row_keys)],
            "weeks": usual.weeks,
        }

    def row_of(self, number: int, lesson: Lesson) -> dict[str, Any]:
        day, period = lesson.at or (None, None)
        kind = None if lesson.room_kind == self.usual.room_kind else _key(lesson.room_kind)
        own = None if lesson.weeks == self.usual_weeks(number, self.hours, self.usual.weeks) else lesson.weeks
        values = {"day": day, "period": period, "room": lesson.room, "kind": kind, "weeks": own}
        return {"lesson": number} | {key: values[key] for key in self.row_keys}

    def usual_weeks(self, number: int, hours: Hours, chosen: weeks.Weeks) -> weeks.Weeks:
        return weeks.fortnightly(self.problem) if hours.half and number == len(hours.lengths) else chosen

    def with_lessons(self, sheet: Offering, hours: Hours) -> Offering:
        lengths, chosen = hours.lengths, self.cleaned_data["weeks"]
        if hours.half and chosen:
            self.add_error("weeks", sheets.HALF_AND_WEEKS)
        shared = self.answers(_SHARED)
        if "rooms" in shared:
            shared["rooms"] = shared["rooms"] or None
        if "equipment" in shared:
            shared["equipment"] = tuple(row["name"] for row in shared["equipment"] for _i in range(row["count"] or 1))
        origins = origins_by_length(sheets.lengths_of(sheet), lengths)
        if self.hours.half and hours.half:
            origins = [*origins_by_length(self.hours.weekly, hours.weekly), len(sheet.lessons) - 1]
        usual, rows, lessons = replace(self.usual, **shared), self.single_rows(origins), []
        for number, (origin, length) in enumerate(zip(origins, lengths, strict=True), 1):
            lesson = replace(self.usual if origin is None else sheet.lessons[origin], length=length)
            was, row = self.row_of(number, lesson), rows.get(number, {})
            own_kind = row.get("kind") is not None
            changes = {name: value for name, value in shared.items() if not (own_kind and name.startswith("room"))}
            if row.get("kind") != was["kind"]:  # the usual rooms would not be of the other kind
                kind = self.kinds[row["kind"]] if own_kind else usual.room_kind
                changes |= {"room_kind": kind, "rooms": None if own_kind else usual.rooms}
            at = None if row.get("day") is None else (row["day"], row["period"])
            own_weeks = self.usual_weeks(number, hours, chosen) if row.get("weeks") is None else row["weeks"]
            lessons.append(replace(lesson, **changes, at=at, room=row.get("room"), weeks=own_weeks))
        return replace(sheet, lessons=tuple(lessons))

    def single_rows(self, origins: Places) -> dict[int, dict[str, Any]]:
        """By the lessons' new numbers. A row that is as it was shown follows its lesson when the blocks change."""
        count = len(origins)
        rows: dict[int, dict[str, Any]] = {}
        for number, row in enumerate(self.cleaned_data["single_lessons"], 1):
            if row in self.initial["single_lessons"]:
                if row["lesson"] - 1 not in origins:
                    continue
                row = row | {"lesson": origins.index(row["lesson"] - 1) + 1}
            if row["lesson"] > count:
                cause = _("the sheet has only %(count)s lesson(s).") % {"count": count}
            elif row["lesson"] in rows:
                cause = str(_("this lesson is listed twice."))
            elif (row["day"] is None) != (row["period"] is None):
                cause = str(_("a fixed time needs both the day and the start."))
            else:
                rows[row["lesson"]] = row
                continue
            self.add_error("single_lessons", row_error(number, cause))
        return rows
