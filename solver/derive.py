"""Problems made from a problem and a timetable: for pins, partial runs and repair."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import replace

from solver.index import Entry
from solver.limits import WEIGHT_DECIMALS
from solver.problem import Lesson, Offering, Previous, Problem, Rule
from solver.solution import Placement, Solution, from_rows


def hold_still(problem: Problem, solution: Solution, lessons: Collection[int]) -> Problem:
    """Pins these lessons (by number) to the time, room, weeks and teacher that they have in `solution`."""
    held = set(lessons)

    def pin(entry: Entry, place: Placement) -> Lesson:
        if entry.number not in held:
            return entry.lesson
        room = place.room if place.room in problem.index.fitting_rooms(entry) else None
        weeks = (place.weeks,) if place.weeks in entry.lesson.weeks else entry.lesson.weeks
        return replace(entry.lesson, at=(place.day, place.period), room=room or entry.lesson.room, weeks=weeks)

    def pin_teacher(offering: Offering) -> Offering:
        entries = problem.index.of_offering.get(offering.id, ()) if offering.assign_teacher else ()
        places = [solution.placements[entry.number] for entry in entries if entry.number in held]
        names = [name for place in places if place for name in place.teachers]
        eligible = [name for name in names if name in problem.index.candidates(offering)]
        return replace(offering, pinned_teacher=eligible[0]) if eligible else offering

    return replace(problem, offerings=tuple(map(pin_teacher, _rewrite(problem, solution, pin))))


def with_previous(problem: Problem, solution: Solution) -> Problem:
    """Keeps each place of `solution` as its lesson's `previous`."""

    def remember(entry: Entry, place: Placement) -> Lesson:
        previous = Previous((place.day, place.period), place.room, place.teachers, entry.weeks_given(place.weeks))
        return replace(entry.lesson, previous=previous)

    return replace(problem, offerings=_rewrite(problem, solution, remember))


def stay_near(problem: Problem, solution: Solution, weight: float) -> Problem:
    """Adds a `keep_previous` rule that charges `weight` for each step away from `solution`."""
    rule = Rule("keep_previous", "offerings", "all", weight)
    return replace(with_previous(problem, solution), rules=(*problem.rules, rule))


def previous_timetable(problem: Problem) -> Solution:
    """The timetable that the lessons' `previous` make up, such as the one that came with an imported file."""
    rows = (
        {"offering": entry.offering.id, "lesson": entry.position, "day": was.at[0], "period": was.at[1]}
        | {"room": was.room, "teachers": was.teachers, "weeks": was.weeks}
        for entry in problem.index.lessons
        if (was := entry.lesson.previous)
    )
    return from_rows(problem, rows)


def _rewrite(
    problem: Problem, solution: Solution, change: Callable[[Entry, Placement], Lesson]
) -> tuple[Offering, ...]:
    def lesson(entry: Entry) -> Lesson:
        place = solution.placements[entry.number]
        return change(entry, place) if place else entry.lesson

    return tuple(
        replace(row, lessons=tuple(map(lesson, problem.index.of_offering[row.id]))) if row.active else row
        for row in problem.offerings
    )


def keep_away(problem: Problem, solutions: Collection[Solution]) -> Problem:
    """Charges each offering, at half the lightest rule's weight, for every period that these timetables give it."""
    weight = max(10**-WEIGHT_DECIMALS, round(min(soft_weights(problem), default=1) / 2, WEIGHT_DECIMALS))
    rules = []
    for name, entries in problem.index.of_offering.items() if solutions else ():
        places = [(solution.placements[entry.number], entry.length) for solution in solutions for entry in entries]
        times = {(place.day, place.period + i) for place, length in places if place for i in range(length)}
        rules.append(Rule("avoid_periods", "offerings", (name,), weight, {"times": tuple(times), "per_period": True}))
    return replace(problem, rules=(*problem.rules, *rules)) if rules else problem


def soft_weights(problem: Problem) -> list[float]:
    return [rule.weight for rule in problem.rules if rule.active and rule.weight != "hard" and rule.weight > 0]


def flatten(problem: Problem, power: float) -> Problem:
    """Brings the soft weights closer together: each becomes its ratio to the lightest, raised to `power`."""
    lightest = min(soft_weights(problem), default=1)
    rules = (
        rule if rule.weight == "hard" else replace(rule, weight=round((rule.weight / lightest) ** power, 2))
        for rule in problem.rules
    )
    return replace(problem, rules=tuple(rules))
