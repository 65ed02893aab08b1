"""How full the rooms are, and which are free at a given time."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from itertools import product

from django.utils.translation import gettext as _

from solver.check import tidy
from solver.problem import UNAVAILABLE, Time
from timetable.grids.blocks import Block
from timetable.grids.schedule import Schedule
from timetable.names import shift_name
from timetable.reports.printout import CLOSED, Cell, Row, Section, figure, listing, share_cell
from timetable.reports.weeks import DAYS_ACROSS, bands


def week_map(schedule: Schedule, title: str, note: str, cell: Callable[[Time], Cell]) -> list[Section]:
    """A cell for each period of the week."""
    index, sections = schedule.index, []
    for days in bands(range(index.day_count), DAYS_ACROSS):
        rows: list[Row] = [[Cell(word, head=True) for word in (_("Time"), *(schedule.problem.days[d] for d in days))]]
        for period in range(index.period_count):
            cells = [Cell(colour=CLOSED) if (day, period) in index.breaks else cell((day, period)) for day in days]
            rows.append([Cell(schedule.hours(period, period + 1), head=True), *cells])
        sections.append(Section(title, [1] + [2] * len(days), rows, note, grid=True))
    return sections


def _busy(schedule: Schedule, room: str) -> dict[Time, float]:
    """For each time at which the room is in use, the share of the term's weeks in which it is."""
    weeks = schedule.index.weeks
    masks: dict[Time, int] = defaultdict(int)
    for block in schedule.of("rooms", room):
        for period in block.periods:
            masks[block.day, period] |= weeks.mask(block.weeks)
    return {time: weeks.weight(mask) / weeks.total_weight for time, mask in masks.items()}


def _lessons_at(schedule: Schedule, room: str, time: Time) -> list[Block]:
    return [block for block in schedule.of("rooms", room) if block.day == time[0] and time[1] in block.periods]


def _has_space(schedule: Schedule, room: str, time: Time) -> bool:
    """Whether another lesson could be there in every week: the room is empty, or holds several and is not full."""
    blocks, row, weeks = _lessons_at(schedule, room, time), schedule.index.rooms[room], schedule.index.weeks
    for kind in weeks.told_apart(block.weeks for block in blocks) if blocks else ():
        present = [block for block in blocks if weeks.mask(block.weeks) & kind]
        seated = sum(block.entries[0].size for block in present)
        if len(present) >= row.at_once or (present and row.capacity is not None and seated >= row.capacity):
            return False
    return all(block.room == room for block in blocks)


def _is_open(schedule: Schedule, room: str, time: Time) -> bool:
    index, (day, period) = schedule.index, time
    closed = any(index.marks("rooms", part)[day][period] == UNAVAILABLE for part in index.parts(room))
    return not closed and time not in index.breaks


def occupancy_sections(schedule: Schedule) -> list[Section]:
    """A combined room counts through its parts."""
    index = schedule.index
    rooms = [name for name in schedule.names("rooms") if not index.rooms[name].parts]
    if not rooms:
        return []
    week = list(product(range(index.day_count), range(index.period_count)))
    busy = {room: _busy(schedule, room) for room in rooms}
    usable = {room: busy[room].keys() | {time for time in week if _is_open(schedule, room, time)} for room in rooms}

    def at(time: Time) -> Cell:
        used, possible = sum(busy[room].get(time, 0) for room in rooms), sum(time in usable[room] for room in rooms)
        details = (_("%(used)s of %(all)s") % {"used": figure(round(used, 2)), "all": possible},)
        return replace(share_cell(used, possible), details=details, time=time)

    def share(room: str, times: Collection[Time]) -> Cell:
        return share_cell(sum(busy[room].get(time, 0) for time in times), len(usable[room].intersection(times)))

    sections = week_map(schedule, _("Rooms in use at each time"), _("Rooms in use, out of those that are open."), at)
    shifts = list(dict.fromkeys(index.shifts))
    for days in bands(range(index.day_count), DAYS_ACROSS):
        parts = [(schedule.problem.days[day], [time for time in week if time[0] == day]) for day in days]
        if 1 < len(shifts) <= 4:
            parts += [(shift_name(s), [time for time in week if index.shifts[time[1]] == s]) for s in shifts]
        parts.append((_("Week"), week))
        rows: list[Row] = [[Cell(word, head=True) for word in (_("Room"), _("Periods"), *(name for name, _t in parts))]]
        for room in rooms:
            periods = tidy(round(sum(busy[room].values()), 2))
            rows.append([Cell(room), Cell(periods), *(share(room, times) for _name, times in parts)])
        note = _("The share of each room's open periods that is in use.")
        sections.append(Section(_("Use of each room"), [2.4, 1.1] + [1.1] * len(parts), rows, note))
    return sections


def free_room_sections(schedule: Schedule, time: Time) -> list[Section]:
    index, (day, period) = schedule.index, time
    if not index.rooms:
        return []
    free: list[Sequence[str | float | None]] = []
    taken: list[Sequence[str | float | None]] = []
    for name in schedule.names("rooms"):
        room, end = index.rooms[name], period
        while (
            end < index.period_count and _has_space(schedule, name, (day, end)) and _is_open(schedule, name, (day, end))
        ):
            end += 1
        about = (name, room.kind, room.building, room.capacity)
        if end > period:
            beside = dict.fromkeys(
                text for at in range(period, end) for text in _lessons_said(schedule, name, (day, at))
            )
            free.append((*about, schedule.hours(period, end), "; ".join(beside)))
        else:
            taken.append((*about, _why_taken(schedule, name, time)))
    columns = {_("Room"): 2, _("Room kind"): 1.6, _("Building"): 1.6, _("Places"): 1}
    when = f"{schedule.problem.days[day]}, {schedule.hours(period, period + 1)}"
    note = _("%(used)s of %(all)s") % {"used": len(free), "all": len(index.rooms)}
    more = {_("Free during"): 2, _("Shared with"): 4}
    sections = [listing(_("Free rooms: %(when)s") % {"when": when}, columns | more, free, note)]
    if taken:
        sections.append(listing(_("Rooms that are not free"), columns | {_("Why"): 4}, taken))
    return sections


def _lessons_said(schedule: Schedule, room: str, time: Time) -> list[str]:
    return [" · ".join((block.title, *block.details("rooms", room))) for block in _lessons_at(schedule, room, time)]


def _why_taken(schedule: Schedule, room: str, time: Time) -> str:
    index, lessons = schedule.index, _lessons_said(schedule, room, time)
    holds = [hold.reason for part in index.parts(room) for hold in index.rooms[part].holds if time in hold.times]
    return "; ".join(lessons + [f"{_('Reserved')}: {reason}" for reason in holds]) or _("Unavailable")
