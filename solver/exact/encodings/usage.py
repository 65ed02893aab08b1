"""Rules on how many lessons, students or tags there are at once, or in some rooms."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace
from itertools import combinations

from solver.exact.algebra import ONE, Sum, total
from solver.exact.penalty import Penalty
from solver.exact.set_view import SetView, encodes, summed
from solver.exact.variables import Timing
from solver.rules.parts import day_of, part_numbers
from solver.rules.tags import first_tag, has_any, tag_windows
from solver.rules.usage import rooms_beside, times_of


def _in(view: SetView, rooms: Collection[str] | None) -> list[Timing]:
    """The set's timings, each on only while its lesson is in one of these rooms."""
    if rooms is None:
        return view.timings
    flags = ((timing, total(flag for room, flag in timing.rooms.items() if room in rooms)) for timing in view.timings)
    return [replace(timing, on=view.part(timing, flag)) for timing, flag in flags if flag]


@encodes()
def min_simultaneous(view: SetView, penalty: Penalty) -> None:
    running = view.covering(_in(view, view.params["rooms"]))
    for time in times_of(view.index, view.params):
        counts = view.algebra.any_of(running[time]) if view.params["empty_ok"] else ONE
        penalty.add(counts * view.params["limit"] - total(running[time]))


@encodes()
def max_students_at_once(view: SetView, penalty: Penalty) -> None:
    present = view.covering(replace(timing, on=timing.on * timing.entry.size) for timing in view.timings)
    for time in times_of(view.index, view.params):
        penalty.add(total(present[time]) - view.params["limit"])


@encodes()
def max_in_rooms(view: SetView, penalty: Penalty) -> None:
    times = None if view.params["times"] is None else set(view.params["times"])

    def using(rooms: Collection[str]) -> list[Sum]:
        return [
            timing.on
            for timing in _in(view, rooms)
            if times is None or any((timing.day, period) in times for period in range(timing.start, timing.end))
        ]

    inside = using(view.params["rooms"])
    penalty.add(total(inside) - view.params["limit"])
    if beside := using(rooms_beside(view.index, view.params)):
        penalty.add(view.algebra.any_of(inside) + view.algebra.any_of(beside) - 1)


@encodes()
def max_tags(view: SetView, penalty: Penalty) -> None:
    timings = _in(view, view.params["rooms"])
    tags = [
        view.covering(timing for timing in timings if tag in timing.entry.tags)
        for tag in dict.fromkeys(view.params["among"])
    ]
    for window in tag_windows(view.index, view.params):
        found = total(
            view.algebra.any_of(flag for time in window for flag in running.get(time, ())) for running in tags
        )
        penalty.add(found - view.params["limit"])


@encodes()
def gap_after_tag(view: SetView, penalty: Penalty) -> None:
    def tagged(name: str) -> list[tuple[int, Timing]]:
        timings = (timing for timing in view.timings if has_any(timing.entry, view.params[name]))
        return [(day_of(view.index, view.params, timing.day, timing.start), timing) for timing in timings]

    starting: dict[int, dict[int, Sum]] = defaultdict(dict)
    for (day, start), flag in summed(((day, timing.start), timing.on) for day, timing in tagged("then_tags")).items():
        starting[day][start] = flag
    shifts, across = part_numbers(view.index, {"per_shift": True}), view.params["across_shifts"]
    endings = summed(
        ((day, timing.end, shifts[timing.start] if across else None), timing.on) for day, timing in tagged("first_tags")
    )
    for (day, end, exempt), ending in endings.items():
        later = ((start, flag) for start, flag in starting[day].items() if shifts[start] != exempt)
        soon = total(flag for start, flag in later if 0 <= start - end < view.params["limit"])
        penalty.product(ending, view.most_at_once, soon, view.size)


@encodes()
def tags_not_overlapping(view: SetView, penalty: Penalty) -> None:
    tags = [
        view.covering(timing for timing in view.timings if first_tag(timing.entry, view.params) == tag)
        for tag in dict.fromkeys(view.params["among"])
    ]
    for one, other in combinations(tags, 2):
        for time, flags in one.items():
            penalty.product(total(flags), view.most_at_once, total(other.get(time, ())), view.most_at_once)
