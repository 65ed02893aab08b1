"""One thread's annealing of one model, a slice at a time."""

from __future__ import annotations

from collections.abc import Iterable

from solver.kernel.annealing import anneal
from solver.kernel.codes import BASE_WEIGHT
from solver.kernel.model import Assignments, Model, current, go_to
from solver.kernel.weights import decay_weights
from solver.methods.move_selector import MoveSelector
from solver.methods.threads import SearchThread

LEAST_PRICE, FORBIDDING_PRICE = 6 / BASE_WEIGHT, 1e6  # of a unit of penalty, in temperatures
CLEAN_SHARE = 0.7  # the price rises while fewer of the moves than this start from a clean timetable
FOCUS = 10  # per cent of the moves that go to a lesson in conflict, while there is one
RAISE_EVERY, DECAY_EVERY, DECAY_KEEPS = 20_000, 200_000, 0.9  # in moves
MOST_IN_CONFLICT = 500_000  # moves without a clean timetable, after which the last one is restored


class Annealer:
    """Unless strict, a screened chain may break a hard rule, at a price that keeps the timetable mostly clean."""

    def __init__(self, thread: SearchThread, model: Model, kinds: Iterable[int]) -> None:
        self.thread, self.model = thread, model
        self.t = thread.t if model is thread.model else model.new_tables(int(thread.random.integers(2**62)))
        self.state, self.selector = self.t.state[0], MoveSelector(self.t, kinds)
        self.price = LEAST_PRICE
        self.last_clean = current(thread.t)  # the last timetable that broke no more than the best does
        self._in_conflict = self._since_decay = 0

    def load(self, assignments: Assignments) -> None:
        go_to(self.t, assignments)
        decay_weights(self.t, 0.0, BASE_WEIGHT)
        self.last_clean, self._in_conflict = assignments, 0

    def slice(self, temperature: float, strict: bool) -> int:
        """Returns the cost that it ends at."""
        thread, state, moves = self.thread, self.state, self.thread.slice
        strict |= thread.search.best.hard > 0
        state["feasible_moves"], before = 0, int(state["moves"])
        anneal(self.t, moves, temperature, FORBIDDING_PRICE if strict else self.price, 0, FOCUS, RAISE_EVERY)
        self.selector.adapt()
        if self.t is not thread.t:
            thread.state["moves"] += state["moves"] - before
        if not strict:
            self.price = max(
                LEAST_PRICE, self.price * (1.03 if state["feasible_moves"] < CLEAN_SHARE * moves else 0.99)
            )
        self._in_conflict, self._since_decay = self._in_conflict + moves, self._since_decay + moves
        if state["hard"] <= thread.search.best.hard:
            self.last_clean, self._in_conflict = current(self.t), 0
        elif self._in_conflict > MOST_IN_CONFLICT:
            self.load(self.last_clean)
        if self._since_decay > DECAY_EVERY:
            self._since_decay = 0
            decay_weights(self.t, DECAY_KEEPS, BASE_WEIGHT)
            self.report()
        return int(state["soft"])

    def report(self) -> None:
        """Scores the timetable with the true rule weights, in the thread's own tables, which keep the best."""
        if self.t is not self.thread.t:
            go_to(self.thread.t, self.last_clean)
