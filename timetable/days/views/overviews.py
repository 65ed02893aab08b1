"""The term's calendar and settings, and a date's changes for a corridor screen or the printer."""

from __future__ import annotations

from datetime import date, timedelta
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_http_methods, require_safe

from timetable.accounts import audit
from timetable.accounts.views.access import planners_only, public, school_editors_only, signed_in
from timetable.days.absences import when_absent
from timetable.days.diary import settings_of
from timetable.days.forms import SettingsForm
from timetable.days.published import Published
from timetable.days.term_calendar import TermCalendar
from timetable.days.views.common import Visit, date_asked
from timetable.days.wording import status_name, status_of
from timetable.models import Diary, PublicLink, School
from timetable.names import natural
from timetable.terms.documents import load_problem, locked
from timetable.web.wording import shown


@planners_only
@require_safe
def calendar(request: HttpRequest, term_id: int) -> HttpResponse:
    visit = Visit(request, term_id)
    term, published = visit.term, visit.published
    found = TermCalendar(load_problem(term), published.dates, published.today)
    away = term.absences.exclude(scope="teachers")
    return visit.page(
        "calendar",
        "term_calendar",
        calendar=found,
        weekdays=[date(2001, 1, 1 + ahead) for ahead in range(7)],
        changed=published.diary.dates,
        away=[(row, when_absent(row), visit.rights.reports(row.scope, row.key)) for row in away],
    )


@school_editors_only
@require_http_methods(["GET", "POST"])
def settings(request: HttpRequest, term_id: int) -> HttpResponse:
    visit = Visit(request, term_id)
    form = SettingsForm(request.POST if request.method == "POST" else None, instance=settings_of(visit.term))
    if not form.is_valid():
        return visit.page("form", "day", form=form, title=_("Settings for the days"))
    with locked(visit.term):
        Diary.objects.update_or_create(term=visit.term, defaults=form.cleaned_data)
        fields = [form[name] for name in form.changed_data]
        details = [(one.label, shown(one.field, one.initial), shown(one.field, one.value())) for one in fields]
        audit.record(request.user, audit.CHANGED, visit.term, details)
    messages.success(request, _("It is written down."))
    return redirect(visit.url("day"))


def _changes(published: Published, when: date) -> dict[str, Any]:
    """By class. Bookings, meetings and planning hours are not the corridor's business."""
    day = published.on(when)
    marked = [(block, False) for block in day.blocks if status_of(block)] + [(block, True) for block in day.off]
    marked = [(block, off) for block, off in marked if block.offering.groups]
    marked.sort(key=lambda row: (natural(row[0].offering.groups[0]), row[0].day, row[0].start, not row[1]))
    rows = [
        {"block": block, "off": off, "status": status_name(block), "hours": day.in_force.schedule.hours_of(block)}
        for block, off in marked
        if day.in_force
    ]
    steps = {"earlier": when - timedelta(1), "later": when + timedelta(1)}
    heading = {"school": School.current(), "term": published.term}
    return {**heading, "date": when, "today": published.today, "day": day, "rows": rows, **steps}


@signed_in
@require_safe
def changes(request: HttpRequest, term_id: int) -> HttpResponse:
    visit = Visit(request, term_id)
    link = PublicLink.objects.filter(term=visit.term).first() if visit.rights.plans else None
    when = date_asked(request, visit.published.today)
    return visit.page("changes", "day_changes", link=link, **_changes(visit.published, when))


@public
@require_safe
@cache_control(private=True, no_cache=True)
def public_changes(request: HttpRequest, token: str) -> HttpResponse:
    """The browser asks for it again every minute, so a screen stays current, and turns at midnight."""
    published = Published(get_object_or_404(PublicLink.objects.select_related("term"), token=token).term)
    context = _changes(published, date_asked(request, published.today))
    response = render(request, "days/public_changes.html", context | {"token": token})
    response["Refresh"] = "60"
    return response
