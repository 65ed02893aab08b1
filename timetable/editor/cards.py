"""One class's, teacher's or room's week as the editor draws it: a card for each lesson, and the tray."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from urllib.parse import urlencode

from solver.check import Resource, Violation
from solver.editing.moves import is_open, starts
from solver.index import Entry
from solver.problem import UNAVAILABLE
from solver.solution import Placement
from timetable.editor.desk import Desk
from timetable.grids.blocks import SCOPES
from timetable.terms.colours import subject_colours

MOST_LISTED = 40


@dataclass
class Card:
    entry: Entry
    place: Placement | None
    colour: str
    pinned: bool
    foreign: bool
    violations: list[Violation] = field(default_factory=list)
    lane: int = 0
    lanes: int = 1
    when: str = ""

    @property
    def teachers(self) -> tuple[str, ...]:
        return self.place.teachers if self.place else self.entry.offering.teachers

    @property
    def mark(self) -> str:
        return "hard" if any(row.hard for row in self.violations) else "soft" if self.violations else ""

    @property
    def owners(self) -> list[Resource]:
        """The grids in which the lesson shows."""
        names = (self.entry.offering.groups, self.teachers, [self.place.room] if self.place else [])
        return [(scope, name) for scope, listed in zip(SCOPES, names, strict=True) for name in listed if name]


def address(scope: str, name: str, lesson: int | None = None) -> str:
    """Relative to the editor's page."""
    return "?" + urlencode({"by": scope, "name": name} | ({} if lesson is None else {"lesson": str(lesson)}))


def card_of(desk: Desk, number: int, colours: dict[str, str] | None = None) -> Card:
    entry, place = desk.index.lessons[number], desk.board.placements[number]
    colour = colours[entry.offering.subject] if colours else ""
    card = Card(entry, place, colour, number in desk.pinned, number in desk.foreign)
    if place:
        card.when = f"{desk.problem.days[place.day]} {desk.index.period_name(place.period)}"
    return card


class EditorGrid:
    """A name that the term does not have gives the first grid with a lesson that the user may edit."""

    def __init__(self, desk: Desk, scope: str, name: str) -> None:
        self.desk, self.index = desk, desk.index
        self.scopes = [one for one in SCOPES if getattr(desk.index, one)] or [SCOPES[0]]
        self.scope = scope if scope in self.scopes else self.scopes[0]
        self.names: list[str] = list(getattr(desk.index, self.scope))
        typed = (name, name.replace("\r\n", "\n"))  # a browser rewrites the line breaks in what it submits
        self.name = next((one for one in typed if one in self.names), None) or self._first()
        self.colours = subject_colours(desk.problem)

    def _first(self) -> str:
        cards = (card_of(self.desk, entry.number) for entry in self.index.lessons)
        own = {name for card in cards if not card.foreign for scope, name in card.owners if scope == self.scope}
        return next((name for name in self.names if name in own), self.names[0] if self.names else "")

    @cached_property
    def cards(self) -> list[Card]:
        numbers = self.desk.lessons_of(self.scope, self.name) if self.name else []
        cards = {number: card_of(self.desk, number, self.colours) for number in numbers}
        for violation in self.desk.report.violations:
            for number in cards.keys() & violation.lessons:
                cards[number].violations.append(violation)
        return _side_by_side(cards.values())

    @cached_property
    def periods(self) -> list[int]:
        """A shift in which none of the grid's lessons is, or could be, is left out."""
        board, shifts = self.desk.board, self.index.shifts
        used: set[str | None] = set()
        for number in (card.entry.number for card in self.cards + self.tray):
            for time in starts(board, number):
                if shifts[time[1]] not in used and is_open(board, number, time):
                    used.update(shifts[time[1] : time[1] + self.index.lessons[number].length])
        for card in self.cards:
            used.update(shifts[card.place.period : card.place.period + card.entry.length] if card.place else ())
        return [period for period, shift in enumerate(shifts) if shift in used or not used]

    @property
    def rows(self) -> list[tuple[int, str, bool]]:
        shifts = self.index.shifts
        return [(p, self.index.period_name(p), p > 0 and shifts[p] != shifts[p - 1]) for p in self.periods]

    @property
    def slots(self) -> list[tuple[int, int, str, bool]]:
        """Day, period, their names, and whether the slot is closed."""
        days, shown = self.desk.problem.days, set(self.periods)
        return [
            (day, period, f"{days[day]} {self.index.period_name(period)}", mark == UNAVAILABLE)
            for day, period, mark in self._marks
            if period in shown
        ]

    @cached_property
    def _marks(self) -> list[tuple[int, int, str]]:
        index = self.index
        owners = () if not self.name else index.leaves(self.name) if self.scope == "groups" else (self.name,)
        grids = [index.marks(self.scope, owner) for owner in owners]

        def mark(day: int, period: int) -> str:
            closed = bool(grids) and all(grid[day][period] == UNAVAILABLE for grid in grids)
            return UNAVAILABLE if closed or (day, period) in index.breaks else ""

        return [(d, p, mark(d, p)) for d in range(index.day_count) for p in range(index.period_count)]

    @cached_property
    def _waiting(self) -> list[Entry]:
        return [entry for entry in self.index.lessons if self.desk.board.placements[entry.number] is None]

    @cached_property
    def tray(self) -> list[Card]:
        """The unplaced lessons that could come into this grid."""
        return [card_of(self.desk, entry.number, self.colours) for entry in self._waiting if self._could_come(entry)]

    @property
    def waiting_elsewhere(self) -> int:
        return len(self._waiting) - len(self.tray)

    def _could_come(self, entry: Entry) -> bool:
        offering = entry.offering
        if not (offering.groups or offering.teachers):
            return True
        if self.scope == "groups":
            return not set(entry.leaves).isdisjoint(self.index.leaves(self.name))
        return self.name in (offering.teachers if self.scope == "teachers" else self.index.fitting_rooms(entry))

    @property
    def all_pinned(self) -> bool:
        own = [card for card in self.cards if not card.foreign]
        return bool(own) and all(card.pinned for card in own)

    @cached_property
    def hard(self) -> list[Violation]:
        """This grid's first, and lessons in the tray last."""
        here = {card.entry.number for card in self.cards}
        found = [violation for violation in self.desk.report.violations if violation.hard]
        return sorted(found, key=lambda one: (one.kind == "unplaced", here.isdisjoint(one.lessons)))

    @property
    def conflicts(self) -> list[tuple[Violation, str | None]]:
        return [(violation, self._address(violation)) for violation in self.hard[:MOST_LISTED]]

    @property
    def unlisted(self) -> int:
        return max(0, len(self.hard) - MOST_LISTED)

    @property
    def wishes(self) -> list[Violation]:
        found = {id(one): one for card in self.cards for one in card.violations if not one.hard}
        return sorted(found.values(), key=lambda one: -one.cost)[:MOST_LISTED]

    @property
    def options(self) -> list[tuple[str, bool]]:
        """Each name, and whether its grid has a conflict."""
        numbers = {number for violation in self.hard for number in violation.lessons}
        troubled = {owner for number in numbers for owner in card_of(self.desk, number).owners}
        return [(name, (self.scope, name) in troubled) for name in self.names]

    def _address(self, violation: Violation) -> str | None:
        for number in sorted(violation.lessons, key=self.desk.held.__contains__):
            owners = card_of(self.desk, number).owners
            wanted = [(self.scope, self.name), violation.resource, *owners]
            if owner := next((one for one in wanted if one in owners), None):
                return address(*owner, number)
        return None


def _side_by_side(cards: Iterable[Card]) -> list[Card]:
    """Lessons that overlap share their day's width."""
    days = defaultdict(list)
    for card in cards:
        assert card.place is not None
        days[card.place.day].append((card.place.period, card.place.period + card.entry.length, card))
    found = []
    for _, spans in sorted(days.items()):
        cluster: list[Card] = []
        ends: list[int] = []
        for start, end, card in sorted(spans, key=lambda span: span[:2]):
            if start >= max(ends, default=0):
                cluster, ends = [], []
            card.lane = next((lane for lane, taken in enumerate(ends) if taken <= start), len(ends))
            ends[card.lane : card.lane + 1] = [end]
            cluster.append(card)
            for one in cluster:
                one.lanes = len(ends)
            found.append(card)
    return found
