"""The page of an option block or a split class."""

from __future__ import annotations

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from timetable.accounts import permissions
from timetable.accounts.views.access import planners_only
from timetable.models import Offering, Term
from timetable.terms.documents import TermData
from timetable.terms.forms.option_blocks import OptionBlockForm
from timetable.terms.views.common import in_term, posted, read_only, way_back
from timetable.terms.views.registry import TABLES


@planners_only
@in_term
def option_block(request: HttpRequest, term: Term, pk: int | None = None) -> HttpResponse:
    """`pk` is that of any of the block's sheets. Changing it takes the right to edit them all."""
    table, user = TABLES["offerings"], request.user
    if pk is None:
        sheet, members, editable = Offering(term=term), [], table.can_add(user, term)
    else:
        sheet = get_object_or_404(term.offerings.exclude(parallel=None), pk=pk)
        members = list(term.offerings.filter(parallel=sheet.parallel))
        editable = all(table.can_edit(user, row) for row in members)
    permissions.require(editable or (pk is not None and request.method != "POST"))
    form = OptionBlockForm(posted(request), source=TermData(term), instance=sheet, user=user)
    back = way_back(request, reverse("offering_list", args=[term.pk]))
    if form.is_bound and form.commit(user):
        messages.success(request, _("Saved: %(name)s.") % {"name": form.answered["name"]})
        return redirect(back)
    if not editable:
        read_only(form)
    context = {"term": term, "form": form, "members": members, "back": back, "editable": editable}
    return render(request, "terms/tables/option_block.html", context | {"section": table.section})
