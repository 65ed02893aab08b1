"""One step of large neighbourhood search: take some lessons out, and put them back."""

from __future__ import annotations

from solver.kernel.bits import below, one_of, uniform
from solver.kernel.codes import NONE
from solver.kernel.compiler import entry, inlined, kernel
from solver.kernel.conflicts import culprit
from solver.kernel.memory import Tables
from solver.kernel.moves import change_teacher
from solver.kernel.placing import place_cheapest, propose_removal, remove
from solver.kernel.scoring import UNLIMITED, commit, evaluate, propose, undo
from solver.kernel.weights import raise_weights

SAME_LENGTH, SAME_SIZE, AT_RANDOM, COSTLIEST, AROUND_ONE = range(REMOVALS := 5)
LONGEST_FIRST, GREATEST_GAIN_FIRST, IN_ANY_ORDER = range(INSERTIONS := 3)
REJECTED, ACCEPTED, BETTER, NEW_BEST = range(4)
_SAMPLE = 8  # lessons looked at for each one removed


@kernel
def _gain(t: Tables, lesson: int, price: float) -> float:
    """What the timetable saves without this lesson."""
    propose_removal(t, lesson)
    evaluate(t, UNLIMITED)
    gain = -t.state[0].d_soft - price * (t.state[0].d_penalty - t.lessons[lesson].weight)
    undo(t)
    return gain


@inlined
def _neighbour(t: Tables, lesson: int) -> int:
    """A lesson of the same teacher or class."""
    variant = t.variants[t.was[lesson].variant]
    if variant.tracks == variant.exclusive_end:
        return below(t, t.state[0].lesson_count)
    track = t.tracks[one_of(t, variant.tracks, variant.exclusive_end)]
    return one_of(t, track.lessons, track.lessons_end)


@inlined
def _choose(t: Tables, removal: int, seed: int, price: float) -> int:
    """The most fitting of a sample of placed lessons."""
    chosen, most = NONE, 0.0
    for _ in range(_SAMPLE):
        lesson = _neighbour(t, seed) if removal == AROUND_ONE else below(t, t.state[0].lesson_count)
        if t.was[lesson].slot == NONE:
            continue
        merit = 0.0
        if removal == SAME_LENGTH:
            merit = -abs(t.lessons[lesson].length - t.lessons[seed].length)
        elif removal == SAME_SIZE:
            merit = -abs(t.lessons[lesson].size - t.lessons[seed].size)
        elif removal == COSTLIEST:
            merit = _gain(t, lesson, price)
        if chosen == NONE or merit > most:
            chosen, most = lesson, merit
    return chosen


@inlined
def _note_places(t: Tables, noted: int, gain: float) -> int:
    """Adds the proposal's lessons to the `noted` rows of `before`, unless they are there. Returns the new number."""
    for i in range(t.state[0].moved):
        lesson, known = t.moved[i], False
        for k in range(noted):
            known |= t.before[k].lesson == lesson
        if not known:
            saved, was = t.before[noted], t.was[lesson]
            saved.lesson, saved.slot, saved.room, saved.variant = lesson, was.slot, was.room, was.variant
            t.scores[noted] = gain
            noted += 1
    return noted


@inlined
def _destroy(t: Tables, removal: int, count: int, price: float) -> int:
    state, noted = t.state[0], 0
    lesson = culprit(t, t.conflicts[below(t, state.conflicts)]) if state.conflicts else below(t, state.lesson_count)
    seed, row = lesson, t.lessons[lesson]
    if row.teacher_choices > 1 and below(t, 2):
        change_teacher(t, lesson, below(t, row.teacher_choices))
        noted = _note_places(t, noted, 0.0)
        evaluate(t, UNLIMITED)
        commit(t)
    for _ in range(count):
        if lesson != NONE:
            propose_removal(t, lesson)
            evaluate(t, UNLIMITED)
            noted = _note_places(t, noted, -state.d_soft - price * state.d_penalty)
            commit(t)
        if removal == AROUND_ONE and below(t, 4) == 0:
            seed = t.before[below(t, noted)].lesson
        lesson = _choose(t, removal, seed, price)
    return noted


@inlined
def _repair(t: Tables, insertion: int, noted: int) -> None:
    for i in range(noted):
        remove(t, t.before[i].lesson)
        if insertion != GREATEST_GAIN_FIRST:
            t.scores[i] = t.lessons[t.before[i].lesson].length if insertion == LONGEST_FIRST else 0
        t.scores[i] += uniform(t)
    for _ in range(noted):
        first = NONE
        for i in range(noted):
            if t.was[t.before[i].lesson].slot == NONE and (first == NONE or t.scores[i] > t.scores[first]):
                first = i
        if first != NONE:
            place_cheapest(t, t.before[first].lesson)


@entry
def rebuild(t: Tables, removal: int, insertion: int, count: int, price: float, allowance: float) -> int:
    """Keeps the result if it is worse by no more than `allowance`. A unit of penalty costs `price`."""
    state = t.state[0]
    penalty, soft, best = state.penalty, state.soft, (state.best_hard, state.best_soft)
    noted = _destroy(t, removal, count, price)
    _repair(t, insertion, noted)
    change = state.soft - soft + price * (state.penalty - penalty)
    outcome = BETTER if change < 0 else ACCEPTED if change <= allowance else REJECTED
    if (state.best_hard, state.best_soft) < best:
        outcome = NEW_BEST
    if outcome == REJECTED:
        for i in range(noted):
            propose(t, t.before[i].lesson, t.before[i].slot, t.before[i].room, t.before[i].variant, 1)
        evaluate(t, UNLIMITED)
        commit(t)
    if state.penalty >= penalty:
        raise_weights(t, 1)
    return outcome
