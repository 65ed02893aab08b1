"""Rules on when each lesson happens."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator

from solver.messages import Text
from solver.problem import AVAILABLE, PREFERRED, RELUCTANT, Time
from solver.rules.kind import SETS_AND_ROOMS, Breach, Param, Params, View, flag, kind, limit

TOPIC = Text("Times of day")
PERIODS = Param("periods", "periods", Text("Periods, on any day"), default=())
TIMES = Param("times", "times", Text("Times of the week"), default=())
PER_PERIOD = flag("per_period", Text("Count each period, not each lesson"))
LEVELS = {
    PREFERRED: Text("preferred"),
    AVAILABLE: Text("available"),
    RELUCTANT: Text("reluctant"),
}


def is_listed(params: Params, day: int, period: int) -> bool:
    return period in params["periods"] or (day, period) in params["times"]


@kind(
    TOPIC,
    Text("Follow the preferences of the availability grid"),
    Text("{who}: {subject} on {when} uses a time marked {levels}"),
    Param("costs", "costs", Text("Cost of a period"), True, (0, 0, 1), tuple(LEVELS.values())),
    scopes=("teachers", "groups", "offerings", "rooms"),
    by_time=True,
    always_met=lambda index, params: not any(params["costs"]),
)
def time_preference(view: View, params: Params) -> Iterator[Breach]:
    price = dict(zip(LEVELS, params["costs"], strict=True))
    priority = view.index.teachers[view.name].priority if view.scope == "teachers" and view.name else 1
    for lesson in view.lessons:
        marks = view.marks[lesson.day][lesson.start : lesson.end]
        if amount := sum(price.get(mark, 0) for mark in marks):
            levels = [word for mark, word in LEVELS.items() if mark in marks and price[mark]]
            yield Breach(priority * amount, [lesson], {"levels": levels})


@kind(
    TOPIC,
    Text("Start lessons only at chosen times"),
    Text("{who}: {subject} starts on {when}, outside the chosen times"),
    PERIODS,
    TIMES,
    PER_PERIOD,
    by_time=True,
)
def starts(view: View, params: Params) -> Iterator[Breach]:
    for lesson in view.lessons:
        if not is_listed(params, lesson.day, lesson.start):
            yield Breach(lesson.entry.length if params["per_period"] else 1, [lesson])


@kind(
    TOPIC,
    Text("Keep lessons out of chosen times"),
    Text("{who}: {subject} on {when} uses a time to avoid"),
    PERIODS,
    TIMES,
    PER_PERIOD,
    scopes=SETS_AND_ROOMS,
    by_time=True,
    always_met=lambda index, params: not params["periods"] and not params["times"],
)
def avoid_periods(view: View, params: Params) -> Iterator[Breach]:
    for lesson in view.lessons:
        if touched := sum(is_listed(params, lesson.day, period) for period in lesson.periods):
            yield Breach(touched if params["per_period"] else 1, [lesson])


@kind(
    TOPIC,
    Text("At most {limit} lesson(s) at the same time"),
    Text("{who}: {found} lessons at once on {day} at {time}, over the limit of {limit}"),
    limit(Text("Lessons")),
    Param("times", "times", Text("Only at these times")),
    growing=True,
    relates_sheets=True,
    needs=lambda entries, params: len(entries) > params["limit"],
)
def max_simultaneous(view: View, params: Params) -> Iterator[Breach]:
    running = Counter((lesson.day, period) for lesson in view.lessons for period in lesson.periods)
    for (day, period), found in sorted(running.items()):
        if found > params["limit"] and (params["times"] is None or (day, period) in params["times"]):
            values = {"found": found, "day": view.day(day), "time": view.index.period_name(period)}
            yield Breach(found - params["limit"], view.within([(day, period)]), values)


@kind(
    TOPIC,
    Text("The offer sheets run in parallel, at the same times"),
    Text("{who}: only some of the parallel offer sheets use {amount} period(s)"),
    scopes=("offerings", "lessons"),
    relates_sheets=True,
    needs=lambda entries, params: len({entry.offering.id for entry in entries}) > 1,
    ties="sheets",
)
def same_times(view: View, params: Params) -> Iterator[Breach]:
    """Times that some, but not all, of the set's offerings use. An offering with nothing placed is not counted."""
    used: dict[str, set[Time]] = defaultdict(set)
    for lesson in view.lessons:
        used[lesson.entry.offering.id].update((lesson.day, period) for period in lesson.periods)
    if used and (uneven := set.union(*used.values()) - set.intersection(*used.values())):
        yield Breach(len(uneven), view.within(uneven))


@kind(
    TOPIC,
    Text("Stay close to the earlier timetable"),
    Text("{subject} on {when} differs from the earlier timetable"),
    Param(
        "costs",
        "costs",
        Text("Cost of a change"),
        default=(3, 1, 3),
        parts=(Text("time"), Text("room"), Text("teacher")),
    ),
    scopes=("offerings",),
    by_time=True,
    by_room=True,
    reads_rooms="name",
    sees_planning=True,
    always_met=lambda index, params: not any(params["costs"]),
)
def keep_previous(view: View, params: Params) -> Iterator[Breach]:
    for lesson in view.lessons:
        if before := lesson.entry.lesson.previous:
            changes = (
                before.at != (lesson.day, lesson.start) or before.weeks not in (None, lesson.weeks),
                before.room != lesson.room,
                lesson.entry.offering.assign_teacher and before.teachers != lesson.teachers,
            )
            yield Breach(sum(cost for cost, changed in zip(params["costs"], changes, strict=True) if changed), [lesson])
