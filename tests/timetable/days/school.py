"""An invented school of two classes, stored and published, and a clock that starts on Tuesday, 10 March 2026, at 06:00.

     Monday, and Tuesday                            Wednesday
1A   Maths (Ana), Art (Bia), History (Caio)         History, History, Maths
1B   History (Caio), Maths (Dora), Art (Bia)        Art, Maths

Each class has its room, and the fourth period is in the afternoon. The cast's teacher is Ana; its coordinator has 1A.
"""

from datetime import UTC, date, datetime, timedelta

from django.test import Client
from django.utils import timezone

from solver.document import from_document
from timetable.days.absences import report_absence
from timetable.days.arranging import arrange
from timetable.days.offers import OpenDay
from timetable.days.published import Owner, Published
from timetable.days.telling import Teller
from timetable.days.wording import status_of
from timetable.models import User
from timetable.terms.documents import create_term
from timetable.versions.publishing import publish_timetable

CLOCK = [("07:00", "07:50"), ("07:50", "08:40"), ("08:40", "09:30"), ("13:00", "13:50")]
SHEETS = {
    ("1A", "Maths", "Ana"): [(0, 0), (1, 0), (2, 2)],
    ("1A", "Art", "Bia"): [(0, 1), (1, 1)],
    ("1A", "History", "Caio"): [(0, 2), (1, 2), (2, 0), (2, 1)],
    ("1B", "History", "Caio"): [(0, 0), (1, 0)],
    ("1B", "Maths", "Dora"): [(0, 1), (1, 1), (2, 1)],
    ("1B", "Art", "Bia"): [(0, 2), (1, 2), (2, 0)],
}


def march(day):
    return date(2026, 3, day)  # the 2nd is a Monday


class Clock:
    """It moves a little each time that it is read."""

    def __init__(self, monkeypatch):
        self.go_to(march(10))
        monkeypatch.setattr(timezone, "now", self.read)

    def go_to(self, day, hour=6):
        self.now = datetime(day.year, day.month, day.day, hour, tzinfo=UTC)

    def read(self):
        self.now += timedelta(microseconds=10)
        return self.now


def problem():
    lesson = {"length": 1, "room_kind": "classroom"}
    sheets = [
        {"id": group + subject, "subject": subject, "groups": [group], "teachers": [who], "lessons": [lesson] * len(at)}
        for (group, subject, who), at in SHEETS.items()
    ]
    courses = {"1A": "Primary", "1B": "Secondary"}
    return from_document(
        {
            "format": 2,
            "name": "Invented school",
            "days": ["Mon", "Tue", "Wed"],
            "periods": [{"start": a, "end": b, "shift": "morning" if a < "12" else "afternoon"} for a, b in CLOCK],
            "calendar": {"starts": "2026-03-02", "ends": "2026-03-25", "time_zone": "UTC"},
            "courses": [{"name": name} for name in courses.values()],
            "teachers": [{"name": name, "email": f"{name}@example.org"} for name in ("Ana", "Bia", "Caio", "Dora")],
            "groups": [{"name": name, "course": course, "shifts": ["morning"]} for name, course in courses.items()],
            "rooms": [{"name": name, "kind": "classroom"} for name in ("Room 1A", "Room 1B", "Spare")],
            "subjects": [{"name": name} for name in ("Maths", "Art", "History")],
            "offerings": sheets,
        }
    )


class School:
    def __init__(self, cast):
        self.cast, self.term = cast, create_term(problem())
        cast.join(self.term)
        self.users = {"Ana": cast.teacher}
        for name in ("Bia", "Caio", "Dora"):
            self.users[name] = User.objects.create(username=name, name=name, teacher_name=name, password="set")
        self.version = self.publish(march(2))

    def publish(self, starts, moved=None):
        """`moved` maps (sheet, lesson) to its new day and period."""
        rows = [
            {"offering": key[0], "lesson": key[1], "day": at[0], "period": at[1], "room": f"Room {group}"}
            for (group, subject, _), times in SHEETS.items()
            for number, time in enumerate(times)
            for key in [(group + subject, number)]
            for at in [(moved or {}).get(key, time)]
        ]
        return publish_timetable(
            self.term.timetables.create(name="v", lessons=rows), None, starts, accept_conflicts=True
        ).version

    def teller(self, who=None):
        return Teller(self.term, self.users.get(who) or getattr(self.cast, who or "admin"))

    def client(self, who):
        client = Client()
        client.force_login(self.teller(who).user, "django.contrib.auth.backends.ModelBackend")
        return client

    def owner(self, name):
        tables = (self.term.teachers, self.term.groups, self.term.rooms)
        return Owner.of(next(row for table in tables for row in table.filter(name=name)))

    def absent(self, name, first, last=None, periods=(), by=None, reason=""):
        marked = [[period, CLOCK[period][0]] for period in periods]
        return report_absence(self.teller(by), self.owner(name), march(first), march(last or first), marked, reason)

    def day(self, number):
        self.term.refresh_from_db()
        return OpenDay.of(Published(self.term), march(number))

    def offers(self, number, group, slot, length=1):
        day = self.day(number)
        lesson = next(one for one in day.board.of("groups", group) if one.slot == slot)
        return day.offers(day.run_at(lesson.entry.number, slot, length))

    def offer(self, number, group, slot, kind, teacher=None, on=None):
        """The best of that kind, in which `teacher` takes the lesson's time, and that ends `on` that date."""
        return next(
            one
            for one in self.offers(number, group, slot)
            if one.kind == kind and one.steps[-1].date == march(on or number)
            if teacher is None or one.steps[0].adds[0]["teachers"][0][1] == teacher
        )

    def choose(self, *args, by=None, **options):
        return arrange(self.teller(by), [self.offer(*args, **options)])[0]

    def make_up(self, number, sheet):
        return self.day(number).make_ups([self.term.offerings.get(name=sheet).pk, sheet], 1)[0]

    def read(self, number, name):
        """Such as "0 Maths Dora cover" for each block that a teacher, class or room has on a date."""
        self.term.refresh_from_db()
        blocks = Published(self.term).on(march(number), self.owner(name)).blocks
        return [" ".join(filter(None, (str(b.start), b.offering.subject, *b.teachers, status_of(b)))) for b in blocks]
