"""A search that may change only some lessons of a timetable."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace
from typing import Any

from solver.check import Checker, Report, Resource, check
from solver.clock import overlap
from solver.derive import hold_still
from solver.editing.board import Board
from solver.editing.moves import is_open, starts
from solver.index import Entry, Index
from solver.problem import UNAVAILABLE, Problem, Rule, Time
from solver.rules.kind import Placed
from solver.solution import Solution, from_rows, to_rows


def of_courses(index: Index, courses: Collection[str]) -> set[int]:
    """The lessons that these courses look after, or that one of their classes attends."""

    def belongs(entry: Entry) -> bool:
        owners = [entry.offering.course, *(index.groups[name].course for name in entry.offering.groups)]
        return any(owner in courses for owner in owners)

    return {entry.number for entry in index.lessons if belongs(entry)}


def of_shifts(board: Board, shifts: Collection[str]) -> set[int]:
    """The lessons that stand in these shifts, and those in the tray that could stand in no other."""

    def belongs(entry: Entry) -> bool:
        number, place = entry.number, board.placements[entry.number]
        periods = [place.period] if place else [t[1] for t in starts(board, number) if is_open(board, number, t)]
        used = {shift for period in periods for shift in board.index.shifts[period : period + entry.length]}
        return bool(used) and all(shift in shifts for shift in used)

    return {entry.number for entry in board.index.lessons if belongs(entry)}


class Subproblem:
    """`problem` is `whole` with the `held` lessons fixed as `base` has them, and the others kept within `shifts`.

    A held lesson that is in the tray stays there. `inward` and `outward` carry timetables between the two problems.
    Held lessons in a conflict of their own are left out, and rules no longer see them. With `keep_conflicts` they stay
    in, for a search that is told to tolerate `lasting_conflicts`.
    """

    def __init__(
        self,
        whole: Problem,
        base: Solution,
        held: Collection[int],
        shifts: Collection[str] = (),
        keep_conflicts: bool = False,
    ) -> None:
        self.whole, self.base, self.held = whole, base, frozenset(held)
        index = whole.index
        left_out = _unfixable(whole, base, self.held, only_unplaced=keep_conflicts)
        problem = _set_aside(hold_still(whole, base, self.held), base, self.held, left_out)
        rules = problem.rules
        if shifts and (closed := tuple(p for p, shift in enumerate(index.shifts) if shift not in shifts)):
            free = tuple(entry.key for entry in index.lessons if entry.number not in self.held)
            rules += (Rule("avoid_periods", "lessons", free, "hard", {"periods": closed}),)
        self.problem = replace(problem, rules=rules)

    @property
    def lasting_conflicts(self) -> int:
        """The breaches among held lessons alone, as a search counts them. No search of `problem` can end them."""
        keys = {self.whole.index.lessons[number].key for number in self.held}
        held = {entry.number for entry in self.problem.index.lessons if entry.key in keys}
        violations = check(self.problem, self.inward(self.base)).violations
        lasting = (one for one in violations if one.lessons and one.kind != "unplaced" and held.issuperset(one.lessons))
        return Report(tuple(lasting)).hard_by_week

    def inward(self, solution: Solution) -> Solution:
        return from_rows(self.problem, to_rows(self.whole, solution))

    def outward(self, solution: Solution) -> Solution:
        """To a search, a pin is one hard demand among others. Here it is absolute."""
        found = from_rows(self.whole, to_rows(self.problem, solution)).placements
        kept = [self.base.placements[n] if n in self.held else place for n, place in enumerate(found)]
        return Solution(tuple(kept), moves=solution.moves, notes=solution.notes)


def _unfixable(problem: Problem, base: Solution, held: frozenset[int], only_unplaced: bool) -> set[str]:
    """The wholly held offerings that have a lesson in the tray, or a conflict in which no free lesson takes part.

    They are left out, since a search that could never reach a clean timetable would spend all of its time trying.
    """
    index = problem.index
    hard = [violation for violation in check(problem, base).violations if violation.hard] if held else []
    hard = [violation for violation in hard if violation.kind == "unplaced" or not only_unplaced]
    troubled = {index.lessons[n].offering.id for one in hard if held.issuperset(one.lessons) for n in one.lessons}
    staff = {name for sheet in troubled for name in index.offerings[sheet].teachers}
    # Where planning hours may stand depends on the teacher's sheets, so they leave with them.
    troubled |= {row.id for row in index.offerings.values() if row.planning and row.teachers[0] in staff}
    return {name for name in troubled if all(entry.number in held for entry in index.of_offering[name])}


def _set_aside(problem: Problem, base: Solution, held: Collection[int], offerings: Collection[str]) -> Problem:
    """Makes these offerings inactive, and closes the times at which they take up a teacher, class or room.

    A time stays open for a held lesson that rightly shares it, such as one of the other week.
    """
    if not offerings:
        return problem
    index, checker = problem.index, Checker(problem)
    taken: dict[Resource, set[Time]] = defaultdict(set)
    staying: list[Placed] = []
    for lesson in filter(None, (checker.placed(index.lessons[n], base.placements[n]) for n in held)):
        if lesson.entry.offering.id not in offerings:
            staying.append(lesson)
            continue
        for resource in checker.resources(lesson):
            taken[resource].update((lesson.day, period) for period in _periods_taken(index, resource, lesson))
    for lesson in staying:
        for resource in checker.resources(lesson):
            taken[resource].difference_update((lesson.day, period) for period in lesson.periods)

    def closed(scope: str, record: Any) -> Any:
        marks = [list(day) for day in record.availability or index.grid_closing(())]
        for day, period in taken[scope, record.name]:
            marks[day][period] = UNAVAILABLE
        return replace(record, availability=tuple(map("".join, marks))) if taken[scope, record.name] else record

    return replace(
        problem,
        teachers=tuple(closed("teachers", row) for row in problem.teachers),
        groups=tuple(closed("groups", row) for row in problem.groups),
        rooms=tuple(closed("rooms", row) for row in problem.rooms),
        offerings=tuple(replace(row, active=False) if row.id in offerings else row for row in problem.offerings),
    )


def _periods_taken(index: Index, resource: Resource, lesson: Placed) -> set[int]:
    """A lesson's own periods, and those in which another lesson of the resource could overlap it on the clock."""
    found = set(lesson.periods)
    if index.clock.overlaps:
        scope, name = resource
        others = {"teachers": index.of_teacher, "groups": index.of_leaf}.get(scope, {}).get(name, index.lessons)
        span = index.span(lesson.entry, lesson.start)
        for bells in {entry.bells for entry in others}:
            found.update(period for period, own in enumerate(index.clock.periods(bells)) if overlap(span, own))
    return found
