"""Making, answering and undoing arrangements, and the page on which a teacher follows their own."""

from __future__ import annotations

from datetime import timedelta
from typing import Any

from django.contrib import messages
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from timetable.accounts.views.access import planners_only, signed_in
from timetable.days import arranging
from timetable.days.absences import when_absent
from timetable.days.arranging import WAITING, State
from timetable.days.hours import Hours
from timetable.days.offers import DAYS_AROUND
from timetable.days.published import Published
from timetable.days.rights import Rights
from timetable.days.telling import teachers_in
from timetable.days.views.common import Visit, cards, unseal
from timetable.models import Arrangement, Step, Teacher

_NOTICES_SHOWN = 12


def announce(request: HttpRequest, arrangement: Arrangement) -> None:
    said: dict[str, str] = {
        State.ASKED: _("Asked. Nothing changes until your colleague accepts."),
        State.ACCEPTED: _("It now waits for a coordinator's approval."),
        State.AGREED: _("Done. The pages and calendars show it."),
        State.DECLINED: _("Declined. The lessons stay as they were."),
        State.UNDONE: _("Undone."),
    }
    messages.success(request, said[arrangement.state])


@signed_in
@require_POST
def arrange(request: HttpRequest, term_id: int) -> HttpResponse:
    visit, when = Visit(request, term_id), None
    with visit.reporting():
        if offers := unseal(visit.term, request.POST.get("offer", "")):
            when = offers[0].steps[0].date
            announce(request, arranging.arrange(visit.teller, offers)[0])
    return visit.back(when)


@signed_in
@require_POST
def answer(request: HttpRequest, term_id: int, pk: int) -> HttpResponse:
    visit = Visit(request, term_id)
    get_object_or_404(visit.term.arrangements, pk=pk)
    with visit.reporting():
        announce(request, arranging.answer(visit.teller, pk, request.POST.get("action", "")))
    return visit.back()


@planners_only
@require_POST
def drop_step(request: HttpRequest, term_id: int, pk: int) -> HttpResponse:
    visit = Visit(request, term_id)
    step = get_object_or_404(Step, arrangement__term=visit.term, pk=pk)
    with visit.reporting():
        arranging.drop_step(visit.teller, pk)
        messages.success(request, _("Undone."))
    return visit.back(step.date)


@signed_in
@require_safe
def mine(request: HttpRequest, term_id: int) -> HttpResponse:
    visit = Visit(request, term_id)
    term, rights, published = visit.term, visit.rights, visit.published
    if rights.teacher is None:
        return redirect(visit.url("day"))
    recent = Q(steps__date__gte=published.today - timedelta(DAYS_AROUND))
    own = [
        row.pk
        for row in term.arrangements.filter(recent | Q(state__in=WAITING)).distinct().prefetch_related("steps")
        if rights.key in teachers_in(row.steps.all()) or (row.sheet is None and row.created_by_id == rights.user.pk)
    ]
    found = cards(rights, published, term.arrangements.filter(pk__in=own).order_by("-pk"))
    absences = term.absences.filter(scope="teachers", key=rights.teacher.pk, last__gte=published.today)
    return visit.page(
        "mine",
        "my_week",
        waiting=[card for card in found if card.arrangement.state in WAITING],
        settled=[card for card in found if card.arrangement.state not in WAITING],
        absences=[(row, when_absent(row)) for row in absences],
        sheets=[row for row in Hours(published).listed() if rights.key in row.teacher_keys],
    )


def news_for(user: Any, teacher: Teacher, published: Published) -> dict[str, Any]:
    """For days/news.html: what a teacher is asked, and what they were told of dates that are still to come."""
    told = teacher.day_notices.filter(until__gte=published.today).select_related("arrangement")
    notices = list(told[:_NOTICES_SHOWN])
    asked = [one.arrangement.pk for one in told if one.arrangement and teacher.pk in one.arrangement.awaited]
    doubtful = {step.arrangement_id for step, _ in arranging.undecided(published)} if notices else set()
    found = Arrangement.objects.filter(pk__in=asked)
    return {
        "term": teacher.term,
        "asked": cards(Rights(user, teacher.term), published, found) if asked else [],
        "notices": [(one, one.arrangement_id in doubtful) for one in notices if one.arrangement_id not in asked],
    }
