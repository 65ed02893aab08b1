"""The master sheet: the week down the page, and the classes of a shift, the teachers or the rooms across it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import groupby

from django.utils.translation import gettext as _

from timetable.grids.bells import BellTimes, Step
from timetable.grids.board import band_of
from timetable.grids.schedule import Schedule
from timetable.names import shift_name
from timetable.reports.labels import Labels, Look
from timetable.reports.paper import Paper
from timetable.reports.printout import Cell, Deferred, Row, Section
from timetable.reports.weeks import PrintedWeek, bands, conflict_note, step_row

# In points: what the margins, days and times take of a page's width, and the least that a column can do with.
_BESIDE, _SHORT_COLUMN, _FULL_COLUMN = 150, 46, 72
_DAY_COLUMN, _TIME_COLUMN = 46, 56
_MOST_UPRIGHT = 500  # of such columns. With fewer, an upright A3 page gives larger type


def master_sections(
    schedule: Schedule, scope: str, names: Sequence[str], look: Look, paper: Paper, shift: str = ""
) -> Sequence[Section]:
    """A section for the classes of each shift, or several if the paper is too narrow for them.

    Teachers and rooms belong to no shift. For them, `shift` keeps the sheet to its periods.
    """
    column = _SHORT_COLUMN if look.short else _FULL_COLUMN
    may_lie = paper.size == "A3"  # A4 on its side is too low for a week
    across = int((paper.page(may_lie)[0] - _BESIDE) // column)
    order = {name: band_of(schedule, name) if scope == "groups" else ((), ()) for name in names}
    makers = []
    for starts, alike in groupby(sorted(names, key=order.__getitem__), lambda name: order[name][0]):
        shifts = [schedule.index.shifts[period] for period in starts] if scope == "groups" else [shift]
        parts = list(bands(list(alike), across))
        for number, part in enumerate(parts, 1):
            title = " · ".join([_("Master sheet"), *filter(None, map(shift_name, shifts))])
            title += f" ({number}/{len(parts)})" * (len(parts) > 1)
            weeks = [PrintedWeek(schedule, scope, name, shift="" if scope == "groups" else shift) for name in part]
            wide = may_lie and len(part) * column > _MOST_UPRIGHT
            makers.append(partial(_master, title, weeks, look, wide, paper.page(wide)[0]))
    return Deferred(makers)


def _master(title: str, weeks: Sequence[PrintedWeek], look: Look, wide: bool, page_width: float) -> Section:
    """Classes that run by other bells than their neighbours get a column of times of their own."""
    schedule, scope = weeks[0].schedule, weeks[0].scope
    labels = Labels(schedule, look, tight=True)
    runs = [list(run) for _bells, run in groupby(weeks, lambda week: scope == "groups" and week.times.bells)]
    clocks = [schedule.times(schedule.bells_of(scope, [week.name for week in run])) for run in runs]
    column = max(_SHORT_COLUMN, min(page_width - _BESIDE, 2 * _FULL_COLUMN * len(weeks)) / len(weeks))
    roomy = min(1.3, column / _SHORT_COLUMN)  # wider columns will have larger type
    header, widths = [Cell(_("Day"), head=True)], [roomy * _DAY_COLUMN / _FULL_COLUMN]
    for run in runs:
        header += [Cell(_("Time"), head=True), *(Cell(labels.name(scope, week.name), head=True) for week in run)]
        widths += [roomy * _TIME_COLUMN / _FULL_COLUMN, *[column / _FULL_COLUMN] * len(run)]
    rows: list[Row] = [header]
    days = set()
    for day, name in enumerate(schedule.problem.days):
        periods = _periods(weeks, day)
        sides = [
            _side(run, day, times.steps(periods, breaks=len(runs) == 1), times, labels)
            for run, times in zip(runs, clocks, strict=True)
        ]
        for at, cells in enumerate(zip(*sides, strict=True)):
            first = None if at else Cell(name, rows=len(sides[0]), head=True)
            days |= set() if at else {len(rows)}
            rows.append([first, *(cell for side in cells for cell in side)])
    note = conflict_note() if any(week.has_conflict(week.blocks) for week in weeks) else ""
    return Section(title, widths, rows, note, grid=True, key=labels.key, heavy=frozenset(days), wide=wide)


def _periods(weeks: Sequence[PrintedWeek], day: int) -> list[int]:
    """In each shift, from the first period that any of these uses on the day to the last."""
    shifts = weeks[0].index.shifts
    used = sorted({period for week in weeks for block in week.blocks if block.day == day for period in block.periods})
    spans = (list(periods) for _shift, periods in groupby(used, shifts.__getitem__))
    return [period for span in spans for period in range(span[0], span[-1] + 1)]


def _side(weeks: Sequence[PrintedWeek], day: int, steps: Sequence[Step], times: BellTimes, labels: Labels) -> list[Row]:
    columns = [week.day(day, steps, times, labels, abreast=1) for week in weeks]
    return [step_row(step, times, [column[at][0] for column in columns]) for at, step in enumerate(steps)]
