"""Kernel forms of the rules that read day masks: solver/rules/day.py, week.py and blocks.py."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from solver.kernel import codes
from solver.kernel.assembly.instance import Reading, RuleInstance, form
from solver.kernel.assembly.plan import Accumulator, Probe, mask
from solver.kernel.codes import BLOCK_PERIODS, BLOCKS, BUSY, IDLE, NO_LIMIT
from solver.problem import Time
from solver.rules.blocks import window_bounds
from solver.rules.day import counted_shifts
from solver.rules.kind import windows_of
from solver.rules.parts import parts_of_day
from solver.rules.week import days_after


def _busy_in(instance: RuleInstance, window: Iterable[Time], cap: int = NO_LIMIT) -> list[Reading]:
    masks = instance.plan.masks(window)
    return [(instance.track, day, Probe(BUSY, periods, cap=cap)) for day, periods in enumerate(masks) if periods]


def _gaps(instance: RuleInstance, day: int) -> list[Reading]:
    plan = instance.plan
    counted = plan.whole_day if instance.params.get("periods") is None else mask(instance.params["periods"])
    windows = tuple(part & counted for part in (plan.shifts.values() if instance.params["per_shift"] else [counted]))
    idle = instance.open[day] & counted
    if lunches := tuple((mask(periods), most) for periods, most in instance.set.lunches):
        return [(instance.track, day, Probe(codes.GAPS, plan.whole_day, idle, parts=windows, lunches=lunches))]
    return [(instance.track, day, Probe(IDLE, window, idle)) for window in windows]


def _each_part(instance: RuleInstance, probe: Callable[[int, int], Probe]) -> list[Reading]:
    """A reading for each part of each day, from `probe(day, mask of the part)`."""
    parts = [mask(part) for part in parts_of_day(instance.plan.index, instance.params)]
    return [(instance.track, day, probe(day, part)) for day in range(instance.plan.days) for part in parts]


def _blocks(instance: RuleInstance, window: int, length: int | None = None, kind: int = BLOCKS) -> Probe:
    shortest, longest = (1, NO_LIMIT) if length is None else (length, length)
    return Probe(kind, window, instance.plan.joins, shortest, longest)


@form
def max_days(instance: RuleInstance) -> None:
    days, periods = instance.params["days"], instance.params["periods"]
    worked = instance.daily(Probe(BUSY, instance.plan.whole_day if periods is None else mask(periods), cap=1))
    instance.count_sum(
        [reading for reading in worked if days is None or reading[1] in days], high=instance.params["limit"]
    )


@form
def min_days(instance: RuleInstance) -> None:
    instance.count_sum(instance.daily(Probe(BUSY, instance.plan.whole_day, cap=1)), instance.params["limit"], None)


@form
def max_day_span(instance: RuleInstance) -> None:
    instance.recount_tracks(codes.DAY_SPAN, [instance.track], instance.params["limit"])


@form
def max_days_to_next(instance: RuleInstance) -> None:
    """A day is excused if it is free, if one of the next `limit` is not, or if all the later ones are free too."""
    plan, track, limit = instance.plan, instance.track, instance.params["limit"]
    worked = Probe(BUSY, plan.whole_day, cap=1)
    for day in range(plan.days):
        if len(later := days_after(plan.index, instance.params, day)) > limit:
            excuses = instance.accumulator(1, None)
            instance.feed(excuses, [(track, day, worked._replace(low=1, high=NO_LIMIT))])
            instance.feed(excuses, ((track, other, worked) for other in later[:limit]))
            none_later = plan.add(Accumulator(low=1, high=NO_LIMIT, parent=excuses))
            instance.feed(none_later, ((track, other, worked) for other in later[limit:]))


@form
def late_then_early(instance: RuleInstance) -> None:
    late, early = mask(instance.params["late"]), mask(instance.params["early"])
    instance.recount_tracks(codes.LATE_THEN_EARLY, [instance.track], window=late | early, first=late, second=early)


@form
def min_rest(instance: RuleInstance) -> None:
    instance.recount_tracks(
        codes.REST, [instance.track], first=instance.params["limit"], second=int(instance.params["circular"])
    )


@form
def busy_periods(instance: RuleInstance) -> None:
    params, limit = instance.params, instance.params["limit"]
    once = params["once"] and limit is not None
    for window in windows_of(instance.plan.index, params):
        instance.count_sum(_busy_in(instance, window), params["minimum"], None if once else limit, params["empty_ok"])
        if once:
            instance.feed(instance.accumulator(high=limit, cap=limit + 1), _busy_in(instance, window))


@form
def busy_windows(instance: RuleInstance) -> None:
    windows = [_busy_in(instance, window, cap=1) for window in windows_of(instance.plan.index, instance.params)]
    used = instance.accumulator(instance.params["minimum"], instance.params["limit"])
    for readings in windows:
        instance.feed(used if len(readings) == 1 else instance.plan.add(Accumulator(cap=1, parent=used)), readings)


@form
def max_periods_per_day(instance: RuleInstance) -> None:
    limit = instance.params["limit"]
    cap = limit + 1 if instance.params["once"] else NO_LIMIT
    instance.count_each(instance.daily(Probe(BUSY, instance.plan.whole_day, cap=cap, high=limit)))


@form
def min_periods_per_day(instance: RuleInstance) -> None:
    probe = Probe(BUSY, instance.plan.whole_day, low=instance.params["limit"], high=NO_LIMIT)
    instance.count_each(
        instance.daily(lambda day: probe._replace(empty_ok=not (instance.params["every_day"] and instance.open[day])))
    )


@form
def max_gaps_per_day(instance: RuleInstance) -> None:
    limit, longer_days = instance.params["limit"], instance.params["longer_days"]
    over = instance.accumulator(high=longer_days) if longer_days else None
    for day in range(instance.plan.days):
        instance.count_sum(_gaps(instance, day), high=limit + bool(longer_days))
        if over is not None:
            instance.feed(instance.plan.add(Accumulator(cap=limit + 1, high=limit, parent=over)), _gaps(instance, day))


@form
def max_gaps_per_week(instance: RuleInstance) -> None:
    instance.count_sum(
        [gap for day in range(instance.plan.days) for gap in _gaps(instance, day)], high=instance.params["limit"]
    )


@form
def lunch(instance: RuleInstance) -> None:
    periods = mask(instance.params["periods"])
    most = periods.bit_count() - instance.params["limit"]
    impossible = Probe(BUSY, periods, cap=0, low=1, high=1)
    instance.count_each(instance.daily(impossible if most < 0 else Probe(BUSY, periods, cap=most + 1, high=most)))


@form
def max_shifts_per_day(instance: RuleInstance) -> None:
    plan, counted = instance.plan, counted_shifts(instance.plan.index, instance.params)
    parts = tuple(periods for shift, periods in plan.shifts.items() if shift in counted)
    instance.count_each(instance.daily(Probe(codes.SHIFTS, plan.whole_day, high=instance.params["limit"], parts=parts)))


@form
def different_days(instance: RuleInstance) -> None:
    plan, subjects = instance.plan, instance.by_subject()
    in_use = Probe(BUSY, plan.whole_day, cap=1)
    for day in range(plan.days) if len(subjects) > 1 else ():
        readings = [(plan.track(variants), day, in_use) for variants in subjects.values()]
        instance.feed(instance.accumulator(high=1, cap=2), readings)


@form
def idle_periods(instance: RuleInstance) -> None:
    readings = [
        (instance.track, day, Probe(IDLE, periods, periods))
        for window in windows_of(instance.plan.index, instance.params)
        for day, periods in enumerate(instance.plan.masks(window))
    ]
    instance.count_sum(readings, instance.params["minimum"], instance.params["limit"])


@form
def max_run(instance: RuleInstance) -> None:
    longest = min(instance.params["limit"], instance.plan.periods)

    def too_long(day: int, part: int) -> Probe:
        if instance.params["once"]:
            return Probe(BLOCKS, part, part & part >> 1, longest + 1, NO_LIMIT)
        return Probe(codes.OVERRUN, part, longest=longest)

    instance.count_each(_each_part(instance, too_long))


@form
def max_span_per_day(instance: RuleInstance) -> None:
    limit, longer_days = instance.params["limit"], instance.params["longer_days"]
    spans = _each_part(instance, lambda _, part: Probe(codes.SPAN, part, high=limit))
    if longer_days:
        instance.feed(
            instance.accumulator(high=longer_days), ((track, day, p._replace(cap=limit + 1)) for track, day, p in spans)
        )
    instance.count_each((track, day, probe._replace(high=limit + bool(longer_days))) for track, day, probe in spans)


@form
def no_lone_lesson(instance: RuleInstance) -> None:
    instance.count_each(instance.daily(Probe(codes.LONE, instance.plan.whole_day)))


@form
def start_early(instance: RuleInstance) -> None:
    waits = _each_part(instance, lambda day, part: Probe(codes.WAIT, part, instance.open[day] & part))
    instance.count_each((track, day, probe._replace(high=1)) for track, day, probe in waits)
    instance.count_sum(
        [(track, day, probe._replace(cap=1)) for track, day, probe in waits], high=instance.params["limit"]
    )


@form
def min_doubles(instance: RuleInstance) -> None:
    doubles = instance.daily(Probe(codes.DOUBLES, instance.plan.whole_day, instance.plan.joins, cap=1))
    instance.count_sum(doubles, instance.params["limit"], None)


@form
def blocks(instance: RuleInstance) -> None:
    params, any_block = instance.params, _blocks(instance, instance.plan.whole_day)
    periods = sum(entry.length for entry in instance.set.entries)
    most = None if params["limit"] is None or params["limit"] >= periods else params["limit"]
    instance.count_sum(
        instance.daily(_blocks(instance, instance.plan.whole_day, params["length"])), params["minimum"], most
    )
    if params["shortest"] > 1:
        instance.count_each(instance.daily(any_block._replace(longest=params["shortest"] - 1)))
    if params["longest"] is not None:
        instance.count_each(instance.daily(any_block._replace(shortest=max(params["longest"] + 1, params["shortest"]))))


@form
def block_starts(instance: RuleInstance) -> None:
    banned = [instance.plan.whole_day & ~allowed for allowed in instance.plan.masks(instance.params["times"])]
    instance.count_each(
        instance.daily(lambda day: _blocks(instance, banned[day], instance.params["length"], BLOCK_PERIODS))
    )


@form
def unbroken_blocks(instance: RuleInstance) -> None:
    plan = instance.plan
    for variants in instance.by_offering():
        entries = [plan.index.lessons[number] for number in plan.lessons_of(variants)]
        pauses = mask(p for p in range(plan.periods) if plan.index.clock.pause_after(entries[0].bells, p)) & plan.joins
        if pauses and sum(entry.length for entry in entries) > 1:
            probe = Probe(codes.BROKEN_BLOCKS, pauses, plan.joins)
            instance.count_each((plan.track(variants), day, probe) for day in range(plan.days))


@form
def spread(instance: RuleInstance) -> None:
    plan, windows = instance.plan, windows_of(instance.plan.index, instance.params)
    for number, (window, (low, high)) in enumerate(
        zip(windows, window_bounds(instance.params, len(windows)), strict=True)
    ):
        if instance.params["blocks"]:
            tracks = [plan.track(variants) for variants in instance.by_offering()]
            days = list(enumerate(plan.masks(window)))
            instance.count_sum(
                [(track, day, _blocks(instance, periods)) for track in tracks for day, periods in days], low, high
            )
        elif low or (high is not None and high < len(instance.lessons)):
            instance.count_starts(lambda _: number, lambda _, *time: time in window, instance.accumulator(low, high))  # noqa: B023
