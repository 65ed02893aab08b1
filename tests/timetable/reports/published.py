"""The small school as a stored term, with a clock that stands on Tuesday, 10 March 2026, at 09:45."""

from datetime import UTC, date, datetime

from django.utils import timezone

from solver.document import from_document
from tests.timetable.reports.school import document, rows
from timetable.terms.documents import create_term
from timetable.versions.publishing import publish_timetable

CALENDAR = {"starts": "2026-03-02", "ends": "2026-03-31", "time_zone": "America/Sao_Paulo"}


def stop_clock(monkeypatch):
    monkeypatch.setattr(timezone, "now", lambda: datetime(2026, 3, 10, 12, 45, tzinfo=UTC))


def stored_term(cast, **changes):
    """The cast's teacher is Ana, and its coordinator has class 1A."""
    school = document(calendar=CALENDAR, courses=[{"name": "Médio"}, {"name": "Técnico"}]) | changes
    school["groups"][1]["course"], school["groups"][4]["course"] = "Médio", "Técnico"
    term = create_term(from_document(school))
    cast.join(term)
    return term


def draft(term, moved=None):
    return term.timetables.create(name="v", lessons=rows(moved))


def publish(term, day=2, moved=None, month=3):
    return publish_timetable(draft(term, moved), None, date(2026, month, day), accept_conflicts=True).version
