from dataclasses import replace

import pytest
from django.contrib.auth.models import AnonymousUser

from solver.problem import Course, Group, Lesson, Offering, Period, Problem, Room, Subject, Teacher
from tests.cast import ROLES
from timetable.accounts import permissions
from timetable.terms.documents import create_term
from timetable.terms.records import rename_record

SCHOOL = Problem(
    days=("Mon",),
    periods=(Period(),),
    courses=(Course("Arts"), Course("Building")),
    teachers=(Teacher("Ana"), Teacher("Beto")),
    groups=(Group("A1", course="Arts"), Group("B1", course="Building"), Group("Choir")),
    rooms=(Room("Hall"),),
    subjects=(Subject("Drawing"),),
    offerings=tuple(
        Offering(name, "Drawing", (Lesson(1),), groups, course=course)
        for name, groups, course in (
            ("arts", ("A1",), None),
            ("shared", ("A1", "B1"), None),
            ("meeting", (), "Building"),
            ("assembly", (), None),
        )
    ),
)
COORDINATORS = {"coordinator", "other_coordinator"}


@pytest.fixture
def term(cast):
    term = create_term(SCHOOL)
    cast.join(term)
    return term


def besides_admin(cast, check, record):
    allowed = {role for role in ROLES if check(getattr(cast, role) or AnonymousUser(), record)}
    allowed.remove("admin")
    return allowed


def test_a_sheet_is_its_classes_coordinators(cast, term):
    assert {row.name: besides_admin(cast, permissions.can_edit_offering, row) for row in term.offerings.all()} == {
        "arts": {"coordinator"},
        "shared": COORDINATORS,
        "meeting": {"other_coordinator"},
        "assembly": set(),
    }


@pytest.mark.parametrize("collecting", [False, True])
def test_who_paints_whose_availability(cast, term, collecting):
    term.collection_open = collecting
    records = [*term.teachers.all(), *term.groups.all(), *term.rooms.all()]
    assert {row.name: besides_admin(cast, permissions.can_edit_availability, row) for row in records} == {
        "Ana": COORDINATORS | ({"teacher"} if collecting else set()),
        "Beto": COORDINATORS,
        "A1": {"coordinator"},
        "B1": {"other_coordinator"},
        "Choir": set(),
        "Hall": set(),
    }


def test_courses_and_teacher_carry_over_to_a_new_term(cast, term):
    later = create_term(replace(SCHOOL, name="Later"))
    assert permissions.own_courses(cast.coordinator, later) == [later.courses.get(name="Arts")]
    assert permissions.own_teacher(cast.teacher, later) == later.teachers.get(name="Ana")


def test_a_rename_in_one_term_keeps_the_link_in_every_term(cast, term):
    later = create_term(SCHOOL)
    for table, old, new in (
        ("teachers", "Ana", "Ana Lima"),
        ("teachers", "Beto", "Ana"),
        ("courses", "Arts", "Design"),
    ):
        rename_record(getattr(later, table).get(name=old), new)
    newest = create_term(replace(SCHOOL, teachers=(Teacher("Ana"), Teacher("Ana Lima"))))
    cast.teacher.refresh_from_db()
    cast.coordinator.refresh_from_db()
    names = [permissions.own_teacher(cast.teacher, each).name for each in (term, later, newest)]
    assert names == ["Ana", "Ana Lima", "Ana Lima"]
    assert [permissions.own_courses(cast.coordinator, each)[0].name for each in (term, later)] == ["Arts", "Design"]


def test_renaming_a_course_gives_no_right_to_its_namesake_in_another_term(cast, term):
    other = create_term(replace(SCHOOL, courses=(Course("Law"),), groups=(), offerings=()))
    rename_record(term.courses.get(name="Arts"), "Law")
    cast.coordinator.refresh_from_db()
    assert [len(permissions.own_courses(cast.coordinator, each)) for each in (term, other)] == [1, 0]
