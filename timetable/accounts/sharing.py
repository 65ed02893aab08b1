"""Making and revoking calendar feeds and the public link."""

from __future__ import annotations

from typing import Any

from django.db import transaction

from timetable.accounts import audit, permissions
from timetable.models import Feed, Group, PublicLink, Room, Teacher, Term, User

FeedOwner = Teacher | Group | Room


def can_manage_feed(user: Any, record: FeedOwner) -> bool:
    if isinstance(record, Teacher) and permissions.is_own_teacher(user, record):
        return True
    return permissions.can_edit_group(user, record) if isinstance(record, Group) else permissions.edits_school(user)


def _owned_by(record: FeedOwner) -> dict[str, Any]:
    return {"term_id": record.term_id, str(record._meta.model_name): record}


@transaction.atomic
def set_feed(record: FeedOwner, user: User, on: bool) -> None:
    """Asking twice gives the same address. Only revoking ends one."""
    _switch(Feed, _owned_by(record), user, on)


def revoke_feeds_of(account: User, user: User) -> None:
    """Those of the teacher that an active account stands for, in every term."""
    for teacher in permissions.own_records(account):
        set_feed(teacher, user, on=False)


@transaction.atomic
def set_public_link(term: Term, user: User, on: bool) -> None:
    _switch(PublicLink, {"term": term}, user, on)


def _switch(table: type[Feed] | type[PublicLink], owner: dict[str, Any], user: User, on: bool) -> None:
    if on:
        row, created = table.objects.get_or_create(**owner)
        if created:
            audit.record(user, audit.ADDED, row)
    elif found := table.objects.filter(**owner).first():
        audit.record(user, audit.DELETED, found)
        found.delete()
