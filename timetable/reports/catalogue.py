"""Every report, by the name that it has in addresses."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _

from solver.problem import Time
from timetable.grids.schedule import Schedule
from timetable.reports import events, rooms, teachers, time_codes, weeks
from timetable.reports.printout import Printout, Section

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


@dataclass(frozen=True)
class Choice:
    """What the reader picked. Each report reads only the fields that it `asks` for."""

    name: str = ""  # of one class, teacher or room; empty for all
    by: str = "groups"
    time: Time = (0, 0)


@dataclass(frozen=True)
class Kind:
    title: StrOrPromise
    about: StrOrPromise
    sections: Callable[[Schedule, Choice], Sequence[Section]]
    asks: tuple[str, ...] = ()
    scope: str = ""  # whose `name` it asks for

    def build(self, schedule: Schedule, choice: Choice, source: str) -> Printout:
        """It has at least one section, as a PDF and a workbook must."""
        nothing = Section(str(self.title), [], [], gettext("This timetable has nothing for this report."))
        make = partial(self.sections, schedule, choice)
        sections = make() if self.asks else schedule.kept((self.sections, get_language()), make)
        return Printout(str(self.title), source, sections or [nothing])


def _weeks(title: StrOrPromise, about: StrOrPromise, scope: str) -> Kind:
    def sections(schedule: Schedule, choice: Choice) -> Sequence[Section]:
        return weeks.week_sections(schedule, scope, [choice.name] if choice.name else schedule.owners(scope))

    return Kind(title, about, sections, ("name",), scope)


REPORTS = {
    "classes": _weeks(_("Timetables by class"), _("One class or all, a page each."), "groups"),
    "teachers": _weeks(_("Timetables by teacher"), _("One teacher or all, a page each."), "teachers"),
    "rooms": _weeks(_("Timetables by room"), _("One room or all, a page each."), "rooms"),
    "master": Kind(
        _("Master sheet"),
        _("The whole week, with classes, teachers or rooms side by side."),
        lambda schedule, choice: weeks.master_sections(schedule, choice.by),
        ("by",),
    ),
    "events": Kind(
        _("List of events"),
        _("Every lesson and meeting, in order of time."),
        lambda schedule, choice: events.event_sections(schedule),
    ),
    "occupancy": Kind(
        _("Room occupancy"),
        _("A heat map of the week, and how much each room is used."),
        lambda schedule, choice: rooms.occupancy_sections(schedule),
    ),
    "free-rooms": Kind(
        _("Free rooms"),
        _("Which rooms are free at a given time, and for how long."),
        lambda schedule, choice: rooms.free_room_sections(schedule, choice.time),
        ("day", "period"),
    ),
    "equipment": Kind(
        _("Equipment use"),
        _("When each piece is in use, by whom, and whether there is enough."),
        lambda schedule, choice: events.equipment_sections(schedule),
    ),
    "load": Kind(
        _("Teachers' load"),
        _("Each teacher's hours, days, gaps and wishes met."),
        lambda schedule, choice: teachers.load_sections(schedule),
    ),
    "assignment": Kind(
        _("Who teaches what"),
        _("Teacher, subject and class, with the cost of each assignment."),
        lambda schedule, choice: teachers.assignment_sections(schedule),
    ),
    "time-codes": Kind(
        _("Time codes"),
        _("Each offer sheet's times as SIGAA and SUAP write them, such as 35T23."),
        lambda schedule, choice: time_codes.time_code_sections(schedule),
    ),
}
