"""Starting a run, watching it, stopping it, and what it found."""

from __future__ import annotations

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_GET, require_http_methods, require_POST
from django_htmx.http import HttpResponseClientRefresh

from solver.messages import InputError
from timetable.accounts import audit, permissions
from timetable.accounts.views.access import planners_only
from timetable.grids.views import numbers_in, result_context
from timetable.models import Run, Status, Term
from timetable.runs.forms.generate import RunForm
from timetable.runs.kinds import kind_of
from timetable.runs.progress import MOST_COMPARED, compare_runs, light_runs, watch_run
from timetable.runs.queue import start_run, stop_run
from timetable.web.language import say
from timetable.web.paging import page_of


@planners_only
@require_http_methods(["GET", "HEAD", "POST"])
def generate(request: HttpRequest, term_id: int) -> HttpResponse:
    """Coordinators read the runs here, and generate for their own courses on the regeneration page."""
    term = get_object_or_404(Term, pk=term_id)
    user: Any = request.user
    form = RunForm(request.POST if request.method == "POST" else None)
    if form.is_bound:
        permissions.require(permissions.edits_school(user))
    if form.is_valid():
        try:
            return redirect(start_run(term, user, **form.settings()))
        except InputError as error:
            for fault in error.faults[:20]:
                form.add_error(None, say(fault))
    context = {
        "term": term,
        "form": form,
        "page": page_of(request, light_runs().filter(term=term).defer("curve"), 20),
        "has_offerings": term.offerings.filter(active=True).exists(),
        "has_timetables": term.timetables.exists(),
    }
    return render(request, "runs/generate.html", context)


@planners_only
@require_GET
def run_page(request: HttpRequest, pk: int) -> HttpResponse:
    run = get_object_or_404(light_runs().select_related("term"), pk=pk)
    context = {"term": run.term, "run": run, "section": "generate"}
    if run.is_active:
        context |= {"live": watch_run(run), "may_stop": _may_stop(request, run)}
        return render(request, "runs/active.html", context)
    if run.status == Status.DONE:
        kind = kind_of(run.kind)
        chosen = numbers_in(" ".join(request.GET.getlist("with"))) if "with" in request.GET else None
        drafts = run.timetables.filter(starts_on=None).order_by("pk")
        if draft := drafts.first():
            context |= result_context(request, draft)
        context |= {"comparison": compare_runs(run, chosen), "most_compared": MOST_COMPARED}
        context |= {"kind_template": kind.template, **kind.context(request, run)}
    return render(request, "runs/finished.html", context)


@planners_only
@require_GET
def run_progress(request: HttpRequest, pk: int) -> HttpResponse:
    run = light_runs().filter(pk=pk).first()
    if run is None or not run.is_active:
        return HttpResponseClientRefresh()
    return render(request, "runs/progress.html", {"run": run, "live": watch_run(run)})


@planners_only
@require_POST
def run_stop(request: HttpRequest, pk: int) -> HttpResponse:
    run = get_object_or_404(light_runs(), pk=pk)
    permissions.require(_may_stop(request, run))
    if run.is_active and not run.stop_requested:
        stop_run(run)
        audit.record(request.user, _("stopped"), run)
    return redirect(run)


def _may_stop(request: HttpRequest, run: Run) -> bool:
    return permissions.edits_school(request.user) or run.created_by_id == request.user.pk
