"""How often each kind of move is drawn."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from solver.kernel import codes
from solver.kernel.codes import MIX_SIZE, MOVE_KINDS
from solver.kernel.memory import Tables

LEAST_SHARE = 0.12  # of the work, split evenly, so that no kind dies out
MEMORY = 0.98
IN_PLACE_ODDS = 0.25  # changes of room, teacher or weeks pass easily, and must not crowd out changes of time
CHAIN_COVER = 0.9  # chains may be half as long again as those that bring this share of the gain


class MoveSelector:
    """Gives more of the work to the kinds whose moves are accepted, and change the cost, for the least work."""

    def __init__(self, t: Tables, kinds: Iterable[int] = range(MOVE_KINDS)) -> None:
        rooms, teachers = len(t.room_movable) > 0, len(t.assignable) > 0
        needs = dict.fromkeys(range(MOVE_KINDS), len(t.movable) > 0)
        needs |= dict.fromkeys((codes.KEMPE_WITH_ROOMS, codes.KEMPE_TO_ROOM), rooms and len(t.movable) > 0)
        needs |= {codes.CHANGE_ROOM: rooms, codes.CHANGE_ALL_ROOMS: rooms and bool(t.lessons["keeps_room"].any())}
        needs |= dict.fromkeys((codes.CHANGE_TEACHER, codes.TRADE_TEACHERS), teachers)
        needs |= dict.fromkeys((codes.CHANGE_WEEKS, codes.TRADE_WEEKS, codes.KEMPE_WEEKS), len(t.week_movable) > 0)
        self.t, self.kinds = t, np.array([kind for kind in kinds if needs[kind]], int)
        self.work, self.gain = np.ones(len(self.kinds)), np.ones(len(self.kinds))
        self.shares = np.ones(len(self.kinds))
        if self:
            self._fill()

    def __bool__(self) -> bool:
        """False where nothing can move."""
        return len(self.kinds) > 0

    def adapt(self) -> None:
        usage = self.t.usage[self.kinds]
        self.t.usage[:] = 0
        self.work = MEMORY * self.work + usage["work"]
        self.gain = MEMORY * self.gain + usage["gain"]
        yields = (self.gain + 1e-9) / self.work
        yields = (yields / yields.max()) ** 2
        in_place = (self.kinds >= codes.CHANGE_ROOM) & (self.kinds <= codes.TRADE_WEEKS)
        if in_place.any() and not in_place.all():
            yields[in_place] *= min(1, IN_PLACE_ODDS * yields[~in_place].sum() / yields[in_place].sum())
        wanted = LEAST_SHARE / len(yields) + (1 - LEAST_SHARE) * yields / yields.sum()
        self.shares *= np.clip(wanted * usage["work"].sum() / np.maximum(usage["work"], 1), 0.5, 2) ** 0.5
        self._fill()
        reach = np.cumsum(self.t.gain_by_length)
        if reach[-1]:
            usual = int(np.searchsorted(reach, CHAIN_COVER * reach[-1]))
            self.t.state["longest"] = min(codes.LONGEST_CHAIN, max(6, usual * 3 // 2 + 2))
        self.t.gain_by_length[:] *= MEMORY

    def _fill(self) -> None:
        self.shares = np.maximum(self.shares / self.shares.sum(), 2 / MIX_SIZE)
        edges = np.cumsum(self.shares) / self.shares.sum()
        self.t.move_mix[:] = self.kinds[np.searchsorted(edges, (np.arange(MIX_SIZE) + 0.5) / MIX_SIZE)]
