"""The reports of one version, on screen and as files."""

from __future__ import annotations

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from timetable.accounts.views.access import planners_only
from timetable.grids.schedule import Schedule
from timetable.models import Term, Timetable
from timetable.reports import reading
from timetable.reports.catalogue import REPORTS
from timetable.reports.forms import ReportForm
from timetable.reports.render.html import to_html
from timetable.reports.views.printouts import download
from timetable.terms import timetables
from timetable.web.paging import page_of

SHEETS_ON_SCREEN = 12
VERSIONS_OFFERED = 20


def source_of(version: Timetable) -> str:
    """Printed on every page, so that a draft on a wall is not taken for the timetable."""
    return f"{version.term} · {_label(version)}"


def _label(version: Timetable) -> str:
    if version.starts_on is None:
        state = _("draft, not published")
    elif version.withdrawn_at:
        state = _("no longer published")
    else:
        state = _("in force from %(date)s") % {"date": date_format(version.starts_on)}
    return f"{version} ({state})"


def _version(pk: int) -> Timetable:
    return get_object_or_404(Timetable.objects.select_related("term").defer(*timetables.HEAVY), pk=pk)


@planners_only
@require_safe
def term_reports(request: HttpRequest, term_id: int) -> HttpResponse:
    """Leads to the reports of the version in force, or else of the newest."""
    term = get_object_or_404(Term, pk=term_id)
    version = timetables.in_force(term) or term.timetables.defer(*timetables.HEAVY).filter(withdrawn_at=None).first()
    return redirect("reports", version.pk) if version else render(request, "reports/menu.html", {"term": term})


@planners_only
@require_safe
def reports(request: HttpRequest, pk: int) -> HttpResponse:
    version = _version(pk)
    context = {"term": version.term, "version": version, "source": source_of(version), "reports": REPORTS}
    others = version.term.timetables.defer(*timetables.HEAVY).exclude(pk=pk)[:VERSIONS_OFFERED]
    context |= {"section": "term_reports", "others": [(other.pk, _label(other)) for other in others]}
    return render(request, "reports/menu.html", context)


@planners_only
@require_safe
def report(request: HttpRequest, pk: int, slug: str) -> HttpResponse:
    if slug not in REPORTS:
        raise Http404
    version, kind = _version(pk), REPORTS[slug]
    schedule = Schedule(*timetables.read_version(version)) if version.is_draft else reading.frozen(version).schedule
    form, source = ReportForm(request.GET, kind, schedule), source_of(version)
    context = {"term": version.term, "version": version, "source": source, "reports": REPORTS}
    context |= {"section": "term_reports", "slug": slug, "kind": kind, "form": form}
    if not form.is_valid():
        return render(request, "reports/report.html", context, status=404)
    printout = kind.build(schedule, choice := form.choice(), source)
    if "format" in request.GET:
        return download(printout, request.GET["format"], f"{choice.name} {version.term}")
    page, free_rooms = page_of(request, printout.sheets, SHEETS_ON_SCREEN), reverse("report", args=[pk, "free-rooms"])
    context |= {"page": page, "sheets": [(sheet, to_html(sheet, free_rooms)) for sheet in page]}
    return render(request, "reports/report.html", context)
