import pytest

from tests.timetable.days.school import Clock, School


@pytest.fixture
def clock(monkeypatch):
    return Clock(monkeypatch)


@pytest.fixture
def school(clock, cast):
    return School(cast)
