"""The clock stands still in these tests, so a stamp that moves forward does so by itself."""

from datetime import date
from io import BytesIO

import pytest
import vobject
from django.test import Client
from django.utils import timezone

from tests.timetable.reports.published import publish, stop_clock, stored_term
from timetable.models import Feed, Term
from timetable.operations.backups import restore_backup, write_backup
from timetable.reports.stamps import stamped
from timetable.versions.publishing import roll_back

pytestmark = pytest.mark.both_databases


@pytest.fixture
def term(monkeypatch, cast):
    stop_clock(monkeypatch)
    term = stored_term(cast)
    publish(term)
    Feed.objects.create(term=term, group=term.groups.get(name="1B"))
    Feed.objects.create(term=term, teacher=term.teachers.get(name="Ana"))
    return term


def stamps(data):
    events = vobject.readOne(data.decode()).contents.get("vevent", [])
    return {one.uid.value: (int(one.sequence.value), one.dtstamp.value, one.last_modified.value) for one in events}


def read(language="en", owner="group"):
    url = Feed.objects.get(**{f"{owner}__isnull": False}).get_absolute_url()
    return stamps(Client().get(url, headers={"Accept-Language": language}).content)


def moved(before, after):
    """For each event in both, whether all three stamps went forward. Anything else but standing still fails."""
    found = []
    for uid in before.keys() & after.keys():
        found.append(all(new > old for old, new in zip(before[uid], after[uid], strict=True)))
        assert found[-1] or before[uid] == after[uid]
    return found


def test_a_holiday_moves_only_the_events_of_its_weekday_and_so_does_its_removal(term):
    first, mondays = read(), read(owner="teacher")
    holiday = term.holidays.create(date=date(2026, 3, 10))
    second = read()
    assert moved(first, second) == [True]
    assert False in moved(mondays, read(owner="teacher"))
    holiday.delete()
    assert moved(second, read()) == [True]


def test_a_new_version_and_its_rollback_both_move_forward(term):
    first = read()
    version = publish(term, 17, {("art", 0): (2, 3, "Sala 10")})
    second = read()
    roll_back(version, None)
    assert (moved(first, second), moved(second, read())) == ([True], [True])


def test_reading_again_or_in_another_language_changes_nothing(term):
    first = read()
    assert first and read("pt-br") == first == read()
    Term.objects.update(time_zone="America/Manaus")
    assert moved(first, read("pt-br")) == [True]


def test_any_change_of_text_counts_and_so_does_coming_back(term):
    def served(*lines):
        events = "".join(f"BEGIN:VEVENT\r\nUID:1\r\n{line}\r\nEND:VEVENT\r\n" for line in lines)
        calendar = f"BEGIN:VCALENDAR\r\n{events}END:VCALENDAR\r\n".encode()
        return stamps(stamped(calendar, calendar, term, "rooms 1"))

    first, second = served("X-WEEKS:A"), served("X-WEEKS:B")
    assert served() == {}
    assert (moved(first, second), moved(second, served("X-WEEKS:B"))) == ([True], [True])


@pytest.mark.django_db(transaction=True)
def test_restoring_a_backup_moves_forward_too(term, monkeypatch):
    read()
    write_backup(backup := BytesIO())
    term.holidays.create(date=date(2026, 3, 10))
    before, later = read(), timezone.now().replace(minute=50)
    monkeypatch.setattr(timezone, "now", lambda: later)
    restore_backup(backup, replace=True)
    assert moved(before, read()) == [True]
