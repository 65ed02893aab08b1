"""What the editor's page shows: one week or the board, the tray, and the conflicts."""

from __future__ import annotations

import json
from collections import defaultdict
from dataclasses import replace
from functools import cached_property
from urllib.parse import urlencode

from django.utils.safestring import SafeString, mark_safe

from solver.check import Resource, Violation
from solver.editing.moves import is_open, starts
from solver.index import Entry
from timetable.editor.cards import EditorCards, block_of
from timetable.editor.open_draft import OpenDraft
from timetable.grids.blocks import SCOPES
from timetable.grids.board import ROWS_ON_A_PAGE, Board, Filters
from timetable.grids.cards import attributes
from timetable.grids.marks import NO_TEACHER, worst_first
from timetable.grids.week import Week

MOST_LISTED = 40
MOST_IN_TRAY = 1000


def address(scope: str, name: str, lesson: int | None = None) -> str:
    """Of one week, relative to the editor's page."""
    return "?" + urlencode({"by": scope, "name": name} | ({} if lesson is None else {"lesson": str(lesson)}))


def owners_of(opened: OpenDraft, number: int) -> list[Resource]:
    """The classes, teachers and room that a lesson names."""
    block = block_of(opened.index.lessons[number], opened.board.placements[number])
    return [(scope, name) for scope, names in block.names().items() for name in names]


class Workspace:
    """Shows the board if `on_board`, and otherwise the week of `name`.

    A name that the term does not have gives the first week with a lesson that the user may edit. `conflict` counts
    from 1 through the draft's conflicts: the one asked for is highlighted, in whichever grid has its lessons.
    """

    def __init__(self, opened: OpenDraft, filters: Filters, name: str, on_board: bool, conflict: int = 0) -> None:
        self.opened, self.index, self.schedule = opened, opened.index, opened.schedule
        self.scopes = [one for one in SCOPES if getattr(opened.index, one)] or [SCOPES[0]]
        self.scope = filters.scope if filters.scope in self.scopes else self.scopes[0]
        self.name = self.schedule.find(self.scope, name) or self._first_name()
        filters = replace(filters, scope=self.scope)
        self.board = Board(self.schedule, filters, editing=True) if on_board else None
        self.step = min(conflict, len(self.hard))
        self.current = self.hard[self.step - 1] if self.step else None
        if self.current:
            self._turn_to(self.current)
        self.cards = EditorCards(opened, self.board is not None, self.current.lessons if self.current else ())

    def _first_name(self) -> str:
        names, foreign = self.schedule.owners(self.scope), self.opened.foreign
        weeks = ((name, self.schedule.of(self.scope, name)) for name in names)
        own = (name for name, blocks in weeks if any(block.entries[0].number not in foreign for block in blocks))
        waiting = (owner for entry in self.schedule.unplaced for owner in owners_of(self.opened, entry.number))
        others = (name for scope, name in waiting if scope == self.scope)
        return next(own, "") or next(others, "") or next(iter(getattr(self.index, self.scope)), "")

    def _turn_to(self, violation: Violation) -> None:
        """Keeps the grid if it shows one of the lessons. A board first drops its filters, then gives way to a week."""
        rows = {name for number in violation.lessons for name in self._rows_of(self.index.lessons[number])}
        if self.board is not None:
            for board in (self.board, Board(self.schedule, Filters(self.scope), editing=True)):
                if page := next((at for at, names in enumerate(board.pages, 1) if not rows.isdisjoint(names)), 0):
                    if board.shift and not self._lies_in(violation, board.shift):
                        continue
                    self.board, board.page = board, page
                    return
        elif self.name in rows:
            return
        if found := self._owner_and_lesson(violation):
            self.board, (self.scope, self.name) = None, found[0]

    def _lies_in(self, violation: Violation, shift: str) -> bool:
        places = (self.opened.board.placements[number] for number in violation.lessons)
        return all(place is None or self.index.shifts[place.period] == shift for place in places)

    def _rows_of(self, entry: Entry) -> list[str]:
        """The names whose week has this lesson or, from the tray, could take it."""
        place = self.opened.board.placements[entry.number]
        if place is None and self.scope == "rooms":
            return [room for room in self.index.fitting_rooms(entry) if room]
        return [name for scope, name in self.schedule.shown_in(block_of(entry, place)) if scope == self.scope]

    @cached_property
    def week(self) -> Week | None:
        return Week(self.schedule, self.scope, self.name, joined=False) if self.name and self.board is None else None

    @cached_property
    def weeks(self) -> list[Week]:
        """Those on the page."""
        if self.board is not None:
            return [week for band in self.board.bands for week in band.weeks]
        return [self.week] if self.week else []

    @cached_property
    def shown(self) -> list[Entry]:
        return [block.entries[0] for week in self.weeks for block in week.blocks]

    @cached_property
    def periods(self) -> list[int]:
        """Of the week. Where its owner has no shifts, those in which any of its lessons is or could be."""
        assert self.week is not None
        board, shifts = self.opened.board, self.index.shifts
        if self.schedule.own_periods(self.scope, self.name):
            return list(self.week.periods)
        used = {shifts[period] for block in self.week.blocks for period in block.periods}
        for entry in (*self.shown, *self.tray):
            for day, period in starts(board, entry.number):
                if shifts[period] not in used and is_open(board, entry.number, (day, period)):
                    used.update(shifts[period : period + entry.length])
        return [period for period, shift in enumerate(shifts) if shift in used or not used]

    @cached_property
    def tray(self) -> dict[Entry, list[str]]:
        """The unplaced lessons that could come into this page, each with the names of its rows."""
        order = {week.name: at for at, week in enumerate(self.weeks)}
        highlighted, found = self.current.lessons if self.current else (), {}
        for entry in sorted(self.schedule.unplaced, key=lambda entry: entry.number not in highlighted):
            nobodys = not (entry.offering.groups or entry.offering.teachers)
            if rows := [name for name in (order if nobodys else self._rows_of(entry)) if name in order]:
                found[entry] = sorted(rows, key=order.__getitem__)
            if len(found) == MOST_IN_TRAY:
                break
        return found

    @property
    def tray_cards(self) -> SafeString:
        """The board's tray may hold a whole school, so like lessons of a sheet hide behind one card, with a count."""
        alike: dict[object, list[Entry]] = defaultdict(list)
        for entry in self.tray:
            alike[(entry.offering.id, entry.lesson) if self.board else entry].append(entry)
        owner = ("", "") if self.board else (self.scope, self.name)  # on the board, a card names its class
        html = []
        for entries in alike.values():
            count = f'<span class="twins">{len(entries)}</span>' * (len(entries) > 1)
            rows = json.dumps(self.tray[entries[0]])
            for entry in entries:
                values = attributes({"data-rows": rows, "hidden": "hidden" * (entry is not entries[0])})
                html.append(f"<div{values}>{self.cards.draw(block_of(entry, None), *owner)}{count}</div>")
        return mark_safe("".join(html))

    @property
    def waiting_elsewhere(self) -> int:
        return len(self.schedule.unplaced) - len(self.tray)

    @property
    def all_pinned(self) -> bool:
        own = [entry.number for entry in self.shown if entry.number not in self.opened.foreign]
        return bool(own) and self.opened.pinned.issuperset(own)

    @cached_property
    def hard(self) -> list[Violation]:
        """In order of time, and lessons in the tray last. Every page has the same order, to step through."""
        places = self.opened.board.placements

        def order(one: Violation) -> tuple[object, ...]:
            times = sorted((place.day, place.period) for number in one.lessons if (place := places[number]))
            return one.kind == "unplaced", times[:1], one.lessons, one.kind, one.resource or ()

        return sorted(self.schedule.marks.musts, key=order)

    @property
    def conflicts(self) -> list[tuple[Violation, str | None]]:
        """This page's first."""
        here = {entry.number for entry in self.shown}
        listed = sorted(enumerate(self.hard, 1), key=lambda pair: here.isdisjoint(pair[1].lessons))[:MOST_LISTED]
        return [(one, self._address_of(step, one)) for step, one in listed]

    @property
    def unlisted(self) -> int:
        return max(0, len(self.hard) - MOST_LISTED)

    @property
    def wishes(self) -> list[Violation]:
        marks = self.schedule.violations_of(self.shown)
        return worst_first(one for one in marks if not one.hard and one.kind != NO_TEACHER)[:MOST_LISTED]

    @property
    def query(self) -> dict[str, str]:
        """The address of this page."""
        if (board := self.board) is None:
            return {"by": self.scope, "name": self.name}
        first = (board.page - 1) * ROWS_ON_A_PAGE
        filters = {"shift": board.shift, "course": board.course, "q": board.words, "from": str(first or "")}
        return {"view": "board", "by": self.scope} | {key: value for key, value in filters.items() if value}

    def step_address(self, step: int) -> str:
        """Past the last conflict comes the first."""
        return "?" + urlencode(self.query | {"conflict": (step - 1) % max(len(self.hard), 1) + 1})

    def _address_of(self, step: int, violation: Violation) -> str | None:
        if not (found := self._owner_and_lesson(violation)):
            return None
        return address(*found[0], found[1]) if self.board is None else self.step_address(step)

    def _owner_and_lesson(self, violation: Violation) -> tuple[Resource, int] | None:
        """A week in which to mend it, and the lesson to start with: one that may move."""
        for number in sorted(violation.lessons, key=self.opened.held.__contains__):
            owners = owners_of(self.opened, number)
            wanted = [(self.scope, self.name), violation.resource, *owners]
            if owner := next((one for one in wanted if one in owners), None):
                return owner, number
        return None
