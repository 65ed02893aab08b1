import json
from importlib import import_module

import pytest
from celery import Celery
from django.db import OperationalError, connection
from redis import Redis

from tests.deployment.site import clean_environment, quadro
from tests.support.processes import free_port
from timetable.addresses import service_url
from timetable.operations.health import CHECKS
from timetable.runs.workers import IDLE, report_alive

pytestmark = pytest.mark.django_db


def ask(client, query=""):
    response = client.get(f"/health{query}")
    return response.status_code, response.json()


def test_health_needs_a_live_worker_unless_asked_about_another_part(client):
    why = {"workers": "No worker is running."}
    assert ask(client) == (503, {"ok": False, "database": True, "broker": True, "workers": 0, "why": why})
    assert ask(client, "?only=database") == (200, {"ok": True, "database": True})
    report_alive("one", IDLE)
    assert ask(client) == (200, {"ok": True, "database": True, "broker": True, "workers": 1})
    assert ask(client, "?only=moon")[0] == 400


def test_a_database_that_is_down_is_reported_not_raised(client):
    def down(*arguments):
        raise OperationalError("connection refused")

    why = dict.fromkeys(["database", "broker", "workers"], "The database refuses the connection.")
    with connection.execute_wrapper(down):
        assert ask(client) == (503, {"ok": False, "database": False, "broker": False, "workers": 0, "why": why})


def test_redis_is_down_for_a_cause_that_names_no_host_or_password(client, redis_server, monkeypatch):
    def why(password):
        url = service_url("REDIS_URL", redis_server.url.replace("//", f"//:{password}@"), "redis")
        monkeypatch.setattr("timetable.runs.broker.app", Celery(broker=url, set_as_current=False))
        return ask(client, "?only=broker")[1].get("why")

    Redis("127.0.0.1", port=redis_server.port).config_set("requirepass", "maçã#/")
    assert why("maçã#/") is None
    assert why("wrong") == {"broker": "Redis does not accept the user or password."}
    redis_server.stop()
    assert why("maçã#/") == {"broker": "Redis refuses the connection."}


def test_a_missing_package_is_named(client, monkeypatch):
    monkeypatch.setitem(CHECKS, "broker", lambda: import_module("not_installed"))
    assert "package not_installed is missing" in ask(client)[1]["why"]["broker"]


def test_the_command_adds_the_errors_own_words(tmp_path, postgres_url):
    def why(**settings):
        done = quadro(clean_environment(tmp_path, **settings), "health", "--only=database", check=False)
        assert done.returncode == 1 and b"segredo" not in done.stdout + done.stderr
        return json.loads(done.stdout)["why"]["database"]

    assert why() == "The database is not set up. Run `quadro setup`. (no such table: timetable_term)"
    assert why(DATABASE_URL=postgres_url).startswith("The database is not set up.")
    closed = f"postgres://quadro:segredo#/@127.0.0.1:{free_port()}/quadro"
    assert why(DATABASE_URL=closed).startswith("The database refuses the connection. (")
