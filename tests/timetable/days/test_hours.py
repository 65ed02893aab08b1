from dataclasses import replace

from solver.problem import Follows, Holiday
from tests.support.markup import Page
from tests.timetable.days.school import march
from timetable.days.arranging import arrange
from timetable.days.hours import Hours, enough_for, make_up_times
from timetable.days.published import Published
from timetable.days.statements import month_lines
from timetable.days.term_calendar import TermCalendar
from timetable.terms.documents import change_term, load_problem


def sheet(school, name):
    school.term.refresh_from_db()
    return Hours(Published(school.term)).sheets[school.term.offerings.get(name=name).pk]


def hours(school, name):
    row = sheet(school, name)
    return row.required, row.given, row.scheduled, row.shortfall


def set_calendar(school, **fields):
    change_term(school.term, lambda old: replace(old, calendar=replace(old.calendar, **fields)))
    school.term.refresh_from_db()


def test_a_lesson_is_owed_until_someone_gives_its_subject(school):
    assert hours(school, "1AMaths") == (12, 4, 8, 0)
    school.absent("Ana", 9, 11)
    assert hours(school, "1AMaths") == (12, 3, 6, 3)
    school.choose(9, "1A", 0, "cover", "Dora")  # who teaches Maths
    school.choose(10, "1A", 0, "cover", "Bia")  # who gives Art
    assert (hours(school, "1AMaths"), hours(school, "1AArt")) == ((12, 4, 6, 2), (8, 3, 6, 0))


def test_a_colleague_who_only_supervises_gives_nobodys_hours(school):
    school.absent("Caio", 11)
    school.choose(11, "1A", 0, "cover", "Dora")
    assert school.read(11, "Dora")[0] == "0 History Dora supervised"
    assert hours(school, "1AHistory")[3] == 2


def test_the_dates_that_are_offered_make_the_shortfall_up(school):
    school.absent("Ana", 9, 11)
    published = Published(school.term)
    offers = enough_for(3, make_up_times(published, sheet(school, "1AMaths"), 1, published.today))
    assert [offer.steps[0].date.day for offer in offers] == [16, 17, 18]
    arrange(school.teller(), offers)
    assert hours(school, "1AMaths") == (12, 3, 9, 0)


def test_the_calendar_counts_a_saturday_for_the_day_that_it_follows_and_so_do_the_hours(school):
    recess = tuple(Holiday(f"2026-03-{day}", "Recess") for day in (15, 16, 17))
    set_calendar(school, holidays=recess, follows=(Follows("2026-03-14", 0), Follows("2026-03-21", 2)))
    calendar = TermCalendar(load_problem(school.term), Published(school.term).dates, march(10))
    assert (calendar.teaching_days, calendar.by_day) == (12, [("Mon", 4), ("Tue", 3), ("Wed", 5)])
    assert calendar.holidays == [(march(15), march(17), "Recess")]
    assert (hours(school, "1AArt"), hours(school, "1AHistory")) == ((8, 3, 4, 1), (16, 5, 12, 0))


def test_the_school_sets_its_weeks_and_a_sheet_its_own_total(school):
    client, days = school.client("admin"), f"/terms/{school.term.pk}/days/"
    client.post(f"{days}settings/", {"weeks": 5})
    client.post(f"{days}hours/{sheet(school, '1AArt').key}/", {"required": 20})
    assert (hours(school, "1AMaths"), hours(school, "1AArt")) == ((15, 4, 8, 3), (20, 3, 5, 12))
    assert "1A,Art,Bia,20,3,5,12" in client.get(f"{days}hours/?format=csv").text


def test_with_no_last_day_only_what_was_missed_is_short(school):
    set_calendar(school, ends=None)
    school.absent("Ana", 16)
    assert hours(school, "1AMaths") == (7, 4, 2, 1)


def test_a_statement_has_what_was_missed_covered_and_made_up_and_not_what_moved_within_a_day(school):
    school.absent("Ana", 9)
    school.choose(9, "1A", 0, "cover", "Dora")
    arrange(school.teller(), [school.make_up(16, "1AMaths")])
    school.choose(17, "1A", 0, "swap", "Bia")
    school.absent("1B", 18, periods=[1])
    lines = month_lines(Published(school.term), march(1))
    assert [(line.date.day, line.name, line.what, line.periods) for line in lines] == [
        (9, "Ana", "missed", 1),
        (9, "Dora", "covered", 1),
        (16, "Ana", "made_up", 1),
        (18, "Dora", "class_away", 1),
    ]
    dora = school.owner("Dora").key
    assert "Dora" not in Page(school.client("Ana").get(f"/terms/{school.term.pk}/days/statement/?teacher={dora}")).text
