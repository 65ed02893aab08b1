"""The kernel's running cost is `check`'s, for random problems and random moves."""

import random

import pytest

from solver.check import Checker
from solver.kernel.annealing import anneal
from solver.kernel.assembly.instance import FORMS, RuleInstance
from solver.kernel.assembly.plan import Plan, Probe
from solver.kernel.codes import BASE_WEIGHT, BUSY
from solver.kernel.model import Model, current, go_to
from solver.kernel.tabu_conflicts import tabu_on_conflicts
from solver.kernel.weights import decay_weights
from solver.methods.move_selector import MoveSelector
from solver.rules import CATALOGUE
from solver.rules.selection import lesson_sets
from solver.solve import prepare
from tests.solver.random_format2 import FEATURES
from tests.solver.random_problems import random_problem, random_solution
from tests.solver.weeks import week


@pytest.fixture(autouse=True, scope="module")
def _compiled():
    prepare()


def walk(rng, problem):
    """Yields after jumps to random timetables, and after runs of moves of which some are made and some taken back."""
    model = Model(problem)
    t = model.new_tables(rng.randrange(1000))
    yield model, t
    for unplaced in (0.3, 0.1, 0):
        go_to(t, model.assignments_of(random_solution(rng, problem, unplaced)))
        yield model, t
    decay_weights(t, 0.0, BASE_WEIGHT)
    for tolerance in (0, 5, 1000) if MoveSelector(t) else ():
        anneal(t, 60, 5.0 * model.scale, 0.05, tolerance, 30, 10)
        yield model, t
        tabu_on_conflicts(t, 40, tolerance == 5, float(tolerance > 5))
        yield model, t


def assert_agreement(rng, problem):
    checker = Checker(problem)
    for model, t in walk(rng, problem):
        state, report = t.state[0], checker.check(model.solution(current(t)))
        assert (state["hard"], state["soft"] / model.scale) == (
            report.hard_by_week,
            pytest.approx(report.cost, abs=1e-5),
        )
        assert (state["conflicts"] > 0) == (state["penalty"] > 0) == (report.hard > 0)
    best = checker.check(model.solution(t.best))
    assert (state["best_hard"], state["best_soft"] / model.scale) == (
        best.hard_by_week,
        pytest.approx(best.cost, abs=1e-5),
    )
    running = int(state["penalty"]), int(state["rule_penalty"])
    decay_weights(t, 1.0, BASE_WEIGHT)  # changes no weight, and counts the penalty afresh
    assert (state["penalty"], state["rule_penalty"]) == running


def test_every_kind_has_a_kernel_form():
    assert set(FORMS) == set(CATALOGUE)


@pytest.mark.parametrize("kind", CATALOGUE)
def test_one_kind(kind):
    for seed in range(24):
        rng = random.Random(f"{kind} {seed}")
        kinds = ["fairness", "time_preference", "load", "max_days"] if kind == "fairness" else [kind]
        assert_agreement(
            rng, random_problem(rng, kinds, rules=4 if kind == "fairness" else 2, new=FEATURES if seed % 2 else ())
        )


@pytest.fixture(params=["masks looked up", "masks measured"])
def _tables_or_none(request, monkeypatch):
    if request.param == "masks measured":
        monkeypatch.setattr("solver.kernel.assembly.packing.MOST_TABULATED", 0)


@pytest.mark.usefixtures("_tables_or_none")
def test_all_kinds_at_once():
    for seed in range(60):
        rng = random.Random(seed)
        assert_agreement(rng, random_problem(rng, rules=20, offerings=8, days=4, periods=7))


def test_days_too_long_for_tables():
    for seed in range(50):
        rng = random.Random(seed)
        assert_agreement(rng, random_problem(rng, rules=20, offerings=8, days=4, periods=24, new=()))


@pytest.mark.parametrize(
    "features",
    ["weeks", "bells", "parallel", "at_once", "bells at_once weeks", "bells parallel weeks", "shifts staffing"],
)
def test_the_demands_that_always_hold(features):
    for seed in range(40):
        rng = random.Random(f"{features} {seed}")
        assert_agreement(rng, random_problem(rng, ["max_days"], rules=1, offerings=10, new=features.split()))


@pytest.mark.usefixtures("_tables_or_none")
def test_gaps_that_lunch_excuses():
    kinds = ["lunch", "max_gaps_per_day", "max_gaps_per_week"]
    for seed in range(40):
        rng = random.Random(seed)
        assert_agreement(rng, random_problem(rng, kinds, rules=12, offerings=8, periods=8))


@pytest.mark.parametrize(
    ("rule", "layout", "cost"),
    [
        ({"kind": "max_span_per_day", "limit": 2, "longer_days": 1}, "0:0 0:4", 2),
        ({"kind": "start_early", "limit": 1}, "0:3", 2),
        ({"kind": "min_doubles", "limit": 2}, "0:0-1", 1),
        ({"kind": "max_days", "limit": 1}, "0:0 0:4", 0),
    ],
)
def test_a_week_of_one_day(rule, layout, cost):
    problem, solution = week(layout, [rule | {"teachers": "all", "weight": 1}], days=["Mon"])
    model = Model(problem)
    t = model.new_tables(0)
    go_to(t, model.assignments_of(solution))
    assert t.state["soft"][0] == Checker(problem).check(solution).cost == cost


def test_a_sum_of_one_reading_keeps_that_reading_s_own_bounds():
    """Four periods are one over the probe's three, and that one is within the sum's limit of one."""
    problem, _ = week("0:0-3", [{"kind": "max_days", "teachers": "all", "limit": 1, "weight": 1}], days=["Mon"])
    plan = Plan(problem, 1)
    instance = RuleInstance(plan, next(lesson_sets(problem)), plan.every_week, 1, False)
    instance.count_sum(instance.daily(Probe(BUSY, plan.whole_day, high=3)), high=1)
    (probe,) = plan.tracks[instance.track].probes[0]
    assert (probe.high, plan.accumulators[probe.accumulator].high) == (3, 1)
