"""A term's data of today, ready for scoring."""

from __future__ import annotations

import hashlib
from collections import deque
from dataclasses import dataclass, replace
from typing import Any

from solver.editing.board import Board, Scorer
from solver.problem import Problem
from solver.solution import from_rows
from timetable.models import Term
from timetable.terms.documents import load_problem


@dataclass
class Snapshot:
    """`stamp` is the same in every process for the same data: a page sends it back to say what it was showing."""

    problem: Problem
    scorer: Scorer
    stamp: str
    read_at: object = None  # where the term's change log ended when the rows were last found to match
    _last_board: tuple[list[dict[str, Any]], Board] | None = None

    def board(self, rows: list[dict[str, Any]]) -> Board:
        """The latest is kept, with what it has scored: an editor asks about one draft many times between moves."""
        last = self._last_board
        if last is None or last[0] != rows:
            last = self._last_board = list(rows), Board(self.scorer, from_rows(self.problem, rows))
        return last[1]


_recent: deque[Snapshot] = deque(maxlen=4)


def snapshot(term: Term, shown: str | None = None) -> Snapshot:
    """The rows are read every time, so nothing has to invalidate this. What is derived from them is kept.

    A request that only gives advice may pass the stamp of the data `shown` on its page. While the change log has not
    grown, it gets that data without reading the rows. Whatever writes must not: the log is no proof.
    """
    log_end = (term.pk, term.created_at, term.changes.values_list("pk", flat=True).first())
    known = tuple(_recent)
    if found := next((one for one in known if (one.stamp, one.read_at) == (shown, log_end)), None):
        return found
    problem = load_problem(term)
    if not (found := next((one for one in known if one.problem == problem), None)):
        stamp = hashlib.sha256(repr(replace(problem, name="", about="", origin={})).encode()).hexdigest()[:16]
        found = Snapshot(problem, Scorer(problem), stamp)
        _recent.appendleft(found)
    found.read_at = log_end
    return found
