"""Puts lessons that are out of the timetable into it, each at its cheapest place."""

from __future__ import annotations

from solver.kernel.bits import below
from solver.kernel.chains import aim_at_weeks, in_swapped_weeks, push, usual_room
from solver.kernel.codes import NONE
from solver.kernel.compiler import entry, inlined, kernel
from solver.kernel.memory import Tables
from solver.kernel.scoring import UNLIMITED, commit, evaluate, keep, propose, replay, undo


@inlined
def _joins_bundle(t: Tables, lesson: int) -> int:
    """The start of a placed lesson that this one is bundled with."""
    member = t.lessons[lesson].bundle
    while member != lesson and t.was[member].slot == NONE:
        member = t.lessons[member].bundle
    return t.was[member].slot


@kernel
def find_cheapest(t: Tables, lesson: int) -> tuple[int, int]:
    """Makes the lesson's best place the candidate: by penalty, then cost, then at random. Returns those two.

    It goes with its bundle, or alone if no start suits the whole bundle.
    """
    state, own = t.state[0], t.was[lesson].variant
    penalty, soft, ties = UNLIMITED, 0, 0
    taken = _joins_bundle(t, lesson)
    for alone in range(2):
        for turn in range(t.lessons[lesson].week_choices):
            style = aim_at_weeks(t, lesson, turn)
            variant = in_swapped_weeks(t, own) if style else own + 0
            for i in range(t.variants[variant].starts, t.variants[variant].starts_end):
                slot, room = t.lists[i], usual_room(t, lesson, 0)
                if alone:
                    propose(t, lesson, slot, room, variant, 1)
                proposed = alone or ((taken < 0 or taken == slot) and push(t, lesson, slot, room, 1, style))
                if proposed and evaluate(t, penalty):
                    if (state.d_penalty, state.d_soft) < (penalty, soft):
                        penalty, soft, ties = state.d_penalty, state.d_soft, 0
                    if (state.d_penalty, state.d_soft) == (penalty, soft):
                        ties += 1
                        if below(t, ties) == 0:
                            keep(t)
                undo(t)
        if ties:
            break
    return penalty, soft


@inlined
def place_cheapest(t: Tables, lesson: int) -> None:
    if t.was[lesson].slot == NONE:
        find_cheapest(t, lesson)
        replay(t)


@inlined
def propose_removal(t: Tables, lesson: int) -> None:
    """Proposes to take the lesson, and those bundled with it, out of the timetable."""
    member = lesson
    while t.now[member].direction == 0 and t.was[member].slot != NONE:
        propose(t, member, NONE, NONE, t.was[member].variant, 1)
        member = t.lessons[member].bundle


@kernel
def remove(t: Tables, lesson: int) -> None:
    propose_removal(t, lesson)
    evaluate(t, UNLIMITED)
    commit(t)


@entry
def place_in_order(t: Tables, first: int, end: int) -> None:
    """The lessons of this range of `order`."""
    for i in range(first, end):
        place_cheapest(t, t.order[i])
