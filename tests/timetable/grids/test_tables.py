import random
from collections import Counter
from dataclasses import replace

import pytest

from tests.solver.random_problems import random_problem, random_solution
from tests.support.school import CLASHING, COSTLY, PERFECT, school, week
from tests.timetable.grids import shifts
from tests.timetable.grids.drawn import is_whole, parsed, rows_of
from timetable.grids.blocks import SCOPES
from timetable.grids.board import Board, Filters
from timetable.grids.cards import Cards
from timetable.grids.schedule import Schedule
from timetable.grids.tables import band_table, week_table
from timetable.grids.week import Week


def schedule_of(times, **changes):
    problem = school(**changes)
    return Schedule(problem, week(problem, *times))


def table(schedule, scope, name):
    return week_table(Week(schedule, scope, name), Cards(schedule))


def test_adjacent_lessons_are_one_block_and_an_unused_shift_is_left_out():
    assert rows_of(table(schedule_of(PERFECT), "groups", "1A")) == [
        ["07:00 08:00", "Maths×2", "Art×2"],
        ["08:00 09:00"],
        ["09:00 10:00", "Lab", "."],
    ]


def test_a_sub_group_has_its_class_lessons_and_not_its_siblings():
    assert rows_of(table(schedule_of(PERFECT), "groups", "1A-y"))[2][1:] == [".", "."]


def test_lessons_that_partly_overlap_stand_side_by_side():
    rows = rows_of(table(schedule_of(CLASHING), "teachers", "Ana"))
    assert [row[1:] for row in rows] == [["Maths×2 hard", ".", "."], ["Maths hard", "."], [".", "."]]


def test_a_wish_that_is_not_met_is_marked_apart_from_a_conflict():
    assert "soft" in str(rows_of(table(schedule_of(COSTLY), "teachers", "Ana")))
    assert rows_of(table(schedule_of(COSTLY), "teachers", "Bia"))[2][1:] == ["Lab", "x"]


def test_a_subject_has_one_colour_in_every_grid():
    schedule = schedule_of(PERFECT)
    cards = (card for name in ("1A", "2A") for card in parsed(table(schedule, "groups", name)).iterfind(".//*[@title]"))
    colours = {(card.findtext("span/strong"), card.get("data-colour")) for card in cards}
    assert len(colours) == len(set(dict(colours).values())) == 3
    assert dict(colours)["Art"] == "#aa0000"


def test_periods_need_no_clock():
    html = table(schedule_of(PERFECT, periods=[{"name": "first"}, {"name": "second"}, {}, {}]), "rooms", "R1")
    assert [row[0] for row in rows_of(html)] == ["first", "second", "3", "4"]
    assert "Mon first–second" in html


def test_a_class_has_its_break_both_weeks_in_one_cell_and_every_option():
    html = table(shifts.schedule(), "groups", "6A")
    assert rows_of(html) == [
        ["07:00 07:50", "Maths×2", "Art | Music", "Sport"],
        ["07:50 08:40", ".", "."],
        ["Break", "-", "-", "-"],
        ["09:00 09:50", "Maths", "Chess | Dance | Robots", "."],
    ]
    assert [badge.get("aria-label") for badge in parsed(html).iterfind(".//*[@class='weeks']")] == ["week A", "week B"]
    assert parsed(html).findtext(".//*[@class='option']") == "Electives"


def test_a_class_has_its_own_bells_and_only_its_own_shifts_even_with_no_lesson():
    headers = {name: [row[0] for row in rows_of(table(shifts.schedule(), "groups", name))] for name in ("6B", "7A")}
    assert headers == {
        "6B": ["07:00 07:50", "Break", "08:10 09:00", "09:00 09:50"],
        "7A": ["13:00 13:50", "13:50 14:40"],
    }


def test_a_sixth_period_adds_its_row_and_not_the_next_shift():
    groups = [{"name": "6A", "shifts": ["morning"], "day_lengths": [3, 4, 3]}, {"name": "6B"}]
    assert rows_of(table(shifts.schedule(groups=groups), "groups", "6A"))[-1] == ["13:00 13:50", "x", ".", "x"]


def test_a_lesson_by_other_bells_than_the_grids_tells_its_own_time():
    hours = parsed(table(shifts.schedule(), "teachers", "Ana")).iterfind(".//*[@class='hours']")
    assert [span.text for span in hours] == ["08:10–09:00"]


@pytest.mark.parametrize(
    ("pauses", "breaks"), [((5, 5, 5), []), ((10, 10, 10), []), ((0, 10, 0), [1]), ((5, 20, 15), [1, 2])]
)
def test_the_time_to_change_rooms_is_no_break(pauses, breaks):
    starts = [420 + 45 * number + sum(pauses[:number]) for number in range(4)]
    clock = [
        {"start": "{:02}:{:02}".format(*divmod(at, 60)), "end": "{:02}:{:02}".format(*divmod(at + 45, 60))}
        for at in starts
    ]
    assert sorted(schedule_of(PERFECT, periods=clock).times().before_breaks) == breaks


def test_loads_are_means_with_options_once_and_planning_apart():
    loads = [
        Week(shifts.schedule(), *owner).load for owner in (("groups", "6A"), ("teachers", "Cida"), ("teachers", "Ana"))
    ]
    assert loads == ["6 periods a week", "1.5 periods a week", "4 periods a week, and 1 for planning"]


@pytest.mark.parametrize("seed", range(30))
def test_however_bad_the_timetable_each_block_is_drawn_once_and_no_table_has_a_hole(seed):
    rng = random.Random(seed)
    problem = replace(random_problem(rng, offerings=10), rules=())
    schedule = Schedule(problem, random_solution(rng, problem, 0.1))

    def cards(element):
        return Counter(card.get("title").split("\n")[1] for card in element.iterfind(".//*[@data-colour]"))

    for scope in SCOPES:
        due = {name: Counter(map(Cards(schedule).when, schedule.of(scope, name))) for name in schedule.names(scope)}
        for name in due:
            html = table(schedule, scope, name)
            assert is_whole(html)
            assert cards(parsed(html)) == due[name]
        bands = [band_table(band, Cards(schedule, tight=True)) for band in Board(schedule, Filters(scope)).bands]
        assert all(map(is_whole, bands))
        rows = {row.get("data-name"): cards(row) for band in bands for row in parsed(band).iter("tbody")}
        assert rows == {name: due[name] for name in schedule.owners(scope)}
