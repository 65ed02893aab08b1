"""How two placed lessons break a rule on pairs."""

from __future__ import annotations

from solver.kernel import codes
from solver.kernel.bits import highest, popcount, stretch
from solver.kernel.clock import minutes_between
from solver.kernel.codes import NONE
from solver.kernel.compiler import Row, inlined, kernel
from solver.kernel.memory import Tables


@inlined
def building_of(t: Tables, place: Row) -> int:
    return NONE if place.room == NONE else t.rooms[place.room].building


@inlined
def teachable(t: Tables, day: int, start: int, end: int) -> int:
    return popcount(stretch(start, end) & ~t.breaks[day])


@inlined
def days_between(t: Tables, per_shift: int, a: Row, b: Row) -> int:
    """With `per_shift`, the shifts of the week are counted in place of its days."""
    if not per_shift:
        return abs(a.day - b.day)
    cuts = ~t.joins[0] & stretch(0, t.state[0].periods - 1)
    within = popcount(cuts & stretch(0, a.start)) - popcount(cuts & stretch(0, b.start))
    return abs((a.day - b.day) * (popcount(cuts) + 1) + within)


@inlined
def _hour(t: Tables, per_shift: int, place: Row) -> int:
    """The start, counted from that of the day or, with `per_shift`, of the shift."""
    cuts = ~t.joins[0] & stretch(0, place.start) if per_shift else 0
    return place.start - (highest(cuts) + 1 if cuts else 0)


@inlined
def out_of_stretch(t: Tables, a: Row, b: Row, periods: int) -> bool:
    """Whether two lessons of one day cannot both lie in an unbroken stretch of this many periods."""
    overlap = a.start < b.end and b.start < a.end
    return overlap or teachable(t, a.day, min(a.start, b.start), max(a.end, b.end)) > periods


@inlined
def _same_day_breach(t: Tables, link: Row, a: Row, b: Row) -> int:
    kind, between = link.kind, max(a.start, b.start) - min(a.end, b.end)
    if kind == codes.ADJACENT_IF_SAME_DAY:
        return int(between != 0 or (link.value != 0 and (t.joins[0] >> (min(a.end, b.end) - 1)) & 1 == 0))
    if kind == codes.NOT_ADJACENT:
        return (t.joins[0] >> (min(a.end, b.end) - 1)) & 1 if between == 0 else 0
    if kind == codes.NOT_OVERLAPPING:
        return max(0, -between)
    if kind == codes.PERIODS_APART:
        return int(between < link.value)
    if kind == codes.NOT_FOLLOWED:
        return int(0 <= b.start - a.end < link.value)
    if kind == codes.NOT_FOLLOWING:
        return int(0 <= a.start - b.end < link.value)
    if kind == codes.GROUPED:
        return int(out_of_stretch(t, a, b, link.value))
    if kind == codes.SAME_ROOM_IF_ADJACENT:
        return int(between == 0 and a.room != NONE and b.room != NONE and a.room != b.room)
    if kind == codes.RIGHT_AFTER:
        return (t.joins[0] >> (b.end - 1)) & 1 if b.end == a.start else 0
    if kind == codes.RIGHT_BEFORE:
        return (t.joins[0] >> (a.end - 1)) & 1 if a.end == b.start else 0
    if kind == codes.PERIODS_APART_GRADED:
        return max(0, link.value - between)
    if kind == codes.PERIODS_CLOSE:
        return int(between > link.value)
    if kind == codes.PARTLY_OVERLAPPING:
        return int(between < 0 and a.start != b.start)
    if kind == codes.ROOM_GAP:
        return int(between < link.value and a.room != NONE and b.room != NONE and a.room != b.room)
    here, there = building_of(t, a), building_of(t, b)
    if here == NONE or there == NONE:
        return 0
    if kind == codes.TRAVEL:
        return int(between == 0 and t.minutes[here, there] > link.value)
    if kind == codes.TRAVEL_TIME:
        return int(t.minutes[here, there] > 0 and minutes_between(t, a, b) < t.minutes[here, there])
    return int(between < link.value and here != there)


@kernel
def pair_breach(t: Tables, link: Row, a: Row, b: Row) -> int:
    kind, days = link.kind, days_between(t, link.per_shift, a, b)
    if kind == codes.DAYS_APART:
        return int(days < link.value)
    if kind == codes.DAYS_APART_GRADED:
        return max(0, link.value - days)
    if kind == codes.DAYS_CLOSE:
        return int(days > link.value)
    if kind == codes.SAME_START:
        return int(a.slot != b.slot)
    if kind == codes.SAME_DAY:
        return int(days != 0)
    if kind == codes.SAME_PERIOD:
        return int(_hour(t, link.per_shift, a) != _hour(t, link.per_shift, b))
    if kind == codes.DAYS_CLOSE_GRADED:
        return max(0, days - link.value)
    if kind == codes.PERIOD_SPAN:
        first, second = _hour(t, link.per_shift, a), _hour(t, link.per_shift, b)
        return int(max(first + a.end - a.start, second + b.end - b.start) - min(first, second) > link.value)
    return int(kind == codes.GROUPED) if days else _same_day_breach(t, link, a, b)
