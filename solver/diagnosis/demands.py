"""A problem taken apart into the user's own hard demands, each of which can be kept or dropped alone.

Dropping a demand only ever allows more. A dropped offering may be placed or not. A time that is no longer closed may be
used, yet is no gap when it is not. A dropped `lunch` rule still excuses gaps. A sheet that need not start with its
option block may still share its classes with it. So demands that cannot hold together prove the whole problem
impossible.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import Literal, NamedTuple

from solver.diagnosis.sets import sets_in
from solver.diagnosis.weeks import other_weeks
from solver.index import Entry, Index
from solver.problem import UNAVAILABLE, Grid, Problem, Time
from solver.rules.selection import LessonSet

BREAKS = ("breaks", "")  # the owner of the times closed to everyone
Owner = tuple[str, str]  # a table and a name


DemandKind = Literal[
    "lessons",  # an offering's lessons are placed
    "closed",  # one time is not used: by a record's availability grid, a room's hold, or a break
    "shift",  # the same, by a record's shifts or, for planning hours, those in which the teacher teaches
    "rule",  # a hard rule holds for one of its sets
    "time",  # a lesson keeps its fixed time,
    "room",  # or its fixed room
    "teacher",  # an offering keeps its fixed teacher
    "weeks",  # an offering's lessons keep to the weeks that they name, where others could stand in
    "parallel",  # an offering's lessons start with the others of its option block
    "needs_room",  # an offering's lessons have a room
    "equipment",  # no more of it is used at once than there is
    "at_once",  # a shared room holds no more lessons than it may,
    "seats",  # and no more people
    "clock",  # lessons in different periods clash if they overlap on the clock
]
CLOSING: tuple[DemandKind, ...] = ("closed", "shift")


class Demand(NamedTuple):
    kind: DemandKind
    scope: str
    name: str  # empty for a rule's set that has no single owner
    number: int = 0  # of the rule, or of the lesson in its offering
    time: Time = (0, 0)  # that is closed


CLOCK = Demand("clock", "bells", "")


def of_set(lesson_set: LessonSet) -> Demand:
    return Demand("rule", lesson_set.rule.scope, lesson_set.name or "", lesson_set.number)


def closures(index: Index, scope: str, name: str) -> list[Demand]:
    """The times that one record closes, without those of the groups above it."""
    if (scope, name) == BREAKS:
        return [Demand("closed", scope, name, time=time) for time in sorted(index.breaks)]
    record = getattr(index, scope)[name]
    own = _unavailable(index.marks(scope, name) if scope == "rooms" else record.availability)
    if scope == "offerings":
        outside = sorted(set(_unavailable(index.marks(scope, name))) - set(own)) if record.planning else []
    else:
        outside = [] if scope == "rooms" else _unavailable(index.shift_grid(record))
    kinds = zip(CLOSING, (own, outside), strict=True)
    return [Demand(kind, scope, name, time=time) for kind, times in kinds for time in times]


def _unavailable(grid: Grid | None) -> list[Time]:
    rows = enumerate(grid or ())
    return [(day, period) for day, row in rows for period, mark in enumerate(row) if mark == UNAVAILABLE]


def binding(index: Index, entry: Entry) -> list[Owner]:
    """The records whose closed times bind a lesson whatever its room and assigned teacher."""
    groups = dict.fromkeys(group for leaf in entry.leaves for group in index.above[leaf])
    found = [BREAKS, ("offerings", entry.offering.id), *(("groups", name) for name in groups)]
    return found + [("teachers", name) for name in entry.offering.teachers]


def rooms_unpinned(index: Index, entry: Entry) -> tuple[str | None, ...]:
    """The rooms that fit a lesson, with its pin or without."""
    if entry.lesson.room is None:
        return index.fitting_rooms(entry)
    return index.fitting_rooms(entry) + index.fitting_rooms(index.without_fixed_room(entry))


def demands_on(problem: Problem, offerings: Collection[str]) -> list[Demand]:
    """That these offerings be placed, and everything that restricts them."""
    index, wanted = problem.index, set(offerings)
    found: list[Demand] = []
    owners: dict[Owner, None] = {}
    for name, entries in index.of_offering.items():
        if name in wanted and entries:
            found += _of_offering(index, entries)
            owners |= dict.fromkeys(binding(index, entries[0]))
            offering = entries[0].offering
            if offering.assign_teacher:
                owners |= dict.fromkeys(("teachers", teacher) for teacher in index.eligible(offering.subject))
            rooms = {room for entry in entries for room in rooms_unpinned(index, entry)}
            owners |= dict.fromkeys(sorted(("rooms", part) for room in rooms for part in index.parts(room)))
    for scope, name in owners:
        found += closures(index, scope, name)
        if scope == "rooms" and index.rooms[name].at_once > 1:
            found.append(Demand("at_once", scope, name))
            found += [] if index.rooms[name].capacity is None else [Demand("seats", scope, name)]
    if index.clock.overlaps:
        found.append(CLOCK)
    everything = wanted.issuperset(index.offerings)
    for lesson_set in sets_in(problem):
        entries_named = (entry.offering.id in wanted for entry in lesson_set.entries)
        if lesson_set.rule.hard and (everything or not lesson_set.entries or any(entries_named)):
            found.append(of_set(lesson_set))
    return list(dict.fromkeys(found))


def all_demands(problem: Problem) -> list[Demand]:
    return demands_on(problem, problem.index.offerings)


def _of_offering(index: Index, entries: list[Entry]) -> Iterator[Demand]:
    offering = entries[0].offering
    yield Demand("lessons", "offerings", offering.id)
    if offering.pinned_teacher is not None:
        yield Demand("teacher", "offerings", offering.id)
    for entry in entries:
        if len(index.side_by_side(entry)) > 1:
            yield Demand("parallel", "offerings", offering.id)
        if other_weeks(index, entry):
            yield Demand("weeks", "offerings", offering.id)
        if entry.lesson.at is not None:
            yield Demand("time", "offerings", *entry.key)
        if entry.lesson.room is not None:
            yield Demand("room", "offerings", *entry.key)
        if entry.lesson.wants_room and (entry.lesson.room is not None or not entry.lesson.room_optional):
            yield Demand("needs_room", "offerings", offering.id)
        yield from (Demand("equipment", "equipment", name) for name in entry.lesson.equipment)
