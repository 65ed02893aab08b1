"""The button "Make this matter more" of a result's figures."""

from __future__ import annotations

from urllib.parse import unquote, urlencode

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from solver.messages import InputError, Text
from solver.rules.wording import describe
from timetable.accounts.views.access import school_editors_only
from timetable.models import Timetable
from timetable.terms.documents import load_problem
from timetable.versions import emphasis
from timetable.web.language import say

_RAISED = Text("“{rule}” now weighs {new} instead of {old}.")
_ADDED = Text("The rule “{rule}” was added, with weight {new}.")
_AGAIN = Text("{changes} Generate again to see what it brings.")


@school_editors_only
@require_POST
def matter_more(request: HttpRequest, pk: int) -> HttpResponse:
    version = get_object_or_404(Timetable.objects.select_related("term"), pk=pk)
    key, teacher = request.POST.get("figure", ""), unquote(request.POST.get("teacher", ""))
    try:
        changed = emphasis.matter_more(version, request.user, key, teacher)
    except InputError as error:
        messages.error(request, say(error.faults[0]))
    else:
        problem = load_problem(version.term)
        told = [
            (_RAISED if old else _ADDED).fill(rule=describe(problem, new), new=new.weight, old=old and old.weight)
            for old, new in changed
        ]
        if told:
            messages.success(request, say(_AGAIN.fill(changes=Text.joined(" ", told[:3] + ["…"] * bool(told[3:])))))
        else:
            messages.info(request, _("Nothing was changed: no wish that could weigh more stands behind this figure."))
    return redirect(f"{version.get_absolute_url()}?{urlencode({'figure': key})}")
