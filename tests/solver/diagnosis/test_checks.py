import random
from collections import Counter

import pytest

from solver.diagnosis import diagnose
from solver.diagnosis.budget import Budget
from solver.diagnosis.demands import all_demands
from solver.diagnosis.matching import shortfall
from solver.exact.prover import Prover
from tests.solver.diagnosis.schools import forced_gap, must, school, sheet, triangle
from tests.solver.random_problems import random_problem
from tests.support.terms import example_problem

LAB = [{"name": "Lab", "kind": "lab", "capacity": 30}]
IN_LAB, BUS, FIRST = {"room_kind": "lab"}, {"equipment": ["Bus"]}, {"at": [0, 0]}
OFFERING, RULE = ("offerings", "O"), ("rules", "0")
ARTIST = {"subject_ranks": ["Arte"]}


def two(lesson, length=2):
    return sheet("O", "A", "Ana", length, length, lesson=lesson), sheet("P", "B", "Beto", length, length, lesson=lesson)


CASES = {
    "Ana needs 5 periods, and has 4 that these lessons can use (Mon, all day; Tue at 07:00).": (
        school(sheet("O", "A", "Ana", 1, 1, 1), sheet("P", "B", "Ana", 1, 1), closed={"Ana": ["...", ".xx"]}),
        ("teachers", "Ana"),
    ),
    "A needs 4 periods, and has 3 that these lessons can use (Mon, all day).": (
        school(
            sheet("O", "A", "Ana", 1, 1),
            sheet("P", "A", "Beto", 1, 1),
            sheet("Q", "A", "Cida", 1),
            closed={"Ana": ["...", "xxx"], "Beto": ["...", "xxx"]},
        ),
        ("groups", "A"),
    ),
    "Lessons that can only use rooms of kind “lab” (Lab) need 8 periods, and these rooms offer 6 (the whole week).": (
        school(*two(IN_LAB), rooms=LAB),
        ("rooms", "Lab"),
    ),
    "Lessons need Bus for 8 periods, and there are 1 × 6 = 6 (the whole week).": (
        school(*two(BUS), equipment=[{"name": "Bus"}]),
        ("equipment", "Bus"),
    ),
    "Arte for A asks for 2 × Bus at once, and there are 1.": (
        school(sheet("O", "A", "Ana", 1, lesson={"equipment": ["Bus", "Bus"]}), equipment=[{"name": "Bus"}]),
        OFFERING,
    ),
    "Offer sheets that only Ana, Beto and Cida can teach need 4 periods, and these teachers have 3 "
    "(Mon at 07:00–08:50).": (
        school(
            sheet("O", "A", None, 1, 1),
            sheet("P", "B", None, 1, 1),
            teacher=ARTIST,
            closed={"Ana": ["..x", "xxx"], "Beto": ["xxx", "xxx"], "Cida": [".xx", "xxx"]},
        ),
        ("teachers", "Beto"),
    ),
    "Nobody can teach Arte for A: no teacher ranked the subject or has its area.": (
        school(sheet("O", "A", None, 1)),
        OFFERING,
    ),
    "Arte for A needs 40 places, and the largest room that it may use, Lab, has 30.": (
        school(sheet("O", "A", "Ana", 1, 1, lesson=IN_LAB, size=40), rooms=LAB),
        ("rooms", "Lab"),
    ),
    "No room suits Arte for A: it asks for gym, and 0 of 1 rooms match.": (
        school(sheet("O", "A", "Ana", 1, lesson={"room_kind": "gym"}), rooms=LAB),
        OFFERING,
    ),
    "Arte for A has no possible time for a lesson of 2 periods. Of 4 starts: 2 ruled out by the availability of A "
    "and 2 ruled out by the availability of Ana.": (
        school(sheet("O", "A", "Ana", 2), closed={"A": [".x.", "..."], "Ana": ["...", ".x."]}),
        ("teachers", "Ana"),
    ),
    "The time fixed for lesson 1 of Arte for A, Mon at 07:00, is ruled out by the availability of Ana.": (
        school(sheet("O", "A", "Ana", 1, lesson=FIRST), closed={"Ana": ["x..", "..."]}),
        OFFERING,
    ),
    "Fixed lessons collide. Ana teaches A and B on Mon at 07:00.": (
        school(sheet("O", "A", "Ana", 1, lesson=FIRST), sheet("P", "B", "Ana", 1, lesson=FIRST)),
        ("offerings", "P"),
    ),
    "Arte for A needs 5 periods, and the days allow 2 + 2 = 4 under “At most 2 periods a day”.": (
        school(sheet("O", "A", "Ana", 1, 1, 1, 1, 1), rules=[must("max_periods_per_day", limit=2)]),
        RULE,
    ),
    "Ana needs 4 periods, and the days allow 3 under “Lessons on at most 1 day”.": (
        school(sheet("O", "A", "Ana", 1, 1, 1, 1), rules=[must("max_days", "teachers", limit=1)]),
        RULE,
    ),
    "Arte for A cannot meet “Lessons at least 1 day apart”: there are 3 lessons, and the possible days hold 2 that "
    "far apart.": (school(sheet("O", "A", "Ana", 1, 1, 1), rules=[must("min_days_between", limit=1)]), RULE),
    "Arte for A cannot meet “Lessons in the order listed”: with each lesson as early as it can be, lesson 3 of Arte "
    "for A has no time left after Tue at 08:00.": (
        school(sheet("O", "A", "Ana", 2, 2, 2), rules=[must("in_order")]),
        RULE,
    ),
    "Ana cannot meet “Keep each teacher's hours within their limits”: the offer sheets add up to 3 hours, over the "
    "most of 2.": (
        school(sheet("O", "A", "Ana", 3), teacher={"max_hours": 2}, rules=[must("load", "teachers")]),
        ("teachers", "Ana"),
    ),
}


@pytest.mark.parametrize("sentence", CASES, ids=lambda sentence: sentence[:40])
def test_a_finding_shows_its_arithmetic_and_links_to_the_record(sentence):
    problem, link = CASES[sentence]
    finding = diagnose(problem)[0]
    assert finding.text.say() == sentence
    assert finding.text.say("pt") != sentence
    assert link in finding.links


def test_full_classes_outnumber_their_teachers():
    (finding,) = diagnose(example_problem("impossible-school"))
    assert finding.text.say() == (
        "On Sexta at 07:30, 3 classes with a full week (T1, T2 and T3) must be in a lesson, "
        "and only 2 of their teachers can teach then (Fábio and Glória)."
    )
    assert ("teachers", "Adriana") in finding.links
    assert ("teachers", "Fábio") not in finding.links


def test_full_classes_may_share_one_lesson_and_its_teacher():
    joint = sheet("O", "A", "Ana", 3, 3, groups=["A", "B"])
    assert diagnose(school(joint)) == []


@pytest.mark.parametrize(
    "name", ["small-school", "polivalente", "iffar", "training-centre", "ufes-computing", "campus"]
)
def test_a_school_with_a_timetable_has_no_finding(name):
    assert diagnose(example_problem(name)) == []


def test_some_impossible_problems_pass_every_count():
    assert diagnose(triangle()) == diagnose(forced_gap()) == []


def crowded_school(rng):
    """Classes with a full week or nearly, whose teachers are often away."""
    closed = {name: ["".join(rng.choices(".x", [3, 1], k=3)) for _ in "12"] for name in ("Ana", "Beto", "Cida")}
    sheets = [
        sheet(f"{group}{n}", group, rng.choice([*closed, None]), *[1] * rng.choice([2, 2, 2, 1]))
        for group in "ABC"[: rng.randint(2, 3)]
        for n in range(3)
    ]
    return school(*sheets, closed=closed, teacher=ARTIST)


def test_a_finding_is_never_wrong():
    kinds = Counter()
    limits = ["max_periods_per_day", "max_days", "max_day_span", "min_days_between", "min_doubles", "min_days"]
    limits += ["in_order", "consecutive", "load", "max_run", "max_span_per_day", "lunch", "max_shifts_per_day"]
    for seed in range(600):
        rng = random.Random(seed)
        if seed % 3:
            problem = random_problem(rng, limits if seed % 3 == 1 else None, 2, 3, hard_share=0.9, closed_share=0.03)
        else:
            problem = crowded_school(rng)
        if findings := diagnose(problem):
            assert Prover(problem).test(all_demands(problem), Budget(30)).impossible, (seed, findings[0].text.say())
            assert all(finding.text.say("pt") and finding.links for finding in findings)
            kinds.update({finding.kind for finding in findings} if len(findings) == 1 else ())
    assert set(kinds) == {"no_teacher", "no_room", "no_time", "pin", "capacity", "full_classes", "limit", "parallel"}


def test_a_shortfall_names_only_those_who_compete():
    assert shortfall({"a": [1, 2], "b": [1], "c": [2, 3]}) is None
    takers, things = shortfall({"d": [3, 4], "a": [1, 2], "b": [1], "c": [2]})
    assert (sorted(takers), sorted(things)) == (["a", "b", "c"], [1, 2])
