"""How a period of a lesson is stored, so that any version of the timetable can find it, whatever was renamed.

A row has `sheet`, `room` and each of `teachers` as [id, name]; `period` as [number, name], with `part` for the second
of two days that share a date; `lesson`, `how` and `anytime`; and `subject`, `classes` and `hours`, to be shown.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from solver.day.board import DayBoard, LessonPeriod, Run, booking_entry
from solver.index import Index
from timetable.days.diary import Row
from timetable.grids.stored import frozen
from timetable.models import Timetable
from timetable.terms.documents import TermData

Ref = Sequence[Any]  # a record's id, and its name when it was written down
_TABLES = ("teachers", "groups", "rooms", "offerings")


class Names:
    """Between the term's records and the names that one published version has for them.

    A teacher who joined after it was published keeps the name under which the diary first has them.
    """

    def __init__(self, version: Timetable, data: TermData, first_names: Mapping[int, str]) -> None:
        self.schedule, self._then = frozen(version)
        self.data, self._first_names = data, first_names
        known = self._then.get("teachers", {})
        newcomers = tuple(sorted(pair for pair in first_names.items() if str(pair[0]) not in known))
        self._identity = (version.pk, version.created_at, data.stamp, newcomers)

    def __hash__(self) -> int:
        return hash(self._identity)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Names) and self._identity == other._identity

    @cached_property
    def _keys(self) -> dict[str, dict[str, int]]:
        return {table: {name: int(key) for key, name in self._then.get(table, {}).items()} for table in _TABLES}

    @cached_property
    def _live(self) -> dict[str, set[int]]:
        return {table: set(self.data.ids(table).values()) for table in _TABLES}

    def name(self, table: str, ref: Ref) -> str | None:
        """A record that was deleted and made again takes over its name; one that merely got another's does not."""
        key, name = ref
        if str(key) in self._then.get(table, {}):
            return self._then[table][str(key)]
        name = self._first_names.get(key, name) if table == "teachers" else name
        taken = name in getattr(self.schedule.index, table)
        if taken and not {key, self._keys[table].get(name)} <= self._live[table]:
            return str(name)
        return None if table != "teachers" else f"{name} (2)" if taken else str(name)

    @cached_property
    def present(self) -> dict[str, dict[str, int]]:
        """By table, the id of each record that the term still has and this version can name, under that name."""
        return {
            table: {then: key for name, key in self.data.ids(table).items() if (then := self.name(table, [key, name]))}
            for table in _TABLES
        }

    def ref(self, table: str, name: str) -> list[Any]:
        key = self.present[table].get(name) or self._keys[table].get(name)
        gone = (key for key, first in self._first_names.items() if self.name("teachers", [key, first]) == name)
        return [key or (next(gone, 0) if table == "teachers" else 0), name]


def period_in(index: Index, period: Ref) -> int | None:
    """By its name, which is its time where it has one, since a later version may have a period more."""
    number, name = period
    found = [at for at in range(index.period_count) if index.period_name(at) == name]
    return number if number in found else next(iter(found), None)


def write_row(names: Names, board: DayBoard, lesson: LessonPeriod) -> Row:
    entry, period, times = lesson.entry, board.period(lesson.slot), names.schedule.times(lesson.entry.bells)
    return {
        "sheet": names.ref("offerings", entry.offering.id) if entry.offering.id else None,
        "lesson": entry.position,
        "part": board.shift(lesson.slot)[0],
        "period": [period, board.index.period_name(period)],
        "room": names.ref("rooms", lesson.room) if lesson.room else None,
        "teachers": [names.ref("teachers", name) for name in lesson.teachers],
        "how": lesson.how,
        "anytime": lesson.anytime,
        "subject": entry.offering.subject,
        "classes": list(entry.offering.groups),
        "hours": [times.name(period), times.ends[period]],
    }


def _read(names: Names, board: DayBoard, row: Row) -> LessonPeriod | None:
    """None if the version lacks its offer sheet, period or room."""
    index, period = board.index, period_in(board.index, row["period"])
    sheet = row["sheet"] and names.name("offerings", row["sheet"])
    entries = index.of_offering.get(sheet or "") if row["sheet"] else [booking_entry(row["subject"])]
    room = row["room"] and names.name("rooms", row["room"])
    if not entries or period is None or (row["room"] and room is None):
        return None
    slot = row["part"] * index.period_count + period
    teachers = tuple(names.name("teachers", ref) or "" for ref in row["teachers"])
    entry = entries[min(row["lesson"], len(entries) - 1)]
    return LessonPeriod(entry, slot, room, teachers, row["how"], row["anytime"]) if slot in board.slots else None


def find_lesson(names: Names, board: DayBoard, row: Row, taken: Run = ()) -> LessonPeriod | None:
    """The lesson on the board that a row stands for: of that sheet, at that time, with those teachers and room."""
    wanted = _read(names, board, row)
    if wanted is None:
        return None
    resources = board.resources(wanted)
    for one in board.of(*resources[0]) if resources else board.lessons:
        same = (one.slot, one.room, set(one.teachers)) == (wanted.slot, wanted.room, set(wanted.teachers))
        if same and one.entry.offering.id == wanted.entry.offering.id and one not in taken:
            return one
    return None


def new_lesson(names: Names, board: DayBoard, row: Row, removes: Run) -> LessonPeriod | None:
    """One that stays at its time is the same lesson of its sheet as the one that it replaces."""
    if (new := _read(names, board, row)) is None:
        return None
    same = (one.entry for one in removes if one.slot == new.slot and one.entry.offering is new.entry.offering)
    return LessonPeriod(next(same, new.entry), new.slot, new.room, new.teachers, new.how, new.anytime)
