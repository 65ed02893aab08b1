import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import OperationalError

from timetable.accounts.twins import twin_warnings
from timetable.operations.backups import BackupError, restore_backup


class Command(BaseCommand):
    help = "Loads a file of `quadro backup` into this install's database, SQLite or PostgreSQL. Stop Quadro first."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", help="the backup, or - for standard input")
        parser.add_argument("--replace", action="store_true", help="replace the present data, after backing it up")

    def handle(self, *args: Any, file: str, replace: bool, **options: Any) -> None:
        try:
            with _opened(file) as source:
                earlier = restore_backup(source, replace)
        except OSError as error:
            raise CommandError(f"Cannot read {file}: {error.strerror}.") from error
        except (BackupError, OperationalError) as error:
            raise CommandError(error) from error
        if earlier:
            self.stdout.write(f"The data that was here is saved in {earlier}")
        self.stdout.write("Restored. Everyone signs in with the password that they had.")
        for warning in twin_warnings():
            self.stdout.write(warning)


@contextmanager
def _opened(file: str) -> Iterator[IO[bytes]]:
    with tempfile.TemporaryFile() if file == "-" else open(file, "rb") as source:
        if file == "-":  # a zip file is read from its end
            shutil.copyfileobj(sys.stdin.buffer, source)
        yield source
