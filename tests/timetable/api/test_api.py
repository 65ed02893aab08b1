from datetime import date

import pytest
from django.test import Client
from django.urls import reverse

from solver.document import to_document
from tests.timetable.exchange.spreadsheets.saving import SCHOOL
from tests.timetable.exchange.test_files import ROWS
from timetable.accounts.api_tokens import issue_token
from timetable.models import ApiToken, Change, Run, Term
from timetable.terms.documents import create_term, load_problem
from timetable.versions.publishing import publish_timetable


@pytest.fixture
def term(cast):
    term = create_term(SCHOOL)
    cast.join(term)
    return term


def call(token, method, path, body=None, **headers):
    headers |= {"Authorization": f"Bearer {token}"} if token else {}
    send = getattr(Client(enforce_csrf_checks=True), method)
    content = {} if method == "get" else {"data": {} if body is None else body, "content_type": "application/json"}
    return send(f"/api/v1{path}", headers=headers, **content)


@pytest.fixture
def api(cast):
    return lambda role, *args, **headers: call(issue_token(getattr(cast, role), "test"), *args, **headers)


def test_a_token_is_shown_once_works_and_is_revoked(cast, term):
    client = cast.client("coordinator")
    secret = client.post(reverse("api_token_list"), {"name": "Records"}).context["secret"]
    assert secret not in client.get(reverse("api_token_list")).text + repr(list(ApiToken.objects.values()))
    assert call(secret, "get", "/terms").json() == [{"id": term.pk, "name": "Escola", "starts": None, "ends": None}]
    revoke = reverse("api_token_revoke", args=[ApiToken.objects.get().pk])
    assert cast.client("other_coordinator").post(revoke).status_code == 404
    cast.client("admin").post(revoke)
    assert call(secret, "get", "/terms").status_code == 401


def test_every_operation_refuses_strangers_sessions_closed_accounts_and_teachers(cast, term):
    schema = cast.client("admin").get("/api/v1/openapi.json").json()
    operations = [(method, path) for path, methods in schema["paths"].items() for method in methods]
    assert len(operations) == 11
    closed, teacher = issue_token(cast.coordinator, "a"), issue_token(cast.teacher, "b")
    cast.coordinator.is_active = False
    cast.coordinator.save()
    for method, template in operations:
        path = template.removeprefix("/api/v1").format(term_id=term.pk, pk=1, date="2027-03-01", timetable_id=1)
        assert [call(token, method, path).status_code for token in (None, "wrong", closed, teacher)] == [401] * 3 + [
            403
        ]
        assert getattr(cast.client("admin"), method)(f"/api/v1{path}").status_code == 401


def test_only_an_administrator_makes_a_term(api):
    assert api("coordinator", "post", "/terms", to_document(SCHOOL)).status_code == 403
    created = api("admin", "post", "/terms", to_document(SCHOOL))
    assert (created.status_code, created.json()["id"]) == (201, Term.objects.get().pk)
    assert api("coordinator", "get", f"/terms/{created.json()['id']}/document").json() == to_document(SCHOOL)


def test_put_replaces_the_document_unless_it_changed_since_it_was_read(api, term):
    path = f"/terms/{term.pk}/document"
    read = api("admin", "get", path)
    document = read.json() | {"teachers": read.json()["teachers"][:2]}
    assert api("admin", "put", path, document, **{"If-Match": read["ETag"]}).json() == document
    assert Change.objects.filter(term=term).get().details[0][1] == "Souza, Ana"
    assert api("admin", "put", path, read.json(), **{"If-Match": read["ETag"]}).status_code == 412
    assert to_document(load_problem(term)) == document


def test_a_coordinator_puts_only_what_the_pages_allow(api, term):
    path, document = f"/terms/{term.pk}/document", to_document(SCHOOL)
    document["groups"][0]["size"] = 25
    assert api("coordinator", "put", path, document).json() == document
    refused = api("coordinator", "put", path, document | {"offerings": document["offerings"][:1], "rules": []})
    assert refused.status_code == 403
    assert refused.json()["errors"] == [
        {"place": "offerings", "cause": '"FIS" does not belong to one of your courses'},
        {"place": "rules[0]", "cause": "only an administrator may change this"},
    ]
    assert to_document(load_problem(term)) == document


@pytest.mark.parametrize(
    ("method", "path", "body", "place", "cause"),
    [
        ("put", "document", to_document(SCHOOL) | {"subjects": []}, "offerings[0].subject", "there is no subject"),
        ("put", "document", {"format": 7}, "format", "this document is of format 7"),
        ("put", "document", "[" * 100_000, "line 1, column 33", "levels deep"),
        ("post", "runs", {"seconds": 1e9}, "seconds", "must be from"),
        ("post", "runs", {"seconds": "soon"}, "seconds", "valid number"),
        ("post", "runs", {"secs": 1}, "secs", "not permitted"),
        ("post", "runs", {"courses": ["Informatica"]}, "courses", 'did you mean "Informática"?'),
    ],
    ids=range(7),
)
def test_bad_input_is_named_and_stores_nothing(api, term, method, path, body, place, cause):
    response = api("admin", method, f"/terms/{term.pk}/{path}", body)
    first = response.json()["errors"][0]
    assert (response.status_code, first["place"]) == (422, place) and cause in first["cause"]
    assert (load_problem(term), Run.objects.count()) == (SCHOOL, 0)


def test_a_run_is_started_once_watched_and_read(api, term, work):
    started = api("admin", "post", f"/terms/{term.pk}/runs", {"seconds": 1})
    run = started.json()
    assert (started.status_code, run["status"], run["queue_place"], run["lessons"]) == (202, "queued", 1, None)
    assert api("admin", "post", f"/terms/{term.pk}/runs", {"seconds": 1}).json()["id"] == run["id"]
    work()
    run = api("coordinator", "get", f"/runs/{run['id']}").json()
    assert (run["status"], run["hard"], run["drafts"]) == ("done", 0, [term.timetables.get().pk])
    assert [run["lessons"][0][name] for name in ("day_name", "start", "end")] == ["Segunda", "07:30", "09:10"]


def test_a_coordinator_runs_their_own_courses_and_stops_their_own_runs(api, term):
    path = f"/terms/{term.pk}/runs"
    assert api("coordinator", "post", path, {"courses": ["Edificações"]}).status_code == 403
    run = api("coordinator", "post", path).json()
    assert Run.objects.get().options["courses"] == ["Informática"]
    assert api("other_coordinator", "post", f"/runs/{run['id']}/stop").status_code == 403
    assert api("coordinator", "post", f"/runs/{run['id']}/stop").json()["status"] == "cancelled"


def test_only_published_timetables_are_read_each_from_its_date(api, cast, term):
    path = f"/terms/{term.pk}/timetable"
    draft = term.timetables.create(name="First", lessons=ROWS)
    assert api("admin", "get", path).status_code == 404
    first = publish_timetable(draft, cast.admin, date(2090, 2, 6)).version
    draft.lessons = [*ROWS[:2], ROWS[2] | {"period": 3}]
    draft.save()
    second = publish_timetable(draft, cast.admin, date(2090, 5, 1)).version
    assert api("coordinator", "get", path).json()["id"] == first.pk
    assert api("coordinator", "get", f"{path}?on=2090-01-01").status_code == 404
    later = api("coordinator", "get", f"{path}?on=2090-05-01").json()
    assert later["id"] == second.pk
    assert later["lessons"][2] == {
        "offering": "FIS", "lesson": 0, "subject": "Física", "groups": ["1º B"], "teachers": ["João"], "room": None,
        "day": 2, "period": 3, "length": 1, "day_name": "Quarta", "start": "13:00", "end": "13:50",
    }  # fmt: skip
