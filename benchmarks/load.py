"""Teachers reading and coordinators saving at once, while a worker searches.

    python -m benchmarks.load                 # `quadro start`: SQLite and waitress
    python -m benchmarks.load --postgres URL  # PostgreSQL, Redis and gunicorn, as docker-compose.yml runs them

It starts its own server on 127.0.0.1 with a temporary data folder, loads the example `campus`, and publishes a
timetable. It sends requests to that server only, and stops by itself. With --postgres, it makes a database on that
local server and drops it afterwards. The exit status is 1 if a request failed or a save was lost.
"""

from __future__ import annotations

import argparse
import os
import random
import re
import statistics
import subprocess
import sys
import tempfile
import time
import uuid
from collections import defaultdict
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from functools import partial
from http.client import HTTPException
from pathlib import Path
from typing import IO, Any
from urllib.parse import urlencode, urlsplit

import django
import psycopg
import yaml

from tests.deployment.site import Visitor
from tests.support.processes import ROOT, free_port, wait_for

MOST_REQUESTS = 2_000  # of one person
WARM_UP = 8  # requests that are not timed, so that the web processes have loaded their code


@dataclass
class Tally:
    until: float
    pause: float
    seconds: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    errors: list[str] = field(default_factory=list)

    def turns(self, rng: random.Random) -> Iterator[None]:
        for _ in range(MOST_REQUESTS):
            time.sleep(rng.uniform(0, 2 * self.pause))
            if time.monotonic() > self.until:
                return
            yield

    def timed(self, label: str, request: Callable[[], Any], status: int, text: str = "") -> Any:
        """None if the answer is not the expected one."""
        began = time.perf_counter()
        try:
            response = request()
        except (OSError, HTTPException) as error:
            self.errors.append(f"{label}: {error!r}")
            return None
        self.seconds[label].append(time.perf_counter() - began)
        if response.status == status and text in response.text:
            return response
        self.errors.append(f"{label}: status {response.status}")
        return None


def read(tally: Tally, visitor: Visitor, path: str, seed: int) -> None:
    for _ in tally.turns(random.Random(seed)):
        tally.timed("teacher reads their week", lambda: visitor.ask("GET", path), 200, "Disciplina")


def save(tally: Tally, visitor: Visitor, path: str, seed: int) -> str | None:
    """Opens a teacher's availability, repaints a period and saves. Returns the last grid that was accepted."""
    rng, saved = random.Random(seed), None
    for _ in tally.turns(rng):
        if page := tally.timed("coordinator opens a form", lambda: visitor.ask("GET", path), 200):
            form = dict(re.findall(r'<input type="hidden"[^>]*? name="([\w-]+)" value="([^"]*)"', page.text))
            marks = list(form["availability"])
            cell = rng.choice([position for position, mark in enumerate(marks) if mark != "/"])
            marks[cell] = "+" if marks[cell] != "+" else "?"
            body = urlencode(form | {"availability": "".join(marks)})
            headers = {"Content-Type": "application/x-www-form-urlencoded"}
            if tally.timed("coordinator saves", partial(visitor.ask, "POST", path, body, **headers), 302):
                saved = "".join(marks)
                visitor.cookies.pop("messages", None)
    return saved


@contextmanager
def running(log: IO[str], *command: str) -> Iterator[None]:
    process = subprocess.Popen(command, cwd=ROOT, stdin=subprocess.DEVNULL, stdout=log, stderr=log)
    try:
        yield
    finally:
        process.terminate()
        process.wait(60)


@contextmanager
def new_database(server: str) -> Iterator[str]:
    name = f"quadro_load_{uuid.uuid4().hex}"
    with psycopg.connect(server, autocommit=True) as admin:
        admin.execute(f"CREATE DATABASE {name} ENCODING 'UTF8' TEMPLATE template0")
        try:
            yield urlsplit(server)._replace(path=f"/{name}").geturl()
        finally:
            admin.execute(f"DROP DATABASE {name} WITH (FORCE)")


def start_servers(stack: ExitStack, log: IO[str], postgres: str | None, port: int) -> None:
    quadro = (sys.executable, "-m", "timetable")
    if not postgres:
        stack.enter_context(running(log, *quadro, "start", "--port", str(port)))
        return
    redis = str(free_port())
    os.environ |= {"DATABASE_URL": stack.enter_context(new_database(postgres))}
    os.environ |= {"REDIS_URL": f"redis://127.0.0.1:{redis}/0"}
    stack.enter_context(running(log, "redis-server", "--bind", "127.0.0.1", "--port", redis, "--save", ""))
    subprocess.run([*quadro, "setup"], cwd=ROOT, stdout=log, check=True)
    web = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]["web"]["command"]
    web = [word.replace("0.0.0.0:8000", f"127.0.0.1:{port}") for word in web]
    stack.enter_context(running(log, sys.executable, "-m", *web))
    stack.enter_context(running(log, *quadro, "worker"))


def measure(options: argparse.Namespace, port: int) -> Tally:
    django.setup()
    from django.conf import settings
    from django.test import Client
    from django.urls import reverse

    from tests.support.terms import example_problem
    from timetable.models import Role, User
    from timetable.runs import queue
    from timetable.terms import documents, timetables
    from timetable.versions import publishing

    def visitor(name: str, role: Role, teacher: str = "") -> Visitor:
        client, person = Client(), Visitor(port, **{"Accept-Language": "pt-BR"})
        user = User.objects.create_user(name, role=role, teacher_name=teacher)
        client.force_login(user, settings.AUTHENTICATION_BACKENDS[-1])
        person.cookies.update(client.cookies)
        return person

    term, admin = documents.create_term(example_problem("campus")), User.objects.get(role=Role.ADMIN)
    queue.start_run(term, admin, seconds=3)
    draft = wait_for(term.timetables.first, 900)
    publishing.publish_timetable(draft, admin, timetables.today(term), accept_conflicts=True)
    teachers = list(term.teachers.filter(offerings__isnull=False).distinct())
    readers = [visitor(f"t{row.pk}", Role.TEACHER, row.name) for row in teachers[: options.teachers]]
    edited = teachers[: options.coordinators]
    writers = [visitor(f"c{row.pk}", Role.COORDINATOR) for row in edited]

    for person in readers[:WARM_UP]:
        person.ask("GET", reverse("my_week"))
    search = queue.start_run(term, admin, seconds=options.seconds + 600)
    searching = search.searches.filter(status="running", phase="searching")
    wait_for(searching.exists)
    tally = Tally(time.monotonic() + options.seconds, options.pause)
    with ThreadPoolExecutor(len(readers) + len(writers)) as pool:
        reads = [pool.submit(read, tally, person, reverse("my_week"), seed) for seed, person in enumerate(readers)]
        saves = {
            row: pool.submit(
                save, tally, person, reverse("teacher_availability", args=[term.pk, row.pk]), 1000 + row.pk
            )
            for row, person in zip(edited, writers, strict=True)
        }
    for done in reads:
        done.result()
    for row, done in saves.items():
        row.refresh_from_db()
        if done.result() != "/".join(row.availability or ()):
            tally.errors.append(f"the last save of {row.name} is not in the database")
    if not searching.exists():
        tally.errors.append("the search did not last through the measurement")
    queue.stop_run(search)
    return tally


def report(tally: Tally, log: str) -> int:
    print("| request | count | median, ms | p95, ms | slowest, ms |\n| --- | --- | --- | --- | --- |")
    everything = [value for values in tally.seconds.values() for value in values]
    for label, values in [*sorted(tally.seconds.items()), ("all", everything or [0.0])]:
        figures = (statistics.median(values), sorted(values)[int(0.95 * len(values))], max(values))
        print(f"| {label} | {len(values)} | " + " | ".join(f"{1000 * value:.0f}" for value in figures) + " |")
    locked = log.count("database is locked")
    print(f'\nErrors: {len(tally.errors)}. "database is locked" in the log: {locked}.', *tally.errors[:10], sep="\n")
    if tally.errors:
        print("\nThe end of the servers' log:", *log.splitlines()[-20:], sep="\n")
    return int(bool(tally.errors or locked))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--postgres", metavar="URL", help="such as postgres://postgres@127.0.0.1:5432/postgres")
    parser.add_argument("--teachers", type=int, default=50, choices=range(1, 201), metavar="1-200")
    parser.add_argument("--coordinators", type=int, default=10, choices=range(1, 51), metavar="1-50")
    parser.add_argument("--seconds", type=int, default=30, choices=range(5, 601), metavar="5-600")
    parser.add_argument("--pause", type=float, default=2, help="mean seconds between one person's actions (default: 2)")
    parser.add_argument("--threads", type=int, help="of the search (default: as the product chooses)")
    options = parser.parse_args()
    address = urlsplit(options.postgres or "postgres://localhost")
    if address.hostname not in ("127.0.0.1", "localhost", "::1") or address.query:
        parser.error("--postgres must be a plain URL of a server on this machine")
    with ExitStack() as stack:
        folder, port = Path(stack.enter_context(tempfile.TemporaryDirectory())), free_port()
        for name in ("DATABASE_URL", "REDIS_URL", "EMAIL_URL", "QUADRO_PRODUCTION", "QUADRO_URL", "QUADRO_DEBUG"):
            os.environ.pop(name, None)
        os.environ |= {"QUADRO_DATA_DIR": str(folder), "DJANGO_SETTINGS_MODULE": "timetable.settings"}
        os.environ |= {"QUADRO_THREADS": str(options.threads)} if options.threads else {}
        start_servers(stack, stack.enter_context((folder / "log").open("a")), options.postgres, port)
        wait_for(lambda: Visitor(port).health().get("ok"))
        return report(measure(options, port), (folder / "log").read_text())


if __name__ == "__main__":
    sys.exit(main())
