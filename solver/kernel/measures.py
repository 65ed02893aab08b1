"""What probes read from the mask of one day."""

from __future__ import annotations

from solver.kernel.bits import highest, lowest, popcount, stretch
from solver.kernel.codes import (
    BLOCKS,
    BROKEN_BLOCKS,
    BUSY,
    DOUBLES,
    GAPS,
    IDLE,
    LONE,
    NONE,
    OVERRUN,
    SHIFTS,
    SPAN,
    WAIT,
)
from solver.kernel.compiler import Row, entry, inlined, kernel
from solver.kernel.memory import Tables


@inlined
def outside(value: int, limits: Row) -> int:
    """How far a value is from the range of a probe or an accumulator."""
    value = min(value, limits.cap)
    if value == 0 and limits.empty_ok:
        return 0
    return max(0, limits.low - value) + max(0, value - limits.high)


@inlined
def _blocks(probe: Row, mask: int) -> int:
    """The blocks, or their periods, that start in the window and have a length in range. `other` is the joins."""
    continued = mask & (mask >> 1) & probe.other
    starts, found = mask & ~(continued << 1) & probe.window, 0
    while starts:
        length = lowest(~(continued >> lowest(starts))) + 1
        if probe.shortest <= length <= probe.longest:
            found += 1 if probe.kind == BLOCKS else length
        starts &= starts - 1
    return found


@inlined
def _broken_blocks(probe: Row, mask: int) -> int:
    """`other` is the joins, and the window the periods that a pause follows."""
    continued = mask & (mask >> 1) & probe.other
    broken, found = continued & probe.window, 0
    while broken:
        found += 1
        broken &= -1 << (lowest(broken) + lowest(~(continued >> lowest(broken))))
    return found


@inlined
def _gaps(t: Tables, probe: Row, mask: int) -> int:
    """Each lunch excuses the earliest gaps among its periods."""
    gaps = excused = 0
    for i in range(probe.parts, probe.parts_end):
        used = mask & t.day_parts[i].periods
        if used:
            gaps |= stretch(lowest(used), highest(used)) & ~used & probe.other
    for i in range(probe.lunches, probe.lunches_end):
        free = gaps & t.day_parts[i].periods
        for _ in range(min(t.day_parts[i].limit, popcount(free))):
            excused |= free & -free
            free &= free - 1
    return popcount(gaps & ~excused)


@kernel
def measure(t: Tables, probe: Row, mask: int) -> int:
    used, kind = mask & probe.window, probe.kind
    if used == 0:
        value = 0
    elif kind == BUSY:
        value = popcount(used)
    elif kind == IDLE:  # `other` is the periods that can be idle
        value = popcount(stretch(lowest(used), highest(used)) & ~used & probe.other)
    elif kind == OVERRUN:
        for _ in range(probe.longest):
            used &= used >> 1
        value = popcount(used)
    elif kind == SPAN:
        value = highest(used) - lowest(used) + 1
    elif kind == LONE:
        value = popcount(used & ~(used << 1) & ~(used >> 1))
    elif kind == WAIT:  # `other` is the open periods
        value = popcount(stretch(0, lowest(used)) & probe.other)
    elif kind == DOUBLES:
        value = popcount(used & (used >> 1) & probe.other)
    elif kind == BROKEN_BLOCKS:
        value = _broken_blocks(probe, mask)
    elif kind == GAPS:
        value = _gaps(t, probe, mask)
    elif kind == SHIFTS:
        value = 0
        for i in range(probe.parts, probe.parts_end):
            value += (used & t.day_parts[i].periods) != 0
    else:
        value = _blocks(probe, mask)
    return outside(value, probe)


@inlined
def reading(t: Tables, probe: Row, mask: int) -> int:
    return measure(t, probe, mask) if probe.table == NONE else t.readings[probe.table + mask]


@inlined
def _priced(t: Tables, cell: Row, mask: int) -> tuple[int, int, int]:
    hard = soft = breaches = 0
    for i in range(cell.prices, cell.prices_end):
        probe = t.probes[i]
        count = measure(t, probe, mask)
        hard += count * probe.hard
        soft += count * probe.soft
        breaches += count if probe.hard else 0
    return hard, soft, breaches


@inlined
def day_cost(t: Tables, cell: Row, mask: int) -> tuple[int, int, int]:
    """Hard, soft, and the hard breaches with a shared track's counted once."""
    if cell.table == NONE:
        return _priced(t, cell, mask)
    cost = t.day_costs[cell.table + mask]
    return cost.hard + 0, cost.soft, cost.breaches + 0


@entry
def tabulate(t: Tables, probes: int) -> None:
    """Fills the look-up tables. Offsets rise with first use, so each is filled once."""
    masks, filled = 1 << t.state[0].periods, 0
    for i in range(t.state[0].cell_count):
        cell = t.cells[i]
        if cell.table == filled:
            for mask in range(masks):
                cost = t.day_costs[filled + mask]
                cost.hard, cost.soft, cost.breaches = _priced(t, cell, mask)
            filled += masks
    filled = 0
    for i in range(probes):
        if t.probes[i].table == filled:
            for mask in range(masks):
                t.readings[filled + mask] = measure(t, t.probes[i], mask)
            filled += masks
