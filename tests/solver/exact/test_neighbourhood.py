import random
from dataclasses import replace

from solver.check import Checker, check
from solver.derive import hold_still
from solver.diagnosis.budget import Budget
from solver.diagnosis.demands import all_demands
from solver.enumeration.completion import complete
from solver.exact import improve
from solver.exact.engine import build
from solver.exact.prover import Prover
from solver.exact.query import Query
from solver.rules import CATALOGUE
from solver.solution import Placement, Solution
from tests.solver.diagnosis.schools import must, school, sheet
from tests.solver.exact.oracle import by_cp_sat, crowded_problem, timetables
from tests.solver.exact.test_agreement import clash_free
from tests.solver.random_problems import random_problem, random_solution
from tests.support.terms import example_problem


def test_it_finds_the_best_places_with_the_rest_held_still():
    gains = 0
    for kind in CATALOGUE:
        rng = random.Random(kind)
        problem, solution = clash_free(rng, kind)
        problem = replace(problem, rules=tuple(replace(row, weight=3) if row.hard else row for row in problem.rules))
        solution = Solution(tuple(replace(place, apart=False) for place in solution.placements))
        free = rng.sample(range(len(solution.placements)), 2)
        held = [number for number in range(len(solution.placements)) if number not in free]
        found = improve(problem, solution, free, 30)
        assert [found.placements[number] for number in held] == [solution.placements[number] for number in held]
        # Pins leave a held lesson some freedom: to stand apart, or to take a room where it had none.
        pinned = by_cp_sat(hold_still(problem, solution, held))
        if all(pinned.placements[number] == solution.placements[number] for number in held):
            assert check(problem, found).score == (0, pinned.bound), kind
        gains += check(problem, found).score < check(problem, solution).score
    assert gains > 5


def test_it_never_makes_a_timetable_worse_even_one_full_of_clashes():
    mended = 0
    for seed in range(60):
        rng = random.Random(seed)
        problem = random_problem(rng)
        solution = random_solution(rng, problem, unplaced_share=0.1)
        found = improve(problem, solution, range(0, len(solution.placements), 2), 30)
        assert check(problem, found).score <= check(problem, solution).score
        mended += check(problem, found).hard < check(problem, solution).hard
    assert mended > 10


def test_one_free_lesson_finds_its_best_place_beside_held_weeks_blocks_and_shared_rooms():
    gains = 0
    for seed in range(60):
        problem = crowded_problem(seed, most=10**6, hard_share=0.1)
        if start := Prover(problem).test(all_demands(problem), Budget(30)).timetable:
            checker, rest = Checker(problem), start.placements[1:]
            places = (place for staff in timetables(problem)[0] for place in staff[0])
            best = min(checker.check(Solution((place, *rest))).score for place in places)
            assert checker.check(improve(problem, start, [0], 30)).score == best, seed
            gains += best < checker.check(start).score
    assert gains


def test_a_breach_among_held_lessons_does_not_stop_it():
    problem = school(sheet("O", "A", "Ana", 1, 1, 1), rules=[must("max_periods_per_day", limit=1)])
    monday = Solution(tuple(Placement(0, period, None, ("Ana",)) for period in range(3)))
    assert improve(problem, monday, [2], 30).placements[2].day == 1


def test_the_model_is_as_small_as_the_neighbourhood():
    problem = example_problem("campus")
    model = build(problem, Query(hint=complete(problem, {}), free={0, 1, 2}), Budget(60))
    assert 0 < len(model.algebra.highest) < 2000
