"""Proposals in which a lesson displaces others, which displace others in turn."""

from __future__ import annotations

from solver.kernel.cells import may_use, room_of
from solver.kernel.codes import ANY_ROOM, GROUPS, NONE, ROOMS, TEACHERS
from solver.kernel.compiler import inlined, kernel
from solver.kernel.memory import Tables
from solver.kernel.scoring import propose

# A chain's `style` holds the sides whose clashes it follows, and any of these bits.
EVERY_SIDE = TEACHERS | GROUPS | ROOMS
KEEP_ROOMS = 8  # each lesson takes its room along
GLUE = 16  # a lesson brings its companions, and the siblings next to it
ROTATE = 32  # within a day, what is displaced closes up behind the first lessons
SWAP_WEEKS = 64  # a lesson in one of the sets `weeks_from` and `weeks_to` takes the other, if it may

FAILED, CLOSED, OPEN = range(3)  # an open chain leaves clashes on a side that it did not follow


@inlined
def may_start(t: Tables, variant: int, slot: int) -> bool:
    return 0 <= slot < t.state[0].slots and t.start_prices[t.variants[variant].start_row, slot].allowed != 0


@inlined
def aim_at_weeks(t: Tables, lesson: int, turn: int) -> int:
    """Returns the style of a chain that takes the lesson to the choice of weeks `turn` after its own."""
    if turn == 0:
        return 0
    state, own = t.state[0], t.was[lesson].variant
    choice = t.variant_details[own].week_choice
    other = own - choice + (choice + turn) % t.lessons[lesson].week_choices
    state.weeks_from, state.weeks_to = t.variant_details[own].weeks, t.variant_details[other].weeks
    return SWAP_WEEKS


@kernel
def in_swapped_weeks(t: Tables, variant: int) -> int:
    """The variant that SWAP_WEEKS turns this one into."""
    state, row = t.state[0], t.variant_details[variant]
    if row.weeks in (state.weeks_from, state.weeks_to):
        first = variant - row.week_choice
        for other in range(first, first + t.lessons[t.lesson_of[variant]].week_choices):
            if t.variant_details[other].weeks == state.weeks_from + state.weeks_to - row.weeks:
                return other
    return variant


@inlined
def usual_room(t: Tables, lesson: int, style: int) -> int:
    """The room to propose for a lesson that changes time: its only one, its present one, or ANY_ROOM."""
    variant, was = t.variants[t.now[lesson].variant], t.was[lesson]
    if variant.rooms_end - variant.rooms == 1:
        return t.lists[variant.rooms]
    return was.room if style & KEEP_ROOMS and was.slot != NONE else ANY_ROOM


@inlined
def push(t: Tables, lesson: int, slot: int, room: int, direction: int, style: int) -> bool:
    """Proposes a lesson and those bundled with it. False if one of them may not start there."""
    member = lesson
    while True:
        place = t.now[member]
        if place.direction == 0:
            variant = in_swapped_weeks(t, place.variant) if style & SWAP_WEEKS else place.variant + 0
            if not may_start(t, variant, slot):
                return False
            propose(t, member, slot, room if member == lesson else usual_room(t, member, style), variant, direction)
        member = t.lessons[member].bundle
        if member == lesson:
            return True


@inlined
def push_by(t: Tables, lesson: int, offset: int, direction: int, style: int) -> bool:
    if t.now[lesson].direction or t.was[lesson].slot == NONE:
        return True
    return push(t, lesson, t.was[lesson].slot + offset, usual_room(t, lesson, style), direction, style)


@kernel
def glue(t: Tables, lesson: int, style: int) -> bool:
    """Moves its companions, and the siblings next to it, by as much as it. False if one of them cannot go."""
    row, was, now = t.lessons[lesson], t.was[lesson], t.now[lesson]
    offset = now.slot - was.slot
    for sibling in range(row.siblings, row.siblings_end):
        other = t.was[sibling]
        beside = other.day == was.day and (other.start == was.end or other.end == was.start)
        if beside and not push_by(t, sibling, offset, now.direction, style):
            return False
    for i in range(row.companions, row.companions_end):  # noqa: SIM110
        if not push_by(t, t.lists[i], offset, now.direction, style):
            return False
    return True


@inlined
def _displace(t: Tables, lesson: int, first: int, end: int, offset: int, style: int) -> int:
    """Pushes whoever holds the lesson's new periods on these tracks."""
    now, outcome = t.now[lesson], CLOSED
    for i in range(first, end):
        start = t.lists[i] * t.state[0].slots + now.slot
        for at in range(start, start + now.end - now.start):
            node = t.occupants[at]
            while node != NONE:
                other, node = t.nodes[node].lesson, t.nodes[node].next
                if t.now[other].direction:
                    continue
                sides = t.tracks[t.lists[i]].sides
                if not sides & style:
                    outcome = OPEN
                    continue
                room, left = usual_room(t, other, style), t.was[lesson].room
                if sides == ROOMS and left != now.room and may_use(t, t.now[other].variant, left):
                    room = left
                if not push(t, other, t.was[other].slot + offset, room, -now.direction, style):
                    return FAILED
    return outcome


@inlined
def close_chain(t: Tables, style: int) -> int:
    """Grows the proposal: what a lesson displaces goes the opposite way by as much."""
    state, first = t.state[0], t.moved[0]
    forward = t.now[first].slot - t.was[first].slot
    back, outcome, done = -forward, CLOSED, 0
    if style & GLUE:
        while done < state.moved:
            if not glue(t, t.moved[done], style):
                return FAILED
            done += 1
    if forward and t.now[first].day == t.was[first].day:
        low, high = t.was[first].start, t.was[first].end
        for i in range(state.moved):
            low, high = min(low, t.was[t.moved[i]].start), max(high, t.was[t.moved[i]].end)
        if abs(forward) < high - low or style & ROTATE:
            back = low - high if forward > 0 else high - low
    glued, done = state.moved, 0
    while done < state.moved:
        lesson = t.moved[done]
        now = t.now[lesson]
        if state.moved > state.longest + glued or (style & GLUE and done >= glued and not glue(t, lesson, style)):
            return FAILED
        done += 1
        variant, offset = t.variants[now.variant], back if now.direction > 0 else forward
        own = room = CLOSED
        if forward or style & SWAP_WEEKS:
            own = _displace(t, lesson, variant.tracks, variant.exclusive_end, offset, style)
        if own != FAILED and now.room >= 0:
            row = room_of(t, now)
            room = _displace(t, lesson, row.tracks, row.exclusive_end, offset, style)
        if own == FAILED or room == FAILED:
            return FAILED
        outcome = max(outcome, own, room)
    return outcome


@inlined
def chain(t: Tables, lesson: int, slot: int, room: int, style: int) -> int:
    return close_chain(t, style) if push(t, lesson, slot, room, 1, style) else FAILED


@inlined
def is_idle(t: Tables, lesson: int, slot: int) -> bool:
    """Whether the lesson, or one that cannot be told from it, is there already."""
    row = t.lessons[lesson]
    for sibling in range(row.siblings, row.siblings_end):
        if t.was[sibling].slot == slot and t.lessons[sibling].twin == row.twin:
            return True
    return False
