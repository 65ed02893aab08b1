import random

import pytest
from django.utils import translation

from solver.check import check
from tests.solver.random_problems import random_problem, random_solution
from tests.timetable.reports.school import printout, school, texts
from timetable.grids.schedule import Schedule


def test_load_gaps_days_and_wishes():
    load, unmet = printout("load").sections
    assert texts(load)[1:] == [
        ["Ana", "4", "3", "≤ 4", "2", "2", "1", "3", "1", "1 of 4", "41"],
        ["Bento", "3", "2.25", "", "2", "2", "0", "", "", "1 of 1", "6"],
        ["Célia", "3", "2.25", "", "2", "2", "0", "", "", "1 of 1", "6"],
    ]
    assert [row[1:] for row in texts(unmet)[1:]] == [
        ["Ana teaches Arte, choice number 2", "20"],
        ["Ana: Arte on Terça at 09:30 uses a time marked reluctant", "5"],
        ["Ana: 1 gap in the week (Terça)", "3"],
    ]


def test_a_first_choice_at_preferred_times_is_a_wish_met_although_it_has_a_cost():
    (load,) = printout("load", school({("art", 0): None})).sections
    assert texts(load)[1][-2:] == ["4 of 4", "13"]


def test_the_assignment_prices_each_choice():
    (section,) = printout("assignment").sections
    assert texts(section)[1:4] == [
        ["Ana", "Arte", "1B", "0.75", "Choice number 2", "20", "5", "25"],
        ["Ana", "Matemática", "1A", "2.25", "Choice number 1", "10", "3", "13"],
        ["Bento", "Química", "1A-x", "1.5", "Set in the offer sheet", "", "4", "4"],
    ]
    assert [(row[0], row[-1]) for row in texts(section)[-3:]] == [
        ("Assignments", "50"),
        ("Other rules", "3"),
        ("Total", "53"),
    ]


def test_portuguese_has_its_words_and_its_decimal_comma():
    with translation.override("pt-br"):
        assert texts(printout("assignment").sections[0])[1][3:5] == ["0,75", "Opção número 2"]


@pytest.mark.parametrize("seed", range(25))
def test_the_rows_of_the_assignment_add_up_to_the_cost_that_check_gives(seed):
    rng = random.Random(seed)
    problem = random_problem(rng, kinds=["subject_rank", "time_preference", "max_days", "load"], hard_share=0.1)
    solution = random_solution(rng, problem)
    (section,) = printout("assignment", Schedule(problem, solution)).sections
    *rows, _, other, _ = (row[-1].value for row in section.rows[1:])
    assert sum(rows) + other == pytest.approx(check(problem, solution).cost)
