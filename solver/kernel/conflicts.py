"""Finds a lesson whose move may mend a breach."""

from __future__ import annotations

from solver.kernel.accumulators import pair_total
from solver.kernel.bits import below, lowest, one_of, popcount
from solver.kernel.codes import CLOCK_CLASHES, DEMAND, FIRST_PAIR, NONE, OVERCROWDING, ROOMS
from solver.kernel.compiler import inlined, kernel
from solver.kernel.memory import Tables
from solver.kernel.overlaps import overlapping_lesson
from solver.kernel.scoring import clashing_periods, own_cost

_TRIES, _SOFT_TRIES = 12, 200


@inlined
def _any_occupant(t: Tables, number: int, periods: int) -> int:
    for _ in range(below(t, popcount(periods))):
        periods &= periods - 1
    node, chosen, seen = t.occupants[number * t.state[0].periods + lowest(periods)], NONE, 0
    while node != NONE:
        seen += 1
        if below(t, seen) == 0:
            chosen = t.nodes[node].lesson
        node = t.nodes[node].next
    return chosen


@inlined
def _blamed_in_cell(t: Tables, number: int) -> int:
    """A lesson of the cell's clash, if it has one. Otherwise mostly one of that day, and sometimes any of the track,
    since the day may have too few lessons.
    """
    state, cell = t.state[0], t.cells[number]
    track, clashing = t.tracks[number // state.days], clashing_periods(t, number)
    if clashing:
        return _any_occupant(t, number, clashing)
    if track.lessons == track.lessons_end:
        return _any_occupant(t, number, cell.mask) if cell.mask and track.sides == ROOMS else NONE
    lesson = NONE
    for _ in range(_TRIES if below(t, 3) else 1):
        lesson = one_of(t, track.lessons, track.lessons_end)
        if t.was[lesson].day == number % state.days:
            break
    return lesson


@inlined
def _may_be_to_blame(t: Tables, lesson: int, number: int) -> bool:
    place = t.was[lesson]
    variant = t.variants[place.variant]
    for i in range(variant.links, variant.links_end):
        link = t.links[i]
        if link.kind == DEMAND and link.accumulator <= number < link.accumulator + t.state[0].slots:
            return place.slot <= number - link.accumulator < place.slot + place.end - place.start
        if link.kind >= FIRST_PAIR and link.accumulator == number:
            return pair_total(t, link, lesson, t.was, False) > 0
    return True


@inlined
def _blamed_for_accumulator(t: Tables, number: int) -> int:
    accumulator, lesson = t.accumulators[number], NONE
    if accumulator.kind in (CLOCK_CLASHES, OVERCROWDING):
        return overlapping_lesson(t, accumulator)
    for _ in range(min(4 * (accumulator.lessons_end - accumulator.lessons), 100)):
        lesson = one_of(t, accumulator.lessons, accumulator.lessons_end)
        if _may_be_to_blame(t, lesson, number):
            break
    return lesson


@kernel
def culprit(t: Tables, item: int) -> int:
    """A lesson whose move may tabu_on_conflicts an item of `conflicts`."""
    state = t.state[0]
    if item >= state.cell_count + state.accumulator_count:
        return item - state.cell_count - state.accumulator_count
    lesson = (
        _blamed_in_cell(t, item) if item < state.cell_count else _blamed_for_accumulator(t, item - state.cell_count)
    )
    return below(t, state.lesson_count) if lesson == NONE else lesson


@inlined
def _has_soft_cost(t: Tables, lesson: int) -> bool:
    place = t.was[lesson]
    variant, found = t.variants[place.variant], own_cost(t, place)[1] > 0
    for i in range(variant.links, variant.links_end):
        link = t.links[i]
        if t.accumulators[link.accumulator].count and not t.accumulators[link.accumulator].hard:
            found |= link.kind < FIRST_PAIR or pair_total(t, link, lesson, t.was, False) > 0
    for i in range(variant.priced_tracks, variant.priced_tracks_end):
        cell = t.cells[t.lists[i] * t.state[0].days + place.day]
        found |= cell.soft > 0
        for k in range(cell.probes, cell.probes_end):
            found |= t.accumulators[t.probes[k].accumulator].count > 0
    return found


@kernel
def costly_lesson(t: Tables) -> int:
    """One that takes part in a soft breach, if a few tries find one."""
    lesson = NONE
    for _ in range(_SOFT_TRIES):
        lesson = below(t, t.state[0].lesson_count)
        if _has_soft_cost(t, lesson):
            break
    return lesson
