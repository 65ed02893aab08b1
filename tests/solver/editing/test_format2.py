"""Editing a timetable that has weeks, option blocks, bells and shared rooms."""

import random
from dataclasses import replace

import pytest

from solver.check import check
from solver.document import from_document
from solver.editing.board import Board, Scorer
from solver.editing.chains import chains
from solver.editing.choices import room_choices, teacher_choices, week_change, week_choices
from solver.editing.compare import describe_edit, differences, events
from solver.editing.hints import hints
from solver.editing.moves import drop, to_tray
from solver.editing.narrowing import Subproblem
from solver.editing.repair import mend
from solver.solution import Placement, Solution
from tests.solver.editing.schools import times
from tests.solver.format2.cases import case, document_of
from tests.solver.random_problems import random_problem, random_solution


def board_of(problem, *places):
    """A place is (day, period), and then perhaps a dict of its other fields; None is the tray."""
    placements = [
        at and Placement(*at[:2], teachers=entry.offering.teachers, **(at[2] if at[2:] else {}))
        for entry, at in zip(problem.index.lessons, places, strict=True)
    ]
    return Board(Scorer(problem), Solution(tuple(placements)))


A, B = {"weeks": "A"}, {"weeks": "B"}
OPTIONS = [(0, 0), (0, 1)] * 3 + [(0, 2), (0, 2)]  # two lessons of each of three options, then each class's Maths


def fortnight(*places, weekly=False):
    made = document_of("fortnightly") | {"days": ["Mon", "Tue"]}
    if weekly:
        made["offerings"].append({"id": "weekly", "subject": "Art", "groups": ["6A"], "lessons": [{"length": 1}]})
    return board_of(from_document(made), *places)


@pytest.mark.parametrize(("number", "time"), [(2, (0, 2)), (6, (0, 0))])
def test_an_option_block_swaps_as_one_with_a_lesson_of_each_class(number, time):
    effect = drop(board_of(case("options"), *OPTIONS), number, time)
    assert times(effect.changes) == {0: (0, 2), 2: (0, 2), 4: (0, 2), 6: (0, 0), 7: (0, 0)}
    assert not effect.conflicts


def test_an_option_block_leaves_and_comes_back_as_one():
    board = board_of(case("options"), *OPTIONS)
    assert to_tray(board, 3) == {1: None, 3: None, 5: None}
    assert times(drop(board.moved(to_tray(board, 3)), 5, (0, 1)).changes) == dict.fromkeys((1, 3, 5), (0, 1))


def test_a_pinned_option_keeps_its_block_in_place():
    effect = drop(board_of(case("options"), *OPTIONS), 0, (0, 2), held={2})
    assert 2 not in effect.changes
    assert "parallel" in {violation.kind for violation in effect.conflicts}


@pytest.mark.parametrize(
    "rule",
    [
        {"kind": "same_start", "lessons": [["x", 0], ["y", 1]]},
        {"kind": "same_times", "offerings": ["x", "y"], "together": True},
    ],
)
@pytest.mark.parametrize(("weight", "moved"), [("hard", {0, 3}), (5, {0})])
def test_lessons_that_a_must_starts_together_move_as_one(rule, weight, moved):
    sheets = [{"id": name, "subject": "Maths", "lessons": [{"length": 1}] * 2} for name in "xy"]
    problem = case("options", offerings=sheets, rules=[rule | {"weight": weight}])
    effect = drop(board_of(problem, (0, 0), (0, 1), (0, 1), (0, 0)), 0, (0, 2))
    assert times(effect.changes) == dict.fromkeys(moved, (0, 2))


@pytest.mark.parametrize("start", [(1, 0, A), (1, 0, B), None])
def test_a_fortnightly_lesson_shares_a_cell_by_taking_the_other_week(start):
    effect = drop(fortnight((0, 0, A), start), 1, (0, 0))
    assert effect.changes == {1: Placement(0, 0, None, ("U",), weeks="B")}


def test_a_weekly_lesson_swaps_with_both_weeks():
    board = fortnight((0, 0, A), (0, 0, B), (1, 0), weekly=True)
    for effect in (drop(board, 2, (0, 0)), drop(board, 0, (1, 0))):
        assert times(effect.changes) == {0: (1, 0), 1: (1, 0), 2: (0, 0)}
        assert (effect.changes[0].weeks, effect.changes[1].weeks, effect.hard) == ("A", "B", 0)


def test_changing_a_lessons_week_trades_with_the_lesson_that_shares_its_cell():
    board = fortnight((0, 0, A), (0, 0, B))
    changes = week_change(board, 0, "B")
    assert {number: place.weeks for number, place in changes.items()} == {0: "B", 1: "A"}
    assert [(one.name, one.current, one.free) for one in week_choices(board, 0, held={1})] == [
        ("A", True, True),
        ("B", False, False),
    ]
    said = "Art, 6A: from Mon at 07:30 (weeks: A) to Mon at 07:30 (weeks: B)"
    assert said in [text.say() for text in describe_edit(board.index, board.placements, changes)]
    problem = board.index.problem
    assert len(differences(events(problem, board.solution), events(problem, board.moved(changes).solution))) == 2


def test_a_repair_changes_a_week_where_that_is_enough():
    board = board_of(case("fortnightly"), (0, 0, A), (0, 0, A))
    mended = mend(board.index.problem, board.solution, {0}, lambda: False)
    assert [place.weeks for place in mended.placements] == ["A", "B"]


@pytest.mark.parametrize(("name", "clean"), [("shared-room", True), ("shared-room-too-small", False)])
def test_a_gym_takes_a_second_class_while_there_are_places(name, clean):
    board = board_of(case(name), (0, 0, {"room": "Gym"}), None)
    effect = drop(board, 1, (0, 0), seen=("rooms", "Gym"), park=False)
    assert (list(effect.changes), not effect.conflicts) == ([1], clean)
    assert room_choices(board.moved(effect.changes), 1)[0].free == clean


def test_an_overlap_on_the_clock_is_an_obstacle_and_a_chain_gets_round_it():
    made = document_of("bells-in-order")
    board = board_of(from_document(made), None, (0, 0))
    assert drop(board, 0, (0, 1)).conflicts
    assert times(chains(board, 0)[0].effect.changes) == {0: (0, 0), 1: (0, 1)}
    made["teachers"].append({"name": "U"})
    made["offerings"][0]["teachers"] = ["U"]
    choices = teacher_choices(board_of(from_document(made), (0, 1), (0, 0)), 0)
    assert {one.name: one.free for one in choices} == {"U": True, "T": False}


def test_a_held_conflict_that_is_set_aside_does_not_close_the_other_weeks_cell():
    board = fortnight((0, 0, A), (0, 0, B), (1, 0), weekly=True)
    problem = board.index.problem
    away = replace(problem, teachers=(replace(problem.teachers[0], availability=("x", ".")), problem.teachers[1]))
    part = Subproblem(away, board.solution, {0, 1})
    assert "Art-6A" not in part.problem.index.offerings
    assert check(part.problem, part.inward(board.solution)).hard == 0


@pytest.mark.parametrize("seed", range(25))
def test_every_hint_is_what_a_full_check_finds(seed):
    rng = random.Random(seed)
    problem = random_problem(rng)
    board = Board(Scorer(problem), random_solution(rng, problem, 0.15))
    before = check(problem, board.solution)
    for entry in problem.index.lessons[:4]:
        for hint in hints(board, entry.number):
            after = board.moved(hint.effect.changes)
            place = after.placements[entry.number]
            assert (place.day, place.period) == hint.time
            assert place.weeks in entry.week_choices
            assert check(problem, after.solution).hard - before.hard == hint.effect.hard or hint.effect.conflicts
