"""Scores a timetable. Every score that Quadro reports comes from here."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

from solver.index import Entry
from solver.limits import WEIGHT_DECIMALS
from solver.messages import Text
from solver.problem import Problem
from solver.rules import basics
from solver.rules.clashes import Found, clashes
from solver.rules.kind import Breach, Placed, View
from solver.rules.selection import LessonSet, lesson_sets
from solver.rules.wording import breach_of, in_weeks, owner_in, sentence
from solver.solution import Placement, Solution

Resource = tuple[str, str]  # ("teachers", "Adriana"); also groups, rooms, offerings, equipment, and a `parallel` label
Timetable = Sequence[Placed | None]

_GROWTH: dict[str, Callable[[float], float]] = {"square": lambda n: n * n, "step": lambda n: 1}


@dataclass(frozen=True)
class Violation:
    """`count` breaches of one demand. A hard one adds `count` to `hard` and costs nothing.

    `count` is for one week. A soft one's `cost` is its mean over the term, so half as much if only A weeks have it.
    """

    kind: str  # of the catalogue, or one of `solver.rules.basics.TITLES`
    rule: int | None  # its place in `problem.rules`; None for a demand that always holds
    hard: bool
    count: float
    cost: float
    lessons: tuple[int, ...]  # numbers in `problem.index.lessons`
    resource: Resource | None
    _wording: Callable[[int], Text] = field(compare=False, repr=False)  # given `weeks`
    weeks: int = 0  # the kinds of week that have it, as a mask of `Index.weeks`; 0 if it is not counted by the week

    @property
    def text(self) -> Text:
        return self._wording(self.weeks)


@dataclass(frozen=True)
class Report:
    violations: tuple[Violation, ...]

    @cached_property
    def hard(self) -> int:
        return int(sum(violation.count for violation in self.violations if violation.hard))

    @cached_property
    def hard_by_week(self) -> int:
        """As the search counts: a breach that several kinds of week have counts once in each."""
        return int(sum(one.count * max(1, one.weeks.bit_count()) for one in self.violations if one.hard))

    @cached_property
    def cost(self) -> float:
        return tidy(math.fsum(violation.cost for violation in self.violations))

    @property
    def score(self) -> tuple[int, float]:
        """Lower is better."""
        return self.hard, self.cost

    def by_rule(self) -> dict[tuple[str, int | None], Report]:
        """A report for each (kind, rule) that is broken."""
        found = defaultdict(list)
        for violation in self.violations:
            found[violation.kind, violation.rule].append(violation)
        return {key: Report(tuple(violations)) for key, violations in found.items()}


def tidy(number: float) -> float:
    """Drops the noise of summing decimals, and the point of a whole number."""
    rounded = round(number, WEIGHT_DECIMALS)
    return int(rounded) if rounded == int(rounded) else rounded


def check(problem: Problem, solution: Solution) -> Report:
    return Checker(problem).check(solution)


class Checker:
    """Keeps a problem's sets, to score many timetables or, through the `of_` methods, parts of one."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.index = problem, problem.index
        self.sets = list(lesson_sets(problem))

    def check(self, solution: Solution) -> Report:
        timetable = [self.placed(*pair) for pair in zip(self.index.lessons, solution.placements, strict=True)]
        found = [violation for entry in self.index.lessons for violation in self.of_lesson(entry, timetable)]
        agendas = self.agendas(timetable)
        for resource, lessons in agendas.items():
            found += self.of_resource(resource, lessons)
        for lesson_set in self.sets:
            if not lesson_set.kind.reads_costs:
                found += self.of_set(lesson_set, timetable)
        burdens = self.burdens(found)
        for lesson_set in self.sets:
            if lesson_set.kind.reads_costs:
                found += self.of_set(lesson_set, timetable, burdens)
        for row in self.problem.left_out:
            if row.hard:
                wording = _always(basics.LEFT_OUT.fill(count=row.count, kind=row.kind))
                found.append(Violation("left_out", None, True, row.count, 0, (), None, wording))
        return Report(tuple(found))

    def placed(self, entry: Entry, place: Placement | None) -> Placed | None:
        """A placement that leaves the week is no placement."""
        if place is None or not 0 <= place.day < self.index.day_count:
            return None
        if not 0 <= place.period <= self.index.period_count - entry.length:
            return None
        teachers = place.teachers if entry.offering.assign_teacher else entry.offering.teachers
        end, weeks = place.period + entry.length, entry.weeks_given(place.weeks)
        return Placed(entry, place.day, place.period, end, place.room, teachers, place.apart, weeks)

    def resources(self, lesson: Placed) -> Iterator[Resource]:
        yield from (("teachers", name) for name in lesson.teachers if name in self.index.teachers)
        yield from (("groups", name) for name in lesson.entry.leaves)
        yield from (("rooms", name) for name in self.index.parts(lesson.room))
        yield from (("equipment", name) for name in lesson.entry.lesson.equipment)
        yield "offerings", lesson.entry.offering.id
        if lesson.entry.offering.parallel is not None:
            yield "parallel", lesson.entry.offering.parallel

    def agendas(self, timetable: Timetable) -> dict[Resource, list[Placed]]:
        found = defaultdict(list)
        for lesson in filter(None, timetable):
            for resource in self.resources(lesson):
                found[resource].append(lesson)
        return found

    def burdens(self, violations: Iterable[Violation]) -> dict[str, float]:
        """Each teacher's soft cost under the rules that apply to them alone."""
        found: dict[str, float] = defaultdict(float)
        for violation in violations:
            if violation.resource and violation.resource[0] == "teachers":
                found[violation.resource[1]] += violation.cost
        return found

    def of_lesson(self, entry: Entry, timetable: Timetable) -> list[Violation]:
        if lesson := timetable[entry.number]:
            return self._basic(basics.of_lesson(self.index, lesson), None)
        values = {"number": entry.position + 1, "subject": entry.offering.subject, "who": basics.audience(entry)}
        return [Violation("unplaced", None, True, 1, 0, (entry.number,), None, _always(basics.UNPLACED.fill(**values)))]

    def of_resource(self, resource: Resource, lessons: Sequence[Placed]) -> list[Violation]:
        scope, name = resource
        found = (
            [] if scope == "equipment" else self._basic(basics.of_resource(self.index, *resource, lessons), resource)
        )
        if scope in ("offerings", "parallel"):
            return found
        weekly = (
            self._basic(clashes(self.index, scope, name, self._given_in(weeks, lessons)), resource, weeks)
            for weeks in self._told_apart(lessons)
        )
        return found + _merged(list(weekly))

    def of_set(
        self, lesson_set: LessonSet, timetable: Timetable, burdens: Mapping[str, float] | None = None
    ) -> list[Violation]:
        index, kind = self.index, lesson_set.kind
        lessons = [
            lesson
            for entry in lesson_set.entries
            if (lesson := timetable[entry.number]) and lesson_set.admits(index, entry, lesson.teachers, lesson.room)
        ]
        planned = sum(entry.length for entry in lesson_set.entries) if kind.reads_total else 0
        borne = {owner: burdens.get(owner, 0) for owner in lesson_set.owners} if burdens is not None else {}

        def counted(weeks: int) -> list[Violation]:
            given = self._given_in(weeks, lessons) if weeks else lessons
            absent = _periods(lessons) - _periods(given) if kind.reads_total else 0
            scope, name, lunches = lesson_set.rule.scope, lesson_set.name, lesson_set.lunches
            view = View(index, scope, name, given, planned - absent, timetable, borne, weeks or -1, lunches)
            return self._priced(lesson_set, view, weeks)

        if kind.whole_term:
            return counted(0)
        if not index.weeks.in_use:
            return counted(1)
        seen = filter(None, timetable) if kind.reads_others else lessons
        return _merged([counted(weeks) for weeks in self._told_apart(seen)])

    def _told_apart(self, lessons: Iterable[Placed]) -> list[int]:
        """Masks of the kinds of week that have the same ones of these lessons."""
        weeks = self.index.weeks
        return weeks.told_apart(lesson.weeks for lesson in lessons) if weeks.in_use else [1]

    def _given_in(self, weeks: int, lessons: Sequence[Placed]) -> list[Placed]:
        if not self.index.weeks.in_use:
            return lessons if isinstance(lessons, list) else list(lessons)
        return [lesson for lesson in lessons if self.index.weeks.mask(lesson.weeks) & weeks]

    def _priced(self, lesson_set: LessonSet, view: View, weeks: int) -> list[Violation]:
        rule, term = lesson_set.rule, self.index.weeks
        breaches = [breach for breach in lesson_set.kind.count(view, lesson_set.params) if breach.amount]
        if not breaches:
            return []
        resource = None if lesson_set.name is None else (rule.scope, lesson_set.name)
        share = term.weight(weeks) / term.total_weight if weeks and term.in_use else 1

        def violation(count: float, parts: Sequence[Breach]) -> Violation:
            def wording(weeks: int) -> Text:
                template = breach_of(lesson_set.kind, lesson_set.params)
                texts = [self._say(template, part, resource, lesson_set.params) for part in parts]
                return in_weeks(self.index, weeks, texts[0] if len(texts) == 1 else Text.joined("; ", texts))

            count = math.ceil(count) if rule.weight == "hard" else count
            cost = 0 if rule.weight == "hard" else count * rule.weight * share
            lessons = _numbers(parts)
            return Violation(rule.kind, lesson_set.number, rule.hard, count, cost, lessons, resource, wording, weeks)

        if rule.growth != "linear":
            return [violation(_GROWTH[rule.growth](sum(breach.amount for breach in breaches)), breaches)]
        return [violation(breach.amount, [breach]) for breach in breaches]

    def _basic(self, found: Found, resource: Resource | None, weeks: int = 0) -> list[Violation]:
        owner = None if resource and resource[0] == "parallel" else resource

        def wording(breach: Breach, weeks: int) -> Text:
            return in_weeks(self.index, weeks, self._say(None, breach, owner, {}))

        return [
            Violation(kind, None, True, breach.amount, 0, _numbers([breach]), owner, partial(wording, breach), weeks)
            for kind, breach in found
        ]

    def _say(
        self, template: Text | None, breach: Breach, resource: Resource | None, params: Mapping[str, object]
    ) -> Text:
        template = template or breach.values["text"]  # type: ignore[assignment]
        assert template is not None
        owner = {"who": owner_in(self.index, template, *resource)} if resource else {}
        values = {**params, "amount": breach.amount, **owner, **breach.values}
        return sentence(self.index, template, list(breach.lessons), values)


def _always(text: Text) -> Callable[[int], Text]:
    return lambda weeks: text


def _numbers(breaches: Iterable[Breach]) -> tuple[int, ...]:
    return tuple(dict.fromkeys(lesson.entry.number for breach in breaches for lesson in breach.lessons))


def _periods(lessons: Iterable[Placed]) -> int:
    return sum(lesson.entry.length for lesson in lessons)


def _merged(weekly: Sequence[list[Violation]]) -> list[Violation]:
    """The violations of several kinds of week. One that is the same in two of them is told once."""
    if len(weekly) == 1:
        return weekly[0]
    found: dict[object, Violation] = {}
    for violations in weekly:
        repeats: Counter[object] = Counter()
        for violation in violations:
            likeness = (violation.kind, violation.count, violation.lessons, repr(violation._wording(0).values))
            repeats[likeness] += 1
            if twin := found.get(key := (likeness, repeats[likeness])):
                violation = replace(twin, cost=twin.cost + violation.cost, weeks=twin.weeks | violation.weeks)
            found[key] = violation
    return list(found.values())
