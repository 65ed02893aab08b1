"""A term's rows as a `Problem`, and back. `load_problem(create_term(problem)) == problem`."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from django.db import transaction
from django.db.models import F

from solver.document import to_document, validate
from solver.problem import Problem
from timetable.models import Term
from timetable.terms.documents.loading import load_problem, load_with_keys, rule_of
from timetable.terms.documents.storing import rule_fields, store
from timetable.terms.edits.references import NAME_ONLY, key_of

__all__ = [
    "TermData",
    "changing",
    "create_term",
    "edit_term",
    "load_problem",
    "locked",
    "rule_fields",
    "rule_of",
    "term_document",
    "update_term",
]


def term_document(term: Term) -> dict[str, Any]:
    return to_document(load_problem(term))


@transaction.atomic
def create_term(problem: Problem) -> Term:
    """Raises InputError, and stores nothing, if the problem is inconsistent."""
    term = Term.objects.create()
    store(term, Problem((), ()), {}, validate(problem))
    return term


def update_term(term: Term, problem: Problem) -> None:
    """Makes the term hold exactly `problem`. Records are matched by name, and only changed ones are written.

    Raises InputError, and stores nothing, if the problem is inconsistent.
    """
    edit_term(term, lambda _: problem)


def edit_term(term: Term, change: Callable[[Problem], Problem]) -> Problem:
    """`update_term` with a function of the term's present data, which nobody else can change meanwhile."""
    with locked(term):
        data = TermData(term)
        after = validate(change(data.problem))
        data.save(after)
    return after


class TermData:
    """A term's problem as read once, with the way back to its rows."""

    def __init__(self, term: Term) -> None:
        self.term = term
        self.problem, self._keys = load_with_keys(term)

    def row_ids(self, table: str) -> list[int]:
        """Parallel to the problem's table."""
        return [key for _, _, key in self._keys[getattr(self.term, table).model]]

    def ids(self, table: str) -> dict[str, int]:
        if table in NAME_ONLY:
            return dict(getattr(self.term, table).values_list("name", "id"))
        return dict(zip(map(key_of, getattr(self.problem, table)), self.row_ids(table), strict=True))

    def save(self, problem: Problem) -> None:
        """Once, with a valid problem, and under a lock that was taken before the data was read."""
        store(self.term, self.problem, self._keys, problem)


@contextmanager
def locked(term: Term) -> Iterator[None]:
    """One transaction, in which other writers of this term wait their turn."""
    with transaction.atomic():
        # A write, because SQLite has no row locks. It changes no key, so PostgreSQL lets rows still refer to the term.
        Term.objects.filter(pk=term.pk).update(revision=F("revision"))
        yield


@contextmanager
def changing(term: Term) -> Iterator[None]:
    """For code that saves rows itself: undoes them and raises InputError if they leave the term inconsistent."""
    with locked(term):
        yield
        validate(load_problem(term))
