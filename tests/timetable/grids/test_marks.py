from dataclasses import replace

from solver.problem import Rule, Teacher
from tests.support.school import COSTLY, PERFECT, school, week
from timetable.grids.schedule import Schedule

PREFERENCE = {"kind": "time_preference", "teachers": "all", "weight": 1, "costs": [0, 1, 5]}


def marks_of(problem, times=PERFECT):
    return Schedule(problem, week(problem, *times)).marks


def said(violations):
    return [violation.text.say() for violation in violations]


def painted(*grid):
    return school(teachers=[{"name": "Ana", "availability": list(grid)}, {"name": "Bia"}], rules=[PREFERENCE])


def test_no_lesson_is_marked_for_a_time_that_nobody_painted():
    marks = marks_of(school(rules=[PREFERENCE]))
    assert (marks.report.cost, marks.wishes) == (6, [])


def test_a_time_to_avoid_is_marked_and_so_is_a_preferred_one_that_went_unused():
    assert said(marks_of(painted("+...", "....")).wishes) == []
    assert said(marks_of(painted("+.?.", "....")).wishes) == ["Ana: Maths on Mon at 09:00 uses a time marked reluctant"]
    (unused,) = marks_of(painted("+...", "+...")).wishes
    assert (unused.text.say(), unused.lessons) == ("Ana: 1 preferred period with no lesson (Tue at 07:00)", ())


def test_a_subject_is_marked_only_if_another_teacher_wanted_it_more():
    def marked(ana, bia):
        problem = school()
        sheets = [
            replace(row, assign_teacher=row.id == "m2", teachers=() if row.id == "m2" else row.teachers)
            for row in problem.offerings
        ]
        teachers = Teacher("Ana", subject_ranks=ana), Teacher("Bia", subject_ranks=bia)
        problem = replace(
            problem, teachers=teachers, offerings=tuple(sheets), rules=(Rule("subject_rank", "teachers", "all", 2),)
        )
        solution = week(problem, *PERFECT)
        places = tuple(replace(one, teachers=one.teachers or ("Ana",)) for one in solution.placements)
        return said(Schedule(problem, replace(solution, placements=places)).marks.wishes)

    assert marked(("Maths",), ("Art", "Maths")) == []
    assert marked(("Art", "Maths"), ()) == []
    assert marked(("Art", "Maths"), ("Maths",)) == ["Ana teaches Maths, choice number 2"]


def test_a_clash_of_a_whole_class_is_one_conflict_whatever_its_sub_groups_periods_and_rooms():
    marks = marks_of(school(), ((0, 0), (0, 0), (1, 0), (0, 2), (0, 2)))
    assert marks.report.hard == 4
    (sentence,) = said(marks.conflicts)
    assert sentence.startswith("1A has Maths and Maths on Mon at 07:00; R1 is used by")


def test_what_one_sub_group_alone_suffers_keeps_its_name():
    marks = marks_of(school(), ((0, 0), (0, 1), (1, 0), (0, 2), (0, 1)))
    assert said(marks.conflicts) == ["1A-x has Maths and Lab on Mon at 08:00"]


def test_a_gap_of_the_whole_class_is_one_wish():
    rule = {"kind": "max_gaps_per_week", "groups": "all", "limit": 0, "weight": 5}
    (wish,) = marks_of(school(rules=[rule]), ((0, 0), (0, 2), (1, 0), (0, 1), None)).wishes
    assert (wish.text.say(), wish.cost) == ("1A: 1 gap in the week (Mon)", 10)


def test_a_day_off_that_was_not_granted_marks_only_the_lightest_day():
    (wish,) = marks_of(school(), COSTLY).wishes
    assert (wish.kind, wish.lessons) == ("max_days", (3,))
