"""A term's data of today. Each process keeps its latest readings, and one query tells whether they still hold."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeVar

from django.db import connection, transaction

from solver.document import to_document
from solver.problem import Problem
from timetable.models import Term
from timetable.terms.documents.loading import Reading, load

Derived = TypeVar("Derived")

_MOST_TERMS = 8
_readings: dict[int, Reading] = {}  # by term, the least recently used first
_guard = threading.Lock()


class TermData:
    """A term's problem, with the way back to its rows. `problem` is the same object for as long as `stamp` stays."""

    def __init__(self, term: Term) -> None:
        self.term, self.reading = term, _current(term.pk)
        self.problem, self.stamp = self.reading.problem, self.reading.stamp

    def row_ids(self, table: str) -> list[int]:
        """Parallel to the problem's table."""
        return [row.pk for row in self.reading.rows[table]]

    def ids(self, table: str) -> Mapping[str, int]:
        return self.reading.ids[table]

    def derived(self, make: Callable[[Problem], Derived]) -> Derived:
        """`make(problem)`, kept until the term changes. It is shared by all readers, whatever their language."""
        kept = self.reading.derived
        if make not in kept:
            kept[make] = make(self.problem)
        return kept[make]  # type: ignore[no-any-return]

    def has_derived(self, make: Callable[[Problem], object]) -> bool:
        return make in self.reading.derived


def load_problem(term: Term) -> Problem:
    """What the database holds now, whatever is stale on `term`."""
    return _current(term.pk).problem


def term_document(term: Term) -> dict[str, Any]:
    return to_document(load_problem(term))


def forget_readings() -> None:
    """For code that has written a term's rows without `change_term`, as a test's setup may."""
    with _guard:
        _readings.clear()


def _current(term_id: int) -> Reading:
    stamps = Term.objects.values_list("stamp", flat=True)
    reading, stamp = _readings.get(term_id), stamps.get(pk=term_id)
    earlier = reading
    while reading is None or reading.stamp != stamp:
        with _one_moment():
            try:
                reading = load(term_id, earlier)
            except KeyError:  # inside a transaction on PostgreSQL, a change may be committed between two queries
                if stamps.get(pk=term_id) == stamp:
                    raise
            stamp = stamps.get(pk=term_id)
    other = _readings.get(term_id)  # another thread may have read the same meanwhile
    return keep(term_id, other if other and other.stamp == stamp else reading)


def keep(term_id: int, reading: Reading) -> Reading:
    with _guard:
        _readings.pop(term_id, None)
        _readings[term_id] = reading
        if len(_readings) > _MOST_TERMS:
            del _readings[next(iter(_readings))]
    return reading


@contextmanager
def _one_moment() -> Iterator[None]:
    """Makes many queries see the same state, without making writers wait."""
    if connection.in_atomic_block:
        yield
        return
    postgres = connection.vendor == "postgresql"
    with connection.cursor() as cursor:
        if postgres:
            with transaction.atomic():
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
                yield
            return
        cursor.execute("BEGIN DEFERRED")  # `atomic` would take SQLite's write lock
        try:
            yield
        finally:
            cursor.execute("COMMIT")
