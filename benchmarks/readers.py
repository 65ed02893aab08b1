"""How fast many people read a published timetable at once, and how long each report takes.

python benchmarks/readers.py [--readers 50] [--seconds 15] [--pause 1]

The campus example is solved and published in a temporary SQLite database, and served on loopback by two gunicorn
processes that have read nothing yet. Each reader is another teacher, and asks in turn for their week, their feed, a
public class page and its feed, pausing for about `--pause` seconds in between.
"""

from __future__ import annotations

import argparse
import json
import os
import random
import socket
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import date, timedelta
from http.client import HTTPConnection
from pathlib import Path
from statistics import median, quantiles

ROOT = Path(__file__).resolve().parents[1]
CAMPUS = ROOT / "timetable" / "examples" / "campus.json"
Reader = tuple[str, dict[str, str]]  # a session, and the path of each kind of page


def prepare(count: int) -> tuple[list[Reader], Reader]:
    """The teachers, and an administrator whose pages are the reports."""
    import django

    django.setup()
    from django.conf import settings
    from django.core.management import call_command
    from django.test import Client
    from django.urls import reverse

    from solver.formats import read_problem
    from timetable.models import Feed, PublicLink, User
    from timetable.reports.catalogue import REPORTS
    from timetable.terms.documents import create_term
    from timetable.versions.publishing import publish_timetable

    def session(name: str, **fields: str) -> str:
        client = Client()
        client.force_login(User.objects.create_user(name, **fields), settings.AUTHENTICATION_BACKENDS[-1])
        return f"{settings.SESSION_COOKIE_NAME}={client.cookies[settings.SESSION_COOKIE_NAME].value}"

    call_command("migrate", verbosity=0)
    solve = [sys.executable, "manage.py", "solve", str(CAMPUS), "--seconds", "2", "--json"]
    lessons = json.loads(subprocess.run(solve, cwd=ROOT, stdout=subprocess.PIPE, check=False).stdout)["lessons"]
    term, today = create_term(read_problem(CAMPUS.name, CAMPUS.read_bytes())), date.today()
    term.starts, term.ends = today - timedelta(30), today + timedelta(120)
    term.save()
    for ahead in range(10, 120, 11):
        term.holidays.create(date=today + timedelta(ahead))
    draft = term.timetables.create(name="Benchmark", lessons=lessons)
    version = publish_timetable(draft, None, term.starts, accept_conflicts=True).version
    token, readers = PublicLink.objects.create(term=term).token, []
    for teacher, group in zip(term.teachers.all()[:count], term.groups.all(), strict=False):
        pages = {
            "a teacher's week": reverse("my_week"),
            "a teacher's feed": Feed.objects.create(term=term, teacher=teacher).get_absolute_url(),
            "a public class page": reverse("public_class", args=[token, group.pk]),
            "a public class feed": reverse("public_feed", args=[token, group.pk]),
        }
        readers.append((session(f"teacher{teacher.pk}", teacher_name=teacher.name), pages))
    reports = {slug: reverse("report", args=[version.pk, slug]) for slug in REPORTS}
    return readers, (session("admin", role="admin"), reports)


def fetch(port: int, cookie: str, path: str) -> float:
    """Milliseconds. Anything but a page ends the benchmark."""
    started = time.perf_counter()
    with closing(HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
        connection.request("GET", path, headers={"Cookie": cookie, "Accept-Language": "pt-br"})
        response = connection.getresponse()
        if not response.read() or response.status != 200:
            raise RuntimeError(f"{path} answered {response.status}")
    return 1000 * (time.perf_counter() - started)


def measure(port: int, readers: list[Reader], admin: Reader, seconds: float, pause: float) -> None:
    times, end = defaultdict(list), time.monotonic() + seconds

    def read(reader: Reader) -> None:
        rng = random.Random(reader[1]["a public class page"].rsplit("/", 2)[1])
        while time.monotonic() < end:
            for kind, path in reader[1].items():
                time.sleep(rng.uniform(0, 2 * pause))
                times[kind].append(fetch(port, reader[0], path))

    with ThreadPoolExecutor(len(readers)) as pool:
        list(pool.map(read, readers))
    print("| page | requests | median ms | p95 ms |\n| --- | ---: | ---: | ---: |")
    for kind, found in times.items():
        print(f"| {kind} | {len(found)} | {median(found):.0f} | {quantiles(found, n=20)[-1]:.0f} |")
    print("\n| report | screen ms | PDF ms | XLSX ms |\n| --- | ---: | ---: | ---: |")
    for slug, path in admin[1].items():
        found = [fetch(port, admin[0], path + query) for query in ("", "?format=pdf", "?format=xlsx")]
        print(f"| {slug} | {' | '.join(f'{ms:.0f}' for ms in found)} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--readers", type=int, default=50)
    parser.add_argument("--seconds", type=float, default=15)
    parser.add_argument("--pause", type=float, default=1)
    options = parser.parse_args()
    sys.path.insert(0, str(ROOT))
    with tempfile.TemporaryDirectory() as folder, socket.create_server(("127.0.0.1", 0)) as listener:
        for name in ("DATABASE_URL", "REDIS_URL", "QUADRO_PRODUCTION"):
            os.environ.pop(name, None)
        os.environ |= {"QUADRO_DATA_DIR": folder, "DJANGO_SETTINGS_MODULE": "timetable.settings"}
        readers, admin = prepare(options.readers)
        serve = f"-m gunicorn timetable.wsgi --workers 2 --threads 4 --log-level error --bind fd://{listener.fileno()}"
        with subprocess.Popen([sys.executable, *serve.split()], cwd=ROOT, pass_fds=[listener.fileno()]) as server:
            try:
                port = listener.getsockname()[1]
                with ThreadPoolExecutor(8) as pool:  # until both processes have started
                    list(pool.map(lambda _: fetch(port, "", "/sign-in/"), range(40)))
                measure(port, readers, admin, options.seconds, options.pause)
            finally:
                server.terminate()


if __name__ == "__main__":
    main()
