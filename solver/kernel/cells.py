"""Lifts lessons off tracks and drops them on, counting clashes."""

from __future__ import annotations

from solver.kernel.accumulators import bump_counter
from solver.kernel.bits import below, lowest, stretch
from solver.kernel.codes import NONE
from solver.kernel.compiler import Row, inlined, kernel
from solver.kernel.memory import Tables
from solver.kernel.overlaps import adds_overlap


@inlined
def _touch(t: Tables, number: int) -> Row:
    cell = t.cells[number]
    state = t.state[0]
    t.touched_cells[state.touched_cells] = number
    state.touched_cells += 1 - cell.touched
    cell.touched = 1
    return cell


@inlined
def _count_clashes(t: Tables, track: int, number: int, shared: int, closed: int, sign: int) -> None:
    """Counts (`sign` 1) or discounts (-1) the periods shared with another lesson, and those of a closed room."""
    state, cell, clashes = t.state[0], t.cells[number], t.tracks[track].clashes
    periods = shared | closed
    while periods:
        bit = periods & -periods
        periods ^= bit
        counter = number * state.periods + lowest(bit)
        if shared & bit:
            cell.doubled = cell.doubled | bit if bump_counter(t, counter, sign) else cell.doubled & ~bit
        clash, shut = int(clashes > 0 and (shared & bit) != 0), int((closed & bit) != 0)
        state.d_hard += sign * (clash * clashes + shut)
        state.d_penalty += sign * (clash + shut) * t.clash_weights[counter]


@inlined
def _lift_bits(t: Tables, track: int, number: int, bits: int) -> None:
    cell = _touch(t, number)
    shared = cell.doubled & bits
    cell.mask ^= bits ^ shared
    if shared | (cell.closed & bits):
        _count_clashes(t, track, number, shared, cell.closed & bits, -1)


@inlined
def _drop_bits(t: Tables, track: int, number: int, bits: int) -> None:
    cell = _touch(t, number)
    shared = cell.mask & bits
    cell.mask |= bits
    if shared | (cell.closed & bits):
        _count_clashes(t, track, number, shared, cell.closed & bits, 1)


@inlined
def lift(t: Tables, first: int, end: int, place: Row) -> None:
    """From the tracks in a range of `lists`."""
    bits, days, day = stretch(place.start, place.end), t.state[0].days, place.day
    for i in range(first, end):
        _lift_bits(t, t.lists[i], t.lists[i] * days + day, bits)


@inlined
def drop(t: Tables, first: int, end: int, place: Row) -> None:
    bits, days, day = stretch(place.start, place.end), t.state[0].days, place.day
    for i in range(first, end):
        _drop_bits(t, t.lists[i], t.lists[i] * days + day, bits)


@kernel
def shift_parallel(t: Tables, place: Row, sign: int) -> int:
    """Drops (`sign` 1) or lifts (-1) a lesson on the classes that it shares with parallel lessons.

    Together they occupy a period once: the first to come sets its bit, and the last to go clears it.
    Returns where its other tracks begin.
    """
    first, detail = t.variants[place.variant].tracks, t.variant_details[place.variant]
    for i in range(detail.parallel_end - first):
        track, counters, bits = t.lists[first + i], t.lists[detail.parallel_counters + i], 0
        for period in range(place.start, place.end):
            if bump_counter(t, counters + place.slot + period - place.start, sign) == (sign > 0):
                bits |= 1 << period
        if sign > 0:
            _drop_bits(t, track, track * t.state[0].days + place.day, bits)
        else:
            _lift_bits(t, track, track * t.state[0].days + place.day, bits)
    return detail.parallel_end


@inlined
def room_of(t: Tables, place: Row) -> Row:
    """The row of `rooms` for the room and the weeks of a lesson that has a room."""
    return t.rooms[t.variants[place.variant].room_base + place.room]


@inlined
def is_free(t: Tables, room: int, lesson: int) -> bool:
    """For a proposed lesson that has no room yet."""
    if room == NONE:
        return True
    place, days, taken = t.now[lesson], t.state[0].days, 0
    row = t.rooms[t.variants[place.variant].room_base + room]
    for i in range(row.tracks, row.exclusive_end):
        cell = t.cells[t.lists[i] * days + place.day]
        taken |= cell.mask | cell.closed
    bits = stretch(place.start, place.end)
    return (taken & bits) == 0 and (row.plain != 0 or _takes_another(t, row, lesson))


@kernel
def _takes_another(t: Tables, room: Row, lesson: int) -> bool:
    place, closed = t.now[lesson], 0
    for i in range(room.exclusive_end, room.tracks_end):
        closed |= t.cells[t.lists[i] * t.state[0].days + place.day].closed
    return (closed & stretch(place.start, place.end)) == 0 and not adds_overlap(t, room, lesson)


@inlined
def may_use(t: Tables, variant: int, room: int) -> bool:
    return t.room_prices[t.variants[variant].room_row, room + 1].allowed != 0


@kernel
def pick_room(t: Tables, lesson: int) -> int:
    """A free room that the lesson's siblings use, else the cheapest and smallest; with none free, any."""
    place, row = t.now[lesson], t.lessons[lesson]
    variant = t.variants[place.variant]
    if row.keeps_room:
        for sibling in range(row.siblings, row.siblings_end):
            room = t.was[sibling].room
            if room != NONE and may_use(t, place.variant, room) and is_free(t, room, lesson):
                return room
    cheap = t.variant_details[place.variant].cheap_rooms_end - variant.rooms
    turn = below(t, cheap) if below(t, 4) == 0 else 0
    for i in range(variant.rooms_end - variant.rooms):
        room = t.lists[variant.rooms + (i if i >= cheap else i + turn if i + turn < cheap else i + turn - cheap)]
        if is_free(t, room, lesson):
            return room
    return t.lists[variant.rooms + below(t, variant.rooms_end - variant.rooms)]


@inlined
def leave(t: Tables, lesson: int, first: int, end: int, place: Row) -> None:
    """Takes a lesson off the occupant lists."""
    state = t.state[0]
    for i in range(first, end):
        start = t.lists[i] * state.slots + place.slot
        for at in range(start, start + place.end - place.start):
            node, before = t.occupants[at], NONE
            while t.nodes[node].lesson != lesson:
                node, before = t.nodes[node].next, node
            if before == NONE:
                t.occupants[at] = t.nodes[node].next
            else:
                t.nodes[before].next = t.nodes[node].next
            t.nodes[node].next, state.free_node = state.free_node, node
            t.first_occupants[at] = state.lesson_count if t.occupants[at] == NONE else t.nodes[t.occupants[at]].lesson


@inlined
def enter(t: Tables, lesson: int, first: int, end: int, place: Row) -> None:
    state = t.state[0]
    for i in range(first, end):
        start = t.lists[i] * state.slots + place.slot
        for at in range(start, start + place.end - place.start):
            node = state.free_node
            state.free_node = t.nodes[node].next
            t.nodes[node].lesson, t.nodes[node].next = lesson, t.occupants[at]
            t.occupants[at], t.first_occupants[at] = node, lesson
