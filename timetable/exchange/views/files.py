"""A new term from a file, and terms and timetables as files."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from solver.formats import RESULT_WRITERS, not_written, write_problem, write_result
from solver.messages import InputError
from solver.problem import Problem
from timetable.accounts.views.access import admin_only, planners_only
from timetable.exchange import uploads
from timetable.exchange.forms import ConfirmForm, TermFileForm
from timetable.exchange.spreadsheets import export_workbook
from timetable.exchange.spreadsheets.cells import NOUNS
from timetable.exchange.whole_terms import confirm_term_file, read_term_file
from timetable.models import Term, Timetable
from timetable.terms.documents import load_problem
from timetable.terms.timetables import read_version

_TYPES = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "json": "application/json",
}


@admin_only
@require_http_methods(["GET", "HEAD", "POST"])
def term_import(request: HttpRequest) -> HttpResponse:
    user: Any = request.user
    confirmation = ConfirmForm(request.POST)
    sent = request.method == "POST" and not confirmation.is_valid()
    form = TermFileForm(request.POST, request.FILES) if sent else TermFileForm()
    try:
        if confirmation.is_valid():
            term = confirm_term_file(user, confirmation.cleaned_data["upload"], confirmation.cleaned_data["name"])
            messages.success(request, _("The term was imported."))
            return redirect(term)
        if form.is_valid():
            problem = read_term_file(*form.cleaned_data["file"][0])
            context = {
                "problem": problem,
                "counts": [(title, len(getattr(problem, table))) for table, (_noun, title) in NOUNS.items()],
                "loses_hard": any(row.hard for row in problem.left_out),
                "upload": uploads.hold(user, None, form.cleaned_data["file"]),
            }
            return render(request, "exchange/new_term_preview.html", context)
    except InputError as error:
        return render(request, "exchange/new_term.html", {"form": form, "faults": error.faults})
    return render(request, "exchange/new_term.html", {"form": form})


@planners_only
@require_safe
def spreadsheet_template(request: HttpRequest, term_id: int) -> HttpResponse:
    problem = load_problem(get_object_or_404(Term, pk=term_id))
    return _attachment(_("Quadro template"), "xlsx", export_workbook(problem, get_language() or "en", template=True))


@planners_only
@require_safe
def term_download(request: HttpRequest, term_id: int, extension: str) -> HttpResponse:
    if extension not in ("xlsx", "json", "fet"):
        raise Http404
    term = get_object_or_404(Term, pk=term_id)
    problem = load_problem(term)
    if extension == "xlsx":
        return _attachment(term.name, extension, export_workbook(problem, get_language() or "en"))
    return _download(request, term, term.name, extension, problem, lambda name: write_problem(name, problem))


@planners_only
@require_safe
def timetable_download(request: HttpRequest, pk: int, extension: str) -> HttpResponse:
    if f".{extension}" not in RESULT_WRITERS:
        raise Http404
    version = get_object_or_404(Timetable.objects.select_related("term"), pk=pk)
    problem, solution = read_version(version)
    title = f"{version.term.name} {version.name}"
    return _download(
        request, version.term, title, extension, problem, lambda name: write_result(name, problem, solution)
    )


def _download(
    request: HttpRequest, term: Term, title: str, extension: str, problem: Problem, write: Callable[[str], bytes]
) -> HttpResponse:
    """What the format cannot hold is shown first."""
    context: dict[str, Any] = {"term": term, "extension": extension}
    try:
        data, losses = write(f"term.{extension}"), not_written(f"term.{extension}", problem)
    except InputError as error:
        return render(request, "exchange/losses.html", context | {"faults": error.faults})
    if losses and "anyway" not in request.GET:
        return render(request, "exchange/losses.html", context | {"losses": losses})
    return _attachment(title, extension, data)


def _attachment(title: str, extension: str, data: bytes) -> HttpResponse:
    filename = f"{slugify(title.replace('/', '-'), allow_unicode=True)[:80] or 'quadro'}.{extension}"
    headers = {"Content-Disposition": content_disposition_header(True, filename)}
    return HttpResponse(data, content_type=_TYPES.get(extension, "application/octet-stream"), headers=headers)
