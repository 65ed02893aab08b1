"""What can happen to a worker process, and to the data under it."""

import pytest

from solver.check import check
from solver.document import from_document
from solver.solution import from_rows
from tests.support.processes import wait_for
from tests.support.school import let_time_pass, school
from timetable.models import Run, Search, Timetable, Worker
from timetable.runs.broker import wake_workers
from timetable.runs.queue import start_run, stop_run
from timetable.runs.sweep import MAX_DEATHS, sweep
from timetable.runs.workers import IDLE
from timetable.terms.documents import create_term
from timetable.terms.records import delete_record, rename_record
from timetable.terms.timetables import read_version

FAULTY = "tests.support.faulty_worker"


def test_a_killed_workers_run_resumes_from_its_best(start_worker, under_way, ended):
    first = start_worker()
    run = under_way()
    first.kill()
    first.wait()
    saved = Search.objects.get()
    problem = from_document(run.document)
    best = check(problem, from_rows(problem, saved.lessons)).score
    # Greedy could not come near that score by itself, and it ends at once.
    Run.objects.update(method="greedy")

    start_worker(QUADRO_WORKER_TIMEOUT="4")
    run = ended(run)
    assert (run.status, Search.objects.get().deaths) == ("done", 1)
    assert (run.hard, run.cost) <= best
    assert run.curve[: len(saved.curve)] == saved.curve
    assert run.elapsed > saved.elapsed


def test_a_worker_that_is_shut_down_hands_its_search_back(worker, under_way):
    under_way()
    worker.terminate()
    assert worker.wait(60) == 0
    search = Search.objects.get()
    assert (search.status, search.run.status, search.deaths, search.hard) == ("queued", "queued", 0, 0)
    assert not Worker.objects.exists()


def test_a_run_that_keeps_killing_its_worker_is_given_up(term, start_worker):
    start_run(term, None)
    for _ in range(MAX_DEATHS):
        assert Run.objects.get().status == "queued"
        assert start_worker(FAULTY, FAULT="die").wait(120) == -9
        let_time_pass()
        sweep()
    run = Run.objects.get()
    assert (run.status, run.searches.get().status) == ("failed", "failed")
    assert "3 workers died on this run" in run.error["en"]


def test_a_solver_exception_fails_the_run_with_its_cause_and_nothing_else(term, start_worker, ended, cast):
    Timetable.objects.create(term=term, name="Last", lessons=[{"offering": "x", "lesson": 0}])
    before = list(Timetable.objects.values())
    start_worker(FAULTY, FAULT="raise")
    runs = [ended(start_run(term, None)) for _ in range(2)]  # the second shows that the worker lives on
    assert [run.status for run in runs] == ["failed", "failed"]
    assert "ZeroDivisionError: a fault in the solver" in cast.client("admin").get(runs[0].get_absolute_url()).text
    assert list(Timetable.objects.values()) == before


@pytest.mark.both_databases
def test_two_workers_share_a_run_and_messages_that_come_twice_change_nothing(term, start_worker, under_way, ended):
    start_worker(), start_worker()
    run = under_way(searches=2)
    wake_workers(4)
    stop_run(run)
    run = ended(run)
    wait_for(lambda: Worker.objects.filter(state=IDLE).count() == 2)
    assert [(search.status, search.claims) for search in run.searches.all()] == [("done", 1), ("done", 1)]
    assert run.cost == min(search.cost for search in run.searches.all())
    assert check(*read_version(term.timetables.get())).score == (0, run.cost)


@pytest.mark.both_databases
def test_data_may_be_edited_and_deleted_during_a_run(term, worker, under_way, ended):
    run = under_way()
    renamed, deleted = term.offerings.all()[:2]
    rename_record(renamed, "renamed")
    rename_record(term.rooms.first(), "New room")
    delete_record(deleted, None)
    stop_run(run)
    assert ended(run).hard == 0
    problem, solution = read_version(term.timetables.get())
    assert "renamed" in problem.index.offerings
    assert deleted.name not in problem.index.offerings
    assert check(problem, solution).hard == 0

    under_way()
    term.delete()
    assert ended(start_run(create_term(school()), None, method="greedy")).status == "done"
    assert Timetable.objects.count() == 1
