"""Lessons with no teacher, room or time to choose from, and pins that collide."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from solver.check import Checker
from solver.diagnosis import phrases
from solver.diagnosis.context import CheckContext, Finding, finding, is_pinned, sheets
from solver.diagnosis.demands import BREAKS, binding, closures
from solver.diagnosis.domains import touching, union
from solver.diagnosis.sets import placed_at
from solver.explanation import Link
from solver.index import Entry
from solver.messages import Text
from solver.rules.basics import audience
from solver.rules.kind import Placed
from solver.rules.wording import demand, few, when

_NOBODY = Text("Nobody can teach {sheet}: no teacher ranked the subject or has its area.")
_NOT_ELIGIBLE = Text("{teacher} is fixed for {sheet}, but neither ranked the subject nor has its area.")
_TOO_SMALL = Text("{sheet} needs {size} places, and the largest room that it may use, {room}, has {capacity}.")
_NO_ROOM = Text("No room suits {sheet}: it asks for {wanted}, and 0 of {count} rooms match.")
_NO_TIME = Text("{sheet} has no possible time for a lesson of {length} period(s). Of {count} start(s): {reasons}.")
_BAD_PIN = Text("The time fixed for {lesson}, {when}, is ruled out by {cause}.")
_RULED_OUT = Text("{count} ruled out by {cause}")
_CLOSED = Text("the availability of {who}")
_OWN_SHIFT = Text("the shift of {who}")
_RULE = Text("the rule “{rule}”")
_BREAKS, _SHIFT = Text("the breaks"), Text("the end of the shift")
_PINS = Text("Fixed lessons collide. {breach}.")


def nobody_to_teach(context: CheckContext) -> Iterator[Finding]:
    for name, offering in context.index.offerings.items():
        if offering.assign_teacher and offering.lessons and not context.index.candidates(offering):
            entries, pinned = context.index.of_offering[name], offering.pinned_teacher
            text = (_NOT_ELIGIBLE if pinned else _NOBODY).fill(sheet=phrases.sheet(entries[0]), teacher=pinned)
            yield finding(
                "no_teacher", text, [("offerings", name), *([("teachers", pinned)] if pinned else [])], entries
            )


def nowhere_to_go(context: CheckContext) -> Iterator[Finding]:
    told = set()
    for entry, starts in context.starts.items():
        alike = entry.offering.id, replace(entry.lesson, ref=None, previous=None) if not starts else None
        if not starts and alike not in told and context.domains.teachers(entry):
            told.add(alike)
            yield _no_time(context, entry) if context.domains.rooms(entry) else _no_room(context, entry)


def _no_room(context: CheckContext, entry: Entry) -> Finding:
    index, lesson = context.index, entry.lesson
    if small := [index.rooms[name] for name in index.fitting_rooms(replace(entry, size=0)) if name is not None]:
        room = max(small, key=lambda row: row.capacity or 0)
        text = _TOO_SMALL.fill(sheet=phrases.sheet(entry), size=entry.size, room=room.name, capacity=room.capacity)
        return finding("no_room", text, [*sheets([entry]), ("rooms", room.name)], [entry])
    wanted = [part for part in (lesson.room_kind, few(lesson.rooms or ()), lesson.room) if part]
    text = _NO_ROOM.fill(sheet=phrases.sheet(entry), wanted=Text.joined(" + ", wanted or ["–"]), count=len(index.rooms))
    return finding("no_room", text, sheets([entry]), [entry])


def _obstacles(context: CheckContext, entry: Entry) -> Iterator[tuple[int, Text, list[Link]]]:
    """The starts that each thing rules out."""
    domains = context.domains
    for owner in binding(context.index, entry):
        outside = domains.mask(one.time for one in closures(context.index, *owner) if one.kind == "shift")
        who = audience(entry) if owner[0] == "offerings" else owner[1]
        yield touching(outside, entry.length), _OWN_SHIFT.fill(who=who), [owner]
        cause, links = (_BREAKS, []) if owner == BREAKS else (_CLOSED.fill(who=owner[1]), [owner])
        yield touching(domains.closed(owner), entry.length), cause, links
    for lesson_set in domains.time_rules.get(entry.number, ()):
        cause = _RULE.fill(rule=demand(context.problem, lesson_set.rule))
        yield domains.banned(lesson_set, entry), cause, [("rules", str(lesson_set.number))]
    for scope, choices in (("teachers", domains.teachers(entry)), ("rooms", domains.rooms(entry))):
        names = [name for name in choices if name is not None]
        yield ~union(~closed for closed in choices.values()), _CLOSED.fill(who=few(names)), [(scope, n) for n in names]


def _no_time(context: CheckContext, entry: Entry) -> Finding:
    left = every = context.domains.pinned(entry)
    links, reasons, cause = sheets([entry]), [], _SHIFT
    for closed, obstacle, mends in _obstacles(context, entry):
        if left & closed:
            reasons.append(_RULED_OUT.fill(count=(left & closed).bit_count(), cause=obstacle))
            left, links, cause = left & ~closed, links + mends, obstacle
    if entry.lesson.at is not None:
        text = _BAD_PIN.fill(
            lesson=phrases.lesson(entry), when=when(context.index, *entry.lesson.at, entry), cause=cause
        )
        return finding("pin", text, links, [entry])
    text = _NO_TIME.fill(sheet=phrases.sheet(entry), length=entry.length, count=every.bit_count(), reasons=reasons)
    return finding("no_time", text, links, [entry])


def pins(context: CheckContext) -> Iterator[Finding]:
    """Scores the pinned lessons alone, by the demands that more lessons could not mend."""
    index = context.index
    pinned = {
        entry: entry.lesson.at
        for entry, starts in context.starts.items()
        if starts and entry.lesson.at and is_pinned(entry)
    }
    if not pinned:
        return
    timetable: list[Placed | None] = [None] * len(index.lessons)
    for entry, at in pinned.items():
        rooms = index.fitting_rooms(entry)
        place = placed_at(entry, *at, rooms[0] if len(rooms) == 1 else None)
        timetable[entry.number] = place._replace(teachers=context.staff(entry))
    checker = Checker(replace(context.problem, rules=()))
    agendas = checker.agendas(timetable)
    found = [row for resource, lessons in agendas.items() for row in checker.of_resource(resource, lessons)]
    found = [row for row in found if row.kind in ("clash", "equipment")]
    for lesson_set in context.hard_sets:
        kind = lesson_set.kind
        if (
            kind.never_falls(lesson_set.params)
            and not kind.by_room
            and any(entry in pinned for entry in lesson_set.entries)
        ):
            found += checker.of_set(lesson_set, timetable)
    for row in {(row.kind, row.rule, row.lessons): row for row in found}.values():
        entries = [index.lessons[number] for number in row.lessons]
        links = sheets(entries) + ([] if row.rule is None else [("rules", str(row.rule))])
        yield finding("pin", _PINS.fill(breach=row.text), links, entries)
