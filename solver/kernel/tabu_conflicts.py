"""Tabu Search on the lessons that break a rule."""

from __future__ import annotations

from solver.kernel import codes
from solver.kernel.bits import below
from solver.kernel.chains import CLOSED, EVERY_SIDE, FAILED, GLUE, aim_at_weeks, chain, is_idle, usual_room
from solver.kernel.codes import GROUPS
from solver.kernel.compiler import entry, inlined
from solver.kernel.conflicts import costly_lesson, culprit
from solver.kernel.memory import Tables
from solver.kernel.moves import draw
from solver.kernel.scoring import UNLIMITED
from solver.kernel.tabu import begin_step, consider, make_step
from solver.kernel.weights import raise_weights

_MOST_CULPRITS = 8  # lessons whose moves one step compares, unless an earlier one already eases the penalty
_MOST_STARTS = 24
_TENURE = 2
_SOFT_STEP, _MOST_SOFT_PENALTY = 0.2, 30  # of the penalty that a typical soft breach counts for
_ROOM_MOVES = (codes.CHANGE_ROOM, codes.KEMPE_TO_ROOM)
_WEEK_MOVES = (codes.CHANGE_WEEKS, codes.TRADE_WEEKS)
_TEACHER_MOVES = (codes.CHANGE_TEACHER, codes.TRADE_TEACHERS)


@inlined
def _try_starts(t: Tables, lesson: int, weeks: int, by_cost: bool) -> None:
    """The lesson at a run of its starts: alone, swapped within its class and, now and then, as a Kempe chain.

    `weeks` is the style that `aim_at_weeks` gave.
    """
    variant = t.variants[t.was[lesson].variant]
    count, room = variant.starts_end - variant.starts, usual_room(t, lesson, 0)
    turn, glued, styles = below(t, count), GLUE * (below(t, 4) == 0), 3 if by_cost or below(t, 4) == 0 else 2
    for i in range(count if by_cost else min(count, _MOST_STARTS)):
        slot = t.lists[variant.starts + (i + turn) % count]
        for style in range(0 if not weeks and is_idle(t, lesson, slot) else styles):
            outcome = chain(t, lesson, slot, room, (0, GROUPS, EVERY_SIDE)[style] | glued | weeks)
            consider(t, outcome != FAILED, by_cost)
            if outcome == CLOSED:
                break


@inlined
def _try_rooms_and_teachers(t: Tables, lesson: int, by_cost: bool) -> None:
    variant, row = t.variants[t.was[lesson].variant], t.lessons[lesson]
    rooms, teachers = min(variant.rooms_end - variant.rooms - 1, 3), min(row.teacher_choices - 1, 4)
    for i in range(rooms + teachers):
        for kind in _ROOM_MOVES if i < rooms else _TEACHER_MOVES:
            consider(t, draw(t, kind, lesson), by_cost)


@entry
def tabu_on_conflicts(t: Tables, moves: int, by_cost: bool, unit: float) -> None:
    """Assignments on lessons in conflict until no hard rule is broken. When no move helps, every breach gains weight.

    With `by_cost`, the soft cost decides between moves of equal penalty, and more moves are compared.

    With a `unit`, the cost of a typical soft breach, it goes on to the soft breaches. They count as penalty, at a rate
    that rises whenever nothing is in conflict, until it pays to break a hard rule for a while to mend a soft one.
    """
    state = t.state[0]
    end = state.moves + moves
    while state.moves < end and (state.conflicts or (unit and state.soft > state.lower_bound)):
        state.slack = int(2 * unit * state.soft_to_penalty)
        begin_step(t, UNLIMITED)
        for _ in range(_MOST_CULPRITS):
            broken = unit == 0 or (state.conflicts > 0 and below(t, 10) > 0)
            lesson = culprit(t, t.conflicts[below(t, state.conflicts)]) if broken else costly_lesson(t)
            for turn in range(t.lessons[lesson].week_choices):
                _try_starts(t, lesson, aim_at_weeks(t, lesson, turn), by_cost)
            if t.lessons[lesson].week_choices > 1:
                for kind in _WEEK_MOVES:
                    consider(t, draw(t, kind, lesson), by_cost)
            _try_rooms_and_teachers(t, lesson, by_cost)
            if state.candidate_penalty < 0 and not by_cost:
                break
        if state.candidate_penalty >= 0:
            raise_weights(t, 1)
            state.raised += 1
            if state.conflicts == 0:
                state.soft_to_penalty = min(state.soft_to_penalty + _SOFT_STEP / unit, _MOST_SOFT_PENALTY / unit)
        if state.candidate:
            make_step(t, _TENURE)
    state.slack = 0
