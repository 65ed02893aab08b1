"""The week's events in order of time, and the equipment that they use."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import reduce
from operator import or_

from django.utils.translation import gettext as _

from solver.problem import Equipment, Time
from timetable.grids.blocks import Block
from timetable.grids.schedule import Schedule
from timetable.names import natural
from timetable.reports.printout import Cell, Section, heat, listing, share_cell
from timetable.reports.rooms import week_map


def event_sections(schedule: Schedule) -> list[Section]:
    sections = [_events(schedule, _("Events of the week"), (b for b in schedule.blocks if not b.offering.planning))]
    if planning := [block for block in schedule.blocks if block.offering.planning]:
        sections.append(_events(schedule, _("Planning hours"), planning))
    if schedule.unplaced:
        columns = {_("Subject"): 3, _("Classes"): 2, _("Teachers"): 2, _("Periods"): 1}
        rows: list[list[str | float]] = [
            [entry.offering.subject, ", ".join(entry.offering.groups), ", ".join(entry.offering.teachers), entry.length]
            for entry in schedule.unplaced
        ]
        sections.append(listing(_("Lessons without a time"), columns, rows))
    return sections


def _events(schedule: Schedule, title: str, blocks: Iterable[Block]) -> Section:
    columns = {
        _("Day"): 1.2,
        _("Time"): 1.6,
        _("Weeks"): 1.2,
        _("Subject"): 3.2,
        _("Classes"): 2,
        _("Teachers"): 2.2,
        _("Room"): 1.8,
        _("Places"): 1.1,
        _("Equipment"): 2,
    }
    rows: list[list[Cell | str | float | None]] = [
        [
            schedule.problem.days[block.day],
            schedule.hours_of(block),
            block.weeks,
            Cell(block.offering.subject, conflict=schedule.in_conflict(block)),
            ", ".join(block.offering.groups),
            _("No teacher") if block.lacks_teacher else ", ".join(block.teachers),
            block.room,
            block.entries[0].size or None,
            ", ".join(name if count == 1 else f"{count} × {name}" for name, count in _needs(block).items()),
        ]
        for block in blocks
    ]
    return listing(title, columns, rows)


def _needs(block: Block) -> Counter[str]:
    needs: Counter[str] = Counter()
    for entry in block.entries:
        needs |= Counter(entry.lesson.equipment)
    return needs


def equipment_sections(schedule: Schedule) -> list[Section]:
    """A summary, a map of the week for each piece in use, and the lessons that ask for any."""
    index, pieces = schedule.index, sorted(schedule.problem.equipment, key=lambda piece: natural(piece.name))
    if not pieces:
        return []
    weekly: dict[str, list[Counter[Time]]] = {
        piece.name: [Counter() for _kind in index.weeks.kinds] for piece in pieces
    }
    units: dict[str, float] = defaultdict(float)  # periods of one unit, as a mean over the weeks
    for lesson in schedule.lessons:
        for name in lesson.entry.lesson.equipment:
            units[name] += len(lesson.periods) * index.weeks.share(lesson.weeks)
            for kind, counts_of_kind in enumerate(weekly[name]):
                if index.weeks.mask(lesson.weeks) >> kind & 1:
                    counts_of_kind.update((lesson.day, period) for period in lesson.periods)
    use = {name: reduce(or_, kinds) for name, kinds in weekly.items()}  # at each time, in the busiest week
    open_times = index.day_count * index.period_count - len(index.breaks)
    rows: list[list[Cell | str | float]] = []
    for piece in pieces:
        counts = use[piece.name].values()
        short = sum(count > piece.quantity for count in counts)
        share = share_cell(units[piece.name], piece.quantity * open_times)
        peak = max(counts, default=0)
        rows.append([Cell(piece.name, conflict=bool(short)), piece.quantity, peak, len(counts), share, short])
    columns = {
        _("Equipment"): 3,
        _("Quantity"): 1.2,
        _("Most at once"): 1.2,
        _("Periods in use"): 1.2,
        _("Utilisation"): 1.2,
        _("Periods with too few"): 1.4,
    }
    note = _("Utilisation is the share of the week's periods, counting every unit.")
    maps = [_equipment_map(schedule, piece, use[piece.name]) for piece in pieces if use[piece.name]]
    users = _events(schedule, _("Lessons that use equipment"), filter(_needs, schedule.blocks))
    return [listing(_("Equipment use"), columns, rows, note), *(section for one in maps for section in one), users]


def _equipment_map(schedule: Schedule, piece: Equipment, use: Counter[Time]) -> list[Section]:
    def cell(time: Time) -> Cell:
        count = use[time]
        return Cell(count or "", colour=heat(count / max(1, piece.quantity)), conflict=count > piece.quantity)

    return week_map(schedule, piece.name, _("Units in use, out of %(count)s.") % {"count": piece.quantity}, cell)
