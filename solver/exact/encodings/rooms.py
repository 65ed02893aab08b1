"""Rules on which rooms are used, and on the way from one to the next."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from dataclasses import replace
from typing import Any

from solver.diagnosis.sets import amount, placed_at
from solver.exact.algebra import ZERO, Sum, total
from solver.exact.encodings.pairs import count_pairs
from solver.exact.penalty import Penalty
from solver.exact.set_view import SetView, encodes, summed
from solver.rules.kind import Placed
from solver.rules.parts import part_numbers


def housed(view: SetView, place: Callable[[str], str | None]) -> Iterator[tuple[Placed, str, Sum]]:
    """Each lesson in each `place`, which is a room or its building, with one of the rooms there."""
    for timing in view.timings:
        rooms = {room: where for room in timing.rooms if room is not None and (where := place(room)) is not None}
        samples = {where: room for room, where in rooms.items()}
        for where, flag in summed((where, timing.rooms[room]) for room, where in rooms.items()).items():
            yield placed_at(timing.entry, timing.day, timing.start, samples[where]), where, view.part(timing, flag)


@encodes()
def max_rooms(view: SetView, penalty: Penalty) -> None:
    users = defaultdict(list)
    for lesson, room, flag in housed(view, str):
        users[room].append((lesson.entry, flag))
    alone = {bundle.entries[0] for bundle in view.bundles if len(bundle.entries) == 1}
    used = []
    for flags in users.values():
        single = summed((entry, flag) for entry, flag in flags if entry in alone)
        used.append(view.algebra.any_of([*single.values(), *(flag for entry, flag in flags if entry not in alone)]))
    penalty.add(total(used) - view.params["limit"])


@encodes("same_room_if_adjacent", "travel")
def back_to_back(view: SetView, penalty: Penalty) -> None:
    if view.size < 2:
        return
    lessons = list(housed(view, view.index.building if view.set.rule.kind == "travel" else str))
    samples = {where: lesson for lesson, where, _ in lessons}
    apart = {here: [there for there, b in samples.items() if _far(view, a, b)] for here, a in samples.items()}
    starting = summed(((lesson.day, lesson.start, where), flag) for lesson, where, flag in lessons)
    ends = (((one.day, one.end, where), flag) for one, where, flag in lessons if _can_be_followed(view, one))
    for (day, end, here), ending in summed(ends).items():
        far = total(starting.get((day, end, there), ZERO) for there in apart[here])
        penalty.product(ending, view.most_at_once, far, view.most_at_once)


def _can_be_followed(view: SetView, lesson: Placed) -> bool:
    """Whether a lesson that starts as this one ends is on its day, as the rule counts days."""
    parts = part_numbers(view.index, view.params)
    return lesson.end < len(parts) and parts[lesson.start] == parts[lesson.end]


def _far(view: SetView, a: Placed, b: Placed) -> bool:
    """Whether the rule would be broken if the one lesson came right after the other."""
    whole_days = replace(view.set, params={**view.params, "per_shift": False})
    return bool(amount(view.index, whole_days, a._replace(day=0, start=0, end=1), b._replace(day=0, start=1, end=2)))


@encodes("building_gap", "room_gap", "travel_time")
def between_places(view: SetView, penalty: Penalty) -> None:
    where: Callable[[Any], str | None] = str if view.set.kind.reads_rooms == "name" else view.index.building

    def place(lesson: Placed) -> Hashable:
        bells = lesson.entry.bells if view.set.kind.reads_clock else None
        return lesson.start, lesson.end, bells, where(lesson.room)

    if view.size < 2:
        return
    days = defaultdict(list)
    for lesson, _, flag in housed(view, where):
        days[lesson.day].append((lesson, flag))
    for lessons in days.values():
        count_pairs(view, penalty, lessons, place, view.most_at_once)
