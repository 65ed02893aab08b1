"""The methods that prove, and the explanations, on a small term for each idea of format 2."""

import pytest

from solver.check import check
from solver.control import Monitor, Settings
from solver.diagnosis.changes import apply
from solver.document import validate
from solver.methods import enumeration
from solver.solve import solve
from tests.solver.exact.oracle import by_cp_sat
from tests.solver.format2.cases import FILES, case, has_a_timetable

# For each impossible term: a sentence of its explanation, and one of the suggestions.
EXPLAINED = {
    "bells-overlap": (
        "Maths for Junior at 08:20–09:10 overlaps Maths for Senior at 07:45–08:35 (bells “late”).",
        "Let lesson 1 of Maths for Senior move from its fixed time",
    ),
    "class-shift": ("6A: lessons only in the shift “morning”.", "Open Mon at 19:00 for 6A, outside the usual shift"),
    "double-across-break": (
        "6A: No double cut by the break.",
        "For 6A, make “No double cut by the break” a wish, not a must",
    ),
    "half-term-against-fortnight": (
        "Art (U) in the weeks of “A” and Logic (T) in the weeks of “First half”.",
        "Leave Art for 6A out of the timetable",
    ),
    "maths-after-sport": ("6A: No Maths right after Sport.", "Let lesson 1 of Sport for 6A move from its fixed time"),
    "options-one-teacher": (
        "Drama for 1A + 1B and Robotics for 1A + 1B must start together, in the option block “Options”.",
        "Take Drama for 1A + 1B out of the option block “Options”",
    ),
    "periods-overlap": (
        "S for Junior at 07:30–08:20 overlaps S for Senior at 07:45–08:35.",
        "Leave S for Senior out of the timetable",
    ),
    "rest-overnight": (
        "T: At least 11 hours of rest overnight.",
        "For T, change “At least 11 hours of rest overnight” to 9",
    ),
    "shared-room-too-small": ("Gym has 50 places for all the lessons that share it.", "Let Gym take 53 people, not 50"),
    "three-shifts": ("T: At most 2 shifts a day.", "For T, change “At most 2 shifts a day” to 3"),
    "travel-one-free-period": (
        "T: Time enough to get from one building to the next.",
        "For T, make “Time enough to get from one building to the next” a wish, not a must",
    ),
}


@pytest.mark.parametrize("name", FILES)
def test_cp_sat_and_enumeration_each_prove_the_right_result(name):
    problem, possible = case(name), has_a_timetable(name)
    for solution in (by_cp_sat(problem), enumeration.search(problem, Settings(), Monitor())):
        assert solution.proved == ("optimal" if possible else "impossible")
        assert not possible or check(problem, solution).score == (0, 0)


@pytest.mark.parametrize("method", ["exact", "enumeration"])
@pytest.mark.parametrize("name", FILES)
def test_a_whole_run_gives_the_right_result(name, method):
    result = solve(case(name), Settings(method, seconds=60, threads=1))
    assert result.status == ("optimal" if has_a_timetable(name) else "impossible")


@pytest.mark.parametrize("name", [name for name in FILES if not has_a_timetable(name)])
def test_the_default_method_proves_and_explains_an_impossible_term(name):
    problem, (sentence, suggestion) = case(name), EXPLAINED[name]
    result = solve(problem, Settings(seconds=60, threads=1, steps=200))
    found = result.explanation
    assert (result.status, found.impossible, found.minimal) == ("impossible", True, True)
    assert any(row.text.say().endswith(sentence) for row in found.demands)
    assert suggestion in [row.text.say() for row in found.relaxations]
    for relaxation in found.relaxations:
        changed = validate(apply(problem, relaxation.changes))
        assert check(changed, by_cp_sat(changed)).hard == 0
