"""The time of the whole request for one lesson's hints, through Django's middleware, on a throw-away database.

python -m benchmarks.hints [--case campus] [--lessons 200]
"""

from __future__ import annotations

import argparse
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from importlib import import_module
from importlib.resources import files

_REREAD = "hints, reading the term again"  # as after a change that another process made


def measure(case: str, count: int) -> None:
    from django.core.management import call_command
    from django.test import Client
    from django.urls import reverse

    from solver.document import from_document
    from timetable.accounts import audit
    from timetable.editor.open_draft import OpenDraft
    from timetable.models import Role, User
    from timetable.terms.documents import create_term

    call_command("migrate", verbosity=0)
    file = files("timetable") / "examples" / f"{case}.json"
    problem = from_document(json.loads(file.read_bytes()))
    # Solved in another process, because the web process has no kernel in its memory.
    command = [sys.executable, "-m", "timetable", "solve", str(file), "--seconds", "10", "--json"]
    rows = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)["lessons"]
    draft = create_term(problem).timetables.create(name=case, lessons=rows)
    user = User.objects.create(username="benchmark", role=Role.ADMIN)
    client = Client(headers={"host": "localhost", "accept-language": "pt-br"})
    client.force_login(user, "django.contrib.auth.backends.ModelBackend")
    seen, lessons = OpenDraft(draft, user).state, problem.index.lessons
    chosen = random.Random(1).sample(lessons, min(count, len(lessons)))
    print("| request | lessons | median ms | 95% ms | slowest ms | median CPU ms | most CPU ms |")
    print("| --- " * 7 + "|")
    requests = (
        ("hints", "editor_hints", chosen),
        (_REREAD, "editor_hints", chosen[::4]),
        ("rooms", "editor_rooms", chosen[::10]),
        ("chains", "editor_chains", chosen[::10]),
    )
    for title, route, entries in requests:
        wall, cpu = [], []
        for entry in [entries[0], *entries]:
            query = {"seen": seen, "lesson": str(entry.number), "by": "groups", "name": (*entry.offering.groups, "")[0]}
            if title == _REREAD:
                audit.record(user, audit.CHANGED, draft)
            began = time.perf_counter(), time.process_time()
            response = client.get(reverse(route, args=[draft.pk]), query)
            wall.append(1000 * (time.perf_counter() - began[0]))
            cpu.append(1000 * (time.process_time() - began[1]))
            assert response.status_code == 200
            assert route != "editor_hints" or response.json()["slots"]
        wall, cpu = sorted(wall[1:]), cpu[1:]  # the first request compiles the templates
        row = statistics.median(wall), wall[int(0.95 * (len(wall) - 1))], wall[-1], statistics.median(cpu), max(cpu)
        print(f"| {title} | {len(entries)} |", " | ".join(f"{value:.0f}" for value in row), "|", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--case", default="campus")
    parser.add_argument("--lessons", type=int, default=200)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(QUADRO_DATA_DIR=folder, DJANGO_SETTINGS_MODULE="timetable.settings")
        os.environ.pop("DATABASE_URL", None)
        import_module("timetable.wsgi")  # starts Django as the web server does
        measure(options.case, options.lessons)


if __name__ == "__main__":
    main()
