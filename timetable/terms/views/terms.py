"""The list of terms, the assistant that starts one, and a term's own settings."""

from __future__ import annotations

from typing import Any

from django.contrib import messages
from django.db import transaction
from django.db.models import Count, Exists, OuterRef
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from timetable.accounts import audit, permissions
from timetable.accounts.views.access import admin_only, planners_only
from timetable.models import Group, Offering, Teacher, Term, Timetable
from timetable.terms import lifecycle
from timetable.terms.documents import TermData, create_term
from timetable.terms.edits.presets import PRESETS
from timetable.terms.forms.base import ProblemForm
from timetable.terms.forms.terms import CopyTermForm, NewTermForm, TermForm
from timetable.terms.forms.week import WeekForm
from timetable.terms.views.common import in_term, posted, read_only
from timetable.web.paging import matching, page_of


@planners_only
def term_list(request: HttpRequest) -> HttpResponse:
    published = Timetable.objects.filter(term=OuterRef("pk"), starts_on__isnull=False, withdrawn_at=None)
    every = list(Term.objects.annotate(published=Exists(published)))
    page = page_of(request, matching(request, every, lambda term: (term.name,)))
    counts = [
        dict(model.objects.filter(term__in=list(page)).values_list("term").annotate(Count("id")).order_by())
        for model in (Group, Teacher, Offering)
    ]
    rows = [(term, [count.get(term.pk, 0) for count in counts]) for term in page]
    return render(request, "terms/list.html", {"page": page, "rows": rows, "count": len(every)})


@admin_only
def term_new(request: HttpRequest) -> HttpResponse:
    """Without `start` in the query, asks what to start from."""
    start, user = request.GET.get("start", ""), request.user
    if start == "copy":
        return _copy(request)
    if start not in PRESETS:
        return render(request, "terms/start.html", {"presets": PRESETS, "can_copy": Term.objects.exists()})
    form = NewTermForm(posted(request), PRESETS[start])
    if form.is_valid():
        with transaction.atomic():
            term = create_term(form.problem)
            audit.record(user, audit.ADDED, term)
        return redirect(term)
    return render(request, "terms/new.html", {"form": form, "preset": PRESETS[start]})


def _copy(request: HttpRequest) -> HttpResponse:
    form = CopyTermForm(posted(request), initial={"source": request.GET.get("source")})
    if form.is_valid():
        user: Any = request.user
        term = lifecycle.copy_term(user=user, **form.cleaned_data)
        messages.success(request, _("The term was copied. Give it its dates and holidays."))
        if term.timetables.exists():
            messages.info(request, _("Its timetable is a draft under Versions. When the data is ready, repair it."))
        elif form.cleaned_data["draft"]:
            messages.info(request, _("No timetable came along: there was none, or the offer sheets were left out."))
        return redirect("term_settings", term.pk)
    return render(request, "terms/copy.html", {"form": form})


@planners_only
@in_term
def term_settings(request: HttpRequest, term: Term) -> HttpResponse:
    return _edit(request, term, TermForm, _("Name and calendar"))


@planners_only
@in_term
def term_week(request: HttpRequest, term: Term) -> HttpResponse:
    return _edit(request, term, WeekForm, _("Days and periods"))


def _edit(request: HttpRequest, term: Term, form_class: type[ProblemForm], title: str) -> HttpResponse:
    editable = permissions.edits_school(request.user)
    permissions.require(editable or request.method != "POST")
    form = form_class(posted(request), source=TermData(term), instance=term, user=request.user)
    if form.is_bound and form.commit(request.user):
        messages.success(request, _("Saved: %(name)s.") % {"name": title})
        return redirect(term)
    if not editable:
        read_only(form)
    context = {"term": term, "form": form, "title": title, "editable": editable, "back": term.get_absolute_url()}
    return render(request, "terms/edit.html", context | {"section": "term_week"})


@admin_only
@in_term
def term_delete(request: HttpRequest, term: Term) -> HttpResponse:
    if request.POST.get("sure"):
        user: Any = request.user
        messages.success(request, _("Deleted: %(name)s.") % {"name": term})
        lifecycle.delete_term(term, user)
        return redirect("term_list")
    counts = [
        (_("Offer sheets"), term.offerings.count()),
        (_("Classes"), term.groups.count()),
        (_("Teachers"), term.teachers.count()),
        (_("Rooms"), term.rooms.count()),
        (_("Rules"), term.rules.count()),
        (_("Drafts"), term.timetables.filter(starts_on=None).count()),
        (_("Published timetables"), term.timetables.exclude(starts_on=None).count()),
    ]
    return render(request, "terms/delete.html", {"term": term, "counts": [row for row in counts if row[1]]})
