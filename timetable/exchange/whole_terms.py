"""A whole term from a file or a document."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Mapping
from dataclasses import replace

from django.conf import settings
from django.db import transaction
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from solver.document import to_document, validate
from solver.messages import InputError, Text
from solver.problem import Calendar, Problem
from timetable.accounts import audit, permissions
from timetable.availability.collection import import_term
from timetable.exchange import reach, uploads
from timetable.exchange.imports import Preview, log_details, remember, review_with, save_changes, save_draft
from timetable.exchange.reading import has_previous, is_term_file, read_files
from timetable.exchange.spreadsheets import Review, changes
from timetable.exchange.spreadsheets.cells import NOUNS
from timetable.exchange.spreadsheets.review import key_of
from timetable.models import Term, User
from timetable.terms.documents import Log, load_problem, locked
from timetable.terms.edits.presets import PRESETS

_REMOVED = Text("{table} removed")
_WHICH_RULES = Text("Start with the usual rules of which kind of school?")
_NO_RULES = Text("None", context="rules")


class OutOfReach(InputError):
    """The document changes what its sender may not."""


class Outdated(Exception):
    """The term changed after its document was read."""


def preview_new_term(files: uploads.Files, answers: Mapping[str, str]) -> Preview:
    review, nothing = review_with(answers), Problem((), ())
    try:
        result = read_files(None, files, get_language() or "en", review)
        problem = (
            result.problem if any(is_term_file(name) for name, _data in files) else _set_up(result.problem, review)
        )
        return Preview(nothing, problem, review, result.notes, (), result.has_timetable)
    except InputError as error:
        return Preview(nothing, nothing, review, faults=error.faults)


def _set_up(problem: Problem, review: Review) -> Problem:
    """Gives a term that is made of spreadsheets what one made by hand starts with, unless they bring their own."""
    calendar = problem.calendar or Calendar()
    problem = replace(problem, calendar=replace(calendar, time_zone=calendar.time_zone or settings.TIME_ZONE))
    if any(layout.kind and layout.kind.chosen == "rules" for layout in review.layouts.values()):
        return problem
    options = {name: Text(str(preset.title), wordings={}) for name, preset in PRESETS.items()} | {"none": _NO_RULES}
    has_classes = 2 * sum(bool(offering.groups) for offering in problem.offerings) >= len(problem.offerings)
    chosen = review.decide(
        key_of("preset"), "", _WHICH_RULES, options, "secondary" if has_classes else "university"
    ).chosen
    usual = PRESETS[chosen].rules(problem.periods) if chosen in PRESETS else ()
    # A rule that the files brought, or that prices their wishes, stands in for the usual one of its kind.
    kinds = {(rule.kind, rule.scope) for rule in problem.rules}
    return validate(replace(problem, rules=(*(r for r in usual if (r.kind, r.scope) not in kinds), *problem.rules)))


@transaction.atomic
def confirm_new_term(user: User, upload: int, preview: Preview, name: str) -> Term:
    source = ", ".join(uploads.names(upload))
    uploads.use_up(upload)
    remember(preview.review)
    return add_term(user, replace(preview.after, name=name or preview.after.name), source)


@transaction.atomic
def add_term(user: User, problem: Problem, source: str) -> Term:
    """A timetable in the lessons' `previous` becomes its first draft."""
    permissions.require(permissions.is_admin(user))
    term = import_term(problem)
    audit.record(user, audit.ADDED, term, [(_("Imported from"), "", source)])
    if has_previous(problem):
        save_draft(term, user, source)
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
