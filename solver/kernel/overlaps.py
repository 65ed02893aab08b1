"""Clashes that a cell's mask cannot show: overlaps on the clock, and rooms that take several lessons at once.

Each such cell has an accumulator, which is counted afresh from the cell's lessons whenever a move touches it.
"""

from __future__ import annotations

from solver.kernel.bits import below, lowest, stretch
from solver.kernel.clock import clock_span
from solver.kernel.codes import CLOCK_CLASHES, NONE, ROOMS
from solver.kernel.compiler import Row, inlined, kernel
from solver.kernel.memory import Tables


@inlined
def _lies_on(t: Tables, place: Row, track: int) -> bool:
    variant = t.variants[place.variant]
    first, end = variant.tracks, variant.exclusive_end
    if t.tracks[track].sides == ROOMS:
        if place.room < 0:
            return False
        first, end = t.rooms[variant.room_base + place.room].tracks, t.rooms[variant.room_base + place.room].tracks_end
    found = False
    for i in range(first, end):
        found |= t.lists[i] == track
    return found


@kernel
def _gather(t: Tables, accumulator: Row) -> int:
    """Puts the lessons that are now in the accumulator's cell in `sorting`, and returns how many they are.

    Its sources are the track and the day. `occupants` is as committed, so the moved lessons are looked at apart.
    """
    state, track, day = t.state[0], t.lists[accumulator.sources], t.lists[accumulator.sources + 1]
    periods, count = t.cells[track * state.days + day].was_mask, 0
    while periods:
        period = lowest(periods)
        periods &= periods - 1
        node = t.occupants[track * state.slots + day * state.periods + period]
        while node != NONE:
            lesson, node = t.nodes[node].lesson, t.nodes[node].next
            if t.now[lesson].direction == 0 and t.now[lesson].start == period:
                t.sorting[count] = lesson
                count += 1
    for i in range(state.moved):
        place = t.now[t.moved[i]]
        if place.day == day and place.slot != NONE and _lies_on(t, place, track):
            t.sorting[count] = t.moved[i]
            count += 1
    return count


@inlined
def _clock_clashes_of(t: Tables, track: Row, lesson: int, count: int) -> int:
    """With the first `count` lessons of `sorting`."""
    a, found = t.now[lesson], 0
    a_start, a_end = clock_span(t, a)
    for i in range(count):
        b = t.now[t.sorting[i]]
        if a.end <= b.start or b.end <= a.start:
            b_start, b_end = clock_span(t, b)
            if a_start < b_end and b_start < a_end:
                parallel = t.variant_details[a.variant].parallel == t.variant_details[b.variant].parallel
                found += not (parallel and track.has_parallel)
    return found


@inlined
def _excess(track: Row, lessons: int, students: int) -> int:
    return max(lessons - track.at_once, int(lessons > 1 and students > track.capacity))


@kernel
def _overcrowding(t: Tables, track: Row, count: int, on_the_clock: bool) -> int:
    """Of the first `count` lessons of `sorting`: in each period, then as each starts on the clock."""
    used = doubled = found = 0
    for i in range(count):
        bits = stretch(t.now[t.sorting[i]].start, t.now[t.sorting[i]].end)
        used, doubled = used | bits, doubled | (used & bits)
    while doubled:
        period, lessons, students = lowest(doubled), 0, 0
        doubled &= doubled - 1
        for i in range(count):
            if t.now[t.sorting[i]].start <= period < t.now[t.sorting[i]].end:
                lessons, students = lessons + 1, students + t.lessons[t.sorting[i]].size
        found += _excess(track, lessons, students)
    for i in range(count if on_the_clock else 0):
        moment, ends = clock_span(t, t.now[t.sorting[i]])
        lessons, students, common = 0, 0, -1
        for k in range(count if ends >= 0 else 0):
            place = t.now[t.sorting[k]]
            start, end = clock_span(t, place)
            if start <= moment < end:
                lessons, students = lessons + 1, students + t.lessons[t.sorting[k]].size
                common &= stretch(place.start, place.end)
        found += common == 0 and _excess(track, lessons, students) > 0
    return found


@inlined
def _may_overlap(accumulator: Row, mask: int) -> bool:
    """`first` is the periods that can run into a later one on the clock, and `second` those that can be run into."""
    return (mask & accumulator.first) != 0 and (mask & accumulator.second) != 0


@inlined
def _cell_of(t: Tables, accumulator: Row) -> Row:
    return t.cells[t.lists[accumulator.sources] * t.state[0].days + t.lists[accumulator.sources + 1]]


@kernel
def count_overlaps(t: Tables, accumulator: Row) -> int:
    track, cell = t.tracks[t.lists[accumulator.sources]], _cell_of(t, accumulator)
    on_the_clock, found = _may_overlap(accumulator, cell.mask), 0
    if accumulator.kind == CLOCK_CLASHES:
        for i in range(1, _gather(t, accumulator) if on_the_clock else 0):
            found += _clock_clashes_of(t, track, t.sorting[i], i)
    elif on_the_clock or cell.doubled:
        found = _overcrowding(t, track, _gather(t, accumulator), on_the_clock)
    return found


@kernel
def adds_overlap(t: Tables, room: Row, lesson: int) -> bool:
    """Whether a proposed lesson that has no room yet would make such a clash in this one."""
    place = t.now[lesson]
    bits = stretch(place.start, place.end)
    for i in range(room.tracks, room.tracks_end):
        track, cell = t.tracks[t.lists[i]], t.cells[t.lists[i] * t.state[0].days + place.day]
        if cell.overlaps == NONE:
            continue
        accumulator = t.accumulators[cell.overlaps]
        on_the_clock = _may_overlap(accumulator, cell.mask | bits)
        if cell.mask == 0 or not (on_the_clock or cell.mask & bits):
            continue
        count = _gather(t, accumulator)
        t.sorting[count] = lesson
        if accumulator.kind == CLOCK_CLASHES:
            if _clock_clashes_of(t, track, lesson, count):
                return True
        elif _overcrowding(t, track, count + 1, on_the_clock) > _overcrowding(t, track, count, on_the_clock):
            return True
    return False


@kernel
def overlapping_lesson(t: Tables, accumulator: Row) -> int:
    """A random lesson of the cell without which it would have fewer such clashes, or any if none would help alone."""
    track, count = t.tracks[t.lists[accumulator.sources]], _gather(t, accumulator)
    lesson, turn = NONE, below(t, count)
    for i in range(count):
        at = (i + turn) % count
        lesson = t.sorting[at]
        t.sorting[at], t.sorting[count - 1] = t.sorting[count - 1], lesson
        if accumulator.kind == CLOCK_CLASHES:
            helps = _clock_clashes_of(t, track, lesson, count - 1) > 0
        else:
            helps = _overcrowding(t, track, count - 1, accumulator.first != 0) < accumulator.total
        if helps:
            break
        t.sorting[count - 1], t.sorting[at] = t.sorting[at], lesson
    return lesson
