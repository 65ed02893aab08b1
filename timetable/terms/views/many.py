"""Adding several records of a table, and changing or deleting several at once."""

from __future__ import annotations

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from timetable.accounts import permissions
from timetable.accounts.views.access import planners_only, school_editors_only
from timetable.models import Term
from timetable.terms import records
from timetable.terms.documents import TermData
from timetable.terms.forms.many import ChangeManyForm, SeveralForm
from timetable.terms.views.common import in_term, posted, way_back
from timetable.terms.views.listings import few
from timetable.terms.views.lists import found_records
from timetable.terms.views.registry import Table


@school_editors_only
@in_term
def record_several(request: HttpRequest, term: Term, table: Table) -> HttpResponse:
    form = SeveralForm(posted(request), TermData(term), table.name, table.form)
    if form.is_bound and form.commit(request.user):
        count = len(form.cleaned_data["names"])
        added = ngettext("%(count)s record added.", "%(count)s records added.", count)
        messages.success(request, added % {"count": count})
        if form.skipped:
            skipped = _("Already there, and left as they were: %(names)s.")
            messages.warning(request, skipped % {"names": few(form.skipped, 20)})
        return redirect(request.path if "another" in request.POST else reverse(table.routes["list"], args=[term.pk]))
    context = {"term": term, "table": table, "section": table.section, "form": form, "editable": True}
    return render(request, "terms/tables/several.html", context)


@planners_only
@require_POST
@in_term
def record_many(request: HttpRequest, term: Term, table: Table) -> HttpResponse:
    """The list posts the ticked records' `ids`, or `all` for all that its query finds. This page posts `action`."""
    data, user = TermData(term), request.user
    ids, ticked = data.ids(table.name), set(request.POST.getlist("ids"))
    if "all" in request.POST:
        keys = list(found_records(request, data, table, table.listing(data))[1])
    else:
        ticked = {key for value in ticked for key in value.split(",")}
        keys = [key for key in table.listing(data).records if str(ids[key]) in ticked]
    back = way_back(request, reverse(table.routes["list"], args=[term.pk]))
    if not permissions.edits_school(user):
        rows = getattr(term, table.name).in_bulk([ids[key] for key in keys]).values()
        permissions.require(table.owned and all(table.can_edit(user, row) for row in rows))
    if not keys:
        messages.warning(request, _("Tick some rows first."))
        return redirect(back)
    action, deletable = request.POST.get("action"), table.name == "offerings"
    if action == "delete" and deletable:
        author: Any = user
        records.delete_sheets(term, keys, author)
        messages.success(request, _("Deleted: %(name)s.") % {"name": few(keys, 20)})
        return redirect(back)
    form = ChangeManyForm(request.POST if action else None, data, table.name, table.form, keys)
    if form.is_bound and form.commit(user):
        messages.success(request, _("Saved: %(name)s.") % {"name": few(keys, 20)})
        return redirect(back)
    context = {
        "term": term,
        "table": table,
        "section": table.section,
        "form": form,
        "count": len(keys),
        "names": few(keys, 30),
        "ids": ",".join(str(ids[key]) for key in keys),
        "deletable": deletable,
        "back": back,
    }
    return render(request, "terms/tables/many.html", context)
