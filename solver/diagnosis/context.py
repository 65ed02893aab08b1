"""What the checks share: the finding, and the times that each lesson could use."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce
from operator import and_

from solver.diagnosis.domains import Domains, covered, union
from solver.explanation import Link, Statement
from solver.index import Entry
from solver.messages import Text
from solver.problem import Problem
from solver.rules.selection import LessonSet, sets_of


@dataclass(frozen=True)
class Finding(Statement):
    kind: str = ""
    lessons: tuple[int, ...] = ()  # that cannot all be placed, by number


def finding(kind: str, text: Text, links: Iterable[Link], entries: Iterable[Entry]) -> Finding:
    return Finding(text, tuple(dict.fromkeys(links)), kind, tuple(entry.number for entry in entries))


def links_of(lesson_set: LessonSet) -> list[Link]:
    owner = [] if lesson_set.name is None else [(str(lesson_set.rule.scope), lesson_set.name)]
    return [("rules", str(lesson_set.number)), *owner]


def sheets(entries: Iterable[Entry]) -> list[Link]:
    return [("offerings", entry.offering.id) for entry in entries]


class CheckContext:
    """`starts` are the times at which each lesson could begin, and `reach` those that it could then use."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.index = problem, problem.index
        self.domains = Domains(problem)
        self.starts = {entry: self.domains.possible(entry) for entry in self.index.lessons}
        self.alone = dict(self.starts)  # the starts of each lesson, before parallel ones narrow each other's
        for entries in self.index.parallel.values():
            if common := reduce(and_, (self.alone[entry] for entry in entries)):
                self.starts |= dict.fromkeys(entries, common)
        self.reach = {entry: covered(starts, entry.length) for entry, starts in self.starts.items()}
        self.days = [self.domains.span(day, 0, self.index.period_count) for day in range(self.index.day_count)]
        week = [(day, period) for day in range(self.index.day_count) for period in range(self.index.period_count)]
        self.shifts = [
            self.domains.mask(time for time in week if self.index.shifts[time[1]] == shift)
            for shift in dict.fromkeys(self.index.shifts)
        ]
        self.hard_sets = [
            lesson_set
            for number, rule in enumerate(problem.rules)
            if rule.active and rule.hard and rule.scope != "rooms"
            for lesson_set in sets_of(self.index, number, rule)
        ]

    def reach_of(self, entries: Iterable[Entry]) -> int:
        return union(self.reach[entry] for entry in entries)

    def staff(self, entry: Entry) -> tuple[str, ...]:
        """Who is sure to teach the lesson."""
        if not entry.offering.assign_teacher:
            return entry.offering.teachers
        candidates = self.index.candidates(entry.offering)
        return candidates if len(candidates) == 1 else ()

    def sure_members(self, lesson_set: LessonSet) -> list[Entry]:
        if lesson_set.rule.scope != "teachers":
            return list(lesson_set.entries)
        return [entry for entry in lesson_set.entries if any(name in lesson_set.owners for name in self.staff(entry))]


def is_pinned(entry: Entry) -> bool:
    """Whether the lesson's time and weeks are both given."""
    return entry.lesson.at is not None and len(entry.week_choices) == 1
