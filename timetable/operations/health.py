"""Whether the database, the broker and the workers are there."""

from __future__ import annotations

import os
import socket
from collections.abc import Callable, Iterable

from django.conf import settings
from django.db import Error

from timetable.celery import app
from timetable.models import Term
from timetable.runs.workers import live_workers

PARTS = ("database", "broker", "workers")


def _database() -> bool:
    Term.objects.exists()  # a table, so that a database which was never set up fails too
    return True


def _broker() -> bool:
    if folder := settings.CELERY_BROKER_TRANSPORT_OPTIONS.get("data_folder_out"):
        return os.access(folder, os.W_OK)
    try:
        with app.connection_for_write() as connection:
            connection.ensure_connection(max_retries=0)
    except Exception:  # each transport has errors of its own
        return False
    return True


CHECKS: dict[str, Callable[[], int]] = {
    "database": _database,
    "broker": _broker,
    "workers": lambda: live_workers().count(),
    "local-worker": lambda: live_workers().filter(name__startswith=f"{socket.gethostname()}-").exists(),
}


def health(parts: Iterable[str] = PARTS) -> dict[str, int]:
    """True or false for each part, but a count for the workers. `ok` is whether all are there."""
    report = {}
    for part in parts:
        try:
            report[part] = CHECKS[part]()
        except Error:
            report[part] = 0 if part == "workers" else False
    return {"ok": all(report.values()), **report}
