import random
from dataclasses import replace
from itertools import combinations

import pytest

from solver.derive import previous_timetable
from solver.formats import lost_in, read_problem, write_as
from solver.formats.export import staffed
from solver.solution import Solution
from tests.solver.format2.cases import case
from tests.solver.formats.asc.files import SCHOOL, cards, read, rows
from tests.solver.random_problems import random_problem, random_solution

DATA = SCHOOL.encode("cp1252")


def test_a_file_comes_back_as_it_was_while_nothing_has_changed():
    assert write_as("asc", read(SCHOOL)) == DATA
    assert lost_in("asc", read(SCHOOL)) == ()


def test_a_new_file_has_every_card_in_place_under_the_same_ids():
    written = write_as("asc", replace(read(SCHOOL), origin={}))
    assert written != DATA
    assert cards(written) == cards(DATA)
    assert sum(float(row["periodsperweek"]) for row in rows(written, "lessons")) == 6.5


def test_a_moved_lesson_moves_its_card_and_no_other():
    problem = read(SCHOOL)
    *others, last = previous_timetable(problem).placements
    written = cards(write_as("asc", problem, Solution((*others, replace(last, period=2)))))
    assert [key[4:6] for key in written - cards(DATA)] == [("01", "09:30")]
    assert (cards(DATA) - written).total() == 1


def periods_placed(problem, solution):
    """Each placed period with its subject, teachers and plain rooms."""
    index = problem.index
    return sorted(
        (
            place.day,
            place.period + step,
            entry.offering.subject,
            sorted(entry.offering.teachers),
            sorted(room for room in index.parts(place.room) if not index.rooms[room].parts),
        )
        for entry, place in zip(index.lessons, solution.placements, strict=True)
        if place
        for step in range(entry.length)
    )


@pytest.mark.parametrize("seed", range(40))
def test_any_timetable_is_read_back_with_its_periods_in_place(seed):
    rng = random.Random(seed)
    problem = random_problem(rng, new={"one_day", "parallel", "at_once", "staffing", "shifts"})
    solution = random_solution(rng, problem, 0.2)
    back = read_problem("a.xml", write_as("asc", problem, solution))
    assert periods_placed(back, previous_timetable(back)) == periods_placed(staffed(problem, solution), solution)
    assert sum(one.length for one in back.index.lessons) == sum(one.length for one in problem.index.lessons)


@pytest.mark.parametrize("seed", range(40))
def test_lessons_that_share_a_student_or_a_week_still_do(seed):
    rng = random.Random(seed)
    problem = random_problem(rng, new={"weeks"})
    numbered = (
        replace(row, lessons=(replace(row.lessons[0], ref=row.id, weeks=row.lessons[0].weeks[:1]),))
        for row in problem.offerings
    )
    problem = replace(problem, offerings=tuple(numbered), rules=())
    back = read_problem("a.xml", write_as("asc", problem, random_solution(rng, problem)))
    twins = {entry.lesson.ref: entry for entry in back.index.lessons}
    stricter = any("sub-groups" in loss.say() for loss in lost_in("asc", problem))
    for a, b in combinations(problem.index.lessons, 2):
        c, d = twins[a.lesson.ref], twins[b.lesson.ref]
        was, now = bool({*a.leaves} & {*b.leaves}), bool({*c.leaves} & {*d.leaves})
        assert was == now or (now and stricter)
        if problem.index.weeks.meet(a.week_choices[0], b.week_choices[0]):
            assert back.index.weeks.meet(c.week_choices[0], d.week_choices[0])


def test_half_terms_become_terms_and_options_become_groups():
    halves = write_as("asc", case("half-terms"))
    assert [row["terms"] for row in rows(halves, "termsdefs")] == ["11", "10", "01"]
    groups = rows(write_as("asc", case("options")), "groups")
    assert [(row["name"], row["divisiontag"]) for row in groups[1:4]] == [
        ("Robotics", "1"),
        ("Drama", "1"),
        ("Press", "1"),
    ]


@pytest.mark.parametrize(
    ("format_", "name", "loss"),
    [
        ("asc", "bells-overlap", "The bells of these classes"),
        ("asc", "bells-overlap", "Fixed lessons"),
        ("asc", "class-shift", "no availability, shifts"),
        ("asc", "half-terms", "The dates of the sets"),
        ("asc", "travel-across-lunch", "between buildings"),
        ("asc", "rest-overnight", "11 hours of rest"),
        ("xhstt", "fortnightly", "Weeks are not written"),
        ("xhstt", "bells-overlap", "The bells of these classes"),
        ("xhstt", "periods-overlap", "overlap on the clock is not written: 07:30 and 07:45"),
        ("xhstt", "options", "side by side is not written: Options"),
        ("xhstt", "shared-room", "one lesson at a time: Gym"),
        ("xhstt", "lunch-is-no-gap", "No gaps"),
        ("xhstt", "three-shifts", "At most 2 shifts"),
        ("itc", "half-terms", "Weeks are not written"),
    ],
)
def test_what_a_format_cannot_hold_is_listed(format_, name, loss):
    assert loss in " ".join(text.say() for text in lost_in(format_, case(name)))
