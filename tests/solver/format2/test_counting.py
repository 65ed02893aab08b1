"""The counting checks stay sharp under format 2 and raise no false alarm, and its suggestions can be applied."""

import pytest

from solver.diagnosis import diagnose
from solver.diagnosis.changes import apply
from solver.document import validate
from solver.exact import explain
from tests.solver.diagnosis.schools import must, school, sheet
from tests.solver.exact.oracle import by_cp_sat
from tests.solver.format2.cases import FILES, case, has_a_timetable

WEEKS = [{"name": "A", "every": 2}, {"name": "B", "every": 2, "first": 1}]
IN_A, IN_B, FORTNIGHTLY = {"weeks": ["A"]}, {"weeks": ["B"]}, {"weeks": ["A", "B"]}
TWO_SHIFTS = [
    {"start": f"{hour:02}:00", "end": f"{hour:02}:50", "shift": "morning" if hour < 12 else "afternoon"}
    for hour in (8, 9, 13, 14)
]
MORNING_CLASS = {"periods": TWO_SHIFTS, "groups": [{"name": "A", "shifts": ["morning"]}]}
GYM = {"rooms": ["Gym"]}
AMPLE = 120  # seconds: never used up


def term(*sheets, **fields):
    return school(*sheets, format=2, weeks=WEEKS, **fields)


def monday(*sheets, **fields):
    return term(*sheets, days=["Mon"], **fields)


def options(*lengths, **fields):
    return [sheet(name, "A", name, *lengths, parallel="Eletivas", **fields) for name in ("Ana", "Beto")]


def in_the_gym(count):
    sheets = [
        sheet(group, group, name, 3, lesson=GYM) for group, name in zip("ABC", ("Ana", "Beto", "Cida"), strict=True)
    ]
    return monday(*sheets[:count], rooms=[{"name": "Gym", "at_once": 2}])


def planning(periods):
    teachers = [{"name": "Ana", "planning_periods": periods}]
    return term(sheet("O", "A", "Ana", 1, 1, 1), teachers=teachers, **MORNING_CLASS)


def full_pair(closed):
    """Two classes with a full week, in which an A and a B lesson share one period."""
    sheets = [
        sheet(f"{group}1", group, name, 1, 1, lesson=FORTNIGHTLY) for group, name in (("A", "Ana"), ("B", "Cida"))
    ]
    sheets += [sheet("A2", "A", "Beto", 1), sheet("B2", "B", "Ana", 1)]
    return monday(*sheets, closed={"A": ["..x"], "B": ["..x"], **closed})


# For each sentence: a term that has it, and one that just fits.
FINDINGS = {
    "A needs 5 periods, and has 4 that these lessons can use (all days at 08:00–09:50). "
    "A: lessons only in the shift “morning”.": (
        term(sheet("O", "A", "Ana", 1, 1, 1), sheet("P", "A", "Beto", 1, 1), **MORNING_CLASS),
        term(sheet("O", "A", "Ana", 1, 1, 1), sheet("P", "A", "Beto", 1), **MORNING_CLASS),
    ),
    "A needs 4 periods, and has 3 that these lessons can use (Mon, all day). The options of “Eletivas” count once.": (
        monday(*options(1, 1), sheet("O", "A", "Cida", 1, 1)),
        monday(*options(1, 1), sheet("O", "A", "Cida", 1)),
    ),
    "A needs 4 periods, and has 3 that these lessons can use (Mon, all day). This is in the weeks of “A”.": (
        monday(sheet("O", "A", "Ana", 2), sheet("P", "A", "Beto", 1, 1, lesson=IN_A)),
        monday(
            sheet("O", "A", "Ana", 2), sheet("P", "A", "Beto", 1, lesson=IN_A), sheet("Q", "A", "Beto", 1, lesson=IN_B)
        ),
    ),
    "A needs 3.5 periods, and has 3 that these lessons can use (Mon, all day). "
    "This is a mean over the weeks, in which a fortnightly lesson counts as half.": (
        monday(sheet("O", "A", "Ana", 2), sheet("P", "A", "Beto", 1, 1, 1, lesson=FORTNIGHTLY)),
        monday(sheet("O", "A", "Ana", 2), sheet("P", "A", "Beto", 1, 1, lesson=FORTNIGHTLY)),
    ),
    "Lessons that can only use Gym need 9 periods, and these rooms offer 6 (Mon, all day).": (
        in_the_gym(3),
        in_the_gym(2),
    ),
    "Ana needs 5 periods, and has 4 that these lessons can use (all days at 08:00–09:50). "
    "Ana: planning hours only in a shift with lessons to teach, “morning”.": (planning(2), planning(1)),
    "The options of “Eletivas” must start together, and there is no time at which all can: "
    "Arte for A can start on Mon at 07:00 / Arte for A can start on Mon at 09:00.": (
        monday(*options(1), closed={"Ana": [".xx"], "Beto": ["xx."]}),
        monday(*options(1), closed={"Ana": ["..x"], "Beto": ["x.."]}),
    ),
    "The options of “Eletivas” run at the same time, and 2 of them (Arte for A and Arte for A) can only use Gym.": (
        monday(*options(1, lesson=GYM), rooms=[{"name": "Gym"}]),
        monday(*options(1, lesson=GYM), rooms=[{"name": "Gym", "at_once": 2}]),
    ),
    "A needs 3 periods, and the days allow 2 under “At least 1 free period for lunch (Lunch may be in: 08:00 and "
    "09:00)”.": tuple(
        monday(sheet("O", "A", "Ana", *[1] * count), rules=[must("lunch", "groups", periods=[1, 2], limit=1)])
        for count in (3, 2)
    ),
    "On Mon at 07:00, 2 classes with a full week (A and B) must be in a lesson, "
    "and only 1 of their teachers can teach then (Ana).": (
        full_pair({"Beto": ["x.."], "Cida": ["x.."]}),
        full_pair({}),
    ),
    "Arte for A cannot meet “Lessons on at least 1 day”: there are 0 lessons and 0 possible days. "
    "This is in some of the weeks.": tuple(
        term(sheet("O", "A", "Ana", 1, lesson=weeks), rules=[must("min_days", limit=1)]) for weeks in (IN_A, {})
    ),
    "Ana cannot meet “Keep each teacher's hours within their limits”: the offer sheets add up to 1.5 hours, over the "
    "most of 1.": tuple(
        term(
            sheet("O", "A", "Ana", length, lesson=FORTNIGHTLY),
            teacher={"max_hours": 1},
            rules=[must("load", "teachers")],
        )
        for length in (3, 2)
    ),
}


@pytest.mark.parametrize("sentence", FINDINGS, ids=lambda sentence: sentence[-40:])
def test_a_finding_comes_exactly_when_the_term_stops_fitting(sentence):
    overfull, fitting = FINDINGS[sentence]
    assert sentence in [finding.text.say() for finding in diagnose(overfull)]
    assert by_cp_sat(fitting).proved == "optimal"  # which a finding would have prevented


@pytest.mark.parametrize("name", [name for name in FILES if has_a_timetable(name)])
def test_a_term_with_a_timetable_has_no_finding(name):
    assert diagnose(case(name)) == []


def suggestions(problem):
    """Each with the term after it."""
    found = explain(problem, None, AMPLE).relaxations
    after = {row.text.say(): validate(apply(problem, row.changes)) for row in found}
    assert all(by_cp_sat(changed).proved == "optimal" for changed in after.values())
    return after


def test_a_short_shift_is_offered_a_longer_day_and_not_a_far_period():
    after = suggestions(monday(sheet("O", "A", "Ana", 1, 1, 1), **MORNING_CLASS))
    assert list(after) == ["Open Mon at 13:00 for A, outside the usual shift"]
    (longer,) = after.popitem()[1].groups
    assert (longer.shifts, longer.day_lengths, longer.availability) == (("morning",), (3,), None)


def test_a_far_period_is_opened_alone_where_nothing_nearer_will_do():
    after = suggestions(
        monday(sheet("O", "A", "Ana", 1, availability=["xxx."]), sheet("P", "A", "Ana", 2), **MORNING_CLASS)
    )
    (later,) = after["Open Mon at 14:00 for A, outside the usual shift"].groups
    assert (later.shifts, later.day_lengths, later.availability) == (("morning", "afternoon"), (), ("..x.",))


def test_a_teacher_gets_only_the_period_that_is_needed_outside_the_shift():
    teachers = [{"name": "Ana", "shifts": ["morning"]}]
    after = suggestions(monday(sheet("O", "A", "Ana", 1, 1, 1), periods=TWO_SHIFTS, teachers=teachers))
    assert after["Open Mon at 13:00 for Ana, outside the usual shift"].index.marks("teachers", "Ana") == ("...x",)


def test_a_lesson_fixed_in_a_weeks_is_offered_b_weeks_although_nothing_uses_them():
    after = suggestions(monday(sheet("O", "A", "Ana", 2), sheet("P", "A", "Beto", 1, 1, lesson=IN_A)))
    changed = after["Let Arte for A be given in the weeks of “A” or “B”"]
    assert [lesson.weeks for lesson in changed.offerings[1].lessons] == [("A", "B")] * 2


def test_planning_hours_shrink_only_as_far_as_they_must():
    changed = suggestions(planning(3))["Put 1 period of Ana's planning hours in the timetable, not 3"]
    assert (changed.teachers[0].planning_periods, len(changed.offerings[-1].lessons)) == (1, 1)


def test_a_shared_room_may_take_one_more():
    assert suggestions(in_the_gym(3))["Let Gym take 3 lessons at once, not 2"].rooms[0].at_once == 3


def test_easing_a_rule_for_one_sheet_does_not_lay_it_on_planning_hours():
    sheets = sheet("O", "A", "Ana", 1, 1), sheet("P", "B", "Beto", 1)
    teachers = [{"name": "Ana"}, {"name": "Beto", "planning_periods": 2}]
    problem = monday(*sheets, teachers=teachers, rules=[must("max_periods_per_day", limit=1)])
    changed = suggestions(problem)["For Arte for A, change “At most 1 period a day” to 2"]
    assert [rule.targets for rule in changed.rules] == [("P",), ("O",)]
