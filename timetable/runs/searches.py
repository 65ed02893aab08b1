"""A worker's part: claim a search, run it, store what it found."""

from __future__ import annotations

import logging
from functools import partial
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models.functions import Now

from solver.check import check
from solver.control import Settings
from solver.document import from_document
from solver.solution import from_rows, to_rows
from timetable.models import Run, Search, Status
from timetable.runs.endings import NO_PROGRESS, cause_of, lock_run, settle
from timetable.runs.kinds import kind_of
from timetable.runs.repeating import in_background, patiently
from timetable.runs.watch import Watch, claimed, leaving

logger = logging.getLogger(__name__)

_BEAT = 0.4  # seconds


def work_queue() -> None:
    """Does queued searches, the oldest first, until none is left."""
    while not leaving.is_set() and (search := patiently(claim_search)):
        perform(search)


def claim_search() -> Search | None:
    """Of the workers that race for a search, one gets it. So a message that comes twice does no harm."""
    while waiting := Search.objects.filter(status=Status.QUEUED).values_list("pk", "run_id", "claims").first():
        pk, run_id, claims = waiting
        with transaction.atomic():
            lock_run(run_id)
            unclaimed = Search.objects.filter(pk=pk, status=Status.QUEUED, claims=claims)
            if unclaimed.update(status=Status.RUNNING, claims=claims + 1, heartbeat=Now(), phase="compiling"):
                Run.objects.filter(pk=run_id).update(status=Status.RUNNING, broker_down=False)
                return Search.objects.select_related("run").get(pk=pk)
    return None


def perform(search: Search) -> None:
    watch = Watch(search)
    with in_background(watch.beat, _BEAT):
        try:
            fields = _search(search, watch)
        except Exception as error:
            logger.exception("Search %s failed", search)
            fields = {"status": Status.FAILED, "error": cause_of(error)}
    patiently(partial(_store, search, fields))


def _search(search: Search, watch: Watch) -> dict[str, Any]:
    from solver.solve import prepare

    run, kind = search.run, kind_of(search.run.kind)
    problem = from_document(run.document)
    rows = search.lessons or run.start
    plan = Settings(
        method=run.method,
        seconds=max(run.seconds - search.elapsed, min(run.seconds, 1)),
        threads=settings.SEARCH_THREADS,
        seed=run.seed + search.number,
        start=from_rows(problem, rows) if rows else None,
    )
    watch.problem = problem if kind.resumes else None
    prepare(run.method)
    watch.begin()
    watch.phase("searching")
    found = kind.search(run, problem, plan, watch)

    fields: dict[str, Any] = {"elapsed": watch.elapsed, "hard": None, "cost": None}
    if solution := found.solution:
        hard, cost = check(problem, solution).score
        watch.plot(hard, cost)
        fields |= {"hard": hard, "cost": cost, "bound": solution.bound, "lessons": to_rows(problem, solution)}
        fields |= {"moves": watch.earlier_moves + solution.moves, "notes": [note.stored() for note in solution.notes]}
    fields |= {"curve": watch.curve, "first_feasible_seconds": watch.first_feasible}
    if leaving.is_set() and not watch.called_off:  # the next worker goes on from here
        return {"status": Status.QUEUED, **(fields if kind.resumes else NO_PROGRESS)}
    return fields | {
        "status": Status.DONE,
        "outcome": found.outcome,
        "explanation": found.explanation,
        "result": found.result,
    }


@transaction.atomic
def _store(search: Search, fields: dict[str, Any]) -> None:
    if lock_run(search.run_id) and claimed(search).update(**fields):
        settle(search.run_id)
