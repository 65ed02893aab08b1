"""What the proofs need of a rule's set of lessons: its count for one lesson or one pair, and which are alike."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from weakref import WeakKeyDictionary

from solver.index import Entry, Index
from solver.problem import Problem
from solver.rules.kind import Placed, View
from solver.rules.selection import LessonSet, lesson_sets

_SETS: WeakKeyDictionary[Index, list[LessonSet]] = WeakKeyDictionary()


def sets_in(problem: Problem) -> list[LessonSet]:
    """`lesson_sets`, made once for each problem."""
    if problem.index not in _SETS:
        _SETS[problem.index] = list(lesson_sets(problem))
    return _SETS[problem.index]


def reads_blocks(lesson_set: LessonSet) -> bool:
    """Whether `Placement.apart` matters to the set."""
    return lesson_set.kind.reads_blocks(lesson_set.params)


def always_belongs(lesson_set: LessonSet, entry: Entry) -> bool:
    """Whether one of the set's `entries` belongs to it whatever its room and teacher."""
    scope = lesson_set.rule.scope
    return scope != "rooms" and not (scope == "teachers" and entry.offering.assign_teacher)


def watched(index: Index, lesson_set: LessonSet) -> tuple[Entry, ...]:
    """Every lesson whose place can change the set's count, fairness aside."""
    if not (beside := lesson_set.kind.reads_others):
        return lesson_set.entries
    others = (other for entry in lesson_set.entries for other in beside(index, entry, lesson_set.params))
    return tuple(dict.fromkeys((*lesson_set.entries, *others)))


def placed_at(entry: Entry, day: int, start: int, room: str | None = None) -> Placed:
    return Placed(
        entry, day, start, start + entry.length, room, entry.offering.teachers, False, entry.weeks_given(None)
    )


def amount(index: Index, lesson_set: LessonSet, *lessons: Placed, total: int | None = None) -> int:
    """The catalogue's count for these lessons of the set alone, in a week that has them all.

    `total` is the periods that the set has in that week. By default it is all of them, the most that a week can have.
    """
    if total is None:
        total = sum(entry.length for entry in lesson_set.entries) if lesson_set.kind.reads_total else 0
    view = View(index, lesson_set.rule.scope, lesson_set.name, list(lessons), total, (), {})
    return int(sum(breach.amount for breach in lesson_set.kind.count(view, lesson_set.params)))


def time_amount(
    index: Index, lesson_set: LessonSet, entry: Entry, day: int, start: int, weeks: str | None = None
) -> int:
    """Where a lesson's `weeks` are not given, the least that any could count."""
    if lesson_set.rule.kind != "keep_previous":
        return amount(index, lesson_set, placed_at(entry, day, start))
    before = entry.lesson.previous
    if before is None:
        return 0
    other_weeks = before.weeks is not None and weeks is not None and before.weeks != weeks
    return lesson_set.params["costs"][0] if before.at != (day, start) or other_weeks else 0


def room_amount(index: Index, lesson_set: LessonSet, entry: Entry, room: str | None) -> int:
    if lesson_set.rule.kind != "keep_previous":
        return amount(index, lesson_set, placed_at(entry, 0, 0, room))
    before = entry.lesson.previous
    return lesson_set.params["costs"][1] if before and before.room != room else 0


def teacher_amount(lesson_set: LessonSet, entry: Entry, teacher: str) -> int:
    """For assigning this teacher."""
    before = entry.lesson.previous if lesson_set.rule.kind == "keep_previous" else None
    return lesson_set.params["costs"][2] if before and before.teachers != (teacher,) else 0


def alike_lessons(index: Index, entries: Sequence[Entry], sets: Sequence[LessonSet]) -> list[tuple[Entry, ...]]:
    """Lessons of one offering that nothing tells apart, and that can never have the same start and weeks.

    A lesson of an option block is told apart by the lessons that it must start with.
    """
    named: dict[Entry, list[int]] = defaultdict(list)
    ordered: set[Entry] = set()
    for number, lesson_set in enumerate(sets):
        if lesson_set.kind.ordered:
            ordered.update(lesson_set.entries)
        for entry in lesson_set.entries if lesson_set.rule.scope == "lessons" else ():
            named[entry].append(number)
    remembers = any(lesson_set.rule.kind == "keep_previous" for lesson_set in sets)
    found: dict[object, list[Entry]] = defaultdict(list)
    for entry in entries:
        offering, lesson = entry.offering, entry.lesson
        exclusive = entry.leaves or offering.teachers or offering.assign_teacher
        pinned = lesson.at is not None or lesson.room is not None
        alone = entry in ordered or not exclusive or pinned or len(index.side_by_side(entry)) > 1
        plain = replace(lesson, ref=None, previous=lesson.previous if remembers else None)
        found[entry if alone else (offering.id, plain, tuple(named[entry]))].append(entry)
    return [tuple(lessons) for lessons in found.values()]


def one_of_each_block(entries: Iterable[Entry], weights: Mapping[Entry, int] | None = None) -> list[Entry]:
    """Of a class's lessons, some that never share a period of one week: the longest of those that are parallel.

    With `weights`, each length counts that many times.
    """
    blocks = defaultdict(list)
    for entry in entries:
        blocks[entry.parallel or entry].append(entry)
    return [max(own, key=lambda entry: entry.length * (weights[entry] if weights else 1)) for own in blocks.values()]
