"""A timetable's violations as sentences that lead to their cells, and its cost by rule."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from urllib.parse import urlencode

from solver.check import Report, Violation
from solver.messages import Text
from solver.problem import Problem
from solver.rules.wording import describe, title_of
from timetable.grids.blocks import SCOPES
from timetable.grids.schedule import Schedule
from timetable.grids.week import Week

_MOST_HIGHLIGHTED = 200  # keeps an address within what servers accept


@dataclass(frozen=True)
class RuleCost:
    key: str
    text: Text
    weight: float | None  # None for a must
    count: float
    cost: float
    share: int  # per cent of the whole cost


def rule_key(kind: str, rule: int | None) -> str:
    return kind if rule is None else str(rule)


def cost_by_rule(problem: Problem, report: Report) -> list[RuleCost]:
    """Broken musts first, then the costliest."""
    rows = []
    for (kind, number), part in report.by_rule().items():
        rule = None if number is None else problem.rules[number]
        text = describe(problem, rule) if rule else title_of(kind)
        weight = None if rule is None or rule.weight == "hard" else rule.weight
        count = sum(violation.count for violation in part.violations)
        share = round(100 * part.cost / report.cost) if report.cost else 0
        rows.append(RuleCost(rule_key(kind, number), text, weight, count, part.cost, share))
    return sorted(rows, key=lambda row: (row.weight is not None, -row.cost, -row.count))


def worst_first(violations: Iterable[Violation]) -> list[Violation]:
    """Ties go by lesson, so that every server process lists them alike."""
    return sorted(violations, key=lambda one: (not one.hard, -one.cost, one.lessons, one.kind, one.resource or ()))


def violations_in(week: Week) -> list[Violation]:
    """Those of one grid: of its lessons, placed or not, and of its owner."""
    numbers = {entry.number for entry in (*week.unplaced, *(one for block in week.blocks for one in block.entries))}
    owners = week.index.leaves(week.name) if week.scope == "groups" else ()
    resources = {(week.scope, owner) for owner in (week.name, *owners)}
    violations = week.schedule.report.violations
    return worst_first(row for row in violations if row.resource in resources or not numbers.isdisjoint(row.lessons))


def grid_address(by: str, name: str = "", lessons: Iterable[int] = ()) -> str:
    """Relative to the page that shows the timetable."""
    query = {"by": by, "name": name, "lessons": "-".join(map(str, list(lessons)[:_MOST_HIGHLIGHTED]))}
    return f"?{urlencode({key: value for key, value in query.items() if value})}#grids"


def address_of(schedule: Schedule, violation: Violation) -> str | None:
    """The grid that shows all of a violation's lessons, with them highlighted."""
    if violation.resource and violation.resource[0] in SCOPES:
        return grid_address(*violation.resource, violation.lessons)
    if not violation.lessons:
        return None
    owners = [_owners(schedule, number) for number in violation.lessons]
    for owner in owners[0]:
        if all(owner in others for others in owners):
            return grid_address(*owner, violation.lessons)
    scope = next((scope for scope in SCOPES if all(scope in dict(others) for others in owners)), "groups")
    return grid_address("master", scope, violation.lessons)


def _owners(schedule: Schedule, number: int) -> list[tuple[str, str]]:
    entry, place = schedule.index.lessons[number], schedule.solution.placements[number]
    teachers = place.teachers if place and entry.offering.assign_teacher else entry.offering.teachers
    names = ((*entry.offering.groups, *entry.leaves), teachers, schedule.index.parts(place.room if place else None))
    return [(scope, name) for scope, listed in zip(SCOPES, names, strict=True) for name in listed]
