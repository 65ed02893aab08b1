"""Which question a model asks of a problem."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass

from solver.diagnosis.demands import Demand
from solver.solution import Solution


@dataclass(frozen=True)
class Query:
    """By default: the cheapest timetable that meets every demand."""

    hint: Solution | None = None
    free: Collection[int] | None = None  # the other lessons stay where `hint` has them
    kept: frozenset[Demand] | None = None  # the other demands are dropped
    elastic: frozenset[Demand] = frozenset()  # not among `kept`: each may give way, and the model tells which did
    tolerated: frozenset[Demand] = frozenset()  # hard rules whose breaches are counted, not forbidden
    priced: bool = True  # False leaves the wishes out
