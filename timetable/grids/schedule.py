"""A timetable as its readers see it: blocks of lessons, by teacher, class and room."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from solver.check import Checker, Report
from solver.index import Entry
from solver.problem import Offering, Problem
from solver.rules.kind import Placed
from solver.solution import Solution
from timetable.names import natural
from timetable.terms.colours import subject_colours

SCOPES = ("groups", "teachers", "rooms")


@dataclass(frozen=True, eq=False)
class Block:
    """Adjacent lessons of one offering, in one room and shift. `end` is the first period after them."""

    entries: tuple[Entry, ...]
    day: int
    start: int
    end: int
    room: str | None
    teachers: tuple[str, ...]

    @property
    def offering(self) -> Offering:
        return self.entries[0].offering

    @property
    def periods(self) -> range:
        return range(self.start, self.end)

    def details(self, scope: str = "", name: str = "") -> tuple[str, ...]:
        """Classes, teachers and room, without the one whose week this is."""
        names = {"groups": self.offering.groups, "teachers": self.teachers, "rooms": (self.room,) if self.room else ()}
        return tuple(", ".join(row) for key, row in names.items() if row and (key, row) != (scope, (name,)))


class Schedule:
    """Nothing in it changes once it is worked out, so threads may share one."""

    def __init__(self, problem: Problem, solution: Solution) -> None:
        self.problem, self.index, self.solution = problem, problem.index, solution

    @cached_property
    def checker(self) -> Checker:
        return Checker(self.problem)

    @cached_property
    def report(self) -> Report:
        return self.checker.check(self.solution)

    @cached_property
    def colours(self) -> dict[str, str]:
        return subject_colours(self.problem)

    @cached_property
    def lessons(self) -> list[Placed]:
        return [
            Placed(entry, at.day, at.period, at.period + entry.length, at.room, at.teachers, at.apart)
            for entry, at in zip(self.index.lessons, self.solution.placements, strict=True)
            if at
        ]

    @cached_property
    def unplaced(self) -> list[Entry]:
        return [entry for entry in self.index.lessons if not self.solution.placements[entry.number]]

    @cached_property
    def blocks(self) -> list[Block]:
        """In order of time."""
        blocks: list[Block] = []
        ending: dict[tuple[object, ...], int] = {}
        for lesson in sorted(self.lessons, key=lambda lesson: (lesson.day, lesson.start)):
            key = (lesson.entry.offering.id, lesson.day, lesson.room, lesson.teachers)
            if (*key, lesson.start) in ending and self.index.in_one_shift(lesson.start - 1, 2) and not lesson.apart:
                at = ending.pop((*key, lesson.start))
                blocks[at] = replace(blocks[at], entries=(*blocks[at].entries, lesson.entry), end=lesson.end)
            else:
                at = len(blocks)
                blocks.append(
                    Block((lesson.entry,), lesson.day, lesson.start, lesson.end, lesson.room, lesson.teachers)
                )
            ending[*key, lesson.end] = at
        return sorted(blocks, key=lambda b: (b.day, b.start, [natural(name) for name in b.offering.groups], b.end))

    @cached_property
    def _agendas(self) -> dict[tuple[str, str], list[Block]]:
        found = defaultdict(list)
        sharing = {name: self.rooms_sharing(name) for name in {block.room for block in self.blocks} if name}
        for block in self.blocks:
            groups = {group for leaf in block.entries[0].leaves for group in self.index.above[leaf]}
            for scope, names in zip(SCOPES, (groups, block.teachers, sharing.get(block.room or "", ())), strict=True):
                for name in names:
                    found[scope, name].append(block)
        return dict(found)

    def of(self, scope: str, name: str) -> list[Block]:
        """A class's week has its sub-groups' lessons and those of groups above it; a room's, all that occupy it."""
        return self._agendas.get((scope, name), [])

    def rooms_sharing(self, room: str) -> list[str]:
        """The rooms that are not free while this one is in use."""
        taken = set(self.index.parts(room))
        return [name for name in self.index.rooms if not taken.isdisjoint(self.index.parts(name))]

    @cached_property
    def _conflicting(self) -> set[int]:
        return {number for violation in self.report.violations if violation.hard for number in violation.lessons}

    def in_conflict(self, block: Block) -> bool:
        return any(entry.number in self._conflicting for entry in block.entries)

    @cached_property
    def _names(self) -> dict[str, list[str]]:
        return {scope: sorted(getattr(self.index, scope), key=natural) for scope in SCOPES}

    def names(self, scope: str) -> list[str]:
        return self._names[scope]

    def owners(self, scope: str) -> list[str]:
        """Those who get a page when all are asked for."""
        names = self._classes if scope == "groups" else self.names(scope)
        return [name for name in names if self.of(scope, name)]

    @cached_property
    def _classes(self) -> list[str]:
        """The widest groups that mostly have their lessons together: a class, not its year or its laboratory halves."""
        inner = {member for group in self.problem.groups for member in group.members}
        waiting, seen, found = set(self.index.groups) - inner, set(), []
        while waiting:
            seen.add(name := waiting.pop())
            weeks = [set(self.index.of_leaf.get(leaf, ())) for leaf in self.index.leaves(name)]
            together = sum(entry.length for entry in set.intersection(*weeks))
            if all(2 * together >= sum(entry.length for entry in week) for week in weeks):
                found.append(name)
            else:
                waiting |= set(self.index.groups[name].members) - seen
        return sorted(found, key=lambda name: (natural(name), name))

    def hours(self, start: int, end: int) -> str:
        """The clock times or, where periods have no clock, their names."""
        first, last = self.index.period_name(start), self.problem.periods[end - 1]
        if last.end:
            return f"{first}–{last.end}"
        names = [self.index.period_name(period) for period in range(start, end)]
        if last.start or len(names) == 1:  # a dash would pass the last period's start off as the end
            return ", ".join(names)
        return f"{first}–{names[-1]}"

    def periods_around(self, blocks: Iterable[Block]) -> list[int]:
        """The periods of the shifts in which these blocks lie; every period where there is no block."""
        shifts = {self.index.shifts[period] for block in blocks for period in block.periods}
        return [period for period, shift in enumerate(self.index.shifts) if shift in shifts or not shifts]
