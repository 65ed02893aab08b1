"""What the proofs need to know about each kind of rule, and its price for one lesson or one pair."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from weakref import WeakKeyDictionary

from solver.index import Entry, Index
from solver.problem import Problem
from solver.rules import kinds_where
from solver.rules.kind import Placed, View
from solver.rules.selection import LessonSet, lesson_sets

# The names of the kinds that have a trait. `solver.rules.Kind` says what each trait means.
BY_TIME = kinds_where(lambda kind: kind.by_time)
BY_ROOM = kinds_where(lambda kind: kind.by_room)
TIME_PAIRS = kinds_where(lambda kind: kind.by_pair and not kind.reads_rooms)
ROOM_PAIRS = kinds_where(lambda kind: kind.by_pair and kind.reads_rooms)
ORDERED = kinds_where(lambda kind: kind.ordered)
READS_ROOMS = kinds_where(lambda kind: kind.reads_rooms)
GROWING = kinds_where(lambda kind: kind.never_falls)

_SETS: WeakKeyDictionary[Index, list[LessonSet]] = WeakKeyDictionary()


def sets_in(problem: Problem) -> list[LessonSet]:
    """`lesson_sets`, made once for each problem."""
    if problem.index not in _SETS:
        _SETS[problem.index] = list(lesson_sets(problem))
    return _SETS[problem.index]


def reads_blocks(lesson_set: LessonSet) -> bool:
    """Whether `Placement.apart` matters to the set."""
    return lesson_set.kind.reads_blocks(lesson_set.params)


def always_holds(lesson_set: LessonSet, entry: Entry) -> bool:
    """Whether one of the set's `entries` belongs to it whatever its room and teacher."""
    scope = lesson_set.rule.scope
    return scope != "rooms" and not (scope == "teachers" and entry.offering.assign_teacher)


def watched(index: Index, lesson_set: LessonSet) -> tuple[Entry, ...]:
    """Every lesson whose place can change the set's count, fairness aside."""
    if not lesson_set.kind.reads_classmates:
        return lesson_set.entries
    others = (other for entry in lesson_set.entries for other in index.classmates(entry))
    return tuple(dict.fromkeys((*lesson_set.entries, *others)))


def standing(entry: Entry, day: int, start: int, room: str | None = None) -> Placed:
    return Placed(entry, day, start, start + entry.length, room, entry.offering.teachers, False)


def amount(index: Index, lesson_set: LessonSet, *lessons: Placed) -> int:
    """The catalogue's count for these lessons of the set alone."""
    rule = lesson_set.rule
    planned = sum(entry.length for entry in lesson_set.entries) if lesson_set.kind.reads_total else 0
    view = View(index, rule.scope, lesson_set.name, list(lessons), planned, (), {})
    return int(sum(breach.amount for breach in lesson_set.kind.count(view, lesson_set.params)))


def time_amount(index: Index, lesson_set: LessonSet, entry: Entry, day: int, start: int) -> int:
    if lesson_set.rule.kind != "keep_previous":
        return amount(index, lesson_set, standing(entry, day, start))
    before = entry.lesson.previous
    return lesson_set.params["costs"][0] if before and before.at != (day, start) else 0


def room_amount(index: Index, lesson_set: LessonSet, entry: Entry, room: str | None) -> int:
    if lesson_set.rule.kind != "keep_previous":
        return amount(index, lesson_set, standing(entry, 0, 0, room))
    before = entry.lesson.previous
    return lesson_set.params["costs"][1] if before and before.room != room else 0


def teacher_amount(lesson_set: LessonSet, entry: Entry, teacher: str) -> int:
    """For assigning this teacher."""
    before = entry.lesson.previous if lesson_set.rule.kind == "keep_previous" else None
    return lesson_set.params["costs"][2] if before and before.teachers != (teacher,) else 0


def alike_lessons(entries: Sequence[Entry], sets: Sequence[LessonSet]) -> list[tuple[Entry, ...]]:
    """Lessons of one offering that nothing tells apart, and that can never be at the same time."""
    named: dict[Entry, list[int]] = defaultdict(list)
    ordered: set[Entry] = set()
    for number, lesson_set in enumerate(sets):
        if lesson_set.rule.kind in ORDERED:
            ordered.update(lesson_set.entries)
        for entry in lesson_set.entries if lesson_set.rule.scope == "lessons" else ():
            named[entry].append(number)
    remembers = any(lesson_set.rule.kind == "keep_previous" for lesson_set in sets)
    found: dict[object, list[Entry]] = defaultdict(list)
    for entry in entries:
        offering, lesson = entry.offering, entry.lesson
        exclusive = entry.leaves or offering.teachers or offering.assign_teacher
        alone = entry in ordered or not exclusive or lesson.at is not None or lesson.room is not None
        plain = replace(lesson, ref=None, previous=lesson.previous if remembers else None)
        found[entry if alone else (offering.id, plain, tuple(named[entry]))].append(entry)
    return [tuple(lessons) for lessons in found.values()]
