"""Calls to the workers. Losing one loses nothing: the sweep calls again."""

from __future__ import annotations

import logging

from timetable.celery import WAKE, app
from timetable.models import Run, Status

logger = logging.getLogger(__name__)


def wake_workers(count: int = 1) -> bool:
    """False if the broker is down, which the waiting runs then show."""
    try:
        with app.connection_for_write() as connection:
            connection.ensure_connection(max_retries=0)
            for _ in range(count):
                app.send_task(WAKE, connection=connection, retry=False)
    except Exception as error:  # each transport has errors of its own, and none may fail the request
        logger.warning("The workers could not be called: %s", error)
        sent = False
    else:
        sent = True
    Run.objects.filter(status=Status.QUEUED, broker_down=sent).update(broker_down=not sent)
    return sent
