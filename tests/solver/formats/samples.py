"""An invented file of each format, and random problems that come with a clean timetable."""

from dataclasses import replace
from pathlib import Path

import timetable
from solver.check import check
from solver.formats import read_problem, write_problem
from tests.solver.formats.fet import files as fet_files
from tests.solver.formats.fet.cases import CASES, ROOMS, TAGGED
from tests.solver.formats.xhstt import files as xhstt_files
from tests.solver.random_problems import random_problem, random_solution

CTT = """Name: Ciências
Courses: 3
Rooms: 2
Days: 2
Periods_per_day: 3
Curricula: 2
Constraints: 1

COURSES:
Álgebra Ana 2 2 30
Logic Ana 1 1 10
Art Bia 2 1 25

ROOMS:
Big 30
Small 20

CURRICULA:
First 2 Álgebra Art
Second 1 Logic

UNAVAILABILITY_CONSTRAINTS:
Logic 0 0

END.
""".encode()
SOL = "Álgebra Big 0 0\nÁlgebra Small 0 1\nLogic Small 1 2\nArt Small 0 2\nArt Small 1 0\n".encode()
FET = fet_files.school(
    TAGGED,
    [
        text
        for name, case in CASES.items()
        if "Teachers" not in name and "StudentsSet" not in name
        for text in case.time
    ],
    [text for case in CASES.values() for text in case.space if "Building" not in text],
    ROOMS,
)
XML = xhstt_files.archive(
    xhstt_files.split(1, 2, 1, 9),
    xhstt_files.constraint("SpreadEvents", xhstt_files.ALL, 2, body=xhstt_files.per_day(0, 1)),
    xhstt_files.constraint("PreferTimes", xhstt_files.ALL, 2, body=xhstt_files.refs("Time", "T01"), Duration=2),
    xhstt_files.constraint("LinkEvents", xhstt_files.ALL, 2),
    *(
        xhstt_files.constraint(kind, xhstt_files.ANA, 3, body=xhstt_files.DAYS, Minimum=1, Maximum=1)
        for kind in ("LimitIdleTimes", "LimitBusyTimes", "ClusterBusyTimes", "LimitWorkload")
    ),
    solution={"Math": "T00+2 T12+2", "Art": "T00+1"},
)
PROBLEMS = {"a.ctt": CTT, "a.fet": FET, "a.xml": XML, "a.json": write_problem("a.json", read_problem("a.xml", XML))}


def example(name):
    return read_problem("a.json", (Path(timetable.__file__).parent / "examples" / f"{name}.json").read_bytes())


def clean_timetables(rng, kinds, count, **options):
    """Hard rules that the timetable breaks are taken out."""
    while count:
        problem = random_problem(rng, kinds, offerings=3, **({"new": ()} | options))
        for _ in range(10):
            solution = random_solution(rng, problem)
            broken = {violation.rule for violation in check(problem, solution).violations if violation.hard}
            if None not in broken and problem.index.lessons:
                rules = tuple(rule for number, rule in enumerate(problem.rules) if number not in broken)
                yield replace(problem, rules=rules), solution
                count -= 1
                break
