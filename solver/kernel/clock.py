"""Where placed lessons stand on the clock, each by its own bells."""

from __future__ import annotations

from solver.kernel.compiler import Row, inlined
from solver.kernel.memory import Tables


@inlined
def clock_span(t: Tables, place: Row) -> tuple[int, int]:
    """The minutes at which a lesson starts and ends."""
    clock = t.variant_details[place.variant].clock
    return t.bells[clock, place.start].start + 0, t.bells[clock, place.end - 1].end + 0


@inlined
def minutes_between(t: Tables, a: Row, b: Row) -> int:
    """For two lessons of one day. 0 if they overlap."""
    (a_start, a_end), (b_start, b_end) = clock_span(t, a), clock_span(t, b)
    return max(0, max(a_start, b_start) - min(a_end, b_end))
