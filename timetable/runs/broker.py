"""Calls to the workers. Losing one loses nothing: the sweep calls again.

Without Redis there are no calls. An idle worker then looks into the database's queue several times a second.
"""

from __future__ import annotations

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from timetable.celery import WAKE, app
from timetable.models import Run, Status

logger = logging.getLogger(__name__)


def uses_redis() -> bool:
    return bool(app.conf.broker_url)


@contextmanager
def connected() -> Iterator[Any]:
    """Raises at once if Redis is down."""
    with app.connection_for_write() as connection:
        connection.ensure_connection(max_retries=0)
        yield connection


def wake_workers(count: int = 1) -> bool:
    """False if the broker is down, which the waiting runs then show."""
    try:
        if uses_redis():
            with connected() as connection:
                for _ in range(count):
                    app.send_task(WAKE, connection=connection, retry=False)
    except Exception as error:  # the transport has errors of many kinds, and none may fail the request
        logger.warning("The workers could not be called: %s", error)
        sent = False
    else:
        sent = True
    Run.objects.filter(status=Status.QUEUED, broker_down=sent).update(broker_down=not sent)
    return sent
