import random
from collections import Counter

import pytest

from solver.check import check
from solver.editing.board import Board, Scorer
from solver.rules import CATALOGUE
from tests.solver.random_problems import random_problem, random_solution, some

TEACHER_KINDS = ["fairness", "time_preference", "max_days", "load", "subject_rank"]


def _counts(violations):
    """Fairness blames whoever is worst off, which a tie leaves open, so only its amount is compared."""
    return Counter((v.kind, v.rule, v.count, v.resource, v.kind != "fairness" and v.lessons) for v in violations)


@pytest.mark.parametrize("kinds", [None, TEACHER_KINDS, *([name] for name in CATALOGUE)], ids=str)
def test_an_effect_is_the_difference_of_two_full_checks(kinds):
    rng = random.Random(str(kinds))
    for _ in range(6 if kinds and len(kinds) == 1 else 60):
        problem = random_problem(rng, kinds, new=rng.random() < 0.6 or ())
        board = Board(Scorer(problem), random_solution(rng, problem, 0.1))
        for _ in range(6):
            elsewhere = random_solution(rng, problem, 0.1).placements
            changes = {number: elsewhere[number] for number in some(rng, range(len(elsewhere)), 1, 3)}
            effect, after = board.effect(changes), board.moved(changes)
            old, new = check(problem, board.solution), check(problem, after.solution)
            assert effect.hard == new.hard - old.hard
            assert effect.cost == pytest.approx(new.cost - old.cost, abs=2e-6)
            assert _counts(old.violations) + _counts(effect.after) == _counts(new.violations) + _counts(effect.before)
            if new.hard > old.hard and None not in changes.values():
                assert board.effect(changes, stop_at_conflict=True).verdict == "conflict"
            board = after if rng.random() < 0.5 else board
