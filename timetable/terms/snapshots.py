"""A term's data of today, ready for scoring."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass, replace
from functools import cached_property

from solver.editing.board import Scorer
from solver.problem import Problem
from timetable.models import Term
from timetable.terms.documents import TermData


@dataclass
class Snapshot:
    problem: Problem

    @cached_property
    def scorer(self) -> Scorer:
        return Scorer(self.problem)

    @cached_property
    def stamp(self) -> str:
        """The same in every process for the same data: a page sends it back to say what it was showing."""
        return hashlib.sha256(repr(replace(self.problem, name="", about="", origin={})).encode()).hexdigest()[:16]


def snapshot(term: Term) -> Snapshot:
    return TermData(term).derived(Snapshot)
