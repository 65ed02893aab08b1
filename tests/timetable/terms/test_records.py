import random
from dataclasses import replace

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from solver import problem as doc
from solver.staffing import in_step
from tests.solver.random_problems import random_problem
from tests.timetable.terms.conftest import SCHOOL
from tests.timetable.terms.pages import Page, stored
from tests.timetable.terms.test_documents import RARE
from timetable.accounts import permissions
from timetable.models import Change
from timetable.terms.documents import change_term, completed, create_term
from timetable.terms.edits.references import renamed, with_record, without
from timetable.terms.views.registry import TABLES

pytestmark = pytest.mark.django_db
NAMES = {"teachers": "Ana", "groups": "1A", "rooms": "R1", "subjects": "Art", "offerings": "A-maths", "courses": "IT"}
NAMES |= {"equipment": "Projector", "areas": "Science", "buildings": "North"}
OF_SCHOOL = list(NAMES)
BROKEN = replace(SCHOOL, teachers=(*SCHOOL.teachers, doc.Teacher("Two\nlines ", ("a, b",), email="no address")))


def page_of(client, term, table, name, page="edit"):
    return Page(client, TABLES[table].routes[page], term, getattr(term, table).get(name=name))


@pytest.mark.parametrize("problem", [RARE, BROKEN, random_problem(random.Random(5), offerings=9, rules=30, new=True)])
def test_saving_any_form_untouched_changes_nothing(admin, problem):
    term = create_term(problem := in_step(problem))
    for table in TABLES.values():
        for record in getattr(term, table.name).all():
            Page(admin, table.routes["edit"], term, record).save()
    Page(admin, "term_week", term).save()
    Page(admin, "term_settings", term).save()
    Page(admin, "matrix", term).save()
    assert stored(term) == problem
    assert not Change.objects.exists()


@pytest.mark.parametrize("table", OF_SCHOOL)
def test_a_rename_keeps_the_row_and_every_reference(admin, term, table):
    record = getattr(term, table).get(name=NAMES[table])
    page_of(admin, term, table, record.name).save(name="<b>New</b>")
    assert stored(term) == renamed(SCHOOL, table, record.name, "<b>New</b>")
    assert getattr(term, table).get(name="<b>New</b>").pk == record.pk
    assert "<b>New</b>" in Page(admin, TABLES[table].routes["list"], term).text
    assert Change.objects.get().details[0][1:] == [record.name, "<b>New</b>"]


@pytest.mark.both_databases
def test_drafts_and_accounts_follow_a_rename(cast, admin, term, draft):
    for table, name in (("offerings", "A-maths"), ("teachers", "Ana"), ("rooms", "R2"), ("courses", "IT")):
        page_of(admin, term, table, name).save(name=f"{name} II")
    draft.refresh_from_db()
    assert [(row["offering"], row["room"], row["teachers"]) for row in draft.lessons[1:]] == [
        ("A-maths II", None, ["Ana II"]),
        ("B-art", "R2 II", ["Íris"]),
    ]
    assert (draft.pins, draft.revision) == ([["A-maths II", 0], ["A-maths II", 1]], 3)
    for user in (cast.teacher, cast.coordinator):
        user.refresh_from_db()
    assert permissions.own_teacher(cast.teacher, term).name == "Ana II"
    assert [course.name for course in permissions.own_courses(cast.coordinator, term)] == ["IT II"]


@pytest.mark.parametrize("table", OF_SCHOOL)
def test_a_deletion_leaves_no_reference(admin, term, table):
    page_of(admin, term, table, NAMES[table], "delete").save()
    assert stored(term) == completed(SCHOOL, without(SCHOOL, table, NAMES[table]))
    assert not getattr(term, table).filter(name=NAMES[table]).exists()


def test_a_deletion_says_what_depends_and_asks_again_if_that_changed(admin, term, draft):
    page = page_of(admin, term, "subjects", "Maths", "delete")
    deleted, _, kept = page.text.partition("Kept, but without it")
    assert "Offer sheets (1) Maths for 1A" in deleted
    assert "Teachers (1) Ana Courses (1) IT Rules (2) Maths for 1A and Art for 1B: At most 2 periods a day" in kept
    change_term(term, with_record(SCHOOL, "offerings", replace(SCHOOL.offerings[0], id="B-maths")))
    page.refuses("Offer sheets (2) Maths for 1A Maths for 1A").save()
    assert [row.id for row in stored(term).offerings] == ["B-art"]
    draft.refresh_from_db()
    assert ([row["offering"] for row in draft.lessons], draft.pins) == (["B-art"], [])


def test_new_records_reach_the_problem(admin, term):
    Page(admin, "teacher_new", term).save(name=" Bia  Luz ", email="bia@example.org", areas="science; Music")
    Page(admin, "subject_new", term).save(name="Choir", area="music", tags="loud, late", colour="#102030")
    Page(admin, "group_new", term).save(name="2A", size=31, course="IT", semester=2, new_members="2A-x, 2A-y")
    Page(admin, "room_new", term).save(
        name="Both", kind="LAB", parts=["R2", "R1"], reason0="Fair", times0="#.../..../...#"
    )
    Page(admin, "building_new", term).save(name="East", distances={"to": ["north"], "minutes": ["2.5"]})
    Page(admin, "equipment_new", term).save(name="Bus", quantity=1)
    rows = {"semester": [1, 2], "subject": ["maths", "Soil"], "periods": [4, 2], "room_kind": ["", "field"]}
    Page(admin, "course_new", term).save(name="Wine", curriculum=rows)
    Page(admin, "teacher_several", term).save(names="ana\r\n\r\n Caio \r\nCaio\r\nIRIS")
    problem = stored(term)
    assert problem.teachers[2:] == (
        doc.Teacher("Bia Luz", ("Science", "Music"), email="bia@example.org"),
        doc.Teacher("Caio"),
    )
    assert problem.subjects[2:] == (doc.Subject("Choir", "Music", ("loud", "late"), "#102030"), doc.Subject("Soil"))
    assert [(row.name, row.size, row.members, row.course) for row in problem.groups[2:]] == [
        ("2A", 31, ("2A-x", "2A-y"), "IT"),
        ("2A-x", 16, (), "IT"),
        ("2A-y", 15, (), "IT"),
    ]
    assert problem.rooms[2] == doc.Room("Both", "lab", holds=(doc.Hold("Fair", ((0, 0), (2, 3))),), parts=("R2", "R1"))
    assert (problem.distances[1], problem.equipment[1]) == (("East", "North", 2.5), doc.Equipment("Bus"))
    assert problem.courses[2].curriculum == (
        doc.CurriculumEntry("Maths", 1, 4),
        doc.CurriculumEntry("Soil", 2, 2, "field"),
    )


@pytest.mark.parametrize(
    ("table", "changes", "words"),
    [
        ("teachers", {"name": "Íris"}, '"Íris" already exists.'),
        ("teachers", {"name": "  "}, "This field is required."),
        ("teachers", {"name": "a\x00"}, "Null characters"),
        ("teachers", {"areas": "x" * 201}, "at most 200 characters"),
        ("groups", {"size": 10**7}, "less than or equal to 1000000"),
        ("groups", {"new_members": "1B"}, '"1B" already exists.'),
        ("rooms", {"times0": "#.../..../...."}, "Say why the room is held."),
        ("buildings", {"distances": {"to": ["Suoth"], "minutes": [1]}}, 'Did you mean "South"?'),
        ("buildings", {"distances": {"to": ["South"] * 2, "minutes": [1, 2]}}, '"North – South" is given twice'),
        ("courses", {"curriculum": {"periods": [3, ""]}}, "Row 2, Periods a week: This field is required."),
    ],
)
def test_bad_input_is_named_and_stores_nothing(admin, term, table, changes, words):
    page_of(admin, term, table, NAMES[table]).refuses(words, **changes)
    assert stored(term) == SCHOOL


def test_a_class_cannot_contain_itself(admin, term):
    page_of(admin, term, "groups", "1A").save(members=["1B"])
    page_of(admin, term, "groups", "1B").refuses("contains itself", members=["1A"])


@pytest.mark.both_databases
def test_the_second_of_two_saves_is_refused_until_repeated(admin, term):
    first, second = (page_of(admin, term, "rooms", "R1") for _ in range(2))
    first.save(capacity=10)
    second.refuses("Now stored: 10", capacity=20)
    assert stored(term).rooms[0].capacity == 10
    second.save()
    assert stored(term).rooms[0].capacity == 20


def test_a_coordinator_edits_own_classes_and_reads_the_rest(cast, term):
    client = cast.client("coordinator")
    page_of(client, term, "groups", "1A").save(size=5)
    page_of(client, term, "groups", "1A").refuses("Select a valid choice", course="Farming")
    page_of(client, term, "groups", "1A").refuses("Select a valid choice", members=["1B"])
    page_of(client, term, "courses", "IT").save(name="Mine")
    for table, name in (("groups", "1B"), ("offerings", "B-art"), ("teachers", "Ana"), ("courses", "Farming")):
        page = page_of(client, term, table, name)
        assert "You can read this, but not change it." in page.text
        assert page.send(name="Mine").response.status_code == 403
        assert client.post(f"{page.url}delete/").status_code == 403
    assert stored(term) == with_record(SCHOOL, "groups", replace(SCHOOL.groups[0], size=5))


def test_a_record_of_another_term_is_not_found(admin, term):
    assert admin.get(reverse("room_edit", args=[create_term(SCHOOL).pk, term.rooms.first().pk])).status_code == 404


def test_lists_search_every_column_without_accents(admin, term):
    def found(route, query):
        return [row["name"] for row in Page(admin, route, term, query=query).response.context["rows"]]

    assert found("teacher_list", "?q=IRIS") == ["Íris"]
    assert found("offering_list", "?q=iris+art") == ["B-art"]
    assert found("offering_list", f"?group={term.groups.first().pk}") == ["A-maths"]
    assert found("room_list", "?q=%25") == []


def test_pages_make_as_many_queries_for_a_campus_as_for_a_small_school(admin, term, example_term):
    def queries(route, term):
        Page(admin, route, term)
        with CaptureQueriesContext(connection) as made:
            Page(admin, route, term)
        return len(made)

    campus = example_term("campus")
    for route in ("term_home", "matrix", *(table.routes["list"] for table in TABLES.values())):
        assert queries(route, campus) <= queries(route, term) <= 15, route
