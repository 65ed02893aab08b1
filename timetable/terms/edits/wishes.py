"""The rules that price wishes. A "rather not", a ranked subject or a load limit with no rule would be ignored."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from solver.problem import PREFERRED, RELUCTANT, Problem, Rule, Scope
from solver.rules import CATALOGUE
from timetable.terms.edits.references import key_of

SUBJECT_RANK, LOAD = Rule("subject_rank", "teachers", "all", 2), Rule("load", "teachers", "all", 100)


@dataclass(frozen=True)
class Wish:
    """`of(record)` is what a record wishes, and is false if nothing. `rule` is added where no rule `prices` it."""

    of: Callable[[Any], object]
    rule: Rule
    prices: Callable[[Rule], bool] = lambda rule: True


def _marks(scope: Scope, mark: str, better: int, costs: tuple[int, ...], weight: int) -> Wish:
    """`better` is the place, among a rule's three costs, of the one that must be lower than the next."""

    def marked(record: Any) -> object:
        return mark in "".join(record.availability or ()) and record.availability

    def prices(rule: Rule) -> bool:
        costs = CATALOGUE[rule.kind].values(rule)["costs"]
        return bool(costs[better] < costs[better + 1])

    return Wish(marked, Rule("time_preference", scope, (), weight, {"costs": costs}), prices)


_PAINTED: tuple[Scope, ...] = ("teachers", "groups", "rooms", "offerings")
WISHES = (
    *(_marks(scope, RELUCTANT, 1, (0, 0, 1), 5) for scope in _PAINTED),
    *(_marks(scope, PREFERRED, 0, (0, 1, 1), 1) for scope in _PAINTED),
    Wish(lambda teacher: teacher.subject_ranks, SUBJECT_RANK),
    Wish(lambda row: (row.min_hours or row.max_hours is not None) and (row.min_hours, row.max_hours), LOAD),
    Wish(
        lambda sheet: {lesson.rooms for lesson in sheet.lessons if len(lesson.rooms or ()) > 1},
        Rule("room_rank", "offerings", (), 1),
    ),
)


def priced(before: Problem, after: Problem) -> Problem:
    """Sees that a rule prices each wish that is new or changed in `after`. One that is switched off was a decision."""
    edited = {table: _edited(before, after, table) for table in _PAINTED}
    assigning = any(new.assign_teacher and not (old and old.assign_teacher) for old, new in edited["offerings"])
    for wish in WISHES:
        scope = wish.rule.scope
        names = [
            key_of(new) for old, new in edited[scope] if (what := wish.of(new)) and not (old and wish.of(old) == what)
        ]
        if assigning and wish.rule in (SUBJECT_RANK, LOAD):  # they start to matter with the first sheet to assign
            names = [teacher.name for teacher in after.teachers if wish.of(teacher)]
        if names:
            after = _covering(after, wish, names)
    return after


def is_narrowed(rule: Rule) -> bool:
    """Whether it sees only some of its targets' lessons."""
    return bool(rule.tags) or rule.lengths is not None or rule.subjects is not None


def _edited(before: Problem, after: Problem, table: str) -> list[tuple[Any, Any]]:
    """Each record that is new or may have changed, after what it was."""
    old = {key_of(record): record for record in getattr(before, table)}
    return [(was, record) for record in getattr(after, table) if (was := old.get(key_of(record))) is not record]


def _covering(problem: Problem, wish: Wish, names: list[str]) -> Problem:
    wanted = wish.rule
    alike = (rule for rule in problem.rules if (rule.kind, rule.scope) == (wanted.kind, wanted.scope))
    rules = [rule for rule in alike if not is_narrowed(rule) and wish.prices(rule)]
    missing: set[Any] = set(names).difference(*(rule.targets for rule in rules if rule.targets != "all"))
    if not missing or any(rule.targets == "all" for rule in rules):
        return problem
    if wanted.targets == "all" and not rules:
        return replace(problem, rules=(*problem.rules, wanted))
    usual = next((rule for rule in rules if replace(rule, targets=wanted.targets) == wanted), None)
    missing.update(usual.targets if usual else ())
    rule = replace(wanted, targets=tuple(key for key in map(key_of, getattr(problem, wanted.scope)) if key in missing))
    return replace(
        problem, rules=tuple(rule if one is usual else one for one in problem.rules) + (() if usual else (rule,))
    )
