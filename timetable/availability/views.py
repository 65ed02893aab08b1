"""Who can be where when: the overview, one record's grid, and many at once."""

from __future__ import annotations

from contextlib import nullcontext
from typing import Any, cast

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from solver.problem import AVAILABLE, PREFERRED, RELUCTANT, UNAVAILABLE
from timetable.accounts import invitations, permissions
from timetable.accounts.views.access import admin_only, planners_only, school_editors_only, signed_in
from timetable.accounts.views.accounts import show_links
from timetable.availability import collection as collecting
from timetable.availability.forms import DayOffForm, GridForm, OverlayForm, TeacherWishesForm
from timetable.models import Term, User
from timetable.names import natural
from timetable.terms.documents import TermData, load_problem, locked
from timetable.terms.edits import days_off
from timetable.terms.forms.painting import AvailabilityField
from timetable.terms.week_marks import Week
from timetable.web.paging import matching, page_of

TABLES = {"teachers": gettext_lazy("Teachers"), "groups": gettext_lazy("Classes"), "rooms": gettext_lazy("Rooms")}
FORMS = {"teachers": TeacherWishesForm, "groups": DayOffForm, "rooms": GridForm}


def _table(request: HttpRequest) -> str:
    table = request.GET.get("table", "teachers")
    if table not in TABLES:
        raise Http404
    return table


def _records(term: Term, table: str) -> list[Any]:
    """Each with `about`: the areas, course or building by which to find several at once."""
    rows = getattr(term, table)
    if table == "teachers":
        records = sorted(rows.prefetch_related("areas"), key=lambda row: natural(row.name))
        for teacher in records:
            teacher.about = ", ".join(area.name for area in teacher.areas.all())
        return records
    owner = "course" if table == "groups" else "building"
    records = sorted(rows.select_related(owner), key=lambda row: natural(row.name))
    for record in records:
        record.about = str(getattr(record, owner) or "")
    return records


def _lock_for(request: HttpRequest, term_id: int) -> Any:
    return locked(Term(pk=term_id)) if request.method == "POST" else nullcontext()


def _overview_url(term: Term, table: str) -> str:
    return f"{reverse('availability', args=[term.pk])}?table={table}"


@planners_only
def overview(request: HttpRequest, term_id: int) -> HttpResponse:
    term, table = get_object_or_404(Term, pk=term_id), _table(request)
    problem = load_problem(term)
    records, week = _records(term, table), Week.of(problem)
    waiting = [record for record in records if table == "teachers" and record.answered_at is None]
    found = matching(request, waiting if "waiting" in request.GET else records, lambda row: (row.name, row.about))
    page = page_of(request, found)
    wishes = days_off.day_off_rules(problem, table)
    for record in page:
        grid = record.availability or week.filled(AVAILABLE)
        marks = [mark for day, row in enumerate(grid) for i, mark in enumerate(row) if (day, i) not in week.breaks]
        record.open_count = len(marks) - marks.count(UNAVAILABLE)
        record.preferred_count, record.reluctant_count = marks.count(PREFERRED), marks.count(RELUCTANT)
        record.day_off = record.name in wishes
    context = {
        "term": term,
        "table": table,
        "tables": TABLES,
        "page": page,
        "route": f"{table[:-1]}_availability",
        "total": len(records),
        "answered": len(records) - len(waiting),
        "week_count": len(week.days) * len(week.periods) - len(week.breaks),
        "may_paint": any(permissions.can_edit_availability(request.user, record) for record in records),
    }
    return render(request, "availability/overview.html", context)


@signed_in
def edit(request: HttpRequest, term_id: int, pk: int, table: str) -> HttpResponse:
    user, data = cast(User, request.user), request.POST if request.method == "POST" else None
    with _lock_for(request, term_id):
        term = get_object_or_404(Term, pk=term_id)
        record = get_object_or_404(getattr(term, table), pk=pk)
        own = table == "teachers" and permissions.is_own_teacher(user, record)
        permissions.require(own or user.is_planner)
        form = FORMS[table](data, source=TermData(term), instance=record, user=user)
        if data is not None:
            permissions.require(form.editable or own)
            if not form.editable:
                messages.error(request, _("Not saved: the collection was closed while you were editing."))
            elif form.commit(user):
                messages.success(request, _("Saved."))
                return redirect(request.path if own else _overview_url(term, table))
    context = {
        "term": term,
        "record": record,
        "form": form,
        "own": own,
        "other_terms": [row for row in permissions.own_records(user) if row != record and row.term.collection_open]
        if own
        else [],
        "back": _overview_url(term, table),
        "section": "availability" if user.is_planner else "my_availability",
    }
    status = 403 if data is not None and not form.editable else 200
    return render(request, "availability/edit.html", context, status=status)


@planners_only
def paint_many(request: HttpRequest, term_id: int) -> HttpResponse:
    table = _table(request)
    with _lock_for(request, term_id):
        term = get_object_or_404(Term, pk=term_id)
        week = Week.of(load_problem(term))
        records = {
            row.name: row for row in _records(term, table) if permissions.can_edit_availability(request.user, row)
        }
        permissions.require(records or permissions.edits_school(request.user))
        labels = {name: f"{name} · {row.about}" if row.about else name for name, row in records.items()}
        form = OverlayForm(request.POST if request.method == "POST" else None, week=week, labels=labels)
        if form.is_valid():
            chosen = set(records if form.cleaned_data["everyone"] else form.cleaned_data["names"])
            marks, describe = form.cleaned_data["marks"], AvailabilityField(week).describe
            changed = collecting.overlay(request.user, term, table, chosen, marks, describe)
            messages.success(request, _("Grids changed: %(count)s.") % {"count": changed})
            return redirect(_overview_url(term, table))
    context = {"term": term, "form": form, "whom": TABLES[table], "back": _overview_url(term, table)}
    return render(request, "availability/many.html", context | {"section": "availability"})


@school_editors_only
@require_POST
def collection(request: HttpRequest, term_id: int) -> HttpResponse:
    with _lock_for(request, term_id):
        collecting.set_collection(request.user, get_object_or_404(Term, pk=term_id), "open" in request.POST)
    return redirect("availability", term_id)


@admin_only
def invite_teachers(request: HttpRequest, term_id: int) -> HttpResponse:
    """Teachers are invited to give their availability, so this opens the collection unless told not to."""
    term, user = get_object_or_404(Term, pk=term_id), cast(User, request.user)
    if request.method == "POST":
        chosen = {int(pk) for pk in request.POST.getlist("teachers") if pk.isdecimal() and len(pk) < 20}
        if users := invitations.create_teacher_accounts(user, term, chosen):
            if not term.collection_open and "keep_closed" not in request.POST:
                with locked(term):
                    collecting.set_collection(user, term, True)
                messages.success(request, _("The collection is open: teachers can edit their own availability."))
            return show_links(request, users)
        messages.warning(request, _("Tick at least one teacher who has no account."))
    context = {"term": term, "teachers": invitations.teachers_without_account(term), "section": "availability"}
    return render(request, "accounts/invite_teachers.html", context)


@signed_in
def mine(request: HttpRequest) -> HttpResponse:
    if records := permissions.own_records(cast(User, request.user)):
        return redirect("teacher_availability", records[0].term_id, records[0].pk)
    text = _("Your account is not linked to a teacher of any term. An administrator can link it.")
    return render(request, "accounts/notice.html", {"title": _("My availability"), "text": text})
