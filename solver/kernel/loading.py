"""Brings a set of tables to its empty timetable, and to any other."""

from __future__ import annotations

from solver.kernel.accumulators import feed, settle_accumulators
from solver.kernel.codes import RECOUNT, WORST_BURDEN
from solver.kernel.compiler import entry
from solver.kernel.measures import day_cost, reading
from solver.kernel.memory import Tables
from solver.kernel.scoring import commit, mark_conflict, replay


@entry
def price_empty_week(t: Tables) -> None:
    """Some rules are broken before any lesson is placed."""
    state = t.state[0]
    state.unplaced = state.d_hard = state.d_rule_penalty = state.lesson_count
    for lesson in range(state.lesson_count):
        mark_conflict(t, state.cell_count + state.accumulator_count + lesson, True)
    for number in range(state.cell_count):
        cell = t.cells[number]
        hard, soft, breaches = day_cost(t, cell, 0)
        state.d_hard += hard
        state.d_soft += soft
        state.d_rule_penalty += breaches
        t.touched_cells[number] = number
        for k in range(cell.probes, cell.probes_end):
            if t.probes[k].kind != RECOUNT:
                feed(t, t.probes[k].accumulator, reading(t, t.probes[k], 0))
    state.touched_cells = state.cell_count
    for number in range(state.accumulator_count):
        if t.accumulators[number].kind != WORST_BURDEN:
            feed(t, number, 0)
    settle_accumulators(t)
    state.d_penalty = state.d_rule_penalty
    commit(t)


@entry
def make_candidate_move(t: Tables) -> None:
    replay(t)
