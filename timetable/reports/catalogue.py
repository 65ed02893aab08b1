"""Every report, by the name that it has in addresses."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING

from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _

from solver.problem import Time
from timetable.grids.board import band_of
from timetable.grids.schedule import Schedule
from timetable.reports import events, master, rooms, teachers, time_codes, weeks
from timetable.reports.labels import Look
from timetable.reports.paper import Paper
from timetable.reports.printout import Printout, Section

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


ON_PAPER = ("paper", "orientation", "ink")  # every report asks for these
OF_GRIDS = ("name", "names", "shows", *ON_PAPER)


@dataclass(frozen=True)
class Choice:
    """What the reader picked. Each report reads only the fields that it `asks` for."""

    names: tuple[str, ...] = ()  # of classes, teachers or rooms; none for all
    by: str = "groups"
    time: Time = (0, 0)
    shift: str = ""
    look: Look = field(default_factory=Look)
    paper: Paper = field(default_factory=Paper)


@dataclass(frozen=True)
class Kind:
    title: StrOrPromise
    about: StrOrPromise
    sections: Callable[[Schedule, Choice], Sequence[Section]]
    asks: tuple[str, ...] = ON_PAPER  # the fields of its form
    scope: str = ""  # whose names it asks for, unless it asks `by` which to go
    usual: Choice = field(default_factory=Choice)

    def build(self, schedule: Schedule, choice: Choice, source: str) -> Printout:
        """It has at least one section, as a PDF and a workbook must."""
        nothing = Section(str(self.title), [], [], gettext("This timetable has nothing for this report."))
        make = partial(self.sections, schedule, choice)
        sections = schedule.kept((self.sections, get_language()), make) if self.asks == ON_PAPER else make()
        return Printout(str(self.title), source, sections or [nothing], choice.paper)


def _chosen(schedule: Schedule, scope: str, choice: Choice) -> Sequence[str]:
    """A class is of its main shifts. A teacher or a room is of each in which it has a lesson."""
    shifts = schedule.index.shifts

    def is_of_shift(name: str) -> bool:
        if scope == "groups":
            return any(shifts[period] == choice.shift for period in band_of(schedule, name)[0])
        return any(choice.shift in shifts[block.start : block.end] for block in schedule.of(scope, name))

    return [name for name in choice.names or schedule.owners(scope) if not choice.shift or is_of_shift(name)]


def _weeks(title: StrOrPromise, about: StrOrPromise, scope: str) -> Kind:
    def sections(schedule: Schedule, choice: Choice) -> Sequence[Section]:
        return weeks.week_sections(schedule, scope, _chosen(schedule, scope, choice), look=choice.look)

    return Kind(title, about, sections, ("shift", "per_page", *OF_GRIDS), scope)


def _master(schedule: Schedule, choice: Choice) -> Sequence[Section]:
    names = _chosen(schedule, choice.by, choice)
    return master.master_sections(schedule, choice.by, names, choice.look, choice.paper, choice.shift)


REPORTS = {
    "classes": _weeks(_("Timetables by class"), _("All classes or those you choose, up to four to a page."), "groups"),
    "teachers": _weeks(
        _("Timetables by teacher"), _("All teachers or those you choose, up to four to a page."), "teachers"
    ),
    "rooms": _weeks(_("Timetables by room"), _("All rooms or those you choose, up to four to a page."), "rooms"),
    "master": Kind(
        _("Master sheet"),
        _("The whole week, with classes, teachers or rooms side by side."),
        _master,
        ("by", "shift", *OF_GRIDS),
        usual=Choice(look=Look(("subjects", "groups", "teachers"), short=True), paper=Paper("A3")),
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
        ("day", "period", *ON_PAPER),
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
