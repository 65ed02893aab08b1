"""What the editor shows before a change is made: the weeks around a lesson, and where a chain would put things."""

from __future__ import annotations

import json
from typing import NamedTuple

from django.utils.safestring import SafeString

from solver.check import Resource
from solver.editing.board import Changes
from timetable.editor.cards import SmallCards, block_of, small_label
from timetable.editor.open_draft import OpenDraft
from timetable.editor.workspace import address, owners_of
from timetable.grids.blocks import SCOPES
from timetable.grids.tables import week_table
from timetable.grids.week import Week

_MOST_WEEKS = {"groups": 1, "teachers": 2, "rooms": 1}


class SmallWeek(NamedTuple):
    name: str
    address: str
    table: SafeString
    same: bool  # as the board's row that the lesson was picked from


def weeks_beside(opened: OpenDraft, number: int, grid: Resource | None, on_board: bool) -> list[SmallWeek]:
    """The weeks of the lesson's class, teachers and room, but for one that fills the page.

    Each also has the periods of the `grid` that the lesson was picked from, so that any slot can be looked up in it.
    """
    shown, periods = None if on_board else grid, set(opened.schedule.periods_of(*grid) if grid else ())
    cards, owners, found = SmallCards(opened, opened.board.starting_with(number)), owners_of(opened, number), []
    for scope, most in _MOST_WEEKS.items():
        names = [name for own, name in owners if own == scope]
        if shown and shown[0] == scope and (scope != "teachers" or len(names) > most):
            continue
        for name in [name for name in names if (scope, name) != shown][:most]:
            week = Week(opened.schedule, scope, name, joined=False)
            table = week_table(week, cards, sorted(periods.union(week.periods)), style="mini")
            found.append(SmallWeek(name, address(scope, name, number), table, (scope, name) == grid))
    return found


def moves_to_draw(opened: OpenDraft, changes: Changes) -> str:
    """As JSON for the script: each lesson's new time, and the weeks that it would then be in."""
    moves = []
    for number, place in changes.items():
        block = block_of(opened.index.lessons[number], place)
        moves.append(
            {
                "lesson": number,
                "day": block.day,
                "period": block.start,
                "length": len(block.periods),
                "labels": {scope: small_label(opened.index, block, scope) for scope in SCOPES},
                "colour": opened.schedule.colours[block.offering.subject],
                "owners": opened.schedule.shown_in(block) if place else [],
            }
        )
    return json.dumps(moves)
