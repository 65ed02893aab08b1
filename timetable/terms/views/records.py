"""Adding and editing the records of any table."""

from __future__ import annotations

from dataclasses import replace
from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from solver.messages import InputError
from solver.rules.wording import describe
from timetable.accounts import permissions
from timetable.accounts.views.access import planners_only
from timetable.models import Term
from timetable.terms import records
from timetable.terms.documents import TermData
from timetable.terms.edits import sheet_rules
from timetable.terms.forms.sheets import OfferingForm
from timetable.terms.views.common import in_term, posted, read_only, way_back
from timetable.terms.views.lists import chosen, curriculum_offer
from timetable.terms.views.registry import Table
from timetable.web.language import say


@planners_only
@in_term
def record_edit(request: HttpRequest, term: Term, table: Table, pk: int | None = None) -> HttpResponse:
    """Someone who may not change the record reads it in the same form."""
    rows, user = getattr(term, table.name), request.user
    record = rows.model(term=term) if pk is None else get_object_or_404(rows, pk=pk)
    editable = table.can_add(user, term) if pk is None else table.can_edit(user, record)
    permissions.require(editable or (pk is not None and request.method != "POST"))
    data = TermData(term)
    initial = _prefilled(request, data, table) if pk is None else None
    form = table.form(posted(request), source=data, instance=record, user=user, initial=initial)
    if isinstance(form, OfferingForm) and pk is None and "meeting" in request.GET:
        form.start_meeting()
        table = replace(table, new=_("New meeting"))
    back = way_back(request, reverse(table.routes["list"], args=[term.pk]))
    if form.is_bound and form.commit(user):
        messages.success(request, _("Saved: %(name)s.") % {"name": form.key})
        for remark in form.remarks:
            messages.warning(request, remark)
        if "another" not in request.POST:
            return redirect(back)
        query = request.GET.dict() | {"like": TermData(term).ids(table.name)[form.key]}
        return redirect(f"{request.path}?{urlencode(query)}")
    if not editable:
        read_only(form)
    elif pk is None:
        form.sections()[0].fields[0][0].field.widget.attrs["autofocus"] = True
    context = {
        "term": term,
        "table": table,
        "section": table.section,
        "record": record,
        "form": form,
        "back": back,
        "editable": editable,
        "deletable": pk is not None and table.can_delete(user, record),
        "has_grid": pk is not None and table.name in ("teachers", "groups", "rooms"),
    }
    if pk is not None and table.name == "groups":
        context |= curriculum_offer(request, data, record.name)
    if pk is not None and table.name == "offerings":
        ids, numbers = data.row_ids("rules"), sheet_rules.rules_on(data.problem, record.name)
        rules = [(ids[number], data.problem.rules[number]) for number in numbers]
        context["rules"] = [(key, describe(data.problem, rule), rule) for key, rule in rules if rule.active]
    return render(request, "terms/tables/record.html", context)


def _prefilled(request: HttpRequest, data: TermData, table: Table) -> dict[str, Any]:
    """A new record starts `like` the one just saved, or a new sheet with the class, teacher or subject in the query."""
    if name := chosen(request, data, "like", table.name):
        row = getattr(data.term, table.name).get(name=name)
        last = table.form(None, source=data, instance=row, user=request.user).initial
        return {field: last.get(field) for field in table.form.remembered}
    if table.name != "offerings":
        return {}
    group, teacher = chosen(request, data, "group", "groups"), chosen(request, data, "teacher", "teachers")
    return {
        "subject": chosen(request, data, "subject", "subjects"),
        "groups": [group] if group else [],
        "teachers": [teacher] if teacher else [],
    }


@planners_only
@require_POST
@in_term
def curriculum_sheets(request: HttpRequest, term: Term) -> HttpResponse:
    wanted = set(request.POST.getlist("group"))
    groups = [group for group in term.groups.select_related("course") if str(group.pk) in wanted]
    permissions.require(all(permissions.can_edit_group(request.user, group) for group in groups))
    user: Any = request.user
    doubles = request.POST.get("split") == "doubles"
    try:
        codes = records.make_curriculum_sheets(term, {group.name for group in groups}, doubles, user)
    except InputError as error:
        messages.error(request, say(error))
    else:
        text = ngettext("%(count)s offer sheet made.", "%(count)s offer sheets made.", len(codes))
        messages.success(request, text % {"count": len(codes)})
    only = f"?group={groups[0].pk}" if len(groups) == 1 else ""
    return redirect(reverse("offering_list", args=[term.pk]) + only)
