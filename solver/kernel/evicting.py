"""Insert and evict: a lesson takes a place, and those in its way go back in the queue."""

from __future__ import annotations

from solver.kernel.bits import below
from solver.kernel.cells import room_of
from solver.kernel.chains import aim_at_weeks, push, usual_room
from solver.kernel.codes import ANY_ROOM, NONE
from solver.kernel.compiler import entry, inlined, kernel
from solver.kernel.conflicts import culprit
from solver.kernel.memory import Tables
from solver.kernel.moves import change_teacher, random_room
from solver.kernel.placing import place_cheapest, propose_removal, remove
from solver.kernel.scoring import UNLIMITED, commit, evaluate, keep, replay, undo
from solver.kernel.weights import raise_weight, raise_weights

_BAN = 3  # steps, at most, before an evicted lesson may take its place back


@kernel
def _evict_from(t: Tables, lesson: int, first: int, end: int) -> None:
    now = t.now[lesson]
    for i in range(first, end):
        start = t.lists[i] * t.state[0].slots + now.slot
        for at in range(start, start + now.end - now.start):
            node = t.occupants[at]
            while node != NONE:
                propose_removal(t, t.nodes[node].lesson)
                node = t.nodes[node].next


@inlined
def _propose_entry(t: Tables, lesson: int, slot: int, style: int) -> bool:
    room = usual_room(t, lesson, 0)
    if room == ANY_ROOM and below(t, 4) == 0:
        room = random_room(t, lesson)
    if not push(t, lesson, slot, room, 1, style):
        return False
    for i in range(t.state[0].moved):
        member = t.moved[i]
        now = t.now[member]
        variant = t.variants[now.variant]
        _evict_from(t, member, variant.tracks, variant.exclusive_end)
        if now.room >= 0:
            _evict_from(t, member, room_of(t, now).tracks, room_of(t, now).exclusive_end)
    return True


@inlined
def _insert(t: Tables, lesson: int) -> None:
    """Gives the lesson the start and weeks at which the lessons that it evicts weigh least.

    Each eviction raises a lesson's weight, so that two lessons do not evict each other for ever.
    """
    state, variant = t.state[0], t.variants[t.was[lesson].variant]
    count, least = variant.starts_end - variant.starts, (UNLIMITED, 0)
    turn, state.candidate = below(t, count), 0
    for i in range(count * t.lessons[lesson].week_choices):
        slot, style = t.lists[variant.starts + (i + turn) % count], aim_at_weeks(t, lesson, i // count)
        open_ = t.tabu[t.lessons[lesson].twin, slot] <= state.steps and _propose_entry(t, lesson, slot, style)
        if open_ and evaluate(t, least[0]) and (state.d_penalty, state.d_soft) < least:
            least = (state.d_penalty, state.d_soft)
            keep(t)
        undo(t)
    if state.candidate == 0:
        place_cheapest(t, lesson)
        return
    entering = state.candidate
    for i in range(entering):
        other = t.candidate[i].lesson
        if t.candidate[i].slot == NONE:
            t.tabu[t.lessons[other].twin, t.was[other].slot] = state.steps + 1 + below(t, _BAN)
    replay(t)
    for i in range(entering):
        if t.candidate[i].slot == NONE:
            raise_weight(t, state.cell_count + state.accumulator_count + t.candidate[i].lesson, 1)


@inlined
def _reopen(t: Tables) -> None:
    """With the queue empty: takes out a lesson that breaks a rule or, if none does, any two."""
    state = t.state[0]
    raise_weights(t, 1)
    for _ in range(1 if state.conflicts else 2):
        clean = state.conflicts == state.unplaced
        lesson = below(t, state.lesson_count) if clean else culprit(t, t.conflicts[below(t, state.conflicts)])
        row = t.lessons[lesson]
        if t.was[lesson].slot != NONE:
            t.tabu[row.twin, t.was[lesson].slot] = state.steps + 1 + below(t, _BAN)
        if row.teacher_choices > 1 and below(t, 2):
            change_teacher(t, lesson, below(t, row.teacher_choices))
            evaluate(t, UNLIMITED)
            commit(t)
        remove(t, lesson)


@entry
def insert_and_evict(t: Tables, moves: int) -> None:
    """The queue is the lessons that are out, in the order of `order`."""
    state = t.state[0]
    end = state.moves + moves
    while state.moves < end:
        state.steps += 1
        if state.unplaced == 0:
            _reopen(t)
        for i in range(state.lesson_count):
            if t.was[t.order[i]].slot == NONE:
                _insert(t, t.order[i])
                break
