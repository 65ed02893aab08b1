"""Asks a worker to re-plan a few lessons with the others held still. Its answer is offered like a chain of moves."""

from __future__ import annotations

from collections.abc import Collection

from django.utils.translation import gettext

from solver.editing.board import Board, Changes, Effect
from solver.solution import from_rows, to_rows
from timetable.editor.history import Refused
from timetable.editor.open_draft import OpenDraft
from timetable.models import Run
from timetable.runs.queue import start_run

KIND = "replan"
SECONDS = 3


def start_replanning(opened: OpenDraft, numbers: Collection[int]) -> Run:
    """Lessons that must start with a chosen one come along. Pinned ones, and those of other courses, stay."""
    everything = set(range(len(opened.index.lessons)))
    free = {one for number in everything.intersection(numbers) for one in opened.board.starting_with(number)}
    if not (free := free - opened.held):
        raise Refused(gettext("None of the selected lessons may move: they are pinned, or of other courses."))
    rows = to_rows(opened.problem, opened.board.solution)
    options = {
        "base": rows,
        "base_name": opened.draft.name,
        "held": sorted(everything - free),
        "pins": [],
        "courses": [],
        "shifts": [],
        "state": opened.state,
    }
    return start_run(
        opened.draft.term,
        opened.user,
        kind=KIND,
        problem=opened.problem,
        start=rows,
        base=opened.draft,
        options=options,
        seconds=SECONDS,
    )


def find_run(opened: OpenDraft, pk: int) -> Run:
    """It must have been asked about this draft as it is now."""
    runs = Run.objects.filter(pk=pk, kind=KIND, base=opened.draft, options__state=opened.state)
    if (run := runs.defer("document", "start", "options").first()) is None:
        raise Refused(gettext("That plan is not for this draft as it is now."))
    return run


def improvement(opened: OpenDraft, run: Run) -> Effect | None:
    """What a finished run would change, or None if it found nothing better."""
    board = opened.board
    found = from_rows(opened.problem, run.lessons).placements if run.lessons else board.placements
    changes = {number: place for number, place in enumerate(found) if place != board.placements[number]}
    effects = (board.effect(_without_twin_swaps(board, changes)), board.effect(changes))
    effect = min(effects, key=lambda one: (one.hard, one.cost))
    return effect if (effect.hard, effect.cost) < (0, 0) else None


def _without_twin_swaps(board: Board, changes: Changes) -> Changes:
    """Where a lesson takes the old place of a like one of its sheet, that one stays and this goes in its stead."""
    places = dict(changes)
    for number in changes:
        entry, home = board.index.lessons[number], board.placements[number]
        for twin in board.index.of_offering[entry.offering.id] if home else ():
            moved = twin.number in places and places[twin.number] != board.placements[twin.number]
            if moved and places[twin.number] == home and twin.lesson == entry.lesson:
                places[twin.number], places[number] = places[number], home
                break
    return {number: place for number, place in places.items() if place != board.placements[number]}
