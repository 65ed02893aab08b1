"""What the pages that edit a term share."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.http import url_has_allowed_host_and_scheme

from timetable.models import Term
from timetable.terms.documents import locked


def in_term(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Hands the view its term. A POST holds the term's lock, so what it reads is what it overwrites."""

    @wraps(view)
    def with_term(request: HttpRequest, term_id: int, **arguments: Any) -> HttpResponse:
        term = get_object_or_404(Term, pk=term_id)
        if request.method != "POST":
            return view(request, term, **arguments)
        with locked(term):
            return view(request, get_object_or_404(Term, pk=term_id), **arguments)

    return with_term


def posted(request: HttpRequest) -> Any:
    return request.POST if request.method == "POST" else None


def way_back(request: HttpRequest, otherwise: str) -> str:
    """The page that `next` names, if it is one of ours."""
    wanted = request.GET.get("next", "")
    return wanted if wanted.startswith("/") and url_has_allowed_host_and_scheme(wanted, None) else otherwise


def read_only(form: Any) -> None:
    for field in form.fields.values():
        field.disabled = True
