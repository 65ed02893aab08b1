import pytest
from celery import Celery

from tests.support.processes import wait_for
from timetable import environment
from timetable.models import Run, Search
from timetable.runs.queue import start_run


@pytest.fixture
def term(transactional_db, example_term):
    """Its optimum is never proved by a heuristic, so a search goes on until it is stopped."""
    return example_term("ufes-computing")


@pytest.fixture
def redis(redis_server, monkeypatch):
    """The workers' broker. This process, which plays the web server, sends its messages there too."""
    monkeypatch.setenv("REDIS_URL", redis_server.url)
    url, options = environment.broker()
    app = Celery(broker=url, broker_transport_options=options, set_as_current=False)
    monkeypatch.setattr("timetable.runs.broker.app", app)
    return redis_server


@pytest.fixture
def under_way(term):
    """`under_way()` starts a long run, and returns it once each search has saved a timetable without conflicts."""

    def under_way(searches=1):
        run = start_run(term, None, method="tabu", seconds=600, searches=searches)
        saved = Search.objects.filter(run=run, status="running", hard=0, lessons__isnull=False, elapsed__gt=1.5)
        wait_for(lambda: saved.count() == searches, 300)
        return run

    return under_way


@pytest.fixture
def ended():
    return lambda run: wait_for(Run.objects.filter(pk=run.pk, finished_at__isnull=False).first, 300)
