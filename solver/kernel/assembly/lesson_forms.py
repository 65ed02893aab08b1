"""Kernel forms of the rules that read lessons: solver/rules/times.py, pairs.py, rooms.py and staff.py."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Callable

from solver.clock import DAY
from solver.index import Entry
from solver.kernel import codes
from solver.kernel.assembly.instance import FORMS, RuleInstance, form
from solver.kernel.assembly.plan import Accumulator, Link, Variant
from solver.kernel.codes import BY_START, NO_LIMIT, NONE, READS_ROOM
from solver.rules.rooms import rank_of_room, spare_seats, wants_home
from solver.rules.staff import has_classes, hours_off
from solver.rules.times import LEVELS, is_listed
from solver.rules.week import rest_minutes


def _count_periods(instance: RuleInstance, key: object, tally: Callable[[int, int], int], cap: int = NO_LIMIT) -> None:
    """Each lesson adds the tallies of its periods, up to `cap`."""
    plan = instance.plan
    if instance.rule.scope == "rooms":
        row = plan.start_rows.get((instance.set.number, key), lambda: (tally(*time) for time in plan.times))
        if row != NONE:
            plan.tracks[instance.track].links.append(Link(codes.BY_PERIOD, instance.root, row, cap))
        return

    def of_lesson(variant: Variant, day: int, start: int) -> int:
        return min(cap, sum(tally(day, p) for p in range(start, min(plan.periods, start + variant.entry.length))))

    instance.count_starts(lambda variant: (key, variant.entry.length), of_lesson)


@form
def time_preference(instance: RuleInstance) -> None:
    priority = instance.plan.index.teachers[str(instance.set.name)].priority if instance.rule.scope == "teachers" else 1
    price = dict(zip(LEVELS, instance.params["costs"], strict=True))
    _count_periods(
        instance, (instance.marks, priority), lambda day, period: priority * price.get(instance.marks[day][period], 0)
    )


@form
def avoid_periods(instance: RuleInstance) -> None:
    cap = NO_LIMIT if instance.params["per_period"] else 1
    _count_periods(instance, None, lambda day, period: is_listed(instance.params, day, period), cap)


@form
def starts(instance: RuleInstance) -> None:
    def amount(variant: Variant) -> int:
        return variant.entry.length if instance.params["per_period"] else 1

    instance.count_starts(amount, lambda variant, *time: 0 if is_listed(instance.params, *time) else amount(variant))


@form
def keep_previous(instance: RuleInstance) -> None:
    time_cost, room_cost, teacher_cost = instance.params["costs"]

    def by_start(variant: Variant, day: int, period: int) -> int:
        if not (before := variant.entry.lesson.previous):
            return 0
        reassigned = variant.entry.offering.assign_teacher and before.teachers != variant.teachers
        moved = before.at != (day, period) or before.weeks not in (None, variant.weeks)
        return int(time_cost * moved + teacher_cost * reassigned)

    def by_room(variant: Variant, room: str | None) -> int:
        before = variant.entry.lesson.previous
        return room_cost if before and before.room != room else 0

    instance.count_starts(
        lambda v: (v.entry.lesson.previous, v.weeks, v.entry.offering.assign_teacher and v.teachers), by_start
    )
    instance.count_rooms(lambda v: v.entry.lesson.previous and (v.entry.lesson.previous.room,), by_room)


@form
def max_simultaneous(instance: RuleInstance) -> None:
    times, limit = instance.params["times"], instance.params["limit"]
    if not instance.direct:
        _ = instance.root  # made first, so that the slots' accumulators have consecutive numbers
    accumulators = [
        instance.accumulator(high=limit if times is None or time in times else None) for time in instance.plan.times
    ]
    instance.plan.link(instance.variants, Link(codes.DEMAND, accumulators[0], 1))


@form
def same_times(instance: RuleInstance) -> None:
    plan, offerings = instance.plan, instance.by_offering()
    instance.recount_tracks(codes.SAME_TIMES, [plan.track(variants) for variants in offerings])
    lessons = [plan.lessons_of(variants) for variants in offerings]
    shapes = {tuple(plan.index.lessons[number].length for number in own) for own in lessons}
    if instance.hard and len(shapes) == 1 and instance.weeks == plan.every_week:
        plan.bundles += zip(*lessons, strict=True)


def _pairs(name: str, kind: int, together: bool = False, graded: int = NONE) -> None:
    def translate(instance: RuleInstance) -> None:
        params = instance.params
        instance.count_pairs(
            graded if params.get("graded") else kind, params.get("limit", int(params.get("in_one_shift", 0)))
        )
        if together:
            instance.plan.companions.append(instance.lessons)

    FORMS[name] = translate


_pairs("min_days_between", codes.DAYS_APART, graded=codes.DAYS_APART_GRADED)
_pairs("max_days_between", codes.DAYS_CLOSE, graded=codes.DAYS_CLOSE_GRADED)
_pairs("min_gap_between", codes.PERIODS_APART, graded=codes.PERIODS_APART_GRADED)
_pairs("max_gap_between", codes.PERIODS_CLOSE)
_pairs("max_period_span", codes.PERIOD_SPAN)
_pairs("no_partial_overlap", codes.PARTLY_OVERLAPPING)
_pairs("room_gap", codes.ROOM_GAP)
_pairs("not_adjacent", codes.NOT_ADJACENT)
_pairs("adjacent_if_same_day", codes.ADJACENT_IF_SAME_DAY)
_pairs("same_day", codes.SAME_DAY, together=True)
_pairs("same_period", codes.SAME_PERIOD, together=True)
_pairs("not_overlapping", codes.NOT_OVERLAPPING)
_pairs("same_room_if_adjacent", codes.SAME_ROOM_IF_ADJACENT)
_pairs("travel", codes.TRAVEL)
_pairs("building_gap", codes.BUILDING_GAP)


@form
def travel_time(instance: RuleInstance) -> None:
    plan = instance.plan
    housed = tuple(number for number in instance.variants if plan.variants[number].entry.lesson.wants_room)
    if len(housed) > 1 and plan.problem.distances:
        plan.link(housed, Link(codes.TRAVEL_TIME, instance.root, 0, housed))


@form
def rest_hours(instance: RuleInstance) -> None:
    plan, clock, minutes = instance.plan, instance.plan.index.clock, rest_minutes(instance.params)
    bells = {plan.variants[number].entry.bells for number in instance.variants}
    times = [time for names in bells for span in clock.periods(names) for time in span or ()]
    if times and min(times) + DAY - max(times) < minutes:  # otherwise no night can be too short
        nights = instance.accumulator(
            kind=codes.REST_MINUTES, sources=instance.variants, first=minutes, second=clock.cycle or 0
        )
        plan.link(instance.variants, Link(codes.TOUCH, nights))


@form
def not_right_after(instance: RuleInstance) -> None:
    plan, subjects = instance.plan, instance.by_subject()
    firsts, thens = subjects.get(instance.params["first"], ()), subjects.get(instance.params["then"], ())
    for lesson in plan.lessons_of(thens) if firsts else ():
        own = tuple(number for number in thens if number in plan.of_lesson[lesson])
        accumulator = instance.accumulator(cap=1)
        plan.accumulators[accumulator].lessons = plan.lessons_of(own + firsts)
        plan.link(own, Link(codes.RIGHT_AFTER, accumulator, 0, firsts))
        plan.link(firsts, Link(codes.RIGHT_BEFORE, accumulator, 0, own))


@form
def same_start(instance: RuleInstance) -> None:
    instance.count_pairs(codes.SAME_START)
    always = instance.hard and len(instance.variants) == sum(
        len(instance.plan.of_lesson[number]) for number in instance.lessons
    )
    (instance.plan.bundles if always else instance.plan.companions).append(instance.lessons)


@form
def grouped(instance: RuleInstance) -> None:
    periods = sum(entry.length for entry in instance.set.entries)
    if absent := tuple(sorted(set(instance.in_any_week) - set(instance.variants))):
        instance.recount_lessons(
            codes.UNGROUPED, instance.variants + absent, first=periods, second=len(instance.variants)
        )
    else:
        instance.count_pairs(codes.GROUPED, periods)
    instance.plan.companions.append(instance.lessons)


@form
def in_order(instance: RuleInstance) -> None:
    instance.recount_lessons(codes.IN_ORDER, instance.variants, first=int(instance.params["if_same_day"]))


@form
def consecutive(instance: RuleInstance) -> None:
    instance.recount_lessons(codes.CONSECUTIVE, instance.variants)
    instance.plan.companions.append(instance.lessons)


@form
def ends_day(instance: RuleInstance) -> None:
    plan = instance.plan
    for entry in (plan.index.lessons[number] for number in instance.lessons):
        own = plan.in_weeks(plan.variants_of([entry]), instance.weeks)
        others = plan.in_weeks(plan.variants_of(plan.index.classmates(entry)), instance.weeks)
        accumulator = instance.accumulator()
        plan.accumulators[accumulator].lessons = plan.lessons_of(own + others)
        instance.count_followed(accumulator, own, others)


@form
def prefer_rooms(instance: RuleInstance) -> None:
    def applies(variant: Variant) -> bool:
        return wants_home(instance.plan.index, variant.entry, instance.params)

    instance.count_rooms(applies, lambda variant, room: room not in instance.params["rooms"] and applies(variant))


@form
def room_rank(instance: RuleInstance) -> None:
    instance.count_rooms(
        lambda variant: variant.entry.lesson.rooms, lambda variant, room: rank_of_room(variant.entry, room)
    )


def _count_seats(instance: RuleInstance, amount: Callable[[int], int]) -> None:
    index = instance.plan.index
    instance.count_rooms(lambda v: v.entry.size, lambda v, room: max(0, amount(spare_seats(index, v.entry, room) or 0)))


@form
def empty_seats(instance: RuleInstance) -> None:
    _count_seats(instance, lambda spare: spare - instance.params["limit"])


@form
def missing_seats(instance: RuleInstance) -> None:
    _count_seats(instance, lambda spare: -spare)


@form
def max_rooms(instance: RuleInstance) -> None:
    plan = instance.plan
    plan.link(
        instance.variants,
        Link(codes.ROOM_USE, instance.accumulator(high=instance.params["limit"]), plan.room_counters, (), READS_ROOM),
    )
    plan.room_counters += len(plan.index.rooms)
    plan.keep_room.update(instance.lessons)


def constant_row(instance: RuleInstance, value: int) -> int:
    return instance.plan.start_rows.get(("constant", value), lambda: [value] * instance.plan.slots)


@form
def subject_rank(instance: RuleInstance) -> None:
    plan = instance.plan
    for variants in instance.by_offering():
        offering = plan.variants[variants[0]].entry.offering
        if offering.assign_teacher:
            rank = plan.index.rank(str(instance.set.name), offering.subject) or 0
            teaches = plan.add(Accumulator(cap=1, parent=instance.root, factor=rank))
            plan.link(variants, Link(BY_START, teaches, constant_row(instance, 1)))


@form
def planning_in_taught_shifts(instance: RuleInstance) -> None:
    """A shift counts when both hold: it has planning hours, and it lacks teaching."""
    plan, index = instance.plan, instance.plan.index
    planning = [number for number in instance.variants if plan.variants[number].entry.offering.planning]
    teaching = [number for number in instance.variants if plan.variants[number].entry.leaves]
    if not planning or not has_classes(index.of_teacher[str(instance.set.name)]):
        return
    for shift in dict.fromkeys(index.shifts):
        inside = [index.shifts[period] == shift for _, period in plan.times]
        row, both = plan.start_rows.get(("shift", shift), inside.copy), instance.accumulator(high=1)
        plan.link(planning, Link(BY_START, plan.add(Accumulator(cap=1, parent=both)), row))
        plan.link(teaching, Link(BY_START, plan.add(Accumulator(low=1, high=NO_LIMIT, parent=both)), row))


def load_counts(growth: str, hours: float) -> float:
    return {"linear": hours, "square": hours * hours, "step": float(hours > 0)}[growth]


@form
def load(instance: RuleInstance) -> None:
    """Hours may be fractions, so the cost of every possible total is worked out here.

    The total is the periods of the mean week, times the divisor of that mean.
    """
    plan, rule, weeks = instance.plan, instance.rule, instance.plan.index.weeks
    by_length, longest = defaultdict(list), Counter[Entry]()
    for number in instance.variants:
        variant = plan.variants[number]
        if not variant.entry.offering.planning:
            length = variant.entry.length * weeks.weight(weeks.mask(variant.weeks))
            by_length[length].append(number)
            longest[variant.entry] = max(longest[variant.entry], length)
    accumulator = Accumulator(
        instance.lessons,
        curve=len(plan.curves),
        hard=instance.hard,
        soft=int(instance.soft > 0),
        teacher=instance.teacher,
    )
    for periods in range(longest.total() + 1):
        count = load_counts(rule.growth, hours_off(plan.index, str(instance.set.name), periods / weeks.total_weight))
        plan.curves.append(math.ceil(count) if rule.weight == "hard" else round(count * rule.weight * plan.scale))
    number = plan.add(accumulator)
    for length, variants in by_length.items():
        plan.link(variants, Link(BY_START, number, constant_row(instance, length)))


@form
def fairness(instance: RuleInstance) -> None:
    teachers = tuple(instance.plan.teacher_numbers[name] for name in instance.set.owners)
    instance.plan.fairness.append(
        instance.accumulator(high=instance.params["limit"], kind=codes.WORST_BURDEN, sources=teachers)
    )
