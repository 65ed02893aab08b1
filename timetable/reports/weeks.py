"""Weekly grids on paper: a page for a class, teacher or room, and the master sheet."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby
from typing import TypeVar

from django.utils.translation import gettext as _

from timetable.grids.bells import BellTimes, Step
from timetable.grids.blocks import Block
from timetable.grids.layout import Box
from timetable.grids.schedule import Schedule
from timetable.grids.tables import break_name
from timetable.grids.week import Week, own_hours
from timetable.reports.printout import CLOSED, CONFLICT_MARK, Cell, Deferred, Row, Section
from timetable.terms.colours import tint

DAYS_ACROSS = 7
OWNERS_ACROSS = 8
ABREAST = 2  # lessons side by side in a day; more are listed in one cell
T = TypeVar("T")


class PrintedWeek(Week):
    """Without `staff`, it shows no conflict or room hold: those tell of availability."""

    def __init__(self, schedule: Schedule, scope: str, name: str, staff: bool = True) -> None:
        super().__init__(schedule, scope, name)
        self.staff = staff

    def has_conflict(self, blocks: Sequence[Block]) -> bool:
        return self.staff and any(map(self.schedule.in_conflict, blocks))

    def day(self, day: int, steps: Sequence[Step], times: BellTimes) -> list[list[Cell | None]]:
        """The day's two columns at each step. `times` is the clock that the page shows."""
        places: list[list[Cell | None]] = [[None] * ABREAST for _step in steps]
        for box in self.layout(day, ABREAST, strict=True).boxes([step.period for step in steps], ABREAST):
            places[box.step][box.column] = replace(self._cell(day, box, times), rows=box.length, columns=box.width)
        return places

    def _cell(self, day: int, box: Box, times: BellTimes) -> Cell:
        blocks, conflict = box.blocks, self.has_conflict(box.blocks)
        if box.period is None:
            return Cell(colour=CLOSED, pause=True)
        if not blocks:
            return self._vacant(day, box.period)
        lines = [
            (
                block.title,
                *block.details(self.scope, self.name),
                *filter(None, [own_hours(self.schedule, block, times)]),
            )
            for block in blocks
        ]
        if len(blocks) == 1:
            colour = tint(self.schedule.colours[blocks[0].offering.subject])
            return Cell(lines[0][0], lines[0][1:], colour=colour, conflict=conflict)
        labels = {block.offering.parallel for block in blocks}
        title = (len(labels) == 1 and labels.pop()) or _("%(count)s at once") % {"count": len(blocks)}
        shared = [detail for detail in lines[0][1:] if all(detail in line[1:] for line in lines)]  # is said once
        own = (" · ".join([line[0], *(detail for detail in line[1:] if detail not in shared)]) for line in lines)
        return Cell(title, (*own, *shared), conflict=conflict)

    def _vacant(self, day: int, period: int) -> Cell:
        holds = self.index.rooms[self.name].holds if self.scope == "rooms" and self.staff else ()
        if reasons := tuple(hold.reason for hold in holds if (day, period) in hold.times):
            return Cell(_("Reserved"), reasons, colour=CLOSED)
        return Cell(colour=CLOSED) if (day, period) in self.index.breaks else Cell()


def bands(items: Sequence[T], most: int) -> Iterator[Sequence[T]]:
    """As few runs of at most `most` as will do, of even size."""
    count = math.ceil(len(items) / most)
    return (items[i * len(items) // count : (i + 1) * len(items) // count] for i in range(count))


def _header(corner: Sequence[str], names: Sequence[str]) -> Row:
    spanning = [cell for name in names for cell in (Cell(name, columns=ABREAST, head=True), None)]
    return [*(Cell(word, head=True) for word in corner), *spanning]


def _row(step: Step, times: BellTimes, cells: list[Cell | None]) -> list[Cell | None]:
    """A break that no lesson runs through is one cell across the page."""
    if step.period is not None:
        return [Cell(times.hours(step.period, step.period + 1), head=True), *cells]
    pause = Cell(break_name(), colour=CLOSED, pause=True)
    if sum(cell.columns for cell in cells if cell) == len(cells):
        cells = [replace(pause, columns=len(cells)), *[None] * (len(cells) - 1)]
    else:
        cells = [cell and replace(pause, columns=cell.columns) for cell in cells]
    return [Cell(f"{step.start}–{step.end}", head=True, pause=True), *cells]


def _conflict_note() -> str:
    return _("%(mark)s marks a lesson in conflict.") % {"mark": CONFLICT_MARK}


def _note(week: PrintedWeek) -> str:
    notes = [f"{week.load}."]
    if subjects := dict.fromkeys(entry.offering.subject for entry in week.unplaced):
        notes.append(_("Lessons without a time: %(subjects)s.") % {"subjects": ", ".join(subjects)})
    return " ".join([*notes, _conflict_note()] if week.has_conflict(week.blocks) else notes)


def week_sections(schedule: Schedule, scope: str, names: Sequence[str], staff: bool = True) -> Sequence[Section]:
    """One for each name, or one for every seven days of a longer cycle."""
    parts = list(bands(range(schedule.index.day_count), DAYS_ACROSS))
    return Deferred(
        [partial(_week, PrintedWeek(schedule, scope, name, staff), days) for name in names for days in parts]
    )


def _week(week: PrintedWeek, days: Sequence[int]) -> Section:
    whole_day = week.scope == "rooms" and week.staff  # its free times are what the reader is after
    steps = week.times.steps(range(week.index.period_count) if whole_day else week.periods)
    columns = [week.day(day, steps, week.times) for day in days]
    rows = [_header([_("Time")], [week.schedule.problem.days[day] for day in days])]
    rows += [_row(step, week.times, [c for column in columns for c in column[at]]) for at, step in enumerate(steps)]
    return Section(week.name, [1.2] + [1] * ABREAST * len(days), rows, _note(week), grid=True)


def master_sections(schedule: Schedule, scope: str) -> Sequence[Section]:
    """The week down the page and owners across it. Classes of the same shifts and bells share a section."""
    weeks = [PrintedWeek(schedule, scope, name) for name in schedule.owners(scope)]
    if scope == "groups" and len(weeks) > OWNERS_ACROSS:
        weeks.sort(key=lambda week: week.periods[0])

    def bells(week: PrintedWeek) -> list[str]:
        return [name or "" for name in week.times.bells] if scope == "groups" else []

    alike = (list(found) for _bells, found in groupby(sorted(weeks, key=bells), bells))
    return Deferred([partial(_master, schedule, band) for same in alike for band in bands(same, OWNERS_ACROSS)])


def _master(schedule: Schedule, weeks: Sequence[PrintedWeek]) -> Section:
    names = [week.name for week in weeks]
    rows, times = [_header([_("Day"), _("Time")], names)], schedule.times(schedule.bells_of(weeks[0].scope, names))
    shown = {period for week in weeks for period in week.periods}
    for day, name in enumerate(schedule.problem.days):
        blocks = [block for week in weeks for block in week.blocks if block.day == day]
        steps = times.steps([period for period in schedule.periods_around(blocks) if blocks and period in shown])
        columns = [week.day(day, steps, times) for week in weeks]
        for at, step in enumerate(steps):
            first = None if at else Cell(name, rows=len(steps), head=True)
            rows.append([first, *_row(step, times, [cell for column in columns for cell in column[at]])])
    note = _conflict_note() if any(week.has_conflict(week.blocks) for week in weeks) else ""
    return Section(" · ".join(names), [1.3, 1.7] + [1] * ABREAST * len(weeks), rows, note, grid=True)
