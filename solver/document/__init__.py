"""The JSON document, as Python data: `from_document` and `to_document` are each other's inverse."""

from __future__ import annotations

from typing import Any

from solver.document.consistency import validate
from solver.document.records import read_problem, write_problem
from solver.problem import Problem
from solver.staffing import in_step

__all__ = ["from_document", "to_document", "validate"]


def from_document(document: object) -> Problem:
    """Raises InputError, with every fault found, for a malformed or inconsistent document.

    Planning sheets and the teachers of meetings are brought up to date.
    """
    problem = validate(read_problem(document))
    completed = in_step(problem)
    return problem if completed is problem else validate(completed)


def to_document(problem: Problem) -> dict[str, Any]:
    """Fields at their default are left out."""
    return write_problem(problem)
