from solver.check import check
from solver.control import Monitor, Settings
from solver.methods.enumeration import search
from tests.solver.diagnosis.schools import school, sheet
from tests.support.terms import example_problem


def notes(solution):
    return [note.say() for note in solution.notes]


def test_pre_allocation_repeats_and_says_what_it_fixed_and_why():
    sheets = sheet("O", "A", "Ana", 1, lesson={"at": [0, 0]}), sheet("P", "A", "Beto", 1), sheet("Q", "B", "Beto", 1)
    problem = school(*sheets, sheet("R", "C", "Cida", 1), days=["Mon"], closed={"Beto": ["..x"]})
    assert notes(search(problem, Settings(), Monitor())) == [
        "Pre-allocation: 1 lesson had a fixed time, and 2 more had one time left. "
        "It struck 2 of 8 possible placements, and left 1 lesson to the search.",
        "Fixed lesson 1 of Arte for A on Mon at 08:00: 1 other time would conflict with Arte for A.",
        "Fixed lesson 1 of Arte for B on Mon at 07:00: 1 other time would conflict with Arte for A.",
    ]


def test_pre_allocation_alone_can_prove_impossibility():
    problem = school(sheet("O", "A", "Ana", 1, lesson={"at": [0, 1]}), sheet("P", "B", "Ana", 2), days=["Mon"])
    solution = search(problem, Settings(), Monitor())
    assert (solution.proved, solution.moves) == ("impossible", 0)
    assert notes(solution) == ["Pre-allocation left no place for lesson 1 of Arte for B."]


def test_a_full_class_with_a_slot_that_nobody_fills_needs_no_search():
    sheets = sheet("O", "A", "Ana", 2), sheet("P", "A", "Ana", 2), sheet("Q", "A", "Beto", 2)
    solution = search(school(*sheets), Settings(), Monitor())
    assert solution.proved == "impossible"
    assert solution.moves < 10


def test_cut_short_it_has_a_bound_claims_no_optimum_and_repeats_exactly():
    problem = example_problem("training-centre")
    first, second = (search(problem, Settings(steps=100), Monitor()) for _ in range(2))
    assert (first.proved, first.moves, first.placements) == (None, 100, second.placements)
    assert 0 < first.bound <= 1118 <= check(problem, first).cost
