"""Terms and timetables as other programs' files."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from solver.document import to_document
from solver.formats import FORMATS, lost_in, write_as
from solver.messages import InputError
from solver.problem import Problem
from solver.solution import Solution
from timetable.accounts.views.access import planners_only
from timetable.exchange.spreadsheets import export_workbook
from timetable.exchange.spreadsheets.context import Context
from timetable.exchange.spreadsheets.exporting import table_rows
from timetable.exchange.spreadsheets.tables import BY_NAME
from timetable.models import Term, Timetable
from timetable.terms.documents import TermData, load_problem
from timetable.terms.timetables import read_version
from timetable.terms.views.lists import found_records
from timetable.terms.views.registry import TABLES
from timetable.web.csv_files import csv_response

_TYPES = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "json": "application/json",
}
_FORMATS = {"json": "json", "fet": "fet", "xml": "xhstt", "sol": "itc", "asc": "asc", "suap": "suap"}  # by URL ending


@planners_only
@require_safe
def spreadsheet_template(request: HttpRequest, term_id: int) -> HttpResponse:
    problem = load_problem(get_object_or_404(Term, pk=term_id))
    return attachment(_("Quadro template"), "xlsx", export_workbook(problem, get_language() or "en", template=True))


@planners_only
@require_safe
def term_download(request: HttpRequest, term_id: int, extension: str) -> HttpResponse:
    if extension not in ("xlsx", "csv", "json", "fet", "asc"):
        raise Http404
    term = get_object_or_404(Term, pk=term_id)
    problem = load_problem(term)
    if extension == "csv":
        return _list_as_csv(request, term)
    if extension == "xlsx":
        return attachment(term.name, extension, export_workbook(problem, get_language() or "en"))
    return _download(request, term, term.name, _FORMATS[extension], problem, None)


@planners_only
@require_safe
def timetable_download(request: HttpRequest, pk: int, extension: str) -> HttpResponse:
    if extension not in _FORMATS:
        raise Http404
    version = get_object_or_404(Timetable.objects.select_related("term"), pk=pk)
    title = f"{version.term.name} {version.name}"
    return _download(request, version.term, title, _FORMATS[extension], *read_version(version))


def _list_as_csv(request: HttpRequest, term: Term) -> HttpResponse:
    """The records that the list's page finds with the same query. They have the workbook's columns, to import again."""
    table, data, language = TABLES.get(request.GET.get("table", "")), TermData(term), get_language() or "en"
    if table is None:
        raise Http404
    listing = table.listing(data)
    _whose, names = found_records(request, data, table, listing)
    if table.name in BY_NAME:
        document = to_document(data.problem)
        header, *records = table_rows(BY_NAME[table.name], document, Context(document, language))
        by_name = {record[0]: record for record in records}
        rows: list[Sequence[object]] = [header, *(by_name[name] for name in names)]
    else:
        rows = [table.columns, *([name, *listing.cells(listing.records[name])] for name in names)]
    return csv_response(f"{table.title} {term.name}", rows)


def _download(
    request: HttpRequest, term: Term, title: str, name: str, problem: Problem, solution: Solution | None
) -> HttpResponse:
    """What the format cannot hold is shown first, and so is what SUAP's import deletes."""
    context: dict[str, Any] = {"term": term, "format": FORMATS[name].title, "for_suap": name == "suap"}
    try:
        data, losses = write_as(name, problem, solution), lost_in(name, problem, solution)
    except InputError as error:
        return render(request, "exchange/losses.html", context | {"faults": True, "lines": error.faults})
    if (losses or context["for_suap"]) and "anyway" not in request.GET:
        return render(request, "exchange/losses.html", context | {"lines": losses})
    if name in ("asc", "suap"):  # three formats end in .xml
        title = f"{title[:70]} {name}"
    return attachment(title, FORMATS[name].extension[1:], data)


def attachment(title: str, extension: str, data: bytes) -> HttpResponse:
    filename = f"{slugify(title.replace('/', '-'), allow_unicode=True)[:80] or 'quadro'}.{extension}"
    headers = {"Content-Disposition": content_disposition_header(True, filename)}
    return HttpResponse(data, content_type=_TYPES.get(extension, "application/octet-stream"), headers=headers)
