"""First-improvement descent."""

from __future__ import annotations

from solver.kernel.bits import below
from solver.kernel.codes import MIX_SIZE, NONE
from solver.kernel.compiler import entry
from solver.kernel.memory import Tables
from solver.kernel.moves import draw
from solver.kernel.scoring import UNLIMITED, commit, evaluate, undo


@entry
def descend(t: Tables, patience: int, kicks: int) -> None:
    """Makes `kicks` moves whatever they cost, then every move that improves, until `patience` in a row do not."""
    state, failures = t.state[0], 0
    while failures < patience:
        failures += 1
        drawn = draw(t, t.move_mix[below(t, MIX_SIZE)], NONE) and evaluate(t, UNLIMITED if kicks else 0)
        if drawn and (kicks or (state.d_hard, state.d_soft) < (0, 0)):
            commit(t)
            failures, kicks = 0, max(0, kicks - 1)
        else:
            undo(t)
