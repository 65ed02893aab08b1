"""Small invented files that were once misread or refused. Each one's Comments give its right result."""

from dataclasses import replace
from pathlib import Path

import pytest

from solver.control import Settings
from solver.formats import import_notes, read_problem
from solver.problem import LeftOut
from solver.solve import solve

FOLDER = Path(__file__).parent / "inputs"


def read(name):
    return read_problem("a.fet", (FOLDER / f"{name}.fet").read_bytes())


def solved(problem):
    return solve(problem, Settings("exact", seconds=20, threads=1))


def periods(result):
    return [place.period for place in result.solution.placements]


RESULTS = {
    "duplicate-subject": lambda result: result.status == "optimal",
    "empty-teacher-name": lambda result: result.solution.placements[1].teachers == ("∅",),
    "fet7-activity-size-larger": None,
    "fet7-activity-size-smaller": lambda result: result.solution.placements[0].room == "Lab",
    "fet7-min-days-with-tag": None,
    "max-days-cost": lambda result: result.report.cost == 1.6,
    "max-hours-in-interval": lambda result: not {1, 2} <= set(periods(result)),
    "max-room-changes": lambda result: sorted(result.solution.placements, key=lambda one: one.period)[1].room == "A",
    "max-single-gaps": lambda result: periods(result)[1] in (1, 3),
    "mode-ma-min-hours": lambda result: result.status == "optimal",
    "mode-morocco-max-days": lambda result: result.status == "optimal",
    "room-rule-for-deleted-tag": lambda result: result.solution.placements[0].room is None,
    "room-rule-without-subject": lambda result: result.solution.placements[0].room is None,
    "soft-room-too-small": lambda result: result.solution.placements[0].room is None,
}
NOTES = {
    "duplicate-subject": 'Subject "S" is listed twice',
    "empty-teacher-name": "a Teacher has no name",
    "room-rule-for-deleted-tag": "applies to nothing, since the file has no Activity_Tag",
    "room-rule-without-subject": 'applies to nothing, since the file has no Subject ""',
    "soft-room-too-small": "no room of this wish (Lab) seats the 30 students",
}


@pytest.mark.parametrize("name", sorted(path.stem for path in FOLDER.iterdir()))
def test_a_file_gives_its_result_and_says_what_was_forgiven(name):
    problem, is_right = read(name), RESULTS[name]
    assert problem.left_out == ()
    assert [NOTES[name] in note.say() for note in import_notes(problem)] == [True] * (name in NOTES)
    result = solved(problem)
    assert (result.report.hard == 0 and is_right(result)) if is_right else result.status == "impossible"


@pytest.mark.parametrize("method", ["exact", "auto"])
def test_nothing_is_proved_impossible_while_a_must_of_the_file_is_unread(method):
    problem = replace(read("fet7-activity-size-larger"), left_out=(LeftOut("Activity/Students_Present", 1, True),))
    result = solve(problem, Settings(method, seconds=2, threads=1))
    assert (result.status, result.solution.proved, result.explanation.impossible) == ("conflicts", None, False)
    assert "could not read" in result.explanation.sentences[0].say()
