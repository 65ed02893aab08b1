"""The editor's board, stepping through conflicts, and re-planning a selection."""

import json

import pytest
from django.urls import reverse

from tests.support.markup import Page
from tests.timetable.editor.conftest import ART_A, ART_A_AGAIN, ART_B, MATHS_A, MUSIC_B, places, state, times
from timetable.models import Run


@pytest.fixture
def get(draft, cast):
    return lambda query: cast.client("admin").get(reverse("editor", args=[draft.pk]) + query)


@pytest.fixture
def replan(draft, cast):
    def replan(method, value, role="admin"):
        send = getattr(cast.client(role), method)
        return send(reverse("editor_replan", args=[draft.pk]), {"seen": state(draft), "value": value})

    return replan


def highlighted(response):
    return {int(tag["data-lesson"]) for _, tag in Page(response).tags if "highlighted" in (tag.get("class") or "")}


def test_an_edit_on_the_board_answers_with_the_same_board(edit):
    response = edit("move", view="board", by="teachers", name="Ana", q="an, bi", lesson=ART_A, day=1, period=1)
    assert response.context["board"].names == ["Ana", "Bia"]
    assert response.context["query"] == "view=board&by=teachers&q=an%2C+bi"


def test_an_empty_draft_has_a_row_for_each_class_and_its_lessons_in_the_tray(draft, get):
    draft.lessons = []
    draft.save()
    grid = get("?view=board").context["grid"]
    assert (grid.board.names, list(grid.tray.values())) == (["A", "B"], [["A"]] * 3 + [["B"]] * 3)


def test_conflicts_are_stepped_through_in_order_of_time_and_round_again(edit, get):
    edit("move", lesson=ART_A, day=0, period=1)
    edit("park", lesson=MUSIC_B)
    page, seen = get("?name=A"), []
    for _ in range(4):
        page = get(page.context["next_conflict"])
        seen.append((page.context["grid"].current.resource, page.context["grid"].name, highlighted(page)))
    bia, ana = (("teachers", "Bia"), "A", {MATHS_A}), (("teachers", "Ana"), "A", {ART_A})
    assert seen[:3] == [bia, ana, (None, "B", {MUSIC_B})]
    assert seen[3][0] == bia[0]
    assert get(page.context["previous_conflict"]).context["grid"].step == 3


def test_a_board_drops_the_filters_that_hide_the_conflict(edit, get):
    edit("move", lesson=ART_A, day=0, period=1)
    for hiding in ("q=nobody", "shift=late"):
        page = get(f"?view=board&{hiding}&conflict=2")
        assert (page.context["query"], highlighted(page)) == ("view=board&by=groups", {ART_A, ART_B})


def test_only_the_selected_lessons_are_planned_again_and_only_once_that_is_accepted(draft, edit, replan, work):
    edit("pin", lesson=ART_A)
    before = places(draft)
    run = replan("post", f"{ART_A} {ART_A_AGAIN}").json()["run"]
    assert "No worker is running" in replan("get", run).json()["html"]
    Run.objects.update(seconds=0.3)
    work()
    answer = replan("get", run)
    assert (answer.json()["done"], places(draft), draft.term.timetables.count()) == (True, before, 1)
    assert [(move["lesson"], move["day"], move["period"]) for move in json.loads(answer.context["moves"])] == [
        (ART_A_AGAIN, 0, 2)
    ]
    assert edit("chain", value=answer.context["value"]).context["opened"].report.score == (0, 0)
    assert "not for this draft as it is now" in str(replan("get", run).context["refusal"])
    edit("undo")
    assert places(draft) == before


def test_a_plan_that_is_no_better_is_not_offered(draft, replan, work):
    run = replan("post", MATHS_A).json()["run"]
    Run.objects.update(seconds=0.3)
    work()
    assert "Nothing better was found" in replan("get", run).json()["html"]
    assert times(draft)[MATHS_A] == (0, 1)


@pytest.mark.parametrize("value", [ART_B, "", "99 x"])
def test_a_selection_with_nothing_that_may_move_starts_no_run(replan, value):
    assert "None of the selected lessons may move" in str(replan("post", value, "coordinator").context["refusal"])
    assert not Run.objects.exists()
