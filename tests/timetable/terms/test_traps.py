"""What a form does or says so that a plain answer has no hidden result."""

from dataclasses import replace

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from solver import problem as doc
from solver.check import check
from solver.diagnosis import diagnose
from solver.solution import from_rows
from tests.timetable.terms.pages import Page, stored
from tests.timetable.terms.test_records import page_of
from timetable.grids.stored import schedule_of
from timetable.grids.week import Week
from timetable.runs.explanations import Linker
from timetable.terms.documents import create_term

pytestmark = pytest.mark.django_db


def afternoon_school(lessons=2):
    """Two days of three shifts. Ana and Rita teach the one class, whose week has four periods."""
    shifts = ("morning", "morning", "afternoon", "afternoon", "evening", "night")
    return doc.Problem(
        ("Mon", "Tue"),
        tuple(doc.Period(f"{10 + 2 * number}:00", shift=shift) for number, shift in enumerate(shifts)),
        name="Afternoons",
        teachers=(doc.Teacher("Ana"), doc.Teacher("Rita")),
        groups=(doc.Group("8A", shifts=("afternoon",)),),
        subjects=(doc.Subject("Art"),),
        offerings=(
            doc.Offering("a", "Art", (doc.Lesson(1),) * lessons, ("8A",), ("Ana",)),
            doc.Offering("b", "Art", (doc.Lesson(1),), ("8A",), ("Rita",)),
        ),
    )


@pytest.mark.parametrize(
    ("lessons", "answers", "day"),
    [
        (2, {}, "??..??"),
        (2, {"all_teachers": False, "teachers": ["Rita"]}, "??..??"),
        (3, {}, "..??.?"),  # the class always has one of them, so the shifts beside theirs are the best
        (2, {"any_shift": True}, None),
        (2, {"availability": "x...../x....."}, "x....."),
    ],
)
def test_a_new_meeting_prefers_the_shifts_of_its_people(admin, lessons, answers, day):
    term = create_term(afternoon_school(lessons))
    Page(admin, "offering_new", term, query="?meeting").save(**answers)
    problem = stored(term)
    assert (problem.offerings[-1].availability or None) == (day and (day, day))
    assert ("The meeting will keep" in Page(admin, "offering_list", term).text) == ("?" in (day or ""))
    row = {"offering": problem.offerings[-1].id, "lesson": 0, "day": 0, "teachers": problem.offerings[-1].teachers}
    at_best, at_night = (check(problem, from_rows(problem, [row | {"period": n}])) for n in ((day or ".").find("."), 5))
    assert (at_night.hard - at_best.hard, at_night.cost - at_best.cost) == (0, 20 if "?" in (day or "") else 0)


def test_unticking_all_teachers_leaves_only_those_who_are_then_chosen(admin, term):
    Page(admin, "offering_new", term, query="?meeting").save()
    page = page_of(admin, term, "offerings", "Meeting")
    assert "teachers" not in page.values and "Filled in by itself: Ana, Íris." in page.text
    page.refuses("Choose who attends", all_teachers=False).save(teachers=["Íris"])
    assert stored(term).offerings[-1].teachers == ("Íris",)


def test_bells_that_change_nothing_say_so(admin, term):
    Page(admin, "bells_new", term).save(name="Late")
    assert "No class follows these times" in Page(admin, "bells_list", term).text
    page_of(admin, term, "bells", "Late").save(classes=["1A"])
    assert "the same as the usual ones" in Page(admin, "bells_list", term).text
    page_of(admin, term, "bells", "Late").save(periods={"end": ["08:55", "09:50", "14:50", "15:50"]})
    assert "change nothing" not in Page(admin, "bells_list", term).text


def test_planning_hours_that_do_not_fit_lead_to_their_field_and_the_list_agrees(admin):
    term = create_term(afternoon_school())
    assert "2 of 4" in Page(admin, "teacher_list", term).text
    page = page_of(admin, term, "teachers", "Ana")
    assert "only in shifts in which the teacher has classes" in page.text
    page.save(planning="3")
    problem = stored(term)
    (finding,) = Linker(term, problem).show(diagnose(problem))
    assert f"{page.url}#id_planning" in [address for _, address in finding.links]
    assert "needs 5 periods, and has 4" in finding.text.say()
    assert "needs 5, has 4" in Page(admin, "teacher_list", term).text


def test_the_delete_page_calls_a_sheet_as_other_pages_do(admin, term):
    for table, name in (("offerings", "A-maths"), ("subjects", "Maths")):
        text = page_of(admin, term, table, name, "delete").text
        assert "Maths for 1A" in text and "A-maths" not in text


def test_a_teachers_warning_follows_the_painting(open_page, cast):
    school = afternoon_school()
    term = create_term(
        replace(school, teachers=(doc.Teacher("Ana", availability=("..xx..", "..x...")), school.teachers[1]))
    )
    page = open_page(cast.admin, locale="pt-BR")
    page.goto(reverse("teacher_availability", args=[term.pk, term.teachers.get(name="Ana").pk]))
    warning = page.locator("#needs [data-shortfall]")
    before = warning.inner_text()
    assert "Tarde" in before
    page.locator('[data-cell="0 2"]').click()
    expect(warning).to_be_empty()
    expect(page.locator("#needs [data-open]")).to_contain_text(": 2.")
    expect(page.locator("#needs.border-danger")).to_have_count(0)
    page.locator('[data-cell="0 2"]').click()
    expect(warning).to_have_text(before)


def test_a_teachers_load_tells_the_meetings_apart(admin, term, draft):
    Page(admin, "offering_new", term, query="?meeting").save()
    draft.refresh_from_db()
    draft.lessons += [{"offering": "Meeting", "lesson": 0, "day": 0, "period": 1, "teachers": ["Ana", "Íris"]}]
    draft.save()
    assert Week(schedule_of(draft), "teachers", "Ana").load == "3 periods a week (1 in meetings)"
