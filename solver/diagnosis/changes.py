"""Makes the changes that an explanation offers."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from typing import Any

from solver.diagnosis.weeks import other_weeks
from solver.explanation import Change
from solver.index import Index
from solver.problem import AVAILABLE, UNAVAILABLE, Group, Offering, Problem, Rule, Teacher, Time
from solver.rules import CATALOGUE
from solver.rules.selection import owners_of
from solver.staffing import in_step

LEAST_WISH_WEIGHT = 10


def apply(problem: Problem, changes: Iterable[Change]) -> Problem:
    """Rules keep their places: one that is split in two has its new half added at the end.

    Planning sheets and meetings follow, as they do when a stored term changes.
    """
    changed = problem
    for change in changes:
        changed = _apply(changed, change)
    return in_step(changed) if in_step(problem) is problem else changed


def _apply(problem: Problem, change: Change) -> Problem:
    match change.action:
        case "open" if change.scope == "breaks":
            return replace(problem, breaks=tuple(time for time in problem.breaks if time not in change.times))
        case "open":
            return _edit(problem, change, lambda row: _opened(problem.index, row, change))
        case "quantity" | "at_once" | "capacity":
            return _edit(problem, change, lambda row: replace(row, **{change.action: change.value}))
        case "planning":
            periods = change.value or None
            return in_step(
                _edit(problem, change, lambda row: replace(row, planning_periods=periods, planning_share=None))
            )
        case "limit" | "soften":
            return _ease(problem, change)
    return _edit(problem, change, lambda row: _freed(problem.index, row, change))


def _edit(problem: Problem, change: Change, edit: Callable[[Any], Any]) -> Problem:
    key = "id" if change.scope == "offerings" else "name"
    rows = (edit(row) if getattr(row, key) == change.name else row for row in getattr(problem, change.scope))
    table: dict[str, Any] = {change.scope: tuple(rows)}
    return replace(problem, **table)


def _opened(index: Index, row: Any, change: Change) -> Any:
    if change.scope in ("teachers", "groups"):
        row = _beyond_shifts(index, row, change.times)
    if row.availability:
        grid = [list(marks) for marks in row.availability]
        for day, period in change.times:
            grid[day][period] = grid[day][period].replace(UNAVAILABLE, AVAILABLE)
        row = replace(row, availability=tuple(map("".join, grid)))
    if change.scope == "rooms":
        holds = (replace(hold, times=tuple(t for t in hold.times if t not in change.times)) for hold in row.holds)
        row = replace(row, holds=tuple(hold for hold in holds if hold.times))
    return row


def _beyond_shifts(index: Index, row: Teacher | Group, times: Collection[Time]) -> Teacher | Group:
    """Opens these times, and no others, outside a record's shifts.

    A class gets longer days where that says it. Otherwise the shift is added, and the grid closes the rest of it.
    """
    grid = index.shift_grid(row)
    closed = {(day, p) for day, marks in enumerate(grid or ()) for p, mark in enumerate(marks) if mark == UNAVAILABLE}
    if closed.isdisjoint(times):
        return row
    closed -= set(times)
    wanted = index.grid_closing(closed)
    if isinstance(row, Group):
        longer = replace(row, day_lengths=tuple(marks.count(AVAILABLE) for marks in wanted))
        if index.shift_grid(longer) == wanted:
            return longer
        row = replace(row, day_lengths=())
    worked = {index.shifts[period] for marks in wanted for period, mark in enumerate(marks) if mark == AVAILABLE}
    shifts = () if None in worked else tuple(str(shift) for shift in dict.fromkeys(index.shifts) if shift in worked)
    marks = [list(day) for day in row.availability or index.grid_closing(())]
    for day, period in closed:
        if not shifts or index.shifts[period] in shifts:
            marks[day][period] = UNAVAILABLE
    return replace(row, shifts=shifts, availability=tuple(map("".join, marks)))


def _freed(index: Index, offering: Offering, change: Change) -> Offering:
    if change.action == "leave_block":
        return replace(offering, parallel=None)
    if change.action == "set_aside":
        return replace(offering, active=False)
    if change.action == "unpin_teacher":
        return replace(offering, pinned_teacher=None)
    lessons = list(offering.lessons)
    for entry in index.of_offering[offering.id]:
        position, lesson = entry.position, lessons[entry.position]
        if change.action == "unpin_weeks":
            lessons[position] = replace(lesson, weeks=lesson.weeks + other_weeks(index, entry))
        elif change.action == "no_room" and entry.lesson.wants_room:
            lesson = entry.lesson  # with the subject's kind of room or the class's home room, which it now names itself
            rooms = lesson.rooms if lesson.room is None else (lesson.room,)
            lessons[position] = replace(lesson, room=None, rooms=rooms, room_optional=True)
        elif position == change.number:
            lessons[position] = (
                replace(lesson, at=None) if change.action == "unpin_time" else replace(lesson, room=None)
            )
    return replace(offering, lessons=tuple(lessons))


def eased(problem: Problem, rule: Rule, change: Change) -> Rule:
    """A softened rule becomes a wish that matters as much as any other."""
    if change.action == "limit":
        return replace(rule, params={**rule.params, "limit": change.value})
    return replace(
        rule, weight=max([LEAST_WISH_WEIGHT, *(row.weight for row in problem.rules if row.weight != "hard")])
    )


def _ease(problem: Problem, change: Change) -> Problem:
    assert change.number is not None
    rules, rule = list(problem.rules), problem.rules[change.number]
    others = () if change.name is None else without_target(problem, rule, change.name)
    if others:
        rules[change.number] = replace(rule, targets=others)
        rules.append(replace(eased(problem, rule, change), targets=(str(change.name),)))
    else:
        rules[change.number] = eased(problem, rule, change)
    return replace(problem, rules=tuple(rules))


def without_target(problem: Problem, rule: Rule, name: str) -> tuple[str, ...]:
    """A rule's other targets. Only a group that holds `name` is taken apart into its leaves."""
    if rule.scope == "groups":
        above = problem.index.above[name]
        groups = owners_of(problem.index, rule) if rule.targets == "all" else map(str, rule.targets)
        named: Iterable[str] = (
            n for group in groups for n in (problem.index.leaves(group) if group in above else [group])
        )
    elif rule.targets == "all" and rule.scope == "offerings":
        named = (row.id for row in problem.offerings if not row.planning or CATALOGUE[rule.kind].sees_planning)
    else:
        named = owners_of(problem.index, rule) if rule.targets == "all" else map(str, rule.targets)
    return tuple(other for other in dict.fromkeys(named) if other != name)
