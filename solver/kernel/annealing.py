"""Simulated annealing at one temperature."""

from __future__ import annotations

import math

from solver.kernel.bits import below, uniform
from solver.kernel.codes import BASE_WEIGHT, LONGEST_CHAIN, MIX_SIZE, NONE, SCREENED
from solver.kernel.compiler import entry, inlined
from solver.kernel.conflicts import culprit
from solver.kernel.memory import Tables
from solver.kernel.moves import draw, scoring_work
from solver.kernel.scoring import UNLIMITED, commit, evaluate, undo
from solver.kernel.screen import propose_screened, screen, screening_work
from solver.kernel.weights import raise_weights

_HOPELESS = 20  # temperatures: a rise this large passes once in 500 million tries, so it is not tried


@inlined
def _passes(t: Tables, change: float) -> bool:
    """The Metropolis test, of a change in units of the temperature."""
    return change <= 0 or (change < _HOPELESS and uniform(t) < math.exp(-change))


@entry
def anneal(t: Tables, moves: int, temperature: float, price: float, tolerance: int, focus: int, patience: int) -> None:
    """A unit of penalty costs `price` temperatures. A move that is not screened may add `tolerance` penalty at most.

    A screened move takes two tests, on its estimate and on the rest of its change, so that it is accepted about as
    often as if it had not been screened. While anything is in conflict, `focus` per cent of the moves go to a lesson in
    conflict, and the weights rise once in `patience` moves.
    """
    state, coldness = t.state[0], 1 / temperature
    for _ in range(moves):
        kind, lesson, estimate = t.move_mix[below(t, MIX_SIZE)], NONE, 0.0
        if state.conflicts == 0:
            state.feasible_moves += 1
            if state.soft <= state.lower_bound:
                return
        else:
            if below(t, patience) == 0:
                raise_weights(t, 1)
            if below(t, 100) < focus:
                lesson = culprit(t, t.conflicts[below(t, state.conflicts)])
        usage, drawn = t.usage[kind], True
        if kind >= SCREENED:
            breaches, soft = screen(t, kind, lesson)
            usage.work += screening_work(t, breaches)
            estimate = soft * coldness + price * BASE_WEIGHT * breaches
            if not _passes(t, estimate):
                continue
            propose_screened(t)
        else:
            drawn = draw(t, kind, lesson)
        usage.work += scoring_work(t, drawn)
        drawn = drawn and evaluate(t, UNLIMITED if kind >= SCREENED and price < _HOPELESS else tolerance)
        if drawn and _passes(t, state.d_soft * coldness + price * state.d_penalty - estimate):
            gain = min((state.d_soft * coldness + price * state.d_penalty) ** 2, 100.0)
            usage.gain += gain
            usage.work += state.moved * 4
            t.gain_by_length[min(state.moved, LONGEST_CHAIN)] += gain
            commit(t)
        else:
            undo(t)
