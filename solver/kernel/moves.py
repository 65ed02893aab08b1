"""Draws a random move of a given kind. Each function proposes, and returns False if the move came to nothing."""

from __future__ import annotations

from solver.kernel import codes
from solver.kernel.bits import below, one_of
from solver.kernel.cells import may_use
from solver.kernel.chains import (
    EVERY_SIDE,
    FAILED,
    GLUE,
    KEEP_ROOMS,
    ROTATE,
    aim_at_weeks,
    chain,
    close_chain,
    in_swapped_weeks,
    is_idle,
    may_start,
    push,
    push_by,
    usual_room,
)
from solver.kernel.codes import ANY_ROOM, GROUPS, NONE, ROOMS, TEACHERS
from solver.kernel.compiler import inlined, kernel
from solver.kernel.memory import Tables
from solver.kernel.scoring import propose


@inlined
def random_start(t: Tables, lesson: int) -> int:
    variant = t.variants[t.was[lesson].variant]
    return one_of(t, variant.starts, variant.starts_end)


@inlined
def random_room(t: Tables, lesson: int) -> int:
    """Half the time a sibling's, for a lesson that gains by that; otherwise mostly one of the cheapest."""
    row, variant = t.lessons[lesson], t.variants[t.was[lesson].variant]
    if row.keeps_room and below(t, 2):
        room = t.was[row.siblings + below(t, row.siblings_end - row.siblings)].room
        if may_use(t, t.was[lesson].variant, room):
            return room
    return one_of(
        t, variant.rooms, t.variant_details[t.was[lesson].variant].cheap_rooms_end if below(t, 4) else variant.rooms_end
    )


@inlined
def _random_track(t: Tables, lesson: int) -> int:
    variant = t.variants[t.was[lesson].variant]
    return one_of(t, variant.tracks, variant.exclusive_end) if variant.exclusive_end > variant.tracks else NONE


@inlined
def _occupant(t: Tables, track: int, slot: int) -> int:
    node = t.occupants[track * t.state[0].slots + slot]
    return NONE if node == NONE else t.nodes[node].lesson


@inlined
def _beside_another(t: Tables, lesson: int) -> int:
    """A start just before or after a sibling, or a lesson of the same teacher or class."""
    row, track = t.lessons[lesson], _random_track(t, lesson)
    other = row.siblings + below(t, row.siblings_end - row.siblings)
    if track != NONE and (other == lesson or below(t, 2)):
        other = one_of(t, t.tracks[track].lessons, t.tracks[track].lessons_end)
    return t.was[other].slot + (t.lessons[other].length if below(t, 2) else -row.length)


@inlined
def _with_neighbours(t: Tables, lesson: int, slot: int, whole_day: bool, style: int) -> bool:
    """The lesson with the next one on one of its tracks, or with that track's whole day."""
    state, was, track = t.state[0], t.was[lesson], _random_track(t, lesson)
    if track == NONE or not push(t, lesson, slot, usual_room(t, lesson, style), 1, style):
        return False
    for period in range(0 if whole_day else was.end, state.periods if whole_day else min(was.end + 1, state.periods)):
        other = _occupant(t, track, was.day * state.periods + period)
        if other != NONE and not push_by(t, other, slot - was.slot, 1, style):
            return False
    return state.moved > 1 and close_chain(t, style) != FAILED


@inlined
def _time_move(t: Tables, kind: int, lesson: int) -> bool:
    state, was = t.state[0], t.was[lesson]
    if kind == codes.KEMPE_BESIDE:
        slot = _beside_another(t, lesson)
    elif kind == codes.KEMPE_DAY:
        slot = below(t, state.days) * state.periods + was.start
    else:
        slot = random_start(t, lesson)
    if is_idle(t, lesson, slot):
        return False
    style = EVERY_SIDE
    if kind == codes.RELOCATE:
        style = 0
    elif kind == codes.SWAP_IN_CLASS:
        style = GROUPS
    elif kind == codes.SWAP_FOR_TEACHER:
        style = TEACHERS
    elif kind == codes.SWAP_BLOCKS:
        style = GROUPS | GLUE | ROTATE * below(t, 2)
    elif kind == codes.KEMPE_WITH_ROOMS:
        style |= KEEP_ROOMS
    elif kind == codes.KEMPE_BLOCKS:
        style |= GLUE | ROTATE * below(t, 2)
    elif kind >= codes.KEMPE_PAIR and kind != codes.KEMPE_BESIDE:
        return _with_neighbours(t, lesson, slot, kind == codes.KEMPE_DAY, style)
    room = random_room(t, lesson) if kind == codes.KEMPE_TO_ROOM else usual_room(t, lesson, style)
    return chain(t, lesson, slot, room, style) != FAILED


@kernel
def change_room(t: Tables, lesson: int, room: int, with_siblings: bool) -> bool:
    """Whoever is in the room gets the one left free."""
    row = t.lessons[lesson]
    for own in range(row.siblings if with_siblings else lesson, row.siblings_end if with_siblings else lesson + 1):
        was = t.was[own]
        if was.slot != NONE and was.room != room and may_use(t, was.variant, room):
            propose(t, own, was.slot, room, was.variant, 1)
    return t.state[0].moved > 0 and close_chain(t, ROOMS | KEEP_ROOMS) != FAILED


@kernel
def change_teacher(t: Tables, lesson: int, choice: int) -> None:
    """For the whole offering. A lesson whose time the new teacher cannot take gets another."""
    for own in range(t.lessons[lesson].siblings, t.lessons[lesson].siblings_end):
        row, slot = t.lessons[own], t.was[own].slot
        variant = row.variants + choice * row.week_choices + t.variant_details[t.was[own].variant].week_choice
        if slot != NONE and not may_start(t, variant, slot):
            slot = one_of(t, t.variants[variant].starts, t.variants[variant].starts_end)
        propose(t, own, slot, ANY_ROOM if slot != NONE and t.state[0].room_count else NONE, variant, 1)


@inlined
def _choice_of(t: Tables, lesson: int, teacher: int) -> int:
    row = t.lessons[lesson]
    for choice in range(row.teacher_choices):
        if t.variant_details[row.variants + choice * row.week_choices].teacher == teacher:
            return choice
    return NONE


@inlined
def _teacher_move(t: Tables, lesson: int, trade: bool) -> bool:
    row, teacher = t.lessons[lesson], t.variant_details[t.was[lesson].variant].teacher
    if trade:
        other = t.assignable[below(t, t.state[0].assignable)]
        theirs = t.variant_details[t.was[other].variant].teacher
        choice, their_choice = _choice_of(t, lesson, theirs), _choice_of(t, other, teacher)
        if theirs == teacher or choice == NONE or their_choice == NONE:
            return False
        change_teacher(t, other, their_choice)
    else:
        choice = below(t, row.teacher_choices)
        if t.variant_details[row.variants + choice * row.week_choices].teacher == teacher:
            return False
    change_teacher(t, lesson, choice)
    return True


@kernel
def _week_move(t: Tables, kind: int, lesson: int) -> bool:
    choices, was = t.lessons[lesson].week_choices, t.was[lesson]
    if choices == 1:
        return False
    style = aim_at_weeks(t, lesson, 1 + below(t, choices - 1))
    if kind == codes.CHANGE_WEEKS:  # without its bundle, whose lessons need not share their weeks
        variant = in_swapped_weeks(t, was.variant)
        if not may_start(t, variant, was.slot):
            return False
        propose(t, lesson, was.slot, usual_room(t, lesson, 0), variant, 1)
        return True
    slot = was.slot + 0 if kind == codes.TRADE_WEEKS else random_start(t, lesson)
    style |= EVERY_SIDE if below(t, 4) else GROUPS
    return chain(t, lesson, slot, usual_room(t, lesson, style), style) != FAILED


@inlined
def draw(t: Tables, kind: int, lesson: int) -> bool:
    """A move of `lesson`, or with NONE of any lesson that this kind can move. Every lesson must be placed."""
    state = t.state[0]
    if kind < codes.CHANGE_ROOM:
        return _time_move(t, kind, t.movable[below(t, state.movable)] if lesson == NONE else lesson)
    if kind < codes.CHANGE_TEACHER:
        lesson = t.room_movable[below(t, state.room_movable)] if lesson == NONE else lesson
        return change_room(t, lesson, random_room(t, lesson), kind == codes.CHANGE_ALL_ROOMS)
    if kind >= codes.CHANGE_WEEKS:
        return _week_move(t, kind, t.week_movable[below(t, state.week_movable)] if lesson == NONE else lesson)
    lesson = t.assignable[below(t, state.assignable)] if lesson == NONE else lesson
    return _teacher_move(t, lesson, kind == codes.TRADE_TEACHERS)


@inlined
def scoring_work(t: Tables, drawn: bool) -> int:
    """What the proposal takes to make and score, in units of about 20 ns. A count, so that a run can be repeated."""
    return 3 + t.state[0].moved * (6 if drawn else 2)
