from solver.check import check
from solver.editing.compare import by_resource, costs_by_rule, differences, events
from tests.solver.editing.schools import school

ROOMS = {"R1": 30, "R2": 30}


def between(old, new, **options):
    return differences(*(events(board.index.problem, board.solution) for board in (old, new)), **options)


def test_like_lessons_that_change_places_have_not_moved():
    old, new = (school(("Art", "A", "Ana", places)) for places in ([(0, 0, 1), (1, 0, 1)], [(1, 0, 1), (0, 0, 1)]))
    assert between(old, new) == []


def test_each_kind_of_change_is_a_sentence_and_names_who_is_affected():
    old = school(
        ("Art", "A", "Ana", [(0, 0, 1, "R1"), (1, 0, 1, "R1"), (1, 3, 1, "R1")]),
        ("Maths", "B", "Bia", [(0, 1, 1)]),
        rooms=ROOMS,
    )
    new = school(
        ("Art", "A", "Ana", [(1, 0, 1, "R2"), (0, 2, 1, "R1")]),
        ("Maths", "B", "Cida", [(0, 1, 1), (1, 1, 1)]),
        rooms=ROOMS,
    )
    changes = between(old, new)
    assert [str(change.text) for change in changes] == [
        "Art, A: from Mon at 08:00 to Mon at 10:00",
        "Art, A: Tue at 08:00, in R2 instead of R1",
        "Art, A: no longer on Tue at 11:00",
        "Maths, B: Mon at 09:00, taught by Cida instead of Bia",
        "Maths, B: new lesson on Tue at 09:00",
    ]
    counts = {name: len(found) for (_, name), found in by_resource(changes).items()}
    assert counts == {"A": 3, "B": 2, "Ana": 3, "Bia": 1, "Cida": 2}
    assert between(old, new, ignore_rooms=True) == [changes[0], *changes[2:]]


def test_costs_are_matched_by_rule_though_the_rules_were_reordered():
    days = {"kind": "max_days", "teachers": "all", "weight": 7, "limit": 1}
    gaps = {"kind": "max_gaps_per_day", "groups": "all", "weight": 2, "limit": 0}
    old = school(("Art", "A", "Ana", [(0, 0, 1), (0, 2, 1), (1, 0, 1)]), rules=[days, gaps])
    new = school(("Art", "A", "Ana", [(0, 0, 1), (0, 3, 1), (0, 3, 1)]), rules=[gaps, days])
    sides = [(board.index.problem, check(board.index.problem, board.solution)) for board in (old, new)]
    assert [(str(row.title), row.hard, row.before, row.after) for row in costs_by_rule(*sides)] == [
        ("No teacher, class or room in two lessons at once", True, 0, 2),
        ("Every teacher: Lessons on at most 1 day", False, 7, 0),
        ("Every class: No gaps on any day", False, 2, 4),
    ]
