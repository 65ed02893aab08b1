import random
from collections import Counter

import pytest

from tests.solver.random_problems import random_problem, random_solution
from tests.timetable.reports.school import plain_school, printout, school, texts
from timetable.grids.blocks import SCOPES
from timetable.grids.schedule import Schedule
from timetable.reports.catalogue import REPORTS
from timetable.reports.weeks import week_sections


def test_a_class_week_joins_doubles_sets_halves_side_by_side_and_drops_unused_shifts():
    (section,) = printout("classes", name="1A").sections
    assert texts(section) == [
        ["Time", "Segunda", "Terça", "Quarta"],
        ["07:30–08:20", "Matemática / Ana / Sala 2", "Matemática / Ana / Sala 2", "Química / 1A-x / Bento / Lab", ""],
        ["08:20–09:10", "", "Química / 1A-y / Célia / Sala 10"],
        ["09:10–09:30", "Break", "Break", "Break"],
        ["09:30–10:20", "", "", ""],
    ]
    assert (section.rows[1][1].rows, section.rows[1][1].columns) == (2, 2)
    assert section.note == "6 periods a week."


def test_a_half_sees_its_own_lessons_and_the_whole_class_but_not_the_other_half():
    assert [block.offering.id for block in school().of("groups", "1A-y")] == ["math", "math", "lab-b"]


def test_lessons_in_different_rooms_or_shifts_are_not_one_block():
    for moved in ({("math", 1): (0, 1, "Sala 10")}, {("math", 0): (0, 2, "Sala 2"), ("math", 1): (0, 3, "Sala 2")}):
        assert [len(block.periods) for block in school(moved).of("teachers", "Ana")] == [1, 1, 1, 1]


def test_all_gives_a_page_to_each_class_and_not_to_its_year_or_halves():
    lessons = [{"length": 1}] * 2
    offerings = [
        {"id": name, "subject": "Arte", "groups": [name], "lessons": lessons} for name in ("1A", "1A-x", "1A-y")
    ] + [{"id": "1B", "subject": "Arte", "groups": ["1B"], "lessons": lessons * 2}]
    placed = {(row["id"], 0): (0, i, None) for i, row in enumerate(offerings)}
    assert [section.title for section in printout("classes", school(placed, offerings=offerings)).sections] == [
        "1A",
        "1B",
    ]


def test_rooms_come_in_natural_order_with_holds_and_the_lessons_of_a_combined_room():
    sections = {section.title: texts(section) for section in printout("rooms").sections}
    assert list(sections) == ["Hall", "Lab", "Sala 2", "Sala 10"]
    assert sections["Lab"][2][1] == "Reserved / Pintura"
    assert sections["Sala 2"][5][1] == "Reunião / Bento, Célia / Hall"


def test_conflicts_and_lessons_without_a_time_are_said_in_words():
    schedule = school({("art", 0): (0, 0, "Sala 10"), ("math", 2): None})
    (section,) = printout("classes", schedule, name="1A").sections
    assert texts(section)[1][1] == "(!) Matemática / Ana / Sala 2"
    assert section.note == "5 periods a week. Lessons without a time: Matemática. (!) marks a lesson in conflict."
    (outside,) = week_sections(schedule, "groups", ["1A"], staff=False)
    assert "(!)" not in str(texts(outside)) + outside.note


def test_three_lessons_at_once_are_listed_in_one_cell():
    (section,) = printout("classes", plain_school("ABC")).sections
    assert texts(section)[1] == ["1", "(!) 3 at once / A / B / C / T"]


def test_a_block_claims_no_end_that_the_term_does_not_give():
    assert school(periods=[{"start": f"0{hour}:00"} for hour in range(5, 10)]).hours(2, 4) == "07:00, 08:00"
    assert school(periods=[{}] * 5).hours(0, 3) == "1–3"


def test_a_fortnight_takes_two_sections():
    sections = printout("classes", plain_school("ABCDEFGHIJ", days=10)).sections
    assert ["".join(text[0] for text in texts(section)[1][1:]) for section in sections] == ["ABCDE", "FGHIJ"]


def test_the_master_sheet_sets_owners_side_by_side():
    (section,) = printout("master", by="teachers").sections
    assert texts(section)[0] == ["Day", "Time", "Ana", "Bento", "Célia"]
    assert texts(section)[1] == ["Segunda", "07:30–08:20", "Matemática / 1A / Sala 2", "", ""]
    assert texts(section)[3] == ["13:00–13:50", "", *["Reunião / Bento, Célia / Hall"] * 2]


@pytest.mark.parametrize("seed", range(40))
def test_cells_tile_every_sheet_and_no_lesson_is_lost(seed):
    rng = random.Random(seed)
    problem = random_problem(rng, offerings=9)
    schedule = Schedule(problem, random_solution(rng, problem, unplaced_share=0.1))
    for section in (section for slug in REPORTS for section in printout(slug, schedule).sections):
        covered = Counter(
            (r + down, c + across)
            for r, row in enumerate(section.rows)
            for c, cell in enumerate(row)
            if cell
            for down in range(cell.rows)
            for across in range(cell.columns)
        )
        assert covered == {(r, c): 1 for r in range(len(section.rows)) for c in range(len(section.widths))}
    for scope in SCOPES:
        for name in schedule.names(scope):
            (section,) = week_sections(schedule, scope, [name], staff=False)
            shown = Counter()
            for r, cell in ((r, cell) for r, row in enumerate(section.rows) for cell in row if cell):
                if cell.value and not (cell.head or cell.pause):
                    periods = sum(not row[0].pause for row in section.rows[r : r + cell.rows])
                    for line in [cell.value] if cell.colour else cell.details:
                        shown[line.split(" · ")[0]] += periods
            due = Counter(block.title for block in schedule.of(scope, name) for _ in block.periods)
            assert {title: shown[title] for title in due} == due
    paged = {block for name in schedule.owners("groups") for block in schedule.of("groups", name)}
    assert paged == {block for block in schedule.blocks if block.offering.groups}
