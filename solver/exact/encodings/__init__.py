"""The CP-SAT encoding of each kind of the catalogue. Each module enters its encodings when it is imported."""

from solver.exact.encodings import blocks, changes, day, edges, lessons, pairs, rooms, usage, week  # noqa: F401
from solver.exact.set_view import ENCODINGS

__all__ = ["ENCODINGS"]
