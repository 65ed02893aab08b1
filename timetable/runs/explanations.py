"""Findings and explanations as a page shows them, and applying a relaxation to the term."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import PermissionDenied
from django.urls import reverse
from django.utils.translation import gettext_lazy

from solver.diagnosis.changes import apply
from solver.diagnosis.sentences import called
from solver.document import to_document
from solver.document.records import read_problem
from solver.explanation import Change, Explanation, Link, Relaxation, Statement
from solver.messages import Text
from solver.problem import Problem
from solver.rules import CATALOGUE
from timetable.accounts import permissions
from timetable.models import Run, Term
from timetable.terms.documents import Log, change_term

_ROUTES = {
    "teachers": "teacher_availability",
    "groups": "group_availability",
    "rooms": "room_availability",
    "offerings": "offering_edit",
    "equipment": "equipment_edit",
}
_MOST_LINKS = 10
_UNREAD = ("name", "about", "calendar", "courses", "origin")  # by the search


class Stale(Exception):
    """The term is no longer the one that the relaxation was found for."""


@dataclass(frozen=True)
class Shown:
    text: Text
    links: list[tuple[object, str]]  # label, address


class Linker:
    """Turns the links of statements about `problem` into addresses in the term as it is today."""

    def __init__(self, term: Term, problem: Problem, today: Problem | None = None) -> None:
        self.term, self.problem, self.today = term, problem, today or problem
        self._keys: dict[str, Mapping[Any, int]] = {}

    def show(self, statements: Iterable[Statement]) -> list[Shown]:
        return [Shown(row.text, [*filter(None, map(self._link, self._foremost(row.links)))]) for row in statements]

    def _foremost(self, links: Iterable[Link]) -> list[Link]:
        """Planning hours come before the other sheets, among which they would be lost."""
        return sorted(links, key=lambda link: link[0] == "offerings" and not self._planner(link))[:_MOST_LINKS]

    def _planner(self, link: Link) -> str | None:
        """The teacher, if the link is to a sheet of planning hours."""
        sheet = self.problem.index.offerings.get(link[1]) if link[0] == "offerings" else None
        return sheet.teachers[0] if sheet and sheet.planning else None

    def _link(self, link: Link) -> tuple[object, str] | None:
        table, name = link
        anchor = ""
        if table == "rules":
            rule = self.problem.rules[int(name)]
            place = self.today.rules.index(rule) if rule in self.today.rules else None
            label, route, pk = CATALOGUE[rule.kind].menu_title, "rule_edit", self._table(table).get(place)
        else:
            label = Text.joined("", [called(self.problem.index, table, name)])
            route, pk = _ROUTES[table], self._table(table).get(name)
            if teacher := self._planner(link):
                route, pk, anchor = "teacher_edit", self._table("teachers").get(teacher), "#id_planning"
        return None if pk is None else (label, reverse(route, args=[self.term.pk, pk]) + anchor)

    def _table(self, table: str) -> Mapping[Any, int]:
        if table not in self._keys:
            rows = getattr(self.term, table)
            pairs = enumerate(rows.values_list("pk", flat=True)) if table == "rules" else rows.values_list("name", "pk")
            self._keys[table] = dict(pairs)
        return self._keys[table]


def same_demands(one: Problem, other: Problem) -> bool:
    documents = [{key: value for key, value in to_document(p).items() if key not in _UNREAD} for p in (one, other)]
    return documents[0] == documents[1]


def may_apply(user: Any, term: Term, relaxation: Relaxation) -> bool:
    """Whoever could make each of its changes in that record's own form."""
    return permissions.edits_school(user) or all(_may_make(user, term, change) for change in relaxation.changes)


def _may_make(user: Any, term: Term, change: Change) -> bool:
    if change.action in ("limit", "soften", "quantity", "planning") or change.scope == "breaks":
        return False
    record = getattr(term, change.scope).filter(name=change.name).first()
    allows = permissions.can_edit_offering if change.scope == "offerings" else permissions.can_edit_availability
    return record is not None and allows(user, record)


def relaxations_of(run: Run) -> tuple[Relaxation, ...]:
    return Explanation.from_json(run.explanation or {}).relaxations


def apply_relaxation(user: Any, run: Run, relaxation: Relaxation) -> None:
    """Raises PermissionDenied, or Stale: on other data the change might be needless, or not enough."""
    term, explained = run.term, read_problem(run.document)

    def relax(today: Problem) -> Problem:
        if not may_apply(user, term, relaxation):
            raise PermissionDenied
        if not same_demands(today, explained):
            raise Stale
        return apply(today, relaxation.changes)

    details = [(gettext_lazy("Suggestion"), "", change.text) for change in relaxation.changes]
    change_term(term, relax, Log(user, gettext_lazy("applied a suggestion of"), details, run))
