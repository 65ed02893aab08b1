"""Two versions side by side."""

from __future__ import annotations

from dataclasses import dataclass

from solver.check import Report, check
from solver.editing.compare import Change, RuleCosts, by_resource, costs_by_rule, differences
from timetable.models import Timetable
from timetable.terms.timetables import events_today, read_version


@dataclass(frozen=True)
class Comparison:
    changes: list[Change]
    before: Report
    after: Report
    rules: list[RuleCosts]

    def by(self, scope: str) -> list[tuple[str, list[Change]]]:
        return [(name, found) for (own, name), found in by_resource(self.changes).items() if own == scope]

    @property
    def by_teacher(self) -> list[tuple[str, list[Change]]]:
        return self.by("teachers")

    @property
    def by_class(self) -> list[tuple[str, list[Change]]]:
        return self.by("groups")


def compare_versions(old: Timetable, new: Timetable, *, ignore_rooms: bool = False) -> Comparison:
    """Each is scored on its own data: a published version on what it froze, a draft on today's."""
    first, second = read_version(old), read_version(new)
    changes = differences(events_today(old, *first), events_today(new, *second), ignore_rooms=ignore_rooms)
    before, after = check(*first), check(*second)
    return Comparison(changes, before, after, costs_by_rule((first[0], before), (second[0], after)))
