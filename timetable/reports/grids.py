"""Weekly grids: a page for a class, teacher or room, and the master sheet."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import TypeVar

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from timetable.grids.schedule import Block, Schedule
from timetable.reports.sheets import CLOSED, CONFLICT_MARK, Cell, Row, Sheet
from timetable.terms.colours import tint

DAYS_ACROSS = 7
OWNERS_ACROSS = 8
T = TypeVar("T")


@dataclass(frozen=True)
class Week:
    """One owner's week. Without `staff`, it shows no conflict or room hold: those tell of availability."""

    schedule: Schedule
    scope: str
    name: str
    staff: bool = True

    @property
    def blocks(self) -> list[Block]:
        return self.schedule.of(self.scope, self.name)

    def has_conflict(self, blocks: Sequence[Block]) -> bool:
        return self.staff and any(map(self.schedule.in_conflict, blocks))

    def cell(self, block: Block) -> Cell:
        subject = block.offering.subject
        colour, details = tint(self.schedule.colours[subject]), block.details(self.scope, self.name)
        return Cell(subject, details, rows=len(block.periods), colour=colour, conflict=self.has_conflict([block]))

    def stack(self, blocks: Sequence[Block], rows: int) -> Cell:
        """Too many lessons at once to stand side by side: a line for each."""
        if len(blocks) == 1:
            return replace(self.cell(blocks[0]), rows=rows)
        lines = tuple(" · ".join((b.offering.subject, *b.details(self.scope, self.name))) for b in blocks)
        title = _("%(count)s at once") % {"count": len(blocks)}
        return Cell(title, lines, rows=rows, conflict=self.has_conflict(blocks))

    def vacant(self, day: int, period: int) -> Cell:
        holds = self.schedule.index.rooms[self.name].holds if self.scope == "rooms" and self.staff else ()
        if reasons := tuple(hold.reason for hold in holds if (day, period) in hold.times):
            return Cell(_("Reserved"), reasons, colour=CLOSED)
        return Cell(colour=CLOSED) if (day, period) in self.schedule.index.breaks else Cell()

    def day(self, day: int) -> dict[int, list[Cell | None]]:
        """Each period's two places: lessons at one time stand side by side, and any other cell spans both."""
        places: dict[int, list[Cell | None]] = {
            period: [replace(self.vacant(day, period), columns=2), None]
            for period in range(self.schedule.index.period_count)
        }

        def put(cell: Cell, start: int, lane: int) -> None:
            for period in range(start, start + cell.rows):
                places[period][lane : lane + cell.columns] = [None] * cell.columns
            places[start][lane] = cell

        for cluster in _clusters([block for block in self.blocks if block.day == day]):
            periods = range(cluster[0].start, max(block.end for block in cluster))
            during = [[block for block in cluster if period in block.periods] for period in periods]
            if max(map(len, during)) == 2:
                places |= {period: [Cell(), Cell()] for period in periods}
                left_ends = 0
                for block in cluster:
                    lane = int(block.start < left_ends)
                    left_ends = left_ends if lane else block.end
                    put(self.cell(block), block.start, lane)
            else:
                start = periods.start
                for blocks, run in groupby(during):
                    rows = len(list(run))
                    put(replace(self.stack(blocks, rows), columns=2), start, 0)
                    start += rows
        return places


def _clusters(blocks: Sequence[Block]) -> list[list[Block]]:
    """Runs of a day's blocks that overlap."""
    found: list[list[Block]] = []
    end = 0
    for block in blocks:
        if block.start >= end:
            found.append([])
        found[-1].append(block)
        end = max(end, block.end)
    return found


def bands(items: Sequence[T], most: int) -> Iterator[Sequence[T]]:
    """As few runs of at most `most` as will do, of even size."""
    count = math.ceil(len(items) / most)
    return (items[i * len(items) // count : (i + 1) * len(items) // count] for i in range(count))


def _header(corner: Sequence[str], names: Sequence[str]) -> Row:
    spanning = [cell for name in names for cell in (Cell(name, columns=2, head=True), None)]
    return [*(Cell(word, head=True) for word in corner), *spanning]


def _conflict_note() -> str:
    return _("%(mark)s marks a lesson in conflict.") % {"mark": CONFLICT_MARK}


def _note(week: Week) -> str:
    index, count = week.schedule.index, len({(b.day, period) for b in week.blocks for period in b.periods})
    notes = [ngettext("%(count)s period a week.", "%(count)s periods a week.", count) % {"count": count}]
    owns: Callable[..., bool] = {
        "groups": lambda entry: any(week.name in index.above[leaf] for leaf in entry.leaves),
        "teachers": lambda entry: week.name in entry.offering.teachers,
        "rooms": lambda entry: False,
    }[week.scope]
    if subjects := dict.fromkeys(entry.offering.subject for entry in week.schedule.unplaced if owns(entry)):
        notes.append(_("Lessons without a time: %(subjects)s.") % {"subjects": ", ".join(subjects)})
    return " ".join([*notes, _conflict_note()] if week.has_conflict(week.blocks) else notes)


def week_sheets(week: Week) -> list[Sheet]:
    """One sheet, or one for every seven days of a longer cycle."""
    schedule, names = week.schedule, week.schedule.problem.days
    whole_day = week.scope == "rooms" and week.staff  # its free times are what the reader is after
    periods = schedule.periods_around(() if whole_day else week.blocks)
    sheets = []
    for days in bands(range(len(names)), DAYS_ACROSS):
        columns = [week.day(day) for day in days]
        rows = [_header([_("Time")], [names[day] for day in days])]
        rows += [
            [Cell(schedule.hours(period, period + 1), head=True), *(c for column in columns for c in column[period])]
            for period in periods
        ]
        sheets.append(Sheet(week.name, [1.2] + [1] * 2 * len(days), rows, _note(week), grid=True))
    return sheets


def master_sheets(schedule: Schedule, scope: str) -> list[Sheet]:
    """The week down the page and owners across it. Classes of the same shifts share a sheet, to keep it short."""
    weeks = [Week(schedule, scope, name) for name in schedule.owners(scope)]
    if scope == "groups" and len(weeks) > OWNERS_ACROSS:
        weeks.sort(key=lambda week: schedule.periods_around(week.blocks)[0])
    return [_master(schedule, band) for band in bands(weeks, OWNERS_ACROSS)]


def _master(schedule: Schedule, weeks: Sequence[Week]) -> Sheet:
    rows = [_header([_("Day"), _("Time")], [week.name for week in weeks])]
    for day, name in enumerate(schedule.problem.days):
        blocks = [block for week in weeks for block in week.blocks if block.day == day]
        periods = schedule.periods_around(blocks) if blocks else []
        columns = [week.day(day) for week in weeks]
        for period in periods:
            first = Cell(name, rows=len(periods), head=True) if period == periods[0] else None
            hours = Cell(schedule.hours(period, period + 1), head=True)
            rows.append([first, hours, *(cell for column in columns for cell in column[period])])
    title = " · ".join(week.name for week in weeks)
    note = _conflict_note() if any(week.has_conflict(week.blocks) for week in weeks) else ""
    return Sheet(title, [1.3, 1.7] + [1] * 2 * len(weeks), rows, note, grid=True)
