"""Bringing SUAP's export into a term that already exists."""

from __future__ import annotations

from solver.formats import asc
from solver.messages import Fault, InputError, Text
from solver.problem import Problem
from timetable.accounts import permissions
from timetable.exchange.whole_terms import replace_term
from timetable.models import Term, User
from timetable.terms.documents import load_problem, locked

_HAS_LESSONS = Text("this aSc file has lessons, so it is not SUAP's export; make a new term from it instead")


def with_suap(term: Term, data: bytes) -> tuple[Problem, list[Text]]:
    """What the term would hold, and sentences that say what changes. Nothing is stored."""
    exported = asc.read(data)
    if not asc.is_suap(exported):
        raise InputError(Fault("", _HAS_LESSONS))
    return asc.link_suap(load_problem(term), exported)


def import_suap(term: Term, user: User, data: bytes) -> list[Text]:
    permissions.require(permissions.edits_school(user))
    with locked(term):
        problem, notes = with_suap(term, data)
        replace_term(term, user, problem)
    return notes
