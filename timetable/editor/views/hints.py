"""What the editor asks about the lesson in hand: its slots, chains of moves, rooms, teachers and weeks."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.views.decorators.http import require_GET

from solver.editing.chains import chains
from solver.editing.choices import room_choices, teacher_choices, week_choices
from solver.editing.compare import describe_edit
from solver.editing.hints import Hint, hints, is_stuck, reasons
from solver.editing.moves import is_open, starts
from timetable.accounts.views.access import View, planners_only
from timetable.editor.cards import EditorCards, block_of
from timetable.editor.editing import require_current
from timetable.editor.forms import EditorRequest, sealed
from timetable.editor.history import Refused
from timetable.editor.open_draft import OpenDraft
from timetable.editor.previews import moves_to_draw, weeks_beside
from timetable.editor.views.page import get_draft, workspace
from timetable.web.language import say, signed

_MOST_REASONS = 5


def about_a_lesson(answer: Callable[[HttpRequest, OpenDraft, int, EditorRequest], HttpResponse]) -> View:
    """A page that is out of date gets the present workspace instead of an answer."""

    @planners_only
    @require_GET
    def view(request: HttpRequest, pk: int) -> HttpResponse:
        sent = EditorRequest(request.GET)
        opened = OpenDraft(get_draft(pk), request.user)
        try:
            require_current(opened, sent.text("seen"))
            number = sent.number(opened)
        except Refused as refusal:
            return workspace(request, pk, sent, refusal=refusal)
        return answer(request, opened, number, sent)

    return view


@about_a_lesson
def editor_hints(request: HttpRequest, opened: OpenDraft, number: int, sent: EditorRequest) -> HttpResponse:
    grid, together = sent.grid(opened), opened.board.starting_with(number)
    found = [] if number in opened.held else hints(opened.board, number, seen=grid, held=opened.held)
    context = _about(opened, number) | {
        "partners": list(dict.fromkeys(opened.index.lessons[one].offering.subject for one in together[1:])),
        "stuck": bool(found) and is_stuck(opened.board, found),
    }
    beside = weeks_beside(opened, number, grid, sent.text("view") == "board")
    return JsonResponse(
        {
            "panel": render_to_string("editor/lesson.html", context),
            "beside": render_to_string("editor/beside.html", {"weeks": beside}),
            "together": together,
            "slots": [_slot(opened, number, hint) for hint in found],
        }
    )


def _about(opened: OpenDraft, number: int) -> dict[str, Any]:
    entry, place = opened.index.lessons[number], opened.board.placements[number]
    block = block_of(entry, place)
    return {
        "entry": entry,
        "place": place,
        "lesson": block,
        "when": EditorCards(opened).when(block),
        "pinned": number in opened.pinned,
        "foreign": number in opened.foreign,
    }


def _slot(opened: OpenDraft, number: int, hint: Hint) -> dict[str, Any]:
    effect = hint.effect
    own, others = effect.changes[number], {n: place for n, place in effect.changes.items() if n != number}
    old = opened.board.placements[number]
    rehoused = own is not None and old is not None and own.room != old.room
    return {
        "day": hint.time[0],
        "period": hint.time[1],
        "verdict": effect.verdict,
        "cost": "" if effect.conflicts or not effect.cost else signed(effect.cost),
        "swap": bool(others),
        "moves": [
            say(text)
            for text in describe_edit(opened.index, opened.board.placements, effect.changes if rehoused else others)
        ],
        "reasons": [
            {"text": say(reason.text), "cost": "" if reason.hard else signed(reason.amount), "gain": reason.amount < 0}
            for reason in reasons(effect)[:_MOST_REASONS]
        ],
    }


@about_a_lesson
def editor_chains(request: HttpRequest, opened: OpenDraft, number: int, sent: EditorRequest) -> HttpResponse:
    found = []
    for chain in [] if number in opened.held else chains(opened.board, number, sent.time(), held=opened.held):
        board, steps = opened.board, []
        for step in chain.steps:
            steps.append(describe_edit(opened.index, board.placements, step))
            board = board.moved(step)
        value, moves = sealed(opened, chain.effect.changes), moves_to_draw(opened, chain.effect.changes)
        found.append({"steps": steps, "effect": chain.effect, "value": value, "moves": moves})
    closed = (time := sent.time()) in starts(opened.board, number) and time and not is_open(opened.board, number, time)
    return render(request, "editor/chains.html", {"chains": found, "closed": closed})


@about_a_lesson
def editor_rooms(request: HttpRequest, opened: OpenDraft, number: int, sent: EditorRequest) -> HttpResponse:
    rows = [(choice, opened.index.rooms.get(choice.name or "")) for choice in room_choices(opened.board, number)]
    return _choices(request, "room", rows, **_about(opened, number))


@about_a_lesson
def editor_teachers(request: HttpRequest, opened: OpenDraft, number: int, sent: EditorRequest) -> HttpResponse:
    rows = [(choice, None) for choice in teacher_choices(opened.board, number)]
    return _choices(request, "teacher", rows, **_about(opened, number))


@about_a_lesson
def editor_weeks(request: HttpRequest, opened: OpenDraft, number: int, sent: EditorRequest) -> HttpResponse:
    rows = [(choice, None) for choice in week_choices(opened.board, number, opened.held)]
    return _choices(request, "weeks", rows, **_about(opened, number))


def _choices(request: HttpRequest, action: str, rows: list[Any], **context: object) -> HttpResponse:
    usual = [row for row in rows if row[0].suitable or row[0].current]
    others = [row for row in rows if not (row[0].suitable or row[0].current)]
    return render(request, "editor/choices.html", {"action": action, "usual": usual, "others": others, **context})
