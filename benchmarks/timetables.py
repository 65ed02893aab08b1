"""How long the pages of a timetable take: grids, the editor, reports, comparisons and what readers see.

python -m benchmarks.timetables [--copies 10] [--repeat 7]

The campus example is solved, and copied side by side with its timetable. That is stored in a temporary SQLite database
as a published version and a draft. Each page is asked for in Portuguese through Django's test client, so the network is
not in the figures. "After a move" is the first reading once another process has moved a lesson of the draft. "Cold" is
the first reading by a process that has read the term but neither timetable, as after a change to the term's data.
"""

from __future__ import annotations

import argparse
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from datetime import date
from functools import partial
from importlib import import_module
from importlib.resources import files
from io import BytesIO
from itertools import cycle
from statistics import median
from typing import Any

from benchmarks.pages import timed


def solved(example: str, seconds: float) -> list[dict[str, Any]]:
    """In another process, because the web process has no kernel in its memory."""
    file = files("timetable") / "examples" / f"{example}.json"
    command = [sys.executable, "-m", "timetable", "solve", str(file), "--seconds", str(seconds), "--json"]
    rows: list[dict[str, Any]] = json.loads(subprocess.run(command, stdout=subprocess.PIPE).stdout)["lessons"]
    return rows


def stored_draft(copies: int) -> Any:
    from benchmarks.trials import load, side_by_side
    from timetable.terms.documents import create_term

    timetable, rows = solved("campus", 3), []
    for own in (f"{{}} ({copy})".format for copy in range(copies)):  # as `side_by_side` names them
        for row in timetable:
            names = {"offering": own(row["offering"]), "room": row["room"] and own(row["room"])}
            rows.append(row | names | {"teachers": list(map(own, row["teachers"]))})
    return create_term(side_by_side(load("campus"), copies)).timetables.create(name="Draft", lessons=rows)


def logo() -> bytes:
    """Of the largest size that is stored, and of noise, which is the slowest to compress."""
    from PIL import Image

    from timetable.reports.logos import STORED_SIZE

    file = BytesIO()
    Image.effect_noise(STORED_SIZE, 60).convert("RGB").save(file, "PNG")
    return file.getvalue()


def addresses(draft: Any, version: Any) -> dict[str, str]:
    from django.urls import reverse

    from timetable.models import Feed, PublicLink
    from timetable.reports.catalogue import REPORTS

    term = draft.term
    group, teacher, token = term.groups.first(), term.teachers.first(), PublicLink.objects.create(term=term).token
    result, editor = draft.get_absolute_url(), reverse("editor", args=[draft.pk])
    return {
        "result page": result,
        "a teacher's grid": f"{result}?by=teachers&name={teacher.name}",
        "master sheet": f"{result}?by=master",
        "editor, one week": editor,
        "editor, the board": f"{editor}?view=board",
        "editor, the board of teachers": f"{editor}?view=board&by=teachers",
        "one class's PDF": f"{reverse('report', args=[draft.pk, 'classes'])}?name={group.name}&format=pdf",
        "one class's picture": f"{reverse('report', args=[draft.pk, 'classes'])}?name={group.name}&format=png",
        **{f"report: {slug}": reverse("report", args=[draft.pk, slug]) for slug in REPORTS},
        "a draft's score": reverse("version_score", args=[draft.pk]),
        "comparison": reverse("compare", args=[term.pk]) + f"?old={version.pk}&new={draft.pk}",
        "before publishing": reverse("publish", args=[draft.pk]),
        "a published result page": version.get_absolute_url(),
        "links and calendars": reverse("sharing", args=[term.pk]),
        "my week": reverse("my_week"),
        "a teacher's feed": Feed.objects.create(term=term, teacher=teacher).get_absolute_url(),
        "public list of classes": reverse("public_classes", args=[token]),
        "public class page": reverse("public_class", args=[token, group.pk]),
    }


def measure(copies: int, repeat: int) -> None:
    from django.core.management import call_command
    from django.test import Client
    from django.urls import reverse

    from timetable.editor.open_draft import OpenDraft
    from timetable.grids import stored
    from timetable.models import Role, User
    from timetable.reports.school import set_school
    from timetable.versions.publishing import publish_timetable

    call_command("migrate", verbosity=0)
    draft = stored_draft(copies)
    version = publish_timetable(draft, None, date.today(), accept_conflicts=True).version
    user = User.objects.create(username="benchmark", role=Role.ADMIN, teacher_name=draft.term.teachers.first().name)
    set_school(user, "Benchmark", logo())
    client = Client(headers={"host": "localhost", "accept-language": "pt-br"})
    client.force_login(user, "django.contrib.auth.backends.ModelBackend")
    days = cycle(range(len(draft.term.days)))

    def move_elsewhere() -> None:
        draft.refresh_from_db()
        draft.lessons[0]["day"] = (draft.lessons[0]["day"] + 1) % len(draft.term.days)
        draft.save()

    def after(event: Callable[[], object], request: Callable[[], Any], count: int) -> float:
        return median((event(), timed(request, 200))[1] for _ in range(count))

    print("| page | median ms | after a move, ms | cold, ms |\n| --- | ---: | ---: | ---: |")
    for name, url in addresses(draft, version).items():
        request = partial(client.get, url)
        request()  # templates are compiled on first use
        row = after(int, request, repeat), after(move_elsewhere, request, repeat), after(stored.forget, request, 1)
        print(f"| {name} |", " | ".join(f"{value:.0f}" for value in row), "|", flush=True)
    times = []
    for _ in range(repeat + 1):
        draft.refresh_from_db()
        move = {"action": "move", "seen": OpenDraft(draft, user).state, "lesson": 0, "day": next(days), "period": 0}
        times.append(timed(partial(client.post, reverse("editor_edit", args=[draft.pk]), move), 200))
    print(f"\nA move in the editor, saved and drawn: {median(times[1:]):.0f} ms")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--copies", type=int, default=10)
    parser.add_argument("--repeat", type=int, default=7)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for name in ("DATABASE_URL", "REDIS_URL", "QUADRO_PRODUCTION"):
            os.environ.pop(name, None)
        os.environ.update(QUADRO_DATA_DIR=folder, DJANGO_SETTINGS_MODULE="timetable.settings")
        import_module("timetable.wsgi")  # starts Django as the web server does
        measure(options.copies, options.repeat)


if __name__ == "__main__":
    main()
