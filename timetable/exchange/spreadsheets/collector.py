"""Pauses Python's cycle collector while an import makes its many small objects."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """They all stay in use until the import ends, so looking through them again and again only takes time.

    Objects that are in no cycle are freed as usual. Of several threads, the one that paused it resumes it.
    """
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()
