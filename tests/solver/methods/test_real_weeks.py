"""The heuristics on terms with sets of weeks, bells, parallel sheets and shared rooms."""

import math
import random
from itertools import product

import pytest

from benchmarks.varied import varied
from solver.check import Checker, check
from solver.control import Settings
from solver.derive import hold_still
from solver.solution import Placement, Solution
from solver.solve import solve
from tests.solver.format2.cases import FILES, case, has_a_timetable
from tests.solver.methods.test_heuristics import HEURISTICS, SEARCHES, run
from tests.solver.random_problems import random_problem
from tests.support.terms import example_problem


@pytest.mark.parametrize("method", HEURISTICS)
@pytest.mark.parametrize("name", FILES)
def test_each_small_term_gets_its_stated_result(name, method):
    result = solve(case(name), Settings(method, threads=1, steps=5000))
    if not has_a_timetable(name):
        assert result.status == "impossible"
    elif method == "greedy":
        assert result.status != "impossible"
    else:
        assert (result.status, result.report.hard) == ("optimal", 0)


@pytest.mark.parametrize("method", SEARCHES)
def test_a_campus_with_weeks_bells_and_options_gets_a_clean_timetable(method):
    problem = varied(example_problem("campus"))
    assert check(problem, run(problem, method, steps=20_000_000, stop_at_feasible=True)).hard == 0


def test_a_pin_holds_a_lesson_s_weeks():
    problem = varied(example_problem("campus"))
    held = [entry.number for entry in problem.index.lessons if entry.lesson.weeks][::3]
    before = run(problem, "greedy")
    after = run(hold_still(problem, before, held), "auto", steps=100_000)
    assert [after.placements[number] for number in held] == [before.placements[number] for number in held]


def least_clean_cost(problem, most=600):
    """By trying every timetable. Infinite if none is clean, and None if there are too many to try."""
    index, sheets = problem.index, []
    for offering in index.offerings.values():
        staffs = [(name,) for name in index.candidates(offering)] if offering.assign_teacher else [offering.teachers]
        choices = [[places(index, entry, staff) for entry in index.of_offering[offering.id]] for staff in staffs]
        if sum(math.prod(map(len, lessons)) for lessons in choices) > most:
            return None
        sheets.append([chosen for lessons in choices for chosen in product(*lessons)])
    if math.prod(map(len, sheets)) > most:
        return None
    checker = Checker(problem)
    reports = (checker.check(Solution(sum(chosen, ()))) for chosen in product(*sheets))
    return min((report.cost for report in reports if not report.hard), default=math.inf)


def places(index, entry, staff):
    times = product(range(index.day_count), range(index.period_count - entry.length + 1))
    choices = product(times, index.fitting_rooms(entry), entry.week_choices)
    return [Placement(*time, room, staff, weeks=weeks) for time, room, weeks in choices]


def test_bounds_and_claims_of_optimality_are_true():
    claims = with_weeks = 0
    for seed in range(300):
        rng = random.Random(seed)
        problem = random_problem(rng, rules=5, offerings=3, days=2, periods=3, hard_share=0.1, closed_share=0.02)
        if (least := least_clean_cost(problem)) is None:
            continue
        solution = run(problem, "auto", steps=20_000)
        report = check(problem, solution)
        assert (math.inf if report.hard else report.cost) == pytest.approx(least, abs=1e-5), seed
        assert (solution.bound or 0) <= least + 1e-6, seed
        if solution.proved:
            assert (report.hard, report.cost) == (0, pytest.approx(solution.bound or 0, abs=1e-5)), seed
            claims, with_weeks = claims + 1, with_weeks + bool(problem.index.weeks.in_use)
    assert claims > 20
    assert with_weeks > 5
