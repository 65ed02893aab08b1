"""What dropping a lesson on a slot means: a plain move or a swap, with rooms chosen again where they are taken."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from solver.check import Resource
from solver.editing.board import Board, Changes, Effect
from solver.index import Entry
from solver.problem import UNAVAILABLE, Time
from solver.rules import kinds_where
from solver.rules.kind import Placed
from solver.rules.rooms import spare_seats
from solver.solution import Placement

Times = dict[int, Time | None]  # new starts, by lesson number; None is the tray

_WALKS = kinds_where(lambda kind: kind.reads_rooms)  # another room may mend a breach of these
_OTHER_ROOMS_TRIED = 4


def drop(
    board: Board,
    number: int,
    time: Time,
    *,
    seen: Resource | None = None,
    held: Collection[int] = (),
    park: bool = True,
) -> Effect:
    """The plainest clean way to start a lesson at `time` or, if there is none, the plainest way.

    What stands there in the grid being looked at (`seen`; by default, the lesson's classes) takes the lesson's old
    place, which is the tray too unless `park` is off. A lesson in `held` gives way to nothing: landing on it is a
    conflict.
    """
    room = seen[1] if seen is not None and seen[0] == "rooms" else None
    tried: list[Effect] = []
    for times in _arrangements(board, number, time, seen, held, park):
        effect = board.effect(_with_rooms(board, times, room), stop_at_conflict=True)
        if not room and effect.conflicts and all(violation.kind in _WALKS for violation in effect.conflicts):
            effect = min([effect, *_in_other_rooms(board, number, effect.changes)], key=lambda one: one.rank)
        if not effect.conflicts or not (tried or is_open(board, number, time)):
            return effect
        tried.append(effect)
    return tried[0]


def starts(board: Board, number: int) -> list[Time]:
    """Every time at which the lesson would end within the day."""
    index = board.index
    last = index.period_count - index.lessons[number].length
    return [(day, period) for day in range(index.day_count) for period in range(last + 1)]


def is_open(board: Board, number: int, time: Time) -> bool:
    """Whether the lesson could start then if it had the week to itself."""
    index, entry = board.index, board.index.lessons[number]
    day, start, end = time[0], time[1], time[1] + entry.length
    place = board.placements[number]
    owners = [("offerings", entry.offering.id), *(("groups", name) for name in entry.leaves)]
    owners += [("teachers", name) for name in (place.teachers if place else entry.offering.teachers)]
    return (
        entry.lesson.at in (None, time)
        and (entry.offering.cross_shifts or index.in_one_shift(start, entry.length))
        and not any((day, period) in index.breaks for period in range(start, end))
        and not any(UNAVAILABLE in index.marks(*owner)[day][start:end] for owner in owners)
    )


def _arrangements(
    board: Board, number: int, time: Time, seen: Resource | None, held: Collection[int], park: bool
) -> list[Times]:
    """The ways to make room at `time`, plainest first. In each of them, the lesson starts exactly there."""
    entry, lesson = board.index.lessons[number], board.timetable[number]
    lanes = _lanes(board, entry, seen)
    rivals = [one for one in _within(board, lanes, *time, time[1] + entry.length) if one is not lesson]
    plain: Times = {number: time}
    if not rivals or any(one.entry.number in held for one in rivals):
        return [plain]
    if lesson is None:
        return [plain | {one.entry.number: None for one in rivals if park}]
    found: list[Times] = []
    for times in (_exchange(board, lanes, lesson, time), *_trades(lesson, rivals), _slide(board, lanes, lesson, time)):
        if times and (times := times | plain) not in found and _fits(board, times, held):
            found.append(times)
    return found or [plain]


def _lanes(board: Board, entry: Entry, seen: Resource | None) -> list[Resource]:
    if seen is not None and seen[0] != "groups":
        return [seen]
    place = board.placements[entry.number]
    teachers = place.teachers if place else entry.offering.teachers
    return [("groups", name) for name in entry.leaves] or [("teachers", name) for name in teachers]


def _within(board: Board, lanes: Sequence[Resource], day: int, start: int, end: int) -> list[Placed]:
    return list({one.entry.number: one for lane in lanes for one in board.using(lane, day, start, end)}.values())


def _exchange(board: Board, lanes: Sequence[Resource], lesson: Placed, time: Time) -> Times | None:
    """Two stretches of equal length change places, widened until no lesson is cut: a double for two singles."""
    day, shift = time[0], time[1] - lesson.start
    start, end = lesson.start, lesson.end
    while True:
        here = _within(board, lanes, lesson.day, start, end)
        there = _within(board, lanes, day, start + shift, end + shift)
        spans = [(start, end), *((one.start, one.end) for one in here)]
        spans += [(one.start - shift, one.end - shift) for one in there]
        widened = min(span[0] for span in spans), max(span[1] for span in spans)
        if widened == (start, end):
            break
        start, end = widened
    if day == lesson.day and abs(shift) < end - start:
        return None
    going: Times = {one.entry.number: (day, one.start + shift) for one in here}
    return going | {one.entry.number: (lesson.day, one.start - shift) for one in there}


def _trades(lesson: Placed, rivals: Sequence[Placed]) -> Iterator[Times]:
    """The rivals go where the lesson was, starting when it started or ending when it ended."""
    for shift in (lesson.start - min(one.start for one in rivals), lesson.end - max(one.end for one in rivals)):
        yield {one.entry.number: (lesson.day, one.start + shift) for one in rivals}


def _slide(board: Board, lanes: Sequence[Resource], lesson: Placed, time: Time) -> Times | None:
    """Within a day, and between neighbours of unequal length: the lessons passed over close up."""
    length = lesson.entry.length
    if time[0] != lesson.day:
        return None
    passed = _within(board, lanes, lesson.day, min(lesson.start, time[1]), max(lesson.end, time[1] + length))
    if all(one.entry.length == length for one in passed):
        return None
    shift = -length if time[1] > lesson.start else length
    return {one.entry.number: (lesson.day, one.start + shift) for one in passed}


def _fits(board: Board, times: Times, held: Collection[int]) -> bool:
    index = board.index
    return all(
        number not in held and 0 <= time[1] <= index.period_count - index.lessons[number].length
        for number, time in times.items()
        if time
    )


def _with_rooms(board: Board, times: Times, room: str | None) -> Changes:
    """Each lesson keeps its room where that is free. The rest take a free one, or keep theirs if there is none.

    In the grid of one `room`, lessons stay in it.
    """
    changes: dict[int, Placement | None] = {}
    homeless = {}
    for number, time in times.items():
        if time is None:
            changes[number] = None
            continue
        entry, old = board.index.lessons[number], board.placements[number]
        place = Placement(*time, old.room, old.teachers) if old else _from_tray(board, entry, *time)
        if room and not old and room in board.index.fitting_rooms(entry):
            place = replace(place, room=room)
        fitting = place.room in board.index.fitting_rooms(entry)
        if (room and room in board.index.parts(place.room)) or (
            fitting and _room_is_free(board, entry, place, times, changes)
        ):
            changes[number] = place
        else:
            homeless[number] = place
    for number, place in homeless.items():
        entry = board.index.lessons[number]
        rooms = _rooms_by_habit(board, entry)
        free = (name for name in rooms if _room_is_free(board, entry, replace(place, room=name), times, changes))
        changes[number] = replace(place, room=next(free, place.room or next(iter(rooms), None)))
    return changes


def _from_tray(board: Board, entry: Entry, day: int, period: int) -> Placement:
    """An open offering keeps the teacher of its other lessons, or else gets the keenest one who is free."""
    index, offering = board.index, entry.offering
    if not offering.assign_teacher:
        return Placement(day, period, None, offering.teachers)
    for sibling in board.agendas.get((("offerings", offering.id), None), ()):
        return Placement(day, period, None, sibling.teachers)

    def reluctance(name: str) -> tuple[bool, int]:
        end = period + entry.length
        closed = UNAVAILABLE in index.marks("teachers", name)[day][period:end]
        busy = bool(board.using(("teachers", name), day, period, end))
        return closed or busy, index.rank(name, offering.subject) or 0

    return Placement(day, period, None, tuple(sorted(index.candidates(offering), key=reluctance)[:1]))


def _rooms_by_habit(board: Board, entry: Entry) -> list[str | None]:
    """Fitting rooms: the offering's own first, then as the lesson lists them, or else the smallest."""
    index = board.index
    usual = {one.room for one in board.agendas.get((("offerings", entry.offering.id), None), ())}

    def order(room: str | None) -> tuple[bool, bool, bool, int]:
        spare = spare_seats(index, entry, room) or 0
        return room is None, spare < 0, room not in usual, abs(spare) if entry.lesson.rooms is None else 0

    return sorted(index.fitting_rooms(entry), key=order)


def _room_is_free(board: Board, entry: Entry, place: Placement, leaving: Collection[int], arrived: Changes) -> bool:
    index, end = board.index, place.period + entry.length
    parts = index.parts(place.room)
    for part in parts:
        if UNAVAILABLE in index.marks("rooms", part)[place.day][place.period : end]:
            return False
        if any(one.entry.number not in leaving for one in board.using(("rooms", part), place.day, place.period, end)):
            return False
    return not any(
        other
        and other.day == place.day
        and other.period < end
        and place.period < other.period + index.lessons[number].length
        and not set(parts).isdisjoint(index.parts(other.room))
        for number, other in arrived.items()
    )


def _in_other_rooms(board: Board, number: int, changes: Changes) -> Iterator[Effect]:
    entry, place = board.index.lessons[number], changes[number]
    assert place is not None
    others = {other: found for other, found in changes.items() if other != number}
    places = [replace(place, room=room) for room in _rooms_by_habit(board, entry) if room != place.room]
    free = [one for one in places if _room_is_free(board, entry, one, changes, others)]
    for one in free[:_OTHER_ROOMS_TRIED]:
        yield board.effect({**changes, number: one}, stop_at_conflict=True)
