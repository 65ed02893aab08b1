"""Turns demands that gave way into changes that a coordinator can make."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

from solver.check import Checker, check
from solver.diagnosis import phrases
from solver.diagnosis.changes import apply
from solver.diagnosis.demands import Demand
from solver.diagnosis.sentences import called
from solver.explanation import Action, Change, Relaxation
from solver.messages import Text
from solver.problem import Problem
from solver.rules import CATALOGUE, wording
from solver.rules.selection import sets_of
from solver.solution import Solution, from_rows, to_rows

_OPEN = Text("Open {times} for {who}")
_BREAK = Text("Allow lessons in the break on {times}")
_LIMIT = Text("For {who}, change “{rule}” to {value}")
_SOFTEN = Text("For {who}, make “{rule}” a wish, not a must")
_QUANTITY = Text("Have {value} × {name}, not {now}")
_FREEING: dict[str, tuple[Action, Text]] = {
    "time": ("unpin_time", Text("Let {lesson} move from its fixed time")),
    "room": ("unpin_room", Text("Let {lesson} move from its fixed room")),
    "teacher": ("unpin_teacher", Text("Let another teacher take {sheet}")),
    "needs_room": ("no_room", Text("Let {sheet} go without a room")),
    "lessons": ("set_aside", Text("Leave {sheet} out of the timetable")),
}
_FARTHEST = 12  # a limit that would move by more than this is made a wish


def remedy(problem: Problem, given: Collection[Demand], timetable: Solution) -> Relaxation | None:
    """Changes that make `timetable` clean, each of them needed. None where those for `given` do not."""
    problem, rows = replace(problem, left_out=()), to_rows(problem, timetable)

    def clean(demands: Iterable[Demand]) -> bool:
        changed = apply(problem, _changes(problem, demands, timetable))
        return check(changed, from_rows(changed, rows)).hard == 0

    needed = list(given)
    if not clean(needed):
        return None
    for demand in given if 1 < len(given) <= _FARTHEST else ():
        if clean(others := [other for other in needed if other != demand]):
            needed = others
    return Relaxation(tuple(_changes(problem, needed, timetable)))


def _changes(problem: Problem, demands: Iterable[Demand], timetable: Solution) -> Iterator[Change]:
    index, opened = problem.index, defaultdict(list)
    for demand in sorted(demands, key=lambda demand: demand.kind == "lessons"):  # rules first: they name offerings
        if demand.kind == "closed":
            opened[demand.scope, demand.name].append(demand.time)
        elif demand.kind == "rule":
            yield _ease(problem, demand, timetable)
        elif demand.kind == "equipment":
            yield _buy(problem, demand.name, timetable)
        else:
            entry, (action, text) = index.by_key[demand.name, demand.number], _FREEING[demand.kind]
            text = text.fill(lesson=phrases.lesson(entry), sheet=phrases.sheet(entry))
            yield Change(
                action, "offerings", demand.name, text, demand.number if demand.kind in ("time", "room") else None
            )
    for (scope, name), times in opened.items():
        text = (_OPEN if name else _BREAK).fill(times=phrases.times(index, times), who=called(index, scope, name))
        yield Change("open", scope, name or None, text, times=tuple(sorted(times)))


def _buy(problem: Problem, name: str, timetable: Solution) -> Change:
    used = Counter(
        (place.day, place.period + step)
        for entry, place in zip(problem.index.lessons, timetable.placements, strict=True)
        for step in range(entry.length)
        for asked in entry.lesson.equipment
        if place and asked == name
    )
    now = problem.index.equipment[name].quantity
    value = max([now, *used.values()])
    return Change("quantity", "equipment", name, _QUANTITY.fill(value=value, name=name, now=now), value=value)


def _ease(problem: Problem, demand: Demand, timetable: Solution) -> Change:
    """The nearest limit that the timetable meets or, failing one, the rule as a wish."""
    index, rule, name = problem.index, problem.rules[demand.number], demand.name or None
    who = called(index, rule.scope, name) if name else wording.whom(rule)
    title, limit = wording.demand(problem, rule), CATALOGUE[rule.kind].values(rule).get("limit")
    if limit is not None and rule.kind != "fairness":
        checker = Checker(replace(problem, rules=()))
        placed = [checker.placed(*pair) for pair in zip(index.lessons, timetable.placements, strict=True)]
        own = next(one for one in sets_of(index, demand.number, rule) if one.name == name)
        for value in (limit + sign * step for step in range(1, _FARTHEST + 1) for sign in (1, -1)):
            if value > 0 and not checker.of_set(replace(own, params={**own.params, "limit": value}), placed):
                text = _LIMIT.fill(who=who, rule=title, value=value)
                return Change("limit", rule.scope, name, text, demand.number, value=value)
    return Change("soften", rule.scope, name, _SOFTEN.fill(who=who, rule=title), demand.number)
