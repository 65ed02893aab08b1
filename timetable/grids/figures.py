"""A timetable in the figures that a head of school asks for. Each is a mean week of the term."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

from solver.check import tidy
from solver.messages import Text
from solver.problem import RELUCTANT, Rule, Scope
from solver.rules.kind import Placed, View
from solver.rules.selection import LessonSet
from solver.rules.wording import sheet_name
from timetable.grids.schedule import Schedule
from timetable.grids.working_weeks import WorkingWeeks, rules_by_owner, working_weeks

WORST_OFF = "worst_off"
_NEW_WEIGHT = 10
_GAPS = Text("{count} gap(s)")
_LONE = Text("{count} day(s) with one lesson")
_AVOIDED = Text("{count} period(s) that they would rather avoid")
_NO_DAY_OFF = Text("no day off")
_TOO_MANY_DAYS = Text("lessons on {count} day(s), and not {limit}")
_DOUBLES = Text("{count} of {wanted} double(s)")
_WISHES = Text("{count} wish(es) not met")
_ON_DAYS = Text("{what} ({days})")
Teachers = Mapping[str, WorkingWeeks]


class Case(NamedTuple):
    """One teacher, class or offer sheet that a figure leaves short."""

    scope: str
    name: str
    called: object  # the name, or a sheet's subject and class
    amount: float
    words: Text
    lessons: tuple[int, ...]
    detail: Text | None = None  # `words` at more length


@dataclass(frozen=True)
class Figure:
    """Less is better, unless it is so many `out_of` those that were wanted."""

    key: str
    title: Text
    cases: Sequence[Case]  # the worst first
    value: float = 0
    out_of: float | None = None
    scope: Scope = "teachers"
    kinds: tuple[str, ...] = ()  # of the rules that ask for it
    usual_rule: Rule | None = field(default=None, compare=False)  # to add where no rule that is broken asks for it


def figures_of(schedule: Schedule) -> list[Figure]:
    """Those that the term has anything to say about. The last is who came off worst."""
    return schedule.kept("figures", lambda: _figures(schedule))


def _figures(schedule: Schedule) -> list[Figure]:
    teachers = {name: own for name, own in working_weeks(schedule, "teachers").items() if own.lessons}
    found = [
        _gaps("teacher_gaps", Text("Teachers' gaps"), "teachers", map(_gaps_of, teachers.values()))
        if teachers
        else None,
        _gaps("class_gaps", Text("Classes' gaps"), "groups", _class_gaps(schedule))
        if schedule.owners("groups")
        else None,
        _days_off(teachers, schedule.index.day_count),
        _doubles(schedule),
        _lone_lessons(teachers),
        _avoided(teachers),
    ]
    figures = [figure for figure in found if figure]
    return [*figures, _worst_off(schedule, figures)] if teachers else figures


def _rounded(number: float) -> float:
    return tidy(round(number, 1))


def _ranked(cases: Iterable[Case | None]) -> list[Case]:
    return sorted(filter(None, cases), key=lambda case: -case.amount)


def _numbers(lessons: Iterable[Placed]) -> tuple[int, ...]:
    return tuple(dict.fromkeys(lesson.entry.number for lesson in lessons))


def _by_day(own: WorkingWeeks, count: Callable[[View, int], int], words: Text) -> Case | None:
    found = [(week, day, amount * share) for week, day, share in own.days() if (amount := count(week, day))]
    if not found:
        return None
    total = sum(part for _, _, part in found)
    days = [own.index.problem.days[day] for day in sorted({day for _, day, _ in found})]
    lessons = _numbers(lesson for week, day, _ in found for lesson in week.on(day))
    said = words.fill(count=_rounded(total) or 0.1)
    return Case(own.scope, own.name, own.name, total, said, lessons, _ON_DAYS.fill(what=said, days=days))


def _summed(key: str, title: Text, cases: Iterable[Case | None], rule: Rule, *kinds: str) -> Figure:
    ranked = _ranked(cases)
    total = _rounded(sum(case.amount for case in ranked))
    return Figure(key, title, ranked, total, None, rule.scope, (rule.kind, *kinds), rule)


def _gaps_of(own: WorkingWeeks) -> Case | None:
    return _by_day(own, own.gaps_on, _GAPS)


def _gaps(key: str, title: Text, scope: Scope, cases: Iterable[Case | None]) -> Figure:
    rule = Rule("max_gaps_per_week", scope, "all", _NEW_WEIGHT, {"limit": 0, "per_shift": True})
    return _summed(key, title, cases, rule, "max_gaps_per_day", "max_single_gaps")


def _class_gaps(schedule: Schedule) -> Iterable[Case | None]:
    """A class has the gaps of its sub-group that has most."""
    leaves = {name: _gaps_of(own) for name, own in working_weeks(schedule, "groups").items()}
    for name in schedule.classes:
        if cases := _ranked(leaves[leaf] for leaf in schedule.index.leaves(name)):
            yield cases[0]._replace(name=name, called=name)


def _lone_lessons(teachers: Teachers) -> Figure | None:
    cases = (_by_day(own, lambda week, day: len(week.busy[day]) == 1, _LONE) for own in teachers.values())
    rule = Rule("min_periods_per_day", "teachers", "all", _NEW_WEIGHT, {"limit": 2})
    return _summed("lone_lessons", Text("Days with one lesson"), cases, rule) if teachers else None


def _avoided(teachers: Teachers) -> Figure | None:
    def count(week: View, day: int) -> int:
        return sum(week.marks[day][period] == RELUCTANT for period in week.busy[day])

    painted = [own for own in teachers.values() if RELUCTANT in "".join(own.index.marks("teachers", own.name))]
    rule = Rule("time_preference", "teachers", "all", _NEW_WEIGHT, {"costs": (0, 0, 1)})
    cases = (_by_day(own, count, _AVOIDED) for own in painted)
    return _summed("avoided", Text("Lessons at times to avoid"), cases, rule) if painted else None


def _days_off(teachers: Teachers, day_count: int) -> Figure | None:
    """Of the teachers whose days a rule limits. Where no rule does, of all: how many have a day with no lesson."""
    asked = {
        name: [(rule.params["limit"], rule.params["days"]) for rule in rules]
        for name, own in teachers.items()
        if (rules := [one for one in own.rules if one.rule.kind == "max_days" and one.params["periods"] is None])
    }
    limits = asked or {name: [(day_count - 1, None)] for name in teachers if day_count > 1}
    if not limits:
        return None
    cases = _ranked(_over_days(teachers[name], own, bool(asked)) for name, own in limits.items())
    title = Text("Days off granted") if asked else Text("Teachers with a day off")
    rule = None if asked else Rule("max_days", "teachers", "all", _NEW_WEIGHT, {"limit": day_count - 1})
    return Figure("days_off", title, cases, len(limits) - len(cases), len(limits), "teachers", ("max_days",), rule)


def _over_days(own: WorkingWeeks, limits: Iterable[tuple[int, Sequence[int] | None]], asked: bool) -> Case | None:
    """A day off is granted only if it holds in every week."""
    over, worked, limit = max(
        (len(days) - limit, len(days), limit)
        for limit, counted in limits
        for week, _ in own.weeks
        for days in [[day for day in week.busy if counted is None or day in counted]]
    )
    words = _TOO_MANY_DAYS.fill(count=worked, limit=limit) if asked else _NO_DAY_OFF
    return Case("teachers", own.name, own.name, over, words, _numbers(own.lessons)) if over > 0 else None


def _doubles(schedule: Schedule) -> Figure | None:
    """Those that a rule asks of a sheet, or else its lessons of two periods."""
    index, rules, placed = schedule.index, rules_by_owner(schedule), defaultdict(list)
    for lesson in schedule.lessons:
        placed[lesson.entry.offering.id].append(lesson)
    unbroken = {entry.number for rule in _of_kind(schedule.checker.sets, "unbroken_blocks") for entry in rule.entries}

    def joins(lesson: Placed, period: int) -> bool:
        """Whether this period and the next make a double. A break cuts one only where a rule says so."""
        cut = lesson.entry.number in unbroken and index.clock.pause_after(lesson.entry.bells, period)
        return index.in_one_shift(period, 2) and not cut

    total, cases = 0, []
    for code, sheet in index.offerings.items():
        lessons = placed[code]
        asked = [rule.params["limit"] for rule in _of_kind(rules.get(("offerings", code), ()), "min_doubles")]
        if wanted := max(asked, default=0):
            weeks = WorkingWeeks(index, "offerings", code, lessons, ()).weeks
            kept = min((_days_with_a_double(week, joins) for week, _ in weeks if week.lessons), default=0)
        else:
            wanted = sum(lesson.length == 2 for lesson in sheet.lessons) if sheet.groups else 0
            kept = sum(lesson.entry.length == 2 and joins(lesson, lesson.start) for lesson in lessons)
        total += wanted
        if kept < wanted:
            numbers = tuple(entry.number for entry in index.of_offering[code])
            words = _DOUBLES.fill(count=kept, wanted=wanted)
            cases.append(Case("offerings", code, sheet_name(sheet), wanted - kept, words, numbers))
    kept_in_all, kinds = total - sum(case.amount for case in cases), ("min_doubles", "unbroken_blocks")
    return (
        Figure("doubles", Text("Doubles kept"), _ranked(cases), kept_in_all, total, "offerings", kinds)
        if total
        else None
    )


def _of_kind(rules: Iterable[LessonSet], kind: str) -> list[LessonSet]:
    return [rule for rule in rules if rule.rule.kind == kind]


def _days_with_a_double(week: View, joins: Callable[[Placed, int], bool]) -> int:
    times = ((lesson, period) for lesson in week.lessons for period in lesson.periods)
    return len({one.day for one, period in times if period + 1 in week.busy[one.day] and joins(one, period)})


def _worst_off(schedule: Schedule, figures: Iterable[Figure]) -> Figure:
    """By the weight of each teacher's unmet wishes, and where those are equal, by the other figures."""
    wishes, cases = defaultdict(list), defaultdict(list)
    for one in schedule.marks.wishes:
        if one.resource and one.resource[0] == "teachers":
            wishes[one.resource[1]].append(one)
    for case in (case for figure in figures for case in figure.cases if case.scope == "teachers"):
        cases[case.name].append(case)

    def burden(name: str) -> tuple[float, float, str]:
        return -sum(one.cost for one in wishes[name]), -sum(case.amount for case in cases[name]), name

    found = []
    for name in sorted({*wishes, *cases}, key=burden):
        words = [case.words for case in cases[name]] or [_WISHES.fill(count=len(wishes[name]))]
        lessons = dict.fromkeys(chain(*(case.lessons for case in cases[name]), *(one.lessons for one in wishes[name])))
        found.append(Case("teachers", name, name, len(wishes[name]), Text.joined("; ", words), tuple(lessons)))
    return Figure(WORST_OFF, Text("Came off worst"), found)
