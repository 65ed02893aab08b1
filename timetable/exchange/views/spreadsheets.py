"""A term's page for importing spreadsheets and exporting its data."""

from __future__ import annotations

from itertools import groupby
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from solver.messages import InputError
from timetable.accounts.views.access import planners_only
from timetable.exchange import uploads
from timetable.exchange.forms import ConfirmForm, SpreadsheetsForm
from timetable.exchange.imports import Preview, confirm_import, preview_import
from timetable.models import Term

_MOST_SHOWN = 1000  # of one table


@planners_only
@require_http_methods(["GET", "HEAD", "POST"])
def exchange(request: HttpRequest, term_id: int) -> HttpResponse:
    term = get_object_or_404(Term, pk=term_id)
    user: Any = request.user
    confirmation = ConfirmForm(request.POST)
    sent = request.method == "POST" and not confirmation.is_valid()
    form = SpreadsheetsForm(request.POST, request.FILES) if sent else SpreadsheetsForm()
    context: dict[str, Any] = {"term": term, "form": form}
    try:
        if confirmation.is_valid():
            return _confirm(request, term, confirmation.cleaned_data["upload"], confirmation.cleaned_data["digest"])
        if form.is_valid():
            files = form.cleaned_data["sheets"]
            preview = preview_import(term, user, files)
            return _show(request, term, preview, uploads.hold(user, term, files) if preview.changes else None)
    except InputError as error:
        context["faults"] = error.faults
    return render(request, "exchange/term.html", context)


def _confirm(request: HttpRequest, term: Term, upload: int, digest: str) -> HttpResponse:
    user: Any = request.user
    preview, done = confirm_import(term, user, upload, digest)
    if not done:
        messages.warning(request, _("Someone changed the term meanwhile, so nothing was imported. Check it again."))
        return _show(request, term, preview, upload)
    added = sum(change.added for change in preview.changes)
    counts = {"added": added, "changed": len(preview.changes) - added}
    messages.success(request, _("Imported. Added: %(added)s. Changed: %(changed)s.") % counts)
    return redirect(term)


def _show(request: HttpRequest, term: Term, preview: Preview, upload: int | None) -> HttpResponse:
    tables = []
    for title, group in groupby(preview.changes, lambda change: change.title):
        rows = sorted(group, key=lambda change: change.added)  # what is overwritten deserves the first look
        added = sum(change.added for change in rows)
        counts = {"added": added, "changed": len(rows) - added, "hidden": max(0, len(rows) - _MOST_SHOWN)}
        tables.append({"title": title, "rows": rows[:_MOST_SHOWN], **counts})
    context = {"term": term, "preview": preview, "tables": tables, "upload": upload}
    return render(request, "exchange/preview.html", context)
