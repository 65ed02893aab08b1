"""What a teacher's page says has changed: one notice for each date, whatever was published and withdrawn for it.

A stored notice records what was said when a version was published. A rollback, or a second version for the same date,
makes it untrue. Then the notice is worked out again, from the timetables that hold before and after that date.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

from django.utils import timezone

from solver.editing.compare import Event, differences
from solver.messages import Text
from timetable.grids.stored import frozen
from timetable.models import Notice, Teacher, Term, Timetable
from timetable.terms.timetables import HEAVY, events_today
from timetable.versions.notices import lines_for

_AS_IT_WAS = Text("Nothing: the changes that were announced no longer hold, and your week stays as it was")


class History:
    """A term's published versions, withdrawn ones too."""

    def __init__(self, term: Term) -> None:
        self.zone = ZoneInfo(term.time_zone) if term.time_zone else None
        published = term.timetables.filter(starts_on__isnull=False).defer(*HEAVY).order_by("starts_on", "pk")
        self.versions = [(version.starts_on or date.min, version) for version in published]

    def _date(self, moment: datetime) -> date:
        return timezone.localdate(moment, self.zone)

    def held_on(self, day: date) -> Timetable | None:
        """A withdrawn version held until the day of its withdrawal, unless it was published on that same day."""
        for starts, version in reversed(self.versions):
            ended = version.withdrawn_at and self._date(version.withdrawn_at)
            if starts <= day and (not ended or max(day, self._date(version.created_at)) < ended):
                return version
        return None

    def replaced_by(self, version: Timetable) -> Timetable | None:
        """The one that its stored notices compare it with."""
        for starts, other in reversed(self.versions):
            stood = other.pk < version.pk and not (other.withdrawn_at and other.withdrawn_at < version.created_at)
            if stood and starts <= (version.starts_on or date.min):
                return other
        return None

    def turning_points(self) -> list[tuple[date, list[Timetable]]]:
        """Each date on which a version starts or one is withdrawn, the latest first, with those versions."""
        found: dict[date, list[Timetable]] = {}
        for starts, version in self.versions:
            day = max(starts, self._date(version.withdrawn_at)) if version.withdrawn_at else starts
            found.setdefault(day, []).append(version)
        return sorted(found.items(), key=lambda pair: pair[0], reverse=True)


def net_notices(teacher: Teacher, most: int) -> list[Notice]:
    """For the latest `most` dates, the latest first. Those that were worked out again are not stored."""
    history, stored, found = History(teacher.term), list(teacher.notices.all()), []
    for day, versions in history.turning_points()[:most]:
        before = history.held_on(day - timedelta(1)) if day > date.min else None
        after = history.held_on(day)
        if after is not None and after.withdrawn_at:
            continue
        said = [notice for notice in stored if notice.timetable_id in {version.pk for version in versions}]
        if after is not None and versions == [after] and history.replaced_by(after) == before:
            found += said
        elif lines := _net_lines(teacher, before, after) or ([_AS_IT_WAS] if said and before else []):
            notice = Notice(teacher=teacher, timetable=after or versions[-1], starts_on=day)
            notice.withdrawal = after not in versions
            notice.created_at = max(version.withdrawn_at or version.created_at for version in versions)
            notice.lines = [line.stored() for line in lines]
            found.append(notice)
    return found


def _net_lines(teacher: Teacher, before: Timetable | None, after: Timetable | None) -> Sequence[Text]:
    if before == after:
        return []
    changes = differences(_lessons(teacher, before), _lessons(teacher, after))
    return lines_for(changes, first=before is None) if changes else []


def _lessons(teacher: Teacher, version: Timetable | None) -> list[Event]:
    if version is None:
        return []
    schedule, version.names = frozen(version)
    name = version.names.get("teachers", {}).get(str(teacher.pk), teacher.name)
    own = {entry.number for block in schedule.of("teachers", name) for entry in block.entries}
    places = tuple(place if number in own else None for number, place in enumerate(schedule.solution.placements))
    return events_today(version, schedule.problem, replace(schedule.solution, placements=places))
