"""Reading the change log."""

from __future__ import annotations

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from timetable.accounts.views.access import admin_only, planners_only
from timetable.models import Change, Term
from timetable.web.language import say
from timetable.web.paging import matching, page_of


@admin_only
def change_log(request: HttpRequest) -> HttpResponse:
    return _log(request, Change.objects.select_related("term"), None)


@planners_only
def term_log(request: HttpRequest, term_id: int) -> HttpResponse:
    term = get_object_or_404(Term, pk=term_id)
    return _log(request, term.changes.all(), term)


def _log(request: HttpRequest, changes: QuerySet[Change], term: Term | None) -> HttpResponse:
    if not request.GET.get("q", "").strip():
        page = page_of(request, changes)
    else:
        heads = changes.values_list("pk", "user_name", "action", "noun", "name").iterator()
        page = page_of(request, matching(request, heads, lambda head: map(say, head[1:])))
        page.object_list = changes.filter(pk__in=[head[0] for head in page.object_list])
    return render(request, "accounts/log/list.html", {"term": term, "page": page})
