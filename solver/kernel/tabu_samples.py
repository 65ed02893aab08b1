"""Tabu Search on samples of every kind of move."""

from __future__ import annotations

from solver.kernel import codes
from solver.kernel.bits import below
from solver.kernel.codes import MIX_SIZE, NONE
from solver.kernel.compiler import entry
from solver.kernel.memory import Tables
from solver.kernel.moves import draw, scoring_work
from solver.kernel.screen import propose_screened, screen, screening_work
from solver.kernel.tabu import begin_step, consider, make_step


@entry
def tabu_on_samples(t: Tables, moves: int, tenure: int, candidates: int) -> None:
    """Assignments among timetables that break no more hard rules, each the best of a sample of moves."""
    state = t.state[0]
    end = state.moves + moves
    while state.moves < end and (state.best_hard or state.best_soft > state.lower_bound):
        begin_step(t, 0)
        chosen = NONE
        for _ in range(candidates):
            kind, before = t.move_mix[below(t, MIX_SIZE)], (state.candidate_penalty, state.candidate_soft)
            if kind >= codes.SCREENED:
                breaches, soft = screen(t, kind, NONE)
                t.usage[kind].work += screening_work(t, breaches)
                if (breaches, soft) > (0, state.candidate_soft):
                    continue
                propose_screened(t)
            drawn = kind >= codes.SCREENED or draw(t, kind, NONE)
            t.usage[kind].work += scoring_work(t, drawn)
            consider(t, drawn, True)
            if (state.candidate_penalty, state.candidate_soft) < before:
                chosen = kind
            if (state.candidate_penalty, state.candidate_soft) < (0, 0):
                break
        if state.candidate:
            t.usage[chosen].gain += state.candidate_soft < 0
            state.uphill += state.candidate_penalty == 0 and state.candidate_soft > 0
            make_step(t, tenure)
