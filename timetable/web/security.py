"""What guards every request: the Content-Security-Policy, the size limit, and whom sign-in throttling counts."""

from __future__ import annotations

import ipaddress
from collections.abc import Callable, Mapping
from typing import Any

from django.conf import settings
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from solver.limits import MAX_FILE_BYTES
from timetable.names import caseless

Handler = Callable[[HttpRequest], HttpResponse]

POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; "  # Bootstrap draws its ticks with data: images
    "base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)
MAX_REQUEST_BYTES = MAX_FILE_BYTES + 1024 * 1024  # a file and the form around it


def security_headers(handle: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = handle(request)
        response.headers.setdefault("Content-Security-Policy", POLICY)
        # Staff rooms share computers: no page comes from a cache without asking who is signed in now.
        response.headers.setdefault("Cache-Control", "private, no-cache")
        return response

    return middleware


def request_limits(handle: Handler) -> Handler:
    """Django bounds a form's fields but not its files, which it would write to disk before any view could object."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if "\0" in request.path or "%00" in request.META.get("QUERY_STRING", ""):
            raise BadRequest("A NUL in the address")  # PostgreSQL cannot search for one
        length = str(request.META.get("CONTENT_LENGTH") or "")
        if not length.isdecimal() or int(length[:20]) <= MAX_REQUEST_BYTES:
            return handle(request)
        cause = _("Nothing was stored: the most that can be sent at once is %(size)s MB.")
        cause %= {"size": MAX_FILE_BYTES // 2**20}
        if request.content_type == "application/json":
            return JsonResponse({"detail": cause}, status=413)
        return render(request, "accounts/notice.html", {"title": _("The file is too large"), "text": cause}, status=413)

    return middleware


def client_address(request: HttpRequest) -> str | None:
    """Behind the proxy, the address that the proxy itself appended. The ones before it are the client's own word."""
    forwarded = request.headers.get("X-Forwarded-For", "") if settings.PRODUCTION else ""
    for candidate in (forwarded.rpartition(",")[2], request.META.get("REMOTE_ADDR", "")):
        try:
            return str(ipaddress.ip_address(candidate.strip().partition("%")[0]))
        except ValueError:
            continue
    return None


def attempted_name(request: HttpRequest, credentials: Mapping[str, Any] | None) -> str:
    """All the spellings that sign in to one account count as one."""
    typed = str((credentials or request.POST).get("username") or "")
    return caseless(typed).strip().replace("\0", "")


def locked_out(request: HttpRequest, response: HttpResponse | None = None, credentials: Any = None) -> HttpResponse:
    text = _("Wait %(minutes)s minutes and try again, or ask an administrator for a new sign-in link.")
    text %= {"minutes": settings.AXES_COOLOFF_TIME.seconds // 60}
    return render(request, "accounts/notice.html", {"title": _("Too many wrong passwords"), "text": text}, status=429)


def forged(request: HttpRequest, reason: str = "") -> HttpResponse:
    text = _("Nothing was changed. Go back, reload the page and try again. Quadro needs cookies to be allowed.")
    return render(request, "accounts/notice.html", {"title": _("This form has expired"), "text": text}, status=403)
