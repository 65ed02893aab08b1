import random
from dataclasses import replace

from solver.check import check
from solver.control import Monitor, Settings
from solver.derive import stay_near
from solver.editing.compare import differences, events
from solver.editing.narrowing import Subproblem
from solver.editing.repair import mend, pull_back, repair
from solver.solution import Placement
from solver.solve import solve
from tests.solver.editing.schools import school
from tests.support.terms import example_problem


def closing(problem, place):
    name = place.teachers[0]
    marks = [list(day) for day in problem.index.marks("teachers", name)]
    marks[place.day][place.period] = "x"
    grid = tuple(map("".join, marks))
    return replace(
        problem, teachers=tuple(replace(t, availability=grid) if t.name == name else t for t in problem.teachers)
    )


def test_closing_one_period_of_a_school_with_full_weeks_moves_a_handful_of_lessons():
    problem = example_problem("polivalente")
    base = solve(problem, Settings(threads=1, seed=1, steps=10**9, stop_at_feasible=True)).solution
    index = problem.index
    spare = {
        name: sum(mark != "x" for day in index.marks("teachers", name) for mark in day) - len(index.of_teacher[name])
        for name in index.teachers
    }
    for place in random.Random(1).sample([one for one in base.placements if spare[one.teachers[0]] >= 3], 3):
        changed = closing(problem, place)
        found = repair(changed, base, (), Settings(seconds=20, threads=1), Monitor()).solution
        assert check(changed, found).hard == 0
        assert 2 <= len(differences(events(changed, base), events(changed, found))) <= 8


def test_a_repair_that_no_short_chain_makes_is_left_to_the_search():
    sheets = []
    for n in range(6):
        sheets += [("Art", f"C{n}", f"T{n}", [(0, 0, 1)]), ("Maths", f"C{n}", f"T{n + 1 + (n == 3) * 9}", [(1, 0, 1)])]
    board = school(*sheets, periods=1)
    changed, base = closing(board.index.problem, board.placements[0]), board.solution
    assert mend(changed, base, (), lambda: False) == base
    found = repair(changed, base, (), Settings(seconds=20, threads=1), Monitor()).solution
    assert [new != old for new, old in zip(found.placements, base.placements, strict=True)] == [True] * 8 + [False] * 4


def test_moves_that_were_not_needed_are_taken_back():
    board = school(
        ("Art", "A", "Ana", [(0, 0, 1), (1, 0, 1)]),
        ("Maths", "B", "Bia", [(0, 0, 1)]),
        ("Art", "B", "Cida", [(0, 1, 1)]),
    )
    base = board.solution
    changed = stay_near(closing(board.index.problem, base.placements[0]), base, 1)
    found = board.moved(
        {
            0: base.placements[1],
            1: Placement(1, 2, None, ("Ana",)),
            2: Placement(0, 1, None, ("Bia",)),
            3: Placement(0, 0, None, ("Cida",)),
        }
    )
    assert pull_back(changed, base, found.solution) == board.moved({0: Placement(1, 2, None, ("Ana",))}).solution


def test_held_lessons_stay_even_if_the_search_moved_or_placed_them():
    board = school(
        ("Art", "A", "Ana", [(0, 0, 1), (1, 0, 1)]),
        ("Maths", "A", "Bia", [(0, 1, 1)]),
        ("Music", "A", "Cida", [(0, 2, 1)]),
    )
    base = board.moved({1: None, 2: None}).solution
    scope = Subproblem(board.index.problem, base, {0, 1, 2})
    assert [entry.key for entry in scope.problem.index.lessons] == [("Music-A", 0)]
    moved = {0: Placement(1, 3, None, ("Ana",)), 3: Placement(1, 1, None, ("Cida",))}
    found = scope.outward(scope.inward(board.moved(moved).solution))
    assert found.placements == (base.placements[0], None, None, moved[3])


def test_a_conflict_among_held_lessons_is_hidden_from_the_search_but_their_times_stay_taken():
    sheets = [("Art", name, "Ana", [(0, period, 1, "R1")]) for name, period in (("A", 0), ("B", 0), ("C", 1))]
    board = school(*sheets, rooms={"R1": 30})
    scope = Subproblem(board.index.problem, board.solution, {0, 1})
    onto_them = board.moved({2: board.placements[0]}).solution
    assert [check(scope.problem, scope.inward(one)).hard for one in (board.solution, onto_them)] == [0, 2]
