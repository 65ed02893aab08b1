import shutil
from dataclasses import replace

import pytest

from benchmarks import fet_cl
from solver.check import check
from solver.formats import not_written, read_problem, read_solution, write_problem, write_result
from solver.problem import Subject
from tests.solver.formats.fet import cases, newer_cases

CASES = cases.CASES | newer_cases.CASES


def each_case(keep=lambda case: True):
    kept = {name: case for name, case in CASES.items() if keep(case)}
    return pytest.mark.parametrize("case", kept.values(), ids=kept)


def verdicts(problem, case):
    return [
        check(problem, read_solution("t.fet", problem, case.file(words))).hard > 0 for words in (case.good, case.bad)
    ]


@each_case()
def test_a_constraint_accepts_and_refuses_what_fet_does(case):
    problem = read_problem("a.fet", case.file())
    assert problem.left_out == ()
    assert verdicts(problem, case) == [False, True]


@each_case()
def test_a_constraint_survives_being_written_from_its_rules(case):
    problem = replace(read_problem("a.fet", case.file()), origin={})
    if lost := not_written("a.fet", problem):
        untold = any("ActivityTagMinHours" in text or "BetweenActivityTag" in text for text in case.time)
        assert untold or case.fet7 or case.mode != "Official", lost
    elif case.mode == "Mornings_Afternoons":  # the new file has real days, so the timetables are written with it
        timetables = (read_solution("t.fet", problem, case.file(words)) for words in (case.good, case.bad))
        files = [write_result("t.fet", problem, timetable) for timetable in timetables]
        again = read_problem("b.fet", write_problem("b.fet", problem))
        assert [check(again, read_solution("t.fet", again, data)).hard > 0 for data in files] == [False, True]
    else:
        assert verdicts(read_problem("b.fet", write_problem("b.fet", problem)), case) == [False, True]


def edited(problem):
    """As if a coordinator had added a subject, so that the term no longer says what its file said."""
    return replace(problem, subjects=(*problem.subjects, Subject("Latin")))


@each_case(lambda case: case.mode == "Mornings_Afternoons" and not case.fet7)
def test_an_edited_term_of_two_shifts_is_written_in_its_own_mode(case):
    problem = edited(read_problem("a.fet", case.file()))
    again = read_problem("b.fet", write_problem("b.fet", problem))
    assert (not_written("b.fet", problem), again.left_out) == ((), ())
    assert (again.days, again.periods, verdicts(again, case)) == (problem.days, problem.periods, [False, True])


@pytest.mark.skipif(not shutil.which("fet-cl"), reason="fet-cl is not installed")
@each_case(lambda case: not case.fet7)
def test_fet_accepts_the_clean_timetable_in_the_original_file_and_in_a_new_one(case):
    problem = read_problem("a.fet", case.file())
    solution = read_solution("t.fet", problem, case.file(case.good))
    halved = [edited(problem)] if case.mode == "Mornings_Afternoons" else []
    for version in (problem, replace(problem, origin={}), *halved):
        outcome = fet_cl.generate(write_result("t.fet", version, solution), seconds=5)
        assert outcome.solved, outcome.message
        assert read_solution("t.fet", problem, outcome.timetable) == solution
