import json
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from timetable.operations.health import CHECKS, PARTS, health


class Command(BaseCommand):
    help = "Says whether the database, the broker and a worker are there. If one is not, it says why and exits with 1."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        about = "check this part alone; local-worker is a worker on this host"
        parser.add_argument("--only", action="append", choices=list(CHECKS), help=about)

    def handle(self, *args: Any, only: list[str] | None, **options: Any) -> None:
        report = health(only or PARTS, private=True)
        self.stdout.write(json.dumps(report))
        if missing := [part for part in only or PARTS if not report[part]]:
            raise CommandError(f"Not there: {', '.join(missing)}.")
