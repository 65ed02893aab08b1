"""The reports of one version, on screen and as files."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, cast

from django.contrib import messages
from django.core.paginator import Page
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from timetable.accounts.views.access import planners_only
from timetable.grids.stored import schedule_of
from timetable.models import School, Term, Timetable, User
from timetable.reports.catalogue import REPORTS
from timetable.reports.forms import ReportForm
from timetable.reports.paper import Paper
from timetable.reports.printout import Deferred, Section, one_line
from timetable.reports.remembered import recall, remember
from timetable.reports.render.html import to_html
from timetable.reports.views.printouts import EXTENSIONS, download
from timetable.terms import timetables
from timetable.web.paging import page_of

SECTIONS_ON_SCREEN, ROWS_ON_SCREEN = 12, 1000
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
    context["school"] = School.current()
    others = version.term.timetables.defer(*timetables.HEAVY).exclude(pk=pk)[:VERSIONS_OFFERED]
    context |= {"section": "term_reports", "others": [(other.pk, _label(other)) for other in others]}
    return render(request, "reports/menu.html", context)


@planners_only
@require_http_methods(["GET", "HEAD", "POST"])
def report(request: HttpRequest, pk: int, slug: str) -> HttpResponse:
    """Posting the form remembers its answers. An address may ask for others, which hold for that request alone."""
    if slug not in REPORTS:
        raise Http404
    version, kind, user = _version(pk), REPORTS[slug], cast(User, request.user)
    schedule, posted = schedule_of(version), request.method == "POST"
    kept = recall(user, slug, version.term)
    form = ReportForm(_posted(request) if posted else request.GET, kept, kind, schedule)
    context = {"term": version.term, "version": version, "source": source_of(version), "reports": REPORTS}
    context |= {"section": "term_reports", "slug": slug, "kind": kind, "form": form, "school": School.current()}
    if not form.is_valid():
        return render(request, "reports/report.html", context, status=200 if posted else 404)
    if posted:
        remember(user, slug, version.term, form.answers())
        query = {name: form.cleaned_data[name] for name in ("day", "period") if form.cleaned_data.get(name)}
        query |= {"format": request.POST["format"]} if request.POST.get("format") in EXTENSIONS else {}
        return redirect(f"{request.path}?{urlencode(query)}".rstrip("?"))
    choice, extension = form.choice(), request.GET.get("format")
    if extension == "png":
        if not kind.scope or len(choice.names) != 1:
            messages.warning(request, _("A picture is of one week. Use the button beside its name."))
            return render(request, "reports/report.html", context, status=404)
        choice = replace(choice, paper=Paper(colour=choice.paper.colour))
    printout = kind.build(schedule, choice, source_of(version))
    if extension is not None:
        return download(printout, extension, f"{choice.names[0] if len(choice.names) == 1 else ''} {version.term}")
    page, sections = _on_screen(request, printout.sections)
    free_rooms = reverse("report", args=[pk, "free-rooms"])
    shown = [(section, to_html(section, free_rooms), one_line(section.title)) for section in sections]
    return render(request, "reports/report.html", context | {"page": page, "sections": shown})


def _posted(request: HttpRequest) -> QueryDict:
    """A browser sends nothing for a list in which nothing is chosen, and that is an answer too."""
    answers = request.POST.copy()
    for name in ("name", "shows"):
        answers.setlistdefault(name)
    return answers


def _on_screen(request: HttpRequest, sections: Sequence[Section]) -> tuple[Page[Any], Sequence[Section]]:
    """One page of a report: a dozen grids, or a thousand rows of its lists."""
    if isinstance(sections, Deferred):
        page = page_of(request, sections, SECTIONS_ON_SCREEN)
        return page, list(page)
    pages: list[list[Section]] = []
    room = 0
    for section in sections:
        header, body = section.rows[:1], section.rows[1:]
        for first in range(0, max(len(body), 1), ROWS_ON_SCREEN):
            rows = body[first : first + ROWS_ON_SCREEN]
            if not pages or len(rows) > room:
                pages.append([])
                room = ROWS_ON_SCREEN
            pages[-1].append(replace(section, rows=[*header, *rows]))
            room -= len(rows)
    page = page_of(request, pages, 1)
    return page, page[0]
