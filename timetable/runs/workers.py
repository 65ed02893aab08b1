"""Which workers are alive. Times are the database's, so that machines need not agree on the clock."""

from __future__ import annotations

from datetime import timedelta

from django.conf import settings
from django.db.models import Expression, QuerySet
from django.db.models.functions import Now

from timetable.models import Worker

COMPILING, IDLE, BUSY = "compiling", "idle", "busy"


def silence_limit() -> Expression:
    """Whatever was last heard of before this moment is dead."""
    return Now() - timedelta(seconds=settings.WORKER_TIMEOUT)


def live_workers() -> QuerySet[Worker]:
    return Worker.objects.filter(seen_at__gte=silence_limit())


def report_alive(name: str, state: str) -> None:
    if not Worker.objects.filter(name=name).update(state=state, seen_at=Now()):
        Worker.objects.create(name=name, state=state, seen_at=Now())


def report_gone(name: str) -> None:
    Worker.objects.filter(name=name).delete()
