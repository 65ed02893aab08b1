"""What a change to a term made of its names, lessons, days and periods, and so of a timetable's rows."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

from solver.problem import Problem
from timetable.terms.edits import lessons
from timetable.terms.edits.references import NAMED, key_of
from timetable.terms.edits.reshape import Origins, week_origins

Row = dict[str, Any]  # as `solver.solution.to_rows` writes it
Renames = Mapping[str, Mapping[str, str | None]]  # by table, each old name's new one; None if it is gone
_IN_ROWS = ("offerings", "rooms", "teachers", "weeks")


@dataclass(frozen=True)
class Carry:
    """Holds only what differs. `lessons` gives, by a sheet's old code, the new place of each of its lessons or None."""

    names: Renames = field(default_factory=dict)
    lessons: Mapping[str, Sequence[int | None]] = field(default_factory=dict)
    week: Origins | None = None

    @classmethod
    def between(cls, before: Problem, after: Problem, renames: Renames, week: Origins | None = None) -> Carry:
        names = {table: dict(pairs) for table, pairs in renames.items()}
        for table in NAMED:
            kept, renamed = set(map(key_of, getattr(after, table))), names.setdefault(table, {})
            taken = set(renamed.values())
            for name in map(key_of, getattr(before, table)):
                if renamed.get(name, name) not in kept or (name in taken and name not in renamed):
                    renamed[name] = None
        days, periods = week or week_origins(before, after)
        same = (list(days), list(periods)) == ([*range(len(before.days))], [*range(len(before.periods))])
        changed = {table: pairs for table, pairs in names.items() if pairs}
        return cls(changed, lessons.moves(before, after, names), None if same else (days, periods))

    def stored(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_stored(cls, value: Any) -> Carry:
        """Runs begun by an earlier release hold [table, old, new] or ["week", days, periods]."""
        if isinstance(value, dict):
            return cls(**value)
        table, first, second = value
        return cls(week=(first, second)) if table == "week" else cls({table: {first: second}})

    @property
    def reaches_rows(self) -> bool:
        return bool(self.lessons or self.week or any(table in self.names for table in _IN_ROWS))

    def key(self, sheet: str, lesson: int) -> tuple[str, int] | None:
        """Where a lesson now stands, or None if it is gone."""
        code, places = self._name("offerings", sheet), self.lessons.get(sheet)
        place = lesson if places is None else places[lesson] if lesson < len(places) else None
        return None if code is None or place is None else (code, place)

    def row(self, row: Row) -> Row | None:
        if (key := self.key(row["offering"], row["lesson"])) is None:
            return None
        new = row | {"offering": key[0], "lesson": key[1]}
        if "teachers" in self.names:
            new["teachers"] = [name for old in row.get("teachers", ()) if (name := self._name("teachers", old))]
        for column, table in (("room", "rooms"), ("weeks", "weeks")):
            if table in self.names and column in row:
                new[column] = self._name(table, row[column])
        if self.week and row["day"] is not None:
            days, periods = self.week
            stays = row["day"] in days and row["period"] in periods
            new["day"], new["period"] = (
                (days.index(row["day"]), periods.index(row["period"])) if stays else (None, None)
            )
        return new

    def _name(self, table: str, name: str) -> str | None:
        return self.names.get(table, {}).get(name, name)


def carried(
    changes: Sequence[Carry], today: Problem, rows: Iterable[Row], pins: Collection[Sequence[Any]] = ()
) -> tuple[list[Row], list[list[Any]]]:
    """A timetable's rows and pins after these changes. A lesson that now runs past the day's end loses time and pin."""
    sheets = {sheet.id: sheet.lessons for sheet in today.offerings}
    found, keys = [], {}
    for old in rows:
        row: Row | None = old
        for change in changes:
            row = row and change.row(row)
        if row is None:
            continue
        lesson = sheets.get(row["offering"], ())[row["lesson"] : row["lesson"] + 1]
        if changes and lesson and row["day"] is not None and row["period"] + lesson[0].length > len(today.periods):
            row = row | {"day": None, "period": None}
        found.append(row)
        if row["day"] is not None:
            keys[old["offering"], old["lesson"]] = [row["offering"], row["lesson"]]
    return found, [keys[key] for key in map(tuple, pins) if key in keys]
