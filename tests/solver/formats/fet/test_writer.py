import random
import shutil
from dataclasses import replace

import pytest

from benchmarks import fet_cl
from solver.check import check
from solver.formats import not_written, read_problem, read_solution, write_problem, write_result
from solver.problem import Group, Lesson, Offering, Period, Problem, Room, Rule, Subject, Teacher, WeekSet
from solver.rules import CATALOGUE
from solver.solution import Placement, Solution
from tests.solver.formats.fet.files import activity, constraint, school
from tests.solver.formats.samples import clean_timetables, example

UNKNOWN = constraint("ActivityFacesSouth", 90, Activity_Id=40)
DATA = school([activity(40), activity(7)], [UNKNOWN])
PROBLEM = read_problem("a.fet", DATA)


def test_an_unchanged_problem_is_the_file_that_came_in():
    assert write_problem("b.fet", replace(PROBLEM, name="2027")) == DATA
    assert not_written("b.fet", PROBLEM) == ()
    locked = read_problem("b.fet", write_result("b.fet", PROBLEM, Solution((Placement(0, 1), Placement(2, 3)))))
    assert {entry.lesson.ref: entry.lesson.at for entry in locked.index.lessons} == {"40": (0, 1), "7": (2, 3)}
    assert locked.left_out == PROBLEM.left_out


def test_an_edited_problem_keeps_its_activity_ids_and_says_what_is_lost():
    first, second = PROBLEM.offerings
    edited = replace(
        PROBLEM,
        offerings=(replace(first, lessons=(*first.lessons, Lesson(2))), second),
        rules=(Rule("max_gaps_per_day", "teachers", "all", 3, {"limit": 1}),),
    )
    again = read_problem("b.fet", write_problem("b.fet", edited))
    assert [(entry.lesson.ref, entry.length) for entry in again.index.lessons] == [("40", 1), ("41", 2), ("7", 1)]
    assert [text.say() for text in not_written("b.fet", edited)] == [
        "Not written: 1 demand of type ConstraintActivityFacesSouth in the imported file",
        "Rule 1 is not written: At most 1 gap a day",
    ]


def test_names_stay_text_and_deep_classes_keep_their_students():
    name = '<a href="x">&\r\n=1'
    edited = replace(
        PROBLEM, teachers=(*PROBLEM.teachers, Teacher(name)), groups=(*PROBLEM.groups, Group("All", 9, ("Y",)))
    )
    again = read_problem("b.fet", write_problem("b.fet", edited))
    assert name in again.index.teachers
    assert all(again.index.leaves(group) == edited.index.leaves(group) for group in edited.index.groups)


@pytest.mark.parametrize("name", ["iffar", "small-school", "training-centre", "ufes-computing"])
def test_a_school_of_ours_opens_whole_as_a_fet_file(name):
    problem = example(name)
    again = read_problem("a.fet", write_problem("a.fet", problem))
    assert again.left_out == ()
    assert [(entry.length, set(entry.leaves)) for entry in again.index.lessons] == [
        (entry.length, set(entry.leaves)) for entry in problem.index.lessons
    ]
    assert all(text.say("en") != text.say("pt") for text in not_written("a.fet", problem))


@pytest.mark.parametrize("kind", CATALOGUE)
def test_a_clean_timetable_is_clean_in_the_new_file(kind):
    for problem, solution in clean_timetables(
        random.Random(kind), [kind], 4, hard_share=0.7, new=CATALOGUE[kind].format > 1 or ()
    ):
        data = write_result("a.fet", problem, solution)
        again = read_problem("a.fet", data)
        assert again.left_out == ()
        assert check(again, read_solution("a.fet", again, data)).hard == 0


@pytest.mark.skipif(not shutil.which("fet-cl"), reason="fet-cl is not installed")
def test_fet_accepts_clean_timetables_of_random_problems():
    for problem, solution in clean_timetables(random.Random(1), None, 30, hard_share=0.7):
        outcome = fet_cl.generate(write_result("a.fet", problem, solution), seconds=5)
        assert outcome.solved, outcome.message


@pytest.mark.parametrize("feature", ["weeks", "bells", "parallel", "at_once", "shifts", "staffing"])
def test_a_clean_timetable_of_format_2_is_clean_in_the_new_file(feature):
    for problem, solution in clean_timetables(random.Random(feature), None, 25, hard_share=0.7, new={feature, "kinds"}):
        data = write_result("a.fet", problem, solution)
        again = read_problem("a.fet", data)
        assert again.left_out == ()
        assert check(again, read_solution("a.fet", again, data)).hard == 0


@pytest.mark.skipif(not shutil.which("fet-cl"), reason="fet-cl is not installed")
def test_fet_accepts_clean_timetables_of_format_2():
    for problem, solution in clean_timetables(random.Random(2), None, 30, hard_share=0.7, new=True):
        outcome = fet_cl.generate(write_result("a.fet", problem, solution), seconds=5)
        first_week = any(problem.index.weeks.holds(place.weeks, 0) for place in solution.placements)
        assert outcome.solved or not first_week, outcome.message


def test_format_2_is_written_as_far_as_fet_can_say_it_and_the_rest_is_listed():
    def sheet(name, length=1, weeks=(), **fields):
        return Offering(name, "Art", (Lesson(length, rooms=("Gym",), weeks=weeks),), ("A",), **fields)

    problem = Problem(
        ("Mon",),
        (Period(shift="morning"), Period(shift="morning"), Period(shift="evening")),
        weeks=(WeekSet("Odd", every=2, first=0), WeekSet("Even", every=2, first=1)),
        groups=(Group("A", 30, shifts=("morning",)),),
        rooms=(Room("Gym", at_once=2),),
        subjects=(Subject("Art"),),
        offerings=(
            sheet("Judo", parallel="Sport"),
            sheet("Dance", 2, parallel="Sport"),
            sheet("Chess", weeks=("Even",)),
        ),
    )
    again = read_problem("a.fet", write_problem("a.fet", problem))
    assert again.groups[0].availability == ("..x",)
    assert [(row.groups, row.size, row.active) for row in again.offerings] == [
        ((), 30, True),
        (("A",), None, True),
        (("A",), None, False),
    ]
    assert {rule.kind for rule in again.rules} == {"starts", "same_start", "max_simultaneous"}
    assert [text.say().rpartition(": ")[2] for text in not_written("a.fet", problem)] == ["Chess", "Sport", "Gym"]
