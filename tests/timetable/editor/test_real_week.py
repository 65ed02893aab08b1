"""Editing a school with options, A and B weeks and planning hours, and what its readers are then told."""

from datetime import UTC, date, datetime

import pytest
from django.urls import reverse
from django.utils import timezone

from tests.timetable.editor.conftest import places, state, times
from tests.timetable.grids import shifts
from timetable.editor.open_draft import OpenDraft
from timetable.editor.replanning import improvement, start_replanning
from timetable.models import Run
from timetable.terms.documents import change_term, create_term
from timetable.versions.comparison import compare_versions
from timetable.versions.publishing import publish_timetable

ART, MUSIC, CHESS, DANCE, ROBOTS, PLANNING = (
    shifts.NUMBER[name, 0] for name in ("art", "music", "chess", "dance", "robots", "planning")
)


@pytest.fixture
def draft(db, cast):
    term = create_term(shifts.problem(calendar={"starts": "2026-03-02"}))
    return term.timetables.create(name="First", lessons=shifts.rows())


def test_options_are_moved_pinned_and_set_aside_as_one(draft, edit):
    edit("move", name="6A", lesson=DANCE, day=2, period=2)
    assert times(draft)[CHESS : ROBOTS + 1] == [(2, 2)] * 3
    assert edit("pin", lesson=CHESS).context["opened"].pinned == {CHESS, DANCE, ROBOTS}
    edit("undo")
    edit("park", lesson=ROBOTS)
    assert times(draft)[CHESS : ROBOTS + 1] == [None] * 3
    assert edit("move", name="6B", lesson=CHESS, day=1, period=2).context["opened"].report.hard == 0


def test_a_lesson_trades_weeks_with_its_cell_mate_and_that_is_undone_and_compared(draft, edit, cast):
    version = publish_timetable(draft, None, date(2026, 3, 2)).version
    query = {"seen": state(draft), "lesson": ART}
    offered = cast.client("admin").get(reverse("editor_weeks", args=[draft.pk]), query).context["usual"]
    assert [(choice.name, choice.current, choice.free) for choice, _ in offered] == [
        ("A", True, True),
        ("B", False, True),
    ]
    edit("weeks", lesson=ART, value="B")
    assert [place.weeks for place in places(draft)[ART : MUSIC + 1]] == ["B", "A"]
    assert sorted(change.event.subject for change in compare_versions(version, draft).changes) == ["Art", "Music"]
    edit("undo")
    assert [place.weeks for place in places(draft)[ART : MUSIC + 1]] == ["A", "B"]
    assert "does not allow the weeks “C”" in str(edit("weeks", lesson=ART, value="C").context["refusal"])


def test_a_chain_keeps_the_weeks_of_what_it_moves(draft, edit, cast):
    query = {"seen": state(draft), "lesson": MUSIC, "day": 2, "period": 1}
    chain = cast.client("admin").get(reverse("editor_chains", args=[draft.pk]), query).context["chains"][0]
    assert edit("chain", value=chain["value"]).context["opened"].report.hard == 0
    assert (times(draft)[MUSIC], places(draft)[MUSIC].weeks) == ((2, 1), "B")


def test_planning_hours_keep_their_teacher(draft, edit):
    assert "cannot be replaced" in str(edit("teacher", lesson=PLANNING, value="Bia").context["refusal"])


def test_a_first_notice_tells_mean_periods_and_planning_apart(draft):
    notices = publish_timetable(draft, None, date(2026, 3, 2)).notices
    lines = {notice.teacher.name: notice.lines[0]["pt"] for notice in notices}
    assert lines["Ana"] == "Seu horário saiu, com 4 aulas por semana, mais 1 de hora-atividade"
    assert lines["Cida"] == "Seu horário saiu, com 1,5 aulas por semana"


def test_a_teaching_saturday_that_is_added_after_publishing_shows_in_my_week(draft, cast, monkeypatch):
    monkeypatch.setattr(timezone, "now", lambda: datetime(2026, 3, 12, 12, tzinfo=UTC))
    publish_timetable(draft, None, date(2026, 3, 2))
    change_term(
        draft.term, shifts.problem(calendar={"starts": "2026-03-02", "follows": [{"date": "2026-03-14", "day": 1}]})
    )
    cast.teacher.teacher_name = "Cida"
    cast.teacher.save()
    page = cast.client("teacher").get(reverse("my_week"))
    lessons = {day.date.day: [item.subject for item in day.items] for day in page.context["days"] if day.items}
    assert lessons == {14: ["Music", "Dance"], 17: ["Dance"]}
    assert "With the timetable of Tue" in page.text


def test_replanning_keeps_the_rules_of_held_lessons_that_are_in_a_conflict_of_their_own(cast, work):
    """Sport for 6B clashes with its Maths. Were it left out of the search, Davi would seem to come on one day only."""
    rules = [{"kind": "max_days", "teachers": ["Davi"], "limit": 1, "weight": 5}]
    moved = {("maths-b", 0): (2, 1), ("sport-b", 0): (2, 1)}
    draft = create_term(shifts.problem(rules=rules)).timetables.create(name="First", lessons=shifts.rows(moved))
    opened = OpenDraft(draft, cast.admin)
    run = start_replanning(opened, [CHESS])
    Run.objects.update(seconds=0.5)
    work()
    effect = improvement(opened, Run.objects.get(pk=run.pk))
    assert (effect.hard, effect.cost) == (0, -5)
    assert {number: (place.day, place.period) for number, place in effect.changes.items()} == dict.fromkeys(
        (CHESS, DANCE, ROBOTS), (2, 2)
    )
