"""The wish "one more day off, any day": a `max_days` rule on one teacher or class, a day under those left open."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from solver.limits import MAX_NUMBER
from solver.problem import AVAILABLE, UNAVAILABLE, Problem, Rule, Scope
from timetable.terms.edits.wishes import is_narrowed

WEIGHT = 50  # times a teacher's priority


def open_days(problem: Problem, grid: Sequence[str] | None) -> tuple[int, ...]:
    rows = grid or [AVAILABLE * len(problem.periods)] * len(problem.days)
    return tuple(
        day
        for day, row in enumerate(rows)
        if any(mark != UNAVAILABLE and (day, period) not in problem.breaks for period, mark in enumerate(row))
    )


def day_off_rules(problem: Problem, scope: str) -> dict[str, Rule]:
    """By name, for the teachers or classes that have the wish."""
    records, found = {record.name: record for record in getattr(problem, scope)}, {}
    for rule in problem.rules:
        if (rule.kind, rule.scope) != ("max_days", scope) or rule.targets == "all" or len(rule.targets) != 1:
            continue
        name = str(rule.targets[0])
        if rule.active and not is_narrowed(rule) and rule.params.get("periods") is None:
            days, counted = open_days(problem, records[name].availability), rule.params.get("days")
            if rule.params["limit"] == len(days) - 1 and (counted is None or set(days) <= set(counted)):
                found[name] = rule
    return found


def with_day_off(problem: Problem, scope: Scope, record: Any, held: Rule | None, wanted: bool) -> Problem:
    """Adds or removes the wish. `held` is the record's rule as `day_off_rules` found it before its grid changed."""
    if wanted == (held is not None):
        return problem
    added = _fitted(problem, Rule("max_days", scope, (record.name,), _weight(record)), record) if wanted else None
    return replace(problem, rules=tuple(rule for rule in (*problem.rules, added) if rule and rule is not held))


def refitted(before: Problem, after: Problem) -> Problem:
    """The wish follows a new grid or priority, unless its rule was edited too. A weight that someone chose stays."""
    fates: list[tuple[Rule, Rule | None]] = []
    for scope in ("teachers", "groups"):
        was = {record.name: record for record in getattr(before, scope)}
        pairs = [(old, new) for new in getattr(after, scope) if (old := was.get(new.name, new)) is not new]
        pairs = [
            (old, new) for old, new in pairs if (old.availability, _weight(old)) != (new.availability, _weight(new))
        ]
        rules = day_off_rules(before, scope) if pairs else {}
        for old, new in pairs:
            if rule := rules.get(new.name):
                weighted = replace(rule, weight=_weight(new)) if rule.weight == _weight(old) else rule
                fates.append((rule, _fitted(after, weighted, new)))
    if not fates:
        return after
    changed = dict(fates)
    rules_now = (changed.get(rule, rule) if rule.kind == "max_days" else rule for rule in after.rules)
    return replace(after, rules=tuple(filter(None, rules_now)))


def _weight(record: Any) -> int:
    return min(WEIGHT * int(getattr(record, "priority", 1)), MAX_NUMBER)


def _fitted(problem: Problem, rule: Rule, record: Any) -> Rule | None:
    days = open_days(problem, record.availability)
    return replace(rule, params={"limit": len(days) - 1, "days": days}) if len(days) > 1 else None
