"""Turns relaxed demands into changes that a coordinator can make."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace

from solver.check import Checker, check
from solver.diagnosis import phrases
from solver.diagnosis.changes import apply
from solver.diagnosis.demands import CLOSING, Demand
from solver.diagnosis.sentences import called
from solver.diagnosis.weeks import other_weeks
from solver.explanation import Action, Change, Relaxation
from solver.index import Index
from solver.messages import Text
from solver.problem import Problem
from solver.rules import CATALOGUE, wording
from solver.rules.kind import Placed
from solver.rules.selection import sets_of
from solver.solution import Placement, Solution

_OPEN = Text("Open {times} for {who}")
_OPEN_SHIFT = Text("Open {times} for {who}, outside the usual shift")
_BREAK = Text("Allow lessons in the break on {times}")
_REWORDED = Text("For {who}, change “{rule}” to “{wanted}”")
_LIMIT = Text("For {who}, change “{rule}” to {value}")
_SOFTEN = Text("For {who}, make “{rule}” a wish, not a must")
_QUANTITY = Text("Have {value} × {name}, not {now}")
_AT_ONCE = Text("Let {name} take {value} lessons at once, not {now}")
_CAPACITY = Text("Let {name} take {value} people, not {now}")
_PLANNING = Text("Put {value} period(s) of {name}'s planning hours in the timetable, not {now}")
_FREEING: dict[str, tuple[Action, Text]] = {
    "time": ("unpin_time", Text("Let {lesson} move from its fixed time")),
    "room": ("unpin_room", Text("Let {lesson} move from its fixed room")),
    "teacher": ("unpin_teacher", Text("Let another teacher take {sheet}")),
    "weeks": ("unpin_weeks", Text("Let {sheet} be given in the weeks of {sets}")),
    "parallel": ("leave_block", Text("Take {sheet} out of the option block “{label}”")),
    "needs_room": ("no_room", Text("Let {sheet} go without a room")),
    "lessons": ("set_aside", Text("Leave {sheet} out of the timetable")),
}
_FARTHEST = 12  # a limit that would move by more than this is made a wish


def has_remedy(demand: Demand) -> bool:
    """No edit of one record drops a clash on the clock, or the shifts that bind planning hours."""
    return demand.kind != "clock" and (demand.kind, demand.scope) != ("shift", "offerings")


def remedy(problem: Problem, given: Collection[Demand], timetable: Solution) -> Relaxation | None:
    """Changes that make `timetable` clean, each of them needed. None where those for `given` do not."""
    problem = replace(problem, left_out=())

    def working(demands: Collection[Demand]) -> list[Change] | None:
        # A smaller lunch excuses fewer gaps, so a new limit may break another rule where a wish does not.
        for new_limits in (True, False) if any(demand.kind == "rule" for demand in demands) else (True,):
            changes = list(_changes(problem, demands, timetable, new_limits))
            changed = apply(problem, changes)
            if not check(changed, _carried(problem, timetable, changed)).hard:
                return changes
        return None

    needed = list(given)
    if (best := working(needed)) is None:
        return None
    for demand in given if 1 < len(given) <= _FARTHEST else ():
        if (fewer := working(others := [other for other in needed if other != demand])) is not None:
            needed, best = others, fewer
    return Relaxation(tuple(best))


def _carried(problem: Problem, timetable: Solution, changed: Problem) -> Solution:
    """The same timetable, for a problem that may have lost lessons. Planning hours that have a place come first."""
    places: dict[str, list[Placement | None]] = {}
    for name, entries in problem.index.of_offering.items():
        own = [timetable.placements[entry.number] for entry in entries]
        places[name] = sorted(own, key=lambda place: place is None) if problem.index.offerings[name].planning else own
    by_key = {(name, position): place for name, own in places.items() for position, place in enumerate(own)}
    return Solution(tuple(by_key.get(entry.key) for entry in changed.index.lessons))


def _changes(problem: Problem, demands: Collection[Demand], timetable: Solution, new_limits: bool) -> Iterator[Change]:
    index, opened = problem.index, defaultdict(list)
    # The timetable may use sets of weeks that no lesson names until these changes are made.
    unpinned = [_free(index, demand) for demand in demands if demand.kind == "weeks"]
    checker = Checker(replace(apply(problem, unpinned) if unpinned else problem, rules=()))
    placed = [checker.placed(*pair) for pair in zip(checker.index.lessons, timetable.placements, strict=False)]
    for demand in sorted(demands, key=lambda demand: demand.kind == "lessons"):  # rules first: they name offerings
        if demand.kind in CLOSING:
            opened[demand.scope, demand.name].append(demand)
        elif demand.kind == "rule":
            yield _ease(problem, demand, checker, placed, new_limits)
        elif demand.kind in ("equipment", "at_once", "seats"):
            yield _enlarge(checker, demand, placed)
        elif demand.kind == "lessons" and index.offerings[demand.name].planning:
            yield _less_planning(index, demand, timetable)
        else:
            yield _free(index, demand)
    for (scope, name), own in opened.items():
        times = sorted({demand.time for demand in own})
        template = _BREAK if not name else _OPEN_SHIFT if any(demand.kind == "shift" for demand in own) else _OPEN
        text = template.fill(times=phrases.times(index, times), who=called(index, scope, name))
        yield Change("open", scope, name or None, text, times=tuple(times))


def _free(index: Index, demand: Demand) -> Change:
    entry, (action, text) = index.by_key[demand.name, demand.number], _FREEING[demand.kind]
    text = text.fill(lesson=phrases.lesson(entry), sheet=phrases.sheet(entry), label=entry.offering.parallel)
    if demand.kind == "weeks":
        entries = index.of_offering[demand.name]
        sets = dict.fromkeys(name for one in entries for name in one.lesson.weeks + other_weeks(index, one))
        text = text.fill(sheet=phrases.sheet(entry), sets=phrases.either(sets))
    return Change(action, "offerings", demand.name, text, demand.number if demand.kind in ("time", "room") else None)


def _less_planning(index: Index, demand: Demand, timetable: Solution) -> Change:
    entries, name = index.of_offering[demand.name], index.offerings[demand.name].teachers[0]
    value = sum(entry.length for entry in entries if timetable.placements[entry.number])
    text = _PLANNING.fill(value=value, name=name, now=sum(entry.length for entry in entries))
    return Change("planning", "teachers", name, text, value=value)


def _enlarge(checker: Checker, demand: Demand, placed: list[Placed | None]) -> Change:
    """Raises a quantity of equipment, or a limit of a shared room, to what the timetable needs."""
    index, name = checker.index, demand.name
    lessons = checker.agendas(placed).get((demand.scope, name), [])
    crowds = list(_at_once(index, lessons, by_clock=demand.scope == "rooms"))
    action: Action
    if demand.kind == "seats":
        action, text, now = "capacity", _CAPACITY, index.rooms[name].capacity or 0
        needed = [sum(lesson.entry.size for lesson in crowd) for crowd in crowds if len(crowd) > 1]
    elif demand.kind == "at_once":
        action, text, now, needed = "at_once", _AT_ONCE, index.rooms[name].at_once, list(map(len, crowds))
    else:
        action, text, now, needed = "quantity", _QUANTITY, index.equipment[name].quantity, list(map(len, crowds))
    value = max([now, *needed])
    return Change(action, demand.scope, name, text.fill(value=value, name=name, now=now), value=value)


def _at_once(index: Index, lessons: list[Placed], by_clock: bool) -> Iterator[list[Placed]]:
    """The lessons that are under way as each of them starts, in each week."""
    for weeks in index.weeks.told_apart(lesson.weeks for lesson in lessons):
        given = [lesson for lesson in lessons if index.weeks.mask(lesson.weeks) & weeks]
        for first in given:
            day = [lesson for lesson in given if lesson.day == first.day]
            yield [lesson for lesson in day if first.start in lesson.periods]
            if by_clock and (start := index.span(first.entry, first.start)):
                spans = ((lesson, index.span(lesson.entry, lesson.start)) for lesson in day)
                yield [lesson for lesson, span in spans if span and span[0] <= start[0] < span[1]]


def _ease(problem: Problem, demand: Demand, checker: Checker, placed: list[Placed | None], new_limit: bool) -> Change:
    """The nearest limit that the timetable meets or, failing one, the rule as a wish."""
    index, rule, name = problem.index, problem.rules[demand.number], demand.name or None
    who, kind = called(index, rule.scope, name) if name else wording.whom(rule, index.problem), CATALOGUE[rule.kind]
    title, limit = wording.demand(problem, rule), kind.values(rule).get("limit")
    if new_limit and limit is not None and not kind.reads_costs:
        # `checker` has no rules, so only the problem itself knows which gaps are lunch.
        lunches = next(one for one in sets_of(index, demand.number, rule) if one.name == name).lunches
        own = next(one for one in sets_of(checker.index, demand.number, rule) if one.name == name)
        for value in (limit + sign * step for step in range(1, _FARTHEST + 1) for sign in (1, -1)):
            eased = replace(own, params={**own.params, "limit": value}, lunches=lunches)
            if value > 0 and not checker.of_set(eased, placed):
                text = _LIMIT.fill(who=who, rule=title, value=value)
                if not limit:  # "No gaps" has no number to change
                    wanted = wording.demand(problem, replace(rule, params={**rule.params, "limit": value}))
                    text = _REWORDED.fill(who=who, rule=title, wanted=wanted)
                return Change("limit", rule.scope, name, text, demand.number, value=value)
    return Change("soften", rule.scope, name, _SOFTEN.fill(who=who, rule=title), demand.number)
