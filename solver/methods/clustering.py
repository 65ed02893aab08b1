"""Clustering Search: annealing feeds timetables to clusters, and the centre of a busy cluster is polished."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from solver.control import Monitor, Settings
from solver.kernel.descent import descend
from solver.kernel.model import Assignments, current, go_to
from solver.methods.annealing import PLAIN_MOVES, run_annealing
from solver.methods.move_selector import MoveSelector
from solver.methods.threads import SearchThread, ThreadedSearch
from solver.problem import Problem
from solver.solution import Solution

CLUSTERS = 5
VOLUME = 7  # timetables that a cluster receives before its centre is polished
FAILURES = 3  # fruitless descents before the centre is perturbed
PATIENCE = 2000  # moves in a row without a gain that end a descent


@dataclass
class Cluster:
    centre: Assignments
    score: tuple[int, int]
    volume: int = 1
    failures: int = 0


def search(problem: Problem, settings: Settings, monitor: Monitor) -> Solution:
    return ThreadedSearch(problem, settings, monitor).run(
        lambda thread: run_annealing(thread, Clusters(thread).receive)
    )


class Clusters:
    def __init__(self, thread: SearchThread) -> None:
        self.thread = thread
        self.polisher = SearchThread(thread.search, thread.number + thread.search.settings.threads)
        self.clusters: list[Cluster] = []
        MoveSelector(self.polisher.t, PLAIN_MOVES)

    def receive(self) -> None:
        """Takes the timetable that the annealing stands at."""
        assignments, score = current(self.thread.t), self.thread.score
        if len(self.clusters) < CLUSTERS:
            self.clusters.append(Cluster(assignments, score))
            return
        nearest = min(self.clusters, key=lambda cluster: int(np.count_nonzero(cluster.centre != assignments)))
        if score < nearest.score:
            nearest.centre, nearest.score = assignments, score
        nearest.volume += 1
        if nearest.volume >= VOLUME:
            self._polish(nearest)

    def _polish(self, cluster: Cluster) -> None:
        polisher, stuck = self.polisher, cluster.failures >= FAILURES
        go_to(polisher.t, cluster.centre)
        descend(polisher.t, PATIENCE, int(stuck))
        cluster.failures = 0 if stuck or polisher.score < cluster.score else cluster.failures + 1
        cluster.centre, cluster.score, cluster.volume = current(polisher.t), polisher.score, 0
        self.thread.state["moves"] += polisher.state["moves"]
        polisher.state["moves"] = 0
        self.thread.search.offer(polisher)
