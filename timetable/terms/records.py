"""Changes that reach many of a term's records: a rename, a deletion, the sheets of a curriculum."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext_lazy as _

from solver.document import validate
from solver.problem import Problem, Rule
from timetable.accounts import audit, invitations
from timetable.models import Course, Offering, Teacher, Term, User
from timetable.models.records import Record
from timetable.terms import draft_upkeep, run_upkeep
from timetable.terms.documents import TermData, edit_term, load_problem, locked
from timetable.terms.edits.curriculum import with_curriculum_sheets
from timetable.terms.edits.references import NAME_ONLY, key_of, renamed, rules_without, without

TABLES = ("offerings", "groups", "teachers", "rooms", "subjects", "courses", "equipment")


def table_of(record: Record) -> str:
    return str(record._meta.default_related_name)


def rename_record(record: Record, name: str) -> None:
    """The row keeps its id. The name must be free."""
    old, table, term = record.name, table_of(record), record.term
    with locked(term):
        record.name = name
        record.save(update_fields=["name"])
        edit_term(term, lambda problem: renamed(problem, table, old, name))  # rules and lessons hold names as text
        run_upkeep.follow_rename(
            term.pk, table, old, name
        )  # first: a run that ends now leaves a draft for the next line
        draft_upkeep.follow_names(term, table, {name: None, old: name})
        if isinstance(record, Teacher | Course):
            invitations.follow_rename(record, old)


def delete_record(record: Record, user: User | None) -> None:
    table, term = table_of(record), record.term
    with locked(term):
        before = load_problem(term)
        lost = dependants(before, table, record.name).deleted.get("offerings", ())
        audit.record(user, audit.DELETED, record, [(Offering._meta.verbose_name, name, "") for name in lost])
        after = edit_term(term, lambda problem: without(problem, table, record.name))
        if table in NAME_ONLY:
            record.delete()
        draft_upkeep.follow_removals(term, before, after)


@dataclass(frozen=True)
class Dependants:
    """What a deletion takes with it, and what stays but loses a mention. Records are names by table."""

    deleted: dict[str, list[str]]
    changed: dict[str, list[str]]
    deleted_rules: list[Rule]
    changed_rules: list[Rule]
    distances: int


def dependants(problem: Problem, table: str, name: str) -> Dependants:
    after = without(problem, table, name)
    deleted: dict[str, list[str]] = {}
    changed: dict[str, list[str]] = {}
    for other in TABLES:
        kept: dict[str, Any] = {key_of(record): record for record in getattr(after, other)}
        for record in getattr(problem, other):
            key = key_of(record)
            if kept.get(key) != record and (other, key) != (table, name):
                (changed if key in kept else deleted).setdefault(other, []).append(key)
    removals = {"offerings": deleted.get("offerings", []), table: [name]}
    fates = list(zip(problem.rules, rules_without(problem.rules, removals), strict=True))
    return Dependants(
        deleted,
        changed,
        [rule for rule, left in fates if left is None],
        [rule for rule, left in fates if left not in (None, rule)],
        len(problem.distances) - len(after.distances),
    )


def make_curriculum_sheets(term: Term, names: Collection[str], doubles: bool, user: User | None) -> list[str]:
    """Returns the new sheets' codes. Asking twice makes nothing the second time."""
    with locked(term):
        data = TermData(term)
        after = validate(with_curriculum_sheets(data.problem, names, doubles))
        codes = [row.id for row in after.offerings[len(data.problem.offerings) :]]
        data.save(after)
        if codes:
            audit.record(
                user, _("added records to"), term, [(Offering._meta.verbose_name_plural, "", ", ".join(codes))]
            )
    return codes
