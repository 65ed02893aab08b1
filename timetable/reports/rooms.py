"""How full the rooms are, and which are free at a given time."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from itertools import product

from django.utils.translation import gettext as _

from solver.problem import UNAVAILABLE, Time
from timetable.grids.schedule import Schedule
from timetable.names import shift_name
from timetable.reports.grids import DAYS_ACROSS, bands
from timetable.reports.sheets import CLOSED, Cell, Row, Sheet, listing, share_cell


def week_map(schedule: Schedule, title: str, note: str, cell: Callable[[Time], Cell]) -> list[Sheet]:
    """A cell for each period of the week."""
    index, sheets = schedule.index, []
    for days in bands(range(index.day_count), DAYS_ACROSS):
        rows: list[Row] = [[Cell(word, head=True) for word in (_("Time"), *(schedule.problem.days[d] for d in days))]]
        for period in range(index.period_count):
            cells = [Cell(colour=CLOSED) if (day, period) in index.breaks else cell((day, period)) for day in days]
            rows.append([Cell(schedule.hours(period, period + 1), head=True), *cells])
        sheets.append(Sheet(title, [1] + [2] * len(days), rows, note, grid=True))
    return sheets


def _busy(schedule: Schedule, room: str) -> set[Time]:
    return {(block.day, period) for block in schedule.of("rooms", room) for period in block.periods}


def _is_open(schedule: Schedule, room: str, time: Time) -> bool:
    index, (day, period) = schedule.index, time
    closed = any(index.marks("rooms", part)[day][period] == UNAVAILABLE for part in index.parts(room))
    return not closed and time not in index.breaks


def occupancy_sheets(schedule: Schedule) -> list[Sheet]:
    """A combined room counts through its parts."""
    index = schedule.index
    rooms = [name for name in schedule.names("rooms") if not index.rooms[name].parts]
    if not rooms:
        return []
    week = list(product(range(index.day_count), range(index.period_count)))
    busy = {room: _busy(schedule, room) for room in rooms}
    usable = {room: busy[room] | {time for time in week if _is_open(schedule, room, time)} for room in rooms}

    def at(time: Time) -> Cell:
        used, possible = (sum(time in times[room] for room in rooms) for times in (busy, usable))
        details = (_("%(used)s of %(all)s") % {"used": used, "all": possible},)
        return replace(share_cell(used, possible), details=details, time=time)

    def share(room: str, times: Collection[Time]) -> Cell:
        return share_cell(len(busy[room].intersection(times)), len(usable[room].intersection(times)))

    sheets = week_map(schedule, _("Rooms in use at each time"), _("Rooms in use, out of those that are open."), at)
    shifts = list(dict.fromkeys(index.shifts))
    for days in bands(range(index.day_count), DAYS_ACROSS):
        parts = [(schedule.problem.days[day], [time for time in week if time[0] == day]) for day in days]
        if 1 < len(shifts) <= 4:
            parts += [(shift_name(s), [time for time in week if index.shifts[time[1]] == s]) for s in shifts]
        parts.append((_("Week"), week))
        rows: list[Row] = [[Cell(word, head=True) for word in (_("Room"), _("Periods"), *(name for name, _t in parts))]]
        rows += [[Cell(room), Cell(len(busy[room])), *(share(room, times) for _n, times in parts)] for room in rooms]
        note = _("The share of each room's open periods that is in use.")
        sheets.append(Sheet(_("Use of each room"), [2.4, 1.1] + [1.1] * len(parts), rows, note))
    return sheets


def free_room_sheets(schedule: Schedule, time: Time) -> list[Sheet]:
    index, (day, period) = schedule.index, time
    if not index.rooms:
        return []
    free: list[Sequence[str | float | None]] = []
    taken: list[Sequence[str | float | None]] = []
    for name in schedule.names("rooms"):
        room, busy = index.rooms[name], _busy(schedule, name)
        end = period
        while end < index.period_count and (day, end) not in busy and _is_open(schedule, name, (day, end)):
            end += 1
        about = (name, room.kind, room.building, room.capacity)
        if end > period:
            free.append((*about, schedule.hours(period, end)))
        else:
            taken.append((*about, _why_taken(schedule, name, time)))
    columns = {_("Room"): 2, _("Room kind"): 1.6, _("Building"): 1.6, _("Places"): 1}
    when = f"{schedule.problem.days[day]}, {schedule.hours(period, period + 1)}"
    note = _("%(used)s of %(all)s") % {"used": len(free), "all": len(index.rooms)}
    sheets = [listing(_("Free rooms: %(when)s") % {"when": when}, columns | {_("Free during"): 4}, free, note)]
    if taken:
        sheets.append(listing(_("Rooms that are not free"), columns | {_("Why"): 4}, taken))
    return sheets


def _why_taken(schedule: Schedule, room: str, time: Time) -> str:
    index = schedule.index
    blocks = [block for block in schedule.of("rooms", room) if block.day == time[0] and time[1] in block.periods]
    lessons = [" · ".join((block.offering.subject, *block.details("rooms", room))) for block in blocks]
    holds = [hold.reason for part in index.parts(room) for hold in index.rooms[part].holds if time in hold.times]
    return "; ".join(lessons + [f"{_('Reserved')}: {reason}" for reason in holds]) or _("Unavailable")
