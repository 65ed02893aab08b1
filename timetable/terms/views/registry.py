"""The tables that have a list and a form, and who may change each."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext_lazy as _

from timetable.accounts import permissions
from timetable.models import Term
from timetable.terms.documents import TermData
from timetable.terms.forms.base import RecordForm
from timetable.terms.forms.people import GroupForm, TeacherForm
from timetable.terms.forms.places import BuildingForm, EquipmentForm, RoomForm
from timetable.terms.forms.sheets import OfferingForm
from timetable.terms.forms.subjects import AreaForm, CourseForm, SubjectForm
from timetable.terms.forms.times import BellsForm, WeekSetForm
from timetable.terms.views import listings


@dataclass(frozen=True)
class Table:
    """`name` is the term's relation, `route` begins the names of its routes, and `folder` is in their paths."""

    name: str
    route: str
    folder: str
    form: type[RecordForm]
    listing: Callable[[TermData], listings.Listing]
    title: Any
    new: Any
    empty: Any
    columns: tuple[Any, ...]
    owned: Callable[[Any, Any], bool] | None = None  # whether a coordinator may edit this record
    coordinators_add: bool = False  # and delete
    several: bool = False  # a name is enough for a new record
    tabs: tuple[str, ...] = ()  # the tables that share a menu entry, first the one that it leads to

    def can_edit(self, user: Any, record: Any) -> bool:
        return permissions.edits_school(user) or (self.owned is not None and self.owned(user, record))

    def can_delete(self, user: Any, record: Any) -> bool:
        return permissions.edits_school(user) or (self.coordinators_add and self.can_edit(user, record))

    def can_add(self, user: Any, term: Term) -> bool:
        return permissions.edits_school(user) or (self.coordinators_add and bool(permissions.own_courses(user, term)))

    @property
    def section(self) -> str:
        if self.name in ("bells", "weeks"):
            return "term_week"
        return f"{TABLES[self.tabs[0]].route if self.tabs else self.route}_list"

    @property
    def routes(self) -> dict[str, str]:
        pages = ("list", "new", "several", "many", "edit", "delete", "availability")
        return {page: f"{self.route}_{page}" for page in pages}


_TAUGHT, _PLACES = ("subjects", "areas"), ("rooms", "buildings", "equipment")
_TABLES = (
    Table(
        "subjects",
        "subject",
        "subjects",
        SubjectForm,
        listings.subjects,
        title=_("Subjects"),
        new=_("New subject"),
        empty=_("Add what is taught. A meeting or another activity is a subject too."),
        columns=(_("Name"), _("Area"), _("Usual room kind"), _("Tags"), _("Offer sheets")),
        several=True,
        tabs=_TAUGHT,
    ),
    Table(
        "areas",
        "area",
        "areas",
        AreaForm,
        listings.areas,
        title=_("Areas"),
        new=_("New area"),
        empty=_(
            "An area joins subjects to the teachers who can be assigned them. You need none if you name every teacher."
        ),
        columns=(_("Name"), _("Subjects"), _("Teachers")),
        tabs=_TAUGHT,
    ),
    Table(
        "teachers",
        "teacher",
        "teachers",
        TeacherForm,
        listings.teachers,
        title=_("Teachers"),
        new=_("New teacher"),
        empty=_("Add the teachers by name. They can give their availability themselves."),
        columns=(
            *(_("Name"), _("E-mail"), _("Shifts"), _("Areas"), _("Ranked subjects")),
            *(_("Periods"), _("Planning hours"), _("Availability")),
        ),
        several=True,
    ),
    Table(
        "courses",
        "course",
        "courses",
        CourseForm,
        listings.courses,
        title=_("Courses"),
        new=_("New course"),
        empty=_(
            "A course has a curriculum, from which its classes' offer sheets are made, and can have a coordinator."
        ),
        columns=(_("Name"), _("Curriculum"), _("Classes")),
        owned=permissions.can_edit_course,
    ),
    Table(
        "groups",
        "group",
        "classes",
        GroupForm,
        listings.groups,
        title=_("Classes"),
        new=_("New class"),
        empty=_("A class is the students who have their lessons together."),
        columns=(
            *(_("Name"), _("Shift"), _("Bell schedule"), _("Home room"), _("Course"), _("Semester")),
            *(_("Students"), _("Part of"), _("Periods"), _("Availability")),
        ),
        owned=permissions.can_edit_group,
        coordinators_add=True,
        several=True,
    ),
    Table(
        "rooms",
        "room",
        "rooms",
        RoomForm,
        listings.rooms,
        title=_("Rooms"),
        new=_("New room"),
        empty=_("Add the rooms that lessons compete for. If each class has its own, you need none."),
        columns=(
            _("Name"),
            _("Room kind"),
            _("Seats"),
            _("Classes at once"),
            _("Building"),
            _("Is made of"),
            _("Held for"),
            _("Availability"),
        ),
        several=True,
        tabs=_PLACES,
    ),
    Table(
        "buildings",
        "building",
        "buildings",
        BuildingForm,
        listings.buildings,
        title=_("Buildings"),
        new=_("New building"),
        empty=_("Buildings matter only if the walk between them takes time."),
        columns=(_("Name"), _("Rooms"), _("Walking times")),
        tabs=_PLACES,
    ),
    Table(
        "equipment",
        "equipment",
        "equipment",
        EquipmentForm,
        listings.equipment,
        title=_("Equipment"),
        new=_("New equipment"),
        empty=_("Add what lessons share in a limited number, such as projectors or a bus."),
        columns=(_("Name"), _("Quantity"), _("Lessons that need it")),
        tabs=_PLACES,
    ),
    Table(
        "bells",
        "bells",
        "bells",
        BellsForm,
        listings.bells,
        title=_("Bells and breaks"),
        new=_("New bell schedule"),
        empty=_(
            "Every class follows the times of Days and periods. Add a schedule if some start, or break, at others."
        ),
        columns=(_("Name"), _("Classes"), _("Times that differ")),
    ),
    Table(
        "weeks",
        "weekset",
        "weeks",
        WeekSetForm,
        listings.week_sets,
        title=_("Sets of weeks"),
        new=_("New set of weeks"),
        empty=_(
            "Weeks A and B, and the halves of the term, appear here once an offer sheet uses them. Add any others."
        ),
        columns=(_("Name"), _("Weeks"), _("Offer sheets")),
    ),
    Table(
        "offerings",
        "offering",
        "offerings",
        OfferingForm,
        listings.offerings,
        title=_("Offer sheets"),
        new=_("New offer sheet"),
        empty=_(
            "An offer sheet says who teaches a subject to a class, and for how long. The matrix makes many at once."
        ),
        columns=(_("Code"), _("Subject"), _("Classes"), _("Teachers"), _("Periods"), _("Option block"), _("Room")),
        owned=permissions.can_edit_offering,
        coordinators_add=True,
    ),
)
TABLES = {table.name: table for table in _TABLES}
