"""The pure edits, on random problems."""

import json
import random
from dataclasses import replace

import pytest

from solver.check import check
from solver.document import from_document, to_document, validate
from solver.problem import Period, Rule
from solver.solution import Solution
from solver.staffing import in_step
from tests.solver.random_problems import random_problem, random_solution
from tests.timetable.terms.conftest import SCHOOL
from timetable.terms.edits import hours
from timetable.terms.edits.loads import Loads
from timetable.terms.edits.references import key_of, renamed, without
from timetable.terms.edits.reshape import Reshape

TABLES = ("teachers", "groups", "rooms", "subjects", "offerings", "equipment")


def names_in(problem):
    listed = [(table, key_of(row)) for table in TABLES for row in getattr(problem, table)]
    return [*listed, ("areas", "science"), ("buildings", "S")]


@pytest.mark.parametrize("seed", range(8))
def test_a_rename_replaces_every_mention_and_a_removal_leaves_none(seed):
    problem = random_problem(random.Random(seed), rules=25, new=())
    text = json.dumps(to_document(problem), ensure_ascii=False)
    for table, name in names_in(problem):
        expected = from_document(json.loads(text.replace(f'"{name}"', '"New"')))
        assert renamed(problem, table, name, "New") == expected
        assert f'"{name}"' not in json.dumps(to_document(validate(without(problem, table, name))), ensure_ascii=False)


@pytest.mark.parametrize("seed", range(40))
def test_any_new_week_gives_a_valid_problem(seed):
    rng = random.Random(seed)
    problem = random_problem(rng, rules=25, new=True)

    def mixed(count, least):
        numbers = rng.sample(range(count), rng.randint(1, count))
        numbers += [None] * max(least - len(numbers), rng.randint(0, 1))
        return rng.sample(numbers, len(numbers))

    days = [(f"D{number}", was) for number, was in enumerate(mixed(len(problem.days), 1))]
    periods = [(Period(f"{n:02}:00", f"{n:02}:50"), was) for n, was in enumerate(mixed(len(problem.periods), 3))]
    after = Reshape(problem, days, periods).problem()
    if after.calendar:
        after = replace(after, calendar=replace(after.calendar, weekdays=()))
    assert from_document(to_document(after)) == in_step(after)


@pytest.mark.parametrize("seed", range(15))
def test_reversing_the_days_keeps_the_cost_of_rules_that_name_times(seed):
    rng = random.Random(seed)
    problem = random_problem(rng, ["time_preference", "starts", "avoid_periods", "max_days", "spread", "busy_periods"])
    solution, last = random_solution(rng, problem), len(problem.days) - 1
    days = [(name, number) for number, name in enumerate(problem.days)][::-1]
    after = Reshape(problem, days, [(period, number) for number, period in enumerate(problem.periods)]).problem()
    mirrored = Solution(tuple(replace(place, day=last - place.day) for place in solution.placements))
    old, new = check(problem, solution), check(after, mirrored)
    assert (new.hard, new.cost) == (old.hard, pytest.approx(old.cost))


def test_a_new_time_takes_what_holds_for_all_its_peers():
    problem = replace(SCHOOL, rules=(Rule("avoid_periods", "teachers", "all", 1, {"periods": (2, 3)}),))
    days = [*zip(SCHOOL.days, range(3), strict=True), ("Sat", None)]
    periods = [*zip(SCHOOL.periods, range(4), strict=True), (Period(shift="pm"), None), (Period(shift="night"), None)]
    after = Reshape(problem, days, periods).problem()
    assert after.teachers[0].availability == ("xxxxxx", "..???.", "......", "......")
    assert after.groups[0].availability == ("..xxx.",) * 4
    assert after.rules[0].params == {"periods": (2, 3, 4)}


@pytest.mark.parametrize(
    ("text", "lengths"),
    [("3", (1, 1, 1)), ("4+2+2", (4, 2, 2)), (" 4 + 2X2 ", (4, 2, 2)), ("1×4", (4,)), ("2 2", (2, 2)), ("2,1", (2, 1))]
    + [(text, None) for text in ("", "2+", "0+1", "0x2", "-1", "two", "²", "9999", "9999x9")],
)
def test_hours_are_read_as_typed(text, lengths):
    assert hours.parse_hours(text) == (lengths and hours.Hours(lengths))
    assert lengths is None or hours.parse_hours(str(hours.Hours(lengths))).lengths == lengths


@pytest.mark.parametrize(
    ("text", "weekly"),
    [("2,5", (1, 1)), ("2.5", (1, 1)), ("0,5", ()), ("½", ()), ("2 + 0,5", (2,)), ("2+2+.5", (2, 2))],
)
def test_a_half_is_a_fortnightly_period(text, weekly):
    assert hours.parse_hours(text) == hours.parse_hours(str(hours.Hours(weekly, True))) == (weekly, True)


def test_a_load_counts_open_periods_and_the_most_hours():
    loads = Loads(replace(SCHOOL, breaks=((0, 0), (0, 3))))
    assert [loads.of_group("1A"), loads.of_teacher("Ana"), loads.of_teacher("Íris")] == [(3, 5), (3, 6), (3, 10)]
