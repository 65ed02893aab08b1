"""The time of the whole request for one lesson's hints, through Django's middleware, on a throw-away database.

python -m benchmarks.hints [--case campus] [--lessons 200]
"""

from __future__ import annotations

import argparse
import os
import random
import statistics
import tempfile
import time
from importlib import import_module
from importlib.resources import files

from benchmarks.timetables import solved

_BOARD = "hints on the board"
_REREAD = "hints, after a move by another process"


def measure(case: str, count: int) -> None:
    from django.core.management import call_command
    from django.test import Client
    from django.urls import reverse

    from solver.formats import read_problem
    from timetable.editor.open_draft import OpenDraft
    from timetable.models import Role, User
    from timetable.terms.documents import create_term

    call_command("migrate", verbosity=0)
    file = files("timetable") / "examples" / f"{case}.json"
    problem, rows = read_problem(file.name, file.read_bytes()), solved(case, 10)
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
        (_BOARD, "editor_hints", chosen),
        (_REREAD, "editor_hints", chosen[::4]),
        ("rooms", "editor_rooms", chosen[::10]),
        ("chains", "editor_chains", chosen[::10]),
    )
    for title, route, entries in requests:
        wall, cpu = [], []
        for entry in [entries[0], *entries]:
            query = {"seen": seen, "lesson": str(entry.number), "by": "groups", "name": (*entry.offering.groups, "")[0]}
            if title == _REREAD:
                draft.lessons[0]["day"] = (draft.lessons[0]["day"] + 1) % len(problem.days)
                draft.save()
            query |= {"view": "board"} if title == _BOARD else {}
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
