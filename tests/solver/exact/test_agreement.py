"""Brute force, enumeration, CP-SAT and check tell the same story, for every kind of rule."""

import random
from dataclasses import replace

import pytest

from solver.check import check
from solver.control import Monitor, Settings
from solver.derive import hold_still
from solver.diagnosis.budget import Budget
from solver.exact.encodings import ENCODINGS
from solver.exact.engine import build, run
from solver.exact.query import Query
from solver.methods import enumeration
from solver.rules import CATALOGUE
from tests.solver.exact.oracle import brute_force, by_cp_sat, crowded_problem, tiny_problem
from tests.solver.random_problems import random_problem, random_solution

TINY_PROBLEMS, TIMETABLES = 3, 8  # for each kind


def company(kind):
    return [kind, "time_preference", "max_days", "load"] if kind == "fairness" else [kind]


def agree(problem):
    truth = brute_force(problem)
    for solution in (by_cp_sat(problem), enumeration.search(problem, Settings(), Monitor())):
        assert solution.proved == ("impossible" if truth is None else "optimal")
        if truth is not None:
            assert (check(problem, solution).score, solution.bound) == ((0, truth), truth)
    return truth


def test_every_kind_has_an_encoding():
    assert set(ENCODINGS) | {"fairness"} == set(CATALOGUE)


@pytest.mark.parametrize("kind", CATALOGUE)
def test_the_optimum_of_each_kind(kind):
    for seed in range(TINY_PROBLEMS):
        agree(tiny_problem(f"{kind}{seed}", company(kind)))


def test_the_optimum_of_mixed_rules():
    truths = [agree(tiny_problem(seed, rules=6, hard_share=0.2)) for seed in range(40)]
    assert None in truths
    assert any(truths)


def test_the_optimum_where_weeks_bells_blocks_and_shared_rooms_meet():
    truths = [agree(crowded_problem(seed, most=150, hard_share=0.1)) for seed in range(60)]
    assert truths.count(None) > 5


def test_the_optimum_is_a_mean_over_the_weeks():
    kinds = ["time_preference", "max_days", "min_periods_per_day"]
    truths = [agree(crowded_problem(seed, kinds, most=150, hard_share=0)) for seed in range(30)]
    assert any(truth and truth != int(truth) for truth in truths)


def clash_free(rng, kind):
    """A problem, and a timetable of it that breaks nothing but rules."""
    while True:
        problem = random_problem(rng, company(kind), rules=3, offerings=4, days=4, periods=6, closed_share=0.01)
        bare = replace(problem, rules=())
        for _ in range(20 if len(problem.index.lessons) > 2 else 0):
            solution = random_solution(rng, problem)
            if not check(bare, solution).hard:
                places = (replace(place, apart=rng.random() < 0.2) for place in solution.placements)
                return problem, replace(solution, placements=tuple(places))


def score_of(problem, solution, free):
    """CP-SAT's cost with every choice forced to the timetable's, or None where it allows no such thing."""
    budget = Budget(30)
    model = build(problem, Query(hint=solution, free=free), budget)
    for timing in (timing for bundle in model.variables.bundles for timing in bundle.timings):
        for flag in (timing.on, timing.apart, *timing.rooms.values(), *timing.teachers.values()):
            model.algebra.equal(flag, model.algebra.hinted(flag))
    outcome = run(model, budget)
    assert outcome.proved
    return None if outcome.values is None else pytest.approx(model.cost.value(outcome.values) / model.point, abs=1e-5)


@pytest.mark.parametrize("kind", CATALOGUE)
def test_the_score_of_each_kind(kind):
    rng, broken, tried = random.Random(kind), 0, 0
    while tried < TIMETABLES or not broken:
        problem, solution = clash_free(rng, kind)
        report = check(problem, solution)
        assert score_of(problem, solution, None) == (None if report.hard else report.cost)
        broken, tried = broken + any(row.kind == kind for row in report.violations), tried + 1


def test_cp_sat_and_enumeration_agree_beyond_brute_force():
    proofs = []
    for seed in range(25):
        rng = random.Random(seed)
        problem, solution = clash_free(rng, rng.choice(list(CATALOGUE)))
        problem = hold_still(problem, solution, range(4, len(solution.placements)))
        exact, listed = by_cp_sat(problem), enumeration.search(problem, Settings(steps=3000), Monitor())
        if listed.proved:
            assert (listed.proved, listed.bound) == (exact.proved, exact.bound)
            proofs.append(listed.proved)
    assert proofs.count("optimal") > 10
