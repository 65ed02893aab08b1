"""How long a term's pages take to render, and how many queries they make.

python benchmarks/pages.py [FILE] [--repeat N]

FILE is any school that Quadro reads; the default is the campus example. The school goes into a temporary SQLite
database, and each page is asked for in Portuguese through Django's test client, so the network is not in the figures.
"""

from __future__ import annotations

import argparse
import os
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

ROOT = Path(__file__).resolve().parents[1]
LISTS = ("teacher", "group", "room", "subject", "course", "area", "building", "equipment", "offering", "rule")
OTHERS = ("availability", "term_log", "matrix", "term_home", "offering_new")


def measure(file: Path, repeat: int) -> None:
    import django

    django.setup()
    from django.conf import settings
    from django.core.management import call_command
    from django.db import connection
    from django.test import Client
    from django.test.utils import CaptureQueriesContext
    from django.urls import reverse

    from solver.formats import read_problem
    from timetable.models import User
    from timetable.terms.documents import create_term

    call_command("migrate", verbosity=0)
    term = create_term(read_problem(file.name, file.read_bytes()))
    client = Client(headers={"host": "localhost", "accept-language": "pt-br"})
    client.force_login(User.objects.create_user("admin", role="admin"), settings.AUTHENTICATION_BACKENDS[-1])
    pages = {route: reverse(route, args=[term.pk]) for route in (*(f"{name}_list" for name in LISTS), *OTHERS)}
    pages |= {"offering_list, searched": f"{pages['offering_list']}?q=1", "term_list": reverse("term_list")}
    print("| page | queries | median ms | slowest ms | processor ms |\n| --- | ---: | ---: | ---: | ---: |")
    for name, url in pages.items():
        client.get(url)  # templates are compiled on first use
        with CaptureQueriesContext(connection) as queries:
            status = client.get(url).status_code
        if status != 200:
            sys.exit(f"{url} answered {status}")
        count, wall, processor = len(queries), [], []
        for _ in range(repeat):
            started, used = time.perf_counter(), time.process_time()
            client.get(url)
            wall.append(1000 * (time.perf_counter() - started))
            processor.append(1000 * (time.process_time() - used))
        print(f"| {name} | {count} | {median(wall):.0f} | {max(wall):.0f} | {median(processor):.0f} |")
    connection.close()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("file", nargs="?", type=Path, default=ROOT / "timetable" / "examples" / "campus.json")
    parser.add_argument("--repeat", type=int, default=15)
    arguments = parser.parse_args()
    sys.path.insert(0, str(ROOT))
    with tempfile.TemporaryDirectory() as folder:
        for name in ("DATABASE_URL", "REDIS_URL", "QUADRO_PRODUCTION"):
            os.environ.pop(name, None)
        os.environ.update(QUADRO_DATA_DIR=folder, DJANGO_SETTINGS_MODULE="timetable.settings")
        measure(arguments.file, arguments.repeat)


if __name__ == "__main__":
    main()
