"""Rules on how often the building, the room or the kind of lesson changes within a day."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import pairwise

from solver.messages import Text
from solver.rules.kind import Breach, Params, Placed, View, flag, kind, limit
from solver.rules.parts import ONLY_PERIODS, SHIFT_AS_DAY, parts_of_day
from solver.rules.rooms import TOPIC as ROOMS
from solver.rules.tags import TOPIC as TAGS

_PARAMS = (
    limit(Text("Changes a day")),
    flag("per_week", Text("The limit is for the whole week")),
    ONLY_PERIODS,
    SHIFT_AS_DAY,
)


def _changes(view: View, params: Params, marks: Callable[[Placed], frozenset[str | None]]) -> Iterator[Breach]:
    """A change is a lesson that shares no mark with the one before it. Lessons without a mark are passed over."""
    marked = [lesson for lesson in view.lessons if marks(lesson) - {None}]
    marked.sort(key=lambda lesson: (lesson.day, lesson.start, lesson.entry.number))
    days: dict[tuple[int, int], list[tuple[Placed, Placed]]] = {}
    for number, part in enumerate(parts_of_day(view.index, params)):
        for a, b in pairwise(lesson for lesson in marked if not set(part).isdisjoint(lesson.periods)):
            if a.day == b.day and marks(a).isdisjoint(marks(b)):
                days.setdefault((0, 0) if params["per_week"] else (a.day, number), []).append((a, b))
    for _, found in sorted(days.items(), key=lambda item: item[0]):
        values = {"found": len(found), "days": list(map(view.day, sorted({a.day for a, _ in found})))}
        yield Breach(max(0, len(found) - params["limit"]), [lesson for pair in found for lesson in pair], values)


@kind(
    ROOMS,
    Text("At most {limit} change(s) of building"),
    Text("{who}: {found} change(s) of building ({days}), over the limit of {limit}"),
    *_PARAMS,
    reads_rooms="building",
    growing=True,
)
def max_building_changes(view: View, params: Params) -> Iterator[Breach]:
    return _changes(view, params, lambda lesson: frozenset([view.index.building(lesson.room)]))


@kind(
    ROOMS,
    Text("At most {limit} change(s) of room"),
    Text("{who}: {found} change(s) of room ({days}), over the limit of {limit}"),
    *_PARAMS,
    format=2,
    reads_rooms="name",
    growing=True,
)
def max_room_changes(view: View, params: Params) -> Iterator[Breach]:
    return _changes(view, params, lambda lesson: frozenset([lesson.room]))


@kind(
    TAGS,
    Text("At most {limit} change(s) of tag"),
    Text("{who}: {found} change(s) of tag ({days}), over the limit of {limit}"),
    *_PARAMS,
    format=2,
    needs=lambda entries, params: len({entry.tags for entry in entries if entry.tags}) > 1,
)
def max_tag_changes(view: View, params: Params) -> Iterator[Breach]:
    return _changes(view, params, lambda lesson: frozenset(lesson.entry.tags))
