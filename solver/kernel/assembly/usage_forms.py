"""Kernel forms of the rules in solver/rules/usage.py, tags.py and changes.py."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import Any

from solver.kernel import codes
from solver.kernel.assembly.instance import FORMS, RuleInstance, form
from solver.kernel.assembly.plan import Accumulator, Link, Probe, mask
from solver.kernel.codes import BUSY, BY_START, DEMAND, NONE, TOUCH
from solver.problem import Time
from solver.rules.parts import parts_of_day
from solver.rules.tags import first_tag, has_any, tag_windows
from solver.rules.usage import rooms_beside, times_of


def _link_in_rooms(instance: RuleInstance, variants: Iterable[int], link: Link, rooms: Collection[str] | None) -> None:
    """The link adds only while its lesson is in one of `rooms`. None is any room, and no room too."""
    plan = instance.plan
    if rooms is None:
        return plan.link(variants, link)
    row = plan.room_rows.get(frozenset(rooms), lambda: (int(room in rooms) for room in plan.room_names))
    if row != NONE:
        plan.link(variants, link._replace(rooms=row))


def _count_touching(
    instance: RuleInstance,
    accumulator: int,
    variants: Iterable[int],
    times: Iterable[Time],
    rooms: Collection[str] | None,
) -> None:
    """Adds 1 to the accumulator for each lesson that has a period among `times` and is in one of `rooms`."""
    plan, masks = instance.plan, tuple(instance.plan.masks(times))
    for number in variants:
        periods = (1 << plan.variants[number].entry.length) - 1
        row = plan.start_rows.get(
            ("touching", masks, periods),
            lambda: (int(masks[day] >> start & periods > 0) for day, start in plan.times),  # noqa: B023
        )
        if row != NONE:
            _link_in_rooms(instance, [number], Link(BY_START, accumulator, row), rooms)


def _one_for_each_slot(instance: RuleInstance, **bounds: Any) -> int:
    """An accumulator for each slot, with these bounds at the rule's times and none at the others. Gives the first."""
    if not instance.direct:
        _ = instance.root  # made first, so that the slots' accumulators have consecutive numbers
    times = set(times_of(instance.plan.index, instance.params))
    return min(instance.accumulator(**(bounds if time in times else {"high": None})) for time in instance.plan.times)


@form
def min_simultaneous(instance: RuleInstance) -> None:
    params = instance.params
    first = _one_for_each_slot(instance, low=params["limit"], high=None, empty_ok=int(params["empty_ok"]))
    _link_in_rooms(instance, instance.variants, Link(DEMAND, first, 1), params["rooms"])


@form
def max_students_at_once(instance: RuleInstance) -> None:
    first = _one_for_each_slot(instance, high=instance.params["limit"])
    for number in instance.variants:
        instance.plan.link([number], Link(DEMAND, first, instance.plan.variants[number].entry.size))


@form
def max_in_rooms(instance: RuleInstance) -> None:
    plan, params = instance.plan, instance.params
    times = plan.times if params["times"] is None else params["times"]
    _count_touching(instance, instance.accumulator(high=params["limit"]), instance.variants, times, params["rooms"])
    if beside := rooms_beside(plan.index, params):
        both = instance.accumulator(high=1)
        for rooms in (params["rooms"], beside):
            _count_touching(instance, plan.add(Accumulator(cap=1, parent=both)), instance.variants, times, rooms)


def _tagged(instance: RuleInstance, tags: tuple[str, ...]) -> tuple[int, ...]:
    return tuple(number for number in instance.variants if has_any(instance.plan.variants[number].entry, tags))


@form
def max_tags(instance: RuleInstance) -> None:
    plan, params = instance.plan, instance.params
    tagged = [variants for tag in dict.fromkeys(params["among"]) if (variants := _tagged(instance, (tag,)))]
    for window in tag_windows(plan.index, params) if len(tagged) > params["limit"] else ():
        found = instance.accumulator(high=params["limit"])
        days = [(day, periods) for day, periods in enumerate(plan.masks(window)) if periods]
        for variants in tagged:
            direct = params["rooms"] is None and len(days) == 1
            used = found if direct else plan.add(Accumulator(cap=1, parent=found))
            if params["rooms"] is None:
                instance.feed(used, ((plan.track(variants), day, Probe(BUSY, periods, cap=1)) for day, periods in days))
            else:
                _count_touching(instance, used, variants, window, params["rooms"])


@form
def gap_after_tag(instance: RuleInstance) -> None:
    firsts, thens = (_tagged(instance, instance.params[name]) for name in ("first_tags", "then_tags"))
    limit, across = instance.params["limit"], instance.params["across_shifts"]
    if not firsts or not thens or (across and instance.per_shift):
        return
    instance.count_followed(instance.root, firsts, thens, limit)
    if across:
        exempt = instance.plan.add(Accumulator(parent=instance.root, factor=-1))
        instance.plan.link(firsts, Link(codes.NOT_FOLLOWED, exempt, limit, thens, per_shift=1))
        instance.plan.link(thens, Link(codes.NOT_FOLLOWING, exempt, limit, firsts, per_shift=1))


@form
def tags_not_overlapping(instance: RuleInstance) -> None:
    plan, params = instance.plan, instance.params
    tags = {number: first_tag(plan.variants[number].entry, params) for number in _tagged(instance, params["among"])}
    for tag in dict.fromkeys(tags.values()):
        if others := tuple(number for number in tags if tags[number] != tag):
            own = [number for number in tags if tags[number] == tag]
            plan.link(own, Link(codes.NOT_OVERLAPPING, instance.root, 0, others))


def _changes(name: str, kind: int) -> None:
    def translate(instance: RuleInstance) -> None:
        plan, params, variants = instance.plan, instance.params, tuple(sorted(instance.variants))
        weekly, daily = (params["limit"], 0) if params["per_week"] else (0, params["limit"])
        parts = [mask(part) for part in parts_of_day(plan.index, params)]
        if len(parts) == 1 or not params["per_week"]:
            for part in parts:
                instance.recount_lessons(kind, variants, weekly, first=daily, second=part)
        elif len(variants) > 1:
            week = instance.accumulator(high=weekly)
            for part in parts:
                plan.link(
                    variants, Link(TOUCH, plan.add(Accumulator(kind=kind, parent=week, sources=variants, second=part)))
                )

    FORMS[name] = translate


_changes("max_building_changes", codes.BUILDING_CHANGES)
_changes("max_room_changes", codes.ROOM_CHANGES)
_changes("max_tag_changes", codes.TAG_CHANGES)
