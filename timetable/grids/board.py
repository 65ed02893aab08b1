"""The board: the weeks of many classes, teachers or rooms, a row each, with the days across."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

from solver.clock import BellNames
from timetable.grids.bells import Step
from timetable.grids.schedule import Schedule
from timetable.grids.week import Week
from timetable.names import folded, shift_name, spellings

ROWS_ON_A_PAGE = 60
_ROOMY_COLUMNS = 40  # as many as a laptop's screen holds with a subject and a time of day in each


@dataclass(frozen=True)
class Filters:
    """Which rows the board has. An empty field lets all through."""

    scope: str = "groups"
    shift: str = ""  # also keeps the columns to that shift
    course: str = ""
    words: str = ""  # of a name; with commas, any of several
    page: int = 1


class Band:
    """Rows that share their columns. Classes are banded by shift and bells, so that none has a day of empty cells."""

    def __init__(self, schedule: Schedule, weeks: Sequence[Week], shift: str = "") -> None:
        self.schedule, self.weeks, self.shift = schedule, weeks, shift
        self.times = schedule.times(schedule.bells_of(weeks[0].scope, [week.name for week in weeks]))
        self.used = {(block.day, period) for week in weeks for block in week.blocks for period in block.periods}

    @cached_property
    def days(self) -> dict[int, list[Step]]:
        """Each day's columns. A period that no row uses, and that is closed to all of them, is left out."""
        index = self.schedule.index
        periods = sorted({period for week in self.weeks for period in week.periods})
        if self.shift:
            reached = {period for _, period in self.used}  # by a lesson that runs on into the next shift
            periods = [p for p in range(index.period_count) if index.shifts[p] == self.shift or p in reached]
        found = {}
        for day in range(index.day_count):
            kept = [p for p in periods if (day, p) in self.used or any((day, p) not in w.closed for w in self.weeks)]
            if kept:
                found[day] = self.times.steps(kept)
        return found

    @property
    def dense(self) -> bool:
        return len(self.used) > _ROOMY_COLUMNS

    @property
    def title(self) -> str:
        """Its shifts, and its bells if they are not the term's."""
        shifts = self.schedule.index.shifts
        shown = sorted({step.period for steps in self.days.values() for step in steps if step.period is not None})
        own = _main_shifts(self.schedule, shown) or dict.fromkeys(shifts[period] for period in shown)
        return " · ".join(filter(None, (*map(shift_name, own), *self.times.bells)))


class Board:
    """`only` keeps it to the rows that have any of these lessons, if some row does.

    The editor's board has its lessons one by one, and a row for those who have none placed yet.
    """

    def __init__(self, schedule: Schedule, filters: Filters, only: Collection[int] = (), editing: bool = False) -> None:
        self.schedule, self.scope, self.editing = schedule, filters.scope, editing
        self.shifts = [shift for shift in dict.fromkeys(schedule.index.shifts) if shift]
        self.courses = [course.name for course in schedule.problem.courses]
        self.shift = filters.shift if filters.shift in self.shifts else ""
        self.course = filters.course if filters.course in self.courses else ""
        self.words = filters.words
        names = self._matching()
        self.names = [name for name in names if only and self._has_any(name, only)] or names
        self.pages = [self.names[at : at + ROWS_ON_A_PAGE] for at in range(0, len(self.names), ROWS_ON_A_PAGE)]
        self.page = min(max(filters.page, 1), max(len(self.pages), 1))

    @cached_property
    def bands(self) -> list[Band]:
        weeks = [self._week(name) for name in (self.pages[self.page - 1] if self.pages else ())]
        return [Band(self.schedule, list(rows), self.shift) for _, rows in groupby(weeks, lambda w: self._band(w.name))]

    def _week(self, name: str) -> Week:
        week = Week(self.schedule, self.scope, name, joined=not self.editing)
        if self.shift:
            shifts = self.schedule.index.shifts
            week.blocks = [block for block in week.blocks if self.shift in shifts[block.start : block.end]]
        return week

    def _matching(self) -> list[str]:
        names = self.schedule.kept(("board", self.scope, self.editing), self._all_rows)
        if self.shift:
            names = [name for name in names if self.shift in self._shifts_of(name)]
        if self.course:
            names = [name for name in names if self.course in self._courses_of(name)]
        if searches := [list(map(folded, part.split())) for part in self.words.split(",") if part.strip()]:
            texts = {name: spellings(folded(f"{name} {self._short_and_course(name)}")) for name in names}
            names = [name for name in names if any(all(word in texts[name] for word in one) for one in searches)]
        return names

    def _all_rows(self) -> list[str]:
        schedule, index = self.schedule, self.schedule.index
        names = schedule.owners(self.scope)
        if self.editing and self.scope == "groups":
            names = [name for name in schedule.classes if any(map(index.of_leaf.get, index.leaves(name)))]
        elif self.editing:
            names = [name for name in schedule.names(self.scope) if self.scope == "rooms" or index.of_teacher.get(name)]
        return sorted(names, key=self._band)

    def _band(self, name: str) -> tuple[tuple[int, ...], BellNames]:
        """Sorts the bands in the order of the day."""
        return band_of(self.schedule, name) if self.scope == "groups" else ((), ())

    def _shifts_of(self, name: str) -> set[str | None]:
        shifts = self.schedule.index.shifts
        return {shifts[period] for period in self.schedule.periods_of(self.scope, name)}

    def _courses_of(self, name: str) -> set[str | None]:
        """A class's own course. For a teacher or a room, those of the lessons that it has."""
        groups = self.schedule.index.groups
        if self.scope == "groups":
            return {groups[name].course}
        sheets = [block.offering for block in self.schedule.of(self.scope, name)]
        return {sheet.course for sheet in sheets} | {groups[group].course for sheet in sheets for group in sheet.groups}

    def _short_and_course(self, name: str) -> str:
        record = getattr(self.schedule.index, self.scope)[name]
        return f"{record.short or ''} {getattr(record, 'course', None) or ''}"

    def _has_any(self, name: str, lessons: Collection[int]) -> bool:
        return any(entry.number in lessons for block in self.schedule.of(self.scope, name) for entry in block.entries)


def band_of(schedule: Schedule, group: str) -> tuple[tuple[int, ...], BellNames]:
    """The first period of each of a class's main shifts, and its bells."""
    shifts = tuple(map(schedule.index.shifts.index, _main_shifts(schedule, schedule.periods_of("groups", group))))
    return shifts, tuple(bells or "" for bells in schedule.index.bells_for([group]))


def _main_shifts(schedule: Schedule, periods: Collection[int]) -> list[str | None]:
    """The shifts of which these periods are at least half: a sixth period does not make an afternoon class."""
    shifts = schedule.index.shifts
    shown = [shifts[period] for period in sorted(periods)]
    return [shift for shift in dict.fromkeys(shown) if 2 * shown.count(shift) >= shifts.count(shift)]
