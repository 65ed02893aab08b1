from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from solver.formats import read_problem, read_solution, write_problem
from solver.problem import LeftOut, Period, Problem, Rule, Teacher
from tests.solver.formats.fet.files import activity, school
from tests.timetable.exchange.spreadsheets.saving import SCHOOL
from timetable.models import Term, Upload
from timetable.terms.documents import create_term, load_problem

CTT = b"""Name: Tiny
Courses: 1
Rooms: 1
Days: 2
Periods_per_day: 2
Curricula: 0
Constraints: 0

COURSES:
Algebra Ana 1 1 20

ROOMS:
R1 30

CURRICULA:

UNAVAILABILITY_CONSTRAINTS:

END.
"""
PLACES = [("MAT", 0, 0, 0), ("MAT", 1, 1, 2), ("FIS", 0, 2, 4)]
ROWS = [dict(zip(("offering", "lesson", "day", "period"), place, strict=True)) for place in PLACES]


def send(cast, name, data):
    return cast.client("admin").post(reverse("term_import"), {"file": SimpleUploadedFile(name, data)})


def confirm(cast, preview, name="2027/1"):
    return cast.client("admin").post(reverse("term_import"), {"upload": preview.context["upload"], "name": name})


@pytest.mark.parametrize("extension", ["json", "fet"])
def test_a_downloaded_term_makes_a_new_one_after_the_preview(cast, extension):
    term = create_term(replace(SCHOOL, name='Olá "a"\r\nb'))
    download = cast.client("coordinator").get(reverse("term_download", args=[term.pk, extension]) + "?anyway")
    assert download["Content-Disposition"] == f"attachment; filename*=utf-8''ol%C3%A1-a-b.{extension}"
    preview = send(cast, f"a.{extension}", download.content)
    assert Term.objects.count() == 1
    response = confirm(cast, preview)
    new = Term.objects.get(name="2027/1")
    assert response.url == new.get_absolute_url()
    assert load_problem(new) == replace(read_problem(f"a.{extension}", download.content), name="2027/1")
    assert [teacher.name for teacher in new.teachers.all()] == ["Cecília", "João", "Souza, Ana"]
    assert "imported already" in confirm(cast, preview).text
    assert (Term.objects.count(), Upload.objects.count()) == (2, 0)


def test_what_the_reader_forgave_is_said_before_the_import(cast):
    preview = send(cast, "a.fet", school([activity(1)]).replace(b"Art", b"Math"))
    assert "Subject &quot;Math&quot; is listed twice" in preview.text
    assert "Everything in the file will be imported" not in preview.text


def test_what_is_left_out_is_listed_before_the_import(cast):
    problem = replace(SCHOOL, left_out=(LeftOut("Constraint<Odd>", 7, True),))
    preview = send(cast, "a.json", write_problem("a.json", problem))
    assert '>Constraint&lt;Odd&gt;</td><td class="text-end">7</td><td>must</td>' in preview.text
    assert "reported as free of conflicts" in preview.text
    assert not Term.objects.exists()


@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        ("a.json", b'{"format": 3}', "this document is of format 3"),
        ("a.json", b'{"format": 1, "days": ["a"]}', "periods: is missing"),
        ("a.fet", b"<fet version=", "line 1"),
        ("a.ctt", CTT[:90], ""),
        ("a.docx", b"x", "must end in one of"),
    ],
)
def test_a_bad_file_stores_nothing(cast, name, data, message):
    response = send(cast, name, data)
    assert message in response.context["faults"][0].say()
    assert (Term.objects.count(), Upload.objects.count()) == (0, 0)


@pytest.mark.parametrize("extension", ["fet", "xml"])
def test_a_downloaded_timetable_has_its_times(cast, extension):
    draft = create_term(SCHOOL).timetables.create(name="Draft", lessons=ROWS)
    data = cast.client("admin").get(reverse("timetable_download", args=[draft.pk, extension]) + "?anyway").content
    solution = read_solution(f"a.{extension}", read_problem(f"a.{extension}", data), data)
    assert sorted((place.day, place.period) for place in solution.placements)[-2:] == [(1, 2), (2, 4)]


def test_a_ctt_file_goes_in_and_a_sol_file_comes_out(cast):
    confirm(cast, send(cast, "tiny.ctt", CTT))
    row = {"offering": "Algebra", "lesson": 0, "day": 1, "period": 0, "room": "R1"}
    draft = Term.objects.get().timetables.create(name="Draft", lessons=[row])
    response = cast.client("admin").get(reverse("timetable_download", args=[draft.pk, "sol"]))
    assert response.content.split() == [b"Algebra", b"R1", b"1", b"0"]


def test_what_a_format_cannot_hold_is_said_before_the_download(cast):
    term = create_term(replace(SCHOOL, rules=(Rule("load", "teachers", "all", 1),)))
    response = cast.client("admin").get(reverse("term_download", args=[term.pk, "fet"]))
    assert "Content-Disposition" not in response
    assert "hours within their limits" in response.text


def test_a_teacher_who_comes_with_a_grid_has_answered(cast):
    teachers = (Teacher("Ana", availability=("x", ".")), Teacher("Bia"))
    school = Problem(("Mon", "Tue"), (Period("07:00", "08:00"),), teachers=teachers)
    confirm(cast, send(cast, "a.json", write_problem("a.json", school)))
    assert [row.name for row in Term.objects.get().teachers.filter(answered_at=None)] == ["Bia"]
