"""The demands that always hold. Each function yields (kind, breach)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from solver.index import Entry, Index
from solver.messages import Text
from solver.problem import UNAVAILABLE, Time
from solver.rules.kind import Breach, Placed

Found = Iterator[tuple[str, Breach]]

TITLES = {
    "unplaced": Text("Every lesson is placed"),
    "clash": Text("No teacher, class or room in two lessons at once"),
    "unavailable": Text("No unavailable time is used"),
    "crosses_shifts": Text("A lesson stays in one shift"),
    "room": Text("Each lesson has a fitting room"),
    "pinned": Text("Fixed times hold"),
    "teacher": Text("Each open offer sheet has one eligible teacher"),
    "equipment": Text("There is enough equipment"),
    "left_out": Text("Nothing in the imported file is ignored"),
}

_CLASH = {
    "teachers": Text("{who} teaches {classes} on {day} at {time}"),
    "groups": Text("{who} has {subjects} on {day} at {time}"),
    "rooms": Text("{who} is used by {classes} on {day} at {time}"),
}
_UNAVAILABLE = Text("{who} is unavailable for {subject} on {when}")
_HELD = Text("{who} is held ({reason}) during {subject} on {when}")
_BREAK = Text("{subject} of {who} on {when} falls in a break")
_CROSSES = Text("{subject} of {who} on {when} runs into another shift")
_NO_ROOM = Text("{subject} of {who} on {when} has no room")
_SMALL_ROOM = Text("{subject} of {who} on {when} needs {size} places, and {room} has {capacity}")
_WRONG_ROOM = Text("{subject} of {who} on {when} may not use {room}")
_PINNED = Text("{subject} of {who} is on {when}, but is fixed on {day} at {time}")
_TEACHER = Text("{subject} of {who} needs one teacher who ranked it or has its area")
_EQUIPMENT = Text("{found} × {who} are needed on {day} at {time}, and there are {quantity}")
UNPLACED = Text("Lesson {number} of {subject} for {who} is not placed")
LEFT_OUT = Text("Not applied from the imported file: {count} demand(s) of type {kind}")


def audience(entry: Entry) -> str:
    """Whom a lesson is for: its classes or, for a meeting, its offer sheet."""
    return " + ".join(entry.offering.groups) or entry.offering.id


def _at(index: Index, time: Time) -> dict[str, object]:
    return {"day": index.problem.days[time[0]], "time": index.period_name(time[1])}


def _by_time(lessons: Iterable[Placed]) -> dict[Time, list[Placed]]:
    found = defaultdict(list)
    for lesson in lessons:
        for period in lesson.periods:
            found[lesson.day, period].append(lesson)
    return found


def of_lesson(index: Index, lesson: Placed) -> Found:
    entry, pin = lesson.entry, lesson.entry.lesson.at
    if pin is not None and pin != (lesson.day, lesson.start):
        yield "pinned", Breach(1, [lesson], {"text": _PINNED, **_at(index, pin)})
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
    """For the lessons of one teacher, leaf group, room, offering or piece of equipment (once for each unit asked)."""
    if scope == "equipment":
        quantity = index.equipment[name].quantity
        for time, users in _by_time(lessons).items():
            if len(users) > quantity:
                values = {"text": _EQUIPMENT, "found": len(users), "quantity": quantity, **_at(index, time)}
                yield "equipment", Breach(len(users) - quantity, users, values)
        return
    marks = index.marks(scope, name)
    for lesson in lessons:
        if closed := marks[lesson.day].count(UNAVAILABLE, lesson.start, lesson.end):
            holds = index.rooms[name].holds if scope == "rooms" else ()
            reasons = [hold.reason for hold in holds if any((lesson.day, p) in hold.times for p in lesson.periods)]
            yield (
                "unavailable",
                Breach(closed, [lesson], {"text": _HELD if reasons else _UNAVAILABLE, "reason": reasons}),
            )
    if scope == "offerings":
        offering = index.offerings[name]
        if offering.assign_teacher and lessons:
            staffs = {lesson.teachers for lesson in lessons}
            if len(staffs) > 1 or staffs.isdisjoint((teacher,) for teacher in index.candidates(offering)):
                yield "teacher", Breach(1, lessons, {"text": _TEACHER, "who": audience(lessons[0].entry)})
    else:
        yield from _clashes(index, scope, lessons)


def _clashes(index: Index, scope: str, lessons: Sequence[Placed]) -> Found:
    """One breach for each set of lessons that meet, however many periods they share."""
    shared: dict[tuple[Placed, ...], list[Time]] = defaultdict(list)
    for time, users in _by_time(lessons).items():
        if len(users) > 1:
            shared[tuple(users)].append(time)
    for rivals, times in shared.items():
        classes = [audience(lesson.entry) for lesson in rivals]
        subjects = [lesson.entry.offering.subject for lesson in rivals]
        if len(set(classes)) < len(classes):
            classes = [f"{name} ({subject})" for name, subject in zip(classes, subjects, strict=True)]
        values = {"text": _CLASH[scope], "classes": classes, "subjects": subjects, **_at(index, min(times))}
        yield "clash", Breach((len(rivals) - 1) * len(times), rivals, values)
