"""A whole term from a file or a document."""

from __future__ import annotations

import hashlib
import json
from dataclasses import replace
from pathlib import PurePath

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from solver.document import to_document
from solver.formats import read_problem
from solver.limits import MAX_NAME
from solver.messages import InputError, Text
from solver.problem import Problem
from timetable.accounts import audit, permissions
from timetable.availability.collection import import_term
from timetable.exchange import reach, uploads
from timetable.exchange.imports import log_details, save_changes
from timetable.exchange.spreadsheets import changes
from timetable.exchange.spreadsheets.cells import NOUNS
from timetable.models import Term, User
from timetable.terms.documents import Log, load_problem, locked

_REMOVED = Text("{table} removed")


class OutOfReach(InputError):
    """The document changes what its sender may not."""


class Outdated(Exception):
    """The term changed after its document was read."""


def read_term_file(filename: str, data: bytes) -> Problem:
    problem = read_problem(filename, data)
    return problem if problem.name.strip() else replace(problem, name=PurePath(filename).stem[:MAX_NAME])


def confirm_term_file(user: User, upload: int, name: str) -> Term:
    ((filename, data),) = uploads.held(user, None, upload)
    problem = read_term_file(filename, data)
    with transaction.atomic():
        uploads.use_up(upload)
        return add_term(user, replace(problem, name=name or problem.name), filename)


@transaction.atomic
def add_term(user: User, problem: Problem, source: str) -> Term:
    permissions.require(permissions.is_admin(user))
    term = import_term(problem)
    audit.record(user, audit.ADDED, term, [(_("Imported from"), "", source)])
    return term


def version_of(problem: Problem) -> str:
    return hashlib.sha256(json.dumps(to_document(problem), sort_keys=True).encode()).hexdigest()[:32]


def replace_term(term: Term, user: User, problem: Problem, read_at: str | None = None) -> Problem:
    """Makes the term hold exactly `problem`, if it is still at the version `read_at`. Returns what it then holds."""
    with locked(term):
        before = load_problem(term)
        if read_at is not None and read_at != version_of(before):
            raise Outdated
        if faults := reach.objections(user, term, before, problem):
            raise OutOfReach(faults)
        if problem != before:
            details = [*_removals(before, problem), *log_details(changes(before, problem))]
            save_changes(term, before, problem, Log(user, _("replaced the data of"), details))
        return load_problem(term)


def _removals(before: Problem, after: Problem) -> list[audit.Detail]:
    found: list[audit.Detail] = []
    for table, (_noun, title) in NOUNS.items():
        key = "id" if table == "offerings" else "name"
        kept = {getattr(record, key) for record in getattr(after, table)}
        if gone := [name for record in getattr(before, table) if (name := getattr(record, key)) not in kept]:
            found.append((_REMOVED.fill(table=title), ", ".join(gone)[:2000], ""))
    return found
