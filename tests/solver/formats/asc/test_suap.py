from dataclasses import replace

import pytest

from solver.document import from_document, to_document
from solver.formats import asc, lost_in, read_problem, write_as
from solver.messages import InputError
from solver.problem import Calendar, Lesson, Offering, Subject, Teacher, WeekSet
from solver.solution import Placement, Solution
from tests.solver.format2.cases import case
from tests.solver.formats.asc.files import SUAP, read, rows

MATHS = Offering("mat", "Matemática (9002)", (Lesson(2), Lesson(1)), ("INFO2",), ("Ana Lima", "Beto Sá"))
TIMETABLE = Solution((Placement(0, 0, "Sala 2"), Placement(4, 2, "Sala 2")))


def campus(*sheets, **fields):
    return replace(read(SUAP), offerings=(MATHS, *sheets), **fields)


def test_each_register_is_a_subject_with_its_id():
    problem = read(SUAP)
    assert asc.is_suap(problem)
    assert (len(problem.days), problem.offerings) == (5, ())
    assert [(row.name, row.short, row.ref) for row in problem.subjects] == [
        ("Matemática (9001)", "TIN.0001 INFO1", "9001"),
        ("Matemática (9002)", "TIN.0001 INFO2", "9002"),
        ("Redes", "TIN.0007", "9003"),
    ]


def test_the_cards_carry_suaps_ids_and_periods_through_a_document_and_a_rename():
    document = to_document(campus())
    document["teachers"][0]["name"] = document["offerings"][0]["teachers"][0] = "Ana L."
    written = write_as("suap", from_document(document), TIMETABLE)
    card = {"subjectid": "9002", "classids": "32", "teacherids": "501,502", "classroomids": "72"}
    times = [("0", "1"), ("0", "2"), ("4", "7")]
    assert rows(written, "cards") == [card | {"day": day, "period": period} for day, period in times]
    assert rows(written, "periods") == rows(SUAP.encode(), "periods")
    assert [row["id"] for row in rows(written, "subjects")] == ["9002"]
    assert lost_in("suap", campus(), TIMETABLE) == ()
    back = read_problem("cards.xml", written).index.lessons
    assert [entry.lesson.previous.at for entry in back] == [(0, 0), (0, 1), (4, 2)]


def test_a_day_is_written_as_its_weekday():
    written = write_as("suap", campus(calendar=Calendar(weekdays=(1, 2, 3, 4, 5))), TIMETABLE)
    assert [row["day"] for row in rows(written, "cards")] == ["1", "1", "5"]


def test_what_suap_will_not_get_is_listed():
    exported = read(SUAP)
    problem = campus(
        Offering("twin", MATHS.subject, (Lesson(1, weeks=("A",)), Lesson(1)), ("INFO1",), ("Cida",)),
        Offering("club", "Xadrez", (Lesson(1),)),
        teachers=(*exported.teachers, Teacher("Cida")),
        subjects=(*exported.subjects, Subject("Xadrez")),
        weeks=(WeekSet("A", every=2),),
        periods=(*exported.periods[:2], replace(exported.periods[2], end="13:50")),
    )
    solution = Solution((*TIMETABLE.placements, Placement(1, 0, "Sala 1"), None, Placement(2, 0)))
    named = [loss.say().rpartition(": ")[2] for loss in lost_in("suap", problem, solution)]
    assert named == ["club", "twin", "Cida", "twin", MATHS.subject, MATHS.subject, "13:00–13:50"]
    assert {row["classroomids"] for row in rows(write_as("suap", problem, solution), "cards")} == {"72"}


def test_a_term_that_never_met_suap_is_refused():
    with pytest.raises(InputError, match="import SUAP's export"):
        write_as("suap", case("double-across-break"), Solution((Placement(0, 0),)))


def test_a_new_export_gives_its_ids_to_a_terms_records_and_clears_those_that_are_gone():
    term = campus(teachers=(Teacher("ana  lima"), Teacher("Renamed", ref="502")))
    term = replace(term, offerings=(replace(MATHS, teachers=()),))
    linked, notes = asc.link_suap(term, read(SUAP, '"9003"', '"9503"', '"9001"', '"9501"'))
    assert [(row.name, row.ref) for row in linked.teachers] == [("ana  lima", "501"), ("Renamed", "502")]
    assert [(row.name, row.ref) for row in linked.subjects] == [
        ("Matemática (9001)", None),
        ("Matemática (9002)", "9002"),
        ("Redes", "9503"),
        ("Matemática (9501)", "9501"),
    ]
    assert [note.say() for note in notes] == [
        "2 records of the term are matched by name, and 1 is new.",
        "These are not in SUAP's export, and no longer have an id: Matemática (9001)",
    ]
