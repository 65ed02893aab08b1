"""Asking for a run, stopping it, and its place in the queue."""

from __future__ import annotations

import hashlib
import json
import secrets
from functools import partial
from typing import Any

from django.db import transaction
from django.db.models import Max
from django.utils.translation import get_language, gettext_lazy

from solver.document import to_document, validate
from solver.limits import MAX_SECONDS
from solver.messages import Fault, InputError, Text
from solver.methods import METHODS
from solver.problem import Problem
from timetable.accounts import audit
from timetable.models import ACTIVE, Run, Search, Status, Term, Timetable, User
from timetable.runs.broker import wake_workers
from timetable.runs.endings import lock_run, settle
from timetable.runs.kinds import Rows, kind_of
from timetable.runs.sweep import requeue_abandoned
from timetable.runs.workers import BUSY, live_workers
from timetable.terms.documents import load_problem, locked

MAX_SEARCHES = 32
MAX_SEED = 2**31 - 1 - MAX_SEARCHES

_RANGE = Text("must be from {least} to {most}")
_METHOD = Text("must be one of {names}")
_EMPTY = Text("The term has no lessons yet. Add an offer sheet first.")


def start_run(
    term: Term,
    user: User | None,
    *,
    kind: str = "generate",
    problem: Problem | None = None,
    start: Rows | None = None,
    base: Timetable | None = None,
    options: dict[str, Any] | None = None,
    method: str = "auto",
    seconds: float = 30,
    seed: int | None = None,
    searches: int | None = 1,
) -> Run:
    """Queues a run on `problem`, by default the term as it is now. Raises InputError, and checks no permission.

    `searches` is how many workers to use; None, all that are free.
    While the same request of the same user is still queued or running, that run is returned.
    """
    _check_request(method, seconds, seed, searches)
    problem = validate(problem or load_problem(term))
    if not problem.index.lessons:
        raise InputError(Fault("", _EMPTY))
    count = (searches or min(live_workers().exclude(state=BUSY).count(), MAX_SEARCHES)) if kind_of(kind).fans_out else 1
    count = max(count, 1)
    request = {
        "kind": kind,
        "method": method,
        "seconds": seconds,
        "options": options or {},
        "document": to_document(problem),
        "start": start,
        "base_id": base and base.pk,
        "created_by_id": user and user.pk,
    }
    fingerprint = _digest([request, seed, searches])
    with locked(term):  # the second of two clicks waits here for the first, and then finds its run
        if twin := term.runs.filter(fingerprint=fingerprint, status__in=ACTIVE, stop_requested=False).first():
            return twin
        run = Run.objects.create(
            term=term,
            number=(term.runs.aggregate(last=Max("number"))["last"] or 0) + 1,
            seed=secrets.randbelow(1_000_000) if seed is None else seed,
            fingerprint=fingerprint,
            document_digest=_digest(request["document"]),
            language=get_language() or "en",
            **request,
        )
        Search.objects.bulk_create(Search(run=run, number=number) for number in range(count))
        audit.record(user, gettext_lazy("started"), run)
        transaction.on_commit(partial(wake_workers, count))
    return run


def stop_run(run: Run) -> None:
    """Running searches end within a second and keep their best. A run that has not begun is cancelled."""
    requeue_abandoned()
    with transaction.atomic():
        if lock_run(run.pk) and Run.objects.filter(pk=run.pk, status__in=ACTIVE).update(stop_requested=True):
            settle(run.pk)


def queue_place(run: Run) -> int | None:
    """1 for the run that the next free worker takes."""
    if run.status != Status.QUEUED:
        return None
    return Run.objects.filter(status=Status.QUEUED, pk__lte=run.pk).count()


def _digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()


def _check_request(method: str, seconds: float, seed: int | None, searches: int | None) -> None:
    ranges = (
        ("seconds", seconds, 0.1, MAX_SECONDS),
        ("seed", seed or 0, 0, MAX_SEED),
        ("searches", 1 if searches is None else searches, 1, MAX_SEARCHES),
    )
    faults = [
        Fault(name, _RANGE.fill(least=least, most=most))
        for name, value, least, most in ranges
        if not least <= value <= most
    ]
    if method not in METHODS:
        faults.append(Fault("method", _METHOD.fill(names=", ".join(METHODS))))
    if faults:
        raise InputError(faults)
