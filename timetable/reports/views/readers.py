"""What teachers, calendars and the public read."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import cache_control
from django.views.decorators.http import conditional_page, require_safe

from timetable.accounts.views.access import public, signed_in
from timetable.days.calendar import LAST_DATE, WEEK, weekdays_of
from timetable.days.lessons import InForce
from timetable.days.published import Owner, Published
from timetable.days.views.arrangements import news_for
from timetable.grids.stored import frozen
from timetable.models import Feed, PublicLink, School
from timetable.reports.agenda import agenda, merged
from timetable.reports.feeds import feed_of
from timetable.reports.own_terms import teacher_records
from timetable.reports.printout import Printout
from timetable.reports.render.html import to_html
from timetable.reports.views.printouts import download
from timetable.reports.views.public_list import remember_class
from timetable.reports.views.reports import source_of
from timetable.reports.views.sharing import address
from timetable.reports.weeks import week_sections
from timetable.versions.net_changes import net_notices

NOTICES_KEPT, NEWS_FOR = 20, timedelta(days=14)
UNLISTED = {"X-Robots-Tag": "noindex"}
ask_again = cache_control(private=True, no_cache=True)  # no proxy may go on serving a revoked address


def _first_date(request: HttpRequest, published: Published) -> date:
    try:
        asked = date.fromisoformat(request.GET.get("from", ""))
    except ValueError:
        asked = published.today
    return min(max(asked, published.first_day), LAST_DATE)


def _week(
    request: HttpRequest,
    template: str,
    published: Published,
    owner: Owner,
    extra: Mapping[str, Any],
    others: Sequence[tuple[Published, Owner]] = (),
) -> HttpResponse:
    """`others` are the same teacher in other terms. Those that are in force in the week shown join the page."""
    first, dates = _first_date(request, published), published.dates
    version, after = published.version_on(first), first + timedelta(WEEK)
    name, schedule = published.name_in(version, owner), frozen(version).schedule
    sections = list(week_sections(schedule, owner.scope, [name], staff=False)) if name is not None else []
    if "format" in request.GET:
        if not sections:
            raise Http404
        return download(Printout(_("Timetable"), source_of(version), sections), request.GET["format"], owner.name)
    over = dates.ends is not None and dates.ends < first
    days = agenda(dates, published.in_force(owner, first, after), first, timezone.now(), _lesson_page(published, owner))
    days = days if weekdays_of(schedule.problem) and not over else []
    last = after - timedelta(1)
    beside = [(other, held) for other, who in others if _has_lessons(held := other.in_force(who, first, last))]
    if beside:
        agendas = [
            (other.term.name, agenda(other.dates, held, first, timezone.now(), _lesson_page(other, owner)))
            for other, held in beside
        ]
        days = merged([(published.term.name, days), *agendas])
    context = {
        "term": published.term,
        "beside": [(other.term, _grids(held[0])) for other, held in beside],
        "owner": owner,
        "version": version,
        "sections": [(section, to_html(section)) for section in sections],
        "days": days,
        "begins": published.first_day if published.today < published.first_day else None,
        "over": over,
        "earlier": first > published.first_day and date.fromordinal(max(1, first.toordinal() - WEEK)),
        "later": (dates.ends is None or after <= dates.ends) and after,
        "changes": next((start for start in published.starts_on if start > first), None),
    }
    return render(request, template, {**context, **extra})


def _lesson_page(published: Published, owner: Owner) -> str:
    return reverse("day_lesson", args=[published.term.pk]) if owner.scope == "teachers" else ""


def _has_lessons(held: Sequence[InForce]) -> bool:
    return any(version.blocks or (version.changes and version.name) for version in held[:1])


def _grids(held: InForce) -> list[str]:
    known = [held.name] if held.name and held.blocks else []
    return [to_html(section) for section in week_sections(held.schedule, held.scope, known, staff=False)]


@signed_in
@require_safe
def my_week(request: HttpRequest) -> HttpResponse:
    records = teacher_records(request.user)
    asked = [record for record in records if str(record.term_id) == request.GET.get("term")]
    teacher = next(iter(asked + records), None)
    published = Published(teacher.term) if teacher else None
    if teacher is None or published is None or not published.versions:
        return render(request, "reports/readers/no_week.html")
    feed = Feed.objects.filter(teacher=teacher).first()
    # A term with no last day may be long over, so it is pointed to, and its lessons are not mixed in.
    others = [row for row in records if row != teacher and row.term.ends and row.term.ends >= published.today]
    told = [notice for row in (teacher, *others) for notice in net_notices(row, NOTICES_KEPT)]
    since = published.today - NEWS_FOR
    news = [notice for notice in told if max(notice.starts_on, notice.created_at.date()) >= since]
    extra: dict[str, Any] = {
        "section": "my_week",
        "notices": news,
        "endless_terms": [row.term for row in records if row != teacher and row.term.ends is None],
        "name_terms": bool(others),
        "old_notices": [notice for notice in told if notice not in news],
        "other_terms": [record.term for record in records if record != teacher],
        "feed": feed and address(request, feed.get_absolute_url()),
    }
    beside = [(Published(row.term), Owner.of(row)) for row in others]
    terms = zip((teacher, *others), (published, *(other for other, _owner in beside)), strict=True)
    extra["day_news"] = [news_for(request.user, record, other) for record, other in terms]
    return _week(request, "reports/readers/my_week.html", published, Owner.of(teacher), extra, beside)


def _calendar(published: Published, owner: Owner) -> HttpResponse:
    return HttpResponse(feed_of(published, owner), "text/calendar; charset=utf-8", headers=UNLISTED)


@public
@require_safe
@ask_again
@conditional_page
def feed(request: HttpRequest, token: str) -> HttpResponse:
    row = get_object_or_404(Feed.objects.select_related("term", "teacher", "group", "room"), token=token)
    return _calendar(Published(row.term), Owner.of(row.record))


def _opened(token: str) -> Published:
    return Published(get_object_or_404(PublicLink.objects.select_related("term"), token=token).term)


def _class(published: Published, key: int) -> Owner:
    """Under its name in the version of today, or else in the newest that has it."""
    today = [published.version_on(published.today)] if published.versions else []
    for version in (*today, *reversed(published.versions)):
        if name := frozen(version).names["groups"].get(str(key)):
            return Owner("groups", key, name)
    raise Http404


def _keys(published: Published) -> dict[str, str]:
    return {name: key for key, name in frozen(published.version_on(published.today)).names["groups"].items()}


@public
@require_safe
@ask_again
def public_class(request: HttpRequest, token: str, key: int) -> HttpResponse:
    published = _opened(token)
    owner, keys = _class(published, key), _keys(published)
    group = frozen(published.version_on(published.today)).schedule.index.groups.get(owner.name)
    extra = {
        "token": token,
        "school": School.current(),
        "members": [(keys[name], name) for name in (group.members if group else ())],
        "feed": address(request, reverse("public_feed", args=[token, key])),
    }
    return remember_class(request, _week(request, "reports/readers/class.html", published, owner, extra), token, key)


@public
@require_safe
@ask_again
@conditional_page
def public_feed(request: HttpRequest, token: str, key: int) -> HttpResponse:
    published = _opened(token)
    return _calendar(published, _class(published, key))
