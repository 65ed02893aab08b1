"""What probes read from the mask of one day."""

from __future__ import annotations

from solver.kernel.bits import highest, lowest, popcount, stretch
from solver.kernel.codes import BLOCKS, BUSY, DOUBLES, IDLE, LONE, NONE, OVERRUN, SPAN, WAIT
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


@kernel
def measure(probe: Row, mask: int) -> int:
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
    else:
        value = _blocks(probe, mask)
    return outside(value, probe)


@inlined
def reading(t: Tables, probe: Row, mask: int) -> int:
    return measure(probe, mask) if probe.table == NONE else t.readings[probe.table + mask]


@inlined
def _priced(t: Tables, cell: Row, mask: int) -> tuple[int, int, int]:
    hard = soft = breaches = 0
    for i in range(cell.prices, cell.prices_end):
        probe = t.probes[i]
        count = measure(probe, mask)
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
                t.readings[filled + mask] = measure(t.probes[i], mask)
            filled += masks
