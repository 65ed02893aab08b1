"""A term's page for importing spreadsheets and exporting its data."""

from __future__ import annotations

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from solver.messages import InputError
from timetable.accounts.views.access import planners_only
from timetable.exchange import uploads
from timetable.exchange.forms import ConfirmForm, SpreadsheetsForm
from timetable.exchange.imports import Preview, confirm_import, preview_import
from timetable.exchange.views.previews import changed_tables, imported, review_context
from timetable.models import Term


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
            return _review(request, term, confirmation)
        if form.is_valid():
            files = form.cleaned_data["files"]
            preview = preview_import(term, user, files, {})
            if preview.faults and not preview.review.layouts:
                raise InputError(preview.faults)
            return _show(request, term, preview, uploads.hold(user, term, files))
    except InputError as error:
        context["faults"] = error.faults
    return render(request, "exchange/term.html", context)


def _review(request: HttpRequest, term: Term, form: ConfirmForm) -> HttpResponse:
    """Imports only if that still does what the user saw. Reading files is slow, so it is not done under the lock."""
    user: Any = request.user
    upload = form.cleaned_data["upload"]
    preview = preview_import(term, user, uploads.held(user, term, upload), form.answers)
    if preview.faults or not form.confirms:
        return _show(request, term, preview, upload)
    result = confirm_import(term, user, upload, preview) if preview.digest == form.cleaned_data["digest"] else None
    if result is None:
        messages.warning(request, _("Someone changed the term meanwhile, so nothing was imported. Check it again."))
        return _show(request, term, preview, upload)
    added = sum(change.added for change in preview.changes)
    counts = {"added": added, "changed": len(preview.changes) - added}
    messages.success(request, _("Imported. Added: %(added)s. Changed: %(changed)s.") % counts)
    return imported(request, result)


def _show(request: HttpRequest, term: Term, preview: Preview, upload: int) -> HttpResponse:
    context = review_context(preview, upload) | {"term": term, "tables": changed_tables(preview)}
    return render(request, "exchange/preview.html", context)
