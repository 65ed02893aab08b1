"""How long the plan for a day with many absences takes, and how many gaps it leaves.

python benchmarks/cover.py [--example campus] [--absences 10] [--days 5] [--seconds 20]

The example is solved for `--seconds` and published in a temporary SQLite database. On each of the next teaching days,
teachers who have lessons then are drawn at random to be absent all day. The time is that of the whole page "Plan the
day", from request to response. Before each, the process forgets what it has read of the timetable.
"""

from __future__ import annotations

import argparse
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from collections import Counter
from dataclasses import replace
from datetime import date, timedelta
from itertools import islice
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def measure(example: Path, absences: int, days: int, seconds: float) -> None:
    import django

    django.setup()
    from django.conf import settings
    from django.core.management import call_command
    from django.test import Client
    from django.urls import reverse

    from solver.formats import read_problem
    from solver.problem import Calendar
    from timetable.days.absences import report_absence
    from timetable.days.arranging import arrange
    from timetable.days.offers import OpenDay, teaching_days
    from timetable.days.published import Owner, Published
    from timetable.days.telling import Teller
    from timetable.grids.stored import forget
    from timetable.models import User
    from timetable.terms.documents import create_term
    from timetable.versions.publishing import publish_timetable

    call_command("migrate", verbosity=0)
    solve = [sys.executable, "manage.py", "solve", str(example), "--seconds", str(seconds), "--json"]
    lessons = json.loads(subprocess.run(solve, cwd=ROOT, stdout=subprocess.PIPE, check=False).stdout)["lessons"]
    problem, today, rng = read_problem(example.name, example.read_bytes()), date.today(), random.Random(1)
    weekdays = problem.calendar.weekdays if problem.calendar else ()
    term = create_term(replace(problem, calendar=Calendar(str(today), str(today + timedelta(140)), weekdays=weekdays)))
    publish_timetable(term.timetables.create(name="Benchmark", lessons=lessons), None, today, accept_conflicts=True)
    admin, client = User.objects.create_user("admin", role="admin"), Client(HTTP_HOST="localhost")
    client.force_login(admin, settings.AUTHENTICATION_BACKENDS[-1])
    client.get(reverse("day", args=[term.pk]))  # so that Python's imports are not counted
    print(
        "| day | open periods | plan s | applying s | gaps left | choices |\n| --- | ---: | ---: | ---: | ---: | --- |"
    )
    for day in islice(teaching_days(Published(term), today + timedelta(1), today + timedelta(140)), days):
        teaching = sorted({name for lesson in day.board.lessons if lesson.entry.leaves for name in lesson.teachers})
        for teacher in term.teachers.filter(name__in=rng.sample(teaching, min(absences, len(teaching)))):
            report_absence(Teller(term, admin), Owner.of(teacher), day.date, day.date)
        forget()
        started = time.perf_counter()
        response = client.get(f"{reverse('day_plan', args=[term.pk])}?date={day.date}")
        taken, disturbed = time.perf_counter() - started, OpenDay.of(Published(term), day.date)
        if response.status_code != 200 or disturbed is None:
            raise RuntimeError(f"The plan answered {response.status_code}")
        plan, offers = disturbed.plan()
        started = time.perf_counter()
        arrange(Teller(term, admin), offers)
        applying, periods = time.perf_counter() - started, sum(map(len, disturbed.board.open_runs()))
        kinds = ", ".join(f"{count} {kind}" for kind, count in Counter(offer.kind for offer in offers).most_common())
        print(f"| {day.date:%a} | {periods} | {taken:.2f} | {applying:.2f} | {plan.idle} | {kinds} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--example", default="campus")
    parser.add_argument("--absences", type=int, default=10)
    parser.add_argument("--days", type=int, default=5)
    parser.add_argument("--seconds", type=float, default=20)
    options = parser.parse_args()
    sys.path.insert(0, str(ROOT))
    with tempfile.TemporaryDirectory() as folder:
        for name in ("DATABASE_URL", "REDIS_URL", "QUADRO_PRODUCTION"):
            os.environ.pop(name, None)
        os.environ |= {"QUADRO_DATA_DIR": folder, "DJANGO_SETTINGS_MODULE": "timetable.settings"}
        example = ROOT / "timetable" / "examples" / f"{options.example}.json"
        measure(example, options.absences, options.days, options.seconds)


if __name__ == "__main__":
    main()
