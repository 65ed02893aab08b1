"""How long a term's pages take to read and to save, and how many queries they make.

python benchmarks/pages.py [SCHOOL] [--repeat N]

SCHOOL is a file that Quadro reads, an example's name, or "ten campuses", the default: ten copies of the campus example.
It goes into a temporary SQLite database with one draft, which is also published. Each page is asked for in Portuguese
through Django's test client, so the network is not in the figures. "After a save" is the first reading by a process
that did not make the save.
"""

from __future__ import annotations

import argparse
import json
import os
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from datetime import date
from functools import partial
from itertools import count
from pathlib import Path
from statistics import median
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
LISTS = ("teacher", "group", "room", "subject", "course", "area", "building", "equipment", "offering", "rule")
OTHERS = ("availability", "term_log", "matrix", "term_home", "offering_new", "term_week")


def timed(request: Callable[[], Any], status: int) -> float:
    started = time.perf_counter()
    answer = request()
    if answer.status_code != status:
        sys.exit(f"{answer.request['PATH_INFO']} answered {answer.status_code}")
    return 1000 * (time.perf_counter() - started)


def save_elsewhere(term: Any, number: int) -> None:
    """Changes a sheet, and leaves this process with the reading that it had before."""
    from timetable.terms.documents import TermData, change_term, reading
    from timetable.terms.edits.references import with_record

    data = TermData(term)
    change_term(term, with_record(data.problem, "offerings", replace(data.problem.offerings[-1], note=str(number))))
    reading.keep(term.pk, data.reading)


def read_pages(client: Any, term: Any, repeat: int) -> None:
    from django.db import connection
    from django.test.utils import CaptureQueriesContext
    from django.urls import reverse

    pages = {route: reverse(route, args=[term.pk]) for route in (*(f"{name}_list" for name in LISTS), *OTHERS)}
    for route, rows in (("offering_edit", term.offerings), ("teacher_availability", term.teachers)):
        pages[route] = reverse(route, args=[term.pk, rows.first().pk])
    pages |= {
        "offering_list, searched": f"{pages['offering_list']}?q=1",
        "term_home, its findings": f"{pages['term_home']}?findings",
        "term_list": reverse("term_list"),
        "result": term.timetables.filter(starts_on=None).get().get_absolute_url(),
        "result, published": term.timetables.exclude(starts_on=None).get().get_absolute_url(),
    }
    saves = count()
    print("| page | queries | median ms | after a save, ms |\n| --- | ---: | ---: | ---: |")
    for name, url in pages.items():
        request = partial(client.get, url)
        request()  # templates are compiled on first use
        with CaptureQueriesContext(connection) as queries:
            request()
        made, plain, first = len(queries), [timed(request, 200) for _ in range(repeat)], []
        for _ in range(repeat):
            save_elsewhere(term, next(saves))
            first.append(timed(request, 200))
        print(f"| {name} | {made} | {median(plain):.0f} | {median(first):.0f} |", flush=True)


def save_forms(client: Any, term: Any, repeat: int) -> None:
    from django.urls import reverse

    from tests.support.markup import Page

    sheet, teacher = term.offerings.first().pk, term.teachers.first().pk
    days, periods = len(term.days), term.periods.count()
    grids = ["/".join([mark + "." * (periods - 1)] * days) for mark in "?."]
    saves: dict[str, tuple[str, int, Callable[[int], dict[str, Any]]]] = {
        "a sheet's note": ("offering_edit", sheet, lambda n: {"note": f"Note {n}"}),
        "a sheet's blocks": ("offering_edit", sheet, lambda n: {"split": "blocks", "blocks": ("1+1", "1")[n % 2]}),
        "a teacher's name": ("teacher_edit", teacher, lambda n: {"name": f"Teacher {n}"}),
        "a teacher's availability": ("teacher_availability", teacher, lambda n: {"availability": grids[n % 2]}),
        "a rule's note": ("rule_edit", term.rules.first().pk, lambda n: {"note": f"Note {n}"}),
    }
    print("\n| save | median ms | slowest ms |\n| --- | ---: | ---: |")
    for name, (route, key, answers) in saves.items():
        url, times = reverse(route, args=[term.pk, key]), []
        for number in range(repeat):
            values = Page(client.get(url)).form("revision") | answers(number)
            times.append(timed(partial(client.post, url, values), 302))
        print(f"| {name} | {median(times):.0f} | {max(times):.0f} |", flush=True)
    key, seen, times = f"{term.groups.first().pk}-{term.subjects.last().pk}", ["", ""], []
    for number in range(repeat):
        typed = [str(1 + number % 2), ""]
        values = {f"hours-{key}": typed[0], "seen": json.dumps({key: seen})}
        post = partial(client.post, reverse("matrix", args=[term.pk]), values)
        times.append(timed(partial(saved_cell, post, key), 200))
        seen = typed
    print(f"| a cell of the matrix | {median(times):.0f} | {max(times):.0f} |")


def saved_cell(post: Callable[..., Any], key: str) -> Any:
    answer = post(headers={"accept": "application/json"})
    if error := answer.json()[key]["error"]:
        sys.exit(error)
    return answer


def measure(school: str, repeat: int) -> None:
    import timetable.wsgi  # noqa: F401  (sets Django up as the server does)

    # isort: split
    from django.conf import settings
    from django.core.management import call_command
    from django.db import connection
    from django.test import Client

    from benchmarks.trials import load
    from solver.control import Settings
    from solver.solution import to_rows
    from solver.solve import solve
    from timetable.models import User
    from timetable.terms.documents import create_term
    from timetable.versions.publishing import publish_timetable

    call_command("migrate", verbosity=0)
    problem = load(school)
    term = create_term(problem)
    places = solve(problem, Settings(method="greedy", seconds=10, threads=1)).solution
    draft = term.timetables.create(name="Draft", lessons=to_rows(problem, places))
    publish_timetable(draft, None, date(2020, 2, 3), accept_conflicts=True)
    del problem, places
    client = Client(headers={"host": "localhost", "accept-language": "pt-br"})
    client.force_login(User.objects.create_user("admin", role="admin"), settings.AUTHENTICATION_BACKENDS[-1])
    read_pages(client, term, repeat)
    save_forms(client, term, repeat)
    connection.close()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("school", nargs="?", default="ten campuses")
    parser.add_argument("--repeat", type=int, default=7)
    arguments = parser.parse_args()
    sys.path.insert(0, str(ROOT))
    with tempfile.TemporaryDirectory() as folder:
        for name in ("DATABASE_URL", "REDIS_URL", "QUADRO_PRODUCTION"):
            os.environ.pop(name, None)
        os.environ.update(QUADRO_DATA_DIR=folder, DJANGO_SETTINGS_MODULE="timetable.settings")
        measure(arguments.school, arguments.repeat)


if __name__ == "__main__":
    main()
