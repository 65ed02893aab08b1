from dataclasses import replace

from solver.problem import Lesson, Offering, WeekSet
from tests.support.school import CLOCK, school, week
from timetable.grids.figures import figures_of
from timetable.grids.schedule import Schedule

# Ana: Monday at 07:00 and 09:00, and Tuesday at 09:00. Bia: Monday evening, and Tuesday from 07:00 to 09:00.
GAPPY = (0, 0), (0, 2), (1, 0), (1, 2), (0, 3)


def figures(problem, times=GAPPY, placed=None):
    solution = placed or week(problem, *times)
    return {figure.key: figure for figure in figures_of(Schedule(problem, solution))}


def values(found):
    return {key: (one.value, one.out_of) for key, one in found.items() if key != "worst_off"}


def test_each_figure_and_whom_it_leaves_short():
    found = figures(school())
    assert values(found) == {
        "teacher_gaps": (1, None),
        "class_gaps": (1, None),
        "days_off": (0, 1),
        "doubles": (1, 1),
        "lone_lessons": (2, None),
    }
    assert [(case.name, case.detail.say(), case.lessons) for case in found["class_gaps"].cases] == [
        ("1A", "1 gap (Mon)", (0, 1, 4))
    ]
    assert [(case.name, case.words.say()) for case in found["worst_off"].cases] == [
        ("Ana", "1 gap; lessons on 2 days, and not 1; 1 day with one lesson"),
        ("Bia", "1 day with one lesson"),
    ]


def test_where_nobody_asked_for_a_day_off_those_who_have_one_are_counted():
    days_off = figures(school(rules=[]), ((0, 0), (0, 1), (1, 0), (0, 2), (0, 2)))["days_off"]
    assert (days_off.title.en, days_off.value, days_off.out_of) == ("Teachers with a day off", 1, 2)


def test_a_double_is_lost_to_a_split_or_to_a_break_that_a_rule_minds():
    asked = {"kind": "min_doubles", "offerings": ["m1"], "limit": 1, "weight": 1}
    assert values(figures(school(rules=[asked])))["doubles"] == (1, 2)
    paused = [CLOCK[0] | {"end": "07:40"}, *CLOCK[1:]]
    assert values(figures(school(periods=paused, rules=[])))["doubles"] == (1, 1)
    unbroken = {"kind": "unbroken_blocks", "offerings": "all", "weight": 1}
    assert values(figures(school(format=2, periods=paused, rules=[unbroken])))["doubles"] == (0, 1)


def test_lunch_is_no_gap():
    lunch = {"kind": "lunch", "teachers": "all", "periods": [1], "limit": 1, "weight": 1}
    assert values(figures(school(format=2, rules=[lunch])))["teacher_gaps"] == (0, None)


def with_sheets(*sheets):
    problem = school()
    return replace(
        problem, offerings=(*problem.offerings, *sheets), weeks=(WeekSet("A", every=2), WeekSet("B", every=2, first=1))
    )


def test_a_fortnightly_lesson_fills_a_gap_in_half_of_the_weeks():
    problem = with_sheets(Offering("extra", "Lab", (Lesson(1, weeks=("A",)),), ("1A",), ("Ana",)))
    found = values(figures(problem, (*GAPPY, (0, 1))))
    assert (found["teacher_gaps"], found["class_gaps"]) == ((0.5, None), (0.5, None))


def test_planning_hours_fill_a_teachers_gap_and_options_fill_their_classes():
    planning = Offering("planning", "Lab", (Lesson(1),), (), ("Ana",), planning=True)
    options = (Offering(name, name, (Lesson(1),), ("1A",), (), parallel="block") for name in ("Art", "Lab"))
    found = values(figures(with_sheets(planning, *options), (*GAPPY, (0, 1), (0, 1), (0, 1))))
    assert (found["teacher_gaps"], found["class_gaps"]) == ((0, None), (0, None))
