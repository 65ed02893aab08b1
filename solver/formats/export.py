"""What the writers of other programs' formats share."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import combinations

from solver.clock import overlap
from solver.index import Index
from solver.messages import Text
from solver.problem import UNAVAILABLE, Grid, Offering, Problem, Rule, Time
from solver.rules.wording import bare_demand
from solver.solution import Solution

_RULE = Text("Rule {number} is not written: {title}")
_LEFT_OUT = Text("Not written: {count} demand(s) of type {kind} in the imported file")
OPEN_TEACHER = Text(
    "The choice of teacher is not written; these offer sheets have the teacher chosen so far, if any: {names}"
)
_FIELDS = {
    "equipment": Text("The limit on {names} is not written"),
    "weeks": Text(
        "Weeks are not written, so these offer sheets run in every week, and clash with those that take turns with "
        "them: {names}"
    ),
    "bells": Text(
        "The bells of these classes are not written, so nothing keeps their lessons from overlapping others on the "
        "clock: {names}"
    ),
    "overlaps": Text("That these periods overlap on the clock is not written: {names}"),
    "parallel": Text("That the offer sheets of these blocks run side by side is not written: {names}"),
    "at_once": Text("These rooms are written as taking one lesson at a time: {names}"),
    "planning": Text("The planning hours of these teachers are written as ordinary lessons with no class: {names}"),
}
_OTHERS = Text("{count} more")


def some(names: Iterable[object]) -> list[object]:
    found = list(dict.fromkeys(names))
    return [*found[:5], _OTHERS.fill(count=len(found) - 5)] if len(found) > 6 else [*found]


def rule_loss(number: int, rule: Rule) -> Text:
    return _RULE.fill(number=number + 1, title=bare_demand(rule))


def common_losses(problem: Problem) -> list[Text]:
    found = [_LEFT_OUT.fill(count=row.count, kind=row.kind) for row in problem.left_out]
    open_ = [row.id for row in problem.offerings if row.assign_teacher and row.active]
    return [*found, OPEN_TEACHER.fill(names=some(open_))] if open_ else found


def fields_lost(problem: Problem, *fields: str) -> list[Text]:
    """A sentence for each of these features that the problem uses: the keys of `_FIELDS`."""
    index = problem.index
    users = {
        "equipment": (name for entry in index.lessons for name in entry.lesson.equipment),
        "weeks": (entry.offering.id for entry in index.lessons if entry.lesson.weeks),
        "bells": (row.name for row in problem.groups if row.bells),
        "overlaps": _overlapping_periods(index),
        "parallel": (label for label, _ in index.parallel),
        "at_once": (row.name for row in problem.rooms if row.at_once > 1),
        "planning": (row.teachers[0] for row in index.offerings.values() if row.planning),
    }
    return [_FIELDS[field].fill(names=names) for field in fields if (names := some(users[field]))]


def _overlapping_periods(index: Index) -> Iterator[str]:
    for (period, span), (other, later) in combinations(enumerate(index.clock.periods()), 2):
        if overlap(span, later):
            yield from map(index.period_name, (period, other))


def staffed(problem: Problem, solution: Solution | None) -> Problem:
    """The problem with each open offering given to the teacher who has it."""

    def settle(offering: Offering) -> Offering:
        entries = problem.index.of_offering.get(offering.id, ())
        places = [solution.placements[entry.number] for entry in entries] if solution else []
        pinned = (offering.pinned_teacher,) if offering.pinned_teacher else ()
        teachers = next((place.teachers for place in places if place and place.teachers), pinned)
        return replace(offering, teachers=teachers, assign_teacher=False, pinned_teacher=None)

    return replace(problem, offerings=tuple(settle(row) if row.assign_teacher else row for row in problem.offerings))


def week_of(index: Index) -> list[Time]:
    return [(day, period) for day in range(index.day_count) for period in range(index.period_count)]


def closed_times(grid: Grid | None) -> list[Time]:
    return [
        (day, period) for day, row in enumerate(grid or ()) for period, mark in enumerate(row) if mark == UNAVAILABLE
    ]


def start_periods(index: Index, length: int, cross_shifts: bool) -> list[int]:
    """Where a lesson can start and stay in its day and, if it must, its shift."""
    periods = range(index.period_count - length + 1)
    return [period for period in periods if cross_shifts or index.in_one_shift(period, length)]


def is_narrowed(rule: Rule) -> bool:
    """Whether the rule sees something other than all the lessons of each target, tags aside."""
    return rule.together or rule.lengths is not None or rule.subjects is not None


def distinct(names: Iterable[str]) -> list[str]:
    found: dict[str, None] = {}
    for name in names:
        while name in found:
            name += "'"
        found[name] = None
    return list(found)
