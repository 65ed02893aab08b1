"""A term's data of today, ready for scoring."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from solver.editing.board import Board, Scorer
from solver.problem import Problem
from solver.solution import from_rows
from timetable.models import Term
from timetable.terms.documents import TermData


@dataclass
class Snapshot:
    problem: Problem
    _last_board: tuple[list[dict[str, Any]], Board] | None = None

    @cached_property
    def scorer(self) -> Scorer:
        return Scorer(self.problem)

    @cached_property
    def stamp(self) -> str:
        """The same in every process for the same data: a page sends it back to say what it was showing."""
        return hashlib.sha256(repr(replace(self.problem, name="", about="", origin={})).encode()).hexdigest()[:16]

    def board(self, rows: list[dict[str, Any]]) -> Board:
        """The latest is kept, with what it has scored: an editor asks about one draft many times between moves."""
        last = self._last_board
        if last is None or last[0] != rows:
            last = self._last_board = list(rows), Board(self.scorer, from_rows(self.problem, rows))
        return last[1]


def snapshot(term: Term) -> Snapshot:
    return TermData(term).derived(Snapshot)
