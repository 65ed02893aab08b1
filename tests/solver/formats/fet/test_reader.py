import re
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from solver.check import check
from solver.formats import import_notes, read_problem, read_solution, write_result
from solver.formats.fet.unread import HARMLESS
from solver.messages import InputError
from solver.problem import LeftOut, Period, Rule
from solver.solution import Placement, Solution
from tests.solver.formats.fet.cases import SPLIT, STRANGERS, THREE, closed, rooms
from tests.solver.formats.fet.files import activity, among, constraint, lock, room, school
from tests.solver.formats.samples import FET


def read(*arguments, **options):
    return read_problem("a.fet", school(*arguments, **options))


def test_a_split_activity_is_one_offer_sheet_while_its_parts_are_alike():
    parts = [{}, {"Duration": 2}, {"Teacher": "Bia"}, {"Active": False}]
    problem = read([activity(7 + i, Activity_Group_Id=7, **fields) for i, fields in enumerate(parts)])
    assert [(row.id, row.active, [(one.ref, one.length) for one in row.lessons]) for row in problem.offerings] == [
        ("Math – A", True, [("7", 1), ("8", 2)]),
        ("Math – A (2)", True, [("9", 1)]),
        ("Math – A (3)", False, [("10", 1)]),
    ]


def test_constraints_that_differ_in_their_target_are_one_rule():
    days = [constraint("TeacherMaxDaysPerWeek", Teacher_Name=name, Max_Days_Per_Week=2) for name in ("Ana", "Bia")]
    assert read(THREE, days).rules == (Rule("max_days", "teachers", "all", "hard", {"limit": 2}),)


def test_an_inactive_constraint_is_kept_switched_off():
    problem = read(THREE, [lock(1, 0, 0).replace("</Activity_Id>", "</Activity_Id><Active>false</Active>")])
    assert [(rule.kind, rule.active) for rule in problem.rules] == [("starts", False)]
    assert problem.offerings[0].lessons[0].at is None


def test_soft_constraints_cost_what_fet_counts():
    apart = constraint("MinDaysBetweenActivities", 95, **among(1, 2, 3), MinDays=2)
    problem = read(SPLIT, [apart], [constraint("ActivityPreferredRoom", 50, Activity_Id=1, Room="R1")])
    timetable = Solution((Placement(0, 0), Placement(0, 1), Placement(2, 0)))
    assert check(problem, timetable).score == (0, 2.4)


def test_hard_room_constraints_intersect():
    wishes = [
        constraint("SubjectPreferredRooms", Subject="Math", **rooms("R1", "R2")),
        constraint("ActivityPreferredRooms", Activity_Id=1, **rooms("R2", "R3")),
    ]
    assert [entry.lesson.rooms for entry in read(THREE, [], wishes).index.lessons] == [
        ("R2",),
        ("R1", "R2"),
        ("R1", "R2"),
    ]


def test_a_virtual_room_is_a_combined_room_for_each_choice():
    real = [room(name) for name in "PQR"]
    wish = constraint("SubjectPreferredRoom", Subject="Math", Room="V")
    problem = read(THREE, [], [wish], rooms=[*real, room("V", sets=["PQ", "QR"])])
    assert [problem.index.rooms[name].parts for name in problem.index.lessons[0].lesson.rooms] == [
        ("P", "Q"),
        ("P", "R"),
        ("Q", "R"),
    ]


def test_a_virtual_room_with_too_many_choices_takes_its_rooms_one_by_one():
    names = [f"R{number}" for number in range(30)]
    wide = [room("Two", sets=[names] * 2), room("Three", sets=[names] * 3)]
    wish = constraint("SubjectPreferredRooms", Subject="Math", **rooms("Three", "Two"))
    problem = read(STRANGERS[:1], [], [wish], rooms=[*map(room, names), *wide])
    timetable = Solution((Placement(1, 1, None, ("Ana",)), Placement(1, 1, "R4"), Placement(1, 1, "R9")))
    assert check(problem, timetable).hard == 0
    assert check(problem, Solution((*timetable.placements[:2], Placement(1, 2, "R9")))).hard > 0
    locked = write_result("b.fet", problem, timetable)
    assert re.search(rb"<Room>Two</Room>\s*<Number_of_Real_Rooms>2<", locked)
    assert read_solution("b.fet", problem, locked) == timetable


def test_a_wide_virtual_room_is_one_room_to_the_rules_on_changes_of_room():
    names = [f"R{number}" for number in range(30)]
    space = [
        constraint("ActivityPreferredRoom", Activity_Id=number, Room=name)
        for number, name in enumerate(("Two", "Two", "R0"), 1)
    ]
    space.append(constraint("TeachersMinGapsBetweenRoomChanges", Min_Gaps_Between_Room_Changes=1))
    problem = read(THREE, [], space, rooms=[*map(room, names), room("Two", sets=[names] * 2)])

    def broken(last):
        own = [Placement(0, 0, "Two"), Placement(0, 1, "Two"), Placement(0, last, "R0")]
        real = [Placement(0, period, f"R{2 * period + part}") for period in (0, 1) for part in (1, 2)]
        timetable = Solution((*(replace(place, teachers=("Ana",)) for place in own), *real))
        assert read_solution("b.fet", problem, write_result("b.fet", problem, timetable)) == timetable
        return [violation.kind for violation in check(problem, timetable).violations]

    assert (problem.is_whole, broken(2), broken(3)) == (True, ["room_gap"], [])


def test_no_proof_stands_where_the_choices_of_a_virtual_room_are_compared_more_strictly_than_in_fet():
    wish = constraint("SubjectPreferredRoom", Subject="Math", Room="V")
    same = constraint("ActivitiesSameRoomIfConsecutive", **among(1, 2))
    plain, compared = (
        read(THREE, [], space, rooms=[*map(room, "PQR"), room("V", sets=["PQ", "QR"])])
        for space in ([wish], [wish, same])
    )
    assert (plain.is_whole, compared.is_whole, compared.left_out, len(import_notes(compared))) == (True, False, (), 1)


def test_what_is_left_out_is_counted_and_keeps_a_timetable_from_being_clean():
    unknown = [constraint("ActivityFacesSouth", weight, Activity_Id=1) for weight in (100, 100, 90)]
    problem = read(THREE[:1], [*unknown, constraint("ActivityFacesNorth", Active=False)])
    assert problem.left_out == (
        LeftOut("ConstraintActivityFacesSouth", 1, False),
        LeftOut("ConstraintActivityFacesSouth", 2, True),
    )
    assert check(problem, Solution((Placement(0, 0),))).hard == 2


def test_an_element_planted_anywhere_is_reported():
    root, original = ElementTree.fromstring(FET), read_problem("a.fet", FET)
    assert original.left_out == ()
    harmless = {inner for node in root.iter() if node.tag in HARMLESS for inner in node.iter()}
    for parent in {node.tag: node for node in reversed(list(root.iter())) if node not in harmless}.values():
        planted = ElementTree.SubElement(parent, "Novelty")
        planted.text = "7"
        if parent.tag.endswith("Constraints_List"):
            ElementTree.SubElement(planted, "Weight_Percentage").text = "100"
        assert [row.kind[-7:] for row in read_problem("a.fet", ElementTree.tostring(root)).left_out] == ["Novelty"], (
            parent.tag
        )
        parent.remove(planted)


def test_an_unread_element_is_a_must_only_where_it_could_be_one():
    limits = [
        constraint("TeachersMaxHoursDaily", weight, Maximum_Hours_Daily=2, Except_On="D0") for weight in (100, 90)
    ]
    data = school([activity(1, Duration=[1, 2], Total_Duration=1, Long_Name="x", Blank="")], limits)
    assert read_problem("a.fet", data.replace(b"<Name>Art</Name>", b"<Name>Art</Name><Hue>3</Hue>")).left_out == (
        LeftOut("Activity/Duration", 1, True),
        LeftOut("ConstraintTeachersMaxHoursDaily/Except_On", 1, False),
        LeftOut("ConstraintTeachersMaxHoursDaily/Except_On", 1, True),
        LeftOut("Subject/Hue", 1, False),
    )


def test_a_repeated_constraint_and_one_on_a_deleted_activity_are_passed_over_with_a_note():
    away = [constraint("TeacherNotAvailableTimes", Teacher="Ana", **closed((day, 0))) for day in (0, 1)]
    problem = read(THREE, [*away, lock(9, 0, 0)], [constraint("ActivityPreferredRoom", Activity_Id=9, Room="R1")])
    assert (problem.teachers[0].availability[:2], problem.left_out) == (("x....", "....."), ())
    assert [note.say().partition(": ")[2] for note in import_notes(problem)] == [
        "ConstraintTeacherNotAvailableTimes repeats an earlier one. As in FET, it is ignored.",
        *(
            f"ConstraintActivityPreferred{what} applies to nothing, "
            'since the file has no Activity_Id "9". It is ignored.'
            for what in ("StartingTime", "Room")
        ),
    ]


def test_faults_in_what_is_switched_off_are_forgiven_with_a_note():
    off = [constraint("SubjectPreferredRoom", Subject="Math", Room="Gone", Active=False)]
    problem = read([activity(1, Duration=9, Active=False)], [], off)
    assert (problem.left_out, problem.rules, problem.offerings[0].lessons[0].length) == ((), (), 5)
    assert [note.say().rpartition(" is ")[2] for note in import_notes(problem)] == [
        "shortened to 5 periods.",
        "not defined in the file",
    ]


def test_an_early_file_with_no_version_and_former_names_is_read():
    apart = constraint("MinNDaysBetweenActivities", **among(1, 2), MinDays=1)
    data = school([activity(1, Number_Of_Students=-1), activity(2)], [apart]).replace(b' version="6.8.5"', b"")
    problem = read_problem("a.fet", data)
    assert (problem.left_out, problem.offerings[0].size, problem.rules[0].kind) == ((), None, "min_days_between")


def test_two_hours_of_one_name_are_told_apart_in_the_file_that_is_written():
    problem = read_problem("a.fet", school(THREE[:1]).replace(b"H3", b"H1"))
    timetable = Solution((Placement(0, 3, None, ("Ana",)),))
    assert ([row.name for row in problem.periods[1:4]], len(import_notes(problem))) == (["H1", "H2", "H1'"], 1)
    assert read_solution("b.fet", problem, write_result("b.fet", problem, timetable)) == timetable


def test_minimum_hours_with_a_tag_binds_only_those_who_have_the_tag():
    least = constraint(
        "TeachersActivityTagMinHoursDaily", Activity_Tag="lab", Minimum_Hours_Daily=1, Allow_Empty_Days=False
    )
    problem = read([activity(1, Activity_Tag="lab"), STRANGERS[1]], [least], days=1)
    assert check(problem, Solution((Placement(0, 0), Placement(0, 0)))).hard == 0


def test_two_half_days_are_the_two_shifts_of_one_day():
    data = school(THREE, [lock(1, 3, 1)], days=4, hours=2, mode="Mornings_Afternoons")
    for number, title in enumerate((b"Mon am", b"Mon pm", b"Tue am", b"Tue pm")):
        data = data.replace(b"D%d" % number, title)
    problem = read_problem("a.fet", data)
    assert (problem.days, problem.offerings[0].lessons[0].at) == (("Mon", "Tue"), (1, 3))
    assert [(row.name, row.shift) for row in problem.periods[1:3]] == [("H1 am", "morning"), ("H0 pm", "afternoon")]


def test_the_build_for_morocco_means_real_days_and_teachers_of_one_shift():
    most = constraint("TeachersMaxDaysPerWeek", Max_Days_Per_Week=1)
    data = school(THREE, [most], days=4, mode="").replace(b"6.8.5", b"5.27.3-morocco8")
    exception = b"<Exception_Teachers_One_Day_List><Teacher>Bia</Teacher></Exception_Teachers_One_Day_List></fet>"
    assert read_problem("a.fet", data.replace(b"</fet>", exception)).rules == (
        Rule("max_days", "teachers", "all", "hard", {"limit": 1}),
        Rule("max_split_days", "teachers", ("Ana",), "hard", {"limit": 0}),
        Rule("max_split_days", "teachers", ("Bia",), "hard", {"limit": 1}),
    )


def test_the_field_names_of_fet_7_mean_the_same():
    newer = re.sub(rb"(Teacher|Students|Subject|Activity_Tag)_Name>", rb"\1>", FET.replace(b"6.8.5", b"7.5.1"))
    newer = re.sub(rb"(?<=[</])(Preferred_Starting|Preferred|Selected)_(Day|Hour)>", rb"\2>", newer)
    assert replace(read_problem("a.fet", newer), origin={}) == replace(read_problem("a.fet", FET), origin={})


def test_hours_named_by_the_clock_get_their_times():
    data = school(THREE, hours=2).replace(b"H0", b"7h30 - 8h20").replace(b"H1", b"08:20")
    assert read_problem("a.fet", data).periods == (
        Period("07:30", "08:20", name="7h30 - 8h20"),
        Period("08:20", name="08:20"),
    )
    assert read_problem("a.fet", data.replace(b"8h20", b"8h30")).periods[0].end is None


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b"<Teacher>Ana", b"<Teacher>Ann", 'Teacher "Ann" is not defined in the file'),
        (b"<Id>2", b"<Id>1", 'Activity "1" is given twice'),
        (b"<Duration>1", b"<Duration>6", 'Duration must be a whole number from 1 to 5, not "6"'),
        (b"Percentage>100", b"Percentage>101", 'Weight_Percentage must be a number from 0 to 100, not "101"'),
        (b"Official", b"Spiral", 'the mode "Spiral" is not known; it must be one of Official, .*'),
        (
            b"Official",
            b"Mornings_Afternoons",
            "in the mode Mornings-Afternoons the days come in pairs, and there are 3",
        ),
    ],
)
def test_a_fault_names_its_line_and_cause(old, new, message):
    with pytest.raises(InputError, match=rf"^line \d+: {message}$"):
        read_problem("a.fet", school(THREE).replace(old, new))
