"""Reporting and withdrawing an absence."""

from __future__ import annotations

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_http_methods, require_POST

from timetable.accounts.permissions import require
from timetable.accounts.views.access import signed_in
from timetable.days.absences import report_absence, withdraw_absence
from timetable.days.arranging import Refused
from timetable.days.forms import AbsenceForm
from timetable.days.published import Owner
from timetable.days.views.common import Visit
from timetable.names import natural
from timetable.terms.documents import TermData

_TITLES = {
    "teachers": gettext_lazy("Report an absence"),
    "groups": gettext_lazy("A class is away"),
    "rooms": gettext_lazy("A room is closed"),
}


@signed_in
@require_http_methods(["GET", "POST"])
def new(request: HttpRequest, term_id: int, scope: str) -> HttpResponse:
    if scope not in _TITLES:
        raise Http404
    visit = Visit(request, term_id)
    data, rights = TermData(visit.term), visit.rights
    owners = [Owner(scope, key, name) for name, key in data.ids(scope).items() if rights.reports(scope, key)]
    require(owners or rights.user.edits_school)
    owners.sort(key=lambda owner: natural(owner.name))
    initial = {"first": visit.school_day, "who": rights.key if "own" in request.GET else None}
    form = AbsenceForm(
        scope, owners, data.problem.index, request.POST if request.method == "POST" else None, initial=initial
    )
    if form.is_valid():
        try:
            absence = report_absence(visit.teller, **form.absence())
        except Refused as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, _("It is written down.") if rights.plans else _("Your absence is reported."))
            visit.name_unreached()
            return visit.back(absence.first)
    return visit.page("form", "day", form=form, title=_TITLES[scope])


@signed_in
@require_POST
def withdraw(request: HttpRequest, term_id: int, pk: int) -> HttpResponse:
    visit = Visit(request, term_id)
    get_object_or_404(visit.term.absences, pk=pk)
    with visit.reporting():
        withdraw_absence(visit.teller, pk)
        messages.success(request, _("Withdrawn, with what was arranged for it."))
    return visit.back()
