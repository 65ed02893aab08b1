"""What format 2's fields mean to `check`."""

import random
from dataclasses import replace
from datetime import date
from itertools import product

import pytest

from solver.check import Checker, check
from solver.derive import hold_still, stay_near
from solver.document import from_document
from solver.rules import kinds_where
from solver.solution import Placement, Solution, from_rows, to_rows
from tests.solver.format2.cases import FILES, case, has_a_timetable
from tests.solver.random_problems import random_problem, random_solution
from tests.solver.weeks import document, week

FORTNIGHT = [{"name": "A", "every": 2}, {"name": "B", "every": 2, "first": 1}]


def at(*places):
    """Each place is (day, period), and then perhaps its weeks."""
    return Solution(tuple(Placement(day, period, None, ("Ana",), False, *weeks) for day, period, *weeks in places))


def said(problem, solution, language="en"):
    return [violation.text.say(language) for violation in check(problem, solution).violations]


def clean_timetables(problem):
    index, checker = problem.index, Checker(problem)
    choices = [
        [
            Placement(day, period, room, entry.offering.teachers, weeks=weeks)
            for day, period in product(range(index.day_count), range(index.period_count))
            for room, weeks in product(index.fitting_rooms(entry), entry.week_choices)
        ]
        for entry in index.lessons
    ]

    def extend(places):
        """No case has a rule that further lessons would mend, except on gaps."""
        report = checker.check(Solution((*places, *[None] * (len(choices) - len(places)))))
        if len(places) == len(choices):
            yield from [] if report.hard else [places]
        elif all(one.kind in ("unplaced", "max_gaps_per_day") for one in report.violations):
            for place in choices[len(places)]:
                yield from extend((*places, place))

    return extend(())


@pytest.mark.parametrize("name", FILES)
def test_a_case_has_a_clean_timetable_only_if_it_says_so(name):
    assert any(clean_timetables(case(name))) == has_a_timetable(name)


def test_a_soft_rule_costs_its_mean_and_a_hard_one_holds_in_each_week():
    lessons = [{"length": 1}, {"length": 1, "weeks": ["A", "B"]}]
    rule = {"kind": "max_days", "teachers": "all", "limit": 1}
    soft, hard = (from_document(document(lessons, [rule | {"weight": w}], weeks=FORTNIGHT)) for w in (7, "hard"))
    assert check(soft, at((0, 0), (1, 0, "B"))).score == (0, 3.5)
    assert said(hard, at((0, 0), (1, 0, "B"))) == ["Ana: lessons on 2 days, over the limit of 1 (weeks: B)"]


def test_a_breach_of_every_week_is_told_once():
    lessons = [{"length": 1}, {"length": 1}, {"length": 1, "weeks": ["A"]}]
    report = check(from_document(document(lessons, weeks=FORTNIGHT)), at((0, 0), (0, 0), (1, 0)))
    assert (report.hard, report.hard_by_week) == (2, 4)
    assert "weeks" not in report.violations[0].text.say()


def test_a_load_is_a_mean_over_the_weeks_that_the_term_has():
    teachers = [{"name": "Ana", "max_hours": 0}]
    made = document([{"length": 1, "weeks": ["A"]}] * 5, [{"kind": "load", "teachers": "all", "weight": 1}])
    made |= {"weeks": FORTNIGHT, "teachers": teachers}
    solution = at(*((0, period) for period in range(5)))
    assert check(from_document(made), solution).cost == 2.5
    five_weeks = {"starts": "2027-02-03", "ends": "2027-03-01"}
    assert check(from_document(made | {"calendar": five_weeks}), solution).cost == 3


def test_weeks_must_be_chosen_from_those_of_the_lesson():
    problem = from_document(document([{"length": 1, "weeks": ["A", "B"]}], weeks=FORTNIGHT))
    for weeks in (None, "C"):
        assert [one.kind for one in check(problem, at((0, 0, weeks))).violations] == ["weeks"]
    rows = to_rows(problem, at((0, 0, "B")))
    assert rows[0]["weeks"] == "B"
    assert from_rows(problem, rows) == at((0, 0, "B"))
    assert hold_still(problem, at((0, 0, "B")), [0]).offerings[0].lessons[0].weeks == ("B",)
    assert check(stay_near(problem, at((0, 0, "B")), 1), at((0, 0, "A"))).cost == 1.5


def test_the_sets_of_a_date():
    weeks = case("half-terms").index.weeks
    assert weeks.count == 20
    assert weeks.sets_on(date(2027, 2, 7)) == ["A", "First half"]
    assert weeks.sets_on(date(2027, 2, 8)) == ["B", "First half"]
    assert weeks.sets_on(date(2027, 4, 12)) == ["A", "Second half"]
    assert [(kind.sets, kind.weight) for kind in weeks.kinds] == [(("First half",), 1), (("Second half",), 1)]


@pytest.mark.parametrize("seed", range(40))
def test_a_term_scores_as_its_weeks_do_one_by_one(seed):
    rng = random.Random(seed)
    problem = random_problem(rng, rules=12)
    once = kinds_where(lambda kind: kind.whole_term) | {"keep_previous"}
    rules = tuple(rule for rule in problem.rules if rule.kind not in once and rule.scope != "lessons")
    problem = replace(problem, rules=rules)
    solution, weeks = random_solution(rng, problem), problem.index.weeks
    reports = [check(*one_week(problem, solution, number)) for number in range(weeks.count)]
    whole = check(problem, solution)
    assert whole.cost == pytest.approx(sum(report.cost for report in reports) / weeks.count, abs=1e-5)

    def broken(report):
        return {(one.kind, one.rule) for one in report.violations if one.weeks}

    assert broken(whole) == set().union(*map(broken, reports))


def one_week(problem, solution, number):
    """A term of the lessons that one week has. Each keeps its place in its sheet, so the others are left unplaced."""
    index = problem.index
    places = [place if index.weeks.holds(place.weeks, number) else None for place in solution.placements]
    absent = {entry.key for entry, place in zip(index.lessons, places, strict=True) if place is None}
    sheets = [
        replace(
            row,
            lessons=tuple(
                replace(lesson, weeks=(), length=0 if (row.id, position) in absent else lesson.length)
                for position, lesson in enumerate(row.lessons)
            ),
        )
        for row in problem.offerings
    ]
    return replace(problem, offerings=tuple(sheets)), Solution(tuple(places))


def test_an_overlap_on_the_clock_is_told_by_each_classs_own_bells():
    solution = Solution((Placement(0, 1), Placement(0, 0)))
    assert said(case("bells-overlap"), solution) == [
        "T: on Mon, Maths of Senior ends at 08:35, and Maths of Junior starts at 08:20"
    ]


def test_a_joint_lesson_runs_from_the_earliest_start_to_the_latest_end_and_bells_pass_to_sub_groups():
    groups = [{"name": "Junior"}, {"name": "Senior", "bells": "late", "members": ["Half"]}, {"name": "Half"}]
    sheets = [
        {"id": name, "subject": "Maths", "groups": name.split(), "lessons": [{"length": 2}]}
        for name in ("Junior Senior", "Half", "Junior")
    ]
    index = case("bells-overlap", groups=groups, offerings=sheets).index
    times = [index.clock_times(entry, 0) for entry in index.lessons]
    assert times == [("07:30", "09:25"), ("07:45", "09:25"), ("07:30", "09:10")]


def test_a_shared_room_is_counted_on_the_clock_too():
    def gym(at_once):
        rooms = [{"name": "Gym", "at_once": at_once}]
        sheets = [
            {"id": name, "subject": "Maths", "groups": [name], "lessons": [{"length": 1, "room": "Gym"}]}
            for name in ("Junior", "Other", "Senior")
        ]
        groups = [{"name": "Junior"}, {"name": "Other"}, {"name": "Senior", "bells": "late"}]
        return case("bells-overlap", rooms=rooms, groups=groups, offerings=sheets)

    solution = Solution((Placement(0, 1, "Gym"), Placement(0, 1, "Gym"), Placement(0, 0, "Gym")))
    assert said(gym(2), solution)[0] == "Gym takes 2 lessons at once, and has Junior, Other and Senior on Mon at 08:20"
    assert said(gym(3), solution) == []


def test_only_the_nth_lessons_of_parallel_sheets_share_a_class():
    sheet = {"subject": "Art", "groups": ["A"], "parallel": "Options"}
    sheets = [sheet | {"id": "long", "lessons": [{"length": 2}]}, sheet | {"id": "two", "lessons": [{"length": 1}] * 2}]
    problem = from_document(document(offerings=sheets))

    def kinds(*places):
        return [one.kind for one in check(problem, at(*places)).violations]

    assert kinds((0, 0), (0, 0), (0, 2)) == []
    assert kinds((0, 0), (0, 0), (0, 1)) == ["clash"]
    assert kinds((0, 0), (1, 0), (0, 2)) == ["parallel"]
    assert problem.index.mean_load(problem.index.of_leaf["A"]) == 3


def test_shifts_bind_sub_groups_and_a_sixth_period_opens_on_its_days():
    groups = [{"name": "A", "shifts": ["morning"], "day_lengths": [2, 3, 4], "members": ["A1"]}, {"name": "A1"}]
    problem = from_document(document(groups=groups, teachers=[{"name": "Ana", "shifts": ["afternoon"]}]))
    assert problem.index.marks("groups", "A1") == ("..xxxx", "...xxx", "....xx")
    assert said(problem, at((2, 3))) == []
    assert said(problem, at((1, 2))) == ["Art on Tue at 10:00 is outside the shift of Ana"]


@pytest.mark.parametrize(
    ("lunches", "gaps"),
    [
        ([{"groups": "all", "limit": 1}], 3),
        ([{"groups": "all", "limit": 1}, {"groups": ["A"], "limit": 1}], 3),
        ([{"groups": "all", "limit": 2}], 2),
        ([{"groups": "all", "limit": 1}, {"groups": "all", "limit": 1, "periods": [4, 5]}], 2),
        ([{"teachers": "all", "limit": 1}], 4),
        ([{"groups": "all", "limit": 1, "active": False}], 4),
    ],
)
def test_lunch_is_no_gap_for_the_same_people(lunches, gaps):
    rules = [{"kind": "lunch", "periods": [2, 3], "weight": 100} | lunch for lunch in lunches]
    rules.append({"kind": "max_gaps_per_week", "groups": "all", "limit": 0, "weight": 1})
    assert check(*week("0:0 0:5", rules)).cost == gaps


@pytest.mark.parametrize(("weekdays", "nights"), [([], 2), ([0, 1, 3], 1), ([0, 2, 6], 1), ([5, 6, 0], 2)])
def test_rest_follows_the_weekdays_round_the_week(weekdays, nights):
    rule = {"kind": "rest_hours", "teachers": "all", "limit": 17, "weight": 1}
    assert check(*week("0:0 0:5 1:0 1:5 2:0 2:5", [rule], calendar={"weekdays": weekdays})).cost == nights


def test_a_lesson_that_asks_for_no_room_gets_its_subjects_kind_or_its_classs_home_room():
    def rooms(lesson=(), **fields):
        index = from_document(document([{"length": 1, **dict(lesson)}], **fields)).index
        return index.fitting_rooms(index.lessons[0])

    home = [{"name": "A", "size": 25, "home_room": "S1"}]
    assert rooms(groups=home) == ("S1",)
    assert rooms(groups=home, subjects=[{"name": "Art", "room_kind": "room"}]) == ("N1", "S1")
    assert rooms({"rooms": ["N1"]}, groups=home) == ("N1",)
