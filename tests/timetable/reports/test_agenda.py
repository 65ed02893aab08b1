from datetime import UTC, date, datetime
from zoneinfo import ZoneInfo

from tests.timetable.reports.school import school
from timetable.days.calendar import TermDates
from timetable.days.lessons import InForce
from timetable.reports.agenda import agenda

DATES = TermDates(date(2026, 3, 2), None, ZoneInfo("America/Sao_Paulo"), {date(2026, 3, 11): "Festa"})
STRETCHES = [
    InForce(1, school(), date(2026, 3, 2), date(2026, 3, 15), "teachers", "Ana"),
    InForce(2, school({("math", 1): None}), date(2026, 3, 16), None, "teachers", "Ana"),
]


def test_each_date_follows_its_own_version_and_the_lesson_under_way_is_marked():
    days = agenda(DATES, STRETCHES, date(2026, 3, 10), datetime(2026, 3, 10, 12, 45, tzinfo=UTC))
    assert [(day.date.day, day.today, day.holiday, [(i.hours, i.now) for i in day.items]) for day in days] == [
        (10, True, None, [("07:30–08:20", False), ("09:30–10:20", True)]),
        (11, False, "Festa", []),
        (16, False, None, [("07:30–08:20", False)]),
    ]


def test_today_is_the_school_s_and_is_shown_even_on_a_sunday():
    days = agenda(DATES, STRETCHES, date(2026, 3, 8), datetime(2026, 3, 9, 1, tzinfo=UTC))
    assert [(day.date.day, day.today) for day in days] == [(8, True), (9, False), (10, False), (11, False)]
