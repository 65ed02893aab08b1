"""Database work that must outlast a dropped connection."""

from __future__ import annotations

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from django.db import InterfaceError, OperationalError, connection

logger = logging.getLogger(__name__)

DROPPED = (OperationalError, InterfaceError)
_PATIENCE = 300  # seconds
T = TypeVar("T")


def patiently(action: Callable[[], T]) -> T:
    """Tries again on a new connection. `action` must be safe to repeat."""
    deadline, pause = time.monotonic() + _PATIENCE, 0.1
    while True:
        try:
            return action()
        except DROPPED as error:
            if connection.in_atomic_block or time.monotonic() > deadline:
                raise
            logger.warning("Waiting for the database: %s", error)
            connection.close()
            time.sleep(pause)
            pause = min(2 * pause, 5)


def repeat(action: Callable[[], object], seconds: float, until: threading.Event) -> None:
    """No error ends the repetition: the next round begins on a new connection."""
    while not until.wait(seconds):
        try:
            action()
        except Exception as error:
            logger.warning("Will try again: %s", error, exc_info=not isinstance(error, DROPPED))
            connection.close()
    connection.close()


@contextmanager
def in_background(action: Callable[[], object], seconds: float) -> Iterator[None]:
    """Repeats `action` in a thread for as long as the block runs."""
    over = threading.Event()
    thread = threading.Thread(target=repeat, args=(action, seconds, over), daemon=True)
    thread.start()
    try:
        yield
    finally:
        over.set()
        thread.join()
