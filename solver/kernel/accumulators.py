"""Feeds accumulators from lessons, and turns their totals into cost."""

from __future__ import annotations

from solver.kernel import codes
from solver.kernel.codes import NONE
from solver.kernel.compiler import Row, inlined
from solver.kernel.measures import outside
from solver.kernel.memory import Tables
from solver.kernel.pairs import pair_breach
from solver.kernel.recounts import recount


@inlined
def feed(t: Tables, number: int, amount: int) -> None:
    accumulator = t.accumulators[number]
    accumulator.total += amount
    if not accumulator.touched:
        state = t.state[0]
        accumulator.touched = 1
        t.touched_accumulators[state.touched_accumulators] = number
        state.touched_accumulators += 1


@inlined
def bump_counter(t: Tables, counter: int, change: int) -> int:
    """Returns the new value. The journal lets `undo` take it back."""
    state = t.state[0]
    note = t.journal[state.journal]
    note.counter, note.change = counter, change
    state.journal += 1
    t.counters[counter] += change
    return t.counters[counter]


@inlined
def _is_compared(t: Tables, lesson: int, variant: int, places: Row, once: bool) -> bool:
    """Whether another lesson is placed as this variant. With `once`, of two that both move only the lower compares."""
    other = t.lesson_of[variant]
    place = places[other]
    counted_by_other = once & (other < lesson) & (t.now[other].direction != 0)
    return (other != lesson) & (place.slot != NONE) & (place.variant == variant) & (not counted_by_other)


@inlined
def pair_total(t: Tables, link: Row, lesson: int, places: Row, once: bool) -> int:
    """The lesson's breaches with the link's others. Most pairs are settled by their days, without `pair_breach`."""
    own, found = places[lesson], 0
    if link.kind == codes.DAYS_APART and not link.per_shift:
        for i in range(link.others, link.others_end):
            near = abs(places[t.lesson_of[t.lists[i]]].day - own.day) < link.value
            found += near & _is_compared(t, lesson, t.lists[i], places, once)
        return found
    any_day = link.kind < codes.FIRST_SAME_DAY
    for i in range(link.others, link.others_end):
        place = places[t.lesson_of[t.lists[i]]]
        if (any_day | (place.day == own.day)) & _is_compared(t, lesson, t.lists[i], places, once):
            found += pair_breach(t, link, own, place)
    return found


@inlined
def follow_links(t: Tables, lesson: int, first: int, end: int, places: Row, sign: int, changed: int) -> None:
    """Adds (`sign` 1) or takes away (-1) what a lesson at `places[lesson]` gives to accumulators."""
    place = places[lesson]
    for i in range(first, end):
        link = t.links[i]
        if not link.reads & changed or (link.rooms != NONE and not t.room_tallies[link.rooms, place.room + 1]):
            continue
        kind, amount = link.kind, 0
        if kind >= codes.FIRST_PAIR:
            amount = pair_total(t, link, lesson, places, True)
        elif kind == codes.ROOM_USE:
            if place.room != NONE:
                amount = int(bump_counter(t, link.value + place.room, sign) == (sign > 0))
        elif kind == codes.BY_START:
            amount = t.start_tallies[link.value, place.slot]
        elif kind == codes.BY_ROOM:
            amount = t.room_tallies[link.value, place.room + 1]
        elif kind == codes.BY_PERIOD:  # `others` caps the lesson's sum
            for slot in range(place.slot, place.slot + place.end - place.start):
                amount = min(link.others, amount + t.start_tallies[link.value, slot])
        elif kind == codes.DEMAND:  # an accumulator for each slot, from `accumulator` on
            for slot in range(place.slot, place.slot + place.end - place.start):
                feed(t, link.accumulator + slot, sign * link.value)
        else:
            feed(t, link.accumulator, 0)
        if amount:
            feed(t, link.accumulator, sign * amount)


@inlined
def _settle(t: Tables, accumulator: Row) -> None:
    state = t.state[0]
    if accumulator.kind != codes.SUM:
        accumulator.total = recount(t, accumulator)
    while True:
        count = (
            outside(accumulator.total, accumulator)
            if accumulator.curve == NONE
            else t.curves[accumulator.curve + accumulator.total]
        )
        if accumulator.square:
            count *= count
        change = count - accumulator.count
        if change == 0:
            return
        accumulator.count = count
        state.d_soft += change * accumulator.soft
        if accumulator.hard:
            state.d_hard += change * accumulator.hard
            state.d_rule_penalty += change * accumulator.weight
        if accumulator.teacher != NONE:
            t.burdens[accumulator.teacher] += change * accumulator.soft
            state.burdens_changed = 1
        if accumulator.parent == NONE:
            return
        feed(t, accumulator.parent, change * accumulator.factor)
        accumulator = t.accumulators[accumulator.parent]


@inlined
def settle_accumulators(t: Tables) -> None:
    """Prices every touched accumulator, and then fairness, which depends on the others."""
    state, done = t.state[0], 0
    while done < state.touched_accumulators:
        _settle(t, t.accumulators[t.touched_accumulators[done]])
        done += 1
        if done == state.touched_accumulators and state.burdens_changed:
            state.burdens_changed = 0
            for i in range(state.fairness, state.fairness_end):
                feed(t, t.lists[i], 0)
