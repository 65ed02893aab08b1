"""Rules on which rooms are used, and on the way from one to the next."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

from solver.index import Entry, Index
from solver.messages import Text
from solver.rules.kind import Breach, Param, Params, Placed, View, flag, kind, limit
from solver.rules.pairs import back_to_back, between, each_pair, each_pair_of_a_day
from solver.rules.parts import SHIFT_AS_DAY

TOPIC = Text("Rooms")


def spare_seats(index: Index, entry: Entry, room: str | None) -> int | None:
    """Negative where the room is too small. None without a room, or where its capacity is not known."""
    capacity = index.rooms[room].capacity if room in index.rooms else None
    return None if capacity is None else capacity - entry.size


def rank_of_room(entry: Entry, room: str | None) -> int:
    """0 for the lesson's first choice. Any room not listed, and no room, come after the last."""
    listed = entry.lesson.rooms or ()
    return listed.index(room) if room in listed else len(listed)


@kind(
    TOPIC,
    Text("Lessons in a home room: {rooms}"),
    Text("{who}: {subject} on {when} is not in {rooms}"),
    Param("rooms", "rooms", Text("Rooms"), required=True),
    flag("where_possible", Text("Skip lessons that cannot use these rooms")),
    by_room=True,
    reads_rooms="name",
    timeless=True,
)
def prefer_rooms(view: View, params: Params) -> Iterator[Breach]:
    for lesson in view.lessons:
        if lesson.room not in params["rooms"] and wants_home(view.index, lesson.entry, params):
            yield Breach(1, [lesson])


def wants_home(index: Index, entry: Entry, params: Params) -> bool:
    if params["where_possible"]:
        return any(room in params["rooms"] for room in index.fitting_rooms(entry))
    return entry.lesson.wants_room


@kind(
    TOPIC,
    Text("Prefer the rooms listed first"),
    Text("{who}: {subject} on {when} is {amount} place(s) down its list of rooms"),
    by_room=True,
    reads_rooms="name",
    timeless=True,
)
def room_rank(view: View, params: Params) -> Iterator[Breach]:
    return (Breach(rank_of_room(lesson.entry, lesson.room), [lesson]) for lesson in view.lessons)


@kind(
    TOPIC,
    Text("At most {limit} empty seats"),
    Text("{who}: {subject} on {when} leaves {found} seats empty"),
    limit(Text("Seats"), default=0),
    by_room=True,
    reads_rooms="capacity",
    timeless=True,
)
def empty_seats(view: View, params: Params) -> Iterator[Breach]:
    for lesson in view.lessons:
        found = spare_seats(view.index, lesson.entry, lesson.room) or 0
        yield Breach(max(0, found - params["limit"]), [lesson], {"found": found})


@kind(
    TOPIC,
    Text("A seat for every student"),
    Text("{who}: {subject} on {when} lacks {amount} seat(s)"),
    by_room=True,
    reads_rooms="capacity",
    timeless=True,
)
def missing_seats(view: View, params: Params) -> Iterator[Breach]:
    for lesson in view.lessons:
        yield Breach(max(0, -(spare_seats(view.index, lesson.entry, lesson.room) or 0)), [lesson])


@kind(
    TOPIC,
    Text("At most {limit} different room(s) all week"),
    Text("{who}: {found} rooms, over the limit of {limit}"),
    limit(Text("Rooms"), default=1),
    reads_rooms="name",
    growing=True,
    needs=lambda entries, params: len(entries) > params["limit"],
)
def max_rooms(view: View, params: Params) -> Iterator[Breach]:
    found = len({lesson.room for lesson in view.lessons} - {None})
    yield Breach(max(0, found - params["limit"]), view.lessons, {"found": found})


@kind(
    TOPIC,
    Text("Back-to-back lessons in the same room"),
    Text("{who}: {subject} on {when} and {other} on {other_when} are in different rooms"),
    SHIFT_AS_DAY,
    by_pair=True,
    reads_rooms="name",
)
def same_room_if_adjacent(view: View, params: Params) -> Iterator[Breach]:
    return each_pair_of_a_day(view, params, lambda a, b: between(a, b) == 0 and _changes_room(a, b))


def _changes_room(a: Placed, b: Placed) -> bool:
    return None not in (a.room, b.room) and a.room != b.room


@kind(
    TOPIC,
    Text("At most {limit} minutes' walk between back-to-back lessons"),
    Text("{who}: {subject} on {when} and {other} on {other_when} are more than {limit} minutes apart"),
    limit(Text("Minutes")),
    by_pair=True,
    reads_rooms="building",
)
def travel(view: View, params: Params) -> Iterator[Breach]:
    return each_pair(view, lambda a, b: back_to_back(a, b) and view.index.minutes(a.room, b.room) > params["limit"])


@kind(
    TOPIC,
    Text("Time enough to get from one building to the next"),
    Text("{who}: {subject} on {when} and {other} on {other_when} leave {found} minute(s) for a trip of {trip}"),
    format=2,
    by_pair=True,
    reads_rooms="building",
    reads_clock=True,
)
def travel_time(view: View, params: Params) -> Iterator[Breach]:
    for a, b in combinations(view.lessons, 2):
        if a.day == b.day and (trip := view.index.minutes(a.room, b.room)):
            (start, end), (other_start, other_end) = view.span(a), view.span(b)
            if (found := max(0, other_start - end, start - other_end)) < trip:
                yield Breach(1, (a, b) if start <= other_start else (b, a), {"found": found, "trip": trip})


def _changes_building(view: View, room: str | None, other: str | None) -> bool:
    here, there = view.index.building(room), view.index.building(other)
    return None not in (here, there) and here != there


@kind(
    TOPIC,
    Text("At least {limit} period(s) to change building"),
    Text("{who}: {subject} on {when} and {other} on {other_when} leave too little time to change building"),
    limit(Text("Periods")),
    SHIFT_AS_DAY,
    by_pair=True,
    reads_rooms="building",
)
def building_gap(view: View, params: Params) -> Iterator[Breach]:
    return each_pair_of_a_day(
        view,
        params,
        lambda a, b: between(a, b) < params["limit"] and _changes_building(view, a.room, b.room),
    )


@kind(
    TOPIC,
    Text("At least {limit} period(s) to change room"),
    Text("{who}: {subject} on {when} and {other} on {other_when} leave too little time to change room"),
    limit(Text("Periods")),
    SHIFT_AS_DAY,
    format=2,
    by_pair=True,
    reads_rooms="name",
)
def room_gap(view: View, params: Params) -> Iterator[Breach]:
    return each_pair_of_a_day(view, params, lambda a, b: between(a, b) < params["limit"] and _changes_room(a, b))
