"""The example that uses all of format 2."""

import pytest

from solver.check import check
from solver.control import Settings
from solver.derive import previous_timetable
from solver.editing.board import Board, Scorer
from solver.editing.hints import hints
from solver.formats import read_problem, write_as
from solver.rules.effect import why_no_effect
from solver.solve import solve
from tests.solver.formats.samples import example

SCHOOL = example("state-school")


@pytest.fixture(scope="module")
def solved():
    result = solve(SCHOOL, Settings(steps=200_000_000, seconds=300, threads=1, stop_at_feasible=True))
    assert result.report.hard == 0
    return result.solution


def test_every_class_fills_its_week_and_every_rule_can_bite():
    index = SCHOOL.index
    for name in index.groups:
        assert index.mean_load(index.of_leaf[name]) == "".join(index.marks("groups", name)).count(".")
    assert [why_no_effect(SCHOOL, rule) for rule in SCHOOL.rules] == [None] * len(SCHOOL.rules)


def test_planning_hours_stand_in_shifts_in_which_their_teacher_has_a_class(solved):
    index = SCHOOL.index
    for entries in index.of_teacher.values():
        shifts = {entry: index.shifts[solved.placements[entry.number].period] for entry in entries}
        planning = {shift for entry, shift in shifts.items() if entry.offering.planning}
        assert planning
        assert planning <= {shift for entry, shift in shifts.items() if entry.leaves}


def test_the_electives_move_as_one(solved):
    options = {entry.number for entry in SCHOOL.index.parallel["Eletivas do 1º ano", 0]}
    for hint in hints(Board(Scorer(SCHOOL), solved), min(options)):
        assert {(hint.effect.changes[n].day, hint.effect.changes[n].period) for n in options} == {hint.time}


def test_its_timetable_is_still_clean_after_a_trip_through_asc(solved):
    back = read_problem("a.xml", write_as("asc", SCHOOL, solved))
    found = check(back, previous_timetable(back)).violations
    assert {violation.resource for violation in found} <= {("rooms", "Quadra")}  # aSc's rooms take one lesson
