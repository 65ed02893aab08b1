"""What differs between two timetables, which may belong to different states of a term's data."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from solver.check import Report, Resource, tidy
from solver.index import Entry, Index
from solver.messages import Text
from solver.problem import Problem
from solver.rules.basics import audience
from solver.rules.wording import describe, title_of
from solver.solution import Placement, Solution

_AT = Text("{day} at {time}")
_AT_IN_WEEKS = Text("{day} at {time} (weeks: {weeks})")
_ABOUT = Text("{subject}, {who}: {what}")
_ADDED = Text("new lesson on {when}")
_ADDED_IN = Text("new lesson on {when}, in {room}")
_REMOVED = Text("no longer on {when}")
_PARKED = Text("from {when} to the tray")
_PLACED = Text("from the tray to {when}")
_MOVED = Text("from {old} to {new}")
_ROOM = Text("in {new} instead of {old}")
_NEW_ROOM = Text("now in {new}")
_NO_ROOM = Text("no longer in {old}")
_TEACHER = Text("taught by {new} instead of {old}")
_NEW_TEACHER = Text("now taught by {new}")
_NO_TEACHER = Text("with no teacher in place of {old}")
_LENGTH = Text("{new} period(s) instead of {old}")


@dataclass(frozen=True)
class Event:
    """A lesson as its readers know it: by the names of its day and period, which outlast a change to the grid."""

    number: int
    offering: str
    subject: str
    audience: str
    groups: tuple[str, ...]
    length: int
    order: tuple[int, int]
    day: str
    time: str
    room: str | None
    teachers: tuple[str, ...]
    weeks: str | None = None
    share: float = 1  # of the term's weeks, in which it is given
    planning: bool = False

    @property
    def slot(self) -> tuple[str, str, str | None, int]:
        return self.day, self.time, self.weeks, self.length

    @property
    def when(self) -> Text:
        return (_AT_IN_WEEKS if self.weeks else _AT).fill(day=self.day, time=self.time, weeks=self.weeks)


@dataclass(frozen=True)
class Change:
    before: Event | None
    after: Event | None

    @property
    def event(self) -> Event:
        event = self.after or self.before
        assert event is not None
        return event

    @property
    def only_room(self) -> bool:
        old, new = self.before, self.after
        return old is not None and new is not None and (old.slot, {*old.teachers}) == (new.slot, {*new.teachers})

    @property
    def affected(self) -> list[Resource]:
        events = [event for event in (self.before, self.after) if event]
        found = [("teachers", name) for event in events for name in event.teachers]
        return list(dict.fromkeys(found + [("groups", name) for event in events for name in event.groups]))

    def as_seen_by(self, teacher: str) -> Change:
        """To a teacher who gains or loses the lesson, it is new or gone."""
        old, new = (event if event and teacher in event.teachers else None for event in (self.before, self.after))
        return Change(old, new)

    @property
    def text(self) -> Text:
        return _ABOUT.fill(subject=self.event.subject, who=self.event.audience, what=self._what())

    def _what(self) -> Text:
        old, new = self.before, self.after
        if old is None or new is None:
            template = _REMOVED if old else _ADDED_IN if self.event.room else _ADDED
            return template.fill(when=self.event.when, room=self.event.room)
        parts = [new.when if old.slot[:3] == new.slot[:3] else _MOVED.fill(old=old.when, new=new.when)]
        if old.length != new.length:
            parts.append(_LENGTH.fill(old=old.length, new=new.length))
        if old.room != new.room:
            template = _ROOM if old.room and new.room else _NEW_ROOM if new.room else _NO_ROOM
            parts.append(template.fill(old=old.room, new=new.room))
        if {*old.teachers} != {*new.teachers}:
            template = _TEACHER if old.teachers and new.teachers else _NEW_TEACHER if new.teachers else _NO_TEACHER
            parts.append(template.fill(old=old.teachers, new=new.teachers))
        return Text.joined(", ", parts)


def events(problem: Problem, solution: Solution) -> list[Event]:
    index = problem.index
    return [
        _event(index, entry, place) for entry, place in zip(index.lessons, solution.placements, strict=True) if place
    ]


def _event(index: Index, entry: Entry, place: Placement) -> Event:
    offering = entry.offering
    return Event(
        entry.number,
        offering.id,
        offering.subject,
        audience(entry),
        offering.groups,
        entry.length,
        (place.day, place.period),
        index.problem.days[place.day],
        index.period_name(place.period, entry),
        place.room,
        place.teachers if offering.assign_teacher else offering.teachers,
        weeks := entry.weeks_given(place.weeks),
        index.weeks.share(weeks),
        offering.planning,
    )


def describe_edit(
    index: Index, places: Sequence[Placement | None], changes: Mapping[int, Placement | None]
) -> list[Text]:
    """A sentence for each lesson that an edit changes."""
    found = []
    for number, place in changes.items():
        if place != places[number]:
            old, new = (_event(index, index.lessons[number], one) if one else None for one in (places[number], place))
            change = Change(old, new)
            event = change.event
            what = (_PARKED if old else _PLACED).fill(when=event.when)
            found.append(
                change.text if old and new else _ABOUT.fill(subject=event.subject, who=event.audience, what=what)
            )
    return found


def differences(before: Iterable[Event], after: Iterable[Event], *, ignore_rooms: bool = False) -> list[Change]:
    """The fewest changes that lead from one to the other: two like lessons that changed places have not moved."""
    old, new = list(before), list(after)
    found = []
    likenesses: tuple[Callable[[Event], object], ...] = (
        lambda one: (one.subject, one.groups, one.slot, one.room, frozenset(one.teachers)),
        lambda one: (one.offering, one.subject, one.groups, one.slot),
        lambda one: (one.offering, one.subject, one.groups, one.length),
        lambda one: (one.offering, one.subject, one.groups),
        lambda one: (one.subject, one.groups, frozenset(one.teachers)),  # an offer sheet that was renamed
    )
    for likeness in likenesses:
        waiting = defaultdict(list)
        for event in sorted(old, key=lambda one: one.order):
            waiting[likeness(event)].append(event)
        unmatched = []
        for event in sorted(new, key=lambda one: one.order):
            if alike := waiting.get(likeness(event)):
                found.append(Change(alike.pop(0), event))
            else:
                unmatched.append(event)
        old, new = [event for alike in waiting.values() for event in alike], unmatched
    found = [
        change
        for change in found
        if not change.only_room or (not ignore_rooms and change.before and change.before.room != change.event.room)
    ]
    found += [Change(event, None) for event in old] + [Change(None, event) for event in new]
    return sorted(found, key=lambda change: (change.event.audience, (change.before or change.event).order))


def by_resource(changes: Iterable[Change]) -> dict[Resource, list[Change]]:
    found = defaultdict(list)
    for change in changes:
        for resource in change.affected:
            found[resource].append(change)
    return dict(sorted(found.items()))


@dataclass
class RuleCosts:
    """One demand in two timetables: breaches where it is hard, cost where it is soft."""

    title: Text
    hard: bool
    before: float = 0
    after: float = 0

    @property
    def change(self) -> float:
        return tidy(self.after - self.before)


def costs_by_rule(before: tuple[Problem, Report], after: tuple[Problem, Report]) -> list[RuleCosts]:
    """Rules are matched by their wording, since their numbers differ from one state of the data to another."""
    found: dict[tuple[str, bool], RuleCosts] = {}
    for side, (problem, report) in (("before", before), ("after", after)):
        for (kind, number), part in report.by_rule().items():
            title = title_of(kind) if number is None else describe(problem, problem.rules[number])
            row = found.setdefault((title.say(), part.hard > 0), RuleCosts(title, part.hard > 0))
            setattr(row, side, tidy(getattr(row, side) + (part.hard or part.cost)))
    return sorted(found.values(), key=lambda row: (not row.hard, -abs(row.change), -row.after))
