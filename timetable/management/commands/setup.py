from typing import Any

from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import OperationalError, connection, transaction

from timetable.accounts.first_accounts import create_first_admin
from timetable.accounts.twins import twin_warnings
from timetable.operations.backups import BackupError, back_up_before_migrating
from timetable.operations.demo import load_demo


class Command(BaseCommand):
    help = "Brings the database up to date and, on a new install, makes the first administrator."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--demo", action="store_true", help="add the example schools and an account for each role")

    def handle(self, *args: Any, demo: bool, **options: Any) -> None:
        try:
            connection.ensure_connection()
        except OperationalError as error:
            raise CommandError(f"The database cannot be reached. Check DATABASE_URL.\n{error}") from error
        try:
            if saved := back_up_before_migrating():
                self.stdout.write(f"Upgrading the database. As it was, it is saved in {saved}")
        except BackupError as error:
            raise CommandError(error) from error
        call_command("migrate", interactive=False, verbosity=0, skip_checks=True)
        with transaction.atomic():  # an interrupted start must not leave an account whose password nobody saw
            accounts = [account for account in (create_first_admin(), *(load_demo() if demo else ())) if account]
        for warning in twin_warnings():
            self.stdout.write(warning)
        if accounts:
            self.stdout.write("\nSign in with (these passwords are shown only once):")
            for username, password in accounts:
                self.stdout.write(f"  user: {username:<12} password: {password}")
        self.stdout.flush()
