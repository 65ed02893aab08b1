"""Making, naming, copying and deleting drafts."""

from __future__ import annotations

from typing import Any

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from solver.limits import MAX_NAME
from timetable.accounts import audit, permissions
from timetable.models import Term, Timetable
from timetable.terms.timetables import pins_today, rows_today


def can_manage(user: Any, draft: Timetable) -> bool:
    """Renaming and deleting a draft is for those who edit the whole school, and for whoever made it."""
    own = permissions.is_planner(user) and draft.created_by_id == user.pk
    return draft.is_draft and (own or permissions.edits_school(user))


@transaction.atomic
def new_draft(term: Term, user: Any, name: str, source: Timetable | None = None) -> Timetable:
    """A copy of `source`, with its pins, or else a draft with every lesson in the tray."""
    lessons, pins = (rows_today(source), pins_today(source)) if source else ([], [])
    draft = term.timetables.create(name=name[:MAX_NAME], lessons=lessons, pins=pins, created_by=user)
    audit.record(user, audit.ADDED, draft, [(_("Copy of"), "", source.name)] if source else [])
    return draft


@transaction.atomic
def rename_draft(draft: Timetable, user: Any, name: str) -> None:
    old, draft.name = draft.name, name
    draft.save(update_fields=["name"])
    audit.record(user, audit.CHANGED, draft, [(_("name"), old, name)])


@transaction.atomic
def delete_draft(draft: Timetable, user: Any) -> None:
    audit.record(user, audit.DELETED, draft)
    draft.delete()
