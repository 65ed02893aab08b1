"""The lessons of one date."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date
from itertools import groupby
from typing import Any

from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from ninja import Router

from timetable.api.schemas import DayOut, Refusal
from timetable.days.changes import Altered
from timetable.days.published import Published
from timetable.days.wording import status_of
from timetable.grids.blocks import Block
from timetable.grids.schedule import Schedule
from timetable.models import Term

router = Router(tags=["terms"])


@router.get(
    "/terms/{int:term_id}/days/{date}",
    response={200: DayOut, 404: Refusal, 422: Refusal},
    exclude_unset=True,
    operation_id="get_day",
    url_name="day",
)
def get_day(request: HttpRequest, term_id: int, date: date) -> dict[str, Any]:
    """A date's lessons as they will be given: after holidays, A and B weeks, absences, cover and swaps."""
    day = Published(get_object_or_404(Term, pk=term_id)).on(date)
    version = day.in_force

    def rows(blocks: Iterable[Block]) -> list[dict[str, Any]]:
        found = [_row(version.schedule, one) for block in blocks for one in _lessons(block)] if version else []
        return sorted(found, key=lambda row: (row["day"] or 0, row["period"]))

    bookings = rows(block for block in day.blocks if not block.offering.id)
    return {
        "date": date,
        "timetable": version and version.version,
        "holiday": day.holiday,
        "follows": day.follows,
        "weeks": day.weeks,
        "lessons": rows(day.lessons),
        "not_given": rows(block for block in day.off if block.offering.id),
        "bookings": [row | {"title": row["subject"]} for row in bookings],
    }


def _lessons(block: Block) -> Iterator[Block]:
    """A row for each lesson, as in the timetable. A change may have taken only some of a lesson's periods."""
    if not isinstance(block, Altered):
        yield from block.lessons()
        return
    start = block.start
    for entry, periods in groupby(block.each_period, lambda entry: entry if entry.offering.id else block.entries[0]):
        yield replace(block, entries=(entry,), start=start, end=(start := start + len(list(periods))))


def _row(schedule: Schedule, block: Block) -> dict[str, Any]:
    offering, times, day = block.offering, schedule.times(block.bells), block.day if block.day >= 0 else None
    optional = {"weeks": block.weeks, "parallel": offering.parallel, "planning": offering.planning}
    return {
        "offering": offering.id,
        "lesson": block.entries[0].position,
        "subject": offering.subject,
        "groups": offering.groups,
        "teachers": block.teachers,
        "room": block.room,
        "day": day,
        "period": block.start,
        "length": len(block.periods),
        "day_name": None if day is None else schedule.problem.days[day],
        "start": times.starts[block.start],
        "end": times.ends[block.end - 1],
    } | {key: value for key, value in (optional | {"change": status_of(block)}).items() if value}
