"""Tabu Search: each step makes the best of its candidate moves that is not forbidden, even uphill."""

from __future__ import annotations

from solver.kernel.bits import below
from solver.kernel.compiler import inlined, kernel
from solver.kernel.memory import Tables
from solver.kernel.scoring import UNLIMITED, evaluate, keep, replay, undo


@inlined
def _is_tabu(t: Tables) -> bool:
    """The move's first lesson would return to a start that it left lately, or change room, teacher or weeks again."""
    lesson = t.moved[0]
    return t.tabu[t.lessons[lesson].twin, t.now[lesson].slot] > t.state[0].steps


@kernel
def consider(t: Tables, drawn: bool, soft_matters: bool) -> None:
    """Keeps the proposal if it is the best candidate so far, and takes it back."""
    state = t.state[0]
    if drawn and evaluate(t, state.candidate_penalty + state.slack):
        penalty, soft = state.d_penalty + int(state.soft_to_penalty * state.d_soft), state.d_soft if soft_matters else 0
        record = (state.hard + state.d_hard, state.soft + state.d_soft) < (state.best_hard, state.best_soft)
        if (penalty, soft) <= (state.candidate_penalty, state.candidate_soft) and (record or not _is_tabu(t)):
            state.ties = state.ties + 1 if (penalty, soft) == (state.candidate_penalty, state.candidate_soft) else 1
            state.candidate_penalty, state.candidate_soft = penalty, soft
            if below(t, state.ties) == 0:
                keep(t)
    undo(t)


@inlined
def begin_step(t: Tables, tolerance: int) -> None:
    state = t.state[0]
    state.steps += 1
    state.moves += 1
    state.candidate, state.ties, state.candidate_penalty, state.candidate_soft = 0, 0, tolerance, UNLIMITED


@kernel
def make_step(t: Tables, tenure: int) -> None:
    state = t.state[0]
    for i in range(state.candidate):
        lesson = t.candidate[i].lesson
        t.tabu[t.lessons[lesson].twin, t.was[lesson].slot] = state.steps + tenure + below(t, tenure + 1)
    replay(t)
