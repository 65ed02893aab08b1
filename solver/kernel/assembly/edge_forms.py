"""Kernel forms of the rules in solver/rules/edges.py."""

from __future__ import annotations

from collections import defaultdict

from solver.kernel import codes
from solver.kernel.assembly.instance import RuleInstance, form
from solver.kernel.assembly.plan import Accumulator, Probe, mask
from solver.rules.edges import agenda, single_gap_places

Variants = tuple[int, ...]


def _agendas(instance: RuleInstance, lesson: int) -> list[tuple[Variants, Variants]]:
    """For each different day that the lesson may be part of: its own variants there, and the other lessons'."""
    plan, of_teachers, own = instance.plan, instance.params["of_teachers"], defaultdict(list)
    for number in plan.in_weeks(tuple(plan.of_lesson[lesson]), instance.weeks):
        for owner in plan.variants[number].teachers if of_teachers else plan.variants[number].entry.leaves:
            own[owner].append(number)
    found: dict[tuple[Variants, Variants], None] = {}
    for owner, variants in own.items():
        others = (entry for entry in agenda(plan.index, instance.params, owner) if entry.number != lesson)
        found[
            tuple(variants), plan.in_weeks(plan.variants_of(others, [owner] if of_teachers else None), instance.weeks)
        ] = None
    return list(found)


@form
def edge_of_day(instance: RuleInstance) -> None:
    plan, params = instance.plan, instance.params
    for lesson in instance.lessons:
        agendas, broken = _agendas(instance, lesson), instance.accumulator(cap=1)
        plan.accumulators[broken].lessons = plan.lessons_of(n for own, others in agendas for n in own + others)
        for own, others in agendas:
            before = after = broken
            if params["either"]:
                both = plan.add(Accumulator(high=1, parent=broken))
                before, after = (plan.add(Accumulator(cap=1, parent=both)) for _ in range(2))
            if params["either"] or params["last"]:
                instance.count_followed(after, own, others)
            if params["either"] or not params["last"]:
                instance.count_followed(before, others, own)


@form
def max_single_gaps(instance: RuleInstance) -> None:
    """Each probe sees only one free period and the periods that would close it in."""
    places = single_gap_places(instance.plan.index, instance.params, lambda day, p: bool(instance.open[day] >> p & 1))
    kind = codes.WAIT if instance.params["at_start"] else codes.IDLE
    readings = [
        (instance.track, day, Probe(kind, mask([period, *around]), 1 << period)) for day, period, around in places
    ]
    instance.count_sum(readings, high=instance.params["limit"])


@form
def max_split_days(instance: RuleInstance) -> None:
    split = Probe(codes.SHIFTS, instance.plan.whole_day, cap=2, high=1, parts=tuple(instance.plan.shifts.values()))
    instance.count_sum(instance.daily(split), high=instance.params["limit"])
