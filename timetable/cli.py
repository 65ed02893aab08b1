"""The `quadro` command: Django's management commands, and `solve` and `convert`, which need no database."""

from __future__ import annotations

import os
import sys


def main() -> int:
    if sys.argv[1:2] == ["solve"]:
        from solver import cli

        return cli.main(sys.argv[2:])
    if sys.argv[1:2] == ["convert"]:
        from timetable.exchange import convert

        return convert.main(sys.argv[2:])
    from django.conf import settings
    from django.core.exceptions import ImproperlyConfigured
    from django.core.management import execute_from_command_line

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "timetable.settings")
    try:
        settings.INSTALLED_APPS  # noqa: B018 (reads the environment)
    except ImproperlyConfigured as error:
        print(error, file=sys.stderr)
        return 2
    execute_from_command_line(sys.argv)
    return 0
