"""Equipment, and the link between a lesson's choices and the demands that may be relaxed to allow them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping

from solver.diagnosis.budget import Budget
from solver.diagnosis.demands import CLOSING, Demand, Owner, binding
from solver.diagnosis.weeks import split_weeks
from solver.exact.algebra import Sum, total
from solver.exact.clashes import limit
from solver.exact.variables import Timing, Variables


def share_equipment(variables: Variables, relaxed: Mapping[Demand, Sum]) -> Sum:
    """Returns the extra units that elastic quantities need."""
    users: dict[str, list[Timing]] = defaultdict(list)  # once for each unit asked
    for bundle in variables.bundles:
        for name in bundle.entries[0].lesson.equipment:
            users[name] += bundle.timings
    extra = []
    for name, timings in users.items():
        timings += [variables.bundles_of([entry])[0].timings[0] for entry in variables.held_in["equipment", name]]
        asked = defaultdict(list)
        for weeks in split_weeks(variables.index, (timing.week_mask for timing in timings)):
            for timing in timings:
                for period in range(timing.start, timing.end) if timing.week_mask & weeks else ():
                    asked[weeks, timing.day, period].append(timing.on)
        quantity = variables.index.equipment[name].quantity
        excesses = [units - max(quantity, units.constant) for units in map(total, asked.values())]
        extra.append(limit(variables, Demand("equipment", "equipment", name), excesses, relaxed))
    return total(extra)


def tie_elastic(variables: Variables, relaxed: Mapping[Demand, Sum], budget: Budget) -> Sum:
    """A choice that goes against an elastic demand sets that demand's flag in `relaxed`.

    A sheet is left out whole, but planning hours one by one: returns how many of those.
    """
    algebra, left_out = variables.algebra, []
    for bundle in variables.bundles:
        budget.check()
        entry = bundle.entries[0]
        lessons = Demand("lessons", "offerings", entry.offering.id)
        if lessons in relaxed and entry.offering.planning:
            left_out.append(len(bundle.entries) - bundle.placed)
            algebra.at_most(left_out[-1], when=1 - relaxed[lessons])
        elif lessons in relaxed:
            algebra.equal(bundle.placed - (1 - relaxed[lessons]) * len(bundle.entries))
        owners = binding(variables.index, entry)
        against: dict[Demand, list[Sum]] = defaultdict(list)
        for timing in bundle.timings:
            for demand, flag in _breaches(variables, timing, owners):
                if demand in relaxed:
                    against[demand].append(flag)
        for demand, flags in against.items():
            for flag in [total(flags)] if len(bundle.entries) == 1 else flags:
                algebra.at_most(flag - relaxed[demand])
    return total(left_out)


def _breaches(variables: Variables, timing: Timing, owners: list[Owner]) -> Iterator[tuple[Demand, Sum]]:
    """Each demand that a choice under this timing would break, if the problem has that demand."""
    entry, index = timing.entry, variables.index
    users = [(owner, timing.on) for owner in owners]
    users += [(("teachers", name), flag) for name, flag in timing.teachers.items() if name]
    users += [(("rooms", part), flag) for room, flag in timing.rooms.items() for part in index.parts(room)]
    times = [(timing.day, period) for period in range(timing.start, timing.end)]
    for owner, flag in users:
        yield from ((Demand(kind, *owner, time=time), flag) for kind in CLOSING for time in times)
    if entry.lesson.at != (timing.day, timing.start):
        yield Demand("time", "offerings", *entry.key), timing.on
    if timing.weeks not in entry.week_choices:
        yield Demand("weeks", "offerings", entry.offering.id), timing.on
    for room, flag in timing.rooms.items():
        if room != entry.lesson.room:
            yield Demand("room", "offerings", *entry.key), flag
        if room is None and None not in index.fitting_rooms(entry):
            yield Demand("needs_room", "offerings", entry.offering.id), flag
    for name, flag in timing.teachers.items():
        if name != entry.offering.pinned_teacher:
            yield Demand("teacher", "offerings", entry.offering.id), flag
