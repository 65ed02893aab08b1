import pytest
from django.urls import reverse

from tests.timetable.editor.conftest import ART_A, ART_A_AGAIN, ART_B, MATHS_A, MATHS_B, set_availability, state, times
from timetable.accounts import audit


@pytest.fixture
def ask(draft, cast):
    def ask(route, lesson, role="admin", language="en", **more):
        query = {"seen": more.pop("seen", None) or state(draft), "lesson": lesson, "by": "groups", "name": "A", **more}
        return cast.client(role).get(reverse(route, args=[draft.pk]), query, headers={"accept-language": language})

    return ask


def test_each_slot_has_its_verdict_cost_and_reasons_in_the_readers_language(ask):
    found = ask("editor_hints", ART_A_AGAIN, language="pt-br").json()["slots"]
    slots = {(slot["day"], slot["period"]): slot for slot in found}
    assert {time: (slot["verdict"], slot["cost"]) for time, slot in slots.items()} == {
        (0, 0): ("equal", ""),
        (0, 1): ("conflict", ""),
        (0, 2): ("better", "−3"),
        (0, 3): ("worse", "+2"),
        **{(1, period): ("equal", "") for period in (1, 2, 3)},
    }
    assert [(reason["cost"], reason["gain"]) for reason in slots[0, 3]["reasons"]] == [("+5", False), ("−3", True)]
    assert slots[0, 1]["reasons"][0]["text"].startswith("Ana dá aula para A e B")
    assert slots[0, 1]["moves"] == ["Maths, A: de Mon às 09:00 para Tue às 08:00"]


def test_a_lesson_of_another_course_has_no_slots(ask):
    answer = ask("editor_hints", ART_B, role="coordinator").json()
    assert answer["slots"] == []
    assert "a course that you do not coordinate" in answer["panel"]


def test_hints_skip_reading_the_term_only_until_the_log_grows(ask, draft, cast, django_assert_max_num_queries):
    cast.client("admin")
    seen = state(draft)
    with django_assert_max_num_queries(5):
        assert ask("editor_hints", ART_A, seen=seen).json()["slots"]
    set_availability(draft.term, "Ana", "x...", "....")
    audit.record(cast.admin, audit.CHANGED, draft.term.teachers.first())
    assert "data has changed" in str(ask("editor_hints", ART_A, seen=seen).context["refusal"])


def test_a_chain_is_made_in_one_step_and_only_on_the_state_that_it_was_found_in(ask, draft, edit):
    set_availability(draft.term, "Ana", "..xx", ".xxx")
    set_availability(draft.term, "Bia", "..xx", "xxxx")
    chain = ask("editor_chains", ART_A, day=0, period=1).context["chains"][0]
    assert len(chain["steps"]) == 2
    assert edit("chain", value=chain["value"]).context["opened"].report.hard == 0
    assert [times(draft)[number] for number in (ART_A, MATHS_A, MATHS_B, ART_B)] == [(0, 1), (0, 0), (0, 1), (0, 0)]
    edit("undo")
    assert times(draft)[ART_A] == (0, 0)
    assert edit("chain", value=chain["value"]).status_code == 409


def test_no_chain_is_promised_for_a_time_that_is_closed_to_the_lesson(ask, draft):
    set_availability(draft.term, "Ana", "..xx", "....")
    assert "The lesson itself cannot be at this time" in ask("editor_chains", ART_A, day=0, period=2).text


def test_the_lists_show_what_is_free(ask):
    rooms, teachers = ask("editor_rooms", ART_A), ask("editor_teachers", ART_A)
    assert [(row.name, row.free) for row, _ in rooms.context["usual"]] == [("R1", True), ("R3", True), ("R2", False)]
    assert "R2 is used by A and B on Mon at 08:00" in rooms.text
    assert [(row.name, row.free) for row, _ in teachers.context["others"]] == [("Bia", False), ("Cida", False)]
