"""With the real solver."""

from datetime import date

import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from solver.check import check
from tests.timetable.editor.conftest import ART_A, ART_A_AGAIN, MATHS_A, MATHS_B, places, set_availability, times
from timetable.terms.records import delete_record, rename_record
from timetable.terms.timetables import read_version
from timetable.versions.publishing import publish_timetable
from timetable.versions.regeneration import regenerate

pytestmark = pytest.mark.django_db(transaction=True)  # a search writes its heartbeat from another thread


@pytest.fixture
def again(draft, cast, work):
    """Runs to the end, and gives the run's page and its drafts."""

    def again(kind, base=draft, role="admin", meanwhile=lambda: None, **options):
        if base:
            base.refresh_from_db()
        run = regenerate(draft.term, getattr(cast, role), kind, base, **{"seconds": 0.4, "seed": 1} | options)
        meanwhile()
        work()
        run.refresh_from_db()
        assert run.status == "done", run.error
        drafts = list(run.timetables.order_by("pk"))
        assert (run.hard, run.cost) == check(*read_version(drafts[0])).score
        return cast.client(role).get(run.get_absolute_url()).context, *drafts

    return again


def test_improving_keeps_the_pins_and_leaves_the_first_draft_alone(draft, edit, again):
    edit("move", lesson=ART_A, day=0, period=3)
    edit("pin", lesson=ART_A)
    before = places(draft)
    page, better = again("improve", meanwhile=lambda: rename_record(draft.term.offerings.first(), "Drawing"))
    draft.refresh_from_db()
    assert (check(*read_version(draft)).cost, page["run"].cost, page["run"].outcome) == (8, 5, "feasible")
    assert (places(better)[ART_A], better.pins, places(draft)) == (before[ART_A], [["Drawing", 0]], before)


def test_a_coordinator_changes_their_own_course_even_if_another_is_in_conflict(draft, again, cast):
    set_availability(draft.term, "Cida", "....", "x...")
    page, mine = again("partial", role="coordinator")
    assert places(mine)[MATHS_B:] == places(draft)[MATHS_B:]
    assert (page["run"].hard, page["run"].outcome, mine.created_by) == (1, "conflicts", cast.coordinator)
    assert (page["run"].did_its_part, page["run"].conflict_count) == (True, 1)
    with pytest.raises(PermissionDenied):
        regenerate(draft.term, cast.coordinator, "partial", draft, courses=["Course B"])


def test_courses_can_be_generated_one_after_the_other_from_nothing(again, cast):
    page, first = again("partial", None, "coordinator")
    assert [place is not None for place in places(first)] == [True] * 3 + [False] * 3
    assert page["left_waiting"] == 3
    for url in (page["run"].get_absolute_url(), reverse("generate", args=[first.term_id])):
        text = cast.client("coordinator").get(url).text
        assert ("Its part is ready" in text, "Conflicts remain" in text) == (True, False)
    assert (len(page["marks"].conflicts), len(page["marks"].unplaced)) == (0, 3)
    page, both = again("partial", first, "other_coordinator")
    assert (page["run"].hard, places(both)[:3]) == (0, places(first)[:3])


def test_one_shift_changes_and_its_lessons_stay_in_it(draft, edit, again):
    edit("move", lesson=ART_A_AGAIN, day=1, period=2)
    edit("move", lesson=MATHS_A, day=1, period=3)
    set_availability(draft.term, "Ana", "..??", "....")
    _, late = again("improve", shifts=["late"])
    assert (places(late)[ART_A], places(late)[MATHS_B:]) == (places(draft)[ART_A], places(draft)[MATHS_B:])
    assert times(late)[ART_A_AGAIN] in ((1, 2), (1, 3))


def test_repair_moves_only_what_it_must_though_more_would_be_cheaper(draft, cast, again):
    version = publish_timetable(draft, cast.admin, date(2020, 2, 3)).version
    set_availability(draft.term, "Bia", ".x..", "....")
    page, repaired = again("repair", version, seconds=2)
    assert [change.event.number for change in page["moved"]] == [MATHS_A]
    assert (page["run"].hard, page["run"].cost) == (0, 3)
    assert {point[2] for point in page["run"].curve} == {3}
    assert [number for number in range(6) if places(repaired)[number] != places(draft)[number]] == [MATHS_A]


def test_repair_after_a_teacher_leaves_finds_another_and_moves_nothing(draft, cast, again):
    delete_record(draft.term.teachers.get(name="Cida"), cast.admin)
    _, repaired = again("repair", seconds=2)
    assert (times(repaired), places(repaired)[-1].teachers) == (times(draft), ("Davi",))


def test_alternatives_are_drafts_that_differ(again):
    page, *drafts = again("alternatives", None, count=3, seconds=0.9)
    assert [draft.name for draft in drafts] == [f"Run 1: alternative {number}" for number in (1, 2, 3)]
    assert page["least_apart"] >= 3
    assert [marks.musts for _, marks in page["alternatives"]] == [[], [], []]


def test_the_form_says_why_a_run_would_be_useless(draft, cast, edit):
    def post(**fields):
        data = {"mode": "repair", "base": draft.pk, "seconds": 1} | fields
        return cast.client("admin").post(reverse("regenerate", args=[draft.term_id]), data)

    def error(**fields):
        return post(**fields).context["form"].non_field_errors()[0]

    assert "nothing to repair" in error()
    assert "Choose the timetable" in error(base="")
    assert "No lesson may move" in error(mode="improve", shifts="late")
    set_availability(draft.term, "Ana", "x...", "....")
    assert "For example: Ana is unavailable" in error(courses="Course B")
    assert post(courses="Course A").url == draft.term.runs.get().get_absolute_url()
