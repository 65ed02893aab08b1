"""A timetable's violations as sentences that lead to their cells, and its cost by rule."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from urllib.parse import urlencode

from solver.check import Report, Violation
from solver.messages import Text
from solver.problem import Problem
from solver.rules.wording import describe
from timetable.grids.blocks import SCOPES
from timetable.grids.schedule import Schedule
from timetable.grids.week import Week

_MOST_HIGHLIGHTED = 200  # keeps an address within what servers accept


@dataclass(frozen=True)
class RuleCost:
    key: str
    text: Text
    weight: object
    cost: float
    share: int  # per cent of the whole cost


def rule_key(kind: str, rule: int | None) -> str:
    return kind if rule is None else str(rule)


def cost_by_rule(problem: Problem, report: Report) -> list[RuleCost]:
    """The costliest first. It has every cost, also those that no page marks, so that it adds up."""
    rows = []
    for (kind, number), part in Report(tuple(one for one in report.violations if not one.hard)).by_rule().items():
        rule = problem.rules[number or 0]
        share = round(100 * part.cost / report.cost) if report.cost else 0
        rows.append(RuleCost(rule_key(kind, number), describe(problem, rule), rule.weight, part.cost, share))
    return sorted(rows, key=lambda row: -row.cost)


def violations_in(week: Week) -> list[Violation]:
    """The marks of one grid: of its lessons, placed or not, and of its owner."""
    numbers = {entry.number for entry in (*week.unplaced, *(one for block in week.blocks for one in block.entries))}
    owners = week.index.leaves(week.name) if week.scope == "groups" else ()
    resources = {(week.scope, owner) for owner in (week.name, *owners)}
    marks = week.schedule.marks.everything
    return [row for row in marks if row.resource in resources or not numbers.isdisjoint(row.lessons)]


def grid_address(by: str, name: str = "", lessons: Iterable[int] = ()) -> str:
    """Relative to the page that shows the timetable."""
    query = {"by": by, "name": name, "lessons": "-".join(map(str, list(lessons)[:_MOST_HIGHLIGHTED]))}
    return f"?{urlencode({key: value for key, value in query.items() if value})}#grids"


def address_of(schedule: Schedule, violation: Violation) -> str | None:
    """The grid that shows all of a violation's lessons, with them highlighted."""
    if violation.resource and violation.resource[0] in SCOPES:
        return grid_address(*violation.resource, violation.lessons)
    return address_of_lessons(schedule, violation.lessons) if violation.lessons else None


def address_of_lessons(schedule: Schedule, lessons: Sequence[int]) -> str:
    owners = [_owners(schedule, number) for number in lessons]
    for owner in owners[0]:
        if all(owner in others for others in owners):
            return grid_address(*owner, lessons)
    scope = next((scope for scope in SCOPES if all(scope in dict(others) for others in owners)), "groups")
    return grid_address("master", scope, lessons)


def _owners(schedule: Schedule, number: int) -> list[tuple[str, str]]:
    entry, place = schedule.index.lessons[number], schedule.solution.placements[number]
    teachers = place.teachers if place and entry.offering.assign_teacher else entry.offering.teachers
    names = ((*entry.offering.groups, *entry.leaves), teachers, schedule.index.parts(place.room if place else None))
    return [(scope, name) for scope, listed in zip(SCOPES, names, strict=True) for name in listed]
