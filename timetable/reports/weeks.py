"""Weekly grids on paper: a page for a class, teacher or room."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import TypeVar

from django.utils.translation import gettext as _

from timetable.grids.bells import BellTimes, Step
from timetable.grids.blocks import Block
from timetable.grids.schedule import Schedule
from timetable.grids.tables import break_name
from timetable.grids.week import Week
from timetable.reports.labels import Labels, Look
from timetable.reports.printout import CLOSED, CONFLICT_MARK, Cell, Deferred, Row, Section

DAYS_ACROSS = 7
ABREAST = 2  # lessons side by side in a day; more are listed in one cell
T = TypeVar("T")


class PrintedWeek(Week):
    """Without `staff`, it shows no conflict or room hold: those tell of availability."""

    def __init__(self, schedule: Schedule, scope: str, name: str, staff: bool = True, shift: str = "") -> None:
        super().__init__(schedule, scope, name)
        self.staff = staff
        if shift:
            self.blocks = [block for block in self.blocks if shift in self.index.shifts[block.start : block.end]]

    def has_conflict(self, blocks: Sequence[Block]) -> bool:
        return self.staff and any(map(self.schedule.in_conflict, blocks))

    def day(
        self, day: int, steps: Sequence[Step], times: BellTimes, labels: Labels, abreast: int = ABREAST
    ) -> list[list[Cell | None]]:
        """The day's columns at each step. `times` is the clock that the page shows."""
        places: list[list[Cell | None]] = [[None] * abreast for _step in steps]
        for box in self.layout(day, abreast, strict=True).boxes([step.period for step in steps], abreast):
            if box.period is None:
                cell = Cell(colour=CLOSED, pause=True)
            elif box.blocks:
                cell = labels.cell(box.blocks, self.scope, self.name, times)
            else:
                cell = self._vacant(day, box.period)
            conflict = self.has_conflict(box.blocks)
            places[box.step][box.column] = replace(cell, rows=box.length, columns=box.width, conflict=conflict)
        return places

    def _vacant(self, day: int, period: int) -> Cell:
        holds = self.index.rooms[self.name].holds if self.scope == "rooms" and self.staff else ()
        if reasons := tuple(hold.reason for hold in holds if (day, period) in hold.times):
            return Cell(_("Reserved"), reasons, colour=CLOSED)
        return Cell(colour=CLOSED) if (day, period) in self.index.breaks else Cell()


def bands(items: Sequence[T], most: int) -> Iterator[Sequence[T]]:
    """As few runs of at most `most` as will do, of even size."""
    count = math.ceil(len(items) / most)
    return (items[i * len(items) // count : (i + 1) * len(items) // count] for i in range(count))


def step_row(step: Step, times: BellTimes, cells: list[Cell | None]) -> list[Cell | None]:
    """A break that no lesson runs through is one cell across the page."""
    if step.period is not None:
        return [Cell(times.hours(step.period, step.period + 1), head=True), *cells]
    pause = Cell(break_name(), colour=CLOSED, pause=True)
    if sum(cell.columns for cell in cells if cell) == len(cells):
        cells = [replace(pause, columns=len(cells)), *[None] * (len(cells) - 1)]
    else:
        cells = [cell and replace(pause, columns=cell.columns) for cell in cells]
    return [Cell(f"{step.start}–{step.end}", head=True, pause=True), *cells]


def conflict_note() -> str:
    return _("%(mark)s marks a lesson in conflict.") % {"mark": CONFLICT_MARK}


def _note(week: PrintedWeek) -> str:
    notes = [f"{week.load}."]
    if subjects := dict.fromkeys(entry.offering.subject for entry in week.unplaced):
        notes.append(_("Lessons without a time: %(subjects)s.") % {"subjects": ", ".join(subjects)})
    return " ".join([*notes, conflict_note()] if week.has_conflict(week.blocks) else notes)


def week_sections(
    schedule: Schedule, scope: str, names: Sequence[str], staff: bool = True, look: Look | None = None
) -> Sequence[Section]:
    """One for each name, or one for every seven days of a longer cycle."""
    parts = list(bands(range(schedule.index.day_count), DAYS_ACROSS))
    weeks = [PrintedWeek(schedule, scope, name, staff) for name in names]
    return Deferred([partial(_week, week, days, look or Look()) for week in weeks for days in parts])


def _week(week: PrintedWeek, days: Sequence[int], look: Look) -> Section:
    whole_day = week.scope == "rooms" and week.staff  # its free times are what the reader is after
    steps = week.times.steps(range(week.index.period_count) if whole_day else week.periods)
    labels = Labels(week.schedule, look)
    columns = [week.day(day, steps, week.times, labels) for day in days]
    heads = (Cell(week.schedule.problem.days[day], columns=ABREAST, head=True) for day in days)
    rows: list[Row] = [[Cell(_("Time"), head=True), *(cell for head in heads for cell in (head, None))]]
    rows += [step_row(step, week.times, [c for column in columns for c in column[at]]) for at, step in enumerate(steps)]
    return Section(week.name, [1.2] + [1] * ABREAST * len(days), rows, _note(week), grid=True, key=labels.key)
