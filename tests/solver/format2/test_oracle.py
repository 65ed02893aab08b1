"""`check` and the searches, against a scorer and a brute force that share no code with them."""

from math import prod
from random import Random

import pytest

from solver.check import check
from solver.control import Settings
from solver.diagnosis.changes import apply
from solver.document import from_document
from solver.solution import from_rows, to_rows
from solver.solve import solve
from tests.solver.format2.mixes import mix
from tests.solver.format2.oracle import Oracle

STEPS = {"auto": 20_000, "exact": None}


def small(seeds, most):
    """The mixes that have at most so many timetables to try."""
    for seed in seeds:
        oracle = Oracle(mix(seed))
        domains = oracle.domains()
        if 0 < prod(map(len, domains)) <= most:
            yield seed, oracle, domains, from_document(oracle.document)


def agree(cost, report):
    return report.hard > 0 if cost is None else report.score == (0, pytest.approx(float(cost), abs=1e-6))


def test_check_scores_as_the_plain_scorer():
    seen = set()
    for seed, oracle, domains, problem in small(range(250), 3000):
        random, without_clash = Random(seed), list(oracle.timetables(domains))
        timetables = random.sample(without_clash, min(6, len(without_clash)))
        for timetable in timetables + [[random.choice(options) for options in domains] for _ in range(4)]:
            cost = oracle.score(timetable)
            assert agree(cost, check(problem, from_rows(problem, [lesson.row for lesson in timetable]))), seed
            seen.add(None if cost is None else min(cost.denominator, 3))
    assert seen == {None, 1, 2, 3}


@pytest.mark.parametrize("method", STEPS)
def test_a_search_says_what_the_brute_force_finds(method):
    seen = set()
    for seed, oracle, domains, problem in small(range(40), 400):
        costs = {cost for cost in map(oracle.score, oracle.timetables(domains)) if cost is not None}
        result = solve(problem, Settings(method=method, seconds=60, threads=1, steps=STEPS[method]))
        assert result.status in (("optimal", "feasible") if costs else ("impossible",)), seed
        assert agree(min(costs, default=None), result.report), seed
        seen.add(result.status)
    assert seen >= {"optimal", "impossible"}


def one_period(**fields):
    sheet = {"id": "S", "subject": "Art", "groups": ["X"], "teachers": ["T"], "lessons": [fields.pop("lesson")]}
    plain = {"format": 2, "days": ["Mon"], "periods": [{}], "subjects": [{"name": "Art"}], "offerings": [sheet]}
    return from_document(plain | {"teachers": [{"name": "T"}], "groups": [{"name": "X"}]} | fields)


@pytest.mark.parametrize("method", STEPS)
def test_thirds_of_an_hour_add_up_to_whole_points_for_fairness(method):
    problem = one_period(
        lesson={"length": 1, "weeks": ["Third"]},
        weeks=[{"name": "Third", "every": 3}],
        teachers=[{"name": "T", "min_hours": 1}],
        rules=[
            {"kind": "load", "teachers": "all", "weight": 3},
            {"kind": "fairness", "teachers": "all", "limit": 2, "weight": "hard"},
        ],
    )
    result = solve(problem, Settings(method=method, seconds=60, threads=1, steps=STEPS[method]))
    assert result.report.score == (0, 2)


@pytest.mark.parametrize(
    "usual", [{"groups": [{"name": "X", "home_room": "Home"}]}, {"subjects": [{"name": "Art", "room_kind": "studio"}]}]
)
def test_a_fixed_room_is_released_for_the_usual_one(usual):
    rooms = [{"name": "Shut", "availability": ["x"]}, {"name": "Home", "kind": "studio"}]
    problem = one_period(lesson={"length": 1, "room": "Shut"}, rooms=rooms, **usual)
    result = solve(problem, Settings(seconds=60, threads=1))
    offered = {one.changes[0].action: one.changes for one in result.explanation.relaxations if len(one.changes) == 1}
    released = apply(problem, offered["unpin_room"])
    assert to_rows(released, solve(released, Settings(seconds=60, threads=1)).solution)[0]["room"] == "Home"
