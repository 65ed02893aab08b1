from django.core.management.base import BaseCommand


class Command(BaseCommand):
    """Puts `convert` in `quadro help`. `timetable.cli` runs the command itself before Django starts."""

    def print_help(self, prog_name: str, subcommand: str) -> None:
        from timetable.exchange import convert

        convert.main(["--help"])
