"""The coordinator's page of a date, the choices for one lesson, and the plan for all of them."""

from __future__ import annotations

from datetime import timedelta
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from solver.day.board import Run
from solver.day.choices import SWAP
from timetable.accounts.permissions import require
from timetable.accounts.views.access import planners_only, signed_in
from timetable.days.absences import when_absent
from timetable.days.arranging import WAITING, State, undecided
from timetable.days.offers import DAYS_AROUND, OpenDay, teaching_days
from timetable.days.views.common import Visit, cards, number_asked, seal
from timetable.days.wording import KINDS, STATUSES, lines_of

_CHOICES_SHOWN, _TIMES_SHOWN, _MOST_SHOWN = 8, 6, 150


def _lesson(visit: Visit, day: OpenDay, run: Run) -> dict[str, Any]:
    first, board = run[0], day.board
    query = f"?date={day.date}&lesson={first.entry.number}&slot={first.slot}&length={len(run)}"
    return {
        "hours": day.hours(run),
        "offering": first.entry.offering,
        "teachers": first.teachers,
        "room": first.room,
        "status": STATUSES.get(first.how),
        "unstaffed": board.unstaffed(first),
        "room_closed": board.room_closed(first),
        "decides": visit.rights.decides(day.sheet_key(first)),
        "url": reverse("day_lesson", args=[visit.term.pk]) + query,
    }


def _lessons_of_class(visit: Visit, day: OpenDay, name: str | None) -> list[dict[str, Any]]:
    lessons = {one for part in day.board.parts_of("groups", name or "") for one in day.board.of(*part)}
    return [_lesson(visit, day, run) for run in day.board.runs(lessons) if not day.board.class_away(run[0])]


@planners_only
@require_safe
def day(request: HttpRequest, term_id: int) -> HttpResponse:
    visit = Visit(request, term_id)
    term, published, rights, when = visit.term, visit.published, visit.rights, visit.school_day
    found, today = OpenDay.of(published, when), published.today
    lessons = [_lesson(visit, found, run) for run in found.board.open_runs()] if found else []
    chosen = found.schedule.find("groups", request.GET.get("class", "")) if found else None
    coming = teaching_days(published, today, today + timedelta(DAYS_AROUND))
    changed = [one for one in coming if one.date != when and one.date in published.diary.dates]
    return visit.page(
        "day",
        "day",
        date=when,
        earlier=when - timedelta(1),
        later=when + timedelta(1),
        day=found and found.day,
        open_lessons=lessons,
        may_plan=any(row["decides"] for row in lessons),
        other_days=[(one.date, count) for one in changed if (count := len(one.board.open_runs()))],
        absences=[
            (row, when_absent(row), rights.reports(row.scope, row.key))
            for row in term.absences.filter(first__lte=when, last__gte=when)
        ],
        arranged=cards(rights, published, term.arrangements.filter(state=State.AGREED, steps__date=when)),
        requests=[
            card for card in cards(rights, published, term.arrangements.filter(state__in=WAITING)) if card.actions
        ],
        undecided=[
            (step, KINDS[step.arrangement.kind], lines_of([step]), cause, rights.decides(step.arrangement.sheet))
            for step, cause in undecided(published)
        ],
        classes=found.schedule.owners("groups") if found else [],
        chosen=chosen,
        class_lessons=_lessons_of_class(visit, found, chosen) if found else [],
    )


@signed_in
@require_safe
def lesson(request: HttpRequest, term_id: int) -> HttpResponse:
    """Its coordinator sees every choice. Its teacher sees the swaps and the other times."""
    visit = Visit(request, term_id)
    found = OpenDay.of(visit.published, visit.when)
    asked = [number_asked(request, name, default) for name, default in (("lesson", -1), ("slot", 0), ("length", 1))]
    run = found.run_at(*asked) if found else ()
    if not found or not run:
        messages.warning(request, _("That lesson is no longer at this time."))
        return visit.back(visit.when)
    own = any(found.names.ref("teachers", name)[0] == visit.rights.key for name in run[0].teachers)
    decides = visit.rights.decides(found.sheet_key(run[0]))
    require(own or decides)
    over = found.date < visit.published.today or run[0].slot < found.since
    offers = [offer for offer in found.offers(run) if decides or (offer.kind == SWAP and not over)]
    times = sorted(found.other_times(run) if decides or not over else (), key=lambda one: one.awkward)
    if "all" in request.GET:
        first_offers, first_times = offers[:_MOST_SHOWN], times[:_MOST_SHOWN]
    else:  # the best few, and the best of each other kind
        best = {offer.kind: offer for offer in reversed(offers)}.values()
        first_offers = [one for at, one in enumerate(offers) if at < _CHOICES_SHOWN or any(one is b for b in best)]
        first_times = times[:_TIMES_SHOWN]
    return visit.page(
        "lesson",
        "day",
        date=found.date,
        lesson=_lesson(visit, found, run),
        parts=[_lesson(visit, found, [one]) for one in run] if len(run) > 1 else [],
        decides=decides,
        over=over,
        offers=visit.shown(first_offers, found.date),
        times=visit.shown(first_times, found.date),
        more="all" not in request.GET and len(offers) + len(times) - len(first_offers) - len(first_times),
    )


@planners_only
@require_safe
def plan(request: HttpRequest, term_id: int) -> HttpResponse:
    """Of the lessons that the visitor decides about. Nothing is stored until it is accepted."""
    visit = Visit(request, term_id)
    found = OpenDay.of(visit.published, visit.when)
    if found is None:
        return visit.back(visit.when)
    made, offers = found.plan(lambda one: visit.rights.decides(found.sheet_key(one)))
    leaves = {name: found.schedule.index.leaves(name) for name in found.schedule.classes} if made.idle else {}
    offers_shown = [(KINDS[one.kind], one.lesson, lines_of(one.steps, dated=False), one.reasons) for one in offers]
    return visit.page(
        "plan",
        "day",
        date=found.date,
        offers=offers_shown,
        sealed=seal(visit.term, offers),
        waiting=[name for name, own in leaves.items() if made.board.idle(own) > found.board.idle(own)],
    )
