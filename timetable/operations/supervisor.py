"""Keeps the workers of `quadro start` running, and ends them with it."""

from __future__ import annotations

import logging
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

logger = logging.getLogger(__name__)

_RESTART_AFTER = 2  # seconds
_GRACE = 8  # seconds for a worker to hand its search back


@contextmanager
def supervised_workers(count: int) -> Iterator[None]:
    processes = [_start() for _ in range(count)]
    over = threading.Event()

    def replace_the_dead() -> None:
        while not over.wait(_RESTART_AFTER):
            for number, process in enumerate(processes):
                if process.poll() is not None:
                    logger.warning("A worker ended with status %s. Starting another.", process.returncode)
                    processes[number] = _start()

    keeper = threading.Thread(target=replace_the_dead, daemon=True)
    keeper.start()
    try:
        yield
    finally:
        over.set()
        keeper.join()
        for process in processes:
            process.terminate()
        for process in processes:
            try:
                process.wait(_GRACE)
            except subprocess.TimeoutExpired:
                process.kill()
                process.wait()


def _start() -> subprocess.Popen[bytes]:
    # In a session of its own the worker misses the terminal's Ctrl-C, and gets exactly one signal: ours.
    # It imports this very package, whatever the current folder holds.
    launch = f"import sys; sys.path[0] = {str(Path(__file__).parents[2])!r}; import timetable.__main__"
    command = [sys.executable, "-c", launch, "worker", "--supervised"]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, start_new_session=True)
