import pytest
from django.urls import reverse

from tests.support.markup import Page
from tests.timetable.editor.conftest import (
    ART_A,
    ART_A_AGAIN,
    ART_B,
    MATHS_A,
    MATHS_B,
    MUSIC_B,
    places,
    set_availability,
    state,
    times,
)
from tests.timetable.grids.drawn import parsed
from timetable.terms.timetables import read_version


def refusal(response):
    assert response.status_code == 409
    return str(response.context["refusal"])


def marks(response):
    cards = (attributes for _, attributes in Page(response).tags if "data-period" in attributes)
    return {int(card["data-lesson"]): "hard" for card in cards if "hard" in card.get("class", "")}


def test_a_swap_into_conflict_is_kept_and_marked_then_undone_and_redone(draft, edit):
    before = places(draft)
    response = edit("move", lesson=ART_A, day=0, period=1)
    swapped = places(draft)
    assert (times(draft)[ART_A], times(draft)[MATHS_A]) == ((0, 1), (0, 0))
    assert marks(response) == {ART_A: "hard", MATHS_A: "hard"}
    assert "Ana teaches A and B on Mon at 09:00" in response.text
    assert (marks(edit("undo")), places(draft)) == ({}, before)
    assert refusal(edit("undo")) == "There is nothing to undo."
    edit("redo")
    assert places(draft) == swapped


def test_a_new_edit_ends_what_could_be_redone(draft, edit):
    edit("move", lesson=ART_A, day=1, period=2)
    edit("undo")
    edit("move", lesson=ART_A, day=1, period=3)
    assert refusal(edit("redo")) == "There is nothing to redo."
    assert times(draft)[ART_A] == (1, 3)


def test_a_move_from_a_stale_view_is_refused_with_who_changed_what(draft, edit):
    seen = state(draft)
    edit("move", role="coordinator", lesson=MATHS_A, day=1, period=2)
    reason = refusal(edit("move", seen=seen, lesson=ART_A, day=1, period=2))
    assert "Carlos Coordinator has edited this draft (Maths, A: from Mon at 09:00 to Tue at 10:00)" in reason
    assert times(draft)[ART_A] == (0, 0)


def test_a_change_of_data_makes_the_view_stale_and_lights_up_its_conflicts(draft, edit):
    seen = state(draft)
    set_availability(draft.term, "Ana", "x...", "....")
    response = edit("move", seen=seen, lesson=MATHS_A, day=1, period=2)
    assert "the term's data has changed" in refusal(response)
    assert marks(response) == {ART_A: "hard"}


def test_a_parked_lesson_waits_in_its_own_grids_tray_and_comes_back_with_a_room(draft, edit, cast):
    assert [entry.number for entry in edit("park", lesson=ART_A).context["grid"].tray] == [ART_A]
    other = cast.client("admin").get(reverse("editor", args=[draft.pk]), {"name": "B"}).context["grid"]
    assert (other.tray, other.waiting_elsewhere) == ({}, 1)
    edit("move", lesson=ART_A, day=1, period=1)
    assert (times(draft)[ART_A], places(draft)[ART_A].room) == ((1, 1), "R1")


def test_a_pinned_lesson_neither_moves_nor_gives_way(draft, edit):
    edit("pin", lesson=ART_A_AGAIN)
    for action in ("move", "park", "room", "teacher"):
        value = "R3" if action == "room" else "Davi"
        assert "is pinned" in refusal(edit(action, lesson=ART_A_AGAIN, day=1, period=2, value=value))
    edit("move", lesson=MATHS_A, day=1, period=0)
    assert times(draft)[ART_A_AGAIN] == times(draft)[MATHS_A] == (1, 0)


def test_a_teacher_is_pinned_in_one_step_that_can_be_undone(draft, edit):
    assert edit("pin_all", by="teachers", name="Ana").context["opened"].pinned == {ART_A, ART_A_AGAIN, ART_B}
    assert edit("unpin_all", by="groups", name="A").context["opened"].pinned == {ART_B}
    assert edit("undo").context["opened"].pinned == {ART_A, ART_A_AGAIN, ART_B}


def test_a_room_and_an_assigned_teacher_change_in_the_draft_alone(draft, edit):
    problem = read_version(draft)[0]
    edit("room", lesson=MUSIC_B, value="R3")
    edit("teacher", lesson=MUSIC_B, value="Davi")
    assert (places(draft)[MUSIC_B].room, places(draft)[MUSIC_B].teachers) == ("R3", ("Davi",))
    assert read_version(draft)[0] == problem


def test_a_named_teacher_changes_on_the_offer_sheet_and_undo_restores_it(draft, edit):
    sheet = draft.term.offerings.get(name="Art-A")
    edit("teacher", lesson=ART_A, value="Davi")
    assert [teacher.name for teacher in sheet.teachers.all()] == ["Davi"]
    edit("undo")
    assert [teacher.name for teacher in sheet.teachers.all()] == ["Ana"]


def test_undo_does_not_overwrite_a_later_change_to_the_sheet(draft, edit):
    edit("teacher", lesson=ART_A, value="Davi")
    sheet = draft.term.offerings.get(name="Art-A")
    sheet.teacher_links.update(target=draft.term.teachers.get(name="Cida"))
    assert "can no longer be reversed" in refusal(edit("undo"))
    assert places(draft)[ART_A].teachers == ("Cida",)


def test_a_coordinator_changes_only_lessons_of_their_courses(draft, edit):
    edit("move", lesson=MATHS_B, day=1, period=3)
    kept = places(draft)
    for action in ("move", "park", "pin", "undo"):
        assert "do not coordinate" in refusal(edit(action, role="coordinator", lesson=ART_B, day=1, period=2))
    assert places(draft) == kept
    edit("move", role="coordinator", by="teachers", name="Ana", lesson=ART_A_AGAIN, day=0, period=1)
    assert (times(draft)[ART_A_AGAIN], times(draft)[ART_B]) == ((0, 1), (0, 1))


@pytest.mark.parametrize(
    ("action", "fields", "reason"),
    [
        ("move", {"lesson": 6, "day": 0, "period": 2}, "no such lesson"),
        ("move", {"lesson": -1, "day": 0, "period": 2}, "no such lesson"),
        ("move", {"lesson": 0, "day": "Mon", "period": 2}, "needs a day and a period"),
        ("move", {"lesson": 0, "day": 0, "period": 4}, "within the day"),
        ("room", {"lesson": 0, "value": "Attic"}, "no room named “Attic”"),
        ("teacher", {"lesson": 0, "value": "Zé"}, "no teacher named “Zé”"),
        ("chain", {"value": "[[0, 1, 1]]"}, "not for this draft"),
        ("pin_all", {"name": "Z"}, "no lesson here"),
        ("fly", {}, "no such action"),
    ],
)
def test_a_bad_request_says_why_and_changes_nothing(draft, edit, action, fields, reason):
    before = state(draft)
    assert reason in refusal(edit(action, **fields))
    assert state(draft) == before


def test_lessons_at_once_share_a_cell(draft, edit):
    edit("pin", lesson=ART_A_AGAIN)
    table = edit("move", lesson=MATHS_A, day=1, period=0).context["table"]
    cells = ([int(card.get("data-lesson")) for card in cell.iter("button")] for cell in parsed(table).iter("td"))
    assert list(filter(None, cells)) == [[ART_A], [ART_A_AGAIN, MATHS_A]]


def test_a_grid_leaves_out_a_shift_that_none_of_its_lessons_could_use(draft, edit):
    set_availability(draft.term, "Bia", "..xx", "..xx")
    shown = [edit("pin_all", by="teachers", name=name).context["grid"].periods for name in ("Ana", "Bia")]
    assert shown == [[0, 1, 2, 3], [0, 1]]
