"""A worker's life, from compiling the kernel to handing its search back, and its one Celery task."""

from __future__ import annotations

import logging
import os
import secrets
import signal
import socket
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from celery.signals import worker_ready, worker_shutting_down
from django.conf import settings
from django.db import Error, connection

from timetable.accounts.delivery import send_due
from timetable.accounts.outbox import forget_old_mail
from timetable.celery import WAKE, app
from timetable.models import Search, Status
from timetable.operations.supervisor import end_with_supervisor
from timetable.runs import broker, workers
from timetable.runs.repeating import DROPPED, in_background, patiently
from timetable.runs.searches import work_queue
from timetable.runs.sweep import sweep, sweep_interval
from timetable.runs.watch import leaving

logger = logging.getLogger(__name__)

_LOOK_EVERY = 0.2  # seconds between an idle worker's looks into the queue, without Redis
_MAIL_EVERY = 1.0


class Presence:
    """This process's row in the table of workers."""

    def __init__(self) -> None:
        self.name = f"{socket.gethostname()}-{os.getpid()}-{secrets.token_hex(2)}"
        self.state = workers.COMPILING

    def become(self, state: str) -> None:
        self.state = state
        patiently(self.report)

    def report(self) -> None:
        workers.report_alive(self.name, self.state)

    def leave(self) -> None:
        with suppress(Error):  # the row then expires
            workers.report_gone(self.name)


presence = Presence()


@app.task(name=WAKE)
def wake() -> None:
    presence.become(workers.BUSY)
    try:
        work_queue()
    finally:
        presence.become(workers.IDLE)


@worker_ready.connect
def _take_what_waits(**_: Any) -> None:
    sweep()


@worker_shutting_down.connect
def _hand_back(**_: Any) -> None:
    leaving.set()


def run_worker(lifeline: int | None = None) -> None:
    """Returns after SIGTERM or Ctrl-C, or when the supervisor closes the port `lifeline`."""
    if lifeline is not None:
        end_with_supervisor(lifeline)
    presence.become(workers.COMPILING)
    _on_stop(_quit)  # until there may be a search to hand back
    try:
        # A thread each, so that neither a search nor a server that does not answer holds the others up.
        with (
            in_background(presence.report, sweep_interval()),
            in_background(sweep, sweep_interval()),
            in_background(_send_mail, _MAIL_EVERY),
        ):
            _compile()
            presence.become(workers.IDLE)
            if broker.uses_redis():
                options = {"without_gossip": True, "without_mingle": True, "without_heartbeat": True}
                app.Worker(hostname=presence.name, quiet=True, redirect_stdouts=False, **options).start()
            else:
                _watch_queue()
    finally:
        presence.leave()


def _on_stop(handler: Callable[..., None]) -> None:
    for name in ("SIGINT", "SIGTERM", "SIGBREAK"):  # the last is Windows's Ctrl-Break
        signal.signal(getattr(signal, name, signal.SIGTERM), handler)


def _watch_queue() -> None:
    _on_stop(lambda *_: leaving.set())
    while not leaving.is_set():  # not `leaving.wait`, which takes a lock that the signal's handler needs
        try:
            if Search.objects.filter(status=Status.QUEUED).exists():
                wake()
        except Exception as error:
            logger.warning("Will try again: %s", error, exc_info=not isinstance(error, DROPPED))
            connection.close()
            time.sleep(sweep_interval())
        time.sleep(_LOOK_EVERY)


def _send_mail() -> None:
    if settings.MAIL_CONFIGURED:
        send_due(leaving.is_set)
        forget_old_mail()


def _compile() -> None:
    try:
        from solver.solve import prepare

        prepare()
    except Exception:  # each run will fail with the cause, where someone sees it
        logger.exception("The solver could not be compiled")


def _quit(*_: Any) -> None:
    """An exception raised inside the compiler could be swallowed by it."""
    presence.leave()
    os._exit(0)
