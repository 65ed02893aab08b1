"""Keeps the workers of `quadro start` running, and ends them with it.

Each worker holds a connection to a socket of the supervisor, its lifeline, and stops when that closes. So it stops well
on Windows, where `terminate()` kills at once, and however the supervisor ends. Standard input could not serve: on
Windows, importing NumPy hangs while another thread reads it (numpy#24290).
"""

from __future__ import annotations

import logging
import signal
import socket
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import timetable

logger = logging.getLogger(__name__)

_RESTART_AFTER = 2  # seconds
_GRACE = 15  # seconds for a worker to hand its search back and finish an e-mail
_LOOPBACK = "127.0.0.1"


class _Worker:
    def __init__(self) -> None:
        # Nothing accepts the worker's connection: it waits in the socket's backlog, and is reset when that closes.
        self.lifeline = socket.create_server((_LOOPBACK, 0))
        # It imports this very package, whatever the current folder holds.
        launch = f"import sys; sys.path[0] = {str(Path(timetable.__file__).parents[1])!a}; import timetable.__main__"
        command = [sys.executable, "-c", launch, "worker", "--supervised", str(self.lifeline.getsockname()[1])]
        self.process = subprocess.Popen(command, stdin=subprocess.DEVNULL, **_apart())

    def wait(self) -> None:
        try:
            self.process.wait(_GRACE)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()


def _apart() -> dict[str, Any]:
    """Keeps the terminal's Ctrl-C from a worker, which must be told to stop only once. Windows has no `nice`."""
    if sys.platform == "win32":
        return {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.BELOW_NORMAL_PRIORITY_CLASS}
    return {"start_new_session": True}


@contextmanager
def supervised_workers(count: int) -> Iterator[None]:
    workers = [_Worker() for _ in range(count)]
    over = threading.Event()

    def replace_the_dead() -> None:
        while not over.wait(_RESTART_AFTER):
            for number, worker in enumerate(workers):
                if worker.process.poll() is not None:
                    logger.warning("A worker ended with status %s. Starting another.", worker.process.returncode)
                    worker.lifeline.close()
                    workers[number] = _Worker()

    keeper = threading.Thread(target=replace_the_dead, daemon=True)
    keeper.start()
    try:
        yield
    finally:
        over.set()
        keeper.join()
        for worker in workers:
            worker.lifeline.close()
        for worker in workers:
            worker.wait()


def end_with_supervisor(port: int) -> None:
    """In a worker: has this process get SIGTERM when its lifeline closes."""

    def watch() -> None:
        with suppress(OSError), socket.create_connection((_LOOPBACK, port)) as lifeline:
            lifeline.recv(1)
        if hasattr(signal, "pthread_kill"):  # which also wakes the main thread from a wait
            signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGTERM)
        else:
            signal.raise_signal(signal.SIGTERM)

    threading.Thread(target=watch, daemon=True).start()
