"""Starting, watching and stopping runs."""

from typing import Any

from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _
from ninja import Router, Status
from ninja.responses import codes_4xx

from solver.document.records import read_problem
from solver.document.values import with_nearest
from solver.explanation import Explanation
from solver.messages import Fault, InputError, Text
from solver.solution import from_rows
from timetable.accounts import audit, permissions
from timetable.api.lessons import lessons_out
from timetable.api.schemas import Refusal, RunIn, RunOut
from timetable.api.terms import account
from timetable.models import Run, Term
from timetable.runs import queue
from timetable.runs.progress import light_runs, watch_run
from timetable.terms import timetables
from timetable.versions.regeneration import regenerate
from timetable.web.language import say

router = Router(tags=["runs"])

_NO_COURSE = Text('there is no course "{name}"')


def _run_out(pk: int) -> dict[str, Any]:
    run = get_object_or_404(light_runs(), pk=pk)
    live = watch_run(run) if run.is_active else None
    best = live.best if live else run
    done = run.status == "done"
    problem = read_problem(run.document) if done and run.lessons is not None else None
    sentences = Explanation.from_json(run.explanation).sentences if done and run.explanation else ()
    return {
        "id": run.pk,
        "term": run.term_id,
        "status": run.status,
        "queue_place": live and live.place,
        "outcome": run.outcome or None,
        "hard": best and best.hard,
        "cost": best and best.cost,
        "bound": (live or run).bound,
        "seconds": run.seconds,
        "elapsed": (live or run).elapsed,
        "error": run.error and say(run.error),
        "explanation": [say(sentence) for sentence in sentences],
        "drafts": list(run.timetables.filter(starts_on=None).order_by("pk").values_list("pk", flat=True)),
        "lessons": problem and lessons_out(problem, from_rows(problem, run.lessons or ())),
    }


@router.post(
    "/terms/{int:term_id}/runs",
    response={202: RunOut, codes_4xx: Refusal},
    exclude_unset=True,
    operation_id="start_run",
    url_name="runs",
)
def start_run(request: HttpRequest, term_id: int, wish: RunIn) -> Status[dict[str, Any]]:
    """Queues a search, whose result is a draft. A coordinator's places only their own courses.

    While the same request is queued or running, that run is returned.
    """
    term, user = get_object_or_404(Term, pk=term_id), account(request)
    settings = wish.model_dump(exclude={"courses"})
    known = list(term.courses.values_list("name", flat=True))
    if unknown := [name[:200] for name in wish.courses if name not in known][:20]:
        raise InputError(Fault("courses", with_nearest(_NO_COURSE.fill(name=name), name, known)) for name in unknown)
    if permissions.edits_school(user) and not wish.courses:
        run = queue.start_run(term, user, **settings)
    else:
        base = timetables.in_force(term) or timetables.standing(term).first()
        run = regenerate(term, user, "partial", base, courses=wish.courses, **settings)
    return Status(202, _run_out(run.pk))


@router.get("/runs/{int:pk}", response=RunOut, exclude_unset=True, operation_id="get_run", url_name="run")
def get_run(request: HttpRequest, pk: int) -> dict[str, Any]:
    """Ask about once a second, until the status is neither `queued` nor `running`."""
    return _run_out(pk)


@router.post(
    "/runs/{int:pk}/stop",
    response={200: RunOut, 403: Refusal},
    exclude_unset=True,
    operation_id="stop_run",
    url_name="run_stop",
)
def stop_run(request: HttpRequest, pk: int) -> dict[str, Any]:
    """Keeps the best timetable so far. For administrators, and for whoever started the run."""
    run: Run = get_object_or_404(light_runs(), pk=pk)
    user = account(request)
    permissions.require(permissions.edits_school(user) or run.created_by_id == user.pk)
    if run.is_active and not run.stop_requested:
        queue.stop_run(run)
        audit.record(user, _("stopped"), run)
    return _run_out(pk)
