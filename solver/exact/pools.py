"""Rooms that no lesson and no rule can tell apart form one pool, which the model treats as a quantity.

Lessons are intervals, so a pool that is never over-full can always be shared out: earliest lesson first. That fails
where lessons have weeks of their own or overlap on the clock, so their rooms are not pooled. Nor is a shared room.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from solver.diagnosis.domains import Domains
from solver.index import Entry
from solver.rules.selection import LessonSet
from solver.solution import Placement


def pool_rooms(
    domains: Domains,
    entries: Sequence[Entry],
    sets: Sequence[LessonSet],
    closed: Callable[[str], int],
    singular: Collection[str],
) -> dict[str, list[str]]:
    """Each pool under the name of its first room. A room in `singular` is a pool alone."""
    index, modelled = domains.index, set(entries)
    reads = {lesson_set.reads_rooms for lesson_set in sets}
    alone: set[str | None] = {*singular, *(index.rooms if index.clock.overlaps else ())}
    alone |= {room.name for room in index.rooms.values() if room.at_once > 1}
    alone |= {room for entry in entries if entry.lesson.weeks for room in domains.rooms(entry)}
    alone |= {name for room in index.rooms.values() if room.parts for name in index.parts(room.name)}
    for lesson_set in sets:
        if lesson_set.rule.scope == "rooms":
            alone.add(lesson_set.name)
        elif lesson_set.rule.kind == "prefer_rooms":
            alone.update(lesson_set.params["rooms"])
        elif lesson_set.reads_rooms == "name":
            alone.update(room for entry in modelled.intersection(lesson_set.entries) for room in domains.rooms(entry))
    lists: dict[str | None, list[int]] = defaultdict(list)
    for number, rooms in enumerate(dict.fromkeys(tuple(domains.rooms(entry)) for entry in entries)):
        for name in rooms:
            lists[name].append(number)
    pools: dict[object, list[str]] = defaultdict(list)
    for name, room in index.rooms.items():
        building = room.building if "building" in reads else None
        capacity = room.capacity if "capacity" in reads else None
        pools[name if name in alone else (tuple(lists[name]), closed(name), building, capacity)].append(name)
    return {rooms[0]: rooms for rooms in pools.values()}


def share_out(
    pools: Mapping[str, list[str]], lessons: Iterable[tuple[Entry, Placement]], wanted: Sequence[Placement | None]
) -> dict[int, Placement]:
    """Turns each lesson's pool into a room: the one that it has in `wanted`, where that is free."""
    free_from: dict[str, tuple[int, int]] = defaultdict(lambda: (0, 0))
    found = {}
    for entry, place in sorted(lessons, key=lambda pair: (pair[1].day, pair[1].period)):
        if place.room is not None and len(pools[place.room]) > 1:
            free = [room for room in pools[place.room] if free_from[room] <= (place.day, place.period)]
            before = wanted[entry.number]
            room = before.room if before and before.room is not None and before.room in free else free[0]
            free_from[room] = place.day, place.period + entry.length
            place = replace(place, room=room)
        found[entry.number] = place
    return found
