"""The page on which people make and revoke their API tokens."""

from __future__ import annotations

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST

from timetable.accounts.api_tokens import issue_token, revoke_token, tokens_in_reach
from timetable.accounts.forms.api_tokens import TokenForm
from timetable.accounts.views.access import planners_only


@planners_only
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def token_list(request: HttpRequest) -> HttpResponse:
    user: Any = request.user
    form, secret = TokenForm(request.POST if request.method == "POST" else None), None
    if form.is_valid():
        form, secret = TokenForm(), issue_token(user, form.cleaned_data["name"])
    return render(request, "exchange/tokens.html", {"form": form, "secret": secret, "tokens": tokens_in_reach(user)})


@planners_only
@require_POST
def token_revoke(request: HttpRequest, pk: int) -> HttpResponse:
    user: Any = request.user
    revoke_token(user, get_object_or_404(tokens_in_reach(user), pk=pk))
    messages.success(request, _("The token was revoked."))
    return redirect("api_token_list")
