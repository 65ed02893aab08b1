"""Runs whose searches return what the test dictates, for testing what the application makes of a result."""

from dataclasses import replace

import pytest

from solver.check import check
from solver.control import Progress
from tests.support.school import week
from timetable.runs.kinds import Found, RunKind


@pytest.fixture
def script(monkeypatch):
    """`script(step, ...)`: each search takes the next step, a function of (problem, settings, monitor)."""
    steps = []
    monkeypatch.setattr("solver.solve.prepare", lambda method: None)
    monkeypatch.setattr(RunKind, "search", lambda self, run, *arguments: steps.pop(0)(*arguments))
    monkeypatch.setattr("timetable.runs.searches._BEAT", 60)  # another thread cannot see a test's transaction
    return lambda *more: steps.extend(more)


def report(monitor, problem, times):
    solution = week(problem, *times)
    monitor.progress(Progress(0, *check(problem, solution).score, 10, lambda: solution))
    monitor.beat()


def finds(times, outcome="feasible", **known):
    return lambda problem, settings, monitor: Found(replace(week(problem, *times), **known), outcome)
