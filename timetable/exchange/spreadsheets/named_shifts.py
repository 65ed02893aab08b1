"""The shift that a class's name tells, as in "1º EM Noite" or "6A (manhã)"."""

from __future__ import annotations

import re

from timetable.exchange.spreadsheets.table import Row, WorkingCopy
from timetable.terms.time_codes import part_of_day, shift_named


def shift_in_name(name: str) -> str | None:
    """A key of SHIFTS. None if the name has no shift, or several."""
    found = {shift for word in re.findall(r"[^\W\d_]+", name) if (shift := shift_named(word))}
    return found.pop() if len(found) == 1 else None


def give_named_shifts(work: WorkingCopy, rows: list[Row]) -> None:
    """To new classes that got none. An upload with its own periods or timetable says itself when lessons may be."""
    if work.has_timetable or any(row.table.name == "periods" for row in rows):
        return
    periods = [period for period in work.document["periods"] if period.get("shift")]
    parts = {period["shift"]: part_of_day(period["shift"], period.get("start")) for period in periods}
    for group in work.document["groups"]:
        if group["name"] in work.added["groups"] and not group.get("shifts"):
            named = shift_in_name(group["name"])
            if shifts := [shift for shift, part in parts.items() if part == named]:
                group["shifts"] = shifts
