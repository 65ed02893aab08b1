"""A timetable as its readers see it: blocks of lessons, by teacher, class and room."""

from __future__ import annotations

from bisect import insort
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, TypeVar

from solver.check import Checker, Report, Resource, Violation, tidy
from solver.clock import BellNames
from solver.index import Entry
from solver.problem import UNAVAILABLE, Group, Problem, Teacher
from solver.rules.kind import Placed
from solver.solution import Solution
from timetable.grids.bells import BellTimes
from timetable.grids.blocks import SCOPES, Block
from timetable.grids.classes import main_classes
from timetable.grids.marks import Marks
from timetable.names import natural
from timetable.terms.colours import subject_colours

T = TypeVar("T")


class Schedule:
    """Nothing in it changes once it is worked out, so threads may share one."""

    def __init__(self, problem: Problem, solution: Solution, checker: Checker | None = None) -> None:
        self.problem, self.index, self.solution = problem, problem.index, solution
        self._checker = checker
        self._kept: dict[Hashable, Any] = {}
        self._of_problem: dict[Hashable, Any] = {}  # what no edit changes
        self.known_report: Report | None = None

    def edited(self, solution: Solution, moved: Collection[int], report: Report | None) -> Schedule:
        """For a `solution` that differs from this one in the `moved` lessons. Other blocks are not made again."""
        after = Schedule(self.problem, solution, self._checker)
        after._of_problem, after.known_report = self._of_problem, report
        sheets = {self.index.lessons[number].offering.id for number in moved}
        gone = {block for block in self.blocks if block.entries[0].offering.id in sheets}
        new = after._joined(after._placed(entry for name in sheets for entry in self.index.of_offering[name]))
        after.blocks, after._agendas = [block for block in self.blocks if block not in gone], dict(self._agendas)
        for owner in {owner for block in (*gone, *new) for owner in self.shown_in(block)}:
            after._agendas[owner] = [block for block in self.of(*owner) if block not in gone]
        for block in new:
            for blocks in (after.blocks, *(after._agendas[owner] for owner in self.shown_in(block))):
                insort(blocks, block, key=self._order)
        return after

    def kept(self, key: Hashable, make: Callable[[], T]) -> T:
        """What `make` works out from this timetable, once. The keys must be few: nothing is ever dropped."""
        return _once(self._kept, key, make)

    # Lessons

    @cached_property
    def lessons(self) -> list[Placed]:
        return self._placed(self.index.lessons)

    def _placed(self, entries: Iterable[Entry]) -> list[Placed]:
        places = self.solution.placements
        return [
            Placed(entry, at.day, at.period, at.period + entry.length, at.room, at.teachers, at.apart, weeks)
            for entry in entries
            if (at := places[entry.number])
            for weeks in [entry.weeks_given(at.weeks)]
        ]

    @cached_property
    def unplaced(self) -> list[Entry]:
        return [entry for entry in self.index.lessons if not self.solution.placements[entry.number]]

    @cached_property
    def blocks(self) -> list[Block]:
        """In order of time, then of weeks and of classes."""
        return sorted(self._joined(self.lessons), key=self._order)

    def _joined(self, lessons: Iterable[Placed]) -> list[Block]:
        blocks: list[Block] = []
        ending: dict[tuple[object, ...], int] = {}
        for lesson in sorted(lessons, key=lambda lesson: (lesson.day, lesson.start)):
            entry, day, start, end, room, teachers, apart, weeks = lesson
            key = (entry.offering.id, day, room, teachers, weeks)
            if (*key, start) in ending and not apart and self._follows_on(lesson):
                at = ending.pop((*key, start))
                blocks[at] = replace(blocks[at], entries=(*blocks[at].entries, entry), end=end)
            else:
                at = len(blocks)
                blocks.append(Block((entry,), day, start, end, room, teachers, weeks))
            ending[*key, end] = at
        return blocks

    def _order(self, block: Block) -> tuple[object, ...]:
        weeks, groups = self._ranks
        classes = [groups[name] for name in block.offering.groups]
        return block.day, block.start, weeks[block.weeks], classes, block.end, block.entries[0].number

    @cached_property
    def _ranks(self) -> list[dict[str | None, int]]:
        lists: list[Sequence[str | None]] = [(None, *self.index.weeks.sets), self.names("groups")]
        return [{name: number for number, name in enumerate(names)} for names in lists]

    def _follows_on(self, lesson: Placed) -> bool:
        before = lesson.start - 1
        return self.index.in_one_shift(before, 2) and before not in self.times(lesson.entry.bells).before_breaks

    @cached_property
    def colours(self) -> dict[str, str]:
        return _once(self._of_problem, "colours", lambda: subject_colours(self.problem))

    # Whose they are

    @cached_property
    def _agendas(self) -> dict[Resource, list[Block]]:
        found = defaultdict(list)
        for block in self.blocks:
            for owner in self.shown_in(block):
                found[owner].append(block)
        return dict(found)

    def of(self, scope: str, name: str) -> list[Block]:
        """A class's week has its sub-groups' lessons and those of groups above it; a room's, all that occupy it."""
        return self._agendas.get((scope, name), [])

    def shown_in(self, block: Block) -> list[Resource]:
        """Every class, teacher and room whose week has the block."""
        groups = {group for leaf in block.entries[0].leaves for group in self.index.above[leaf]}
        rooms = {room for part in self.index.parts(block.room) for room in self._rooms_with[part]}
        return [
            (scope, name) for scope, row in zip(SCOPES, (groups, block.teachers, rooms), strict=True) for name in row
        ]

    @cached_property
    def _rooms_with(self) -> dict[str, list[str]]:
        """For each room, itself and the combined rooms that it is a part of."""
        found = defaultdict(list)
        for name in self.index.rooms:
            for part in self.index.parts(name):
                found[part].append(name)
        return dict(found)

    def names(self, scope: str) -> list[str]:
        return _once(self._of_problem, ("names", scope), lambda: sorted(getattr(self.index, scope), key=natural))

    def find(self, scope: str, asked: str) -> str | None:
        """The name that a browser means: it respells the line breaks in what it submits."""
        if asked in getattr(self.index, scope):
            return asked
        return next((name for name in self.names(scope) if name.splitlines() == asked.splitlines()), None)

    @cached_property
    def classes(self) -> list[str]:
        return _once(self._of_problem, "classes", lambda: main_classes(self.index))

    def owners(self, scope: str) -> list[str]:
        """Those who get a page when all are asked for."""
        names = self.classes if scope == "groups" else self.names(scope)
        return self.kept(("owners", scope), lambda: [name for name in names if self.of(scope, name)])

    # Their score

    @cached_property
    def checker(self) -> Checker:
        return self._checker or Checker(self.problem)

    @property
    def report(self) -> Report:
        self.known_report = self.known_report or self.checker.check(self.solution)
        return self.known_report

    @cached_property
    def marks(self) -> Marks:
        return Marks(self.index, self.solution, self.report)

    @cached_property
    def _violations(self) -> dict[int, list[Violation]]:
        found = defaultdict(list)
        for violation in (*self.marks.musts, *self.marks.unstaffed, *self.marks.wishes):
            for number in violation.lessons:
                found[number].append(violation)
        return dict(found)

    def violations_of(self, entries: Iterable[Entry]) -> list[Violation]:
        """The marks that any of these lessons takes part in, once each."""
        return list({id(one): one for entry in entries for one in self._violations.get(entry.number, ())}.values())

    @cached_property
    def conflicting(self) -> frozenset[int]:
        """The numbers of the lessons in a conflict."""
        return frozenset(number for one in self.report.violations if one.hard for number in one.lessons)

    def in_conflict(self, block: Block) -> bool:
        return any(entry.number in self.conflicting for entry in block.entries)

    @cached_property
    def owners_in_conflict(self) -> frozenset[Resource]:
        lessons = self._placed(self.index.lessons[number] for number in self.conflicting)
        return frozenset(owner for block in self._joined(lessons) for owner in self.shown_in(block))

    # Their times

    def times(self, bells: BellNames = (None,)) -> BellTimes:
        return _once(self._of_problem, bells, lambda: BellTimes(self.problem, bells))

    def hours(self, start: int, end: int) -> str:
        """By the term's own clock."""
        return self.times().hours(start, end)

    def hours_of(self, block: Block) -> str:
        return self.times(block.bells).hours(block.start, block.end)

    def bells_of(self, scope: str, names: Collection[str]) -> BellNames:
        """The bells that these grids run by, if they all run by the same. If not, the term's own."""
        if not self.problem.bells:
            return (None,)
        if scope == "groups":
            found = {self.index.bells_for([name]) for name in names}
        else:
            found = {block.bells for name in names for block in self.of(scope, name) if block.offering.groups}
        return found.pop() if len(found) == 1 else (None,)

    def periods_around(self, blocks: Iterable[Block]) -> list[int]:
        """The periods of the shifts in which these blocks lie; every period where there is no block."""
        shifts = {self.index.shifts[period] for block in blocks for period in block.periods}
        return [period for period, shift in enumerate(self.index.shifts) if shift in shifts or not shifts]

    def periods_of(self, scope: str, name: str) -> list[int]:
        """The periods that a grid shows: of its owner's shifts, and any other in which a lesson stands."""
        blocks = self.of(scope, name)
        if own := self.own_periods(scope, name):
            return sorted(own.union(*(block.periods for block in blocks)))
        return self.periods_around(blocks)

    def own_periods(self, scope: str, name: str) -> set[int]:
        """Those that the shifts of a class or teacher open on some day. Empty if no shift is given."""
        index = self.index
        bound: Sequence[Sequence[Group | Teacher]]  # for each leaf group, or the teacher, the records that bind it
        if scope == "groups":
            bound = [[index.groups[group] for group in index.above[leaf]] for leaf in index.leaves(name)]
        else:
            bound = [[index.teachers[name]]] if scope == "teachers" else []
        found: set[int] = set()
        for records in bound:
            if not any(record.shifts for record in records):
                return set()
            grids = [grid for record in records if (grid := index.shift_grid(record))]
            found.update(*(_open_in_all(days) for days in zip(*grids, strict=True)))
        return found

    def mean_periods(self, blocks: Iterable[Block]) -> float:
        """The periods a week that these blocks fill, as a mean over the term. Lessons at one time count once."""
        weeks = self.index.weeks
        filled: dict[tuple[int, int], int] = defaultdict(int)
        for block in blocks:
            for period in block.periods:
                filled[block.day, period] |= weeks.mask(block.weeks)
        return tidy(sum(map(weeks.weight, filled.values())) / weeks.total_weight)


def _once(known: dict[Hashable, Any], key: Hashable, make: Callable[[], T]) -> T:
    if key not in known:
        known[key] = make()
    found: T = known[key]
    return found


def _open_in_all(days: Sequence[str]) -> list[int]:
    return [period for period, marks in enumerate(zip(*days, strict=True)) if UNAVAILABLE not in marks]
