"""Each offer sheet's times in the codes that SIGAA and SUAP take."""

from __future__ import annotations

from collections import defaultdict

from django.utils.translation import gettext as _

from timetable.days.calendar import weekdays_of
from timetable.grids.schedule import Block, Schedule
from timetable.names import natural
from timetable.reports.printout import Cell, Section, listing
from timetable.terms.time_codes import period_places, write_codes


def time_code_sections(schedule: Schedule) -> list[Section]:
    """A sheet has a row for each set of weeks in which it has lessons."""
    problem = schedule.problem
    places, weekdays = period_places((period.shift, period.start) for period in problem.periods), weekdays_of(problem)
    sheets: dict[tuple[str, str], list[Block]] = defaultdict(list)
    for block in schedule.blocks if weekdays else ():
        if not block.offering.planning:
            sheets[block.offering.id, block.weeks or ""].append(block)
    waiting = {entry.offering.id for entry in schedule.unplaced}
    rows: list[list[Cell | str | float | None]] = []
    for (code, weeks), blocks in sorted(sheets.items(), key=lambda pair: natural(pair[0][0])):
        offering = blocks[0].offering
        times = [(weekdays[block.day], period) for block in blocks for period in block.periods]
        rows.append(
            [
                code,
                offering.subject,
                ", ".join(offering.groups),
                ", ".join(dict.fromkeys(name for block in blocks for name in block.teachers)),
                Cell(write_codes(times, places, "sigaa") or "?", conflict=any(map(schedule.in_conflict, blocks))),
                write_codes(times, places, "suap") or "?",
                weeks,
                ", ".join(dict.fromkeys(block.room for block in blocks if block.room)),
                _("Some lessons have no time yet") if code in waiting else "",
            ]
        )
    columns = {_("Offer sheet"): 2.4, _("Subject"): 3, _("Classes"): 1.6, _("Teachers"): 2.4, "SIGAA": 2, "SUAP": 2.6}
    columns |= {_("Weeks"): 1.2, _("Room"): 1.6, _("Note"): 2}
    note = _(
        "35T23 is Tuesday and Thursday, the afternoon's second and third periods. A code cannot name a shift's tenth."
    )
    return [listing(_("Time codes"), columns, rows, note)] if rows else []
