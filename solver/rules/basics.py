"""The demands that always hold, clashes aside. Each function yields (kind, breach)."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

from solver.index import Index
from solver.messages import Text
from solver.problem import UNAVAILABLE
from solver.rules.clashes import Found, at
from solver.rules.clashes import audience as audience
from solver.rules.kind import Breach, Placed

TITLES = {
    "unplaced": Text("Every lesson is placed"),
    "clash": Text("No teacher, class or room in two lessons at once"),
    "unavailable": Text("No unavailable time is used"),
    "crosses_shifts": Text("A lesson stays in one shift"),
    "room": Text("Each lesson has a fitting room"),
    "pinned": Text("Fixed times hold"),
    "teacher": Text("Each open offer sheet has one eligible teacher"),
    "equipment": Text("There is enough equipment"),
    "parallel": Text("Parallel offer sheets start together"),
    "weeks": Text("Each lesson has its weeks"),
    "left_out": Text("Nothing in the imported file is ignored"),
}

_UNAVAILABLE = Text("{who} is unavailable for {subject} on {when}")
_SHEET_CLOSED = Text("{subject} of {who} may not be on {when}")
_HELD = Text("{who} is held ({reason}) during {subject} on {when}")
_BREAK = Text("{subject} of {who} on {when} falls in a break")
_CROSSES = Text("{subject} of {who} on {when} runs into another shift")
_NO_ROOM = Text("{subject} of {who} on {when} has no room")
_SMALL_ROOM = Text("{subject} of {who} on {when} needs {size} places, and {room} has {capacity}")
_WRONG_ROOM = Text("{subject} of {who} on {when} may not use {room}")
_PINNED = Text("{subject} of {who} is on {when}, but is fixed on {day} at {time}")
_TEACHER = Text("{subject} of {who} needs one teacher who ranked it or has its area")
_OFF_SHIFT = Text("{subject} on {when} is outside the shift of {who}")
_PLANNING = Text("{subject} of {who} on {when} is outside the shifts in which that teacher teaches")
_NOT_PARALLEL = Text("{label}: {subject} on {when} and {other} on {other_when} must start together")
_NO_WEEKS = Text("{subject} of {who} on {when} needs its weeks chosen, from: {choices}")
UNPLACED = Text("Lesson {number} of {subject} for {who} is not placed")
LEFT_OUT = Text("Not applied from the imported file: {count} demand(s) of type {kind}")


def of_lesson(index: Index, lesson: Placed) -> Found:
    entry, pin = lesson.entry, lesson.entry.lesson.at
    if pin is not None and pin != (lesson.day, lesson.start):
        yield "pinned", Breach(1, [lesson], {"text": _PINNED, **at(index, pin, entry)})
    if lesson.weeks not in entry.week_choices:
        yield "weeks", Breach(1, [lesson], {"text": _NO_WEEKS, "choices": ", ".join(entry.lesson.weeks)})
    if not entry.offering.cross_shifts and not index.in_one_shift(lesson.start, entry.length):
        yield "crosses_shifts", Breach(1, [lesson], {"text": _CROSSES})
    if closed := sum((lesson.day, period) in index.breaks for period in lesson.periods):
        yield "unavailable", Breach(closed, [lesson], {"text": _BREAK})
    if lesson.room not in index.fitting_rooms(entry):
        capacity = index.rooms[lesson.room].capacity if lesson.room in index.rooms else None
        small = capacity is not None and capacity < entry.size and not entry.offering.may_overflow
        text = _NO_ROOM if lesson.room is None else _SMALL_ROOM if small else _WRONG_ROOM
        yield "room", Breach(1, [lesson], {"text": text, "room": lesson.room, "size": entry.size, "capacity": capacity})


def of_resource(index: Index, scope: str, name: str, lessons: Sequence[Placed]) -> Found:
    """What the lessons of one teacher, leaf group, room, offering or parallel label break, whatever their weeks."""
    if scope == "parallel":
        for a, b in combinations(lessons, 2):
            if a.entry.position == b.entry.position and (a.day, a.start) != (b.day, b.start):
                yield "parallel", Breach(1, (a, b), {"text": _NOT_PARALLEL, "label": name})
        return
    marks = index.marks(scope, name)
    for lesson in lessons:
        if closed := marks[lesson.day].count(UNAVAILABLE, lesson.start, lesson.end):
            holds = index.rooms[name].holds if scope == "rooms" else ()
            reasons = [hold.reason for hold in holds if any((lesson.day, p) in hold.times for p in lesson.periods)]
            text = _HELD if reasons else _why_closed(index, scope, name, lesson)
            yield "unavailable", Breach(closed, [lesson], {"text": text, "reason": reasons})
    if scope == "offerings" and (offering := index.offerings[name]).assign_teacher and lessons:
        staffs = {lesson.teachers for lesson in lessons}
        if len(staffs) > 1 or staffs.isdisjoint((teacher,) for teacher in index.candidates(offering)):
            yield "teacher", Breach(1, lessons, {"text": _TEACHER, "who": audience(lessons[0].entry)})


def _why_closed(index: Index, scope: str, name: str, lesson: Placed) -> Text:
    if scope == "offerings":
        offering = lesson.entry.offering
        return _PLANNING if offering.planning and not offering.availability else _SHEET_CLOSED
    for owner in index.above[name] if scope == "groups" else [name] if scope == "teachers" else ():
        grid = index.shift_grid(getattr(index, scope)[owner])
        if grid and UNAVAILABLE in grid[lesson.day][lesson.start : lesson.end]:
            return _OFF_SHIFT
    return _UNAVAILABLE
