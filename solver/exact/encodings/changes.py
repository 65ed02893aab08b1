"""Rules on how often the building, the room or the kind of lesson changes within a day."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from solver.diagnosis.sets import placed_at
from solver.exact.algebra import ZERO, Sum, total
from solver.exact.encodings.rooms import housed
from solver.exact.penalty import Penalty
from solver.exact.set_view import SetView, encodes, summed
from solver.rules.kind import Placed
from solver.rules.parts import parts_of_day

Marks = frozenset[str]


@encodes("max_building_changes", "max_room_changes")
def changes_of_place(view: SetView, penalty: Penalty) -> None:
    lessons = housed(view, view.index.building if view.set.kind.reads_rooms == "building" else str)
    _count_changes(view, penalty, [(lesson, frozenset([place]), flag) for lesson, place, flag in lessons])


@encodes()
def max_tag_changes(view: SetView, penalty: Penalty) -> None:
    tagged = (timing for timing in view.timings if timing.entry.tags)
    _count_changes(view, penalty, [(placed_at(t.entry, t.day, t.start), frozenset(t.entry.tags), t.on) for t in tagged])


def _count_changes(view: SetView, penalty: Penalty, lessons: list[tuple[Placed, Marks, Sum]]) -> None:
    found: dict[object, list[Sum]] = defaultdict(list)
    for number, part in enumerate(parts_of_day(view.index, view.params)):
        for day, change in _walk(view, (row for row in lessons if not set(part).isdisjoint(row[0].periods))):
            found[None if view.params["per_week"] else (day, number)].append(change)
    for changes in found.values():
        penalty.add(total(changes) - view.params["limit"])


def _walk(view: SetView, lessons: Iterable[tuple[Placed, Marks, Sum]]) -> Iterable[tuple[int, Sum]]:
    """Goes through each day, carrying a flag for the marks of the last lesson. Gives each step's day and change."""
    algebra, steps = view.algebra, defaultdict(list)
    for lesson, marks, flag in lessons:
        steps[lesson.day, lesson.start, 0 if view.exclusive else lesson.entry.number].append((marks, flag))
    last: dict[int, dict[Marks, Sum]] = defaultdict(dict)
    for (day, _, _), flags in sorted(steps.items()):
        here, before = summed(flags), last[day]
        present = total(here.values())
        moves = (
            was + total(flag for now, flag in here.items() if now.isdisjoint(marks)) - 1
            for marks, was in before.items()
        )
        yield day, algebra.above(*moves)
        last[day] = {
            marks: algebra.above(here.get(marks, ZERO), before.get(marks, ZERO) - present) for marks in here | before
        }
