"""Lessons that want one teacher, class, room or piece of equipment at once. Each function is given one week."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

from solver.clock import overlap, time_of
from solver.index import Entry, Index
from solver.messages import Text
from solver.problem import Offering, Time
from solver.rules.kind import Breach, Placed

Found = Iterator[tuple[str, Breach]]

_CLASH = {
    "teachers": Text("{who} teaches {classes} on {day} at {time}"),
    "groups": Text("{who} has {subjects} on {day} at {time}"),
    "rooms": Text("{who} is used by {classes} on {day} at {time}"),
}
_BUSY = Text("{who} has {activities} on {day} at {time}")
_LESSON_FOR = Text("{subject} for {classes}")
_OVERLAP = Text("{who}: on {day}, {subject} of {first} ends at {ends}, and {other} of {second} starts at {starts}")
_TOO_MANY = Text("{who} takes {most} lessons at once, and has {classes} on {day} at {time}")
_TOO_FULL = Text("{classes} need {size} places together on {day} at {time}, and {who} has {capacity}")
_EQUIPMENT = Text("{found} × {who} are needed on {day} at {time}, and there are {quantity}")


def audience(entry: Entry) -> str:
    return audience_of(entry.offering)


def audience_of(offering: Offering) -> str:
    """Whom a sheet's lessons are for: its classes, or else, as for a meeting or planning hours, its teachers."""
    if offering.groups:
        return " + ".join(offering.groups)
    names = offering.teachers
    return f"{', '.join(names[:2])} +{len(names) - 2}" if len(names) > 3 else " + ".join(names) or offering.id


def at(index: Index, time: Time, entry: Entry | None = None) -> dict[str, object]:
    return {"day": index.problem.days[time[0]], "time": index.period_name(time[1], entry)}


def clashes(index: Index, scope: str, name: str, lessons: Sequence[Placed]) -> Found:
    """For the lessons of one teacher, leaf group, room or piece of equipment (once for each unit asked)."""
    if scope == "equipment":
        yield from (("equipment", breach) for breach in _shortages(index, name, lessons))
    elif scope == "rooms" and index.rooms[name].at_once > 1:
        yield from (("clash", breach) for breach in _crowds(index, name, lessons))
    else:
        yield from (("clash", breach) for breach in _in_one_period(index, scope, lessons))
        if index.clock.overlaps:
            yield from (("clash", breach) for breach in _on_the_clock(index, scope, lessons))


def _by_time(lessons: Iterable[Placed]) -> dict[Time, list[Placed]]:
    found = defaultdict(list)
    for lesson in lessons:
        for period in lesson.periods:
            found[lesson.day, period].append(lesson)
    return found


def _meetings(lessons: Iterable[Placed]) -> dict[tuple[Placed, ...], list[Time]]:
    """Each set of lessons that meet, with the periods that they share."""
    shared = defaultdict(list)
    for time, users in _by_time(lessons).items():
        if len(users) > 1:
            shared[tuple(users)].append(time)
    return shared


def _claims(scope: str, lessons: Sequence[Placed]) -> int:
    """How many claims these lessons make on what they share. To a class, parallel lessons are one."""
    return len({lesson.entry.parallel or lesson.entry for lesson in lessons}) if scope == "groups" else len(lessons)


def _named(rivals: Sequence[Placed]) -> dict[str, object]:
    sheets = [lesson.entry.offering for lesson in rivals]
    classes = [audience_of(row) if row.groups else row.subject for row in sheets]
    subjects = [row.subject for row in sheets]
    if len(set(classes)) < len(classes):
        classes = [f"{audience_of(row)} ({row.subject})" for row in sheets]
    return {"classes": classes, "subjects": subjects}


def _activity(sheet: Offering) -> Text | str:
    return _LESSON_FOR.fill(subject=sheet.subject, classes=audience_of(sheet)) if sheet.groups else sheet.subject


def _in_one_period(index: Index, scope: str, lessons: Sequence[Placed]) -> Iterator[Breach]:
    for rivals, times in _meetings(lessons).items():
        if excess := _claims(scope, rivals) - 1:
            values = {"text": _CLASH[scope], **_named(rivals), **at(index, min(times), rivals[0].entry)}
            sheets = [lesson.entry.offering for lesson in rivals]
            if scope == "teachers" and not all(row.groups for row in sheets):  # nobody teaches a meeting
                values |= {"text": _BUSY, "activities": [_activity(row) for row in sheets]}
            yield Breach(excess * len(times), rivals, values)


def _on_the_clock(index: Index, scope: str, lessons: Sequence[Placed]) -> Iterator[Breach]:
    """Pairs that share no period, and overlap all the same."""
    days = defaultdict(list)
    for lesson in lessons:
        if span := index.span(lesson.entry, lesson.start):
            days[lesson.day].append((span, lesson))
    for day, timed in days.items():
        for (span, a), (later, b) in combinations(sorted(timed, key=lambda pair: pair[0]), 2):
            if overlap(span, later) and not _share_a_period((a, b)) and _claims(scope, (a, b)) > 1:
                values = {"text": _OVERLAP, "first": audience(a.entry), "second": audience(b.entry)}
                times = {"day": index.problem.days[day], "ends": time_of(span[1]), "starts": time_of(later[0])}
                yield Breach(1, (a, b), values | times)


def _share_a_period(lessons: Sequence[Placed]) -> bool:
    return max(lesson.start for lesson in lessons) < min(lesson.end for lesson in lessons)


def _crowds(index: Index, name: str, lessons: Sequence[Placed]) -> Iterator[Breach]:
    """A room that takes several lessons is checked in each period, and on the clock as each lesson starts."""
    room = index.rooms[name]

    def breach(amount: int, users: Sequence[Placed], when: dict[str, object]) -> Breach:
        size = sum(lesson.entry.size for lesson in users)
        text = _TOO_MANY if len(users) > room.at_once else _TOO_FULL
        values = {"text": text, "most": room.at_once, "size": size, "capacity": room.capacity}
        return Breach(amount, users, values | _named(users) | when)

    for users, times in _meetings(lessons).items():
        if not index.holds_together(name, [lesson.entry for lesson in users]):
            yield breach(max(1, len(users) - room.at_once) * len(times), users, at(index, min(times), users[0].entry))
    if index.clock.overlaps:
        timed = [(span, lesson) for lesson in lessons if (span := index.span(lesson.entry, lesson.start))]
        for (start, _), first in timed:
            running = [one for span, one in timed if one.day == first.day and span[0] <= start < span[1]]
            if not index.holds_together(name, [one.entry for one in running]) and not _share_a_period(running):
                yield breach(1, running, at(index, (first.day, first.start), first.entry))


def _shortages(index: Index, name: str, lessons: Sequence[Placed]) -> Iterator[Breach]:
    quantity = index.equipment[name].quantity
    for time, users in _by_time(lessons).items():
        if len(users) > quantity:
            values = {"text": _EQUIPMENT, "found": len(users), "quantity": quantity, **at(index, time)}
            yield Breach(len(users) - quantity, users, values)
