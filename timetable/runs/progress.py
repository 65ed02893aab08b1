"""A run as its page shows it: while it lasts, and beside other runs."""

from __future__ import annotations

import math
from collections.abc import Collection
from dataclasses import dataclass

from django.db.models import F, QuerySet
from django.utils.translation import gettext as _

from timetable.models import Run, Search, Status
from timetable.runs.charts import Chart, Series, draw
from timetable.runs.queue import queue_place
from timetable.runs.sweep import requeue_abandoned
from timetable.runs.workers import COMPILING, live_workers

MOST_COMPARED = 5
_LISTED = 12
_LARGE = ("document", "start", "lessons", "explanation", "result")


def light_runs() -> QuerySet[Run]:
    return Run.objects.defer(*_LARGE).select_related("created_by").annotate(listed_tally=F("result__tally"))


@dataclass(frozen=True)
class Live:
    message: str
    place: int | None
    elapsed: float
    percent: int
    best: Search | None
    searches: int  # under way
    moves: int
    bound: float | None
    resumed: bool
    chart: Chart | None


def watch_run(run: Run) -> Live:
    requeue_abandoned()  # when the only worker has died, nobody else is sweeping
    searches = list(run.searches.defer("lessons", "explanation", "result"))
    scored = sorted((row for row in searches if row.hard is not None), key=lambda row: (row.hard, row.cost))
    running = [row for row in searches if row.status == Status.RUNNING]
    elapsed = max((row.elapsed for row in searches), default=0)
    bound = max((row.bound for row in searches if row.bound is not None), default=None)
    series = [Series(str(run), row.curve, row.elapsed) for row in scored[: MOST_COMPARED + 1]]
    return Live(
        message=_message(run, {row.phase for row in running}),
        place=queue_place(run),
        elapsed=math.floor(min(elapsed, run.seconds)),
        percent=min(100, round(100 * elapsed / run.seconds)),
        best=scored[0] if scored else None,
        searches=len(running),
        moves=sum(row.moves for row in searches),
        bound=bound,
        resumed=any(row.deaths for row in searches),
        chart=draw(series, run.seconds, bound),
    )


def _message(run: Run, phases: set[str]) -> str:
    preparing = _("Preparing the solver. The first time, this takes up to a minute.")
    if run.stop_requested:
        return _("Stopping, and keeping the best timetable so far…")
    if "searching" in phases:
        return _("Searching…")
    if phases:
        return _("Finding out why conflicts remain…") if "explaining" in phases else preparing
    if run.broker_down:
        return _("The message queue is down. This run is saved, and starts by itself when the queue is back.")
    return preparing if live_workers().filter(state=COMPILING).exists() else _("Waiting for a free worker.")


@dataclass(frozen=True)
class Comparison:
    rows: list[tuple[Run, int | None]]  # with the number of its line, if it has one
    chart: Chart | None


def compare_runs(run: Run, chosen: Collection[int] | None) -> Comparison:
    """By default, with the latest other runs of the same kind on the same data."""
    finished = light_runs().filter(term_id=run.term_id, status=Status.DONE, hard__isnull=False).exclude(pk=run.pk)
    others = list(finished[:_LISTED])
    if chosen is None:
        alike = [row for row in others if (row.kind, row.document_digest) == (run.kind, run.document_digest)]
        drawn = [run, *alike[:3]]
    else:
        drawn = [run, *finished.filter(pk__in=chosen)[:MOST_COMPARED]]
    rows: list[tuple[Run, int | None]] = [(row, number) for number, row in enumerate(drawn)]
    rows += [(row, None) for row in others if row not in drawn]
    return Comparison(rows, draw([Series(str(row), row.curve, row.elapsed) for row in drawn], bound=run.bound))
