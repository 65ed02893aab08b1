"""The demands that always hold and that the choice of variables does not already keep."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping

from solver.diagnosis.budget import Budget
from solver.diagnosis.demands import Demand, Owner, binding
from solver.exact.algebra import ZERO, Sum, total
from solver.exact.variables import Bundle, Timing, Variables
from solver.problem import Time


def forbid_clashes(variables: Variables, budget: Budget) -> None:
    algebra, index = variables.algebra, variables.index
    people: dict[Owner, list[Bundle]] = defaultdict(list)
    for bundle in variables.bundles:
        entry = bundle.entries[0]
        for name in (*entry.offering.teachers, *variables.assigned.get(entry.offering.id, ())):
            people["teachers", name].append(bundle)
        for name in entry.leaves:
            people["groups", name].append(bundle)
    # Sub-groups with the same lessons need one set of constraints between them.
    agendas = {(tuple(bundles), name if scope == "teachers" else None) for (scope, name), bundles in people.items()}
    for (scope, name), bundles in people.items():
        budget.check()
        teacher = name if scope == "teachers" else None
        if (tuple(bundles), teacher) in agendas:
            agendas.remove((tuple(bundles), teacher))
            _one_at_a_time(variables, bundles, teacher)
    users: dict[tuple[str, int, int], list[Sum]] = defaultdict(list)
    for bundle in variables.bundles:
        budget.check()
        for timing in bundle.timings:
            for room, flag in timing.rooms.items():
                for part in index.parts(room):
                    for period in range(timing.start, timing.end):
                        users[part, timing.day, period].append(flag)
    for (pool, _, _), flags in users.items():
        budget.check()
        algebra.at_most(total(flags), len(variables.pools[pool]))


def _one_at_a_time(variables: Variables, bundles: list[Bundle], teacher: str | None) -> None:
    users: dict[Time, list[Sum]] = defaultdict(list)
    needed = 0
    for bundle in bundles:
        entry = bundle.entries[0]
        assigned = teacher is not None and entry.offering.assign_teacher
        needed += 0 if assigned else bundle.placed.constant * entry.length
        for timing in bundle.timings:
            for period in range(timing.start, timing.end) if not assigned or teacher in timing.teachers else ():
                users[timing.day, period].append(timing.teachers[teacher] if assigned else timing.on)
    # A full week leaves no period empty. It follows from the rest, but CP-SAT would be slow to see it.
    post = variables.algebra.equal if needed >= len(users) else variables.algebra.at_most
    for flags in users.values():
        post(total(flags), 1)


def share_equipment(variables: Variables, relaxed: Mapping[Demand, Sum]) -> Sum:
    """Returns the extra units that elastic quantities need."""
    algebra = variables.algebra
    users: dict[str, dict[Time, list[Sum]]] = defaultdict(lambda: defaultdict(list))
    for timing in (timing for bundle in variables.bundles for timing in bundle.timings):
        for name in timing.entry.lesson.equipment:
            for period in range(timing.start, timing.end):
                users[name][timing.day, period].append(timing.on)
    extra = ZERO
    for name, times in users.items():
        demand, quantity = Demand("equipment", "equipment", name), variables.index.equipment[name].quantity
        left = {time: max(0, quantity - variables.equipment_taken[name, *time]) for time in times}
        excesses = [total(flags) - left[time] for time, flags in times.items()]
        if demand in relaxed or variables.domains.holds(demand):
            for excess in excesses:
                algebra.at_most(excess, when=1 - relaxed.get(demand, ZERO))
        if demand in relaxed:
            extra += algebra.above(*excesses)
    return extra


def tie_elastic(variables: Variables, relaxed: Mapping[Demand, Sum], budget: Budget) -> None:
    """A choice that goes against an elastic demand makes it give way."""
    algebra = variables.algebra
    for bundle in variables.bundles:
        budget.check()
        entry = bundle.entries[0]
        lessons = Demand("lessons", "offerings", entry.offering.id)
        if lessons in relaxed:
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


def _breaches(variables: Variables, timing: Timing, owners: list[Owner]) -> Iterator[tuple[Demand, Sum]]:
    """Each demand that a choice under this timing would break, if the problem has that demand."""
    entry, index = timing.entry, variables.index
    users = [(owner, timing.on) for owner in owners]
    users += [(("teachers", name), flag) for name, flag in timing.teachers.items() if name]
    users += [(("rooms", part), flag) for room, flag in timing.rooms.items() for part in index.parts(room)]
    for owner, flag in users:
        yield from ((Demand("closed", *owner, time=(timing.day, p)), flag) for p in range(timing.start, timing.end))
    if entry.lesson.at != (timing.day, timing.start):
        yield Demand("time", "offerings", *entry.key), timing.on
    for room, flag in timing.rooms.items():
        if room != entry.lesson.room:
            yield Demand("room", "offerings", *entry.key), flag
        if room is None and None not in index.fitting_rooms(entry):
            yield Demand("needs_room", "offerings", entry.offering.id), flag
    for name, flag in timing.teachers.items():
        if name != entry.offering.pinned_teacher:
            yield Demand("teacher", "offerings", entry.offering.id), flag
