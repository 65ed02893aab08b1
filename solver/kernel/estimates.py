"""The screen's own copy of the tracks' masks and costs, compact enough to stay in the processor's cache."""

from __future__ import annotations

from solver.kernel.compiler import inlined
from solver.kernel.memory import Tables


@inlined
def flip(t: Tables, number: int, bits: int) -> int:
    """Flips bits of a day's mask, and returns the change in its track's word."""
    day = t.day_estimates[number]
    before = day.mask
    after = before ^ (bits & day.periods)
    day.mask = after
    return t.day_words[day.table + after] - t.day_words[day.table + before]


@inlined
def follow_cell(t: Tables, number: int) -> None:
    """Brings the copy up to date with a cell that has been committed."""
    day, track = t.day_estimates[number], t.track_estimates[number // t.state[0].days]
    track.word += flip(t, number, day.mask ^ t.cells[number].mask)
    track.was_word, day.was_mask = track.word, day.mask
