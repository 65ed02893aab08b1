from dataclasses import replace

import pytest

from solver.check import check
from solver.control import Settings
from solver.document import from_document
from solver.problem import Rule
from solver.solution import Placement, Solution
from solver.solve import solve
from solver.staffing import in_step
from tests.solver.weeks import document

MORNING_CLASS = [{"name": "A", "shifts": ["morning"], "day_lengths": [3, 4, 3]}]


def school(rules=(), periods=2, **planning):
    lessons = [{"length": 1}] * periods
    return from_document(document(lessons, rules, teachers=[{"name": "Ana", **planning}], groups=MORNING_CLASS))


def with_teacher(problem, **fields):
    return in_step(replace(problem, teachers=(replace(problem.teachers[0], **fields),)))


@pytest.mark.parametrize(("taught", "share", "periods"), [(8, 1 / 3, 4), (8, 0.33, 4), (5, 0.333333, 3), (8, 0.2, 2)])
def test_a_share_is_of_teaching_and_planning_together(taught, share, periods):
    assert len(school(periods=taught, planning_share=share).offerings[1].lessons) == periods


def test_planning_fills_gaps_is_no_load_and_stays_in_the_shifts_taught():
    rules = [
        {"kind": "max_gaps_per_day", "teachers": "all", "limit": 0, "weight": 1},
        {"kind": "load", "teachers": "all", "weight": 100},
    ]
    problem = school(rules, planning_periods=1, max_hours=2)

    def report(day, period):
        return check(problem, Solution((Placement(0, 0), Placement(0, 2), Placement(day, period))))

    assert report(0, 1).score == (0, 0)
    assert report(1, 1).score == (0, 1)
    assert report(1, 3).violations[0].text.say() == (
        "Hora-atividade of Ana on Tue at 13:00 is outside the shifts in which that teacher teaches"
    )
    assert report(1, 3).violations[0].text.say("pt").startswith("Hora-atividade de Ana ")
    assert report(0, 0).violations[0].text.say("pt").startswith("Ana tem Art com A e Hora-atividade ")


@pytest.mark.parametrize("method", ["annealing", "exact", "enumeration"])
def test_with_a_class_of_two_shifts_planning_follows_the_shift_that_is_taught(method):
    rules = [{"kind": "avoid_periods", "teachers": "all", "periods": [3, 4, 5], "weight": 1}]
    problem = from_document(
        document([{"length": 1, "at": [0, 3]}], rules, teachers=[{"name": "Ana", "planning_periods": 2}])
    )
    in_the_morning = check(problem, Solution((Placement(0, 3), Placement(1, 0), Placement(1, 1))))
    assert [(one.kind, one.count) for one in in_the_morning.violations if one.hard] == [
        ("planning_in_taught_shifts", 1)
    ]
    assert solve(problem, Settings(method, threads=1, steps=100_000)).report.score == (0, 3)


def test_a_rule_for_all_sheets_leaves_planning_alone():
    rule = {"kind": "min_days_between", "offerings": "all", "limit": 1, "weight": "hard"}
    places = (Placement(0, 0), Placement(1, 0), Placement(2, 0), Placement(2, 1))
    problem = school([rule], planning_periods=2)
    assert check(problem, Solution(places)).hard == 0
    named = replace(problem.rules[0], targets=("Hora-atividade Ana",))
    assert check(replace(problem, rules=(named,)), Solution(places)).hard == 1


def test_the_sheet_follows_the_teachers_number_and_takes_its_rules_along():
    problem = school(planning_periods=3)
    assert in_step(problem) is problem
    sheet = problem.offerings[1]
    pinned = replace(sheet, lessons=(replace(sheet.lessons[0], at=(0, 1)), *sheet.lessons[1:]))
    rule = Rule("same_day", "lessons", ((sheet.id, 0), (sheet.id, 2)), 1)
    problem = replace(problem, offerings=(problem.offerings[0], pinned), rules=(rule,))
    fewer = with_teacher(problem, planning_periods=2)
    assert fewer.offerings[1] == replace(pinned, lessons=pinned.lessons[:2])
    assert fewer.rules[0].targets == ((sheet.id, 0),)
    none = with_teacher(problem, planning_periods=None)
    assert (none.offerings, none.rules) == (problem.offerings[:1], ())


def test_a_meeting_takes_all_teachers_or_those_of_an_area():
    made = document(
        teachers=[{"name": "Ana"}, {"name": "Beto", "areas": ["arts"]}, {"name": "Cida"}],
        subjects=[{"name": "Art", "area": "arts"}],
    )
    meeting = {"subject": "Art", "lessons": [{"length": 1}]}
    made["offerings"] += [
        meeting | {"id": "all", "all_teachers": True},
        meeting | {"id": "x", "teacher_areas": ["arts"]},
    ]
    assert [row.teachers for row in from_document(made).offerings[1:]] == [("Ana", "Beto", "Cida"), ("Ana", "Beto")]
