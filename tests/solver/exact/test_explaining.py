import json
import random
from collections import Counter
from dataclasses import replace

import pytest

from solver.check import check
from solver.control import Monitor
from solver.diagnosis.budget import Budget
from solver.diagnosis.changes import apply
from solver.diagnosis.demands import all_demands
from solver.document import validate
from solver.enumeration.completion import complete
from solver.exact import aids, explain
from solver.exact.prover import Prover
from solver.exact.variables import Variables
from solver.explanation import NOT_PROVED, Explanation
from tests.solver.diagnosis.schools import forced_gap, must, school, sheet, triangle
from tests.solver.exact.oracle import brute_force, tiny_problem
from tests.solver.random_problems import random_problem
from tests.support.terms import example_problem

AMPLE = 120  # seconds: never used up


def said(rows):
    return [row.text.say() for row in rows]


def has_timetable(problem):
    found = Prover(problem).test(all_demands(problem), Budget(AMPLE)).timetable
    return found is not None and check(problem, found).hard == 0


@pytest.fixture(scope="module")
def impossible_school():
    return explain(example_problem("impossible-school"), None, AMPLE)


def test_the_impossible_school_is_a_few_sentences(impossible_school):
    assert impossible_school.impossible and impossible_school.minimal
    *lessons, closed = said(impossible_school.demands)
    assert [sentence[:12] for sentence in lessons] == ["T1 must have", "T2 must have", "T3 must have"]
    assert closed == "Adriana, Bento, Cecília, Davi, Elisa and Heitor: unavailable on Sexta at 07:30."


def test_each_relaxation_of_the_impossible_school_is_one_change_that_works(impossible_school):
    works = {f"Open Sexta at 07:30 for {name}" for name in ("Adriana", "Bento", "Cecília", "Davi", "Elisa")}
    assert impossible_school.relaxations and works.issuperset(said(impossible_school.relaxations))
    assert has_timetable(apply(example_problem("impossible-school"), impossible_school.relaxations[0].changes))


def test_the_json_form_keeps_sentences_and_changes(impossible_school):
    stored = Explanation.from_json(json.loads(json.dumps(impossible_school.to_json())))
    problem = example_problem("impossible-school")
    assert [text.say("pt") for text in stored.sentences] == [text.say("pt") for text in impossible_school.sentences]
    assert stored.demands[0].links == impossible_school.demands[0].links
    assert apply(problem, stored.relaxations[0].changes) == apply(problem, impossible_school.relaxations[0].changes)


def test_three_lessons_that_no_count_catches():
    found = explain(triangle(), None, AMPLE)
    assert (found.impossible, found.minimal, found.findings) == (True, True, ())
    assert said(found.demands)[-1] == "Ana and Beto: unavailable on Mon at 09:00."
    assert sorted(said(found.relaxations)) == ["Open Mon at 09:00 for Ana", "Open Mon at 09:00 for Beto"]


def test_a_rule_that_no_count_catches_is_eased_for_one_teacher():
    found = explain(forced_gap(), None, AMPLE)
    lessons, *closed, rule = found.demands
    assert said([lessons, rule]) == [
        "Ana must teach 1 + 1 = 2 periods: Arte for A and Arte for B.",
        "Ana: No gaps in the week.",
    ]
    assert [link for row in closed for link in row.links] == [("groups", "A"), ("groups", "B")]
    (easing,) = [row for row in found.relaxations if row.changes[0].action == "limit"]
    assert easing.text.say() == "For Ana, change “No gaps in the week” to “At most 1 gap a week”"
    first, _, added = apply(forced_gap(), easing.changes).rules
    assert (first.targets, first.params["limit"]) == (("Beto", "Cida"), 0)
    assert (added.targets, added.params["limit"], added.hard) == (("Ana",), 1, True)


def test_two_separate_faults_take_two_changes():
    sheets = sheet("O", "A", "Ana", 3), sheet("P", "B", "Beto", 1, lesson={"equipment": ["Bus", "Bus"]})
    problem = school(*sheets, closed={"Ana": ["x..", "xxx"]}, equipment=[{"name": "Bus"}])
    assert said(explain(problem, None, AMPLE).relaxations) == ["Have 2 × Bus, not 1; Open Mon at 07:00 for Ana"]


def test_leaving_a_sheet_out_is_the_last_resort():
    problem = school(sheet("O", "A", "Ana", 3, 3), sheet("P", "A", "Beto", 1))
    assert {change.action for row in explain(problem, None, AMPLE).relaxations for change in row.changes} == {
        "set_aside"
    }


def test_random_impossible_problems_get_a_minimal_set_and_ways_out():
    actions, rng = Counter(), random.Random(1)
    while actions["problems"] < 25:
        problem = random_problem(rng, rules=3, offerings=3, hard_share=0.6)
        prover = Prover(problem)
        if not prover.test(all_demands(problem), Budget(AMPLE)).impossible:
            continue
        core, minimal = prover.shrink(all_demands(problem), Budget(AMPLE))
        assert minimal and prover.test(core, Budget(AMPLE)).impossible
        for demand in core:
            whole = {one for one in core if one[:3] == demand[:3]} if demand.kind == "shift" else {demand}
            assert prover.test(set(core) - whole, Budget(AMPLE)).timetable
        found = explain(problem, None, AMPLE)
        assert found.impossible and found.relaxations and all(text.say("pt") for text in found.sentences)
        for relaxation in found.relaxations:
            assert has_timetable(validate(apply(problem, relaxation.changes)))
            actions.update(change.action for change in relaxation.changes)
        actions["problems"] += 1
    assert {"open", "limit", "soften", "unpin_time", "no_room"} <= set(actions)


def test_impossibility_is_claimed_exactly_where_brute_force_finds_nothing():
    for seed in range(25):
        problem = tiny_problem(seed, hard_share=0.7, most=100)
        found = explain(problem, complete(problem, {}), AMPLE)
        assert found.impossible == (brute_force(problem) is None)
        assert found.impossible or check(problem, found.witness).hard == 0


def test_in_a_large_term_only_the_lessons_near_the_trouble_are_solved(monkeypatch):
    small = forced_gap()
    extras = [replace(small.offerings[2], id=f"M{n}", groups=(), teachers=()) for n in range(400)]
    problem = replace(small, offerings=(*small.offerings, *extras))
    sizes, build = [], Variables.__init__
    monkeypatch.setattr(Variables, "__init__", lambda *args: (sizes.append(len(args[3])), build(*args))[1])
    monkeypatch.setattr(aids, "bottleneck", lambda *args: None)
    found = explain(problem, complete(problem, {}), AMPLE)
    assert found.minimal and "For Ana, change “No gaps in the week” to “At most 1 gap a week”" in said(
        found.relaxations
    )
    assert max(sizes) <= 3


class Stopped(Monitor):
    def should_stop(self):
        return True


@pytest.mark.parametrize(("seconds", "monitor"), [(0, None), (AMPLE, Stopped())])
def test_with_nothing_proved_it_says_so_and_names_who_was_in_conflict(seconds, monitor):
    problem = forced_gap()
    found = explain(problem, complete(problem, {}), seconds, monitor)
    assert (found.impossible, found.sentences[0], found.relaxations) == (False, NOT_PROVED, ())
    assert sorted(said(found.suspects)) == [
        "Class A: in 1 of 1 conflict.",
        "Class B: in 1 of 1 conflict.",
        "Rule “Every teacher: No gaps in the week”: in 1 of 1 conflict.",
        "Teacher Ana: in 1 of 1 conflict.",
    ]


def test_the_bottleneck_is_the_first_teacher_who_does_not_fit():
    sheets = sheet("O", "A", "Ana", 3), sheet("P", "A", "Beto", 2), sheet("Q", "B", "Cida", 1)
    problem = school(*sheets, closed={"Ana": ["...", "xxx"], "Beto": ["...", "xxx"]})
    found = aids.bottleneck(Prover(problem), Budget(AMPLE))
    assert found.text.say().endswith("the week fits for 1 (Ana) and stops fitting with Beto.")
    assert found.links == (("teachers", "Beto"),)


def test_daily_limits_give_way_before_doubles():
    rules = [must("max_periods_per_day", limit=1), must("min_doubles", limit=1), must("max_gaps_per_day", limit=0)]
    loose = school(sheet("O", "A", "Ana", 1, 1), rules=rules)
    tight = school(sheet("O", "A", "Ana", 1, 1), rules=rules, closed={"Ana": [".x.", ".x."]})
    assert [aids.step_by_step(Prover(problem), (), Budget(AMPLE))[0].text.say() for problem in (loose, tight)] == [
        "Step by step: relaxing daily limits gives a timetable. "
        "What gave way: For Arte for A, change “At most 1 period a day” to 2.",
        "Step by step: relaxing daily limits and doubles gives a timetable. "
        "What gave way: For Arte for A, make “At least 1 day with a double” a wish, not a must.",
    ]
