"""Rules on which rooms are used, and on the way from one to the next."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator

from solver.diagnosis.sets import amount, placed_at
from solver.exact.algebra import ZERO, Sum, total
from solver.exact.encodings.pairs import count_pairs
from solver.exact.penalty import Penalty
from solver.exact.set_view import SetView, encodes, summed
from solver.rules.kind import Placed


def _housed(view: SetView, place: Callable[[str], str | None]) -> Iterator[tuple[Placed, str, Sum]]:
    """Each lesson in each `place`, which is a room or its building, with one of the rooms there."""
    for timing in view.timings:
        rooms = {room: where for room in timing.rooms if room is not None and (where := place(room)) is not None}
        samples = {where: room for room, where in rooms.items()}
        for where, flag in summed((where, timing.rooms[room]) for room, where in rooms.items()).items():
            yield placed_at(timing.entry, timing.day, timing.start, samples[where]), where, view.part(timing, flag)


@encodes()
def max_rooms(view: SetView, penalty: Penalty) -> None:
    users = defaultdict(list)
    for lesson, room, flag in _housed(view, str):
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
    lessons = list(_housed(view, view.index.building if view.set.rule.kind == "travel" else str))
    samples = {where: lesson for lesson, where, _ in lessons}
    apart = {
        here: [there for there, b in samples.items() if amount(view.index, view.set, _at(a, 0), _at(b, 1))]
        for here, a in samples.items()
    }
    starting = summed(((lesson.day, lesson.start, where), flag) for lesson, where, flag in lessons)
    for (day, end, here), ending in summed(((one.day, one.end, where), flag) for one, where, flag in lessons).items():
        far = total(starting.get((day, end, there), ZERO) for there in apart[here])
        penalty.product(ending, view.most_at_once, far, view.most_at_once)


def _at(lesson: Placed, period: int) -> Placed:
    return lesson._replace(day=0, start=period, end=period + 1)


@encodes("building_gap", "travel_time")
def between_buildings(view: SetView, penalty: Penalty) -> None:
    def place(lesson: Placed) -> Hashable:
        bells = lesson.entry.bells if view.set.kind.reads_clock else None
        return lesson.start, lesson.end, bells, view.index.building(lesson.room)

    if view.size < 2:
        return
    days = defaultdict(list)
    for lesson, _, flag in _housed(view, view.index.building):
        days[lesson.day].append((lesson, flag))
    for lessons in days.values():
        count_pairs(view, penalty, lessons, place, view.most_at_once)


@encodes()
def max_building_changes(view: SetView, penalty: Penalty) -> None:
    """Walks through each day, carrying a flag for the building of the last lesson."""
    algebra = view.algebra
    steps = defaultdict(list)
    for lesson, building, flag in _housed(view, view.index.building):
        steps[lesson.day, lesson.start, 0 if view.exclusive else lesson.entry.number].append((building, flag))
    changes: dict[int | None, list[Sum]] = defaultdict(list)
    last: dict[int, dict[str, Sum]] = defaultdict(dict)
    for (day, _, _), flags in sorted(steps.items()):
        here, before = summed(flags), last[day]
        housed = total(here.values())
        moves = (was + housed - here.get(building, ZERO) - 1 for building, was in before.items())
        changes[None if view.params["per_week"] else day].append(algebra.above(*moves))
        last[day] = {
            name: algebra.above(here.get(name, ZERO), before.get(name, ZERO) - housed) for name in here | before
        }
    for found in changes.values():
        penalty.add(total(found) - view.params["limit"])
