"""The monitor of a search in a worker. The search's thread notes its progress here; another thread stores it."""

from __future__ import annotations

import threading
import time
from typing import Any

from django.db.models import Q, QuerySet
from django.db.models.functions import Now

from solver.control import Monitor, Phase, Progress
from solver.problem import Problem
from solver.solution import to_rows
from timetable.models import Run, Search, Status

PROVED = ("optimal", "impossible")
_KEEP_EVERY = 1.0  # seconds between copies of the best timetable
_MOST_POINTS = 240

leaving = threading.Event()  # this process was told to shut down


def claimed(search: Search) -> QuerySet[Search]:
    """The search's row while this claim on it holds. It is empty once the sweep has taken it or the term is gone."""
    return Search.objects.filter(pk=search.pk, claims=search.claims, status=Status.RUNNING)


class Watch(Monitor):
    def __init__(self, search: Search) -> None:
        self.search = search
        self.problem: Problem | None = None  # set to have the best timetable kept
        self.earlier, self.earlier_moves = search.elapsed, search.moves  # of the workers that had it before
        self.curve: list[list[float]] = list(search.curve)
        self.first_feasible = search.first_feasible_seconds
        self.called_off = False
        self._began: float | None = None
        self._kept_at, self._kept_score = 0.0, (float("inf"), 0.0)
        self._lock = threading.Lock()
        self._news: dict[str, Any] = {}

    @property
    def elapsed(self) -> float:
        return self.earlier + (0 if self._began is None else time.monotonic() - self._began)

    def begin(self) -> None:
        self._began = self._began or time.monotonic()

    def phase(self, phase: Phase) -> None:
        self._note(phase=phase)

    def progress(self, progress: Progress) -> None:
        score = (progress.hard, progress.cost)
        self.plot(*score)
        self._note(hard=score[0], cost=score[1], bound=progress.bound, moves=self.earlier_moves + progress.moves)
        if self.problem and score < self._kept_score and time.monotonic() > self._kept_at + _KEEP_EVERY:
            self._note(lessons=to_rows(self.problem, progress.solution()))
            self._kept_at, self._kept_score = time.monotonic(), score

    def should_stop(self) -> bool:
        return self.called_off or leaving.is_set()

    def plot(self, hard: int, cost: float) -> None:
        """Adds a new best to the curve, which loses every other point when it grows long."""
        if self.curve and [hard, cost] >= self.curve[-1][1:]:
            return
        now = round(self.elapsed, 3)
        if hard == 0 and self.first_feasible is None:
            self.first_feasible = now
        if len(self.curve) >= _MOST_POINTS:
            self.curve = [row for step, row in enumerate(self.curve) if step % 2 == 0 or row[0] == self.first_feasible]
        self.curve = [*self.curve, [now, hard, cost]]
        self._note(curve=self.curve, first_feasible_seconds=self.first_feasible)

    def beat(self) -> None:
        """Stores the news with a heartbeat, and learns whether to stop."""
        with self._lock:
            news, self._news = self._news, {}
        try:
            held = claimed(self.search).update(heartbeat=Now(), elapsed=self.elapsed, **news)
        except Exception:
            with self._lock:
                self._news = news | self._news
            raise
        over = Q(stop_requested=True) | Q(searches__outcome__in=PROVED)
        self.called_off = not held or Run.objects.filter(over, pk=self.search.run_id).exists()

    def _note(self, **news: Any) -> None:
        with self._lock:
            self._news |= news
