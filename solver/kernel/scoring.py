"""The life of a move: `propose` each lesson's new place, `evaluate`, then `commit` or `undo`."""

from __future__ import annotations

from solver.kernel.accumulators import feed, follow_links, settle_accumulators
from solver.kernel.cells import drop, enter, is_free, leave, lift, may_use, pick_room, room_of, shift_parallel
from solver.kernel.codes import ANY_ROOM, NONE, READS_ROOM, READS_TIME, RECOUNT
from solver.kernel.compiler import Row, inlined, kernel
from solver.kernel.estimates import follow_cell
from solver.kernel.measures import day_cost, reading
from solver.kernel.memory import Tables

UNLIMITED = 2**60


@inlined
def propose(t: Tables, lesson: int, slot: int, room: int, variant: int, direction: int) -> None:
    """`direction` is not 0. A slot of NONE, with no room, takes the lesson out of the timetable."""
    state, place = t.state[0], t.now[lesson]
    t.moved[state.moved] = lesson
    state.moved += 1
    place.slot, place.room, place.variant, place.direction = slot, room, variant, direction
    if slot != NONE:
        place.day = t.day_of[slot]
        place.start = slot - place.day * state.periods
        place.end = place.start + t.lessons[lesson].length


@inlined
def _copy(source: Row, target: Row) -> None:
    target.slot, target.day, target.start, target.end = source.slot, source.day, source.start, source.end
    target.room, target.variant = source.room, source.variant


@inlined
def own_cost(t: Tables, place: Row) -> tuple[int, int]:
    """What the cost tables charge for a place: hard and soft."""
    if place.slot == NONE:
        return 1, 0
    variant = t.variants[place.variant]
    start, room = t.start_prices[variant.start_row, place.slot], t.room_prices[variant.room_row, place.room + 1]
    return start.hard + room.hard, start.soft + room.soft


@inlined
def _shift_tracks(t: Tables) -> None:
    state = t.state[0]
    for i in range(state.moved):
        was, now = t.was[t.moved[i]], t.now[t.moved[i]]
        if was.slot != NONE:
            if was.slot != now.slot or was.variant != now.variant:
                variant = t.variants[was.variant]
                lift(t, shift_parallel(t, was, -1) if state.parallel else variant.tracks, variant.tracks_end, was)
            if was.room != NONE:
                room = room_of(t, was)
                lift(t, room.tracks, room.tracks_end, was)
    for i in range(state.moved):
        was, now = t.was[t.moved[i]], t.now[t.moved[i]]
        if now.slot != NONE and (was.slot != now.slot or was.variant != now.variant):
            variant = t.variants[now.variant]
            drop(t, shift_parallel(t, now, 1) if state.parallel else variant.tracks, variant.tracks_end, now)


@inlined
def _take_rooms(t: Tables) -> None:
    """Rooms that were asked for go first, then lessons that can stay in theirs, then the rest."""
    state = t.state[0]
    for turn in range(3):
        waiting = False
        for i in range(state.moved):
            lesson = t.moved[i]
            now, room = t.now[lesson], NONE
            if now.room != ANY_ROOM:
                room = now.room if turn == 0 else NONE
            elif turn == 2:
                room = now.room = pick_room(t, lesson)
            elif turn == 1 and _can_stay(t, lesson):
                room = now.room = t.was[lesson].room
            else:
                waiting = True
            if room != NONE:
                row = room_of(t, now)
                drop(t, row.tracks, row.tracks_end, now)
        if not waiting:
            return


@inlined
def _can_stay(t: Tables, lesson: int) -> bool:
    room, now = t.was[lesson].room, t.now[lesson]
    return room != NONE and may_use(t, now.variant, room) and is_free(t, room, lesson)


@inlined
def _price_places(t: Tables) -> None:
    state = t.state[0]
    for i in range(state.moved):
        lesson = t.moved[i]
        old_hard, old_soft = own_cost(t, t.was[lesson])
        hard, soft = own_cost(t, t.now[lesson])
        state.d_soft += soft - old_soft
        if hard != old_hard:
            state.d_hard += hard - old_hard
            state.d_rule_penalty += (hard - old_hard) * t.lessons[lesson].weight


@inlined
def _price_cells(t: Tables) -> None:
    state = t.state[0]
    d_hard = d_soft = d_penalty = 0
    for i in range(state.touched_cells):
        cell = t.cells[t.touched_cells[i]]
        hard, soft, breaches = day_cost(t, cell, cell.mask) if cell.mask != cell.was_mask else _committed(cell)
        d_hard += hard - cell.hard
        d_soft += soft - cell.soft
        d_penalty += (breaches - cell.breaches) * cell.weight
    state.d_hard += d_hard
    state.d_soft += d_soft
    state.d_rule_penalty += d_penalty


@inlined
def _committed(cell: Row) -> tuple[int, int, int]:
    """Adding 0 widens a field to 64 bits, the type that `day_cost` returns."""
    return cell.hard + 0, cell.soft, cell.breaches + 0


@inlined
def _feed_from_cells(t: Tables) -> None:
    for i in range(t.state[0].touched_cells):
        cell = t.cells[t.touched_cells[i]]
        if cell.mask != cell.was_mask:
            for k in range(cell.probes, cell.probes_end):
                probe = t.probes[k]
                if probe.kind == RECOUNT:
                    if (cell.mask ^ cell.was_mask) & probe.window:
                        feed(t, probe.accumulator, 0)
                    continue
                change = reading(t, probe, cell.mask) - reading(t, probe, cell.was_mask)
                if change:
                    feed(t, probe.accumulator, change)


@kernel
def _touch_overlaps(t: Tables) -> None:
    """Also where the mask is as it was: other lessons in the same periods may have other bells or sizes."""
    for i in range(t.state[0].touched_cells):
        if t.cells[t.touched_cells[i]].overlaps != NONE:
            feed(t, t.cells[t.touched_cells[i]].overlaps, 0)


@inlined
def _feed_from_lesson(t: Tables, lesson: int, places: Row, sign: int, changed: int) -> None:
    place = places[lesson]
    if place.slot != NONE:
        variant = t.variants[place.variant]
        if variant.links != variant.links_end:
            follow_links(t, lesson, variant.links, variant.links_end, places, sign, changed)
        if place.room != NONE:
            room = room_of(t, place)
            if room.links != room.links_end:
                follow_links(t, lesson, room.links, room.links_end, places, sign, changed)


@inlined
def _feed_from_lessons(t: Tables) -> None:
    for i in range(t.state[0].moved):
        lesson = t.moved[i]
        was, now = t.was[lesson], t.now[lesson]
        anew = was.room != now.room or was.variant != now.variant or was.slot == NONE or now.slot == NONE
        changed = READS_TIME | READS_ROOM if anew else READS_TIME
        _feed_from_lesson(t, lesson, t.was, -1, changed)
        _feed_from_lesson(t, lesson, t.now, 1, changed)


@inlined
def evaluate(t: Tables, tolerance: int) -> bool:
    """Leaves the move's change in `d_hard`, `d_soft` and `d_penalty`.

    Gives up, and returns False, as soon as the penalty is sure to rise by more than `tolerance`.
    """
    state = t.state[0]
    state.moves += 1
    state.d_hard = state.d_soft = state.d_penalty = state.d_rule_penalty = 0
    _shift_tracks(t)
    if state.d_penalty - state.rule_penalty > tolerance:
        return False
    if state.room_count:
        _take_rooms(t)
    _price_places(t)
    _price_cells(t)
    if state.d_penalty + state.d_rule_penalty - state.rule_penalty > tolerance:
        return False
    _feed_from_cells(t)
    if state.overlaps:
        _touch_overlaps(t)
    _feed_from_lessons(t)
    settle_accumulators(t)
    state.d_penalty += state.d_rule_penalty
    return state.d_penalty <= tolerance


@inlined
def undo(t: Tables) -> None:
    """Takes back a move, whether or not it was evaluated."""
    state = t.state[0]
    for i in range(state.moved):
        _copy(t.was[t.moved[i]], t.now[t.moved[i]])
        t.now[t.moved[i]].direction = 0
    for i in range(state.touched_cells):
        cell = t.cells[t.touched_cells[i]]
        cell.mask, cell.doubled, cell.touched = cell.was_mask, cell.was_doubled, 0
    for i in range(state.touched_accumulators):
        accumulator = t.accumulators[t.touched_accumulators[i]]
        if accumulator.teacher != NONE:
            t.burdens[accumulator.teacher] -= (accumulator.count - accumulator.was_count) * accumulator.soft
        accumulator.total, accumulator.count, accumulator.touched = accumulator.was_total, accumulator.was_count, 0
    for i in range(state.journal):
        t.counters[t.journal[i].counter] -= t.journal[i].change
    state.moved = state.touched_cells = state.touched_accumulators = state.journal = 0


@inlined
def mark_conflict(t: Tables, item: int, broken: bool) -> None:
    """Adds a cell, accumulator or lesson to `conflicts`, or takes it out."""
    state, at = t.state[0], t.conflict_at[item]
    if broken and at == NONE:
        t.conflicts[state.conflicts], t.conflict_at[item] = item, state.conflicts
        state.conflicts += 1
    elif not broken and at != NONE:
        state.conflicts -= 1
        last = t.conflicts[state.conflicts]
        t.conflicts[at], t.conflict_at[last] = last, at
        t.conflict_at[item] = NONE


@inlined
def clashing_periods(t: Tables, number: int) -> int:
    cell = t.cells[number]
    doubled = cell.doubled if cell.doubled and t.tracks[number // t.state[0].days].clashes else 0
    return doubled | (cell.mask & cell.closed)


@inlined
def _commit_lesson(t: Tables, lesson: int) -> None:
    state, was, now, row = t.state[0], t.was[lesson], t.now[lesson], t.lessons[lesson]
    if was.slot != NONE:
        leave(t, lesson, t.variants[was.variant].tracks, t.variants[was.variant].exclusive_end, was)
        if was.room != NONE:
            room = room_of(t, was)
            leave(t, lesson, room.tracks, room.tracks_end, was)
    if now.slot != NONE:
        enter(t, lesson, t.variants[now.variant].tracks, t.variants[now.variant].exclusive_end, now)
        if now.room != NONE:
            room = room_of(t, now)
            enter(t, lesson, room.tracks, room.tracks_end, now)
    state.unplaced += (now.slot == NONE) - (was.slot == NONE)
    _copy(now, was)
    now.direction = 0
    mark_conflict(t, state.cell_count + state.accumulator_count + lesson, own_cost(t, now)[0] > 0)
    if not row.unsaved:
        row.unsaved, t.unsaved[state.unsaved] = 1, lesson
        state.unsaved += 1


@inlined
def commit(t: Tables) -> None:
    """Makes a fully evaluated move, and saves the timetable if it is the best yet."""
    state = t.state[0]
    for i in range(state.moved):
        _commit_lesson(t, t.moved[i])
    for i in range(state.touched_cells):
        number = t.touched_cells[i]
        cell = t.cells[number]
        if cell.mask != cell.was_mask:
            follow_cell(t, number)
        cell.hard, cell.soft, cell.breaches = day_cost(t, cell, cell.mask)
        cell.was_mask, cell.was_doubled, cell.touched = cell.mask, cell.doubled, 0
        mark_conflict(t, number, cell.breaches > 0 or clashing_periods(t, number) != 0)
    for i in range(state.touched_accumulators):
        accumulator = t.accumulators[t.touched_accumulators[i]]
        accumulator.was_total, accumulator.was_count, accumulator.touched = accumulator.total, accumulator.count, 0
        if accumulator.hard:
            mark_conflict(t, state.cell_count + t.touched_accumulators[i], accumulator.count > 0)
    state.moved = state.touched_cells = state.touched_accumulators = state.journal = 0
    state.hard += state.d_hard
    state.soft += state.d_soft
    state.penalty += state.d_penalty
    state.rule_penalty += state.d_rule_penalty
    state.accepted += 1
    if state.unplaced == 0 and (state.hard, state.soft) < (state.best_hard, state.best_soft):
        _save_best(t)


@inlined
def _save_best(t: Tables) -> None:
    state = t.state[0]
    for i in range(state.unsaved):
        lesson = t.unsaved[i]
        place, best = t.was[lesson], t.best[lesson]
        best.slot, best.room, best.variant = place.slot, place.room, place.variant
        t.lessons[lesson].unsaved = 0
    state.unsaved, state.best_hard, state.best_soft = 0, state.hard, state.soft


@kernel
def keep(t: Tables) -> None:
    """Stores the evaluated move as the candidate, which `replay` makes."""
    state = t.state[0]
    state.candidate = state.moved
    for i in range(state.moved):
        place, saved = t.now[t.moved[i]], t.candidate[i]
        saved.lesson, saved.slot, saved.room, saved.variant = t.moved[i], place.slot, place.room, place.variant


@inlined
def replay(t: Tables) -> None:
    for i in range(t.state[0].candidate):
        saved = t.candidate[i]
        propose(t, saved.lesson, saved.slot, saved.room, saved.variant, 1)
    evaluate(t, UNLIMITED)
    commit(t)
