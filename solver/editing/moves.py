"""What dropping a lesson on a slot means: a plain move or a swap. Lessons that must start together move as one."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace

from solver.check import Resource
from solver.editing.board import Board, Changes, Effect
from solver.editing.placing import Starts, placements, room_is_free, rooms_to_try
from solver.problem import UNAVAILABLE, Time
from solver.rules import kinds_where
from solver.rules.kind import Placed

Arrangement = tuple[Starts, dict[int, str | None]]  # and the lessons that get other weeks

_ABOUT_ROOMS = kinds_where(lambda kind: kind.reads_rooms)  # another room may mend a breach of these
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
    """The simplest way without conflict to start a lesson at `time` or, if there is none, the simplest way.

    What stands there in the grid being looked at (`seen`; by default, the lesson's classes) takes the lesson's old
    place. If that is the tray, it goes there only with `park`. A fortnightly lesson first tries to share the slot, in
    its own weeks or its other ones. A lesson in `held` never moves: landing on it is a conflict.
    """
    room = seen[1] if seen is not None and seen[0] == "rooms" else None
    tried: list[Effect] = []
    for times, weeks in _arrangements(board, number, time, seen, held, park):
        effect = board.effect(placements(board, times, weeks, room), stop_at_conflict=True)
        if not room and effect.conflicts and all(violation.kind in _ABOUT_ROOMS for violation in effect.conflicts):
            effect = min([effect, *_in_other_rooms(board, number, effect.changes)], key=lambda one: one.rank)
        if not effect.conflicts or not (tried or is_open(board, number, time)):
            return effect
        tried.append(effect)
    return tried[0]


def to_tray(board: Board, number: int, held: Collection[int] = ()) -> Changes:
    """Takes a lesson off the grid, with those that must start with it."""
    others = (other for other in board.starting_with(number) if board.placements[other] and other not in held)
    return dict.fromkeys((number, *others))


def starts(board: Board, number: int) -> list[Time]:
    """Every time at which the lesson would end within the day."""
    index = board.index
    last = index.period_count - index.lessons[number].length
    return [(day, period) for day in range(index.day_count) for period in range(last + 1)]


def is_open(board: Board, number: int, time: Time) -> bool:
    """Whether the lesson, and those that must start with it, could start then if they had the week to themselves."""
    return all(_is_open_alone(board, one, time) for one in board.starting_with(number))


def _is_open_alone(board: Board, number: int, time: Time) -> bool:
    index, entry = board.index, board.index.lessons[number]
    day, start, end = time[0], time[1], time[1] + entry.length
    owners = [("offerings", entry.offering.id), *(("groups", name) for name in entry.leaves)]
    owners += [("teachers", name) for name in board.teachers_of(number)]
    return (
        entry.lesson.at in (None, time)
        and end <= index.period_count
        and (entry.offering.cross_shifts or index.in_one_shift(start, entry.length))
        and not any((day, period) in index.breaks for period in range(start, end))
        and not any(UNAVAILABLE in index.marks(*owner)[day][start:end] for owner in owners)
    )


def _arrangements(
    board: Board, number: int, time: Time, seen: Resource | None, held: Collection[int], park: bool
) -> list[Arrangement]:
    """The ways to make room at `time`, simplest first. In each of them, the lesson starts exactly there."""
    entry, lesson = board.index.lessons[number], board.timetable[number]
    moving = [one for one in board.starting_with(number) if one == number or _fits(board, {one: time}, held)]
    plain: Starts = dict.fromkeys(moving, time)
    own = board.weeks_of(number)
    shares: list[Arrangement] = []
    for weeks in dict.fromkeys((own, *entry.week_choices)):
        change = board.with_weeks(moving, own, weeks)
        if not _rivals(board, moving, time, seen, change):
            shares.append((plain, change))
    rivals = _rivals(board, moving, time, seen, {})
    if not rivals or any(one.entry.number in held for one in rivals):
        return shares or [(plain, {})]
    if lesson is None:
        parked = {other: None for one in rivals if park for other in to_tray(board, one.entry.number, held)}
        return [*shares, ({**plain, **parked}, {})]
    found: list[Starts] = []
    for swap in _swaps(board, lesson, moving, rivals, time, seen):
        if swap and (times := {**_with_partners(board, swap), **plain}) not in found and _fits(board, times, held):
            found.append(times)
    return [*shares, *((times, {}) for times in found)] or [(plain, {})]


def _resources(board: Board, numbers: Iterable[int], seen: Resource | None) -> list[Resource]:
    """Whose lessons make way for these: the teacher or room being looked at, or else their classes or teachers."""
    if seen is not None and seen[0] != "groups":
        return [seen]
    found = []
    for number in numbers:
        classes = [("groups", name) for name in board.index.lessons[number].leaves]
        found += classes or [("teachers", name) for name in board.teachers_of(number)]
    return list(dict.fromkeys(found))


def _rivals(
    board: Board, moving: Sequence[int], time: Time, seen: Resource | None, weeks: dict[int, str | None]
) -> list[Placed]:
    """The lessons that stand in the periods which the moving ones would take, in some week of theirs."""
    index = board.index
    found: dict[int, Placed] = {}
    for number in moving:
        entry, own = index.lessons[number], weeks.get(number, board.weeks_of(number))
        for resource in _resources(board, [number], seen):
            there = board.using(resource, *time, time[1] + entry.length)
            there = [one for one in there if one.entry.number not in moving and index.weeks.meet(one.weeks, own)]
            if resource[0] != "rooms" or not index.holds_together(resource[1], [entry, *(one.entry for one in there)]):
                found |= {one.entry.number: one for one in there}
    return list(found.values())


def _swaps(
    board: Board, lesson: Placed, moving: Sequence[int], rivals: Sequence[Placed], time: Time, seen: Resource | None
) -> list[Starts | None]:
    resources = _resources(board, moving, seen)
    exchange, trades = _exchange(board, resources, lesson, time), list(_trades(lesson, rivals))
    found = [*trades, exchange] if lesson.weeks else [exchange, *trades]  # a trade leaves the other week's lesson be
    partners = [other for one in rivals for other in board.starting_with(one.entry.number)]
    if len(partners) > len(rivals) or any(one.entry.parallel for one in rivals):
        # An option block is in the way. It can go only if its other classes swap their lessons too.
        found.append(_exchange(board, _resources(board, [*moving, *partners], None), lesson, time))
    return [*found, _slide(board, resources, lesson, time)]


def _with_partners(board: Board, times: Starts) -> Starts:
    """Adds the placed lessons that must start with these."""
    partners = ((other, time) for number, time in times.items() for other in board.starting_with(number))
    return {other: time for other, time in partners if board.placements[other]} | times


def _within(board: Board, resources: Sequence[Resource], day: int, start: int, end: int) -> list[Placed]:
    return list({one.entry.number: one for own in resources for one in board.using(own, day, start, end)}.values())


def _exchange(board: Board, resources: Sequence[Resource], lesson: Placed, time: Time) -> Starts | None:
    """Two stretches of equal length change places, widened until no lesson is cut: a double for two singles."""
    day, offset = time[0], time[1] - lesson.start
    start, end = lesson.start, lesson.end
    while True:
        here = _within(board, resources, lesson.day, start, end)
        there = _within(board, resources, day, start + offset, end + offset)
        spans = [(start, end), *((one.start, one.end) for one in here)]
        spans += [(one.start - offset, one.end - offset) for one in there]
        widened = min(span[0] for span in spans), max(span[1] for span in spans)
        if widened == (start, end):
            break
        start, end = widened
    if day == lesson.day and abs(offset) < end - start:
        return None
    going: Starts = {one.entry.number: (day, one.start + offset) for one in here}
    return going | {one.entry.number: (lesson.day, one.start - offset) for one in there}


def _trades(lesson: Placed, rivals: Sequence[Placed]) -> Iterator[Starts]:
    """The rivals go where the lesson was, starting when it started or ending when it ended."""
    for offset in (lesson.start - min(one.start for one in rivals), lesson.end - max(one.end for one in rivals)):
        yield {one.entry.number: (lesson.day, one.start + offset) for one in rivals}


def _slide(board: Board, resources: Sequence[Resource], lesson: Placed, time: Time) -> Starts | None:
    """Within a day, and between neighbours of unequal length: the lessons passed over close up."""
    length = lesson.entry.length
    if time[0] != lesson.day:
        return None
    passed = _within(board, resources, lesson.day, min(lesson.start, time[1]), max(lesson.end, time[1] + length))
    if all(one.entry.length == length for one in passed):
        return None
    offset = -length if time[1] > lesson.start else length
    return {one.entry.number: (lesson.day, one.start + offset) for one in passed}


def _fits(board: Board, times: Starts, held: Collection[int]) -> bool:
    index = board.index
    return all(
        number not in held and 0 <= time[1] <= index.period_count - index.lessons[number].length
        for number, time in times.items()
        if time
    )


def _in_other_rooms(board: Board, number: int, changes: Changes) -> Iterator[Effect]:
    entry, place = board.index.lessons[number], changes[number]
    assert place is not None
    others = {other: found for other, found in changes.items() if other != number}
    places = [replace(place, room=room) for room in rooms_to_try(board, entry) if room != place.room]
    free = [one for one in places if room_is_free(board, entry, one, changes, others)]
    for one in free[:_OTHER_ROOMS_TRIED]:
        yield board.effect({**changes, number: one}, stop_at_conflict=True)
