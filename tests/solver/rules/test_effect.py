import random
from dataclasses import replace

import pytest

from solver.check import check
from solver.document import from_document
from solver.rules.effect import why_no_effect
from tests.solver.random_problems import random_problem, random_solution
from tests.solver.weeks import document

SHEETS = [{"id": name, "subject": "Art", "groups": ["A"], "lessons": [{"length": 1}]} for name in ("one", "two")]


@pytest.mark.parametrize(
    ("rule", "reason"),
    [
        ({"kind": "same_times", "offerings": ["one", "two"]}, "Take them together"),
        ({"kind": "same_times", "offerings": "all"}, "Take them together"),
        ({"kind": "same_times", "offerings": ["one", "two"], "together": True}, None),
        ({"kind": "same_start", "offerings": ["one", "two"]}, "Take them together"),
        ({"kind": "same_start", "offerings": ["one"]}, "nothing to compare"),
        ({"kind": "min_days_between", "offerings": "all", "limit": 1}, None),
        ({"kind": "different_days", "groups": ["A"]}, "nothing to compare"),
        ({"kind": "max_days", "groups": "all", "limit": 3}, "every timetable"),
        ({"kind": "max_days", "groups": "all", "limit": 1, "weight": 0}, "weight is 0"),
        ({"kind": "max_days", "groups": "all", "limit": 1, "tags": ["gone"]}, "No lesson"),
        ({"kind": "max_days", "teachers": "all", "limit": 1}, None),
        ({"kind": "min_days", "teachers": ["Ana"], "limit": 1}, None),
        ({"kind": "travel_time", "groups": ["A"]}, "asks for a room"),
    ],
)
def test_the_reason(rule, reason):
    problem = from_document(document(rules=[{"weight": "hard"} | rule], offerings=SHEETS))
    found = why_no_effect(problem, problem.rules[0])
    assert found is None if reason is None else reason in found.say()


def test_no_timetable_breaks_a_rule_that_is_said_to_have_no_effect():
    flagged = 0
    for seed in range(150):
        rng = random.Random(seed)
        problem = random_problem(rng, rules=12)
        idle = replace(problem, rules=tuple(rule for rule in problem.rules if why_no_effect(problem, rule)))
        flagged += len(idle.rules)
        for _ in range(4):
            assert [one for one in check(idle, random_solution(rng, idle)).violations if one.rule is not None] == []
    assert flagged > 100
