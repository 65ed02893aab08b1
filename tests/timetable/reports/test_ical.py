from datetime import date, timedelta
from zoneinfo import ZoneInfo

import vobject

from tests.timetable.reports.feeds import occurrences
from tests.timetable.reports.school import plain_school, school
from timetable.days.calendar import TermDates
from timetable.days.lessons import InForce
from timetable.reports.ical import to_ical


def march(day):
    return date(2026, 3, day)  # the 2nd is a Monday


def feed(*versions, zone="America/Sao_Paulo", holidays=(), owner=("groups", "1B")):
    """Each version is (schedule, first date, last date)."""
    dates = TermDates(versions[0][1], versions[-1][2], ZoneInfo(zone), dict.fromkeys(holidays, ""))
    stretches = [InForce(number, *version, *owner) for number, version in enumerate(versions)]
    return to_ical("Feed", dates, stretches, date(2026, 1, 1), "salt")


def starts(data):
    return [when for when, _ in occurrences(data)]


def test_lessons_run_from_the_first_day_to_the_last_and_skip_holidays():
    data = feed((school(), march(3), march(31)), holidays=[march(3), march(17), march(18)])
    assert starts(data) == ["2026-03-10 12:30", "2026-03-24 12:30", "2026-03-31 12:30"]


def test_each_version_holds_for_its_own_dates():
    moved = school({("art", 0): (2, 3, "Sala 10")})
    data = feed((school(), march(2), march(10)), (moved, march(11), march(24)))
    assert starts(data) == ["2026-03-03 12:30", "2026-03-10 12:30", "2026-03-11 16:00", "2026-03-18 16:00"]
    assert len({event.uid.value for event in vobject.readOne(data.decode()).vevent_list}) == 2


def test_a_version_too_short_to_reach_a_lesson_gives_no_event():
    assert starts(feed((school(), march(4), march(9)))) == []


def test_the_clock_time_holds_across_a_change_to_summer_time():
    data = feed((school(), march(24), date(2026, 4, 14)), zone="Europe/Lisbon", holidays=[date(2026, 4, 7)])
    assert starts(data) == ["2026-03-24 09:30", "2026-03-31 08:30", "2026-04-14 08:30"]
    assert b"BEGIN:DAYLIGHT" in data


def test_a_late_lesson_on_the_last_day_is_kept_although_it_is_tomorrow_in_utc():
    late = school(periods=[{"start": f"2{hour // 2}:{hour % 2 * 3}0"} for hour in range(2, 7)])
    assert starts(feed((late, march(2), march(3)))) == ["2026-03-04 01:00"]


def test_a_term_without_a_last_day_goes_on():
    assert len(starts(feed((school(), march(2), None)))) == 60


def test_an_event_tells_its_length_room_and_people():
    event = vobject.readOne(feed((school(), march(2), march(2)), owner=("teachers", "Ana")).decode()).vevent
    assert event.dtend.value - event.dtstart.value == timedelta(minutes=100)
    assert (event.summary.value, event.location.value) == ("Matemática · 1A", "Sala 2")
    assert event.description.value == "Classes: 1A\nTeachers: Ana"


def test_weekdays_come_from_the_calendar_or_else_from_the_days_names():
    assert starts(feed((school(days=["Ter", "Quinta-feira", "Sábado"]), march(2), march(8)))) == ["2026-03-05 12:30"]
    assert starts(feed((school(calendar={"weekdays": [5, 6, 0]}), march(2), march(8)))) == ["2026-03-08 12:30"]


def test_a_fortnight_alternates_and_periods_without_a_clock_are_all_day():
    schedule = plain_school("ABCD", days=4, calendar={"weekdays": [0, 2, 0, 2]})
    data = feed((schedule, march(3), march(31)), holidays=[march(23)], owner=("groups", "G"))
    assert [(when[-2:], summary[-1]) for when, summary in occurrences(data)] == [
        ("04", "B"),
        ("09", "C"),
        ("11", "D"),
        ("16", "A"),
        ("18", "B"),
        ("25", "D"),
        ("30", "A"),
    ]


def test_names_stay_text():
    schedule = plain_school(["a,b;c\\n\r\nEND:VEVENT " + "ç" * 80], teacher="x\ny")
    (event,) = vobject.readOne(feed((schedule, march(2), march(2)), owner=("groups", "G")).decode()).vevent_list
    assert event.summary.value == "1 · a,b;c\\n END:VEVENT " + "ç" * 80
    assert event.description.value == "Classes: G\nTeachers: x y"
