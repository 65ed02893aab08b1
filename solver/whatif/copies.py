"""Two copies of a problem that differ in one demand. They have the same lessons, and their rules the same places."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from solver.diagnosis import phrases
from solver.messages import Text
from solver.problem import UNAVAILABLE, Problem, Rule, Time
from solver.rules import CATALOGUE
from solver.rules.wording import describe

_WISHES = Text("The availability and own rules of {who}")
_TIME_OFF = Text("Keeping {who} free on {times}")
_RULE = Text("The rule “{rule}”")
_MUST = Text("Making “{rule}” a must")
_ROOM = Text("Giving up {who}")


class Copies(NamedTuple):
    demand: Text
    looser: Problem  # without it
    stricter: Problem  # with it


def switched_off(rule: Rule) -> Rule:
    """A rule that asks nothing. A lunch is still no gap, or else going without the rule would be the harder problem."""
    return replace(rule, weight=0) if CATALOGUE[rule.kind].excuses_gaps else replace(rule, active=False)


def wishes_of(problem: Problem, teacher: str) -> Copies:
    teachers = tuple(
        replace(row, availability=None, shifts=()) if row.name == teacher else row for row in problem.teachers
    )
    rules = tuple(
        switched_off(rule) if (rule.scope, rule.targets) == ("teachers", (teacher,)) else rule for rule in problem.rules
    )
    return Copies(_WISHES.fill(who=teacher), replace(problem, teachers=teachers, rules=rules), problem)


def time_off(problem: Problem, teacher: str, times: Collection[Time]) -> Copies:
    grid = [list(marks) for marks in problem.index.teachers[teacher].availability or problem.index.grid_closing(())]
    for day, period in times:
        grid[day][period] = UNAVAILABLE
    closed = tuple(map("".join, grid))
    teachers = tuple(replace(row, availability=closed) if row.name == teacher else row for row in problem.teachers)
    demand = _TIME_OFF.fill(who=teacher, times=phrases.times(problem.index, times))
    return Copies(demand, problem, replace(problem, teachers=teachers))


def rule_of(problem: Problem, number: int, as_must: bool = False) -> Copies:
    """A rule against its absence, whether it is switched on or off today. Or a wish against the same as a must."""
    rule = problem.rules[number]

    def having(other: Rule) -> Problem:
        return replace(problem, rules=(*problem.rules[:number], other, *problem.rules[number + 1 :]))

    if as_must and not rule.hard:
        must = replace(rule, active=True, weight="hard")
        return Copies(_MUST.fill(rule=describe(problem, rule)), problem, having(must))
    active = replace(rule, active=True)
    looser, stricter = having(switched_off(active)), having(active)
    return Copies(_RULE.fill(rule=describe(problem, rule)), looser, stricter)


def room_of(problem: Problem, room: str) -> Copies:
    return Copies(_ROOM.fill(who=room), problem, without_rooms(problem, {room}))


def without_rooms(problem: Problem, names: Collection[str]) -> Problem:
    closed = (UNAVAILABLE * len(problem.periods),) * len(problem.days)
    rooms = tuple(replace(row, availability=closed) if row.name in names else row for row in problem.rooms)
    return replace(problem, rooms=rooms)
