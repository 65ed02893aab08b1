"""Gives teachers, classes, rooms and equipment their tracks and accumulators, so that lessons clash over them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from functools import lru_cache
from itertools import combinations

from solver.clock import BellNames, Span
from solver.index import Entry
from solver.kernel.assembly.plan import Accumulator, Link, Plan, Track, mask
from solver.kernel.codes import (
    CLOCK_CLASHES,
    DEMAND,
    GROUPS,
    NO_LIMIT,
    OVERCROWDING,
    ROOMS,
    SAME_START,
    TEACHERS,
)
from solver.problem import UNAVAILABLE


def add_resources(plan: Plan, leaves: Mapping[str, int]) -> None:
    """`leaves` has one leaf group of each sort, and how many it stands for."""
    _add_rooms(plan)
    _add_people(plan, leaves)
    _add_equipment(plan)
    _add_parallel_starts(plan)


def _add_rooms(plan: Plan) -> None:
    index, users = plan.index, _possible_users(plan)
    for name, room in index.rooms.items():
        tracks = plan.room_tracks[name] = {}
        for weeks in plan.weeks_told_apart(users[name]):
            tracks[weeks] = len(plan.tracks)
            clashes = weeks.bit_count() if room.at_once == 1 else 0
            capacity = NO_LIMIT if room.capacity is None else room.capacity
            plan.tracks.append(Track((), clashes, ROOMS, at_once=room.at_once, capacity=capacity))
            _add_overlaps(plan, tracks[weeks], users[name], weeks.bit_count())
        closed = [mask(p for p, mark in enumerate(row) if mark == UNAVAILABLE) for row in index.marks("rooms", name)]
        if len(tracks) == 1:
            plan.tracks[-1].closed = closed
        elif any(closed):  # a lesson in a closed room is one breach, however many of the room's tracks it lies on
            plan.closure_tracks[name] = len(plan.tracks)
            plan.tracks.append(Track((), 0, ROOMS, closed))


def _possible_users(plan: Plan) -> dict[str, list[Entry]]:
    """By room: for each combination of weeks and bells, a lesson that may occupy it."""
    index, found = plan.index, defaultdict(list)
    sorts = {(index.fitting_rooms(entry), entry.lesson.weeks, entry.bells): entry for entry in index.lessons}
    for (rooms, _, _), entry in sorts.items():
        for part in {part for room in rooms for part in index.parts(room)}:
            found[part].append(entry)
    return found


def _add_people(plan: Plan, leaves: Mapping[str, int]) -> None:
    index, first = plan.index, len(plan.tracks)
    people = [(TEACHERS, name, 1) for name in index.teachers] + [(GROUPS, *leaf) for leaf in leaves.items()]
    for side, name, copies in people:
        entries = (index.of_teacher if side == TEACHERS else index.of_leaf).get(name, [])
        every = plan.variants_of(entries, [name] if side == TEACHERS else None)
        for weeks in plan.weeks_told_apart(entries):
            variants = plan.in_weeks(every, weeks)
            lessons = [index.lessons[number] for number in plan.lessons_of(variants)]
            if len(lessons) > 1:
                blocks = Counter(entry.parallel for entry in lessons if entry.parallel and side == GROUPS)
                track = plan.tracks[plan.exclusive_track(variants, max(blocks.values(), default=0) > 1)]
                track.clashes += copies * weeks.bit_count()
                track.sides |= side
    for number, track in enumerate(plan.tracks[first:], first):
        _add_overlaps(plan, number, (plan.variants[variant].entry for variant in track.variants), track.clashes)


def _add_overlaps(plan: Plan, number: int, users: Iterable[Entry], hard: int) -> None:
    """Only a track that can have such clashes pays for counting them."""
    track, clock = plan.tracks[number], plan.index.clock
    bells: set[BellNames] = {entry.bells for entry in users} if clock.overlaps else set()
    earlier, later = _overlapping_periods(frozenset(map(clock.periods, bells)))
    if earlier or track.at_once > 1:
        kind = OVERCROWDING if track.at_once > 1 else CLOCK_CLASHES
        track.overlaps = len(plan.accumulators)
        for day in range(plan.days):
            plan.add(Accumulator(kind=kind, hard=hard, sources=(number, day), first=earlier, second=later))


@lru_cache(256)
def _overlapping_periods(clocks: frozenset[tuple[Span | None, ...]]) -> tuple[int, int]:
    """Two masks: the periods that on some clock end after a later period starts, and those later periods."""
    columns = [[span for span in column if span] for column in zip(*clocks, strict=True)]
    widest = [(p, min(s for s, _ in spans), max(e for _, e in spans)) for p, spans in enumerate(columns) if spans]
    pairs = [(p, q) for (p, _, end), (q, start, _) in combinations(widest, 2) if start < end]
    return mask(p for p, _ in pairs), mask(q for _, q in pairs)


def _add_equipment(plan: Plan) -> None:
    for name, item in plan.index.equipment.items():
        users = [entry for entry in plan.index.lessons if name in entry.lesson.equipment]
        for weeks in plan.weeks_told_apart(users) if users else ():
            variants, first = plan.in_weeks(plan.variants_of(users), weeks), len(plan.accumulators)
            lessons = plan.lessons_of(variants)
            for _ in plan.times:
                plan.add(Accumulator(lessons, high=item.quantity, hard=weeks.bit_count()))
            for number in variants:
                plan.link([number], Link(DEMAND, first, plan.variants[number].entry.lesson.equipment.count(name)))


def _add_parallel_starts(plan: Plan) -> None:
    for entries in plan.index.parallel.values():
        variants, lessons = plan.variants_of(entries), tuple(entry.number for entry in entries)
        plan.link(variants, Link(SAME_START, plan.add(Accumulator(lessons, hard=1)), 0, variants))
        plan.bundles.append(lessons)
