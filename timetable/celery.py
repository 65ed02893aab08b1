"""The Celery application, used with Redis. A message only wakes a worker: the queue is the table of searches."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "timetable.settings")

WAKE = "quadro.wake"

app = Celery("quadro", include=["timetable.tasks"])
app.config_from_object("django.conf:settings", namespace="CELERY")
app.conf.update(
    task_ignore_result=True,
    worker_pool="solo",  # one search uses all of a worker's threads
    worker_concurrency=1,
    # No limit: a solo worker fetches nothing while it works anyway. With a limit, one acknowledgement that fails
    # while Redis is down keeps its slot for good, and the worker never listens again.
    worker_prefetch_multiplier=0,
    worker_enable_remote_control=False,
    worker_hijack_root_logger=False,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
)
