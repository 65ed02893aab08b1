import pytest
from django.db import OperationalError, connection

from timetable.runs.workers import IDLE, report_alive

pytestmark = pytest.mark.django_db


def ask(client, query=""):
    response = client.get(f"/health{query}")
    return response.status_code, response.json()


def test_health_needs_a_live_worker_unless_asked_about_another_part(client):
    assert ask(client) == (503, {"ok": False, "database": True, "broker": True, "workers": 0})
    assert ask(client, "?only=database") == (200, {"ok": True, "database": True})
    report_alive("one", IDLE)
    assert ask(client) == (200, {"ok": True, "database": True, "broker": True, "workers": 1})
    assert ask(client, "?only=moon")[0] == 400


def test_a_database_that_is_down_is_reported_not_raised(client):
    def down(*arguments):
        raise OperationalError("connection refused")

    with connection.execute_wrapper(down):
        assert ask(client) == (503, {"ok": False, "database": False, "broker": True, "workers": 0})
