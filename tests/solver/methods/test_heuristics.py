"""Runs are limited in moves, not seconds, so that they do not depend on the machine."""

import random
from dataclasses import replace

import pytest

from solver.check import check
from solver.control import Monitor, Settings
from solver.derive import hold_still
from solver.document import from_document
from solver.methods import search_of
from solver.solve import prepare
from tests.solver.random_problems import random_problem
from tests.solver.weeks import document
from tests.support.terms import example_problem

SEARCHES = ["auto", "tabu", "annealing", "clustering", "alns", "insertion"]
HEURISTICS = ["greedy", *SEARCHES]
SOLVABLE = ["iffar", "small-school", "polivalente", "training-centre", "ufes-computing", "campus"]


def run(problem, method, monitor=None, **settings):
    prepare(method)
    return search_of(method)(problem, Settings(method, **{"threads": 1} | settings), monitor or Monitor())


class Recorder(Monitor):
    def __init__(self, stop=False):
        self.reports, self.stop = [], stop

    def progress(self, progress):
        self.reports.append(progress)

    def should_stop(self):
        return self.stop


@pytest.mark.parametrize("method", SEARCHES)
@pytest.mark.parametrize("name", SOLVABLE)
def test_finds_a_clean_timetable(method, name):
    problem = example_problem(name)
    assert check(problem, run(problem, method, steps=5_000_000, stop_at_feasible=True)).hard == 0


@pytest.mark.parametrize("method", SEARCHES)
def test_improves_on_greedy(method):
    problem = example_problem("ufes-computing")
    searched, greedy = run(problem, method, steps=300_000), run(problem, "greedy")
    assert check(problem, searched).score < check(problem, greedy).score


@pytest.mark.parametrize(
    ("method", "name", "optimum"), [("auto", "iffar", 502), ("tabu", "iffar", 502), ("auto", "training-centre", 1118)]
)
def test_reaches_the_known_optimum(method, name, optimum):
    problem = example_problem(name)
    assert check(problem, run(problem, method, steps=500_000)).score == (0, optimum)


@pytest.mark.parametrize("method", HEURISTICS)
def test_reports_the_score_that_check_gives_on_any_problem(method):
    for seed in range(25):
        problem, monitor = random_problem(random.Random(seed), rules=10), Recorder()
        solution = run(problem, method, monitor, steps=3000, threads=1 + seed % 2)
        report, last = check(problem, solution), monitor.reports[-1]
        assert None not in solution.placements
        assert (last.hard, last.cost) == (report.hard_by_week, pytest.approx(report.cost, abs=1e-5))
        assert last.solution().placements == solution.placements


@pytest.mark.parametrize("method", HEURISTICS)
def test_a_seed_and_a_step_limit_repeat_a_run(method):
    first, again, other = (
        run(example_problem("ufes-computing"), method, steps=30_000, seed=seed) for seed in (1, 1, 2)
    )
    assert first == again
    assert first.placements != other.placements


@pytest.mark.parametrize("method", HEURISTICS)
def test_pins_hold_in_time_room_and_teacher(method):
    problem = example_problem("iffar")
    before, held = run(problem, "greedy", seed=5), range(0, 39, 3)
    after = run(hold_still(problem, before, held), method, steps=30_000)
    assert [after.placements[number] for number in held] == [before.placements[number] for number in held]


@pytest.mark.parametrize("method", SEARCHES)
def test_the_stop_button_returns_a_whole_timetable(method):
    solution = run(example_problem("ufes-computing"), method, Recorder(stop=True), seconds=3600, threads=2)
    assert None not in solution.placements


@pytest.mark.parametrize("method", HEURISTICS)
def test_a_start_is_never_lost(method):
    problem = example_problem("ufes-computing")
    start = run(problem, "auto", steps=300_000)
    assert check(problem, run(problem, method, steps=5000, start=start)).score <= check(problem, start).score


@pytest.mark.parametrize("method", HEURISTICS)
def test_a_term_without_lessons_is_solved_at_once(method):
    solution = run(from_document(document(offerings=[])), method, seconds=3600)
    assert (solution.placements, solution.proved) == ((), "optimal")


def test_greedy_gives_a_subject_to_its_best_ranked_teacher_with_hours_left():
    sheet = {"subject": "Art", "assign_teacher": True, "lessons": [{"length": 2}]}
    made = document(
        teachers=[{"name": "Beto", "areas": ["arts"]}, {"name": "Ana", "subject_ranks": ["Art"], "max_hours": 3}],
        subjects=[{"name": "Art", "area": "arts"}],
        offerings=[sheet | {"id": "one"}, sheet | {"id": "two"}],
    )
    assert [place.teachers for place in run(from_document(made), "greedy").placements] == [("Ana",), ("Beto",)]


def test_stops_at_a_cost_that_cannot_be_beaten():
    problem = example_problem("ufes-computing")
    only_preferences = replace(problem, rules=tuple(rule for rule in problem.rules if rule.kind == "starts"))
    solution = run(only_preferences, "auto", steps=10**12)
    assert (solution.proved, check(only_preferences, solution).score) == ("optimal", (0, solution.bound or 0))


def test_an_error_in_the_monitor_ends_every_thread():
    class Broken(Monitor):
        def progress(self, progress):
            raise ConnectionError

    with pytest.raises(ConnectionError):
        run(example_problem("ufes-computing"), "auto", Broken(), seconds=3600, threads=2)
