from datetime import UTC, datetime, timedelta
from io import StringIO
from zoneinfo import ZoneInfo

import pytest
from dateutil.tz import tzical

from timetable.reports.zones import time_zone


def observances(key, first=2026, last=2026):
    found = time_zone(key, first, last).subcomponents
    return [(one.name, str(one.DTSTART), one["tzoffsetfrom"].to_ical(), one["tzoffsetto"].to_ical()) for one in found]


def test_lisbon_has_one_standard_and_one_summer_time_each_beginning_on_the_old_clock():
    assert observances("Europe/Lisbon") == [
        ("STANDARD", "2025-10-26 02:00:00", "+0100", "+0000"),
        ("DAYLIGHT", "2026-03-29 01:00:00", "+0000", "+0100"),
    ]


def test_a_zone_whose_clocks_stay_has_one_standard_time():
    assert observances("America/Sao_Paulo") == [("STANDARD", "2025-12-30 21:00:00", "-0300", "-0300")]


@pytest.mark.parametrize(
    "key",
    ["Africa/Casablanca", "Europe/Lisbon", "Europe/Dublin", "America/Sao_Paulo", "America/Asuncion", "Asia/Pyongyang"],
)
def test_another_library_reads_the_right_offset_on_every_day(key):
    read, zone = tzical(StringIO(time_zone(key, 2018, 2027).to_ical().decode())).get(), ZoneInfo(key)
    noons = [datetime(2018, 1, 1, 12) + timedelta(days) for days in range(3652)]
    assert [noon for noon in noons if read.utcoffset(noon) != zone.utcoffset(noon)] == []


def test_a_change_takes_effect_at_its_own_hour():
    read = tzical(StringIO(time_zone("Africa/Casablanca", 2025, 2025).to_ical().decode())).get()
    clocks = [datetime(2025, 2, 23, 1, 59), datetime(2025, 2, 23, 3), datetime(2025, 4, 6, 3)]
    assert [f"{clock.replace(tzinfo=read).astimezone(UTC):%H:%M}" for clock in clocks] == ["00:59", "03:00", "02:00"]
