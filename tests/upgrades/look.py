"""Prints what the people of the stored school can see and do, using only routes and tables that every release keeps.

It runs as a script, under the release that wrote the data and under today's code, so it imports nothing of the tests.
"""

import json
import re
from html import unescape
from pathlib import Path

PASSWORD = "seven blue lanterns"
DATES = ("2026-08-04", "2026-09-08", "2026-10-06")


def signed_in(username):
    from django.test import Client

    client = Client(SERVER_NAME="localhost")
    if username:
        assert client.post("/sign-in/", {"username": username, "password": PASSWORD}).status_code == 302, username
    return client


def get(client, path, **headers):
    response = client.get(path, headers=headers, follow=True)
    assert response.status_code == 200, (path, response.status_code)
    assert path.startswith("/sign-in/") or not response.request["PATH_INFO"].startswith("/sign-in/"), path
    return response.getvalue().decode()


def edit(client, draft, action, **fields):
    seen = unescape(re.search(r'data-seen="(.*?)"', get(client, f"/timetables/{draft}/editor/"))[1])
    response = client.post(f"/timetables/{draft}/editor/edit/", {"action": action, "seen": seen} | fields)
    assert response.status_code == 200, (action, response.status_code)


def timetable(client, key):
    from timetable.models import Timetable

    result = json.loads(get(client, f"/timetables/{key}/export.json?anyway"))
    return result | {"pins": sorted(Timetable.objects.get(pk=key).pins)}


def events(feed):
    import icalendar

    fields = ("UID", "DTSTART", "DTEND", "RRULE", "EXDATE", "LOCATION")
    found = icalendar.Calendar.from_ical(feed).walk("VEVENT")
    lines = [event.to_ical().decode().replace("\r\n ", "").splitlines() for event in found]
    return sorted(sorted(line for line in event if line.startswith(fields)) for event in lines)


def look(keys):
    from timetable.models import Timetable

    admin, stranger, term, draft = signed_in("admin"), signed_in(None), keys["term"], keys["draft"]

    def api(path):
        return json.loads(get(stranger, f"/api/v1/{path}", Authorization=f"Bearer {keys['token']}"))

    for path in ("", "log/", "versions/", "rules/", "availability/", "sharing/", "generate/", "matrix/"):
        get(admin, f"/terms/{term}/{path}")
    for key in Timetable.objects.values_list("pk", flat=True):
        get(admin, f"/timetables/{key}/")
    get(admin, f"/runs/{keys['run']}/")
    get(signed_in("coordinator"), f"/terms/{term}/")
    get(signed_in("teacher"), "/my-week/")
    seen = {
        "terms": api("terms"),
        "documents": [api(f"terms/{row['id']}/document") for row in api("terms")],
        "published": [api(f"terms/{term}/timetable?on={date}") for date in DATES],
        "run": api(f"runs/{keys['run']}"),
        "timetables": [timetable(admin, key) for key in Timetable.objects.order_by("pk").values_list("pk", flat=True)],
        "feed": events(get(stranger, keys["feed"])),
        "public": "T1" in get(stranger, keys["public"]),
        "invitation": 'type="password"' in get(stranger, keys["invitation"]),
        "history": [],
    }
    for action in ("redo", "undo", "undo", "undo", "undo"):
        edit(admin, draft, action)
        seen["history"].append(timetable(admin, draft))
    return seen


if __name__ == "__main__":
    import sys

    import django

    django.setup()
    print(json.dumps(look(json.loads(Path(sys.argv[1]).read_text()))))
