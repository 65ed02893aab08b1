"""Files that FET opens though they are old, newer than it, or written by another program."""

import re

import pytest

from solver.formats import import_notes, read_problem, read_solution, write_result
from solver.problem import Rule
from solver.solution import Placement, Solution
from tests.solver.formats.fet.cases import THREE
from tests.solver.formats.fet.files import activity, among, constraint, room, school, tags


def notes(problem):
    return [re.sub(r"^Line \d+: ", "", note.say()) for note in import_notes(problem)]


def test_long_names_are_shortened_kept_apart_and_written_back_whole():
    data = school(THREE[:1], [], [constraint("SubjectPreferredRoom", Subject="Math", Room="R2")])
    for name in (b"Ana", b"Bia", b"R2", b"H1", b"North"):
        data = data.replace(b">%s<" % name, b">%s%s<" % (b"x" * 300, name))
    problem = read_problem("a.fet", data)
    ana, bia = (row.name for row in problem.teachers)
    assert (len(ana), ana != bia, problem.left_out, len(notes(problem))) == (200, True, (), 5)
    timetable = Solution((Placement(0, 1, problem.rooms[1].name, (ana,)),))
    locked = write_result("b.fet", problem, timetable)
    assert "…" not in locked.decode()
    assert read_solution("b.fet", problem, locked) == timetable


def test_sizes_that_are_not_whole_are_read_on_the_safe_side():
    data = school([activity(1, Number_of_Students="24,5")], rooms=[room("P", capacity="30.9"), room("Q", capacity="?")])
    problem = read_problem("a.fet", data.replace(b">30<", b">30.0<"))
    assert (problem.groups[0].size, problem.offerings[0].size) == (30, 25)
    assert [row.capacity for row in problem.rooms] == [30, 0]
    assert len(notes(problem)) == 4
    assert notes(problem)[0] == 'Capacity "30.9" is not a whole number. It is read as 30; FET reads it as 0.'


@pytest.mark.parametrize(
    ("version", "newer"),
    [("8.0.0", True), ("10.1.0", True), ("7.99.0", False), ("custom", False), ("5.44.0-mapr3", False)],
)
def test_any_version_is_read_and_a_newer_one_is_never_called_impossible(version, newer):
    problem = read_problem("a.fet", school(THREE, mode="").replace(b"6.8.5", version.encode()))
    assert (len(problem.days), problem.is_whole, len(notes(problem))) == (3, not newer, newer)


def test_a_file_from_before_fet_5_is_converted_as_fet_converts_it():
    time = [
        tags(ConstraintMinNDaysBetweenActivities={"Weight": 2, "Compulsory": "yes", **among(1, 2), "MinDays": 1}),
        tags(ConstraintTeachersNoGaps={"Weight": 1, "Compulsory": "yes"}),
        tags(ConstraintStudentsEarly={"Weight": 1, "Compulsory": "no"}),
        *[tags(ConstraintActivityEndsDay={"Weight": 1, "Activity_Id": 1})] * 2,
    ]
    data = school([activity(1, Weekly="yes", Subject_Tag="lab"), activity(2, Fortnightly="yes")], time)
    data = data.replace(b"Activity_Tag", b"Subject_Tag").replace(b"fet", b"FET").replace(b"6.8.5", b"4.2.8")
    problem = read_problem("a.fet", data)
    assert (problem.left_out, problem.offerings[0].tags) == ((), ("lab",))
    assert [(rule.kind, rule.weight) for rule in problem.rules] == [
        ("min_days_between", 0.95),
        ("adjacent_if_same_day", "hard"),
        ("max_gaps_per_week", "hard"),
    ]
    assert [note.partition(".")[0] for note in notes(problem)] == [
        "FET no longer has Fortnightly",
        "FET no longer has ConstraintActivityEndsDay",
    ]


def test_a_list_of_exceptions_marks_a_file_of_the_build_for_morocco():
    exception = tags(Exception_Teachers_One_Day_List={"Teacher": "Bia"}).encode()
    problem = read_problem("a.fet", school(THREE, days=4, mode="").replace(b"</fet>", exception + b"</fet>"))
    assert (len(problem.days), problem.rules[0]) == (
        2,
        Rule("max_split_days", "teachers", ("Ana",), "hard", {"limit": 0}),
    )


def test_a_name_may_hold_a_line_break():
    data = school(THREE[:1], hours=2).replace(b"H0", b"7:00 7:45").replace(b"H1", b"7:45\n8:30")
    problem = read_problem("a.fet", data.replace(b"Ana", b"Ana\nLima"))
    timetable = Solution((Placement(0, 1, None, (problem.teachers[0].name,)),))
    assert (problem.periods[1].start, problem.periods[1].end, problem.left_out) == ("07:45", "08:30", ())
    assert read_solution("b.fet", problem, write_result("b.fet", problem, timetable)) == timetable
