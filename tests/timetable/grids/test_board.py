import pytest

from solver.document import from_document
from solver.solution import empty_solution
from tests.timetable.grids import shifts
from tests.timetable.grids.drawn import parsed
from timetable.grids.board import Board, Filters
from timetable.grids.cards import Cards
from timetable.grids.picker import picker_list
from timetable.grids.schedule import Schedule
from timetable.grids.tables import band_table


def test_classes_are_banded_by_shift_and_bells_and_unused_periods_are_folded():
    schedule = shifts.schedule()
    first, second = Board(schedule, Filters()).bands
    assert [(band.title, [week.name for week in band.weeks]) for band in (first, second)] == [
        ("Morning", ["6A"]),
        ("Morning · Later", ["6B"]),
    ]
    table = parsed(band_table(first, Cards(schedule, tight=True)))
    tuesday = [head.get("class").split()[0] for head in table.iterfind("thead/tr[2]/th")][4:8]
    assert tuesday == ["used", "unused", "break", "used"]
    assert table.findtext(".//strong") == "MAT"
    assert table.find(".//button").get("title") == "Electives: 3 at once"


@pytest.mark.parametrize(
    ("filters", "names"),
    [
        (Filters("teachers"), ["Ana", "Bia", "Cida", "Davi"]),
        (Filters("teachers", words="CÍD, an"), ["Ana", "Cida"]),
        (Filters("teachers", shift="afternoon"), ["Ana"]),
        (Filters("teachers", course="Arts"), ["Bia", "Cida", "Davi"]),
        (Filters("groups", course="Arts"), ["6A"]),
        (Filters("groups", shift="no such", course="no such"), ["6A", "6B"]),
    ],
)
def test_rows_are_filtered_by_name_shift_and_course(filters, names):
    groups = [{"name": "6A", "course": "Arts"}, {"name": "6B"}]
    moved = {("maths-b", 0): (1, 3)} | dict.fromkeys(("maths-a", position) for position in range(3))
    assert Board(shifts.schedule(moved, groups=groups, courses=[{"name": "Arts"}]), filters).names == names


def test_a_shift_keeps_the_columns_to_itself():
    (band,) = Board(shifts.schedule({("maths-b", 0): (1, 3)}), Filters("teachers", shift="afternoon")).bands
    assert [step.period for step in band.days[1]] == [3, 4]


def grouped(members, lessons):
    """Each name in `lessons` has that many of its own."""
    names = dict.fromkeys([*members, *(name for row in members.values() for name in row)])
    document = {
        "format": 1,
        "days": ["Mon"],
        "periods": [{}] * 9,
        "groups": [{"name": name, "members": members.get(name, [])} for name in names],
        "subjects": [{"name": "S"}],
        "offerings": [
            {"id": name, "subject": "S", "groups": [name], "lessons": [{"length": 1}] * count}
            for name, count in lessons.items()
        ],
    }
    problem = from_document(document)
    return Schedule(problem, empty_solution(problem))


def test_a_year_of_students_who_pick_their_courses_is_one_row_and_a_year_of_classes_is_not():
    courses = {"French": ["s1", "s2"], "Latin": ["s2", "s3"], "Greek": ["s1", "s3"], "Art": ["s1", "s4"]}
    courses |= {"Music": ["s2", "s4"], "Dance": ["s3", "s4"]}
    assert grouped({"Year": list(courses), **courses}, dict.fromkeys(courses, 1)).classes == ["Year"]
    classes = {"Year": ["A", "B", "Choir"], "A": ["a1", "a2"], "B": ["b1", "b2"], "Choir": ["a1", "b1"]}
    assert grouped(classes, {"A": 4, "B": 4, "Choir": 1}).classes == ["A", "B"]


def test_the_picker_has_sub_groups_under_their_class_and_years_last():
    schedule = grouped({"Year": ["A", "B"], "A": ["a1", "a2"]}, {"A": 4, "B": 4, "a1": 1})
    items = parsed(f"<ul>{picker_list(schedule, 'groups')}</ul>")
    found = [(item.findtext("a"), [link.text for link in item.iterfind("details//a")]) for item in items]
    assert found == [("A", ["a1", "a2"]), ("B", []), (None, ["Year"])]
