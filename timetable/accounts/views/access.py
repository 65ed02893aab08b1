"""Every view wears one of these. A stranger is sent to sign in; someone signed in without the right gets 403."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest
from django.http.response import HttpResponseBase

from timetable.accounts import permissions

View = Callable[..., HttpResponseBase]


def _only(allowed: Callable[[Any], bool]) -> Callable[[View], View]:
    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            if not request.user.is_authenticated:
                return redirect_to_login(request.get_full_path())
            permissions.require(allowed(request.user))
            return view(request, *args, **kwargs)

        return guarded

    return decorate


admin_only = _only(permissions.is_admin)
school_editors_only = _only(permissions.edits_school)
planners_only = _only(permissions.is_planner)
signed_in = _only(lambda user: True)
public = login_not_required
