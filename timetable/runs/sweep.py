"""Mends what a dead worker or a lost message leaves behind. Any number of processes may sweep at once."""

from __future__ import annotations

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet

from solver.messages import Text
from timetable.models import Search, Status, Worker
from timetable.runs.broker import wake_workers
from timetable.runs.endings import NO_PROGRESS, lock_run, settle
from timetable.runs.workers import IDLE, live_workers, silence_limit

MAX_DEATHS = 3

_KILLER = Text(
    "{count} workers died on this run, so it will not be tried again. The server may have too little memory for it."
)


def sweep_interval() -> float:
    return min(2.0, float(settings.WORKER_TIMEOUT) / 5)


def sweep() -> None:
    requeue_abandoned()
    if (dead := Worker.objects.filter(seen_at__lt=silence_limit())).exists():
        dead.delete()
    # Only idle workers are called, so that messages do not pile up while there are none.
    if waiting := min(Search.objects.filter(status=Status.QUEUED).count(), live_workers().filter(state=IDLE).count()):
        wake_workers(waiting)


def requeue_abandoned() -> None:
    """Puts the searches of silent workers back in the queue, each with its best timetable so far."""
    for pk, run_id in list(_abandoned().values_list("pk", "run_id")):
        with transaction.atomic():
            if lock_run(run_id) and (search := _abandoned().select_for_update().filter(pk=pk).first()):
                _requeue(search)
                settle(run_id)


def _abandoned() -> QuerySet[Search]:
    return Search.objects.filter(status=Status.RUNNING, heartbeat__lt=silence_limit())


def _requeue(search: Search) -> None:
    deaths = search.deaths + 1
    if deaths >= MAX_DEATHS:
        fields = {"status": Status.FAILED, "error": _KILLER.fill(count=deaths).stored()}
    else:
        fields = {"status": Status.QUEUED, **({} if search.lessons else NO_PROGRESS)}
    Search.objects.filter(pk=search.pk).update(deaths=deaths, **fields)
