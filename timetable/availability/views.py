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

from solver.problem import AVAILABLE, PREFERRED, RELUCTANT, UNAVAILABLE, Problem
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
from timetable.terms.forms.people import own_course_names
from timetable.terms.needs import needs_of
from timetable.terms.week_marks import Week
from timetable.web.paging import matching, page_of

TABLES = {"teachers": gettext_lazy("Teachers"), "groups": gettext_lazy("Classes"), "rooms": gettext_lazy("Rooms")}
FORMS = {"teachers": TeacherWishesForm, "groups": DayOffForm, "rooms": GridForm}


def _table(request: HttpRequest) -> str:
    table = request.GET.get("table", "teachers")
    if table not in TABLES:
        raise Http404
    return table


def _about(record: Any) -> str:
    """The areas, course or building by which to find several at once."""
    return (
        ", ".join(getattr(record, "areas", ()))
        or getattr(record, "course", None)
        or getattr(record, "building", None)
        or ""
    )


def _paintable(user: Any, data: TermData, table: str) -> list[Any]:
    """The records whose grids the user may paint. Among teachers and among rooms, one stands for all."""
    records = sorted(getattr(data.problem, table), key=lambda record: natural(record.name))
    if table == "groups":
        courses = own_course_names(user, data.term)
        return [record for record in records if courses is None or record.course in courses]
    first = getattr(data.term, table).first()
    return records if first and permissions.can_edit_availability(user, first) else []


def _lock_for(request: HttpRequest, term_id: int) -> Any:
    return locked(Term(pk=term_id)) if request.method == "POST" else nullcontext()


def _overview_url(term: Term, table: str) -> str:
    return f"{reverse('availability', args=[term.pk])}?table={table}"


def _counts(problem: Problem, record: Any) -> dict[str, int]:
    """A record's own marks, outside the times closed to everyone and the shifts that it does not have."""
    shifts = (
        problem.index.shift_grid(record)
        if getattr(record, "shifts", ()) or getattr(record, "day_lengths", ())
        else None
    )
    grid, breaks = record.availability or Week.of(problem).filled(AVAILABLE), set(problem.breaks)
    marks = [
        mark
        for day, row in enumerate(grid)
        for period, mark in enumerate(row)
        if (day, period) not in breaks and not (shifts and shifts[day][period] == UNAVAILABLE)
    ]
    counts = {"preferred_count": marks.count(PREFERRED), "reluctant_count": marks.count(RELUCTANT)}
    return counts | {"open_count": len(marks) - marks.count(UNAVAILABLE)}


def _tell_saved(request: HttpRequest, term: Term, table: str, name: str) -> bool:
    """Returns whether the teacher's lessons still fit."""
    needs = needs_of(load_problem(term), name) if table == "teachers" else None
    if needs and (needs.shortfall or any(one.closed for one in needs.commitments)):
        messages.warning(request, _("Saved, but the lessons do not fit in the periods left open. See below."))
        return False
    messages.success(request, _("Saved."))
    return True


@planners_only
def overview(request: HttpRequest, term_id: int) -> HttpResponse:
    term, table = get_object_or_404(Term, pk=term_id), _table(request)
    data = TermData(term)
    problem, ids = data.problem, data.ids(table)
    records = sorted(getattr(problem, table), key=lambda record: natural(record.name))
    silent = set(term.teachers.filter(answered_at=None).values_list("name", flat=True) if table == "teachers" else ())
    listed = [record for record in records if record.name in silent] if "waiting" in request.GET else records
    page = page_of(request, matching(request, listed, lambda record: (record.name, _about(record))))
    wishes = days_off.day_off_rules(problem, table)
    answers = term.teachers.filter(pk__in=[ids[record.name] for record in page] if table == "teachers" else [])
    answered_at = dict(answers.values_list("name", "answered_at"))
    rows = [
        {"pk": ids[record.name], "name": record.name, "about": _about(record), "day_off": record.name in wishes}
        | {"priority": getattr(record, "priority", None), "answered_at": answered_at.get(record.name)}
        | _counts(problem, record)
        for record in page
    ]
    context = {
        "term": term,
        "table": table,
        "tables": TABLES,
        "page": page,
        "rows": rows,
        "route": f"{table[:-1]}_availability",
        "total": len(records),
        "answered": len(records) - len(silent),
        "week_count": len(problem.days) * len(problem.periods) - len(problem.breaks),
        "may_paint": bool(_paintable(request.user, data, table)),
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
                fits = _tell_saved(request, term, table, record.name)
                return redirect(request.path if own or not fits else _overview_url(term, table))
    context = {
        "term": term,
        "record": record,
        "form": form,
        "own": own,
        "needs": needs_of(form.problem, record.name) if table == "teachers" else None,
        "shifts": getattr(form.record, "shifts", ()),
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
        records = {row.name: _about(row) for row in _paintable(request.user, TermData(term), table)}
        permissions.require(records or permissions.edits_school(request.user))
        labels = {name: f"{name} · {about}" if about else name for name, about in records.items()}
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
