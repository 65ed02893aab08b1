"""Accumulator totals that are no running sum, and are counted afresh whenever a move touches them."""

from __future__ import annotations

from solver.kernel import codes
from solver.kernel.bits import highest, lowest, popcount, stretch
from solver.kernel.clock import clock_span
from solver.kernel.codes import NO_LIMIT, NONE
from solver.kernel.compiler import Row, inlined, kernel
from solver.kernel.memory import Tables
from solver.kernel.overlaps import count_overlaps
from solver.kernel.pairs import building_of, days_between, out_of_stretch, teachable


@inlined
def _across_days(t: Tables, accumulator: Row) -> int:
    """The source is one track. `first` and `second` are the late and early masks, or the rest and whether it wraps."""
    state = t.state[0]
    cells, worked, found = t.lists[accumulator.sources] * state.days, 0, 0
    for day in range(state.days):
        today = t.cells[cells + day].mask
        if today == 0:
            continue
        worked |= 1 << day
        last = day + 1 == state.days
        tomorrow = t.cells[cells if last else cells + day + 1].mask
        if accumulator.kind == codes.LATE_THEN_EARLY:
            found += not last and (today & accumulator.first) != 0 and (tomorrow & accumulator.second) != 0
        elif accumulator.kind == codes.REST and tomorrow != 0 and (accumulator.second != 0 or not last):
            found += state.periods - 1 - highest(today) + lowest(tomorrow) < accumulator.first
    return highest(worked) - lowest(worked) + 1 if accumulator.kind == codes.DAY_SPAN and worked else found


@inlined
def _uneven_times(t: Tables, accumulator: Row) -> int:
    """The sources are tracks, of which the empty ones do not count."""
    days, in_use, found = t.state[0].days, 0, 0
    for i in range(accumulator.sources, accumulator.sources_end):
        for day in range(days):
            if t.cells[t.lists[i] * days + day].mask:
                in_use += 1
                break
    for day in range(days):
        some, every, present = 0, -1, 0
        for i in range(accumulator.sources, accumulator.sources_end):
            mask = t.cells[t.lists[i] * days + day].mask
            if mask:
                some, every, present = some | mask, every & mask, present + 1
        found += popcount(some & ~every if present == in_use else some)
    return found


@inlined
def _out_of_sequence(t: Tables, accumulator: Row) -> int:
    """The sources are variants, in order. `first` is set where only lessons of one day are compared."""
    previous, found = NONE, 0
    for i in range(accumulator.sources, accumulator.sources_end):
        lesson = t.lesson_of[t.lists[i]]
        b = t.now[lesson]
        if b.slot == NONE or b.variant != t.lists[i]:
            continue
        if previous != NONE:
            a = t.now[previous]
            one_day = days_between(t, accumulator.per_shift, a, b) == 0
            if accumulator.kind == codes.CONSECUTIVE:
                found += not one_day or a.end > b.start or teachable(t, a.day, a.end, b.start) > 0
            else:
                found += a.end > b.start if one_day else a.slot > b.slot and accumulator.first == 0
        previous = lesson
    return found


@inlined
def _mark(t: Tables, kind: int, lesson: int) -> int:
    """The lesson's building, its room, or any of its tags; NONE if it has none."""
    if kind == codes.TAG_CHANGES:
        return NONE if t.lessons[lesson].tags == t.lessons[lesson].tags_end else 0
    return building_of(t, t.now[lesson]) if kind == codes.BUILDING_CHANGES else t.now[lesson].room + 0


@inlined
def _share_a_mark(t: Tables, kind: int, one: int, other: int) -> bool:
    if kind != codes.TAG_CHANGES:
        return _mark(t, kind, one) == _mark(t, kind, other)
    shared = False
    for i in range(t.lessons[one].tags, t.lessons[one].tags_end):
        for k in range(t.lessons[other].tags, t.lessons[other].tags_end):
            shared |= t.lists[i] == t.lists[k]
    return shared


@inlined
def _changes(t: Tables, accumulator: Row) -> int:
    """The sources are variants, by rising lesson number. `first` is the changes that each day may have."""
    count = 0
    for i in range(accumulator.sources, accumulator.sources_end):
        lesson = t.lesson_of[t.lists[i]]
        place = t.now[lesson]
        counted = place.slot != NONE and place.variant == t.lists[i] and _mark(t, accumulator.kind, lesson) != NONE
        if counted and stretch(place.start, place.end) & accumulator.second:
            at = count
            while at > 0 and t.now[t.sorting[at - 1]].slot > place.slot:
                t.sorting[at] = t.sorting[at - 1]
                at -= 1
            t.sorting[at] = lesson
            count += 1
    found = today = 0
    for i in range(1, count):
        a, b = t.now[t.sorting[i - 1]], t.now[t.sorting[i]]
        if a.day != b.day:
            today = 0
        elif not _share_a_mark(t, accumulator.kind, t.sorting[i - 1], t.sorting[i]):
            today += 1
            found += today > accumulator.first
    return found


@inlined
def _worst_burden(t: Tables, accumulator: Row) -> int:
    """The sources are teachers. In whole points, rounded up."""
    worst, scale = 0, t.state[0].scale
    for i in range(accumulator.sources, accumulator.sources_end):
        worst = max(worst, t.burdens[t.lists[i]])
    return (worst + scale - 1) // scale


@inlined
def _short_nights(t: Tables, accumulator: Row) -> int:
    """The sources are variants. A night lasts from one day in use to the next."""
    days = t.state[0].days
    for day in range(days):
        t.working_days[day].start, t.working_days[day].end = NO_LIMIT, 0
    for i in range(accumulator.sources, accumulator.sources_end):
        place = t.now[t.lesson_of[t.lists[i]]]
        if place.slot != NONE and place.variant == t.lists[i]:
            (start, end), today = clock_span(t, place), t.working_days[place.day]
            today.start, today.end = min(today.start, start), max(today.end, end)
    first = last = NONE
    found = 0
    for day in range(days):
        today = t.working_days[day]
        if today.start != NO_LIMIT:
            if first == NONE:
                first = t.midnights[day] + today.start
            else:
                found += t.midnights[day] + today.start - last < accumulator.first
            last = t.midnights[day] + today.end
    return found + (first != NONE and accumulator.second != 0 and first + accumulator.second - last < accumulator.first)


@inlined
def _is_given(t: Tables, variant: int) -> bool:
    place = t.now[t.lesson_of[variant]]
    return place.slot != NONE and place.variant == variant


@inlined
def _ungrouped(t: Tables, accumulator: Row) -> int:
    """The sources are `second` variants that run in the rule's weeks, then the others. `first` is all their periods."""
    periods, count, found = accumulator.first, 0, 0
    for i in range(accumulator.sources, accumulator.sources_end):
        lesson = t.lesson_of[t.lists[i]]
        if _is_given(t, t.lists[i]) and i < accumulator.sources + accumulator.second:
            t.sorting[count] = lesson
            count += 1
        elif _is_given(t, t.lists[i]):
            periods -= t.lessons[lesson].length
    for i in range(count):
        for k in range(i):
            a, b = t.now[t.sorting[i]], t.now[t.sorting[k]]
            found += days_between(t, accumulator.per_shift, a, b) != 0 or out_of_stretch(t, a, b, periods)
    return found


@inlined
def recount(t: Tables, accumulator: Row) -> int:
    return _across_days(t, accumulator) if accumulator.kind <= codes.REST else _longer_recount(t, accumulator)


@kernel
def _longer_recount(t: Tables, accumulator: Row) -> int:
    if accumulator.kind == codes.SAME_TIMES:
        return _uneven_times(t, accumulator)
    if codes.BUILDING_CHANGES <= accumulator.kind <= codes.TAG_CHANGES:
        return _changes(t, accumulator)
    if accumulator.kind == codes.WORST_BURDEN:
        return _worst_burden(t, accumulator)
    if accumulator.kind == codes.UNGROUPED:
        return _ungrouped(t, accumulator)
    if accumulator.kind == codes.REST_MINUTES:
        return _short_nights(t, accumulator)
    if accumulator.kind in (codes.CLOCK_CLASHES, codes.OVERCROWDING):
        return count_overlaps(t, accumulator)
    return _out_of_sequence(t, accumulator)
