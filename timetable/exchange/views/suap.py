"""The page that takes SUAP's export into a term."""

from __future__ import annotations

from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods

from solver.messages import InputError
from timetable.accounts.views.access import school_editors_only
from timetable.exchange import uploads
from timetable.exchange.forms import ConfirmForm, FilesField
from timetable.exchange.suap import import_suap, with_suap
from timetable.models import Term


class SuapForm(forms.Form):
    file = FilesField(label=_("SUAP's export for aSc TimeTables (.xml)"), widget=forms.FileInput({"accept": ".xml"}))


@school_editors_only
@require_http_methods(["GET", "HEAD", "POST"])
def suap_import(request: HttpRequest, term_id: int) -> HttpResponse:
    user: Any = request.user
    term, confirmation = get_object_or_404(Term, pk=term_id), ConfirmForm(request.POST)
    sent = request.method == "POST" and not confirmation.is_valid()
    form = SuapForm(request.POST, request.FILES) if sent else SuapForm()
    context: dict[str, Any] = {"term": term, "form": form}
    try:
        if confirmation.is_valid():
            upload = confirmation.cleaned_data["upload"]
            with transaction.atomic():
                import_suap(term, user, uploads.held(user, term, upload)[0][1])
                uploads.use_up(upload)
            messages.success(request, _("The term now has SUAP's ids."))
            return redirect("exchange", term.pk)
        if form.is_valid():
            files = form.cleaned_data["file"][:1]
            context |= {"notes": with_suap(term, files[0][1])[1], "upload": uploads.hold(user, term, files)}
    except InputError as error:
        context["faults"] = error.faults
    return render(request, "exchange/suap.html", context)
