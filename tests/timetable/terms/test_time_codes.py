import pytest

from timetable.terms.time_codes import TimeCode, period_places, read_codes, write_codes

PLACES = period_places([("Manhã", "07:00")] * 2 + [(None, "13:00"), ("2º turno", "14:00"), ("Noturno", None)])


def test_periods_are_numbered_within_their_part_of_the_day():
    assert PLACES == [("morning", 1), ("morning", 2), ("afternoon", 1), ("afternoon", 2), ("evening", 1)]


def test_codes_are_written_for_each_system_and_read_back():
    times = [(1, 0), (1, 1), (3, 0), (3, 1), (5, 3), (5, 4)]
    sigaa, suap = (write_codes(times, PLACES, system) for system in ("sigaa", "suap"))
    assert (sigaa, suap) == ("35M12 7T2 7N1", "3M12 / 5M12 / 7V2 / 7N1")
    for text in (sigaa, suap):
        found = [(day, PLACES.index((c.shift, n))) for c in read_codes(text) for day in c.weekdays for n in c.numbers]
        assert sorted(found) == times


def test_a_tenth_period_has_no_code():
    assert write_codes([(0, 9)], period_places([("morning", None)] * 10), "sigaa") is None


def test_dates_hold_for_the_codes_before_them():
    dates = ("2027-03-01", "2027-07-03")
    assert read_codes("3T6(B 12) 1N1 (01/03/2027 - 03/07/2027), 2m1") == [
        TimeCode((1,), "afternoon", (6,), "B 12", dates),
        TimeCode((6,), "evening", (1,), None, dates),
        TimeCode((0,), "morning", (1,)),
    ]


@pytest.mark.parametrize("text", ["", "6A", "8M1", "2M", "2M1 e outra", "(A1)", "2M1 (31/02/2027 - 03/07/2027)"])
def test_what_is_no_code(text):
    assert read_codes(text) is None
