"""A new term from a file."""

from __future__ import annotations

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from solver.messages import InputError
from timetable.accounts.views.access import admin_only
from timetable.exchange import uploads
from timetable.exchange.forms import ConfirmForm, TermFileForm
from timetable.exchange.imports import Preview
from timetable.exchange.spreadsheets.cells import NOUNS
from timetable.exchange.views.previews import changed_tables, imported, review_context
from timetable.exchange.whole_terms import confirm_new_term, preview_new_term


@admin_only
@require_http_methods(["GET", "HEAD", "POST"])
def term_import(request: HttpRequest) -> HttpResponse:
    user: Any = request.user
    confirmation = ConfirmForm(request.POST)
    sent = request.method == "POST" and not confirmation.is_valid()
    form = TermFileForm(request.POST, request.FILES) if sent else TermFileForm()
    try:
        if confirmation.is_valid():
            upload, name = confirmation.cleaned_data["upload"], confirmation.cleaned_data["name"]
            preview = preview_new_term(uploads.held(user, None, upload), confirmation.answers)
            if preview.faults or not confirmation.confirms:
                return _show(request, preview, upload, name)
            term = confirm_new_term(user, upload, preview, name)
            messages.success(request, _("The term was imported."))
            return imported(request, term.timetables.first() or term)
        if form.is_valid():
            preview = preview_new_term(form.cleaned_data["files"], {})
            if preview.faults and not preview.review.layouts:
                raise InputError(preview.faults)
            return _show(request, preview, uploads.hold(user, None, form.cleaned_data["files"]), "")
    except InputError as error:
        return render(request, "exchange/new_term.html", {"form": form, "faults": error.faults})
    return render(request, "exchange/new_term.html", {"form": form})


def _show(request: HttpRequest, preview: Preview, upload: int, name: str) -> HttpResponse:
    problem = preview.after
    context = review_context(preview, upload) | {
        "problem": problem,
        "name": name or problem.name,
        "counts": [(title, len(getattr(problem, table))) for table, (_noun, title) in NOUNS.items()],
        "loses_hard": any(row.hard for row in problem.left_out),
        "tables": changed_tables(preview) if preview.review.layouts else [],
    }
    return render(request, "exchange/new_term_preview.html", context)
