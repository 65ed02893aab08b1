"""Adding and changing many records at once, and the forms that save retyping."""

from dataclasses import replace

import pytest
from django.urls import reverse

from solver import problem as doc
from tests.timetable.terms.conftest import SCHOOL
from tests.timetable.terms.pages import Page, stored
from tests.timetable.terms.test_records import page_of

pytestmark = pytest.mark.django_db
MATHS, ART = SCHOOL.offerings


def change(client, route, term, rows, query="", **answers):
    ids = {"all": "on"} if rows == "all" else {"ids": [row.pk for row in rows]}
    return client.post(reverse(route, args=[term.pk]) + query, ids | {"action": "change"} | answers)


@pytest.mark.parametrize(
    "line",
    [
        "Bia Luz\tbia@example.org",
        "Bia Luz <bia@example.org>",
        '"Bia Luz" <bia@example.org>,',
        "Bia Luz bia@example.org",
        "bia@example.org; Bia Luz",
        "Bia Luz, bia@example.org",
        "Bia Luz - bia@example.org",
        "Bia Luz (bia@example.org)",
    ],
)
def test_a_pasted_name_is_told_from_its_e_mail(admin, term, line):
    Page(admin, "teacher_several", term).save(names=line, planning="20%", shifts=["am"])
    assert stored(term).teachers[2] == doc.Teacher(
        "Bia Luz", email="bia@example.org", shifts=("am",), planning_share=0.2
    )


def test_pasted_columns_are_read_and_a_bad_line_is_named(admin, term):
    page = Page(admin, "group_several", term)
    page.refuses("Row 2: Students: Enter a whole number. Row 3: There are more columns", names="2A\n2B;x\n2C;1;R1;?")
    page.refuses("Row 1: Home room: Select a valid choice", names="2A;30;R9")
    page.save(names="2A\t30\tr1\n1a\n2B", shifts=["pm"])
    assert stored(term).groups[2:] == (
        doc.Group("2A", 30, shifts=("pm",), home_room="R1"),
        doc.Group("2B", shifts=("pm",)),
    )
    assert "left as they were: 1a" in Page(admin, "group_list", term).text


def test_only_what_is_ticked_changes(admin, term):
    assert "Tick what to change" in change(admin, "teacher_many", term, "all", planning="2").text
    change(admin, "teacher_many", term, "all", change_planning="on", planning="2", shifts="am", areas="x" * 999)
    assert stored(term).teachers == tuple(replace(row, planning_periods=2) for row in SCHOOL.teachers)


def test_sheets_change_and_go_in_bulk(admin, term):
    answers = {"change_teachers": "on", "teachers": "Íris", "change_daily_limit": "on", "daily_limit": 1}
    change(admin, "offering_many", term, "all", "?q=maths", change_hours="on", hours="1,5", **answers)
    problem, lessons = stored(term), (doc.Lesson(1), doc.Lesson(1, weeks=("A", "B")))
    assert problem.offerings == (replace(MATHS, teachers=("Íris",), lessons=lessons), ART)
    assert doc.Rule("max_periods_per_day", "offerings", ("A-maths",), 5, {"limit": 1}) in problem.rules
    refused = change(admin, "offering_many", term, "all", change_hours="on", hours="1x3")
    assert "B-art: 3 periods do not fit" in refused.text
    assert stored(term) == problem
    change(admin, "offering_many", term, term.offerings.all(), action="delete")
    assert stored(term).offerings == ()


def test_a_coordinator_changes_only_their_own_in_bulk(cast, term):
    client, answers = cast.client("coordinator"), {"change_size": "on", "size": 9}
    assert change(client, "group_many", term, "all", **answers).status_code == 403
    change(client, "group_many", term, term.groups.filter(name="1A"), **answers)
    assert [row.size for row in stored(term).groups] == [9, 20]


def test_save_and_add_another_remembers_all_but_what_is_the_records_own(admin, term):
    page = Page(admin, "offering_new", term)
    page.save(subject="Art", groups=["1A"], teachers=["Ana"], periods=2, daily_limit=1, note="Once", another="")
    Page(admin, "offering_new", term, query="?" + page.response.url.partition("?")[2]).save(groups=["1B"])
    first, second = stored(term).offerings[2:]
    assert second == replace(first, id="1B Art", groups=("1B",), note="")
    assert stored(term).rules[-2] == doc.Rule("max_periods_per_day", "offerings", ("1B Art",), "hard", {"limit": 1})


def test_a_deleted_teachers_sheets_pass_to_the_replacement(admin, term, draft):
    page = page_of(admin, term, "teachers", "Íris", "delete")
    assert "Who takes over the offer sheets (1)?" in page.text
    page.refuses("Select a valid choice", replacement=term.teachers.get(name="Íris").pk)
    page.save(replacement=term.teachers.get(name="Ana").pk)
    assert stored(term).offerings == (MATHS, replace(ART, teachers=("Ana",)))
    assert len(term.timetables.get().lessons) == 3


def test_or_are_left_for_the_search_to_assign_where_someone_can_teach_them(admin, term):
    assert "Let Quadro assign" not in page_of(admin, term, "teachers", "Ana", "delete").text
    page_of(admin, term, "teachers", "Íris", "delete").save(replacement="assign")
    assert stored(term).offerings[1] == replace(ART, teachers=(), assign_teacher=True)
