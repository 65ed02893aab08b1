"""What a broken wish costs, as "total soft conflicts" of FET gives it. Every wish here is at 10%."""

import shutil

import pytest

from benchmarks import fet_cl
from solver.check import check
from solver.formats import read_problem, read_solution
from tests.solver.formats.fet.cases import ANYWHERE, Case, closed
from tests.solver.formats.fet.files import activity, among, constraint
from tests.solver.formats.fet.newer_cases import BLOCKS, HALVES, TERMS

FIVE = tuple(activity(number) for number in range(1, 6))
UNATTENDED = tuple(
    activity(number, Teacher=[], Students=[], Duration=2, Activity_Tag="lab" if number < 3 else "talk")
    for number in range(1, 6)
)


def wish(kind, timetable, cost, activities=FIVE, mode="Official", **fields):
    own = [constraint(kind, 10, **fields)]
    time, space = ([], [*own, ANYWHERE]) if "Room" in kind else (own, [])
    return pytest.param(Case(timetable, "", time, space, activities, mode), cost, id=f"{mode} {kind} {timetable}")


WISHES = (
    wish("TeachersMaxHoursDaily", "00 01 02 03 10", 0.1, Maximum_Hours_Daily=1),
    wish("StudentsMaxHoursDaily", "00 01 02 10 11", 0.4, Maximum_Hours_Daily=1),
    wish("TeachersMaxHoursDaily", "00 01 02 10 11", 0.2, mode=HALVES, Maximum_Hours_Daily=1),
    wish("TeachersMaxHoursDailyRealDays", "00 01 02 13 20", 0.1, mode=HALVES, Maximum_Hours_Daily=1),
    wish("TeachersMaxHoursContinuously", "00 01 02 03 10", 0.1, Maximum_Hours_Continuously=1),
    wish("TeachersMaxHoursContinuously", "02 03 04 10 11", 0.2, mode=HALVES, Maximum_Hours_Continuously=1),
    wish(
        "ActivityTagsNotOverlapping",
        "00 00 00 00 01",
        1.0,
        UNATTENDED,
        Number_of_Activity_Tags=2,
        Activity_Tag=["lab", "talk"],
    ),
    wish(
        "TeacherRoomNotAvailableTimes",
        "00R1",
        0.2,
        (activity(1, Duration=3),),
        Teacher="Ana",
        Room="R1",
        **closed((0, 0), (0, 1)),
    ),
    wish("MaxTermsBetweenActivities", "00 20 40 41 42", 1.0, mode=TERMS, **among(1, 2, 3, 4, 5), MaxTerms=0),
    wish("MaxGapsBetweenActivities", "00 04", 0.2, FIVE[:2], BLOCKS, **among(1, 2), MaxGaps=1),
    # FET measures across the edge of a term as it does within one.
    wish(
        "MinDaysBetweenActivities",
        "10 20",
        0.1,
        FIVE[:2],
        TERMS,
        Consecutive_If_Same_Day=False,
        **among(1, 2),
        MinDays=2,
    ),
    wish("MaxDaysBetweenActivities", "00 40", 0.3, FIVE[:2], TERMS, **among(1, 2), MaxDays=1),
)


@pytest.mark.parametrize(("case", "cost"), WISHES)
def test_our_cost(case, cost):
    problem = read_problem("a.fet", case.file())
    assert check(problem, read_solution("t.fet", problem, case.file(case.good))).score == (0, cost)


@pytest.mark.skipif(not shutil.which("fet-cl"), reason="fet-cl is not installed")
@pytest.mark.parametrize(("case", "cost"), WISHES)
def test_the_cost_in_fet(case, cost):
    assert fet_cl.generate(case.file(case.good), seconds=5).soft_conflicts == cost
