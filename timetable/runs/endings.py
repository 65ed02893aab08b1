"""Ends a run when its last search has ended: the best search's timetable becomes the run's."""

from __future__ import annotations

import logging
import math
from typing import Any

from django.db import transaction
from django.utils import timezone, translation

from solver.check import check
from solver.document import from_document
from solver.languages import languages
from solver.messages import InputError, Text
from solver.solution import from_rows
from timetable.grids.marks import tally
from timetable.grids.schedule import Schedule
from timetable.models import Run, Search, Status
from timetable.runs.kinds import kind_of
from timetable.runs.repeating import DROPPED
from timetable.runs.watch import PROVED

logger = logging.getLogger(__name__)

NO_PROGRESS: dict[str, Any] = {"elapsed": 0, "moves": 0, "curve": [], "hard": None, "cost": None}

_FROM_THE_BEST = ("hard", "cost", "lessons", "curve", "notes", "result")
_PART_FAILED = Text("One of the searches failed: {cause}")


def lock_run(pk: int) -> bool:
    """Every change of status takes this lock first, so two searches that end together see each other."""
    return bool(Run.objects.select_for_update(no_key=True).filter(pk=pk).values_list("pk"))


def cause_of(error: Exception) -> dict[str, str]:
    if isinstance(error, InputError):
        return {language.key: error.say(language.code) for language in languages()}
    return dict.fromkeys(
        (language.key for language in languages()), f"{type(error).__name__}: {error}"[:2000].replace("\0", "")
    )


def settle(pk: int) -> None:
    """Brings a locked run's status in line with its searches'."""
    run = Run.objects.get(pk=pk)
    if not run.is_active:
        return
    searches = list(run.searches.all())
    # The time limit is the run's: a search that found no worker while another did all of it is not begun.
    over = run.stop_requested or any(search.status == Status.DONE for search in searches)
    for search in searches:
        if over and search.status == Status.QUEUED:
            _end_as_it_stands(run, search)
    statuses = {search.status for search in searches}
    if active := [status for status in (Status.RUNNING, Status.QUEUED) if status in statuses]:
        Run.objects.filter(pk=pk).update(status=active[0])
        return
    run.finished_at = timezone.now()
    errors = [search.error for search in searches if search.error]
    if done := [search for search in searches if search.status == Status.DONE]:
        _take_the_best(run, done)
        run.notes += [_PART_FAILED.fill(cause=Text.from_stored(error)).stored() for error in errors]
        _finish(run)
    else:
        run.status, run.error = (Status.FAILED, errors[0]) if errors else (Status.CANCELLED, None)
    run.save()
    run.searches.update(lessons=None, curve=[])


def _end_as_it_stands(run: Run, search: Search) -> None:
    """A waiting search may hold the best timetable of a worker that is gone."""
    search.status = Status.DONE if search.lessons else Status.CANCELLED
    if search.lessons:
        problem = from_document(run.document)
        search.hard, search.cost = check(problem, from_rows(problem, search.lessons)).score
        search.outcome = "conflicts" if search.hard else "feasible"
    search.save()


def _take_the_best(run: Run, done: list[Search]) -> None:
    best = min(
        done, key=lambda row: (math.inf if row.hard is None else row.hard, row.cost or 0, row.outcome not in PROVED)
    )
    for name in _FROM_THE_BEST:
        setattr(run, name, getattr(best, name))
    verdict = next((row for row in done if best.hard and row.outcome == "impossible"), best)
    run.status, run.outcome, run.explanation = Status.DONE, verdict.outcome, verdict.explanation
    run.bound = max((row.bound for row in done if row.bound is not None), default=None)
    run.moves, run.elapsed = sum(row.moves for row in done), max(row.elapsed for row in done)
    firsts = [row.first_feasible_seconds for row in done if row.first_feasible_seconds is not None]
    run.first_feasible_seconds = min(firsts, default=None)


def _keep_tally(run: Run) -> None:
    """In a run for some courses or shifts, what is wrong with the others is counted apart."""
    if run.hard and run.lessons is not None:
        problem = from_document(run.document)
        held = run.options["held"] if run.options.get("courses") or run.options.get("shifts") else ()
        run.result = run.result | {"tally": tally(Schedule(problem, from_rows(problem, run.lessons)).marks, held)}


def _finish(run: Run) -> None:
    try:
        with transaction.atomic(), translation.override(run.language):
            _keep_tally(run)
            kind_of(run.kind).finish(run)
    except DROPPED:
        raise
    except Exception as error:
        logger.exception("The result of run %s could not be kept", run.pk)
        run.status, run.outcome, run.error = Status.FAILED, "", cause_of(error)
