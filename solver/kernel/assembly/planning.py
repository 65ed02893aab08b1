"""Makes the plan of a problem: the demands that always hold, then every rule."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

from solver.kernel.assembly import edge_forms, lesson_forms, mask_forms, usage_forms  # noqa: F401
from solver.kernel.assembly.instance import FORMS, RuleInstance
from solver.kernel.assembly.plan import Accumulator, Charge, Link, Plan, Variant
from solver.kernel.assembly.resources import add_resources
from solver.kernel.codes import BY_START, NONE
from solver.limits import WEIGHT_DECIMALS
from solver.problem import UNAVAILABLE, Grid, Problem, Rule
from solver.rules.selection import LessonSet, owners_of, sets_of


def plan_of(problem: Problem) -> Plan:
    index = problem.index
    rules = [(number, rule) for number, rule in enumerate(problem.rules) if rule.active and rule.weight != 0]
    plan = Plan(problem, _scale(problem, [rule for _, rule in rules]))
    copies = _distinct_leaves(plan, [rule for rule in problem.rules if rule.active])
    add_resources(plan, copies)
    _add_availability(plan, copies)
    for variant in plan.variants:
        _add_own_times(plan, variant)
    _add_unteachable(plan)
    watched = {name for _, rule in rules if rule.kind == "fairness" for name in owners_of(index, rule)}
    for number, rule in rules:
        by_leaf = rule.scope == "groups" and not rule.together
        if by_leaf:
            rule = replace(rule, targets=tuple(leaf for leaf in owners_of(index, rule) if leaf in copies))
        for lessons in sets_of(index, number, rule):
            own = rule.scope == "teachers" and lessons.name in watched
            for weeks in _weeks_of(plan, lessons):
                FORMS[rule.kind](RuleInstance(plan, lessons, weeks, copies[str(lessons.name)] if by_leaf else 1, own))
    return plan


def _weeks_of(plan: Plan, lessons: LessonSet) -> list[int]:
    """A rule is counted week by week, and once for all the weeks that look alike to it."""
    if lessons.kind.whole_term or not plan.index.weeks.in_use:
        return [plan.every_week]
    if lessons.rule.scope == "rooms":
        return list(plan.room_tracks[str(lessons.name)])
    seen = list(lessons.entries)
    if beside := lessons.kind.reads_others:
        seen += [other for entry in lessons.entries for other in beside(plan.index, entry, lessons.params)]
    return plan.weeks_told_apart(seen)


def _scale(problem: Problem, rules: list[Rule]) -> int:
    """The factor that makes every soft cost a whole number: a power of ten, times the divisor of the weekly means."""

    def places(*values: float) -> int:
        return next((n for n in range(WEIGHT_DECIMALS) if all(round(v, n) == v for v in values)), WEIGHT_DECIMALS)

    limits = [hours or 0 for teacher in problem.teachers for hours in (teacher.min_hours, teacher.max_hours)]
    hours = places(problem.hours_per_period, *limits)

    def needed() -> Iterator[int]:
        for rule in rules:
            if rule.weight != "hard":
                yield places(rule.weight) + (hours * (1 + (rule.growth == "square")) if rule.kind == "load" else 0)

    weeks, finest = problem.index.weeks.total_weight, 10**WEIGHT_DECIMALS
    squared_mean = any(rule.kind == "load" and rule.growth == "square" and not rule.hard for rule in rules)
    return weeks * int(min(finest, 10 ** max(needed(), default=0) * (weeks if squared_mean else 1)))


def _distinct_leaves(plan: Plan, rules: list[Rule]) -> dict[str, int]:
    """Leaves with the same lessons, marks and rules score alike. Returns one of each sort, and how many there are."""
    index, named_by = plan.index, defaultdict(list)
    for number, rule in enumerate(rules):
        if rule.scope == "groups" and rule.targets != "all":
            for leaf in owners_of(index, rule):
                named_by[leaf].append(number)
    sorts: dict[object, str] = {}
    return Counter(
        sorts.setdefault((tuple(index.of_leaf.get(leaf, ())), index.marks("groups", leaf), tuple(named_by[leaf])), leaf)
        for leaf in index.above
    )


def _charge_closed(plan: Plan, variant: Variant, marks: Grid, copies: int = 1) -> None:
    length = variant.entry.length
    row = plan.start_rows.get(
        ("closed", marks, length), lambda: (marks[day].count(UNAVAILABLE, p, p + length) for day, p in plan.times)
    )
    if row != NONE:
        variant.by_start.append(Charge(row, copies, 0))


def _add_availability(plan: Plan, leaves: dict[str, int]) -> None:
    index = plan.index
    owners = [("teachers", name, 1, index.of_teacher.get(name, ())) for name in index.teachers]
    owners += [("groups", leaf, copies, index.of_leaf.get(leaf, ())) for leaf, copies in leaves.items()]
    owners += [("offerings", name, 1, entries) for name, entries in index.of_offering.items()]
    for scope, name, copies, entries in owners:
        marks = index.marks(scope, name)
        if any(UNAVAILABLE in row for row in marks):
            for number in plan.variants_of(entries, [name] if scope == "teachers" else None):
                _charge_closed(plan, plan.variants[number], marks, copies)


def _add_own_times(plan: Plan, variant: Variant) -> None:
    """Pins, changes of shift and breaks."""
    index, offering, lesson = plan.index, variant.entry.offering, variant.entry.lesson

    def breaches(day: int, start: int) -> int:
        closed = sum((day, period) in index.breaks for period in range(start, start + lesson.length))
        crosses = not offering.cross_shifts and not index.in_one_shift(start, lesson.length)
        return closed + crosses + (lesson.at not in (None, (day, start)))

    key = ("own", lesson.length, lesson.at, offering.cross_shifts)
    if (row := plan.start_rows.get(key, lambda: (breaches(*time) for time in plan.times))) != NONE:
        variant.by_start.append(Charge(row, 1, 0))


def _add_unteachable(plan: Plan) -> None:
    for offering in plan.index.offerings.values():
        if offering.assign_teacher and not plan.index.candidates(offering):
            variants = plan.variants_of(plan.index.of_offering[offering.id])
            ones = plan.start_rows.get(("constant", 1), lambda: [1] * plan.slots)
            plan.link(variants, Link(BY_START, plan.add(Accumulator(plan.lessons_of(variants), cap=1, hard=1)), ones))
