"""What the editor asks about the lesson in hand: its slots, chains of moves, rooms and teachers."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.views.decorators.http import require_GET

from solver.editing.chains import chains
from solver.editing.choices import room_choices, teacher_choices
from solver.editing.compare import describe_edit
from solver.editing.hints import Hint, hints, is_stuck, reasons
from solver.editing.moves import is_open, starts
from timetable.accounts.views.access import View, planners_only
from timetable.editor.cards import address, card_of
from timetable.editor.desk import Desk
from timetable.editor.editing import require_current
from timetable.editor.forms import EditorRequest, sealed
from timetable.editor.history import Refused
from timetable.editor.views.page import get_draft, workspace
from timetable.web.language import say, signed

_MOST_REASONS = 5


def about_a_lesson(answer: Callable[[HttpRequest, Desk, int, EditorRequest], HttpResponse]) -> View:
    """A page that is out of date gets the present workspace instead of an answer."""

    @planners_only
    @require_GET
    def view(request: HttpRequest, pk: int) -> HttpResponse:
        sent = EditorRequest(request.GET)
        desk = Desk(get_draft(pk), request.user, advising_on=sent.text("seen"))
        try:
            require_current(desk, sent.text("seen"))
            number = sent.number(desk)
        except Refused as refusal:
            return workspace(request, pk, sent, refusal=refusal)
        return answer(request, desk, number, sent)

    return view


@about_a_lesson
def editor_hints(request: HttpRequest, desk: Desk, number: int, sent: EditorRequest) -> HttpResponse:
    card, grid = card_of(desk, number), sent.grid(desk)
    found = [] if number in desk.held else hints(desk.board, number, seen=grid, held=desk.held)
    context = {
        "card": card,
        "term": desk.draft.term,
        "grids": [(name, address(scope, name, number)) for scope, name in card.owners if (scope, name) != grid],
        "stuck": bool(found) and is_stuck(desk.board, found),
    }
    slots = [_slot(desk, number, hint) for hint in found]
    return JsonResponse({"panel": render_to_string("editor/lesson.html", context), "slots": slots})


def _slot(desk: Desk, number: int, hint: Hint) -> dict[str, Any]:
    effect = hint.effect
    own, others = effect.changes[number], {n: place for n, place in effect.changes.items() if n != number}
    old = desk.board.placements[number]
    rehoused = own is not None and old is not None and own.room != old.room
    return {
        "day": hint.time[0],
        "period": hint.time[1],
        "verdict": effect.verdict,
        "cost": "" if effect.conflicts or not effect.cost else signed(effect.cost),
        "swap": bool(others),
        "moves": [
            say(text)
            for text in describe_edit(desk.index, desk.board.placements, effect.changes if rehoused else others)
        ],
        "reasons": [
            {"text": say(reason.text), "cost": "" if reason.hard else signed(reason.amount), "gain": reason.amount < 0}
            for reason in reasons(effect)[:_MOST_REASONS]
        ],
    }


@about_a_lesson
def editor_chains(request: HttpRequest, desk: Desk, number: int, sent: EditorRequest) -> HttpResponse:
    found = []
    for chain in [] if number in desk.held else chains(desk.board, number, sent.time(), held=desk.held):
        board, steps = desk.board, []
        for step in chain.steps:
            steps.append(describe_edit(desk.index, board.placements, step))
            board = board.moved(step)
        found.append({"steps": steps, "effect": chain.effect, "value": sealed(desk, chain.effect.changes)})
    closed = (time := sent.time()) in starts(desk.board, number) and time and not is_open(desk.board, number, time)
    return render(request, "editor/chains.html", {"chains": found, "closed": closed})


@about_a_lesson
def editor_rooms(request: HttpRequest, desk: Desk, number: int, sent: EditorRequest) -> HttpResponse:
    rows = [(choice, desk.index.rooms.get(choice.name or "")) for choice in room_choices(desk.board, number)]
    return _choices(request, "room", rows, card=card_of(desk, number))


@about_a_lesson
def editor_teachers(request: HttpRequest, desk: Desk, number: int, sent: EditorRequest) -> HttpResponse:
    rows = [(choice, None) for choice in teacher_choices(desk.board, number)]
    return _choices(request, "teacher", rows, card=card_of(desk, number))


def _choices(request: HttpRequest, action: str, rows: list[Any], **context: object) -> HttpResponse:
    usual = [row for row in rows if row[0].suitable or row[0].current]
    others = [row for row in rows if not (row[0].suitable or row[0].current)]
    return render(request, "editor/choices.html", {"action": action, "usual": usual, "others": others, **context})
