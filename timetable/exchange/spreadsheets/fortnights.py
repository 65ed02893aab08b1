"""The two sets of weeks that a fortnightly lesson chooses between."""

from __future__ import annotations

from timetable.exchange.spreadsheets.context import Record
from timetable.exchange.spreadsheets.table import Row, WorkingCopy


def has_a_half(offering: Record, document: Record) -> bool:
    """Whether its periods a week are such as 2.5: just one lesson, of one period, falls in weeks A or B."""
    alternate = {one["name"] for one in document.get("weeks", ()) if one.get("every") == 2}
    partial = [lesson for lesson in offering["lessons"] if lesson.get("weeks")]
    return (
        len(partial) == 1 == partial[0]["length"]
        and len(partial[0]["weeks"]) == 2
        and alternate >= set(partial[0]["weeks"])
    )


def weeks_a_and_b(work: WorkingCopy, row: Row) -> list[str]:
    """Adds those that the term lacks."""
    sets, names, found = work.document.setdefault("weeks", []), work.context.names["weeks"], []
    for first, letter in enumerate("AB"):
        alternate = (one for one in sets if one.get("every") == 2 and not one.keys() & {"starts", "ends"})
        name = next((one["name"] for one in alternate if one.get("first", 0) == first), None)
        if name is None:
            name = next(letter + "'" * count for count in range(len(sets) + 1) if not names.find(letter + "'" * count))
            work.origins[f"weeks[{len(sets)}]"] = row
            sets.append({"name": names.add(name), "every": 2, "first": first})
        found.append(name)
    return found
