"""Rules on how the lessons of a set stand to each other. Pairs are counted by place, not lesson by lesson."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from functools import cache, partial

from solver.diagnosis.sets import amount, placed_at
from solver.exact.algebra import ZERO, Sum, total
from solver.exact.penalty import Penalty
from solver.exact.set_view import SetView, encodes, summed
from solver.exact.variables import Timing
from solver.rules.kind import Placed
from solver.rules.parts import day_of, hour_of

# All that a kind reads of a lesson's time, where that is less than its day, start and end.
_READS: dict[str, Callable[[SetView, Placed], Hashable]] = {
    **dict.fromkeys(
        ("min_days_between", "max_days_between", "same_day"),
        lambda view, lesson: day_of(view.index, view.params, lesson.day, lesson.start),
    ),
    "same_period": lambda view, lesson: hour_of(view.index, view.params, lesson.start),
    "max_period_span": lambda view, lesson: (hour_of(view.index, view.params, lesson.start), len(lesson.periods)),
    "same_start": lambda view, lesson: (lesson.day, lesson.start),
}


def _placed(timing: Timing) -> Placed:
    return placed_at(timing.entry, timing.day, timing.start)


def count_pairs(
    view: SetView,
    penalty: Penalty,
    lessons: Iterable[tuple[Placed, Sum]],
    place: Callable[[Placed], Hashable],
    most: int,
    planned: int | None = None,
) -> None:
    """Lessons with the same `place` are alike to the rule. At `most` so many are in one place.

    `planned` is the periods that the set has in the week, for a kind that reads them.
    """
    price = partial(amount, view.index, view.set, total=planned)
    samples: dict[Hashable, Placed] = {}
    flags = []
    for lesson, flag in lessons:
        samples.setdefault(place(lesson), lesson)
        flags.append((place(lesson), flag))
    counts = [(samples[key], count) for key, count in summed(flags).items()]
    for position, (here, count) in enumerate(counts):
        view.budget.check()
        if most > 1 and (own := price(here, here)):
            penalty.pairs(count, most, own)
        later = [(others, price(here, there)) for there, others in counts[position + 1 :]]
        dearest = max((each for _, each in later), default=0)
        penalty.product(count, most, total(others * each for others, each in later), dearest * view.size)


@encodes(*_READS)
def by_place(view: SetView, penalty: Penalty) -> None:
    kind = view.set.rule.kind
    if view.size > 1:
        most = view.most_at_once if kind == "same_start" else view.size
        count_pairs(
            view, penalty, ((_placed(timing), timing.on) for timing in view.timings), partial(_READS[kind], view), most
        )


def _stretch(lesson: Placed) -> Hashable:
    return lesson.day, lesson.start, lesson.end


@encodes("min_gap_between", "max_gap_between", "adjacent_if_same_day", "no_partial_overlap")
def within_a_day(view: SetView, penalty: Penalty) -> None:
    days = defaultdict(list)
    for timing in view.timings if view.size > 1 else ():
        days[timing.day].append((_placed(timing), timing.on))
    for lessons in days.values():
        count_pairs(view, penalty, lessons, _stretch, view.most_at_once)


@encodes()
def grouped(view: SetView, penalty: Penalty) -> None:
    """The stretch is as long as the set's periods less those given in other weeks, which the search may choose."""
    if view.size < 2:
        return
    absent, amounts = ZERO, {0}
    for bundle in view.variables.bundles_of(view.set.entries):
        length, here = bundle.entries[0].length, bundle.in_weeks(view.weeks)
        if here is not bundle:
            away = bundle.placed - here.placed
            absent += away * length
            counts = range(len(bundle.entries) + 1) if away.factors else [away.constant]
            amounts = {before + count * length for before in amounts for count in counts}
    lessons = [(_placed(timing), timing.on) for timing in view.timings]
    periods = sum(entry.length for entry in view.set.entries)
    if len(amounts) == 1:
        count_pairs(view, penalty, lessons, _stretch, view.most_at_once, periods - min(amounts))
        return
    for away_periods, flag in view.algebra.one_hot(absent, sorted(amounts)).items():
        case = Penalty(view.algebra, strict=False)
        count_pairs(view, case, lessons, _stretch, view.most_at_once, periods - away_periods)
        penalty.add(total(case.parts), when=flag)


@encodes()
def not_overlapping(view: SetView, penalty: Penalty) -> None:
    for flags in view.covering(view.timings).values():
        penalty.pairs(total(flags), view.most_at_once, 1)


@encodes()
def not_adjacent(view: SetView, penalty: Penalty) -> None:
    starting = summed(((timing.day, timing.start), timing.on) for timing in view.timings)
    for (day, period), ending in summed(((timing.day, timing.end), timing.on) for timing in view.timings).items():
        if view.size > 1 and view.index.in_one_shift(period - 1, 2):
            penalty.product(ending, view.most_at_once, starting.get((day, period), ZERO), view.most_at_once)


@encodes()
def not_right_after(view: SetView, penalty: Penalty) -> None:
    ending = defaultdict(list)
    for timing in view.timings:
        if timing.entry.offering.subject == view.params["first"]:
            ending[timing.day, timing.end].append(timing.on)
    following = (timing for timing in view.timings if timing.entry.offering.subject == view.params["then"])
    for (day, period), starting in summed(((timing.day, timing.start), timing.on) for timing in following).items():
        if (day, period) in ending and view.index.in_one_shift(period - 1, 2):
            penalty.product(view.any_at_once(ending[day, period]), 1, starting, view.most_at_once)


@encodes("in_order", "consecutive")
def in_sequence(view: SetView, penalty: Penalty) -> None:
    """Each lesson against the next one that is in the set, which may be any up to the first that always is."""

    def astray(timing: Timing, others: list[Timing]) -> Sum:
        return total(other.on for other in others if amount(view.index, view.set, _placed(timing), _placed(other)))

    for position, bundle in enumerate(view.bundles):
        between = ZERO
        for following in view.bundles[position + 1 :]:
            view.budget.check()
            penalty.add(*(timing.on + astray(timing, following.timings) - between - 1 for timing in bundle.timings))
            between += following.placed
            if view.algebra.low(between) > 0:
                break


@encodes()
def ends_day(view: SetView, penalty: Penalty) -> None:
    for bundle in view.bundles:
        entry = bundle.entries[0]
        others = view.bundles_of(view.index.classmates(entry))
        starting = summed(((timing.day, timing.start), timing.on) for other in others for timing in other.timings)
        later = cache(lambda day, end, at=starting: total(at.get((day, p), ZERO) for p in view.periods[end:]))
        for timing in bundle.timings:
            penalty.add(later(timing.day, timing.end), when=timing.on)
