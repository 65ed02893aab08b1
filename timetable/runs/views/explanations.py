"""Applying a run's suggestion, and asking what-if questions."""

from __future__ import annotations

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST

from solver.messages import InputError
from timetable.accounts import permissions
from timetable.accounts.views.access import planners_only
from timetable.models import Run, Term
from timetable.runs.explanations import Stale, apply_relaxation, relaxations_of
from timetable.runs.forms.what_if import FORMS
from timetable.runs.queue import start_run
from timetable.runs.what_if import QUESTIONS
from timetable.terms.documents import TermData
from timetable.web.language import say
from timetable.web.paging import page_of


@planners_only
@require_POST
def run_relax(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    run = get_object_or_404(Run.objects.select_related("term"), pk=pk)
    user: Any = request.user
    offered = relaxations_of(run)
    if number >= len(offered):
        raise Http404
    try:
        apply_relaxation(user, run, offered[number])
        messages.success(request, _("Applied: %(change)s.") % {"change": say(offered[number].text)})
        if permissions.edits_school(user) and run.kind == "generate":
            return redirect(start_run(run.term, user, method=run.method, seconds=run.seconds))
    except Stale:
        messages.error(request, _("Nothing was changed: the term's data is no longer what this run saw."))
    except InputError as error:
        messages.error(request, say(error))
    return redirect(run)


@planners_only
@require_http_methods(["GET", "HEAD", "POST"])
def what_if(request: HttpRequest, term_id: int) -> HttpResponse:
    term = get_object_or_404(Term, pk=term_id)
    user: Any = request.user
    question = request.GET.get("question", next(iter(QUESTIONS)))
    if question not in QUESTIONS:
        raise Http404
    data = TermData(term)
    form = FORMS[question](request.POST if request.method == "POST" else None, term_data=data)
    if form.is_valid():
        options, seconds = {"question": question, **form.options()}, form.cleaned_data["seconds"]
        try:
            return redirect(
                start_run(term, user, kind="what_if", problem=data.problem, options=options, seconds=seconds)
            )
        except InputError as error:
            form.add_error(None, say(error))
    page = page_of(request, term.runs.filter(kind="what_if").defer("document").select_related("created_by"), 20)
    for run in page:
        run.question = QUESTIONS[run.options["question"]]
    needs = {"time_off": "teachers", "wishes": "teachers", "rule": "rules", "room": "rooms", "fewest_rooms": "rooms"}
    context = {
        "term": term,
        "section": "what_if",
        "questions": QUESTIONS,
        "question": question,
        "heading": QUESTIONS[question],
        "form": form,
        "page": page,
        "askable": bool(getattr(data.problem, needs.get(question, "offerings"))),
    }
    return render(request, "runs/explanations/what_if.html", context)
