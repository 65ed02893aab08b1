"""Painting many grids at once, and opening the collection. The caller holds the term's lock."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from functools import partial
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from solver.problem import AVAILABLE, Problem
from timetable.accounts import audit
from timetable.availability import days_off, preferences
from timetable.availability.preferences import Holder
from timetable.models import Term
from timetable.terms.documents import create_term
from timetable.terms.week_marks import KEEP, Week


def overlay(
    user: Any, week: Week, records: Sequence[Holder], marks: Sequence[str], describe: Callable[[Any], str]
) -> list[Holder]:
    """Lays `marks` over each record's grid, but where they say KEEP. Returns the records that changed."""
    blank, wishes = week.filled(AVAILABLE), days_off.day_off_rules(week, records)
    changed: list[Any] = []
    details = []
    for record in records:
        old = record.availability or blank
        new = ["".join(map(_laid, *rows)) for rows in zip(old, marks, strict=True)]
        if new != old:
            record.availability = None if new == blank else new
            record.revision += 1
            changed.append(record)
            details.append((record.name, partial(describe, old), partial(describe, new)))
            days_off.set_day_off(week, record, wishes.get(record.name), record.name in wishes)
    if changed:
        type(changed[0]).objects.bulk_update(changed, ["availability", "revision"], batch_size=200)
        audit.record(user, _("painted several availability grids"), None, details, term=changed[0].term)
        preferences.price_marks(user, changed)
    return changed


def _laid(old: str, mark: str) -> str:
    return old if mark == KEEP else mark


def set_collection(user: Any, term: Term, is_open: bool) -> None:
    if term.collection_open != is_open:
        term.collection_open = is_open
        term.save(update_fields=["collection_open"])
        audit.record(user, _("opened the collection of") if is_open else _("closed the collection of"), term)


def mark_answered(term: Term, names: Collection[str]) -> None:
    keys = [key for key, name in term.teachers.values_list("pk", "name") if name in names]
    term.teachers.filter(pk__in=keys).update(answered_at=timezone.now())


def import_term(problem: Problem) -> Term:
    """A new term from a file. A teacher who comes with a grid has answered, unlike one copied from another term."""
    term = create_term(problem)
    mark_answered(term, {teacher.name for teacher in problem.teachers if teacher.availability})
    return term
