"""Deleting a record, after saying what depends on it."""

from __future__ import annotations

from hashlib import sha256
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from solver.problem import Rule
from solver.rules.wording import describe, sheet_name
from timetable.accounts import permissions
from timetable.accounts.views.access import planners_only
from timetable.models import Term
from timetable.terms import records
from timetable.terms.documents import TermData
from timetable.terms.edits import staffing
from timetable.terms.edits.references import find
from timetable.terms.forms.replacement import ReplacementForm
from timetable.terms.views.common import in_term, posted
from timetable.terms.views.registry import TABLES, Table
from timetable.web.language import say

_MOST_SHOWN = 30


@planners_only
@in_term
def record_delete(request: HttpRequest, term: Term, table: Table, pk: int) -> HttpResponse:
    record = get_object_or_404(getattr(term, table.name), pk=pk)
    permissions.require(table.can_delete(request.user, record))
    data = TermData(term)
    found = records.dependants(data.problem, table.name, record.name)
    name = _called(data, table.name, record.name)
    seen = sha256(repr((record.revision, found)).encode()).hexdigest()
    taught = staffing.sheets_taught(data.problem, record.name) if table.name == "teachers" else []
    form = ReplacementForm(posted(request), data, record.name, taught) if taught else None
    if request.POST.get("seen") == seen and (form is None or form.is_valid()):
        user: Any = request.user
        messages.success(request, _("Deleted: %(name)s.") % {"name": name})
        records.delete_record(record, user, form.apply if form else None)
        return redirect(table.routes["list"], term.pk)
    context = {
        "term": term,
        "table": table,
        "section": table.section,
        "record": record,
        "name": name,
        "seen": seen,
        "stale": request.method == "POST" and request.POST.get("seen") != seen,
        "form": form,
        "deleted": _lists(data, found.deleted, found.deleted_rules),
        "changed": _lists(data, found.changed, found.changed_rules),
        "distances": found.distances,
    }
    return render(request, "terms/tables/delete.html", context)


def _called(data: TermData, table: str, key: str) -> str:
    """An offer sheet goes by its subject and class, not by its code."""
    return say(sheet_name(find(data.problem, table, key))) if table == "offerings" else key


def _lists(data: TermData, names: dict[str, list[str]], rules: list[Rule]) -> list[dict[str, Any]]:
    lists = []
    for name, keys in names.items():
        table, ids = TABLES[name], data.ids(name)
        items = [
            (_called(data, name, key), reverse(table.routes["edit"], args=[data.term.pk, ids[key]]))
            for key in keys[:_MOST_SHOWN]
        ]
        lists.append({"title": table.title, "count": len(keys), "items": items})
    if rules:
        rule_ids = dict(zip(map(id, data.problem.rules), data.row_ids("rules"), strict=True))
        links = [
            (describe(data.problem, rule), reverse("rule_edit", args=[data.term.pk, rule_ids[id(rule)]]))
            for rule in rules[:_MOST_SHOWN]
        ]
        lists.append({"title": _("Rules"), "count": len(rules), "items": links})
    return lists
