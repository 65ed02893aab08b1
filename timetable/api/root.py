"""The JSON API. A token acts as its account, with the permissions that the account has on the pages."""

from __future__ import annotations

from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from ninja import NinjaAPI, Swagger
from ninja.errors import AuthenticationError, HttpError, ValidationError
from ninja.security import HttpBearer

from solver.messages import InputError
from timetable.accounts import permissions
from timetable.accounts.api_tokens import user_of
from timetable.accounts.views.access import planners_only
from timetable.api import days, files, runs, terms
from timetable.exchange.whole_terms import Outdated, OutOfReach
from timetable.models import User
from timetable.web.language import say


class Token(HttpBearer):
    def authenticate(self, request: HttpRequest, token: str) -> User | None:
        user = user_of(token)
        permissions.require(user is None or permissions.is_planner(user))
        return user


api = NinjaAPI(
    title="Quadro API",
    version="1",
    description="Make a token under your name in Quadro's top bar, and send it as `Authorization: Bearer TOKEN`.",
    urls_namespace="api",
    auth=Token(),
    docs=Swagger(settings={"validatorUrl": None}),  # by default the page would call an outside service
    docs_decorator=planners_only,
)
api.add_router("", terms.router)
api.add_router("", days.router)
api.add_router("", runs.router)
api.add_router("", files.router)


def _refusal(request: HttpRequest, status: int, detail: str, faults: Any = ()) -> HttpResponse:
    errors = [{"place": place, "cause": cause} for place, cause in faults]
    return api.create_response(request, {"detail": detail, "errors": errors}, status=status)


@api.exception_handler(InputError)
def _bad_input(request: HttpRequest, error: Any) -> HttpResponse:
    faults = [(say(fault.place), say(fault.cause)) for fault in error.faults]
    return _refusal(request, 403 if isinstance(error, OutOfReach) else 422, _("Nothing was changed."), faults)


@api.exception_handler(ValidationError)
def _bad_request(request: HttpRequest, error: Any) -> HttpResponse:
    return _refusal(
        request, 422, _("Nothing was changed."), [(str(row["loc"][-1]), row["msg"]) for row in error.errors]
    )


@api.exception_handler(Outdated)
def _outdated(request: HttpRequest, error: Any) -> HttpResponse:
    return _refusal(request, 412, _("The term has changed since you read it. Read it again."))


@api.exception_handler(PermissionDenied)
def _forbidden(request: HttpRequest, error: Any) -> HttpResponse:
    return _refusal(request, 403, _("This token's account may not do this."))


@api.exception_handler(AuthenticationError)
def _unknown_token(request: HttpRequest, error: Any) -> HttpResponse:
    response = _refusal(request, 401, _("The token is missing, wrong or revoked."))
    response["WWW-Authenticate"] = "Bearer"
    return response


@api.exception_handler(HttpError)
def _other(request: HttpRequest, error: Any) -> HttpResponse:
    return _refusal(request, error.status_code, str(error))
