"""Hard rules that the lessons cannot meet wherever they go."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator

from solver.diagnosis import phrases
from solver.diagnosis.context import CheckContext, Finding, finding, links_of, sheets
from solver.index import Entry
from solver.messages import Text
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
        if one.name is not None and (counts_days or one.rule.kind == "max_periods_per_day"):
            together[one.rule.scope, one.name, tuple(context.sure_members(one))].append(one)
    for (scope, name, entries), sets in together.items():
        if not entries or (scope == "offerings" and not (entries[0].leaves or context.staff(entries[0]))):
            continue  # lessons with no class and no teacher may share a period
        need, reach = sum(entry.length for entry in entries), context.reach_of(entries)
        most = min((one.params["limit"] for one in sets if one.rule.kind == "max_periods_per_day"), default=need)
        days = [min(most, (reach & day).bit_count()) for day in context.days]
        allowed = min((_best_days(one, days) for one in sets), key=sum)
        if sum(allowed) < need <= reach.bit_count():
            rules = Text.joined("”, “", (demand(context.problem, one.rule) for one in sets))
            who = phrases.sheet(entries[0]) if scope == "offerings" else name
            text = _DAILY.fill(who=who, need=need, have=phrases.addition(filter(None, allowed)), rules=rules)
            yield finding("limit", text, [link for one in sets for link in links_of(one)], entries)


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


def single_rules(context: CheckContext) -> Iterator[Finding]:
    for one in context.hard_sets:
        prove = _PROOFS.get(one.rule.kind)
        if prove and (why := prove(context, one)):
            who = (
                phrases.sheet(one.entries[0])
                if one.rule.scope == "offerings" and one.name and one.entries
                else one.name
            )
            text = _RULE.fill(who=who or whom(one.rule), rule=demand(context.problem, one.rule), why=why)
            yield finding("limit", text, links_of(one) + sheets(one.entries), one.entries)


def _open_days(context: CheckContext, entries: list[Entry] | tuple[Entry, ...]) -> list[int]:
    reach = context.reach_of(entries)
    return [number for number, day in enumerate(context.days) if reach & day]


def _too_long(context: CheckContext, one: LessonSet) -> Text | None:
    longest = one.params["limit"] + bool(one.params.get("longer_days"))
    entry = next((entry for entry in context.sure_members(one) if entry.length > longest), None)
    return _LONG.fill(sheet=phrases.sheet(entry), length=entry.length) if entry else None


def _too_close(context: CheckContext, one: LessonSet) -> Text | None:
    entries = [entry for entry in context.sure_members(one) if context.starts[entry]]
    fit, earliest = 0, 0
    for day in _open_days(context, entries):
        if day >= earliest:
            fit, earliest = fit + 1, day + one.params["limit"]
    return _SPREAD.fill(need=len(entries), have=fit) if one.params["limit"] and fit < len(entries) else None


def _too_few_doubles(context: CheckContext, one: LessonSet) -> Text | None:
    limit, periods = one.params["limit"], sum(entry.length for entry in one.entries)
    days = len(_open_days(context, one.entries))
    return (
        _DOUBLES.fill(need=2 * limit, limit=limit, have=periods, days=days) if limit > min(periods // 2, days) else None
    )


def _too_few_days(context: CheckContext, one: LessonSet) -> Text | None:
    days = len(_open_days(context, one.entries))
    return _DAYS.fill(have=len(one.entries), days=days) if one.params["limit"] > min(len(one.entries), days) else None


def _out_of_order(context: CheckContext, one: LessonSet) -> Text | None:
    earliest = 0
    for entry in () if one.params.get("if_same_day") else context.sure_members(one):
        later = context.starts[entry] >> earliest << earliest
        if context.starts[entry] and not later:
            time = phrases.times(context.index, context.domains.times(1 << earliest - 1))
            return _ORDER.fill(lesson=phrases.lesson(entry), time=time)
        if later:
            earliest = (later & -later).bit_length() - 1 + entry.length
    return None


def _out_of_hours(context: CheckContext, one: LessonSet) -> Text | None:
    teacher, hours = context.index.teachers[str(one.name)], context.problem.hours_per_period
    least, most = (sum(entry.length for entry in entries) for entries in (context.sure_members(one), one.entries))
    if (
        teacher.max_hours is not None
        and least * hours > teacher.max_hours
        and hours_off(context.index, teacher.name, least)
    ):
        return _OVER.fill(hours=least * hours, limit=teacher.max_hours)
    if most * hours < (teacher.min_hours or 0) and hours_off(context.index, teacher.name, most):
        return _UNDER.fill(hours=most * hours, limit=teacher.min_hours)
    return None


_PROOFS: dict[str, Callable[[CheckContext, LessonSet], Text | None]] = {
    **dict.fromkeys(("max_periods_per_day", "max_run", "max_span_per_day"), _too_long),
    **dict.fromkeys(("in_order", "consecutive"), _out_of_order),
    "min_days_between": _too_close,
    "min_doubles": _too_few_doubles,
    "min_days": _too_few_days,
    "load": _out_of_hours,
}
