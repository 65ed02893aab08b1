"""The figures at the head of a result, beside those of the version in force, and the list behind one of them."""

from __future__ import annotations

from typing import Any, NamedTuple

from django.http import HttpRequest

from solver.check import tidy
from timetable.grids.figures import WORST_OFF, Case, Figure, figures_of
from timetable.grids.results import address_of_lessons, grid_address
from timetable.grids.schedule import Schedule
from timetable.grids.stored import schedule_of
from timetable.models import Timetable
from timetable.terms.missing_shifts import missing_shifts_note
from timetable.terms.timetables import current
from timetable.web.paging import page_of

_CASES = 10


class Tile(NamedTuple):
    figure: Figure
    before: Figure | None  # in the version in force

    @property
    def gain(self) -> float:
        """Above 0 where this timetable is the better one. Of things wanted, those missed are compared."""
        if self.before is None:
            return 0
        was, now = (one.value if one.out_of is None else one.out_of - one.value for one in (self.before, self.figure))
        return tidy(was - now)


def overview_context(request: HttpRequest, timetable: Timetable, schedule: Schedule) -> dict[str, Any]:
    """For grids/overview.html."""
    figures, official = figures_of(schedule), current(timetable.term)
    if official == timetable or not schedule.lessons:
        official = None
    before = {one.title.en: one for one in figures_of(schedule_of(official))} if official else {}
    tiles = [Tile(one, before.get(one.title.en)) for one in figures] if schedule.lessons else []
    chosen = next((one for one in figures if one.key == request.GET.get("figure")), None)
    page = page_of(request, chosen.cases if chosen else (), _CASES)
    return {
        "tiles": [tile for tile in tiles if tile.figure.key != WORST_OFF],
        "worst_off": next((tile for tile in tiles if tile.figure.key == WORST_OFF), None),
        "official": official,
        "missing_shifts": missing_shifts_note(schedule.problem) if timetable.is_draft else "",
        "schedule_has_weeks": bool(schedule.index.weeks.in_use),
        "chosen_figure": chosen,
        "case_page": page,
        "cases": [(case, _address(schedule, case)) for case in page],
    }


def _address(schedule: Schedule, case: Case) -> str:
    if case.scope == "offerings":
        return address_of_lessons(schedule, case.lessons)
    return grid_address(case.scope, case.name, case.lessons)
