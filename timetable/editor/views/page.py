"""The editor's page, and the edits that its script posts."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET, require_POST

from solver.messages import InputError
from timetable.accounts.views.access import planners_only
from timetable.editor import editing, history
from timetable.editor.forms import EditorRequest
from timetable.editor.history import Refused
from timetable.editor.open_draft import OpenDraft
from timetable.editor.workspace import Workspace
from timetable.grids.picker import picker_list
from timetable.grids.tables import week_table
from timetable.grids.views import board_context, filters_in
from timetable.models import Timetable


def get_draft(pk: int) -> Timetable:
    return get_object_or_404(Timetable.objects.select_related("term"), pk=pk, starts_on=None)


@planners_only
@require_GET
@never_cache
def editor(request: HttpRequest, pk: int) -> HttpResponse:
    version = get_object_or_404(Timetable.objects.select_related("term"), pk=pk)
    if not version.is_draft:
        return redirect(version)
    template = "editor/workspace.html" if "part" in request.GET else "editor/page.html"  # the script turns pages itself
    return render(request, template, _context(request, version, EditorRequest(request.GET), stepping=True))


@planners_only
@require_POST
def editor_edit(request: HttpRequest, pk: int) -> HttpResponse:
    """Answers with the workspace as it then is, whether or not the edit was made."""
    draft, sent = get_draft(pk), EditorRequest(request.POST)
    try:
        if (action := _ACTIONS.get(sent.text("action"))) is None:
            raise Refused(gettext("The editor has no such action."))
        with editing.editing(draft, request.user, sent.text("seen")) as opened:
            news = {"done": action(opened, sent)}
    except (Refused, InputError) as refusal:
        news = {"refusal": refusal}
    return workspace(request, pk, sent, **news)


def workspace(request: HttpRequest, pk: int, sent: EditorRequest, **news: object) -> HttpResponse:
    context = _context(request, get_draft(pk), sent) | news
    return render(request, "editor/workspace.html", context, status=409 if "refusal" in news else 200)


def _context(request: HttpRequest, draft: Timetable, sent: EditorRequest, stepping: bool = False) -> dict[str, Any]:
    """After an edit, the page stays where it is. "Next conflict" is then the one that took the mended one's number."""
    opened, step = OpenDraft(draft, request.user), sent.cleaned_data.get("conflict") or 0
    filters = filters_in(sent.data, sent.text("by"))
    grid = Workspace(opened, filters, sent.text("name"), sent.text("view") == "board", step if stepping else 0)
    context = {
        "term": draft.term,
        "timetable": draft,
        "opened": opened,
        "grid": grid,
        "query": urlencode(grid.query),
        "step": step,
        "previous_conflict": grid.step_address((grid.step or step or 1) - 1),
        "next_conflict": grid.step_address(grid.step + 1 if grid.step else step or 1),
        "undo": history.to_undo(opened),
        "redo": history.to_redo(opened),
    }
    if grid.board is not None:
        return context | board_context(grid.board, grid.cards, {"view": "board", "by": grid.scope})
    table = week_table(grid.week, grid.cards, grid.periods) if grid.week else ""
    return context | {"table": table, "picker": picker_list(opened.schedule, grid.scope)}


def _move(opened: OpenDraft, sent: EditorRequest) -> object:
    if (time := sent.time()) is None:
        raise Refused(gettext("A move needs a day and a period."))
    return editing.move_lesson(opened, sent.number(opened), time, sent.grid(opened))


def _pin_all(opened: OpenDraft, sent: EditorRequest, pinned: bool) -> object:
    if (grid := sent.grid(opened)) is None:
        raise Refused(gettext("There is no lesson here that you may edit."))
    return editing.pin_all(opened, *grid, pinned)


_ACTIONS: dict[str, Callable[[OpenDraft, EditorRequest], object]] = {
    "move": _move,
    "park": lambda opened, sent: editing.park_lesson(opened, sent.number(opened)),
    "room": lambda opened, sent: editing.change_room(opened, sent.number(opened), sent.text("value") or None),
    "teacher": lambda opened, sent: editing.change_teacher(
        opened, sent.number(opened), sent.text("value"), sent.text("instead_of")
    ),
    "weeks": lambda opened, sent: editing.change_weeks(opened, sent.number(opened), sent.text("value")),
    "chain": lambda opened, sent: editing.apply_changes(opened, sent.changes(opened)),
    "pin": lambda opened, sent: editing.pin_lesson(opened, sent.number(opened), True),
    "unpin": lambda opened, sent: editing.pin_lesson(opened, sent.number(opened), False),
    "pin_all": lambda opened, sent: _pin_all(opened, sent, True),
    "unpin_all": lambda opened, sent: _pin_all(opened, sent, False),
    "undo": lambda opened, sent: history.undo(opened),
    "redo": lambda opened, sent: history.redo(opened),
}
