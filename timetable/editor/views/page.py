"""The editor's page, and the edits that its script posts."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET, require_POST

from solver.messages import InputError
from timetable.accounts.views.access import planners_only
from timetable.editor import editing, history
from timetable.editor.cards import EditorGrid
from timetable.editor.desk import Desk
from timetable.editor.forms import EditorRequest
from timetable.editor.history import Refused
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
    return render(request, "editor/page.html", _context(request, version, EditorRequest(request.GET)))


@planners_only
@require_POST
def editor_edit(request: HttpRequest, pk: int) -> HttpResponse:
    """Answers with the workspace as it then is, whether or not the edit was made."""
    draft, sent = get_draft(pk), EditorRequest(request.POST)
    try:
        if (action := _ACTIONS.get(sent.text("action"))) is None:
            raise Refused(gettext("The editor has no such action."))
        with editing.editing(draft, request.user, sent.text("seen")) as desk:
            news = {"done": action(desk, sent)}
    except (Refused, InputError) as refusal:
        news = {"refusal": refusal}
    return workspace(request, pk, sent, **news)


def workspace(request: HttpRequest, pk: int, sent: EditorRequest, **news: object) -> HttpResponse:
    context = _context(request, get_draft(pk), sent) | news
    return render(request, "editor/workspace.html", context, status=409 if "refusal" in news else 200)


def _context(request: HttpRequest, draft: Timetable, sent: EditorRequest) -> dict[str, Any]:
    desk = Desk(draft, request.user)
    return {
        "term": draft.term,
        "section": "versions",
        "timetable": draft,
        "desk": desk,
        "grid": EditorGrid(desk, sent.text("by"), sent.text("name")),
        "undo": history.to_undo(desk),
        "redo": history.to_redo(desk),
    }


def _move(desk: Desk, sent: EditorRequest) -> object:
    if (time := sent.time()) is None:
        raise Refused(gettext("A move needs a day and a period."))
    return editing.move_lesson(desk, sent.number(desk), time, sent.grid(desk))


def _pin_all(desk: Desk, sent: EditorRequest, pinned: bool) -> object:
    if (grid := sent.grid(desk)) is None:
        raise Refused(gettext("There is no lesson here that you may edit."))
    return editing.pin_all(desk, *grid, pinned)


_ACTIONS: dict[str, Callable[[Desk, EditorRequest], object]] = {
    "move": _move,
    "park": lambda desk, sent: editing.park_lesson(desk, sent.number(desk)),
    "room": lambda desk, sent: editing.change_room(desk, sent.number(desk), sent.text("value") or None),
    "teacher": lambda desk, sent: editing.change_teacher(
        desk, sent.number(desk), sent.text("value"), sent.text("instead_of")
    ),
    "chain": lambda desk, sent: editing.apply_changes(desk, sent.changes(desk)),
    "pin": lambda desk, sent: editing.pin_lesson(desk, sent.number(desk), True),
    "unpin": lambda desk, sent: editing.pin_lesson(desk, sent.number(desk), False),
    "pin_all": lambda desk, sent: _pin_all(desk, sent, True),
    "unpin_all": lambda desk, sent: _pin_all(desk, sent, False),
    "undo": lambda desk, sent: history.undo(desk),
    "redo": lambda desk, sent: history.redo(desk),
}
