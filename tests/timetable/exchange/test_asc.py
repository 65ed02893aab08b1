"""aSc and SUAP files through the pages and the API."""

from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse

from solver.derive import previous_timetable
from solver.problem import Lesson, Offering, Problem, Subject, Teacher
from solver.solution import to_rows
from tests.solver.formats.asc.files import SCHOOL, SUAP, cards, read, rows
from timetable.accounts.api_tokens import issue_token
from timetable.models import Term
from timetable.terms.documents import create_term, load_problem

ASC = SCHOOL.encode("cp1252")
ROW = {"offering": "redes", "lesson": 0, "day": 2, "period": 1, "room": None, "teachers": ["Ana Lima"]}


@pytest.fixture
def draft(cast):
    """Of a term that was typed in before it met SUAP."""
    week, sheet = read(SUAP), Offering("redes", "Redes", (Lesson(1),), teachers=("Ana Lima",))
    records = {"teachers": (Teacher("Ana Lima"),), "subjects": (Subject("Redes"),), "offerings": (sheet,)}
    return create_term(Problem(week.days, week.periods, "Campus", **records)).timetables.create(name="D", lessons=[ROW])


def call(user, method, path, *body):
    send, headers = getattr(Client(), method), {"Authorization": f"Bearer {issue_token(user, 'test')}"}
    return send(f"/api/v1{path}", *body, headers=headers, **({"content_type": "application/xml"} if body else {}))


def test_a_stored_asc_term_gives_its_cards_back_after_an_edit(cast):
    problem = read(SCHOOL)
    term = create_term(replace(problem, name="Escola", teachers=(*problem.teachers, Teacher("Nova"))))
    draft = term.timetables.create(name="Draft", lessons=to_rows(problem, previous_timetable(problem)))
    response = cast.client("admin").get(reverse("timetable_download", args=[draft.pk, "asc"]) + "?anyway")
    assert "escola-draft-asc.xml" in response["Content-Disposition"]
    assert "Nova" in [row["name"] for row in rows(response.content, "teachers")]
    assert cards(response.content) == cards(ASC)


def test_a_term_takes_suaps_ids_after_a_preview_and_its_timetable_goes_back(cast, draft):
    client, page = cast.client("admin"), reverse("suap_import", args=[draft.term_id])
    download = reverse("timetable_download", args=[draft.pk, "suap"])
    assert page in client.get(download).text
    preview = client.post(page, {"file": SimpleUploadedFile("suap.xml", SUAP.encode())})
    assert "2 records of the term" in preview.text
    assert load_problem(draft.term).subjects[0].ref is None
    assert client.post(page, {"upload": preview.context["upload"]}).status_code == 302
    assert "first deletes the times and teachers" in client.get(download).text
    (card,) = rows(client.get(f"{download}?anyway").content, "cards")
    assert [card[column] for column in ("subjectid", "teacherids", "day", "period")] == ["9003", "501", "2", "2"]


def test_an_asc_file_with_lessons_is_not_taken_for_suaps_export(cast, draft):
    before, page = load_problem(draft.term), reverse("suap_import", args=[draft.term_id])
    response = cast.client("admin").post(page, {"file": SimpleUploadedFile("a.xml", ASC)})
    assert "has lessons" in response.context["faults"][0].say()
    assert load_problem(draft.term) == before


def test_the_api_makes_a_term_from_xml(cast):
    assert call(cast.admin, "post", "/terms", ASC).status_code == 201
    assert load_problem(Term.objects.get()).offerings == read(SCHOOL).offerings


def test_the_api_takes_suaps_export_and_says_what_a_file_would_lose(cast, draft):
    path = f"/timetables/{draft.pk}/file?to=suap"
    assert call(cast.admin, "get", path).status_code == 422
    assert call(cast.admin, "put", f"/terms/{draft.term_id}/suap", SUAP.encode()).status_code == 200
    assert len(rows(call(cast.admin, "get", path).content, "cards")) == 1
    call(cast.admin, "put", f"/terms/{draft.term_id}/suap", SUAP.replace('"501" name="Ana Lima"', '"9"').encode())
    refusal = call(cast.admin, "get", path)
    assert (refusal.status_code, refusal.json()["errors"][0]["cause"].rpartition(": ")[2]) == (409, "Ana Lima")
    assert rows(call(cast.admin, "get", f"{path}&anyway=true").content, "cards")[0]["teacherids"] == ""
