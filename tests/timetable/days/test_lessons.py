import random
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from tests.timetable.grids import shifts
from tests.timetable.reports.feeds import occurrences
from timetable.days.calendar import FollowedDay, TermDates
from timetable.days.lessons import InForce, lessons_on
from timetable.reports.agenda import agenda
from timetable.reports.ical import to_ical

TUESDAY = FollowedDay(1, "Tue")


def march(day):
    return date(2026, 3, day)  # the 2nd is a Monday


def term(starts=2, holidays=(), follows=None, ends=None):
    return TermDates(march(starts), ends, ZoneInfo("UTC"), dict.fromkeys(holidays, "Feast"), follows or {})


def first_lesson(when, dates, schedule=None):
    day = lessons_on(when, dates, [InForce(1, schedule or shifts.schedule(), dates.starts, None, "groups", "6A")])
    return next((block.offering.subject for block in day.blocks), None)


def test_a_and_b_weeks_alternate_from_the_terms_first_week_and_a_holiday_does_not_shift_them():
    dates = term(holidays=[march(10)])
    assert [first_lesson(march(day), dates) for day in (3, 10, 17, 24)] == ["Art", None, "Art", "Music"]
    assert first_lesson(march(10), term(starts=9)) == "Art"


def test_a_version_keeps_the_weeks_that_it_was_published_with_when_the_first_day_moves():
    assert first_lesson(march(10), term(starts=9), shifts.schedule(calendar={"starts": "2026-03-02"})) == "Music"


def test_a_saturday_follows_a_weekday_in_its_own_week_unless_it_is_a_holiday():
    dates = term(holidays=[march(21)], follows=dict.fromkeys([march(7), march(14), march(16), march(21)], TUESDAY))
    assert [first_lesson(march(day), dates) for day in (7, 14, 16, 21, 28)] == ["Art", "Music", "Art", None, None]


def test_a_followed_day_is_found_by_name_in_a_version_from_before_a_day_was_added():
    assert first_lesson(march(7), term(follows={march(7): FollowedDay(2, "Tue")})) == "Art"
    assert first_lesson(march(7), term(follows={march(7): FollowedDay(5, "Sat")})) is None


def test_the_agenda_names_the_week_and_the_followed_day_and_keeps_the_classs_clock():
    dates = term(follows={march(14): TUESDAY})

    def saturday(name):
        versions = [InForce(1, shifts.schedule(), march(2), None, "groups", name)]
        return agenda(dates, versions, march(9), datetime(2026, 3, 14, 8, 50, tzinfo=UTC))[-1]

    assert (saturday("6A").follows, saturday("6A").weeks, saturday("6B").weeks) == ("Tue", ["week B"], [])
    assert [(item.hours, item.now) for item in saturday("6B").items][:2] == [
        ("08:10–09:00", True),
        ("09:00–09:50", False),
    ]


def test_a_fortnightly_lesson_goes_on_in_a_feed_with_no_last_day():
    versions = [InForce(1, shifts.schedule(), march(2), None, "teachers", "Cida")]
    found = occurrences(to_ical("Feed", term(), versions, march(1), "salt"), most=200)
    music = [when[:10] for when, summary in found if "Music" in summary]
    assert music == [str(march(10) + timedelta(14 * number)) for number in range(200)]


@pytest.mark.parametrize("seed", range(12))
def test_a_feed_gives_each_date_what_the_reading_of_that_date_gives(seed):
    rng = random.Random(seed)
    days = [march(2) + timedelta(ahead) for ahead in range(70)]
    halves = [{"name": "A", "ends": "2026-04-01"}, {"name": "B", "starts": "2026-04-08", "every": 2, "first": 1}]
    changes = {"calendar": {"starts": "2026-03-02", "ends": str(days[-1])}} | ({"weeks": halves} if seed % 2 else {})
    follows = {day: FollowedDay(*rng.choice(list(enumerate(("Mon", "Tue", "Wed"))))) for day in rng.sample(days, 8)}
    dates, change = term(holidays=rng.sample(days, 10), follows=follows, ends=days[-1]), rng.choice(days[1:])
    owner = rng.choice([("groups", "6A"), ("groups", "6B"), ("teachers", "Cida")])
    versions = [
        InForce(1, shifts.schedule(**changes), days[0], change - timedelta(1), *owner),
        InForce(2, shifts.schedule({("music", 0): (2, 1, "A")}, **changes), change, days[-1], *owner),
    ]
    read = [
        (f"{when} {day.in_force.schedule.hours_of(block)[:5]}", block.offering.subject)
        for when in days
        for day in [lessons_on(when, dates, versions)]
        for block in day.blocks
    ]
    fed = occurrences(to_ical("Feed", dates, versions, march(1), "salt"))
    assert [(when, summary.split(" · ")[0]) for when, summary in fed] == sorted(read)
    assert read


def test_the_agenda_counts_the_teachers_of_a_large_meeting():
    schedule = shifts.schedule()
    schedule.blocks = [replace(schedule.blocks[0], teachers=tuple("ABCDE"))]
    days = agenda(term(), [InForce(1, schedule, march(2), None)], march(2), datetime(2026, 3, 2, tzinfo=UTC))
    assert days[0].items[0].details == ("6A", "5 teachers")
