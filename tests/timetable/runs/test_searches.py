import pytest
from django.utils import translation

from solver.solution import to_rows
from tests.support.school import CLASHING, COSTLY, PERFECT, let_time_pass, school, week
from tests.support.scripted import finds, report
from timetable.models import Run, Search, Worker
from timetable.runs.kinds import RunKind
from timetable.runs.queue import start_run, stop_run
from timetable.runs.searches import claim_search, perform
from timetable.runs.sweep import sweep
from timetable.runs.watch import Watch
from timetable.runs.workers import IDLE, live_workers, report_alive
from timetable.terms.documents import create_term

pytestmark = pytest.mark.both_databases


@pytest.fixture
def term(db):
    return create_term(school())


def rows(times):
    return to_rows(school(), week(school(), *times))


def fails(*arguments):
    raise MemoryError("too large")


def fan_out(term, script, *steps):
    start_run(term, None, searches=len(steps), seed=5)
    script(*steps)
    for search in [claim_search() for _ in steps]:
        assert not term.timetables.exists()
        perform(search)
    return Run.objects.get()


def test_a_result_is_scored_by_check_and_saved_as_a_draft_in_the_users_language(term, script, work, cast):
    with translation.override("pt-br"):
        start_run(term, cast.admin)
    script(finds(COSTLY, moves=12))
    work()
    run, draft = Run.objects.get(), term.timetables.get()
    assert (run.status, run.outcome, run.hard, run.cost, run.moves) == ("done", "feasible", 0, 7, 12)
    assert (draft.name, draft.lessons, draft.created_by) == ("Geração 1", rows(COSTLY), cast.admin)


def test_the_best_of_several_searches_wins_with_the_highest_bound(term, script):
    run = fan_out(term, script, finds(CLASHING, "conflicts", bound=2), finds(COSTLY, bound=1), fails)
    assert (run.outcome, run.hard, run.cost, run.bound) == ("feasible", 0, 7, 2)
    assert run.notes[0]["en"] == "One of the searches failed: MemoryError: too large"
    assert term.timetables.get().lessons == rows(COSTLY)


@pytest.mark.parametrize(
    ("times", "plain", "proof"), [(PERFECT, "feasible", "optimal"), (CLASHING, "conflicts", "impossible")]
)
def test_one_searchs_proof_is_the_runs(term, script, times, plain, proof):
    assert fan_out(term, script, finds(times, plain), finds(times, proof)).outcome == proof


def test_a_proof_stops_the_other_searches_which_have_seeds_of_their_own(term, script):
    seen = []

    def second(problem, settings, monitor):
        monitor.beat()
        seen.extend([settings.seed, monitor.should_stop()])
        return finds(COSTLY)(problem, settings, monitor)

    fan_out(term, script, finds(PERFECT, "optimal"), second)
    assert seen == [6, True]


def test_a_search_that_found_no_worker_does_not_prolong_the_run(term, script, work):
    start_run(term, None, searches=3)
    script(finds(COSTLY))
    work()
    assert list(Search.objects.values_list("status", flat=True)) == ["done", "cancelled", "cancelled"]


def test_a_worker_that_was_taken_for_dead_stops_and_writes_nothing(term, script):
    start_run(term, None)

    def slow(problem, settings, monitor):
        report(monitor, problem, COSTLY)
        let_time_pass()
        sweep()
        assert claim_search().lessons == rows(COSTLY)
        report(monitor, problem, PERFECT)
        assert monitor.should_stop()
        finished.append(True)
        return finds(PERFECT)(problem, settings, monitor)

    finished = []
    script(slow)
    perform(claim_search())
    search = Search.objects.get()
    assert (finished, search.status, search.cost, search.deaths) == ([True], "running", 7, 1)
    assert not term.timetables.exists()


def test_stopping_after_the_worker_died_keeps_what_it_had_saved(term):
    run = start_run(term, None)
    watch = Watch(claim_search())
    watch.problem = school()
    report(watch, watch.problem, COSTLY)
    let_time_pass()
    stop_run(run)
    assert Run.objects.values_list("status", "outcome", "cost").get() == ("done", "feasible", 7)
    assert term.timetables.get().lessons == rows(COSTLY)


def test_a_failure_while_saving_fails_the_run_and_leaves_no_half_result(term, script, work, monkeypatch):
    finish = RunKind.finish
    monkeypatch.setattr(RunKind, "finish", lambda self, run: finish(self, run) or fails())
    start_run(term, None)
    script(finds(COSTLY))
    work()
    run = Run.objects.get()
    assert (run.status, run.error["en"], term.timetables.count()) == ("failed", "MemoryError: too large", 0)


def test_a_long_curve_stays_short_and_keeps_its_ends():
    watch = Watch(Search())
    watch.begin()
    for cost in range(5000, 0, -1):
        watch.plot(0, cost)
        watch.plot(1, 0)
    assert len(watch.curve) < 400
    assert (watch.curve[0][1:], watch.curve[-1][1:]) == ([0, 5000], [0, 1])


def test_a_silent_worker_is_not_alive_and_is_swept_away(db):
    report_alive("silent", IDLE)
    Worker.objects.update(seen_at="2020-01-01T00:00Z")
    report_alive("alive", IDLE)
    assert [worker.name for worker in live_workers()] == ["alive"]
    sweep()
    assert Worker.objects.get().name == "alive"
