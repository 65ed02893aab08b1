"""Making, checking and revoking the tokens of the API."""

from __future__ import annotations

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from timetable.accounts import audit, permissions
from timetable.accounts.tokens import digest, new_token
from timetable.models import ApiToken, User


@transaction.atomic
def issue_token(user: User, name: str) -> str:
    secret = new_token()
    audit.record(user, audit.ADDED, ApiToken.objects.create(user=user, name=name, digest=digest(secret)))
    return secret


def tokens_in_reach(user: User) -> QuerySet[ApiToken]:
    """An administrator sees and revokes everyone's."""
    tokens = ApiToken.objects.select_related("user")
    return tokens if permissions.is_admin(user) else tokens.filter(user=user)


@transaction.atomic
def revoke_token(user: User, token: ApiToken) -> None:
    audit.record(user, audit.DELETED, token)
    token.delete()


def user_of(secret: str) -> User | None:
    token = ApiToken.objects.filter(digest=digest(secret), user__is_active=True).select_related("user").first()
    if token is None:
        return None
    if token.last_used_on != timezone.localdate():
        ApiToken.objects.filter(pk=token.pk).update(last_used_on=timezone.localdate())
    return token.user
