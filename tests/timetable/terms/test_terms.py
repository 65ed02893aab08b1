from dataclasses import replace
from datetime import date

import pytest

from solver import problem as doc
from solver.solution import from_rows
from tests.timetable.terms.conftest import SCHOOL
from tests.timetable.terms.pages import Page, stored
from timetable.models import Lesson, Term
from timetable.runs.kinds import save_draft
from timetable.runs.queue import start_run
from timetable.terms.documents import change_term, create_term
from timetable.terms.records import rename_record
from timetable.terms.timetables import read_version
from timetable.versions.publishing import publish_timetable

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(
    ("preset", "periods", "last"),
    [("secondary", 5, "12:00"), ("institute", 14, "22:30"), ("university", 14, "22:00"), ("training", 8, "17:10")],
)
def test_a_preset_gives_a_week_and_rules(admin, preset, periods, last):
    Page(admin, "term_new", query=f"?start={preset}").save(name="2027/1", weekdays=[5, 0], starts="2027-02-15")
    problem = stored(Term.objects.get())
    assert (problem.days, len(problem.periods), problem.periods[-1].end) == (("Monday", "Saturday"), periods, last)
    assert problem.calendar == doc.Calendar("2027-02-15", None, "America/Sao_Paulo", (0, 5))
    assert {"time_preference", "max_gaps_per_week", "subject_rank", "load"} < {rule.kind for rule in problem.rules}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"shifts": {"start": ["08:00", "09:00"]}}, "Afternoon starts before the shift before it ends."),
        ({"shifts": {"start": ["08:00", "22:00"]}}, "Afternoon does not end before midnight."),
        ({"shifts": {"periods": [60, 60], "minutes": [1, 1]}}, "the limit is 60"),
        ({"starts": "2027-02-15", "ends": "2027-01-01"}, "is before the start"),
        ({"hours_per_period": "0.0000001"}, "Must be more than 0"),
    ],
)
def test_the_assistant_refuses_a_week_that_cannot_be(admin, changes, words):
    Page(admin, "term_new", query="?start=training").refuses(words, name="2027/1", **changes)
    assert not Term.objects.exists()


def test_a_copy_can_start_from_the_published_timetable(admin, term, draft, cast):
    rows = list(draft.lessons)
    publish_timetable(draft, cast.admin, date(2020, 2, 3), accept_conflicts=True)
    term.timetables.filter(pk=draft.pk).update(lessons=[])
    Page(admin, "term_new", query="?start=copy").save(name="Next")
    (brought,) = Term.objects.get(name="Next").timetables.all()
    assert (brought.is_draft, brought.name) == (True, f"Timetable of {term}")
    assert read_version(brought)[1] == from_rows(SCHOOL, rows)
    Page(admin, "term_new", query=f"?start=copy&source={term.pk}").save(name="Bare", sheets=False)
    assert not Term.objects.get(name="Bare").timetables.exists()


def test_a_copy_has_the_data_and_not_the_dates_or_answers(admin, term, draft):
    change_term(term, replace(SCHOOL, calendar=doc.Calendar("2027-02-15", weekdays=(0, 1, 2))))
    term.teachers.update(answered_at=term.created_at)
    term.areas.create(name="Unused")
    Page(admin, "term_new", query="?start=copy").save(name="Next", draft=False)
    copy = Term.objects.get(name="Next")
    assert stored(copy) == replace(SCHOOL, name="Next", calendar=doc.Calendar(weekdays=(0, 1, 2)))
    assert (copy.timetables.count(), copy.teachers.filter(answered_at=None).count(), copy.areas.count()) == (0, 2, 2)
    Page(admin, "term_new", query="?start=copy").save(name="Bare", sheets=False, availability=False)
    bare = stored(Term.objects.get(name="Bare"))
    assert (bare.offerings, bare.teachers[0].availability, len(bare.rules)) == ((), None, 3)


def test_a_recess_is_one_row_and_many_holidays(admin, term):
    rows = {"first": ["2027-04-21", "2027-02-08"], "last": ["", "2027-02-09"], "name": ["Tiradentes", "Carnaval"]}
    Page(admin, "term_settings", term).save(holidays=rows, time_zone="america/manaus")
    days = ("2027-02-08", "Carnaval"), ("2027-02-09", "Carnaval"), ("2027-04-21", "Tiradentes")
    assert stored(term).calendar == doc.Calendar(
        time_zone="America/Manaus", holidays=tuple(doc.Holiday(*d) for d in days)
    )
    page = Page(admin, "term_settings", term)
    assert page.values["holidays-last"] == ["2027-02-09", ""]
    page.refuses("Row 1: The end comes before the start.", holidays={"last": ["2027-01-01", ""]})


def rows_of(page, field, kept):
    return {
        name.partition("-")[2]: [cells[i] for i in kept]
        for name, cells in page.values.items()
        if name.startswith(f"{field}-")
    }


def test_grids_pins_rules_and_drafts_follow_a_period_added_before_the_others(admin, term, draft):
    page = Page(admin, "term_week", term)
    new = {"was": "", "start": "07:00", "end": "07:50", "shift": "am", "name": ""}
    periods = {column: [*cells, new[column]] for column, cells in rows_of(page, "periods", range(4)).items()}
    page.save(periods=periods, breaks="..../..../#...")
    problem = stored(term)
    assert (problem.periods[0].start, problem.breaks) == ("07:00", ((2, 1),))
    assert problem.teachers[0].availability == ("xxxxx", "...??", ".....")
    assert (problem.offerings[1].lessons[0].at, problem.rules[4].params) == ((1, 3), {"periods": (4,)})
    draft.refresh_from_db()
    assert [row["period"] for row in draft.lessons] == [1, 2, 3]


@pytest.mark.both_databases
def test_removing_times_first_says_what_is_lost(admin, term, draft):
    page = Page(admin, "term_week", term)
    page.refuses(
        "B-art loses a fixed time.", days=rows_of(page, "days", [0, 2]), periods=rows_of(page, "periods", range(3))
    )
    assert "This rule is deleted: Every teacher: Keep lessons out" in page.text
    assert "In Draft 1, 2 lessons lose their time. The availability painted for Tue, 15:00 is deleted." in page.text
    assert stored(term) == SCHOOL
    page.save()
    problem = stored(term)
    assert (problem.days, problem.teachers[0].availability, problem.rules) == (
        ("Mon", "Wed"),
        ("xxx", "..."),
        SCHOOL.rules[:4],
    )
    draft.refresh_from_db()
    assert ([row["day"] for row in draft.lessons], draft.pins) == ([None, 1, None], [["A-maths", 1]])


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"periods": {"shift": list("abcd")}}, "B-art: 2 periods do not fit in the longest shift, of 1."),
        ({"periods": {"start": ["08:00", "08:30", "14:00", "15:00"]}}, "Row 2: this period overlaps another."),
        ({"days": {"name": ["Mon", "Mon", "Wed"]}}, '"Mon" is given twice'),
        ({"days": {"weekday": [0, "", ""]}}, "for every day, or for none"),
        ({"days": {"was": [], "name": [], "weekday": []}}, "This field is required."),
    ],
)
def test_a_week_that_cannot_hold_the_term_is_refused(admin, term, changes, words):
    Page(admin, "term_week", term).refuses(words, **changes)
    assert stored(term) == SCHOOL


def test_a_run_under_way_saves_its_draft_in_the_week_of_today(admin, term, draft):
    found, run = draft.lessons, start_run(term, None)
    keys = [[row["offering"], row["lesson"]] for row in found]
    term.timetables.update(pins=keys)
    page = Page(admin, "term_week", term)
    new = {"was": "", "start": "07:00", "end": "07:50", "shift": "am", "name": ""}
    periods = {column: [*cells, new[column]] for column, cells in rows_of(page, "periods", range(4)).items()}
    page.save(periods=periods, breaks="..../..../....")
    rename_record(term.offerings.get(name="A-maths"), "Renamed")
    page = Page(admin, "term_week", term)
    page.refuses("Not saved yet", days=rows_of(page, "days", [2, 0])).save()
    run.refresh_from_db()
    draft.refresh_from_db()
    saved = save_draft(run, found, pins=keys)
    assert (saved.lessons, saved.pins) == (draft.lessons, draft.pins)
    assert [(row["day"], row["period"]) for row in saved.lessons] == [(None, None), (0, 2), (None, None)]
    assert saved.pins == [["Renamed", 1]]


def test_a_shift_can_be_respelt_and_a_day_renamed_without_touching_the_rest(admin, term, draft):
    Page(admin, "term_week", term).save(
        periods={"shift": ["AM", "AM", "pm", "pm"]}, days={"name": ["Seg", "Tue", "Wed"]}
    )
    problem = stored(term)
    assert (problem.days[0], problem.periods[1].shift) == ("Seg", "AM")
    assert (problem.offerings, problem.rules, term.timetables.get().revision) == (SCHOOL.offerings, SCHOOL.rules, 0)


def test_the_checklist_says_what_is_missing_and_who_has_not_answered(admin, term):
    change_term(term, replace(SCHOOL, groups=(*SCHOOL.groups, doc.Group("2B"))))
    term.teachers.filter(name="Ana").update(answered_at=term.created_at)
    text = Page(admin, "term_home", term).text
    assert "Classes with no lesson: 2B Classes that lack a subject of their curriculum: 1A" in text
    assert "1 of 2 teachers have answered" in text
    assert "Not answered yet (1) Íris" in text
    assert "Next: Generate" in text
    assert "Next: Subjects" in Page(admin, "term_home", create_term(doc.Problem(SCHOOL.days, SCHOOL.periods))).text


def test_a_term_is_deleted_only_once_that_is_confirmed(admin, term, draft):
    other = create_term(SCHOOL)
    Page(admin, "term_delete", term).refuses("Offer sheets: 2").save(sure=True)
    assert (list(Term.objects.all()), Lesson.objects.count(), stored(other)) == ([other], 5, SCHOOL)
    assert "School 2 2 2" in Page(admin, "term_list").text


def test_the_checklist_leads_to_the_published_timetable_or_else_the_newest_draft(admin, term):
    def home():
        return admin.get(term.get_absolute_url()).text

    assert ("2 sheets, 6 periods a week" in home(), "See the timetable" in home()) == (True, False)
    older, newer = (term.timetables.create(name=name, lessons=[]) for name in ("Older", "Newer"))
    assert f'href="{newer.get_absolute_url()}">See the timetable' in home()
    term.timetables.filter(pk=older.pk).update(starts_on="2027-02-15")
    assert f'href="{older.get_absolute_url()}">See the timetable' in home()
