"""Rules on how lessons with different tags stand to each other."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, product

from solver.index import Entry, Index
from solver.messages import Text
from solver.problem import Time
from solver.rules.kind import WINDOWS, Breach, Param, Params, Placed, View, flag, kind, limit, limit_of_zero, windows_of
from solver.rules.pairs import between, each
from solver.rules.parts import SHIFT_AS_DAY, days_between
from solver.rules.usage import ONLY_ROOMS, in_rooms

TOPIC = Text("Tags")


def has_any(entry: Entry, tags: tuple[str, ...]) -> bool:
    return not entry.tags.isdisjoint(tags)


@kind(
    TOPIC,
    Text("At least {limit} period(s) from one tag to another"),
    Text("{who}: {other} on {other_when} comes less than {limit} period(s) after {subject}"),
    limit(Text("Periods")),
    Param("first_tags", "tags", Text("After these tags"), required=True),
    Param("then_tags", "tags", Text("Before these tags"), required=True),
    SHIFT_AS_DAY,
    flag("across_shifts", Text("Only from one shift to another")),
    format=2,
    growing=True,
    always_met=limit_of_zero,
    needs=lambda entries, params: (
        len(entries) > 1
        and all(any(has_any(entry, params[name]) for entry in entries) for name in ("first_tags", "then_tags"))
    ),
)
def gap_after_tag(view: View, params: Params) -> Iterator[Breach]:
    firsts, thens = (
        [lesson for lesson in view.lessons if has_any(lesson.entry, params[name])]
        for name in ("first_tags", "then_tags")
    )

    def too_soon(a: Placed, b: Placed) -> bool:
        exempt = params["across_shifts"] and not days_between(view.index, {"per_shift": True}, a, b)
        return not exempt and not days_between(view.index, params, a, b) and 0 <= b.start - a.end < params["limit"]

    return each(product(firsts, thens), too_soon)


def tag_windows(index: Index, params: Params) -> tuple[tuple[Time, ...], ...]:
    windows = windows_of(index, params)
    times = dict.fromkeys(time for window in windows for time in window)
    return tuple((time,) for time in times) if params["each_period"] else windows


@kind(
    TOPIC,
    Text("At most {limit} of some tags together"),
    Text("{who}: {tags} together from {when}, over the limit of {limit}"),
    limit(Text("Tags"), default=1),
    Param("among", "tags", Text("Among these tags"), required=True),
    WINDOWS,
    flag("each_period", Text("Look at each period alone")),
    ONLY_ROOMS,
    format=2,
    growing=True,
    reads_rooms="name",
    relates_sheets=True,
    needs=lambda entries, params: (
        len({tag for entry in entries for tag in entry.tags} & {*params["among"]}) > params["limit"]
    ),
)
def max_tags(view: View, params: Params) -> Iterator[Breach]:
    """The different tags in each window, over the limit."""
    running: dict[Time, list[int]] = {}
    for number, lesson in enumerate(view.lessons):
        for period in (
            lesson.periods if has_any(lesson.entry, params["among"]) and in_rooms(params, lesson.room) else ()
        ):
            running.setdefault((lesson.day, period), []).append(number)
    for window in tag_windows(view.index, params):
        lessons = [view.lessons[number] for number in sorted({n for time in window for n in running.get(time, ())})]
        found = sorted({tag for lesson in lessons for tag in lesson.entry.tags}.intersection(params["among"]))
        if len(found) > params["limit"]:
            yield Breach(len(found) - params["limit"], lessons, {"tags": found})


def first_tag(entry: Entry, params: Params) -> str | None:
    return next((tag for tag in params["among"] if tag in entry.tags), None)


@kind(
    TOPIC,
    Text("Lessons with different tags never at once"),
    Text("{who}: {subject} on {when} and {other} on {other_when} overlap"),
    Param("among", "tags", Text("Among these tags"), required=True),
    format=2,
    growing=True,
    relates_sheets=True,
    needs=lambda entries, params: len({first_tag(entry, params) for entry in entries} - {None}) > 1,
)
def tags_not_overlapping(view: View, params: Params) -> Iterator[Breach]:
    """The periods that two lessons of different tags share. A lesson with several has the first that is listed."""
    tagged = [lesson for lesson in view.lessons if has_any(lesson.entry, params["among"])]
    pairs = ((a, b) for a, b in combinations(tagged, 2) if a.day == b.day and between(a, b) < 0)
    return each(pairs, lambda a, b: first_tag(a.entry, params) != first_tag(b.entry, params) and -between(a, b))
