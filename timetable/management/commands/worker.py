import os
import warnings
from argparse import SUPPRESS
from typing import Any

from django.core.management.base import BaseCommand, CommandParser


class Command(BaseCommand):
    help = "Runs a worker, which does one search at a time and sends the e-mails."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--supervised", type=int, help=SUPPRESS)  # the port of its lifeline to `quadro start`

    def handle(self, *args: Any, supervised: int | None, **options: Any) -> None:
        from timetable.tasks import run_worker

        os.environ["CELERY_SKIP_CHECKS"] = "1"  # they would load every page's code
        if hasattr(os, "nice"):
            os.nice(10)  # a search takes every core, and pages must still answer
        warnings.filterwarnings("ignore", "You're running the worker with superuser")  # names a flag that we lack
        run_worker(supervised)
