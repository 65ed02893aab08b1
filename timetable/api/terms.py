"""Terms, their documents and their published timetables."""

from datetime import date
from typing import Any

from django.http import HttpRequest, JsonResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from ninja import Header, Query, Router
from ninja.errors import HttpError
from ninja.responses import codes_4xx

from solver.document import to_document
from solver.formats import read_problem
from solver.problem import Problem
from timetable.accounts import permissions
from timetable.api.lessons import lessons_out
from timetable.api.schemas import Refusal, TermOut, TimetableOut
from timetable.exchange.reading import read_term_file
from timetable.exchange.whole_terms import add_term, replace_term, version_of
from timetable.models import Term, User
from timetable.terms import timetables
from timetable.terms.documents import load_problem

router = Router(tags=["terms"])

_EXAMPLE = {"format": 1, "name": "2027/1", "days": ["Monday"], "periods": [{"start": "07:30", "end": "08:20"}]}
_DOCUMENT_BODY = {
    "requestBody": {
        "required": True,
        "content": {"application/json": {"schema": {"type": "object"}, "example": _EXAMPLE}},
    }
}


def account(request: HttpRequest) -> User:
    return request.auth  # type: ignore[attr-defined,no-any-return]


def _tagged(problem: Problem) -> JsonResponse:
    return JsonResponse(to_document(problem), headers={"ETag": f'"{version_of(problem)}"'})


@router.get("/terms", response=list[TermOut], operation_id="list_terms", url_name="terms")
def list_terms(request: HttpRequest) -> Any:
    return Term.objects.all()


@router.post(
    "/terms",
    response={201: TermOut, codes_4xx: Refusal},
    operation_id="create_term",
    url_name="terms",
    openapi_extra=_DOCUMENT_BODY,
)
def create_term(request: HttpRequest) -> Any:
    """Makes a term from a document or, sent as `application/xml`, from an aSc, SUAP or XHSTT file.

    For administrators.
    """
    permissions.require(permissions.is_admin(account(request)))
    is_xml = (request.content_type or "").endswith("/xml")
    problem = read_term_file("API.xml", request.body) if is_xml else read_problem("body.json", request.body)
    term = add_term(account(request), problem, "API")
    return JsonResponse(TermOut.from_orm(term).model_dump(), status=201)


@router.get("/terms/{int:term_id}/document", response=dict[str, Any], operation_id="get_document", url_name="document")
def get_document(request: HttpRequest, term_id: int) -> JsonResponse:
    """All of the term's data. The ETag header names this state of it."""
    return _tagged(load_problem(get_object_or_404(Term, pk=term_id)))


@router.put(
    "/terms/{int:term_id}/document",
    response={200: dict[str, Any], codes_4xx: Refusal},
    operation_id="put_document",
    url_name="document",
    openapi_extra=_DOCUMENT_BODY,
)
def put_document(request: HttpRequest, term_id: int, if_match: str = Header("*", alias="If-Match")) -> JsonResponse:  # type: ignore[type-arg]
    """Makes the term hold exactly this document: **what it lacks is deleted**. Records are matched by name.

    Send the ETag that you read as If-Match, and the request is refused if anyone has changed the term since.
    """
    term = get_object_or_404(Term, pk=term_id)
    read_at = None if if_match == "*" else if_match.removeprefix("W/").strip('"')
    return _tagged(replace_term(term, account(request), read_problem("body.json", request.body), read_at))


@router.get(
    "/terms/{int:term_id}/timetable",
    response={200: TimetableOut, 404: Refusal},
    exclude_unset=True,
    operation_id="get_timetable",
    url_name="timetable",
)
def get_published_timetable(request: HttpRequest, term_id: int, on: Query[date | None] = None) -> dict[str, Any]:
    """The version that holds `on` a date. Without one: today's, or else the first that is to come."""
    term = get_object_or_404(Term, pk=term_id)
    version = timetables.in_force(term, on) or (None if on else timetables.standing(term).first())
    if version is None:
        raise HttpError(404, _("No timetable is published for this date."))
    head = {"id": version.pk, "name": version.name, "starts_on": version.starts_on, "published_at": version.created_at}
    return head | {"lessons": lessons_out(*timetables.read_version(version))}
