"""Runs a method on several threads: the clock, the shared best, and the reports to the monitor."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from solver.check import tidy
from solver.control import Monitor, Progress, Settings
from solver.derive import flatten
from solver.kernel.codes import NO_LIMIT
from solver.kernel.model import Assignments, Model, go_to
from solver.problem import Problem
from solver.solution import Solution

REPORT_SECONDS = 0.05
SLICE_SECONDS = 0.004
MOVES_A_SECOND = 2e6  # roughly, on one core
FIXED_SLICE = 2000  # moves, where the run must repeat exactly


class Best(NamedTuple):
    hard: int
    soft: int
    assignments: Assignments


class Snapshot(NamedTuple):
    """Where a thread stands, and its recent mean cost."""

    level: float
    assignments: Assignments


class ThreadedSearch:
    def __init__(self, problem: Problem, settings: Settings, monitor: Monitor) -> None:
        self.began = time.perf_counter()
        self.settings, self.monitor, self.model = settings, monitor, Model(problem)
        self.best = Best(NO_LIMIT * NO_LIMIT, 0, self.model.empty.best)
        self.threads: list[SearchThread] = []
        self.stopped = False
        self.snapshots: dict[object, list[Snapshot]] = {}  # by the point at which threads compare
        self._flattened = {1.0: self.model}
        self._news = threading.Event()
        self._lock = threading.Lock()

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self.began

    @property
    def moves(self) -> int:
        return sum(int(thread.state["moves"]) for thread in self.threads)

    @property
    def moves_a_lesson(self) -> float:
        """That a thread can be expected to make in the whole run."""
        moves = self.settings.seconds * MOVES_A_SECOND if self.settings.steps is None else self.settings.steps
        return moves / max(1, len(self.model.empty.lessons))

    @property
    def at_lower_bound(self) -> bool:
        return self.best.hard == 0 and self.best.soft <= self.model.lower_bound

    def flattened(self, power: float) -> Model:
        """The problem with its soft weights, as multiples of the lightest, raised to this power."""
        with self._lock:
            if power not in self._flattened:
                self._flattened[power] = Model(flatten(self.model.problem, power))
            return self._flattened[power]

    def offer(self, thread: SearchThread) -> None:
        hard, soft = thread.best_score
        with self._lock:
            if (hard, soft) < self.best[:2]:
                first_clean = hard == 0 < self.best.hard
                self.best = Best(hard, soft, thread.t.best.copy())
                self.stopped |= self.at_lower_bound or (hard == 0 and self.settings.stop_at_feasible)
                if first_clean:
                    self._news.set()

    def run(self, work: Callable[[SearchThread], None], threads: int | None = None) -> Solution:
        self.threads = [SearchThread(self, number) for number in range(threads or self.settings.threads)]

        def work_to_the_end(thread: SearchThread) -> None:
            try:
                work(thread)
                self.offer(thread)
            except BaseException:
                self.stopped = True
                raise

        with ThreadPoolExecutor(len(self.threads)) as pool:
            jobs = [pool.submit(work_to_the_end, thread) for thread in self.threads]
            for job in jobs:
                job.add_done_callback(lambda _: self._news.set())
            try:
                while not all(job.done() for job in jobs):
                    self._news.wait(REPORT_SECONDS)
                    self._news.clear()
                    self._report()
                    if self.monitor.should_stop():
                        self.stopped = True
            finally:
                self.stopped = True
        for job in jobs:
            job.result()
        self._report()
        found = replace(self.model.solution(self.best.assignments), moves=self.moves)
        return replace(
            found,
            bound=tidy(self.model.lower_bound / self.model.scale) or None,
            proved="optimal" if self.at_lower_bound else None,
        )

    def _report(self) -> None:
        hard, soft, assignments = self.best
        if hard < NO_LIMIT * NO_LIMIT:
            solution = partial(self.model.solution, assignments)
            self.monitor.progress(Progress(self.seconds, hard, tidy(soft / self.model.scale), self.moves, solution))


class SearchThread:
    """One thread's timetable. A method calls the kernel for `slice` moves at a time, while `running()`."""

    def __init__(self, search: ThreadedSearch, number: int) -> None:
        self.search, self.model, self.number = search, search.model, number
        self.random = np.random.default_rng([abs(search.settings.seed), number])
        self.t = search.model.new_tables(int(self.random.integers(2**62)))
        self.state = self.t.state[0]
        self.slice = FIXED_SLICE
        self._slices = 0
        self._checked = time.perf_counter()

    @property
    def score(self) -> tuple[int, int]:
        return int(self.state["hard"]), int(self.state["soft"])

    @property
    def best_score(self) -> tuple[int, int]:
        return int(self.state["best_hard"]), int(self.state["best_soft"])

    @property
    def spent(self) -> float:
        """The share of the time, or of the steps, that is gone."""
        settings = self.search.settings
        if settings.steps is not None:
            return (int(self.state["moves"]) + self._slices) / max(1, settings.steps)
        return self.search.seconds / max(1e-9, settings.seconds)

    def share_of_rest(self, share: float) -> float:
        """What `spent` will be once this share of what is left has gone."""
        return self.spent + (1 - self.spent) * share

    def return_to_best(self) -> None:
        """The best of any thread."""
        self.search.offer(self)
        go_to(self.t, self.search.best.assignments)

    def running(self) -> bool:
        self.search.offer(self)
        self._slices += 1
        if self.search.settings.steps is None:
            now = time.perf_counter()
            factor = 1.25 if now - self._checked < SLICE_SECONDS else 0.8
            self.slice, self._checked = min(100_000, max(200, int(self.slice * factor))), now
        return not self.search.stopped and self.spent < 1
