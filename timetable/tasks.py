"""The Celery worker: its one task, and its life from compiling the kernel to handing its search back."""

from __future__ import annotations

import logging
import os
import secrets
import signal
import socket
from contextlib import suppress
from typing import Any

from celery.signals import worker_ready, worker_shutting_down
from django.db import Error

from timetable.celery import WAKE, app
from timetable.runs import workers
from timetable.runs.repeating import in_background, patiently
from timetable.runs.searches import work_queue
from timetable.runs.sweep import sweep, sweep_interval
from timetable.runs.watch import leaving

logger = logging.getLogger(__name__)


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


def run_worker() -> None:
    """Returns after SIGTERM or Ctrl-C."""
    presence.become(workers.COMPILING)
    for number in (signal.SIGINT, signal.SIGTERM):  # until Celery takes them over
        signal.signal(number, _quit)
    try:
        # Two threads, because a broker that does not answer must not make the worker look dead.
        with in_background(presence.report, sweep_interval()), in_background(sweep, sweep_interval()):
            _compile()
            presence.become(workers.IDLE)
            options = {"without_gossip": True, "without_mingle": True, "without_heartbeat": True}
            app.Worker(hostname=presence.name, quiet=True, redirect_stdouts=False, **options).start()
    finally:
        presence.leave()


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
