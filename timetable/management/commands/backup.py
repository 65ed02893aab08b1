import sys
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import OperationalError

from timetable.operations.backups import BackupError, save_backup, write_backup


class Command(BaseCommand):
    help = "Writes everything to one file: accounts, terms, runs, timetables and the log. Quadro may be running."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        about = "a new file, or - for standard output (default: in the data folder's backups)"
        parser.add_argument("file", nargs="?", help=about)

    def handle(self, *args: Any, file: str | None, **options: Any) -> None:
        if file and file != "-" and Path(file).exists():
            raise CommandError(f"{file} exists already. Choose another name.")
        try:
            if file == "-":
                write_backup(sys.stdout.buffer)
            else:
                self.stdout.write(f"Saved {save_backup(Path(file) if file else None)}")
        except (BackupError, OperationalError) as error:
            raise CommandError(error) from error
