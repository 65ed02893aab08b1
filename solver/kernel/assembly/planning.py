"""Makes the plan of a problem: the demands that always hold, then every rule."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

from solver.kernel.assembly import lesson_forms, mask_forms  # noqa: F401
from solver.kernel.assembly.instance import FORMS, RuleInstance
from solver.kernel.assembly.plan import Accumulator, Charge, Link, Plan, Variant, mask
from solver.kernel.codes import BY_START, DEMAND, GROUPS, NONE, TEACHERS
from solver.limits import WEIGHT_DECIMALS
from solver.problem import UNAVAILABLE, Grid, Problem, Rule
from solver.rules.selection import owners_of, sets_of


def plan_of(problem: Problem) -> Plan:
    index = problem.index
    rules = [(number, rule) for number, rule in enumerate(problem.rules) if rule.active and rule.weight != 0]
    plan = Plan(problem, _scale(problem, [rule for _, rule in rules]))
    copies = _distinct_leaves(plan, [rule for _, rule in rules])
    _add_resources(plan, copies)
    for variant in plan.variants:
        _add_own_times(plan, variant)
    _add_equipment(plan)
    _add_unteachable(plan)
    watched = {name for _, rule in rules if rule.kind == "fairness" for name in owners_of(index, rule)}
    for number, rule in rules:
        by_leaf = rule.scope == "groups" and not rule.together
        if by_leaf:
            rule = replace(rule, targets=tuple(leaf for leaf in owners_of(index, rule) if leaf in copies))
        for lessons in sets_of(index, number, rule):
            own = rule.scope == "teachers" and lessons.name in watched
            FORMS[rule.kind](RuleInstance(plan, lessons, copies[str(lessons.name)] if by_leaf else 1, own))
    return plan


def _scale(problem: Problem, rules: list[Rule]) -> int:
    """The power of ten that makes every soft cost a whole number."""

    def places(*values: float) -> int:
        return next((n for n in range(WEIGHT_DECIMALS) if all(round(v, n) == v for v in values)), WEIGHT_DECIMALS)

    limits = [hours or 0 for teacher in problem.teachers for hours in (teacher.min_hours, teacher.max_hours)]
    hours = places(problem.hours_per_period, *limits)

    def needed() -> Iterator[int]:
        for rule in rules:
            if rule.weight != "hard":
                yield places(rule.weight) + (hours * (1 + (rule.growth == "square")) if rule.kind == "load" else 0)

    return int(10 ** min(WEIGHT_DECIMALS, max(needed(), default=0)))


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


def _add_resources(plan: Plan, leaves: dict[str, int]) -> None:
    index = plan.index
    agendas = [
        ("teachers", name, 1, plan.variants_of(index.of_teacher.get(name, ()), [name])) for name in index.teachers
    ]
    agendas += [
        ("groups", leaf, count, plan.variants_of(index.of_leaf.get(leaf, ()))) for leaf, count in leaves.items()
    ]
    for scope, name, copies, variants in agendas:
        if len(variants) > 1:
            track = plan.tracks[plan.track(variants)]
            track.clashes += copies
            track.sides |= TEACHERS if scope == "teachers" else GROUPS
        marks = index.marks(scope, name)
        if any(UNAVAILABLE in row for row in marks):
            for number in variants:
                _charge_closed(plan, plan.variants[number], marks, copies)
    for name, number in plan.room_tracks.items():
        rows = index.marks("rooms", name)
        plan.tracks[number].closed = [mask(p for p, mark in enumerate(row) if mark == UNAVAILABLE) for row in rows]


def _add_own_times(plan: Plan, variant: Variant) -> None:
    """Pins, shifts, breaks and the offering's own availability."""
    index, offering, lesson = plan.index, variant.entry.offering, variant.entry.lesson

    def breaches(day: int, start: int) -> int:
        closed = sum((day, period) in index.breaks for period in range(start, start + lesson.length))
        crosses = not offering.cross_shifts and not index.in_one_shift(start, lesson.length)
        return closed + crosses + (lesson.at not in (None, (day, start)))

    key = ("own", lesson.length, lesson.at, offering.cross_shifts)
    if (row := plan.start_rows.get(key, lambda: (breaches(*time) for time in plan.times))) != NONE:
        variant.by_start.append(Charge(row, 1, 0))
    if offering.availability:
        _charge_closed(plan, variant, offering.availability)


def _add_equipment(plan: Plan) -> None:
    for name, item in plan.index.equipment.items():
        users = [entry for entry in plan.index.lessons if name in entry.lesson.equipment]
        lessons = tuple(entry.number for entry in users)
        accumulators = [plan.add(Accumulator(lessons, high=item.quantity, hard=1)) for _ in plan.times] if users else []
        for entry in users:
            plan.link(plan.of_lesson[entry.number], Link(DEMAND, accumulators[0], entry.lesson.equipment.count(name)))


def _add_unteachable(plan: Plan) -> None:
    for offering in plan.index.offerings.values():
        if offering.assign_teacher and not plan.index.candidates(offering):
            variants = plan.variants_of(plan.index.of_offering[offering.id])
            ones = plan.start_rows.get(("constant", 1), lambda: [1] * plan.slots)
            plan.link(variants, Link(BY_START, plan.add(Accumulator(plan.lessons_of(variants), cap=1, hard=1)), ones))
