"""A quick estimate of a Kempe chain, which spares most of them the full evaluation.

It is several times faster than chains.py and scoring.py because it hardly branches. It assumes that nothing clashes,
so that moving a lesson only flips bits, and it sees only costs that are in tables: a lesson's start, a track's days,
and sums over a track's week. A wrong estimate costs time, never correctness: `evaluate` has the last word.
"""

from __future__ import annotations

from solver.kernel import codes
from solver.kernel.bits import below, one_of
from solver.kernel.chains import usual_room
from solver.kernel.codes import BREACH_BITS, NONE, WEEK_BITS
from solver.kernel.compiler import Row, inlined, kernel
from solver.kernel.estimates import flip
from solver.kernel.memory import Tables
from solver.kernel.scoring import UNLIMITED, propose


@inlined
def _enqueue(t: Tables, count: int, lesson: int, offset: int, stamp: int, wanted: bool) -> int:
    """Adds the lesson to the chain if it is `wanted` and not yet in it. Returns the chain's new length.

    To need no branch, the row is always written, and the length grows only if it counts. A free slot's occupant is the
    number `lesson_count`, which `_gather` stamps first, so that it never counts.
    """
    item = t.queue[count]
    item.lesson, item.offset = lesson, offset
    seen = t.stamps[lesson]
    t.stamps[lesson] = stamp if wanted else seen
    return count + (wanted & (seen != stamp))


@inlined
def _enqueue_beside(t: Tables, count: int, lesson: int, offset: int, stamp: int, only_siblings: bool) -> int:
    """Adds the next lesson on its first track or, with `only_siblings`, those of its sheet on either side."""
    row, was, slots = t.lessons[lesson], t.was[lesson], t.state[0].slots
    variant = t.variants[was.variant]
    if variant.footprint == variant.footprint_end:
        return count
    first = t.lists[variant.footprint]
    after = t.first_occupants[first + min(slots - 1, was.slot + row.length)]
    before = t.first_occupants[first + max(0, was.slot - 1)]
    if not only_siblings:
        return _enqueue(t, count, after, offset, stamp, was.end < t.state[0].periods)
    count = _enqueue(
        t,
        count,
        after,
        offset,
        stamp,
        (row.siblings <= after) & (after < row.siblings_end) & (was.end < t.state[0].periods),
    )
    return _enqueue(
        t, count, before, offset, stamp, (row.siblings <= before) & (before < row.siblings_end) & (was.start > 0)
    )


@inlined
def _gather(t: Tables, kind: int, lesson: int, slot: int) -> int:
    """Fills `queue` with the chain. Returns its length, or its negative if it cannot be made."""
    state, was = t.state[0], t.was[lesson]
    state.stamp += 1
    stamp, slots, forward, longest = state.stamp, state.slots, slot - was.slot, state.longest
    t.stamps[state.lesson_count] = stamp
    count = _enqueue(t, 0, lesson, forward, stamp, True)
    if kind > codes.SCREENED_BESIDE:
        count = _enqueue_beside(t, count, lesson, forward, stamp, kind != codes.SCREENED_PAIR)
    back, glued = -forward, kind == codes.SCREENED_BLOCKS
    if t.day_of[slot] == was.day:
        width = 0
        for i in range(count):
            width += t.lessons[t.queue[i].lesson].length
        if abs(forward) < width or below(t, 4) == 0:
            back = -width if forward > 0 else width
    done = 0
    while done < count:
        lesson, offset = t.queue[done].lesson, t.queue[done].offset
        done += 1
        variant, slot = t.variants[t.was[lesson].variant], t.was[lesson].slot + offset
        if (slot < 0) | (slot >= slots) | (count > longest) or not t.start_prices[variant.start_row, slot].allowed:
            return -done
        for i in range(variant.footprint, variant.footprint_end):
            count = _enqueue(t, count, t.first_occupants[t.lists[i] + slot], forward + back - offset, stamp, True)
        if state.bundles:
            count = _enqueue(t, count, t.lessons[lesson].bundle, offset, stamp, True)
        if glued:
            count = _enqueue_beside(t, count, lesson, offset, stamp, True)
    return count


@inlined
def _track_cost(t: Tables, track: Row, word: int) -> int:
    """The cost of its days, from the word's high bits, and of its weekly sums, which the low bits index."""
    return (word >> WEEK_BITS) + t.week_costs[track.table + (word & ((1 << WEEK_BITS) - 1))]


@inlined
def _estimate(t: Tables, count: int) -> tuple[int, int]:
    """The queued chain's change in hard breaches and in soft cost.

    Each lesson's bits are flipped in the screen's copy of its tracks, and the copy is restored at the end.
    """
    days, periods, change, flips = t.state[0].days, t.state[0].periods, 0, 0
    for i in range(count):
        was = t.was[t.queue[i].lesson]
        variant, slot = t.variants[was.variant], was.slot + t.queue[i].offset
        own = t.start_prices[variant.start_row, slot].soft - t.start_prices[variant.start_row, was.slot].soft
        change += own << BREACH_BITS
        old_day, new_day, bits = was.day, t.day_of[slot], (1 << (was.end - was.start)) - 1
        old_bits, new_bits = bits << was.start, bits << (slot - new_day * periods)
        for k in range(variant.priced_tracks, variant.priced_tracks_end):
            number = t.lists[k]
            track, note = t.track_estimates[number], t.flips[flips]
            note.track, note.left, note.entered = number, number * days + old_day, number * days + new_day
            flips += 1
            word = track.word + flip(t, number * days + old_day, old_bits) + flip(t, number * days + new_day, new_bits)
            change += _track_cost(t, track, word) - _track_cost(t, track, track.word)
            track.word = word
    for i in range(flips):
        note = t.flips[i]
        track, left, entered = t.track_estimates[note.track], t.day_estimates[note.left], t.day_estimates[note.entered]
        track.word, left.mask, entered.mask = track.was_word, left.was_mask, entered.was_mask
    soft = (change + (1 << (BREACH_BITS - 1))) >> BREACH_BITS
    return change - (soft << BREACH_BITS), soft


@inlined
def screen(t: Tables, kind: int, lesson: int) -> tuple[int, int]:
    """Draws a chain. Returns its estimated change in breaches, UNLIMITED if it cannot be made, and in cost."""
    state = t.state[0]
    lesson = t.movable[below(t, state.movable)] if lesson == NONE else lesson
    variant = t.variants[t.was[lesson].variant]
    slot = t.lists[variant.starts + below(t, variant.starts_end - variant.starts)]
    if kind == codes.SCREENED_BESIDE and variant.priced_tracks < variant.priced_tracks_end:
        track = t.tracks[one_of(t, variant.priced_tracks, variant.priced_tracks_end)]
        other = t.was[one_of(t, track.lessons, track.lessons_end)]
        beside = other.slot + (other.end - other.start if below(t, 2) else -t.lessons[lesson].length)
        slot = min(state.slots - 1, max(0, beside))
    occupant = (
        t.first_occupants[t.lists[variant.footprint] + slot] if variant.footprint < variant.footprint_end else lesson
    )
    idle = slot == t.was[lesson].slot or (
        occupant != lesson and occupant < state.lesson_count and t.lessons[occupant].twin == t.lessons[lesson].twin
    )
    count = 0 if idle else _gather(t, kind, lesson, slot)
    state.queued = abs(count)
    state.moves += count > 0
    return _estimate(t, count) if count > 0 else (UNLIMITED, 0)


@kernel
def propose_screened(t: Tables) -> None:
    t.state[0].moves -= 1  # `evaluate` counts it again
    for i in range(t.state[0].queued):
        lesson, was = t.queue[i].lesson, t.was[t.queue[i].lesson]
        propose(t, lesson, was.slot + t.queue[i].offset, usual_room(t, lesson, 0), was.variant, 1)


@inlined
def screening_work(t: Tables, breaches: int) -> int:
    """In the units of `scoring_work`."""
    return 3 + t.state[0].queued * (1 if breaches == UNLIMITED else 2)
