"""The reports of a school with bells, A and B weeks, options, planning hours and a shared room."""

from tests.timetable.grids import shifts
from tests.timetable.reports.school import printout, texts
from timetable.api.lessons import lessons_out


def sections(slug, moved=None, **choice):
    return printout(slug, shifts.schedule(moved), **choice).sections


def test_a_printed_week_has_its_break_both_weeks_and_every_option():
    (section,) = sections("classes", name="6A")
    assert texts(section)[1:] == [
        ["07:00–07:50", "Maths / Ana", "Art (week A) / Bia", "Music (week B) / Cida", "Sport / Bia / Gym"],
        ["07:50–08:40", "", ""],
        ["08:40–09:00", "Break"],
        [
            "09:00–09:50",
            "Maths / Ana",
            "Electives / Chess · Bia / Dance · Cida / Robots · Davi / 6A, 6B",
            "",
        ],
    ]


def test_loads_are_means_and_planning_is_not_teaching():
    header, ana, _, cida, _ = texts(sections("load")[0])
    assert header[:7] == ["Teacher", "Periods", "Hours", "Planning periods", "Days", "Longest day", "Gaps"]
    assert (ana[:7], cida[:7]) == (["Ana", "4", "4", "1", "2", "3", "0"], ["Cida", "1.5", "1.5", "", "1", "2", "0.5"])
    hours = {row[1]: row[3] for row in texts(sections("assignment")[0])[1:-3]}
    assert (hours["Art"], "Planning" in hours) == ("0.5", False)


def test_events_have_their_weeks_and_bells_and_planning_hours_come_apart():
    events, planning = sections("events")
    assert [row[1:4] for row in texts(events) if row[0] == "Tue"][:3] == [
        ["07:00–07:50", "A", "Art"],
        ["07:00–07:50", "B", "Music"],
        ["08:10–09:00", "", "Maths"],
    ]
    assert texts(planning)[1:] == [["Tue", "07:00–07:50", "Planning", "Ana"]]


def test_equipment_that_two_weeks_use_in_turn_is_not_short():
    assert texts(sections("equipment")[0])[1] == ["Piano", "1", "1", "1", "7%", "0"]
    assert texts(sections("equipment", {("music", 0): (1, 0, "A")})[0])[1][0] == "(!) Piano"


def test_a_shared_room_is_free_until_it_is_full():
    assert texts(sections("free-rooms", time=(0, 0))[0])[1] == ["Gym", "50", "07:00–14:40", "Sport · 6B · Davi"]
    _, taken = sections("free-rooms", {("sport-a", 0): (0, 0)}, time=(0, 0))
    assert texts(taken)[1][-1] == "Sport · 6A · Bia; Sport · 6B · Davi"


def test_the_api_gives_a_lessons_weeks_and_its_own_bells():
    schedule = shifts.schedule()
    rows = {row["offering"]: row for row in lessons_out(schedule.problem, schedule.solution)}
    assert (rows["maths-b"]["start"], rows["maths-b"]["end"], rows["maths-b"].get("weeks")) == ("08:10", "09:00", None)
    assert (rows["music"]["weeks"], rows["chess"]["parallel"], rows["planning"]["planning"]) == ("B", "Electives", True)
