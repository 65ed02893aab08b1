from dataclasses import replace

import pytest
from django.urls import reverse

from solver import problem as doc
from tests.timetable.terms.conftest import SCHOOL
from tests.timetable.terms.pages import Page, stored
from timetable.terms.documents import change_term

pytestmark = pytest.mark.django_db
MATHS, ART = SCHOOL.offerings


def cell(term, group, subject, **typed):
    key = f"{term.groups.get(name=group).pk}-{term.subjects.get(name=subject).pk}"
    return {f"{part}-{key}": text for part, text in typed.items()}


def test_cells_add_change_and_delete_sheets(admin, term, draft):
    Page(admin, "matrix", term).save(
        **cell(term, "1A", "Art", hours="2+1", teacher="*"),
        **cell(term, "1B", "Art", teacher="ana"),
        **cell(term, "1A", "Maths", hours=""),
    )
    problem, lessons = stored(term), (doc.Lesson(2, "lab"), doc.Lesson(1, "lab"))
    new = doc.Offering("1A Art", "Art", lessons, ("1A",), assign_teacher=True)
    assert problem.offerings == (replace(ART, teachers=("Ana",)), new)
    assert doc.Rule("min_days_between", "offerings", ("1A Art",), "hard", {"limit": 1}) in problem.rules
    draft.refresh_from_db()
    assert [row["offering"] for row in draft.lessons] == ["B-art"]


def test_totals_say_what_is_needed_against_what_there_is(admin, term):
    Page(admin, "matrix", term).save(**cell(term, "1A", "Art", hours="4", teacher="Ana"))
    classes = {"classes": [row.pk for row in term.groups.all()]}
    context = admin.post(reverse("matrix_totals", args=[term.pk]), classes).context
    assert {name: words for _, name, _, words in context["columns"]} == {"1A": "needs 7, has 6", "1B": "3 of 12"}
    assert [words for _, _, words in context["teachers"]] == ["needs 7, has 6", "3 of 12"]


def test_a_first_name_will_do_if_only_one_teacher_has_it(admin, term):
    change_term(
        term, replace(SCHOOL, teachers=(*SCHOOL.teachers, *map(doc.Teacher, ("Bia Luz", "Bia Reis", "Caio Sá"))))
    )
    page = Page(admin, "matrix", term)
    page.refuses("could be Bia Luz, Bia Reis", **cell(term, "1A", "Maths", teacher="bia"))
    page.save(**cell(term, "1A", "Maths", teacher="bia reis"), **cell(term, "1B", "Art", teacher="CAIO"))
    assert [row.teachers for row in stored(term).offerings] == [("Bia Reis",), ("Caio Sá",)]


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ({"hours": "two"}, "1A, Art: Write a number of periods"),
        ({"hours": "2", "teacher": "Anna"}, '1A, Art: There is no "Anna". Did you mean "Ana"?'),
        ({"teacher": "Ana"}, "1A, Art: Say how many periods"),
        ({"hours": "1x3"}, "1A, Art: 3 periods do not fit in the longest shift"),
    ],
)
def test_a_bad_cell_keeps_what_was_typed_and_the_others_are_saved(admin, term, typed, words):
    good = cell(term, "1B", "Maths", hours="2")
    page = Page(admin, "matrix", term).refuses(words, **good, **cell(term, "1A", "Art", **typed))
    assert [page.values[name] for name in cell(term, "1A", "Art", **typed)] == [[text] for text in typed.values()]
    assert [row.id for row in stored(term).offerings] == ["A-maths", "B-art", "1B Maths"]


def test_two_people_share_the_matrix_but_not_a_cell(admin, term):
    first, second, third = (Page(admin, "matrix", term) for _ in range(3))
    first.save(**cell(term, "1A", "Maths", hours="4"))
    second.save(**cell(term, "1B", "Art", teacher="Ana"))
    third.refuses("Someone changed it to 4, Ana", **cell(term, "1A", "Maths", hours="5"))
    assert len(stored(term).offerings[0].lessons) == 4
    third.save()
    assert [(len(row.lessons), row.teachers) for row in stored(term).offerings] == [(5, ("Ana",)), (2, ("Ana",))]


def test_other_courses_and_shared_sheets_cannot_be_typed_over(cast, term):
    problem = replace(SCHOOL, offerings=(replace(MATHS, groups=("1A", "1B")), ART))
    change_term(term, problem)
    for group, subject in (("1B", "Art"), ("1A", "Maths")):
        page, typed = Page(cast.client("coordinator"), "matrix", term), cell(term, group, subject, hours="1")
        assert typed.keys().isdisjoint(page.values)
        page.refuses("cannot be changed here", **typed)
    assert stored(term) == problem
