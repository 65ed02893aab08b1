"""The catalogue of rules. Each module enters its kinds when it is imported."""

from solver.rules import blocks, changes, day, edges, pairs, rooms, staff, tags, times, usage, week  # noqa: F401
from solver.rules.kind import CATALOGUE, Kind, Param, kinds_where

__all__ = ["CATALOGUE", "Kind", "Param", "kinds_where"]
