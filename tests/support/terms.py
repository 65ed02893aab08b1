"""The example schools, as problems and as terms."""

import json
from functools import cache
from importlib.resources import files

import pytest

from solver.document import from_document


@cache
def example_problem(name):
    return from_document(json.loads((files("timetable") / "examples" / f"{name}.json").read_bytes()))


@pytest.fixture
def example_term(db):
    """`example_term("small-school")` stores that example and returns its term."""
    from timetable.terms.documents import create_term

    return lambda name="small-school": create_term(example_problem(name))


@pytest.fixture
def work(db, monkeypatch):
    """`work()` does every queued run in this process, as a worker would."""
    from django.db import connection

    from timetable.runs.searches import work_queue

    def work():
        if connection.in_atomic_block:  # the heartbeat's thread would wait for the test's transaction, and not see it
            monkeypatch.setattr("timetable.runs.searches._BEAT", 3600)
        work_queue()

    return work
