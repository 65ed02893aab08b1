"""The two methods that prove, on the example schools."""

from dataclasses import replace

import pytest

from solver.check import check
from solver.control import Monitor, Settings
from solver.solve import solve
from tests.solver.diagnosis.schools import school, sheet, triangle
from tests.solver.exact.oracle import by_cp_sat
from tests.support.terms import example_problem

BOTH = pytest.mark.parametrize("method", ["exact", "enumeration"])


class Recorder(Monitor):
    def __init__(self, stop_after=None):
        self.reports, self.stop_after = [], stop_after

    def progress(self, progress):
        self.reports.append(progress)

    def should_stop(self):
        return self.stop_after is not None and len(self.reports) >= self.stop_after


@pytest.mark.parametrize(
    ("method", "name", "optimum"),
    [("exact", "training-centre", 1118), ("enumeration", "training-centre", 1118), ("exact", "iffar", 502)],
)
def test_it_proves_the_optimum(method, name, optimum):
    problem, monitor = example_problem(name), Recorder()
    result = solve(problem, Settings(method, seconds=120, threads=1), monitor)
    assert (result.status, result.report.score, result.solution.bound) == ("optimal", (0, optimum), optimum)
    assert check(problem, monitor.reports[-1].solution()).score == (0, optimum)
    assert all(report.bound is None or report.bound <= optimum for report in monitor.reports)


@BOTH
def test_an_impossible_problem_still_gets_a_whole_timetable(method):
    result = solve(triangle(), Settings(method, seconds=60, threads=1))
    assert (result.status, result.solution.proved, result.solution.bound) == ("impossible", "impossible", None)
    assert all(result.solution.placements)


@BOTH
def test_a_stop_keeps_a_whole_timetable_with_its_pins_and_claims_nothing(method):
    problem = example_problem("ufes-computing")
    solution = solve(problem, Settings(method, seconds=600, threads=1), Recorder(stop_after=2)).solution
    assert solution.proved is None
    assert {"unplaced", "pinned"}.isdisjoint(row.kind for row in check(problem, solution).violations)


@BOTH
def test_with_no_time_it_returns_the_timetable_that_it_was_given(method):
    problem = example_problem("iffar")
    start = replace(by_cp_sat(problem), proved=None, bound=None)
    result = solve(problem, Settings(method, seconds=0, threads=1, start=start))
    assert (result.status, result.solution.placements) == ("feasible", start.placements)


def test_alike_rooms_are_shared_out_without_a_clash():
    rooms = [{"name": name, "kind": "lab"} for name in ("L1", "L2")]
    sheets = [
        sheet(group, group, teacher, *lengths, lesson={"room_kind": "lab"})
        for group, teacher, lengths in (("A", "Ana", (2, 2)), ("B", "Beto", (1, 3)), ("C", "Cida", (1, 1, 2)))
    ]
    problem = school(*sheets, rooms=rooms)
    assert check(problem, by_cp_sat(problem)).score == (0, 0)
