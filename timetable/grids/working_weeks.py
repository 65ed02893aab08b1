"""Each teacher's or class's lessons, in each kind of week that the term has."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from solver.check import Resource
from solver.index import Index
from solver.problem import Scope
from solver.rules.day import gaps
from solver.rules.kind import Placed, View
from solver.rules.selection import LessonSet
from timetable.grids.schedule import Schedule


@dataclass
class WorkingWeeks:
    """Of one teacher or sub-group. Planning hours and meetings keep a teacher at school as lessons do."""

    index: Index
    scope: Scope
    name: str
    lessons: list[Placed]
    rules: Sequence[LessonSet]  # those that look at this owner alone

    @cached_property
    def weeks(self) -> list[tuple[View, float]]:
        """Each with its share of the term."""
        weeks, found = self.index.weeks, []
        lunches = [
            (tuple(sorted(rule.params["periods"])), rule.params["limit"])
            for rule in self.rules
            if rule.kind.excuses_gaps
        ]
        for kind in weeks.told_apart(lesson.weeks for lesson in self.lessons) if weeks.in_use else [1]:
            given = [lesson for lesson in self.lessons if not lesson.weeks or weeks.mask(lesson.weeks) & kind]
            view = View(self.index, self.scope, self.name, given, 0, (), {}, kind, lunches)
            found.append((view, weeks.weight(kind) / weeks.total_weight))
        return found

    def days(self) -> Iterator[tuple[View, int, float]]:
        """Each day with a lesson, with its week and that week's share."""
        return ((week, day, share) for week, share in self.weeks for day in week.busy)

    def gaps_on(self, week: View, day: int) -> int:
        """The hours between two shifts are no gap, unless one of the owner's rules counts them."""
        return gaps(week, day, all(rule.params.get("per_shift", True) for rule in self.rules if rule.kind.counts_gaps))


def working_weeks(schedule: Schedule, scope: Scope) -> dict[str, WorkingWeeks]:
    """For every teacher, or every sub-group that is not split further."""
    lessons, rules, index = defaultdict(list), rules_by_owner(schedule), schedule.index
    for lesson in schedule.lessons:
        for name in lesson.teachers if scope == "teachers" else lesson.entry.leaves:
            lessons[name].append(lesson)
    names = schedule.names(scope) if scope == "teachers" else index.above
    return {name: WorkingWeeks(index, scope, name, lessons[name], rules.get((scope, name), ())) for name in names}


def rules_by_owner(schedule: Schedule) -> dict[Resource, list[LessonSet]]:
    def gathered() -> dict[Resource, list[LessonSet]]:
        found = defaultdict(list)
        for rule in schedule.checker.sets:
            if rule.name is not None:
                found[rule.rule.scope, rule.name].append(rule)
        return {(str(scope), name): rules for (scope, name), rules in found.items()}

    return schedule.kept("rules by owner", gathered)
