"""The week of one class, teacher or room: its periods, its clock, and the lessons of each day."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from django.utils.translation import gettext, ngettext

from solver.index import Entry
from solver.problem import UNAVAILABLE, Time
from timetable.grids.bells import BellTimes
from timetable.grids.blocks import Block
from timetable.grids.layout import DayLayout
from timetable.grids.schedule import Schedule
from timetable.terms.edits.meetings import is_meeting
from timetable.web.language import figure


class Week:
    """With `joined` off, each lesson is a block of its own, as the editor moves them."""

    def __init__(self, schedule: Schedule, scope: str, name: str, joined: bool = True) -> None:
        self.schedule, self.index, self.scope, self.name = schedule, schedule.index, scope, name
        blocks = schedule.of(scope, name)
        self.blocks = blocks if joined else [lesson for block in blocks for lesson in block.lessons()]

    @cached_property
    def periods(self) -> Sequence[int]:
        return self.schedule.periods_of(self.scope, self.name)

    @cached_property
    def times(self) -> BellTimes:
        return self.schedule.times(self.schedule.bells_of(self.scope, [self.name]))

    def layout(self, day: int, abreast: int = 1, strict: bool = False) -> DayLayout:
        return DayLayout((block for block in self.blocks if block.day == day), abreast, strict)

    @cached_property
    def closed(self) -> set[Time]:
        """The times at which it can have no lesson. For a class, those that are closed to all of its sub-groups."""
        index = self.index
        owners = index.leaves(self.name) if self.scope == "groups" else (self.name,)
        grids = {index.marks(self.scope, owner) for owner in owners}
        times = ((day, period) for day in range(index.day_count) for period in range(index.period_count))
        return {time for time in times if all(grid[time[0]][time[1]] == UNAVAILABLE for grid in grids)} | index.breaks

    @cached_property
    def unplaced(self) -> list[Entry]:
        """Its lessons that have no time yet."""
        if self.scope == "teachers":
            return [entry for entry in self.schedule.unplaced if self.name in entry.offering.teachers]
        leaves = set(self.index.leaves(self.name)) if self.scope == "groups" else set()
        return [entry for entry in self.schedule.unplaced if not leaves.isdisjoint(entry.leaves)]

    @property
    def load(self) -> str:
        """Its periods a week, in words. Meetings and planning hours are told apart."""
        taught = self.schedule.mean_periods(block for block in self.blocks if not block.offering.planning)
        text = ngettext("%(count)s period a week", "%(count)s periods a week", 1 if taught == 1 else 2)
        text %= {"count": figure(taught)}
        meetings = (block for block in self.blocks if is_meeting(self.index.problem, block.offering))
        if met := self.schedule.mean_periods(meetings):
            text = gettext("%(periods)s (%(count)s in meetings)") % {"periods": text, "count": figure(met)}
        if planning := self.schedule.mean_periods(block for block in self.blocks if block.offering.planning):
            return gettext("%(taught)s, and %(count)s for planning") % {"taught": text, "count": figure(planning)}
        return text


def own_hours(schedule: Schedule, block: Block, shown: BellTimes) -> str:
    """A block's time of day where the grid's own clock would tell it wrongly, as for a lesson of two classes' bells."""
    if block.bells == shown.bells:
        return ""
    hours = schedule.hours_of(block)
    return "" if hours == shown.hours(block.start, block.end) else hours
