"""Lowers the soft cost of a timetable by annealing.

Where weeks are so full that lessons move only in chains, the heavy rules fix the timetable at temperatures at which the
light rules count for nothing. There the cooling starts with the weights closer together and restores them by stages,
and a chain may break a hard rule for a moment.
"""

from __future__ import annotations

from collections.abc import Sequence

from solver.kernel.annealing import anneal
from solver.kernel.codes import NO_LIMIT, RELOCATE
from solver.kernel.model import Assignments
from solver.methods.annealer import FORBIDDING_PRICE, Annealer
from solver.methods.move_selector import MoveSelector
from solver.methods.temperatures import QUENCH_SHARE, fit, weight_range
from solver.methods.threads import SearchThread, Snapshot

PLAIN = ((1.0, 1.0),)  # stages: the power of the weights, and the share of the cooling at which it ends
FLATTENED = ((0.5, 0.62), (0.65, 0.74), (0.8, 0.86), (1.0, 1.0))
FULL_WEEK_RANGE = 2.4  # first temperature over last
LEAST_SPREAD = 2.5  # heaviest weight over lightest, for flattening to matter
LEAST_MOVES = 3000  # for each lesson, for the stages to be worth building
FULL_WEEK = 0.02  # at most this share of single lessons' moves to another time break nothing
CHECKPOINTS = (0.35, 0.45, 0.55, 0.65, 0.72, 0.8, 0.88)  # at which a thread that lags takes the leader's place
SNAPSHOT_SHARE = 0.002  # time for every thread to show where it stands
LEVEL_SLICES = 30  # threads are compared by their mean cost over about this many slices


def has_full_weeks(thread: SearchThread) -> bool:
    tries, accepted = 5000, int(thread.state["accepted"])
    if MoveSelector(thread.t, [RELOCATE]):
        anneal(thread.t, tries, 100 * weight_range(thread.model)[1], FORBIDDING_PRICE, 0, 0, NO_LIMIT)
    return bool(thread.state["accepted"] - accepted < FULL_WEEK * tries)


class Cooling:
    def __init__(self, thread: SearchThread, kinds: Sequence[int], may_flatten: bool) -> None:
        lightest, heaviest = weight_range(thread.model)
        may_flatten &= thread.search.moves_a_lesson >= LEAST_MOVES
        self.relaxed = may_flatten and heaviest >= LEAST_SPREAD * lightest and has_full_weeks(thread)
        stages = FLATTENED if self.relaxed else PLAIN
        self.thread, self.ends = thread, [end for _, end in stages]
        self.annealers = [Annealer(thread, thread.search.flattened(power), kinds) for power, _ in stages]
        first = self.annealers[0]
        first.load(first.last_clean)
        self.schedule = fit(thread, first.model, lambda temperature: first.slice(temperature, strict=True))
        first.report()
        if self.relaxed:  # the true weights must return while lessons can still move
            self.schedule = self.schedule._replace(cold=self.schedule.hot / FULL_WEEK_RANGE)

    def run(self, assignments: Assignments, until: float, first: float = 0, meeting: int | None = None) -> None:
        """From share `first` of the schedule to its end, until that share of the run is spent.

        Threads that give the same `meeting` compare their timetables on the way.
        """
        thread, began, waiting = self.thread, self.thread.spent, [] if meeting is None else list(CHECKPOINTS)
        lightest = [weight_range(annealer.model)[0] for annealer in self.annealers]
        for annealer, end, unit in zip(self.annealers, self.ends, lightest, strict=True):
            if not thread.running():
                return
            annealer.load(assignments)
            level, shown = float(annealer.state["soft"]), None
            while thread.running():
                share = first + (1 - first) * (thread.spent - began) / max(1e-9, until - began)
                if share >= end:
                    break
                strict = not self.relaxed or share > 1 - QUENCH_SHARE / 2
                cost = annealer.slice(self.schedule.at(share) * unit / lightest[0], strict)
                level += (cost - level) / LEVEL_SLICES
                if waiting and shown is None and share > waiting[0]:
                    shown = Snapshot(level, annealer.last_clean)
                    thread.search.snapshots.setdefault((meeting, waiting[0], end), []).append(shown)
                elif shown and share > waiting[0] + SNAPSHOT_SHARE:
                    leader = min(thread.search.snapshots[meeting, waiting.pop(0), end], key=lambda s: s.level)
                    if leader is not shown:
                        annealer.load(leader.assignments)
                    level, shown = leader.level, None
            annealer.report()
            assignments = annealer.last_clean
