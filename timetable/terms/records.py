"""Changes that reach many of a term's records: a rename, a deletion, the sheets of a curriculum."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext_lazy as _

from solver.problem import Problem, Rule
from timetable.accounts import audit
from timetable.models import Offering, Term, User
from timetable.models.records import Record
from timetable.terms.documents import Log, change_term, load_problem, locked, table_of
from timetable.terms.edits.curriculum import with_curriculum_sheets
from timetable.terms.edits.references import NAME_ONLY, NAMED, key_of, renamed, rules_without, without


def rename_record(record: Record, name: str) -> None:
    """The row keeps its id. The name must be free."""
    old, table = record.name, table_of(record)
    change_term(record.term, lambda problem: renamed(problem, table, old, name), renames={table: {old: name}})
    record.refresh_from_db()


def delete_record(record: Record, user: User | None, first: Callable[[Problem], Problem] | None = None) -> None:
    """`first` is a change to make before, such as passing a teacher's sheets to another."""
    table, term = table_of(record), record.term
    with locked(term):
        before = load_problem(term)
        after = without(first(before) if first else before, table, record.name)
        kept = {sheet.id for sheet in after.offerings}
        lost = [sheet.id for sheet in before.offerings if sheet.id not in kept and table != "offerings"]
        log = Log(user, audit.DELETED, [(Offering._meta.verbose_name, code, "") for code in lost], record)
        change_term(term, after, log, renames={table: {record.name: None}} if table in NAME_ONLY else None)


def delete_sheets(term: Term, codes: Collection[str], user: User | None) -> None:
    log = Log(user, _("deleted records of"), [(Offering._meta.verbose_name_plural, ", ".join(codes), "")])
    change_term(term, lambda problem: without(problem, "offerings", *codes), log)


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
    for other in NAMED:
        kept: dict[str, Any] = {key_of(record): record for record in getattr(after, other)}
        for record in getattr(problem, other):
            key = key_of(record)
            if kept.get(key) is not record and (other, key) != (table, name):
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
        before = load_problem(term)
        after = with_curriculum_sheets(before, names, doubles)
        codes = [row.id for row in after.offerings[len(before.offerings) :]]
        details = [(Offering._meta.verbose_name_plural, "", ", ".join(codes))]
        change_term(term, after, Log(user, _("added records to"), details))
    return codes
