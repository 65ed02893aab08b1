"""Lists and reports as CSV, and reports read back as a timetable."""

import codecs
from dataclasses import replace

import pytest
from django.urls import reverse

from solver.problem import Teacher
from tests.timetable.exchange.spreadsheets.layouts.drawn import places
from tests.timetable.exchange.spreadsheets.saving import EMPTY, SCHOOL
from tests.timetable.exchange.test_files import ROWS
from timetable.exchange.spreadsheets import import_files
from timetable.terms.documents import create_term
from timetable.terms.views.registry import TABLES

ODD = replace(SCHOOL, teachers=(*SCHOOL.teachers, Teacher("=1+1", max_hours=12.5), Teacher("@a")))


def download(cast, url, language="en", **query):
    response = cast.client("coordinator").get(url, query, headers={"accept-language": language})
    assert response["Content-Type"].startswith("text/csv") and response.content.startswith(codecs.BOM_UTF8)
    return response.content


@pytest.mark.parametrize(("language", "row"), [("en", "'=1+1,,,,,12.5,"), ("pt-br", "'=1+1;;;;;12,5;")])
def test_a_list_suits_the_readers_excel_keeps_formulas_as_text_and_imports_again(cast, language, row):
    url = reverse("term_download", args=[create_term(ODD).pk, "csv"])
    data = download(cast, url, language, table="teachers")
    assert row in data.decode() and "\r\n'@a" in data.decode()
    assert set(import_files(EMPTY, [("list.csv", data)]).problem.teachers) == set(ODD.teachers)
    assert download(cast, url, language, table="teachers", q="ceci").count(b"\r\n") == 2


def test_every_list_downloads(cast, example_term):
    url = reverse("term_download", args=[example_term("training-centre").pk, "csv"])
    assert all(download(cast, url, table=table).count(b"\r\n") for table in TABLES)
    assert cast.client("admin").get(url, {"table": "users"}).status_code == 404


def test_the_report_of_time_codes(cast):
    draft = create_term(SCHOOL).timetables.create(name="Draft", lessons=ROWS)
    lines = (
        download(cast, reverse("report", args=[draft.pk, "time-codes"]), format="csv").decode("utf-8-sig").splitlines()
    )
    assert lines[1:] == ["FIS,Física,1º B,João,4T2,4V2", "MAT,Matemática,1º A,Cecília,2M12 3M3,2M12 / 3M3"]


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
@pytest.mark.parametrize("report", ["classes", "teachers", "master", "events", "time-codes"])
def test_quadros_own_printouts_read_back_as_the_timetable(cast, report, extension):
    draft = create_term(replace(SCHOOL, rules=())).timetables.create(name="Draft", lessons=ROWS)
    data = cast.client("admin").get(reverse("report", args=[draft.pk, report]), {"format": extension}).content
    assert places(import_files(EMPTY, [(f"a.{extension}", data)]).problem) == [
        "1º A Matemática Cecília seg1 seg2 ter3",
        "1º B Física João qua5",
    ]
