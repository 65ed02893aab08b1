"""Painting many grids at once, and opening the collection. The caller holds the term's lock."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from solver.problem import AVAILABLE, Problem
from timetable.accounts import audit
from timetable.models import Term
from timetable.terms.documents import Log, change_term, create_term, load_problem
from timetable.terms.edits.references import with_record
from timetable.terms.week_marks import KEEP


def overlay(
    user: Any, term: Term, table: str, names: Collection[str], marks: Sequence[str], describe: Callable[[Any], str]
) -> int:
    """Lays `marks` over these records' grids, but where they say KEEP. Returns how many changed."""
    problem, changed, details = load_problem(term), [], []
    blank = (AVAILABLE * len(problem.periods),) * len(problem.days)
    for record in getattr(problem, table):
        old = record.availability or blank
        if record.name not in names:
            continue
        if (new := tuple("".join(map(_laid, *rows)) for rows in zip(old, marks, strict=True))) != old:
            changed.append(replace(record, availability=None if new == blank else new))
            details.append((record.name, partial(describe, old), partial(describe, new)))
    change_term(
        term, with_record(problem, table, *changed), Log(user, _("painted several availability grids of"), details)
    )
    return len(changed)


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
