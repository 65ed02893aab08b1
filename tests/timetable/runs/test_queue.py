from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import connection

from solver.messages import InputError
from tests.support.school import COSTLY, school
from tests.support.scripted import finds
from timetable.models import Run, Search
from timetable.runs.queue import queue_place, start_run, stop_run
from timetable.runs.searches import claim_search
from timetable.runs.workers import BUSY, IDLE, report_alive
from timetable.terms.documents import create_term, term_document


@pytest.fixture
def term(db):
    return create_term(school())


def at_once(count, action):
    barrier = Barrier(count)

    def act(_):
        barrier.wait()
        try:
            return action()
        finally:
            connection.close()

    with ThreadPoolExecutor(count) as pool:
        return list(pool.map(act, range(count)))


def test_a_run_keeps_the_term_as_it_was(term):
    before = term_document(term)
    run = start_run(term, None)
    term.rules.all().delete()
    assert Run.objects.get(pk=run.pk).document == before != term_document(term)


@pytest.mark.both_databases
@pytest.mark.django_db(transaction=True)
def test_clicks_at_the_same_moment_start_one_run(term):
    runs = at_once(4, lambda: start_run(term, None, searches=None))
    assert {run.pk for run in runs} == {Run.objects.get().pk}
    assert Search.objects.count() == 1


@pytest.mark.both_databases
@pytest.mark.django_db(transaction=True)
def test_workers_that_race_each_get_another_search(term):
    start_run(term, None, searches=3)
    assert sorted(search.number for search in at_once(6, claim_search) if search) == [0, 1, 2]


def test_another_request_or_the_same_one_later_is_a_new_run(term, script, work):
    first, longer = start_run(term, None), start_run(term, None, seconds=60)
    script(finds(COSTLY), finds(COSTLY))
    work()
    assert [first.number, longer.number, start_run(term, None).number] == [1, 2, 3]


def test_runs_queue_in_order_across_terms(term):
    runs = [start_run(term, None), start_run(create_term(school()), None), start_run(term, None, seed=1)]
    assert list(map(queue_place, runs)) == [1, 2, 3]
    assert claim_search().run == runs[0]
    assert list(map(queue_place, Run.objects.order_by("pk"))) == [None, 1, 2]


def test_by_default_a_run_takes_every_free_worker(term):
    for name, state in (("a", IDLE), ("b", IDLE), ("c", BUSY)):
        report_alive(name, state)
    assert start_run(term, None, searches=None).searches.count() == 2


def test_stopping_a_queued_run_cancels_it(term):
    stop_run(start_run(term, None))
    assert (Run.objects.get().status, claim_search(), term.timetables.count()) == ("cancelled", None, 0)


@pytest.mark.parametrize(
    ("request_", "message"),
    [
        ({"seconds": 10**6}, "seconds: must be from 0.1 to 21600"),
        ({"seconds": float("nan")}, "seconds: must be from"),
        ({"seed": -1}, "seed: must be from 0"),
        ({"searches": 0}, "searches: must be from 1 to 32"),
        ({"method": "magic"}, "method: must be one of auto, tabu"),
        ({"problem": school(offerings=[])}, "no lessons yet"),
    ],
)
def test_a_bad_request_is_refused_by_name(term, request_, message):
    with pytest.raises(InputError, match=message):
        start_run(term, None, **request_)
    assert not Run.objects.exists()
