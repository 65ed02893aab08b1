"""Each kind's count, worked out from its definition."""

import random
from dataclasses import replace

import pytest

from solver.check import check
from solver.derive import stay_near
from solver.document import from_document, to_document
from solver.rules import CATALOGUE
from solver.rules.wording import describe
from solver.solution import Placement, Solution
from tests.solver.random_problems import random_problem, random_solution
from tests.solver.weeks import document, week

MORNINGS = [[[day, period] for period in range(3)] for day in range(3)]
COUNTS = [
    ("starts", {"periods": [0], "times": [[1, 3]]}, "0:0 1:3 2:3-4", 1),
    ("starts", {"periods": [0], "per_period": True}, "0:0 2:3-4", 2),
    ("avoid_periods", {"periods": [1, 2]}, "0:0-2 1:0", 1),
    ("avoid_periods", {"periods": [1, 2], "per_period": True}, "0:0-2 1:0", 2),
    ("max_simultaneous", {"limit": 1}, "0:0-1 0:0-1 0:1", 3),
    ("max_days", {"limit": 1}, "0:0 1:0 2:0", 2),
    ("max_days", {"limit": 0, "days": [0, 1], "periods": [5]}, "0:5 1:0 2:5", 1),
    ("min_days", {"limit": 3}, "0:0 0:1", 2),
    ("max_day_span", {"limit": 1}, "0:0 2:0", 2),
    ("late_then_early", {"late": [5], "early": [0]}, "0:5 1:0 1:5 2:1", 1),
    ("min_rest", {"limit": 2}, "0:5 1:1 1:4 2:1 2:5", 1),
    ("min_rest", {"limit": 1, "circular": True}, "0:0 2:5", 1),
    ("busy_periods", {"windows": MORNINGS, "minimum": 2, "limit": 2}, "0:0-2 1:0", 4),
    ("busy_periods", {"windows": MORNINGS, "minimum": 2, "empty_ok": True}, "0:0-2 1:0", 1),
    ("busy_windows", {"windows": MORNINGS, "limit": 1}, "0:0 1:2 2:3", 1),
    ("max_periods_per_day", {"limit": 1}, "0:0-2 1:0-1", 3),
    ("max_periods_per_day", {"limit": 1, "once": True}, "0:0-2 1:0-1", 2),
    ("max_run", {"limit": 1, "once": True}, "0:0-2 0:4-5 1:0", 2),
    ("busy_periods", {"limit": 1, "once": True}, "0:0-2 1:0", 1),
    ("min_periods_per_day", {"limit": 2}, "0:0 1:0-1", 1),
    ("min_periods_per_day", {"limit": 2, "every_day": True}, "0:0 1:0-1", 3),
    ("max_gaps_per_day", {"limit": 1}, "0:0 0:4 1:0 1:2", 2),
    ("max_gaps_per_day", {"limit": 0, "per_shift": True}, "0:0 0:3 0:5", 1),
    ("max_gaps_per_week", {"limit": 1}, "0:0 0:4 1:0 1:2", 3),
    ("idle_periods", {"windows": MORNINGS, "limit": 0}, "0:0 0:2 0:5", 1),
    ("max_run", {"limit": 2}, "0:0-1 0:2-3 0:5", 2),
    ("max_span_per_day", {"limit": 3}, "0:0 0:4 1:0-2", 2),
    ("max_span_per_day", {"limit": 2, "longer_days": 1}, "0:0 0:4 1:0-2", 3),
    ("no_lone_lesson", {}, "0:0 0:2-3 0:5", 2),
    ("start_early", {}, "0:1 1:2 2:0", 3),
    ("start_early", {"limit": 1}, "0:1 1:2 2:0", 2),
    ("min_doubles", {"limit": 3}, "0:0 0:1 1:2 1:3", 2),
    ("blocks", {"limit": 1, "longest": 2}, "0:0 0:1 0:2 1:0", 2),
    ("blocks", {"minimum": 2, "length": 2}, "0:0 0:1 1:2 1:3", 1),
    ("block_starts", {"times": [[0, 0]], "length": 2}, "0:0 0:1 1:0 1:1 2:0", 2),
    ("spread", {"limit": 1}, "0:0 0:1 0:4", 2),
    ("spread", {"limit": 1, "blocks": True}, "0:0 0:1 0:4", 1),
    ("spread", {"bounds": [[0, 0], [2, 2], [0, 1]]}, "0:0 1:0", 2),
    ("min_days_between", {"limit": 2}, "0:0 0:1 1:0", 3),
    ("min_days_between", {"limit": 2, "graded": True}, "0:0 0:1 1:0", 4),
    ("max_days_between", {"limit": 1}, "0:0 1:0 2:0", 1),
    ("min_gap_between", {"limit": 2}, "0:0 0:2 0:5", 1),
    ("not_adjacent", {}, "0:1 0:2 0:3", 1),
    ("adjacent_if_same_day", {}, "0:0 0:2 1:0 1:1", 1),
    ("same_start", {}, "0:0 1:0", 1),
    ("same_day", {}, "0:0 0:1 1:0", 2),
    ("same_period", {}, "0:0 1:0 2:1", 2),
    ("not_overlapping", {}, "0:0-2 0:1-2 1:0", 2),
    ("grouped", {}, "0:2 0:0 0:1", 0),
    ("grouped", {}, "0:3 0:0 0:1", 1),
    ("in_order", {}, "1:0 0:0 0:1", 1),
    ("in_order", {"if_same_day": True}, "1:0 0:1 0:0", 1),
    ("consecutive", {}, "0:0 0:1 0:3", 1),
    ("ends_day", {}, "0:0 0:2 0:4 1:0", 3),
    ("prefer_rooms", {"rooms": ["N1"]}, "0:0@N1 0:1@S1 0:2", 1),
    ("room_rank", {}, "0:0@N1 0:1@N2 0:2@S1", 3),
    ("empty_seats", {"limit": 4}, "0:0@N1 0:1@N2 0:2@S1", 12),
    ("missing_seats", {}, "0:0@N1 0:1@N2", 5),
    ("max_rooms", {}, "0:0@N1 0:1@N2 0:2@S1 1:0@N1", 2),
    ("same_room_if_adjacent", {}, "0:0@N1 0:1@N2 0:3@S1", 1),
    ("travel", {"limit": 10}, "0:0@N1 0:1@N2 0:2@S1 0:4@N1", 1),
    ("building_gap", {"limit": 2}, "0:0@N1 0:2@S1 0:5@N1", 1),
    ("max_building_changes", {"limit": 1}, "0:0@N1 0:1 0:2@S1 0:5@N1 1:0@N1 1:1@S1", 1),
    ("max_building_changes", {"limit": 1, "per_week": True}, "0:0@N1 0:2@S1 0:5@N1 1:0@N1 1:1@S1", 2),
    ("travel_time", {}, "0:0@N1 0:1@S1 0:3@N1 1:0@N1 1:1@N2", 1),
    ("rest_hours", {"limit": 17}, "0:5 1:0 1:5 2:1", 1),
    ("rest_hours", {"limit": 40.5}, "0:5 2:0", 1),
    ("rest_hours", {"limit": 40}, "0:5 2:0", 0),
    ("max_shifts_per_day", {"limit": 1}, "0:0 0:3 1:0 1:2 2:2-3", 2),
    ("max_shifts_per_day", {"limit": 0, "shifts": ["afternoon"]}, "0:0 0:3 1:0", 1),
    ("lunch", {"periods": [2, 3], "limit": 1}, "0:2 0:3 1:2 2:1-3", 2),
    ("not_right_after", {"first": "Art", "then": "Art"}, "0:0 0:1 0:2 0:3 1:0 1:2", 2),
    ("unbroken_blocks", {}, "0:0 0:1 0:2 0:3 1:3-4 2:0", 2),
    ("max_run", {"limit": 2, "per_shift": True}, "0:1-4 1:0-2", 1),
    ("max_span_per_day", {"limit": 2, "per_shift": True}, "0:2 0:3 0:5", 1),
    ("start_early", {"per_shift": True}, "0:0 0:5", 2),
    ("start_early", {"periods": [3, 4, 5]}, "0:2 0:4", 1),
    ("max_gaps_per_day", {"limit": 0, "periods": [3, 4, 5]}, "0:0 0:3 0:5", 1),
    ("max_gaps_per_day", {"limit": 1, "longer_days": 1}, "0:0 0:3 1:0 1:4", 2),
    ("min_days_between", {"limit": 1, "per_shift": True}, "0:0 0:2 0:3", 1),
    ("max_days_between", {"limit": 0, "graded": True}, "0:0 2:0", 2),
    ("max_days_between", {"limit": 1, "graded": True, "per_shift": True}, "0:0 1:3", 2),
    ("min_gap_between", {"limit": 3, "graded": True, "per_shift": True}, "0:0 0:2 0:3", 2),
    ("adjacent_if_same_day", {"in_one_shift": True}, "0:2 0:3 1:0 1:1", 1),
    ("same_period", {"per_shift": True}, "0:1 1:4 2:3", 2),
    ("consecutive", {"per_shift": True}, "0:1 0:2 0:3", 1),
    ("max_gap_between", {"limit": 1}, "0:0 0:2 0:5 1:0", 2),
    ("max_period_span", {"limit": 3}, "0:1 1:2-3 2:4", 1),
    ("no_partial_overlap", {}, "0:0-1 0:0-1 0:1-2 0:3", 2),
    ("max_days_to_next", {"limit": 1}, "0:0 2:0", 1),
    ("max_days_to_next", {"limit": 1, "circular": True}, "0:0 1:0", 1),
    ("max_split_days", {"limit": 1}, "0:0 0:3 1:2-3 2:0", 1),
    ("max_single_gaps", {"limit": 1}, "0:0 0:2 0:4 1:0 1:3", 1),
    ("max_single_gaps", {"limit": 0, "at_start": True, "per_shift": True}, "0:1 0:4 1:2", 2),
    ("edge_of_day", {}, "0:0 0:2 0:4 1:3", 2),
    ("edge_of_day", {"either": True, "of_teachers": True}, "0:0 0:2 0:4 1:3", 1),
    ("edge_of_day", {"last": True, "per_shift": True}, "0:0 0:2 0:4", 1),
    ("min_simultaneous", {"limit": 2, "times": [[0, 0], [0, 1], [0, 2]]}, "0:0-1 0:0", 3),
    ("min_simultaneous", {"limit": 2, "empty_ok": True, "rooms": ["N1"]}, "0:0-1@N1 0:0@N2", 2),
    ("max_students_at_once", {"limit": 40}, "0:0-1 0:1", 10),
    ("max_in_rooms", {"limit": 1, "rooms": ["N1"], "alone_in_building": True}, "0:0@N1 0:1@N1 0:2@N2 0:3@S1", 2),
    ("room_gap", {"limit": 2}, "0:0@N1 0:2@N2 0:5@N1", 1),
    ("max_room_changes", {"limit": 0}, "0:0@N1 0:1 0:2@N2 0:3@N1 1:0@S1", 2),
    ("max_room_changes", {"limit": 0, "per_shift": True}, "0:0@N1 0:2@N2 0:3@N1", 1),
]
TAG_COUNTS = [  # the lessons have the tags a, b, a and b, none, and c
    ("gap_after_tag", {"limit": 2, "first_tags": ["a"], "then_tags": ["b", "c"]}, "0:0 0:1 0:2 0:3 0:4", 3),
    (
        "gap_after_tag",
        {"limit": 2, "first_tags": ["a"], "then_tags": ["b", "c"], "across_shifts": True},
        "0:0 0:1 0:2 0:3 0:4",
        1,
    ),
    ("tags_not_overlapping", {"among": ["a", "b", "c"]}, "0:0 0:0 0:0 0:0 0:0", 5),
    ("max_tags", {"among": ["a", "b", "c"]}, "0:0 0:1 1:0 2:0 1:1", 3),
    ("max_tags", {"among": ["a", "c"], "each_period": True}, "0:0 0:1 1:0 0:0 0:0", 1),
    ("max_tag_changes", {"limit": 0}, "0:0 0:1 0:2 0:3 0:4", 2),
]
TESTED_ELSEWHERE = {"planning_in_taught_shifts"}  # in test_staffing.py
TESTED_BELOW = {"different_days", "time_preference", "load", "fairness", "subject_rank", "same_times", "keep_previous"}


def test_every_kind_has_a_worked_example():
    assert {kind for kind, *_ in COUNTS + TAG_COUNTS} | TESTED_BELOW | TESTED_ELSEWHERE == set(CATALOGUE)


@pytest.mark.parametrize(("kind", "params", "layout", "count"), COUNTS)
def test_count(kind, params, layout, count):
    assert check(*week(layout, [{"kind": kind, "offerings": "all", "weight": 3, **params}])).cost == 3 * count


@pytest.mark.parametrize(("growth", "cost"), [("linear", 3), ("square", 9), ("step", 1)])
def test_growth_applies_to_the_whole_count_of_a_set(growth, cost):
    rule = {"kind": "max_periods_per_day", "groups": "all", "limit": 1, "growth": growth, "weight": 1}
    assert check(*week("0:0-2 1:0-1", [rule])).cost == cost


def test_closed_periods_and_breaks_are_not_gaps():
    rule = {"kind": "max_gaps_per_week", "teachers": "all", "limit": 0, "weight": 1}
    teachers = [{"name": "Ana", "availability": [".x....", "......", "......"]}]
    assert check(*week("0:0 0:5", [rule], teachers=teachers, breaks=[[0, 2]])).cost == 2


def test_preferences_load_and_fairness():
    teachers = [{"name": "Ana", "priority": 2, "max_hours": 2, "availability": ["+.?...", "......", "......"]}]
    rules = [
        {"kind": "time_preference", "teachers": "all", "costs": [1, 5, 9], "weight": 1},
        {"kind": "load", "teachers": "all", "weight": 10},
        {"kind": "fairness", "teachers": "all", "limit": 2, "weight": 100},
    ]
    report = check(*week("0:0-2", rules, teachers=teachers, hours_per_period=0.75))
    costs = {kind: part.cost for (kind, _), part in report.by_rule().items()}
    assert costs == {"time_preference": 30, "load": 2.5, "fairness": 3100}


def test_subject_rank_and_parallel_sheets():
    sheet = {"subject": "Art", "assign_teacher": True, "lessons": [{"length": 2}]}
    problem = from_document(
        document(
            rules=[
                {"kind": "subject_rank", "teachers": "all", "weight": 10},
                {"kind": "same_times", "offerings": "all", "together": True, "weight": 1},
            ],
            teachers=[{"name": "Ana", "subject_ranks": ["Art"]}, {"name": "Beto", "areas": ["arts"]}],
            subjects=[{"name": "Art", "area": "arts"}],
            offerings=[sheet | {"id": "one"}, sheet | {"id": "two"}],
        )
    )
    solution = Solution((Placement(0, 0, None, ("Ana",)), Placement(0, 1, None, ("Beto",))))
    assert check(problem, solution).score == (0, 10 + 60 + 2)


@pytest.mark.parametrize(("kind", "params", "layout", "count"), TAG_COUNTS)
def test_count_by_tags(kind, params, layout, count):
    sheets = [
        {"id": str(number), "subject": "Art", "groups": ["A"], "tags": list(tags), "lessons": [{"length": 1}]}
        for number, tags in enumerate(("a", "b", "ab", "", "c"))
    ]
    rule = {"kind": kind, "groups": "all", "weight": 3, **params}
    timetable = Solution(tuple(Placement(*map(int, word.split(":"))) for word in layout.split()))
    assert check(from_document(document(rules=[rule], offerings=sheets)), timetable).cost == 3 * count


def test_a_parameter_of_format_2_makes_a_document_of_format_2():
    rules = ({"kind": "max_run", "groups": "all", "weight": 1, "limit": 2, "per_shift": flag} for flag in (False, True))
    assert [to_document(from_document(document(rules=[rule])))["format"] for rule in rules] == [1, 2]


def test_two_subjects_may_not_share_a_day_but_two_lessons_of_one_may():
    sheets = [{"id": name, "subject": name, "groups": ["A"], "lessons": [{"length": 1}] * 3} for name in ("Art", "Law")]
    rule = {"kind": "different_days", "groups": "all", "weight": 1}
    problem = from_document(document(rules=[rule], subjects=[{"name": "Art"}, {"name": "Law"}], offerings=sheets))
    times = [(0, 0), (0, 1), (1, 0), (1, 1), (1, 2), (2, 0)]
    assert check(problem, Solution(tuple(Placement(*time) for time in times))).score == (0, 1)


def test_a_change_of_room_costs_less_than_a_change_of_time():
    problem, before = week("0:0@N1 1:0@N1")
    first, second = before.placements
    after = Solution((replace(first, room="S1"), replace(second, day=2)))
    assert [violation.cost for violation in check(stay_near(problem, before, 10), after).violations] == [10, 30]


@pytest.mark.parametrize("kind", CATALOGUE)
def test_every_rule_and_breach_reads_in_both_languages(kind):
    sentences = []
    for seed in range(12):
        rng = random.Random(seed)
        problem = random_problem(rng, [kind, kind, "time_preference"], new=seed % 2 == 1 or ())
        sentences += [violation.text for violation in check(problem, random_solution(rng, problem, 0.1)).violations]
        sentences += [describe(problem, rule) for rule in problem.rules]
    assert all("{" not in text.say("pt") and text.say("pt") != text.say("en") for text in sentences)
