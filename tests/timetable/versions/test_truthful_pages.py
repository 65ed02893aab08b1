"""What the result, the checklist and the publishing page say as the data changes under a timetable."""

from dataclasses import replace
from datetime import date

import pytest
from django.urls import reverse

from solver.solution import to_rows
from tests.support.markup import Page
from tests.support.school import CLASHING, PERFECT, school, week
from timetable.terms.documents import change_term, create_term, load_problem
from timetable.terms.edits.references import with_record
from timetable.terms.records import delete_record, rename_record
from timetable.versions.publishing import publish_timetable

GAPPY = (0, 0), (0, 2), (1, 0), (1, 2), (0, 3)


@pytest.fixture
def term(cast):
    return create_term(school())


@pytest.fixture
def make(term, cast):
    def make(times, published=False):
        problem = load_problem(term)
        draft = term.timetables.create(name="Draft", lessons=to_rows(problem, week(problem, *times)))
        if published:
            return publish_timetable(
                draft, cast.admin, date(2020, 2, 3), name="Official", accept_conflicts=True
            ).version
        return draft

    return make


@pytest.fixture
def read(cast):
    return lambda route, record, **query: Page(cast.client("admin").get(reverse(route, args=[record.pk]), query)).text


def close(term, *grid):
    change_term(term, lambda old: with_record(old, "teachers", replace(old.teachers[0], availability=grid)))


def weights(term):
    return [(rule.kind, rule.targets, rule.weight) for rule in load_problem(term).rules]


def test_the_figures_are_compared_with_the_version_in_force_and_lead_to_their_lessons(make, read, cast):
    make(PERFECT, published=True)
    draft = make(GAPPY)
    text = read("timetable", draft)
    assert "Teachers' gaps 1 Worse was 0" in text
    assert "Days off granted 0 of 1 Worse was 1 of 1" in text
    assert "Came off worst Ana" in text
    assert text.index("Cost") > text.index("Technical details")
    page = cast.client("admin").get(draft.get_absolute_url(), {"figure": "teacher_gaps"})
    assert [address for _, address in page.context["cases"]] == ["?by=teachers&name=Ana&lessons=0-1#grids"]


def test_making_a_figure_matter_more_raises_its_rule_or_adds_one(term, make, cast):
    url = reverse("matter_more", args=[make(GAPPY).pk])

    def press(**data):
        return Page(cast.client("admin").post(url, data, follow=True)).text

    assert "now weighs 21 instead of 7" in press(figure="days_off")
    assert "“Every teacher: No gaps in the week" in press(figure="teacher_gaps")
    press(figure="teacher_gaps")
    assert weights(term) == [("max_days", ("Ana",), 21), ("max_gaps_per_week", "all", 30)]
    for _ in range(2):
        press(figure="worst_off", teacher="Ana")
    assert weights(term)[1:] == [("max_gaps_per_week", "all", 30), ("max_gaps_per_week", ("Ana",), 180)]
    for data in ({"figure": "doubles"}, {"figure": "none"}, {"figure": "worst_off", "teacher": "Nobody"}):
        assert "Nothing was changed" in press(**data)


def test_lessons_whose_teacher_was_deleted_are_flagged_everywhere(term, make, read, cast):
    draft = make(PERFECT)
    delete_record(term.teachers.get(name="Ana"), cast.admin)
    for route in ("timetable", "editor", "publish", "version_score"):
        assert "3 lessons with no teacher" in read(route, draft), route
    text = read("timetable", draft)
    assert "Maths for 1A has no teacher" in text
    assert "has its time and its teacher" not in text
    assert "Sheets with no teacher: Maths for 1A, Maths for 2A" in read("term_home", term)
    version = publish_timetable(draft, cast.admin, date(2020, 2, 3)).version
    assert "3 lessons with no teacher" in read("timetable", version)
    assert "No teacher" in Page(cast.client("admin").get(reverse("report", args=[version.pk, "classes"]))).text


def test_every_page_has_the_same_total_of_conflicts(make, read):
    draft = make(((0, 0), (0, 0), (1, 0), None, (0, 2)))
    for route in ("timetable", "editor", "publish", "version_score"):
        text = read(route, draft)
        assert "1 conflict" in text and "1 lesson not placed" in text and "conflicts" not in text.split("1 conflict")[0]


def test_a_published_timetable_that_no_longer_fits_says_so_and_is_the_next_step(term, make, read):
    version = make(CLASHING, published=True)
    rename_record(term.teachers.get(name="Bia"), "Beatriz")
    assert "no longer fits" not in read("term_home", term)
    close(term, "x...", "....")
    for route, record in (("term_home", term), ("versions", term), ("timetable", version)):
        text = read(route, record)
        assert "“Official” no longer fits the data" in text
        assert "Ana is unavailable for Maths on Mon at 07:00 Repair it" in text
    assert "Next: Publish again" in read("term_home", term)


def test_a_teacher_who_left_is_a_misfit_too(term, make, read, cast):
    make(PERFECT, published=True)
    delete_record(term.teachers.get(name="Bia"), cast.admin)
    assert "with no teacher in place of Bia" in read("versions", term)


def test_a_large_term_fetches_its_misfit_in_a_second_request(term, make, read, cast, monkeypatch):
    monkeypatch.setattr("timetable.terms.fit.CHECKED_AT_ONCE", 0)
    version = make(PERFECT, published=True)
    close(term, "x...", "....")
    page = cast.client("admin").get(reverse("versions", args=[term.pk])).text
    assert ("no longer fits" in page, f"{version.get_absolute_url()}?misfit" in page) == (False, True)
    assert "no longer fits" in read("timetable", version, misfit="")
    assert "no longer fits" in read("versions", term)


def test_what_rules_out_a_timetable_comes_before_publishing(term, make, read, monkeypatch):
    make(PERFECT)
    assert "Next: Publish" in read("term_home", term)
    close(term, "xxx.", "xxxx")
    monkeypatch.setattr("timetable.terms.views.home._FINDINGS_AT_ONCE", 0)
    assert "Next:" not in read("term_home", term)
    assert "Next: Mend the data" in read("term_home", term, findings="")
    assert "Next: Mend the data" in read("term_home", term)
