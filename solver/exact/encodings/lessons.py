"""Rules that price each lesson, offering or moment alone."""

from __future__ import annotations

from collections import defaultdict
from functools import cache

from solver.diagnosis.sets import room_amount, teacher_amount, time_amount
from solver.exact.algebra import ONE, Sum, total
from solver.exact.penalty import Penalty
from solver.exact.set_view import SetView, encodes
from solver.rules import kinds_where
from solver.rules.staff import has_classes, hours_off


@encodes(*kinds_where(lambda kind: kind.by_time or kind.by_room))
def each_lesson(view: SetView, penalty: Penalty) -> None:
    kind, index = view.set.kind, view.index
    for bundle in view.bundles:
        entry, parts = bundle.entries[0], []
        price = cache(lambda room, entry=entry: room_amount(index, view.set, entry, room))
        for timing in bundle.timings:
            if kind.by_time:
                parts.append(timing.on * time_amount(index, view.set, entry, timing.day, timing.start, timing.weeks))
            if kind.by_room:
                parts += [view.part(timing, flag) * price(room) for room, flag in timing.rooms.items() if price(room)]
            if kind.name == "keep_previous":
                parts += [
                    flag * teacher_amount(view.set, entry, name) for name, flag in timing.teachers.items() if name
                ]
        penalty.add_each(parts)


@encodes()
def max_simultaneous(view: SetView, penalty: Penalty) -> None:
    for time, flags in view.covering(view.timings).items():
        if view.params["times"] is None or time in view.params["times"]:
            penalty.add(total(flags) - view.params["limit"])


@encodes()
def same_times(view: SetView, penalty: Penalty) -> None:
    offerings = view.by_offering()
    grids = [view.grid(timings) for timings in offerings]
    required = [any(view.is_certain(timing.entry) for timing in timings) for timings in offerings]
    present = [
        ONE if always else view.algebra.any_of(timing.on for timing in timings)
        for timings, always in zip(offerings, required, strict=True)
    ]
    for day in view.days:
        for period in view.periods:
            used = view.algebra.any_of(grid[day][period] for grid in grids)
            penalty.add(*(used + there - grid[day][period] - 1 for there, grid in zip(present, grids, strict=True)))


@encodes()
def subject_rank(view: SetView, penalty: Penalty) -> None:
    assigned = defaultdict(list)
    for bundle in view.bundles:
        if bundle.entries[0].offering.assign_teacher:
            assigned[bundle.entries[0].offering.id].append(bundle)
    for name, bundles in assigned.items():
        entry, teacher = bundles[0].entries[0], str(view.set.name)
        firsts = [bundle.entries[0] for bundle in bundles]
        if any(map(view.is_certain, firsts)) and not any(map(view.variables.is_held, firsts)):
            teaches = total(flag for who, flag in view.variables.assigned[name].items() if who == teacher)
        else:
            teaches = view.algebra.reaches(total(bundle.placed for bundle in bundles), 1)
        penalty.add(teaches * (view.index.rank(teacher, entry.offering.subject) or 0))


@encodes()
def load(view: SetView, penalty: Penalty) -> None:
    """Counts periods times the weight of their weeks, which is a whole number."""
    algebra, weeks = view.algebra, view.index.weeks
    parts, reachable = [], {0}
    for bundle in view.bundles:
        length = bundle.entries[0].length
        if not bundle.entries[0].offering.planning:
            weights = {timing: length * weeks.weight(timing.week_mask) for timing in bundle.timings}
            least = min(weights.values(), default=0)
            parts += [bundle.placed * least, *(timing.on * (weight - least) for timing, weight in weights.items())]
            amounts = {*weights.values(), *([] if bundle.placed.constant else [0])}
            for _ in bundle.entries:
                reachable = {before + amount for before in reachable for amount in amounts}
    periods, most = total(parts), max(reachable)
    off = {count: hours_off(view.index, str(view.set.name), count / weeks.total_weight) for count in sorted(reachable)}
    if penalty.strict:
        allowed = [count for count, hours in off.items() if not hours]
        penalty.outside(periods, min(allowed, default=most + 1), max(allowed, default=None))
    elif any(off.values()):
        penalty.fractions += [(flag, off[count]) for count, flag in algebra.one_hot(periods, off).items()]


@encodes()
def planning_in_taught_shifts(view: SetView, penalty: Penalty) -> None:
    if not has_classes(view.index.of_teacher.get(str(view.set.name), ())):
        return
    planning: dict[str | None, list[Sum]] = defaultdict(list)
    teaching: dict[str | None, list[Sum]] = defaultdict(list)
    for timing in view.timings:
        if timing.entry.offering.planning or timing.entry.leaves:
            (teaching if timing.entry.leaves else planning)[view.index.shifts[timing.start]].append(timing.on)
    for shift, flags in planning.items():
        penalty.add(view.algebra.any_of(flags) - view.algebra.any_of(teaching[shift]))
