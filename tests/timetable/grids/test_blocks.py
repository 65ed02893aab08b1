import random
from collections import Counter
from dataclasses import replace

import pytest

from solver.check import check
from tests.solver.random_problems import random_problem, random_solution
from tests.support.school import CLASHING, COSTLY, PERFECT, school, week
from timetable.grids.blocks import SCOPES, Sheet


def sheet_of(times, problem=None):
    problem = problem or school()
    solution = week(problem, *times)
    return Sheet(problem, solution, check(problem, solution))


def drawn(grid):
    """Each row's cells: (subject, periods, mark) of a block, "x" where unavailable, "." where free."""
    return [
        [
            (cell.tile.block.offering.subject, cell.length, cell.tile.mark) if cell.tile else ".x"[cell.closed]
            for cell in row.cells
        ]
        for row in grid.rows
    ]


def test_adjacent_lessons_are_one_block_and_an_unused_shift_is_left_out():
    assert drawn(sheet_of(PERFECT).week("groups", "1A")) == [
        [("Maths", 2, ""), ("Art", 2, "")],
        [],
        [("Lab", 1, ""), "."],
    ]


def test_a_sub_group_has_its_class_lessons_and_not_its_siblings():
    assert drawn(sheet_of(PERFECT).week("groups", "1A-y"))[2] == [".", "."]


def test_lessons_in_conflict_stand_side_by_side():
    grid = sheet_of(CLASHING).week("teachers", "Ana")
    assert grid.days == [("Mon", 2), ("Tue", 1)]
    assert drawn(grid) == [[("Maths", 2, "hard"), ".", "."], [("Maths", 1, "hard"), "."], [".", "."]]


def test_a_wish_that_is_not_met_is_marked_apart_from_a_conflict():
    assert "soft" in {tile.mark for tile in sheet_of(COSTLY).tiles("teachers", "Ana")}
    assert {tile.mark for tile in sheet_of(COSTLY).tiles("teachers", "Bia")} == {""}


def test_unavailable_times_show_to_planners_only():
    sheet = sheet_of(PERFECT)
    assert drawn(sheet.week("teachers", "Bia"))[2][1] == "x"
    assert drawn(Sheet(sheet.problem, sheet.solution).week("teachers", "Bia"))[2][1] == "."


def test_a_subject_has_one_colour_in_every_grid():
    sheet = sheet_of(PERFECT)
    colours = {
        (tile.block.offering.subject, tile.colour) for name in ("1A", "2A") for tile in sheet.tiles("groups", name)
    }
    assert len(colours) == len(set(dict(colours).values())) == 3
    assert dict(colours)["Art"] == "#aa0000"


def test_periods_need_no_clock():
    sheet = sheet_of(PERFECT, school(periods=[{"name": "first"}, {"name": "second"}, {}, {}]))
    assert [(row.name, row.end) for row in sheet.week("rooms", "R1").rows][1:3] == [("second", None), ("3", None)]
    assert sheet.tiles("rooms", "R1")[0].hours == "Mon first–second"


def covered(cells):
    return Counter(
        (cell.step + a, cell.lane + b) for cell in cells for a in range(cell.length) for b in range(cell.width)
    )


@pytest.mark.parametrize("seed", range(40))
def test_however_bad_the_timetable_each_block_is_drawn_once_and_the_table_has_no_hole(seed):
    rng = random.Random(seed)
    problem = replace(random_problem(rng, offerings=10), rules=())
    sheet = Sheet(problem, random_solution(rng, problem, 0.1))
    for scope in SCOPES:
        master = sheet.master(scope, sheet.schedule.names(scope))
        for name, lines in master.rows:
            cells = [cell for line in lines for cell in line]
            whole = {
                (step, lane): len(problem.days) for step in range(len(master.periods)) for lane in range(len(lines))
            }
            assert covered(cells) == whole
            grid = sheet.week(scope, name)
            in_week = [cell for row in grid.rows for cell in row.cells]
            assert covered(in_week).total() == len(grid.rows) * sum(columns for _, columns in grid.days)
            for laid in (cells, in_week):
                assert Counter(cell.tile for cell in laid if cell.tile) == Counter(sheet.tiles(scope, name))
