"""Penalty weights: a hard breach that lasts gains weight, until some move that mends it is worth making."""

from __future__ import annotations

from solver.kernel.bits import lowest
from solver.kernel.compiler import Row, entry, inlined, kernel
from solver.kernel.memory import Tables
from solver.kernel.scoring import clashing_periods, own_cost


@inlined
def _add_to_rule(t: Tables, row: Row, count: int, change: int) -> int:
    if count:
        row.weight += change
    return count * row.weight


@kernel
def _reweigh(t: Tables, item: int, change: int) -> tuple[int, int]:
    """Returns the item's penalty from clashes, and from rules."""
    state, clash = t.state[0], 0
    if item >= state.cell_count + state.accumulator_count:
        lesson = item - state.cell_count - state.accumulator_count
        return 0, _add_to_rule(t, t.lessons[lesson], own_cost(t, t.was[lesson])[0], change)
    if item >= state.cell_count:
        accumulator = t.accumulators[item - state.cell_count]
        return 0, _add_to_rule(t, accumulator, accumulator.count, change)
    cell, periods = t.cells[item], clashing_periods(t, item)
    while periods:
        counter, closed = item * state.periods + lowest(periods), (cell.closed >> lowest(periods)) & 1
        t.clash_weights[counter] += change
        extra = t.counters[counter]
        clash += t.clash_weights[counter] * (extra * (t.tracks[item // state.days].clashes > 0) + closed * (extra + 1))
        periods &= periods - 1
    return clash, _add_to_rule(t, cell, cell.breaches, change)


@kernel
def raise_weights(t: Tables, change: int) -> None:
    """Adds `change` to the weight of every conflict, and sums the penalty afresh."""
    state = t.state[0]
    state.penalty = state.rule_penalty = 0
    for i in range(state.conflicts):
        clash, rule = _reweigh(t, t.conflicts[i], change)
        state.penalty += clash + rule
        state.rule_penalty += rule


@kernel
def raise_weight(t: Tables, item: int, change: int) -> None:
    state = t.state[0]
    old_clash, old_rule = _reweigh(t, item, 0)
    clash, rule = _reweigh(t, item, change)
    state.penalty += clash + rule - old_clash - old_rule
    state.rule_penalty += rule - old_rule


@entry
def decay_weights(t: Tables, share: float, base: int) -> None:
    """Brings every weight towards `base`, keeping this share of the difference."""
    state = t.state[0]
    for i in range(state.cell_count * state.periods):
        t.clash_weights[i] = base + int((t.clash_weights[i] - base) * share)
    for i in range(state.cell_count):
        t.cells[i].weight = base + int((t.cells[i].weight - base) * share)
    for i in range(state.accumulator_count):
        t.accumulators[i].weight = base + int((t.accumulators[i].weight - base) * share)
    for i in range(state.lesson_count):
        t.lessons[i].weight = base + int((t.lessons[i].weight - base) * share)
    raise_weights(t, 0)
