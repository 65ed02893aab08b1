import signal
import threading
from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from timetable.runs.repeating import repeat
from timetable.runs.sweep import sweep, sweep_interval


class Command(BaseCommand):
    help = "Queues the runs of dead workers again, and calls the workers again after a lost message."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--once", action="store_true", help="sweep once and end, instead of going on")

    def handle(self, *args: Any, once: bool, **options: Any) -> None:
        if once:
            sweep()
            return
        over = threading.Event()
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: over.set())
        repeat(sweep, sweep_interval(), over)
