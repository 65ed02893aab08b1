"""Other programs' files."""

from typing import Any, Literal

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from ninja import Router, Schema
from ninja.responses import codes_4xx

from solver.formats import lost_in, write_as
from timetable.api.schemas import Refusal
from timetable.api.terms import account
from timetable.exchange.suap import import_suap
from timetable.models import Term, Timetable
from timetable.terms.timetables import read_version
from timetable.web.language import say

router = Router(tags=["files"])

_XML_BODY = {"requestBody": {"required": True, "content": {"application/xml": {"schema": {"type": "string"}}}}}


class NotesOut(Schema):
    notes: list[str]


@router.put(
    "/terms/{int:term_id}/suap",
    response={200: NotesOut, codes_4xx: Refusal},
    operation_id="import_suap",
    url_name="suap",
    openapi_extra=_XML_BODY,
)
def put_suap(request: HttpRequest, term_id: int) -> dict[str, Any]:
    """Gives the term's records the ids of SUAP's export, and adds those that it lacks. For administrators."""
    notes = import_suap(get_object_or_404(Term, pk=term_id), account(request), request.body)
    return {"notes": [say(note) for note in notes]}


@router.get(
    "/timetables/{int:timetable_id}/file",
    response={200: bytes, codes_4xx: Refusal},
    operation_id="export_timetable",
    url_name="timetable_file",
)
def get_file(
    request: HttpRequest, timetable_id: int, to: Literal["asc", "suap", "fet", "xhstt"] = "asc", anyway: bool = False
) -> HttpResponse:
    """A draft or a published version as XML. If the format would lose something, the answer is 409 and says what,
    unless `anyway` is true.
    """
    problem, solution = read_version(get_object_or_404(Timetable, pk=timetable_id))
    if not anyway and (losses := lost_in(to, problem, solution)):
        detail = _("This format cannot hold everything. Ask again with anyway=true to get the file.")
        errors = [{"place": "", "cause": say(loss)} for loss in losses]
        return JsonResponse({"detail": detail, "errors": errors}, status=409)
    return HttpResponse(write_as(to, problem, solution), content_type="application/xml")
