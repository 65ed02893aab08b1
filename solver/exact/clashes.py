"""Nobody is in two lessons at once, no room holds more than it may, and parallel lessons start together."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from solver.clock import Span, overlap
from solver.diagnosis.budget import Budget
from solver.diagnosis.demands import CLOCK, Demand, Owner
from solver.diagnosis.weeks import split_weeks
from solver.exact.algebra import ONE, ZERO, Sum, total
from solver.exact.variables import Bundle, Timing, Variables
from solver.index import Entry
from solver.problem import Time


class Use(NamedTuple):
    """`flag` says that the lesson has this timing and occupies the teacher, class or room in question."""

    timing: Timing
    flag: Sum


def keep_people_apart(variables: Variables, relaxed: Mapping[Demand, Sum], budget: Budget) -> None:
    index, agendas = variables.index, defaultdict[Owner, list[Bundle]](list)
    for bundle in variables.bundles:
        entry = bundle.entries[0]
        for name in (*entry.offering.teachers, *variables.assigned.get(entry.offering.id, ())):
            agendas["teachers", name].append(bundle)
        for name in entry.leaves:
            agendas["groups", name].append(bundle)
    done = set()  # sub-groups with the same lessons need one set of constraints between them
    for (scope, name), bundles in agendas.items():
        budget.check()
        teacher = name if scope == "teachers" else None
        held = variables.bundles_of(variables.held_in[scope, name])
        if (teacher, *bundles, *held) in done:
            continue
        done.add((teacher, *bundles, *held))
        uses = [use for bundle in (*bundles, *held) for use in _uses(bundle, teacher)]
        parts = split_weeks(index, (use.timing.week_mask for use in uses))
        given = {weeks: [use for use in uses if use.timing.week_mask & weeks] for weeks in parts}
        periods = {weeks: _by_period(own) for weeks, own in given.items()}
        always_full = _periods_needed(bundles, teacher, parts) >= sum(map(len, periods.values()))
        for weeks, own in given.items():
            by_period = periods[weeks]
            full = not held and (always_full or _periods_needed(bundles, teacher, [weeks]) >= len(by_period))
            for clique in by_period.values():
                # A full week leaves no period empty. It follows from the rest, but CP-SAT would be slow to see it.
                _at_most_one(variables, clique, teacher is None, relaxed, exactly=full)
            for clique in _by_clock(variables, own):
                _at_most_one(variables, clique, teacher is None, relaxed, exactly=False)


def _uses(bundle: Bundle, teacher: str | None) -> Iterator[Use]:
    if teacher is None or not bundle.entries[0].offering.assign_teacher:
        return (Use(timing, timing.on) for timing in bundle.timings)
    return (Use(timing, timing.teachers[teacher]) for timing in bundle.timings if teacher in timing.teachers)


def _periods_needed(bundles: list[Bundle], teacher: str | None, parts: list[int]) -> int:
    """What a teacher, or else a class, is sure to have in one week of each part. A class counts a block once."""
    longest: dict[object, int] = defaultdict(int)
    for bundle in bundles:
        entry = bundle.entries[0]
        if teacher is None or not entry.offering.assign_teacher:
            key = (teacher is None and entry.parallel) or entry
            masks = {timing.week_mask for timing in bundle.timings}
            weeks = min((sum(bool(mask & part) for part in parts) for mask in masks), default=0)
            longest[key] = max(longest[key], bundle.placed.constant * entry.length * weeks)
    return sum(longest.values())


def _by_period(uses: list[Use]) -> dict[Time, list[Use]]:
    found = defaultdict(list)
    for use in uses:
        for period in range(use.timing.start, use.timing.end):
            found[use.timing.day, period].append(use)
    return found


def _by_clock(variables: Variables, uses: list[Use], shared: bool = False) -> Iterator[list[Use]]:
    """The uses that would all be running at one minute, where no period is common to them.

    A `shared` room is only counted by the minute. Otherwise any two lessons that overlap are in some list together.
    """
    if not variables.index.clock.overlaps or not variables.domains.holds(CLOCK):
        return
    days: dict[int, list[tuple[Span, Use]]] = defaultdict(list)
    for use in uses:
        if span := variables.index.span(use.timing.entry, use.timing.start):
            days[use.timing.day].append((span, use))
    for spans in days.values():
        minutes = sorted({span[0] for span, _ in spans})
        cliques = [[use for span, use in spans if span[0] <= minute < span[1]] for minute in minutes]
        # Where periods are not listed in the order of the clock, a double can end before it starts.
        backwards = ((span, use) for span, use in spans if span[1] <= span[0] and not shared)
        cliques += [[use, *(other for around, other in spans if overlap(span, around))] for span, use in backwards]
        for clique in filter(None, cliques):
            if max(use.timing.start for use in clique) >= min(use.timing.end for use in clique):
                yield clique


def _at_most_one(
    variables: Variables, uses: list[Use], of_class: bool, relaxed: Mapping[Demand, Sum], exactly: bool
) -> None:
    """For a class, parallel lessons count as one, unless their sheet is taken out of its option block."""
    algebra, flags = variables.algebra, []
    blocks: dict[object, dict[Entry, list[Sum]]] = defaultdict(lambda: defaultdict(list))
    for timing, flag in uses:
        if of_class and timing.entry.parallel:
            blocks[timing.entry.parallel][timing.entry].append(flag)
        else:
            flags.append(flag)
    for block in blocks.values():
        running = {entry: total(own) for entry, own in block.items()}
        flags.append(algebra.any_of(running.values()))
        for entry, flag in running.items():
            if leaves := relaxed.get(Demand("parallel", "offerings", entry.offering.id)):
                others = algebra.any_of(other for rival, other in running.items() if rival is not entry)
                algebra.at_most(flag + others, 1, when=leaves)
    count = total(flags)
    if exactly:
        algebra.equal(count, 1)
    else:
        algebra.at_most(count, max(1, count.constant))  # lessons held still may clash among themselves


def fill_rooms(variables: Variables, relaxed: Mapping[Demand, Sum], budget: Budget) -> Sum:
    """Returns the extra lessons and seats that shared rooms need, where their limits are elastic."""
    index, by_room = variables.index, defaultdict[str, list[Use]](list)
    for bundle in variables.bundles:
        budget.check()
        for timing in bundle.timings:
            for room, flag in timing.rooms.items():
                for part in index.parts(room):
                    by_room[part].append(Use(timing, flag))
    extra = []
    for room, uses in by_room.items():
        budget.check()
        uses += [Use(bundle.timings[0], ONE) for bundle in variables.bundles_of(variables.held_in["rooms", room])]
        cliques, shared = [], index.rooms[room].at_once > 1
        for weeks in split_weeks(index, (use.timing.week_mask for use in uses)):
            own = [use for use in uses if use.timing.week_mask & weeks]
            cliques += [*_by_period(own).values(), *_by_clock(variables, own, shared)]
        if shared:
            extra.append(_share_room(variables, room, cliques, relaxed))
            continue
        for clique in cliques:
            count = total(use.flag for use in clique)
            variables.algebra.at_most(count, max(len(variables.pools[room]), count.constant))
    return total(extra)


def _share_room(variables: Variables, name: str, cliques: list[list[Use]], relaxed: Mapping[Demand, Sum]) -> Sum:
    algebra, room = variables.algebra, variables.index.rooms[name]
    lessons, seats = [], []
    for clique in cliques:
        count = total(use.flag for use in clique)
        lessons.append(count - max(room.at_once, count.constant))
        if room.capacity is not None:
            seated = total(use.flag * use.timing.entry.size for use in clique)
            over = seated - max(room.capacity, seated.constant if count.constant > 1 else 0)
            if any(use.timing.entry.size > room.capacity for use in clique):  # such a lesson may have the room alone
                over = algebra.above(over, when=algebra.reaches(count, 2))
            seats.append(over)
    limits = {Demand("at_once", "rooms", name): lessons, Demand("seats", "rooms", name): seats}
    return total(limit(variables, demand, excesses, relaxed) for demand, excesses in limits.items())


def limit(variables: Variables, demand: Demand, excesses: list[Sum], relaxed: Mapping[Demand, Sum]) -> Sum:
    """Allows no excess while the demand holds. Returns the largest, if the demand is elastic."""
    if demand in relaxed or variables.domains.holds(demand):
        for excess in excesses:
            variables.algebra.at_most(excess, when=1 - relaxed.get(demand, ZERO))
    return variables.algebra.above(*excesses) if demand in relaxed else ZERO


def start_together(variables: Variables, relaxed: Mapping[Demand, Sum], budget: Budget) -> None:
    """Each set of parallel lessons has a flag for each start. A lesson that is placed takes the one that is set."""
    algebra = variables.algebra
    for entries in variables.index.parallel.values():
        budget.check()
        demands = {entry: Demand("parallel", "offerings", entry.offering.id) for entry in entries}
        bound = [entry for entry, demand in demands.items() if demand in relaxed or variables.domains.holds(demand)]
        bundles = variables.bundles_of(bound)
        if len(bundles) < 2 or all(variables.is_held(bundle.entries[0]) for bundle in bundles):
            continue
        starts = {bundle: _by_start(bundle) for bundle in bundles}
        times = sorted({time for own in starts.values() for time in own})
        hinted = next((time for own in starts.values() for time, flag in own.items() if algebra.hinted(flag)), None)
        chosen = {time: algebra.new(time == hinted) for time in times}
        algebra.at_most(total(chosen.values()), 1)
        for bundle, own in starts.items():
            leaves = relaxed.get(demands[bundle.entries[0]], ZERO)
            for time, flag in chosen.items():
                post = algebra.equal if bundle.placed.constant and not leaves else algebra.at_most
                post(own.get(time, ZERO) - flag - leaves)


def _by_start(bundle: Bundle) -> dict[Time, Sum]:
    found: dict[Time, Sum] = defaultdict(lambda: ZERO)
    for timing in bundle.timings:
        found[timing.day, timing.start] += timing.on
    return found
