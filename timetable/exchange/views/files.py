"""A new term from a file."""

from __future__ import annotations

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from solver.formats import import_notes
from solver.messages import InputError
from timetable.accounts.views.access import admin_only
from timetable.exchange import uploads
from timetable.exchange.forms import ConfirmForm, TermFileForm
from timetable.exchange.spreadsheets.cells import NOUNS
from timetable.exchange.whole_terms import confirm_term_file, read_term_file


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
                "notes": import_notes(problem),
                "loses_hard": any(row.hard for row in problem.left_out),
                "upload": uploads.hold(user, None, form.cleaned_data["file"]),
            }
            return render(request, "exchange/new_term_preview.html", context)
    except InputError as error:
        return render(request, "exchange/new_term.html", {"form": form, "faults": error.faults})
    return render(request, "exchange/new_term.html", {"form": form})
