"""Two versions side by side."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

from solver.check import Report, Resource
from solver.editing.compare import Change, Event, RuleCosts, by_resource, costs_by_rule, differences, events
from solver.problem import Problem
from timetable.grids.marks import Marks
from timetable.grids.schedule import Schedule
from timetable.grids.stored import schedule_of
from timetable.models import Timetable
from timetable.terms.documents import TermData
from timetable.terms.timetables import events_today


@dataclass(frozen=True)
class Comparison:
    changes: list[Change]
    before: Report
    after: Report
    rules: list[RuleCosts]
    marks: tuple[Marks, Marks]

    @cached_property
    def affected(self) -> dict[Resource, list[Change]]:
        return by_resource(self.changes)

    def by(self, scope: str) -> list[tuple[str, list[Change]]]:
        return [(name, found) for (own, name), found in self.affected.items() if own == scope]

    @property
    def by_teacher(self) -> list[tuple[str, list[Change]]]:
        return self.by("teachers")

    @property
    def by_class(self) -> list[tuple[str, list[Change]]]:
        return self.by("groups")


def compare_versions(old: Timetable, new: Timetable, *, ignore_rooms: bool = False) -> Comparison:
    """Each is scored on its own data: a published version on what it froze, a draft on today's."""
    first, second = schedule_of(old), schedule_of(new)
    changes = differences(events_of(old), events_of(new), ignore_rooms=ignore_rooms)
    rules = costs_by_rule((first.problem, _as_counted(first)), (second.problem, _as_counted(second)))
    return Comparison(changes, first.report, second.report, rules, (first.marks, second.marks))


def _as_counted(schedule: Schedule) -> Report:
    """Every cost, and each conflict as one, so that the rules' rows add up to the totals above them."""
    costs = (one for one in schedule.report.violations if not one.hard)
    return Report((*(replace(one, count=1) for one in schedule.marks.musts), *costs))


def events_of(version: Timetable) -> list[Event]:
    """Its lessons, under the names that the term uses today."""
    schedule = schedule_of(version)
    if version.is_draft:
        return schedule.kept("events", lambda: events(schedule.problem, schedule.solution))
    known, key = TermData(version.term).derived(_published_events), (version.pk, version.created_at)
    if key not in known:
        known[key] = events_today(version, schedule.problem, schedule.solution)
    return known[key]


def _published_events(problem: Problem) -> dict[object, list[Event]]:
    """A place to keep them until the term's data, and so perhaps a name, changes."""
    return {}
