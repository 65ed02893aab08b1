"""How few rooms would do: gives up the least used room for as long as a timetable remains."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import replace

from solver.check import check
from solver.control import Settings
from solver.diagnosis import diagnose
from solver.diagnosis.budget import Budget
from solver.diagnosis.context import CheckContext
from solver.diagnosis.weeks import attendances
from solver.index import Entry, Index
from solver.messages import Text
from solver.problem import Problem, Rule
from solver.solution import Solution
from solver.whatif.answer import NO_TIMETABLE, SMALL_LESSONS, Answer, attempt, best_of, is_clean
from solver.whatif.copies import switched_off, without_rooms

_HEADLINE = Text("{count} of the {total} room(s) would do.")
_KEPT, _SPARE = Text("In use: {rooms}."), Text("Not needed: {rooms}.")
_PROVED = Text("It is proved that fewer cannot do.")
_BOUND = Text("At least {bound} are needed. More time may find a smaller number than {count}.")
_COST = Text("The best timetable found costs {fewer} with these rooms, and {every} with all of them.")


def fewest_rooms(problem: Problem, settings: Settings, budget: Budget) -> Answer:
    """A combined room counts as its parts."""
    index, quick = problem.index, replace(settings, stop_at_feasible=True)
    best = attempt(problem, quick, budget.share(0.4)) if not diagnose(problem) else None
    if best is None or not is_clean(problem, best):
        return Answer(NO_TIMETABLE)
    plain, bound = [room.name for room in problem.rooms if not room.parts], _lower_bound(problem)
    small = len(index.lessons) <= SMALL_LESSONS and len(plain) == len(problem.rooms)
    best = _give_up_rooms(problem, best, bound, quick, budget.share(0.4 if small else 0.7))
    if small and len(_use(index, best)) > bound:
        musts = tuple(rule if rule.hard and rule.kind != "fairness" else switched_off(rule) for rule in problem.rules)
        counted = replace(problem, rules=(*musts, Rule("max_rooms", "lessons", "all", 1, {"limit": 0})))
        found = attempt(counted, settings, budget.share(0.5), best, "exact")
        # The rule counts the rooms of each week and takes the mean, which may be fewer than the whole term uses.
        bound = max(bound, math.ceil(found.bound or 0))
        if is_clean(problem, found) and len(_use(index, found)) <= len(_use(index, best)):
            best = found
    spare = [name for name in plain if name not in _use(index, best)]
    fewer = best_of(without_rooms(problem, spare), settings, budget.share(0.5), best)
    every = best_of(problem, settings, budget, fewer)
    used = [name for name in plain if name not in spare]
    details = [text.fill(rooms=rooms) for text, rooms in ((_KEPT, used), (_SPARE, spare)) if rooms]
    details.append(_PROVED if len(used) <= bound else _BOUND.fill(bound=bound, count=len(used)))
    if spare and (costs := [check(problem, one).cost for one in (fewer, every)])[0]:
        details.append(_COST.fill(fewer=costs[0], every=costs[1]))
    return Answer(_HEADLINE.fill(count=len(used), total=len(plain)), tuple(details))


def _plain(index: Index, room: str | None) -> tuple[str, ...]:
    return () if room is None else index.rooms[room].parts or (room,)


def _use(index: Index, solution: Solution) -> Counter[str]:
    """Periods, for each room in use."""
    found: Counter[str] = Counter()
    for entry, place in zip(index.lessons, solution.placements, strict=True):
        found.update(dict.fromkeys(_plain(index, place.room) if place else (), entry.length))
    return found


def _give_up_rooms(problem: Problem, best: Solution, bound: int, settings: Settings, budget: Budget) -> Solution:
    index, needed = problem.index, set[str]()
    while not budget.over and len(use := _use(index, best)) > bound and not needed.issuperset(use):
        room = min((name for name in use if name not in needed), key=use.__getitem__)
        closed = {row.name for row in problem.rooms if not row.parts and row.name not in use} | {room}
        copy = without_rooms(problem, closed)
        found = None if diagnose(copy) else attempt(copy, settings, budget.share(0.12), best)
        if found is not None and is_clean(copy, found):
            best = found
        else:
            needed.add(room)
    return best


def _lower_bound(problem: Problem) -> int:
    """Each family of rooms that lessons choose among must hold those lessons, in each week and each shift."""
    index, context = problem.index, CheckContext(problem)
    users: dict[tuple[str | None, ...], list[Entry]] = {}
    for entry in index.lessons:
        users.setdefault(index.fitting_rooms(entry), []).append(entry)
    families: list[tuple[set[str], list[Entry]]] = []
    for rooms, entries in users.items():
        if None not in rooms:
            names = {part for room in rooms for part in _plain(index, room)}
            kin = [family for family in families if family[0] & names]
            families = [family for family in families if not family[0] & names]
            families.append((names.union(*(own for own, _ in kin)), entries + [e for _, own in kin for e in own]))
    bound = 0
    for names, entries in families:
        at_once = max((index.rooms[name].at_once for name in names), default=1)
        parts = [[entry for entry in entries if not context.reach[entry] & ~shift] for shift in context.shifts]
        bound += max(
            math.ceil(
                sum(entry.length * given.get(entry, 0) for entry in part)
                / (scale * at_once * context.reach_of(part).bit_count())
            )
            for _, scale, given in attendances(index, entries)
            for part in filter(None, [entries, *parts])
        )
    return bound
