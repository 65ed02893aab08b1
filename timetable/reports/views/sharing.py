"""A term's calendar feeds and its public link."""

from __future__ import annotations

from typing import Any, NamedTuple, cast
from urllib.parse import urlsplit

import segno
from django.conf import settings
from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from timetable.accounts import permissions
from timetable.accounts import sharing as service
from timetable.accounts.views.access import admin_only, planners_only, signed_in
from timetable.days.calendar import known_weekdays, weekdays_of
from timetable.days.published import Published
from timetable.grids.stored import frozen
from timetable.models import Feed, Group, PublicLink, Room, School, Teacher, Term, User
from timetable.names import natural
from timetable.web.paging import matching, page_of

TABLES: dict[str, Any] = {"groups": Group, "teachers": Teacher, "rooms": Room}


class Address(NamedTuple):
    web: str
    webcal: str  # opens the reader's calendar program


def address(request: HttpRequest, path: str) -> Address:
    url = settings.SITE_URL + path if settings.SITE_URL else request.build_absolute_uri(path)
    return Address(url, "webcal:" + url.partition(":")[2])


def _public_address(request: HttpRequest, term: Term) -> Address | None:
    link = PublicLink.objects.filter(term=term).first()
    return address(request, link.get_absolute_url()) if link else None


def _warnings(published: Published) -> list[tuple[str, str, str]]:
    """Each with the route and the name of the page that mends it."""
    if not published.versions:
        return [
            (_("Nothing is published yet. These addresses stay empty until a timetable is."), "versions", _("Versions"))
        ]
    problem, found = frozen(published.versions[-1]).schedule.problem, []
    week = "term_week", _("Days and periods")
    if published.term.ends is None:
        text = _("The term has no last day, so calendars repeat its lessons for ever.")
        found.append((text, "term_settings", _("Name and calendar")))
    if problem.index.weeks.in_use and published.term.starts is None:
        text = _("The term has no first day, so its weeks are counted from the first published version.")
        found.append((text, "term_settings", _("Name and calendar")))
    if not weekdays_of(problem):
        found.append((_("Calendars stay empty until each day has its weekday. Set them, and publish again."), *week))
    elif not known_weekdays(problem):
        text = _("Calendars take the first day for a Monday. If it is not, set the weekdays and publish again.")
        found.append((text, *week))
    if not all(period.start for period in problem.periods):
        found.append((_("Some periods have no clock time, so calendars show their lessons as all-day events."), *week))
    return found


@planners_only
@require_safe
def sharing(request: HttpRequest, term_id: int) -> HttpResponse:
    term = get_object_or_404(Term, pk=term_id)
    scope = request.GET["by"] if request.GET.get("by") in TABLES else "groups"
    records = TABLES[scope].objects.filter(term=term).select_related("feed", *(["course"] if scope == "groups" else []))
    own = [record for record in records if service.can_manage_feed(request.user, record)]
    page = page_of(request, sorted(matching(request, own, lambda row: [row.name]), key=lambda row: natural(row.name)))
    feeds: list[Feed | None] = [getattr(record, "feed", None) for record in page]
    link = _public_address(request, term)
    context = {
        "term": term,
        "scope": scope,
        "tabs": {"groups": _("Classes"), "teachers": _("Teachers"), "rooms": _("Rooms")},
        "page": page,
        "rows": [
            (row, feed and address(request, feed.get_absolute_url())) for row, feed in zip(page, feeds, strict=True)
        ],
        "link": link,
        "code": link and segno.make_qr(link.web).svg_data_uri(light="#fff", omitsize=True),
        "only_here": link and urlsplit(link.web).hostname in ("localhost", "127.0.0.1", "::1"),
        "warnings": _warnings(Published(term)),
    }
    return render(request, "reports/readers/sharing.html", context)


@planners_only
@require_safe
def public_poster(request: HttpRequest, term_id: int) -> HttpResponse:
    from timetable.reports.render.poster import poster  # on first use: most web processes never print

    term, school = get_object_or_404(Term, pk=term_id), School.current()
    if (link := _public_address(request, term)) is None:
        messages.warning(request, _("The poster leads to the public link, which is switched off."))
        return redirect("sharing", term_id)
    return HttpResponse(poster(link.web, term.name, school.name, school.logo_png), "application/pdf")


def _switched_on(request: HttpRequest) -> bool:
    if request.POST.get("action") not in ("create", "revoke"):
        raise BadRequest("action must be create or revoke")
    return request.POST["action"] == "create"


def _say(request: HttpRequest, on: bool) -> None:
    messages.success(request, _("The address is ready.") if on else _("The address is revoked, and no longer works."))


@admin_only
@require_POST
def public_link_switch(request: HttpRequest, term_id: int) -> HttpResponse:
    term, on = get_object_or_404(Term, pk=term_id), _switched_on(request)
    service.set_public_link(term, cast(User, request.user), on)
    _say(request, on)
    return redirect("sharing", term_id)


@signed_in
@require_POST
def feed_switch(request: HttpRequest, term_id: int, scope: str, pk: int) -> HttpResponse:
    if scope not in TABLES:
        raise Http404
    record = get_object_or_404(TABLES[scope], term=term_id, pk=pk)
    permissions.require(service.can_manage_feed(request.user, record))
    service.set_feed(record, cast(User, request.user), on := _switched_on(request))
    _say(request, on)
    if "by" in request.GET and permissions.is_planner(request.user):
        return redirect(f"{reverse('sharing', args=[term_id])}?{request.GET.urlencode()}#feed-{pk}")
    return redirect(f"{reverse('my_week')}?term={term_id}#calendar")
