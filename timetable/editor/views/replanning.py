"""Re-planning the selected lessons: a POST asks for it, and the script then polls with GET."""

from __future__ import annotations

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.views.decorators.http import require_http_methods

from solver.editing.compare import describe_edit
from solver.messages import InputError
from timetable.accounts.views.access import planners_only
from timetable.editor import replanning
from timetable.editor.editing import require_current
from timetable.editor.forms import EditorRequest, sealed
from timetable.editor.history import Refused
from timetable.editor.open_draft import OpenDraft
from timetable.editor.previews import moves_to_draw
from timetable.editor.views.page import get_draft, workspace
from timetable.grids.views import numbers_in
from timetable.runs.workers import live_workers


@planners_only
@require_http_methods(["GET", "POST"])
def editor_replan(request: HttpRequest, pk: int) -> HttpResponse:
    starting = request.method == "POST"
    sent = EditorRequest(request.POST if starting else request.GET)
    opened = OpenDraft(get_draft(pk), request.user)
    numbers = numbers_in(sent.text("value"))  # of the lessons, or of the run
    try:
        require_current(opened, sent.text("seen"))
        run = (
            replanning.start_replanning(opened, numbers) if starting else replanning.find_run(opened, (*numbers, 0)[0])
        )
    except (Refused, InputError) as refusal:
        return workspace(request, pk, sent, refusal=refusal)
    context: dict[str, object] = {"run": run, "no_worker": run.is_active and not live_workers().exists()}
    if not run.is_active and (effect := replanning.improvement(opened, run)):
        context |= {
            "effect": effect,
            "mended": -effect.hard,
            "sentences": describe_edit(opened.index, opened.board.placements, effect.changes),
            "moves": moves_to_draw(opened, effect.changes),
            "value": sealed(opened, effect.changes),
        }
    return JsonResponse(
        {"run": run.pk, "done": not run.is_active, "html": render_to_string("editor/plan.html", context)}
    )
