"""Hard rules that the lessons cannot meet wherever they go."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

from solver.diagnosis import phrases
from solver.diagnosis.context import CheckContext, Finding, finding, links_of, sheets
from solver.diagnosis.sets import one_of_each_block
from solver.diagnosis.weeks import attendances, possible_weeks, sure_weeks, weeks_of
from solver.index import Entry
from solver.messages import Text
from solver.rules.day import counted_shifts
from solver.rules.selection import LessonSet
from solver.rules.staff import hours_off
from solver.rules.wording import demand, whom

_DAILY = Text("{who} needs {need} periods, and the days allow {have} under “{rules}”.")
_RULE = Text("{who} cannot meet “{rule}”: {why}.")
_LONG = Text("{sheet} has a lesson of {length} periods")
_SPREAD = Text("there are {need} lessons, and the possible days hold {have} that far apart")
_DOUBLES = Text("that takes {need} periods on {limit} days, and there are {have} periods and {days} possible days")
_DAYS = Text("there are {have} lessons and {days} possible days")
_ORDER = Text("with each lesson as early as it can be, {lesson} has no time left after {time}")
_OVER = Text("the offer sheets add up to {hours} hours, over the most of {limit}")
_UNDER = Text("all the offer sheets that they could teach add up to {hours} hours, under the least of {limit}")


def daily_limits(context: CheckContext) -> Iterator[Finding]:
    """The limits on one teacher's, class's or offering's periods a day and days a week, taken together."""
    together = defaultdict(list)
    for one in context.hard_sets:
        counts_days = one.rule.kind == "max_day_span" or (one.rule.kind == "max_days" and one.params["periods"] is None)
        if one.name is not None and (
            counts_days or one.rule.kind in ("max_periods_per_day", "max_shifts_per_day", "lunch")
        ):
            together[one.rule.scope, one.name, tuple(context.sure_members(one))].append(one)
    for (scope, name, members), sets in together.items():
        if not members or (scope == "offerings" and not (members[0].leaves or context.staff(members[0]))):
            continue  # lessons with no class and no teacher may share a period
        for weeks, scale, parts in attendances(context.index, members):
            entries = one_of_each_block(parts, parts) if scope == "groups" else list(parts)
            need, reach = sum(entry.length * parts[entry] for entry in entries) / scale, context.reach_of(entries)
            days = [min(_fullest_day(context, one, reach, day) for one in sets) for day in range(len(context.days))]
            allowed = min((_best_days(one, days) for one in sets), key=sum)
            # Which days are best may differ from week to week, but no week holds more than the best days do.
            if sum(allowed) < need <= reach.bit_count():
                rules = Text.joined("”, “", (demand(context.problem, one.rule) for one in sets))
                who = phrases.sheet(entries[0]) if scope == "offerings" else name
                have = phrases.addition(filter(None, allowed))
                text = _DAILY.fill(who=who, need=round(need, 2), have=have, rules=rules)
                links = [link for one in sets for link in links_of(one)]
                yield finding("limit", phrases.in_weeks(context.index, weeks, text), links, parts)
                break


def _fullest_day(context: CheckContext, lesson_set: LessonSet, reach: int, day: int) -> int:
    """The most periods of `reach` that a rule lets be used on one day."""
    periods = [period for _, period in context.domains.times(reach & context.days[day])]
    kind, params = lesson_set.rule.kind, lesson_set.params
    if kind == "max_periods_per_day":
        return int(min(len(periods), params["limit"]))
    if kind == "lunch":
        usable = max(0, len(set(params["periods"])) - params["limit"])
        return int(len(periods) - max(0, sum(period in params["periods"] for period in periods) - usable))
    if kind == "max_shifts_per_day":
        counted = counted_shifts(context.index, params)
        sizes = Counter(shift for period in periods if (shift := context.index.shifts[period]) in counted)
        return len(periods) - sum(size for _, size in sizes.most_common()[params["limit"] :])
    return len(periods)


def _best_days(lesson_set: LessonSet, days: list[int]) -> list[int]:
    """The periods of the fullest days that a rule lets be used."""
    limit = lesson_set.params["limit"]
    if lesson_set.rule.kind == "max_day_span":
        return max((days[first : first + limit] for first in range(len(days))), key=sum)
    if lesson_set.rule.kind == "max_days":
        counted = set(range(len(days)) if lesson_set.params["days"] is None else lesson_set.params["days"])
        off = sorted(counted, key=days.__getitem__, reverse=True)[limit:]
        return [periods for day, periods in enumerate(days) if day not in off]
    return days


class Week(NamedTuple):
    """Of a set's lessons, those that surely belong to it in one kind of week, and those that may."""

    sure: list[Entry]
    possible: list[Entry]


def single_rules(context: CheckContext) -> Iterator[Finding]:
    index = context.index
    for one in context.hard_sets:
        if (prove := _PROOFS.get(one.rule.kind)) is None or one.params.get("per_shift"):
            continue  # the sums below are of whole days
        failures = {}
        for weeks, week in _weeks(context, one):
            if why := prove(context, one, week):
                failures[weeks] = why
        if failures:
            who = (
                phrases.sheet(one.entries[0])
                if one.rule.scope == "offerings" and one.name and one.entries
                else one.name
            )
            why = next(iter(failures.values()))
            text = _RULE.fill(
                who=who or whom(one.rule, context.problem), rule=demand(context.problem, one.rule), why=why
            )
            weeks = sum(mask for mask, other in failures.items() if other.say() == why.say())
            yield finding(
                "limit", phrases.in_weeks(index, weeks, text), links_of(one) + sheets(one.entries), one.entries
            )


def _weeks(context: CheckContext, one: LessonSet) -> Iterator[tuple[int, Week]]:
    index, sure, possible = context.index, context.sure_members(one), list(one.entries)
    parts = weeks_of(index, possible)
    if one.kind.whole_term or len(parts) == 1:
        yield index.weeks.mask(None), Week(sure, possible)
        return
    for weeks in parts:
        given = [entry for entry in sure if sure_weeks(index, entry) & weeks]
        yield weeks, Week(given, [entry for entry in possible if possible_weeks(index, entry) & weeks])


def _open_days(context: CheckContext, entries: list[Entry]) -> list[int]:
    reach = context.reach_of(entries)
    return [number for number, day in enumerate(context.days) if reach & day]


def _too_long(context: CheckContext, one: LessonSet, week: Week) -> Text | None:
    longest = one.params["limit"] + bool(one.params.get("longer_days"))
    entry = next((entry for entry in week.sure if entry.length > longest), None)
    return _LONG.fill(sheet=phrases.sheet(entry), length=entry.length) if entry else None


def _too_close(context: CheckContext, one: LessonSet, week: Week) -> Text | None:
    entries = [entry for entry in week.sure if context.starts[entry]]
    fit, earliest = 0, 0
    for day in _open_days(context, entries):
        if day >= earliest:
            fit, earliest = fit + 1, day + one.params["limit"]
    return _SPREAD.fill(need=len(entries), have=fit) if one.params["limit"] and fit < len(entries) else None


def _too_few_doubles(context: CheckContext, one: LessonSet, week: Week) -> Text | None:
    limit, periods = one.params["limit"], sum(entry.length for entry in week.possible)
    days = len(_open_days(context, week.possible))
    return (
        _DOUBLES.fill(need=2 * limit, limit=limit, have=periods, days=days) if limit > min(periods // 2, days) else None
    )


def _too_few_days(context: CheckContext, one: LessonSet, week: Week) -> Text | None:
    lessons, days = len(week.possible), len(_open_days(context, week.possible))
    return _DAYS.fill(have=lessons, days=days) if one.params["limit"] > min(lessons, days) else None


def _out_of_order(context: CheckContext, one: LessonSet, week: Week) -> Text | None:
    earliest = 0
    for entry in () if one.params.get("if_same_day") else week.sure:
        later = context.starts[entry] >> earliest << earliest
        if context.starts[entry] and not later:
            time = phrases.times(context.index, context.domains.times(1 << earliest - 1))
            return _ORDER.fill(lesson=phrases.lesson(entry), time=time)
        if later:
            earliest = (later & -later).bit_length() - 1 + entry.length
    return None


def _out_of_hours(context: CheckContext, one: LessonSet, week: Week) -> Text | None:
    """By the mean over the term, as the rule counts. Planning hours are not teaching."""
    index, hours = context.index, context.problem.hours_per_period
    teacher = index.teachers[str(one.name)]

    def periods(entries: list[Entry], pick: Callable[[Iterator[float]], float]) -> float:
        taught = (entry for entry in entries if not entry.offering.planning)
        return sum(entry.length * pick(map(index.weeks.share, entry.week_choices)) for entry in taught)

    least, most = periods(week.sure, min), periods(week.possible, max)
    if teacher.max_hours is not None and least * hours > teacher.max_hours and hours_off(index, teacher.name, least):
        return _OVER.fill(hours=round(least * hours, 2), limit=teacher.max_hours)
    if most * hours < (teacher.min_hours or 0) and hours_off(index, teacher.name, most):
        return _UNDER.fill(hours=round(most * hours, 2), limit=teacher.min_hours)
    return None


_PROOFS: dict[str, Callable[[CheckContext, LessonSet, Week], Text | None]] = {
    **dict.fromkeys(("max_periods_per_day", "max_run", "max_span_per_day"), _too_long),
    **dict.fromkeys(("in_order", "consecutive"), _out_of_order),
    "min_days_between": _too_close,
    "min_doubles": _too_few_doubles,
    "min_days": _too_few_days,
    "load": _out_of_hours,
}
