"""Accounts that an install makes for itself, each with a generated password that is shown once."""

from __future__ import annotations

from typing import NamedTuple

from django.utils.crypto import get_random_string

from timetable.models import Role, User

_UNMISTAKABLE = "abcdefghjkmnpqrstuvwxyz23456789"


class Credentials(NamedTuple):
    username: str
    password: str


def create_account(username: str, role: Role, **fields: object) -> Credentials | None:
    """None if the name is taken."""
    if User.objects.named(username):
        return None
    password = "-".join(get_random_string(4, _UNMISTAKABLE) for _ in range(4))
    User.objects.create_user(username, "", password, role=role, **fields)
    return Credentials(username, password)


def create_first_admin() -> Credentials | None:
    return None if User.objects.filter(role=Role.ADMIN).exists() else create_account("admin", Role.ADMIN)
