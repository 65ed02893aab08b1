"""The depth-first search for one placement of each lesson, no two of them in conflict, at the lowest cost."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from solver.check import tidy
from solver.diagnosis.domains import covered, touching, union
from solver.diagnosis.sets import one_of_each_block
from solver.diagnosis.weeks import sure_weeks, weeks_of
from solver.enumeration.graph import Mode
from solver.enumeration.state import DeadEnd, State
from solver.incumbent import Incumbent
from solver.index import Entry
from solver.rules.kind import Placed
from solver.solution import Placement, Solution

_NOISE = 1e-7  # more than the error of summing decimals, and less than the smallest step of a cost
_COUNTED = 4  # a slot that more placements than this can fill is not scarce


class Decision(NamedTuple):
    """One branch keeps only the placements that `starts` gives for each mode. The other strikes them."""

    entry: Entry
    starts: Callable[[Mode], int]
    of_time: bool = False


class Tree:
    def __init__(self, state: State, best: Incumbent) -> None:
        self.state, self.graph, self.best = state, state.graph, best
        self.lessons = state.index.lessons
        self.deepest: dict[int, Placed] = {}  # the node with the most lessons timed
        self.full: list[tuple[int, list[Entry]]] = []  # the slots and lessons of each class with no slot to spare
        for entries in dict.fromkeys(map(tuple, state.index.of_leaf.values())):
            for weeks in weeks_of(state.index, entries):
                rivals = one_of_each_block(entry for entry in entries if sure_weeks(state.index, entry) & weeks)
                slots = union(covered(state.starts[entry.number], entry.length) for entry in rivals)
                if rivals and slots.bit_count() <= sum(entry.length for entry in rivals):
                    self.full.append((slots, rivals))
        self._rivals = {entry: self._count_rivals(entry) for entry in self.lessons}

    def _count_rivals(self, entry: Entry) -> int:
        index = self.state.index
        agendas = [
            *(index.of_leaf[leaf] for leaf in entry.leaves),
            *(index.of_teacher[t] for t in entry.offering.teachers),
        ]
        return sum(map(len, agendas))

    def explore(self) -> bool:
        """True once the tree is exhausted."""
        state, best, steps = self.state, self.best, self.best.settings.steps
        best.bound = tidy(state.lower_bound)
        untried: list[tuple[int, Decision]] = []
        branch: tuple[Decision, bool] | None = None
        while not best.satisfied and (steps is None or best.moves < steps):
            best.moves += 1
            best.budget.check()
            best.report()
            if decision := self._visit(branch):
                untried.append((len(state.trail), decision))
                branch = decision, True
            elif untried:
                mark, decision = untried.pop()
                state.undo(mark)
                branch = decision, False
            else:
                return True
        return False

    def _visit(self, branch: tuple[Decision, bool] | None) -> Decision | None:
        """The next decision below a branch. None at a leaf, a dead end, or a node that cannot beat the best."""
        state, cost = self.state, self.best.clean_cost
        try:
            if branch:
                self._take(*branch)
            if cost is not None and state.lower_bound > cost - _NOISE:
                return None
            if cost is None and len(self.lessons) - state.timed.count(None) > len(self.deepest):
                self.deepest = {lesson.entry.number: lesson for lesson in state.timed if lesson}
            decision = self._time_decision() or self._mode_decision()
        except DeadEnd:
            return None
        if decision is None:
            places = (Placement(a.day, a.start, a.room, a.teachers, a.apart, a.weeks) for a in state.settled if a)
            self.best.offer(Solution(tuple(places)))
        return decision

    def _take(self, decision: Decision, keep: bool) -> None:
        state, entry = self.state, decision.entry
        if keep:
            state.strike(entry, lambda mode: ~decision.starts(mode))
        else:
            # What failed for a lesson fails for one that is alike and has the same placements left.
            possible = state.possible[entry.number]
            alike = self.graph.alike[entry] if decision.of_time else (entry,)
            for other in [other for other in alike if state.possible[other.number] == possible]:
                state.strike(other, decision.starts)
        state.propagate()

    def _time_decision(self) -> Decision | None:
        state = self.state
        slots = [self._scarcest_slot(*full) for full in self.full]
        waiting = [entry for entry, lesson in zip(self.lessons, state.timed, strict=True) if lesson is None]
        if not waiting:
            return None
        fewest = min(state.starts[entry.number].bit_count() for entry in waiting)
        tied = [(entry, -1) for entry in waiting if state.starts[entry.number].bit_count() == fewest]
        count, slot, entries = min(filter(None, slots), key=lambda found: found[0], default=(fewest, 0, []))
        if count < fewest:
            tied = [(e, touching(slot, e.length)) for e in entries if touching(slot, e.length) & state.starts[e.number]]
        entry, wanted = min(tied, key=lambda pair: self._precedence(pair[0]))
        possible = {mode: own & wanted for mode, own in state.possible[entry.number].items() if own & wanted}
        _, cheapest, starts = self.graph.cheapest(entry, possible)
        if any(mode.presence != cheapest.presence for mode in state.possible[entry.number]):
            return Decision(entry, lambda mode: -1 if mode.presence == cheapest.presence else 0)
        return Decision(entry, lambda mode: starts & -starts, of_time=True)

    def _precedence(self, entry: Entry) -> tuple[float, ...]:
        """Which lesson goes first: the longer, then the one with fewer rivals, then the cheaper for each period."""
        starts = self.state.starts[entry.number]
        levels = [level for own in self.graph.levels[entry.number].values() for level in own]
        shares = [(price, (own & starts).bit_count()) for price, own in levels]
        mean = sum(price * count for price, count in shares) / sum(count for _, count in shares)
        return -entry.length, self._rivals[entry], mean / entry.length

    def _scarcest_slot(self, slots: int, entries: list[Entry]) -> tuple[int, int, list[Entry]] | None:
        """Of a full class's empty slots, the one that the fewest placements fill: their count, it, and the lessons."""
        state, waiting = self.state, []
        reached = [0] * (_COUNTED + 1)  # the slots that more than so many placements fill
        for entry in entries:
            if state.timed[entry.number]:
                slots &= ~covered(state.starts[entry.number], entry.length)
                continue
            waiting.append(entry)
            for step in range(entry.length):
                carry = state.starts[entry.number] << step
                for count, before in enumerate(reached):
                    reached[count], carry = before | carry, before & carry
        if slots & ~reached[0]:
            raise DeadEnd
        for count in range(1, _COUNTED + 1):
            if scarce := slots & ~reached[count]:
                return count, scarce & -scarce, waiting
        return None

    def _mode_decision(self) -> Decision | None:
        """Rooms come after times: most cost nothing, and trying each under every time would repeat the tree."""
        state = self.state
        waiting = [entry for entry, lesson in zip(self.lessons, state.settled, strict=True) if lesson is None]
        if not waiting:
            return None
        entry = min(waiting, key=lambda entry: len(state.possible[entry.number]))
        _, cheapest, _ = self.graph.cheapest(entry, state.possible[entry.number])
        return Decision(entry, lambda mode: -1 if mode == cheapest else 0)
