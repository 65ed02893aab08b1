"""Rules on how many lessons or students there are at once, or in some rooms."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import product

from solver.index import Index
from solver.messages import Text
from solver.problem import Time
from solver.rules.kind import Breach, Param, Params, View, flag, kind, limit, limit_of_zero
from solver.rules.rooms import TOPIC as ROOMS
from solver.rules.times import TOPIC as TIMES

ONLY_TIMES = Param("times", "times", Text("Only at these times"))
ONLY_ROOMS = Param("rooms", "rooms", Text("Only lessons in these rooms"))


def in_rooms(params: Params, room: str | None) -> bool:
    return params["rooms"] is None or room in params["rooms"]


def times_of(index: Index, params: Params) -> Sequence[Time]:
    """The rule's times. Without any, all but the breaks."""
    if params["times"] is not None:
        return sorted(set(params["times"]))
    return [time for time in product(range(index.day_count), range(index.period_count)) if time not in index.breaks]


def _moment(view: View, time: Time, found: int) -> dict[str, object]:
    return {"found": found, "day": view.day(time[0]), "time": view.index.period_name(time[1])}


@kind(
    TIMES,
    Text("At least {limit} lesson(s) at the same time"),
    Text("{who}: {found} lesson(s) on {day} at {time}, short of {limit}"),
    limit(Text("Lessons")),
    ONLY_TIMES,
    flag("empty_ok", Text("A period with no lesson is fine")),
    ONLY_ROOMS,
    format=2,
    reads_rooms="name",
    relates_sheets=True,
    always_met=limit_of_zero,
)
def min_simultaneous(view: View, params: Params) -> Iterator[Breach]:
    counted = (lesson for lesson in view.lessons if in_rooms(params, lesson.room))
    running = Counter((lesson.day, period) for lesson in counted for period in lesson.periods)
    for time in times_of(view.index, params):
        if running[time] < params["limit"] and (running[time] or not params["empty_ok"]):
            yield Breach(
                params["limit"] - running[time], view.within([time]) or view.lessons, _moment(view, time, running[time])
            )


@kind(
    TIMES,
    Text("At most {limit} student(s) at the same time"),
    Text("{who}: {found} students at once on {day} at {time}, over the limit of {limit}"),
    limit(Text("Students")),
    ONLY_TIMES,
    format=2,
    growing=True,
    relates_sheets=True,
)
def max_students_at_once(view: View, params: Params) -> Iterator[Breach]:
    present: Counter[Time] = Counter()
    for lesson in view.lessons:
        present.update({(lesson.day, period): lesson.entry.size for period in lesson.periods})
    for time in times_of(view.index, params):
        if present[time] > params["limit"]:
            yield Breach(present[time] - params["limit"], view.within([time]), _moment(view, time, present[time]))


def rooms_beside(index: Index, params: Params) -> set[str]:
    """The rooms that `alone_in_building` forbids: the others of the listed rooms' buildings."""
    buildings = set(map(index.building, params["rooms"])) - {None} if params["alone_in_building"] else set()
    return {room for room in index.rooms if index.building(room) in buildings}.difference(params["rooms"])


@kind(
    ROOMS,
    Text("At most {limit} lesson(s) in {rooms}"),
    Text("{who}: too many lessons in or beside {rooms}, such as {subject} on {when}"),
    limit(Text("Lessons")),
    Param("rooms", "rooms", Text("Rooms"), required=True),
    ONLY_TIMES,
    flag("alone_in_building", Text("Whoever uses them uses no other room of that building")),
    format=2,
    growing=True,
    reads_rooms="name",
)
def max_in_rooms(view: View, params: Params) -> Iterator[Breach]:
    lessons = view.lessons if params["times"] is None else view.within(params["times"])
    inside, beside = [lesson for lesson in lessons if in_rooms(params, lesson.room)], rooms_beside(view.index, params)
    yield Breach(max(0, len(inside) - params["limit"]), inside)
    if inside and (strays := [lesson for lesson in lessons if lesson.room in beside]):
        yield Breach(1, strays + inside)
