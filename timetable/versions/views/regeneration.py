"""Generating from an existing timetable, or for part of the school."""

from __future__ import annotations

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods

from solver.messages import InputError
from timetable.accounts import permissions
from timetable.accounts.views.access import planners_only
from timetable.models import Term
from timetable.versions import regeneration
from timetable.versions.forms.regeneration import MODES, RegenerationForm
from timetable.web.language import say

_REPAIR_SECONDS = 10


@planners_only
@require_http_methods(["GET", "POST"])
def regenerate(request: HttpRequest, term_id: int) -> HttpResponse:
    term = get_object_or_404(Term, pk=term_id)
    user: Any = request.user
    data = request.POST if request.method == "POST" else None
    form = RegenerationForm(term, user, data, initial=_initial(request, term))
    if form.is_valid():
        try:
            return redirect(regeneration.regenerate(term, user, **form.request()))
        except InputError as error:
            for fault in error.faults[:20]:
                form.add_error(None, say(fault))
    allowed = permissions.edits_school(user) or bool(form.course_names)
    context = {"term": term, "section": "versions", "form": form, "allowed": allowed}
    return render(request, "versions/regenerate.html", context)


def _initial(request: HttpRequest, term: Term) -> dict[str, Any]:
    latest = term.timetables.filter(withdrawn_at=None).order_by("-updated_at").values_list("pk", flat=True).first()
    base, mode = request.GET.get("base") or latest, request.GET.get("mode")
    mode = mode if mode in MODES else "improve" if base else "partial"
    return {"base": base, "mode": mode} | ({"seconds": _REPAIR_SECONDS} if mode == "repair" else {})
