"""Buildings, rooms and equipment."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from solver import problem as doc
from solver.limits import MAX_TEXT
from timetable import models
from timetable.terms.edits.references import find, names_used, with_record
from timetable.terms.forms.base import RecordForm, Section
from timetable.terms.forms.fields import AmountField, CountField, KnownNameField, LineField
from timetable.terms.forms.painting import TimesField
from timetable.terms.forms.parts import SHORT, Plain
from timetable.terms.forms.rows import RowsField
from timetable.terms.forms.subjects import room_kinds
from timetable.terms.week_marks import Week
from timetable.web.choices import NamesField


class BuildingForm(RecordForm):
    layout = (Section(None, (("name", 12), ("distances", 12))),)

    class Meta:
        model, fields = models.Building, ()

    def prepare(self) -> None:
        super().prepare()
        name = self.instance.name
        columns: dict[str, forms.Field] = {
            "to": KnownNameField(_("To the building"), required=True).suggest(self.names("buildings")),
            "minutes": AmountField(_("Minutes")),
        }
        help_text = _("The walk takes the same either way. A rule can limit it between back-to-back lessons.")
        self.fields["distances"] = RowsField(_("Walking times"), columns, _("Add a walking time"), help_text=help_text)
        walks = [] if self.adding else [walk for walk in self.problem.distances if name in walk[:2]]
        self.initial["distances"] = [{"to": b if a == name else a, "minutes": minutes} for a, b, minutes in walks]

    def field_for(self, fault: Any) -> str:
        return "distances"

    def edit(self, problem: doc.Problem) -> doc.Problem:
        if not self.touched("distances"):
            return problem
        others = [walk for walk in problem.distances if self.key not in walk[:2]]
        ends = {self.instance.name: self.key}
        own = [(self.key, ends.get(row["to"], row["to"]), row["minutes"]) for row in self.cleaned_data["distances"]]
        return replace(problem, distances=(*others, *own))


def _kind(label: Any, problem: doc.Problem) -> Any:
    help_text = _('Such as "classroom" or "laboratory". A subject or an offer sheet asks for a kind.')
    return LineField(label, help_text=help_text).suggest(room_kinds(problem))


_ROOM_PARTS = (
    Plain("kind", _("Room kind"), _kind),
    Plain("capacity", _("Seats"), lambda label, _problem: CountField(label, help_text=_("Empty: no limit."))),
    Plain("building", _("Building"), lambda label, problem: LineField(label).suggest(names_used(problem, "buildings"))),
    Plain(
        "at_once",
        _("Classes at once"),
        lambda label, _problem: CountField(label, 1, help_text=_("2 for a gym that two share, if it seats them both.")),
        1,
    ),
)


class RoomForm(RecordForm):
    blank = doc.Room("")
    layout = (
        Section(None, (("name", 9), ("short", 3), ("kind", 6), ("building", 6), ("capacity", 6), ("at_once", 6))),
        Section(_("Combined room"), (("parts", 12),), folded=True),
    )
    parts, pasted, in_bulk = (SHORT, *_ROOM_PARTS), _ROOM_PARTS, _ROOM_PARTS
    remembered = ("kind", "building", "capacity")

    class Meta:
        model, fields = models.Room, ()

    def prepare(self) -> None:
        super().prepare()
        help_text = _("A lesson here occupies all these rooms at once.")
        self.fields["parts"] = NamesField(label=_("Is made of"), required=False, help_text=help_text)
        self.fields["building"].suggest(self.names("buildings"))  # type: ignore[attr-defined]
        plain = {room.name for room in self.problem.rooms if not room.parts} - {self.instance.name}
        self.fields["parts"].offer(name for name in self.names("rooms") if name in plain)  # type: ignore[attr-defined]
        week = Week.of(self.problem)
        self.holds = (*self.record.holds, doc.Hold("", ()))
        for number, hold in enumerate(self.holds):
            self.fields[f"reason{number}"] = LineField(_("Reason"), max_length=MAX_TEXT, initial=hold.reason)
            self.fields[f"times{number}"] = TimesField(
                week, label=_("Taken at"), initial=hold.times, help_text=_("Clear every time to release the room.")
            )

    def sections(self) -> list[Section]:
        found = super().sections()
        for number, hold in enumerate(self.holds):
            fields = [(self[f"reason{number}"], 12), (self[f"times{number}"], 12)]
            title: Any = _("Hold the room for an outside body or for maintenance")
            if hold.reason or hold.times:
                title = _("Held: %(reason)s") % {"reason": hold.reason[:80]}
            found.append(Section(title, fields, folded=not any(field.errors for field, _width in fields)))
        return found

    def edit(self, problem: doc.Problem) -> doc.Problem:
        holds = []
        for number, hold in enumerate(self.holds):
            reason, times = self.cleaned_data[f"reason{number}"], self.cleaned_data[f"times{number}"]
            if not self.touched(f"reason{number}", f"times{number}"):
                holds += self.record.holds[number : number + 1]
            elif times and not reason:
                self.add_error(f"reason{number}", _("Say why the room is held."))
            elif times:
                holds.append(doc.Hold(reason, tuple(map(tuple, times))))
            elif reason and not hold.times:
                self.add_error(f"times{number}", _("Paint the times at which the room is held."))
        problem = super().edit(problem)
        return with_record(problem, "rooms", replace(find(problem, "rooms", self.key), holds=tuple(holds)))


class EquipmentForm(RecordForm):
    blank = doc.Equipment("")
    layout = (Section(None, (("name", 8), ("quantity", 4))),)

    quantity = CountField(_("Quantity"), required=True, help_text=_("How many can be in use at once."))

    class Meta:
        model, fields = models.Equipment, ()
