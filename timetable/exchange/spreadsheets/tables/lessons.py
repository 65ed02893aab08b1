"""The lessons that differ from the rest of their offer sheet."""

from __future__ import annotations

from collections.abc import Hashable

from solver.messages import Text
from timetable.exchange.spreadsheets.cells import COUNT, name_in, names_in
from timetable.exchange.spreadsheets.context import Context, Record
from timetable.exchange.spreadsheets.table import EMPTY, Column, Row, Table, WorkingCopy, assign
from timetable.exchange.spreadsheets.tables.named import REF
from timetable.exchange.spreadsheets.tables.offerings import NEEDS, shared_needs
from timetable.exchange.spreadsheets.time_cells import DAY, PERIOD

_NO_LESSON = Text('"{offering}" has {count} lessons')
_EARLIER = Text("Where the lesson was in an imported timetable")
_PREVIOUS = "previous_"  # begins the names of the columns that hold the fields of a lesson's `previous`


class Lessons(Table):
    name, title, key = "lessons", Text("Lessons"), ("offering", "number")
    aliases = "Aulas fixas, Fixed lessons"
    about = Text("Only lessons with a fixed time or room, or with needs of their own.")
    columns = (
        Column("offering", Text("Offer sheet"), name_in("offerings"), "Code, Código", required=True),
        Column("number", Text("Lesson"), COUNT, "Número, Nº", required=True, about=Text("1, 2, 3…")),
        Column("day", Text("Fixed day"), DAY, "Dia"),
        Column("at", Text("Fixed start"), PERIOD, "Start, Início, Horário, Hora, Time"),
        Column("room", Text("Fixed room"), name_in("rooms"), "Sala"),
        *(Column(c.field, c.title, c.codec, about=c.about) for c in NEEDS),
        Column("previous_day", Text("Earlier day", context="of a lesson"), DAY, about=_EARLIER),
        Column("previous_at", Text("Earlier start"), PERIOD),
        Column("previous_room", Text("Earlier room"), name_in("rooms")),
        Column("previous_teachers", Text("Earlier teachers"), names_in("teachers")),
        Column("previous_weeks", Text("Earlier weeks"), name_in("weeks")),
        REF,
    )

    def _all(self, document: Record) -> list[Record]:
        return [
            {"offering": offering["id"], "number": number} | self._own(lesson, shared)
            for offering in document["offerings"]
            for shared in [shared_needs(offering)]
            for number, lesson in enumerate(offering["lessons"], 1)
        ]

    def _own(self, lesson: Record, shared: Record) -> Record:
        own = {name: lesson[name] for name in self.by_field if name in lesson and name not in shared}
        previous = lesson.get("previous", {})
        return own | _split_time(lesson) | {_PREVIOUS + n: v for n, v in (previous | _split_time(previous)).items()}

    def records(self, document: Record) -> list[Record]:
        return [record for record in self._all(document) if len(record) > len(self.key)]

    def summary(self, document: Record, context: Context) -> dict[Hashable, tuple[str, dict[Text, str]]]:
        return {(r["offering"], r["number"]): self.describe(r, context) for r in self._all(document)}

    def declare(self, rows: list[Row], work: WorkingCopy) -> None:
        """Drops the cells that still read as they were exported, which would undo a change to the whole offer sheet."""
        present = {(record["offering"], str(record["number"])): record for record in self.records(work.document)}
        for row in rows:
            record = present.get((row.cells.get("offering"), row.cells.get("number", "")), {})
            for column in NEEDS:
                if row.cells.get(column.field) == column.write(record.get(column.field), work.context):
                    del row.cells[column.field]

    def merge(self, rows: list[Row], work: WorkingCopy) -> None:
        offerings = {offering["id"]: (i, offering) for i, offering in enumerate(work.document["offerings"])}
        for row in rows:
            code, number = work.read(row, "offering"), work.read(row, "number")
            if row.failed:
                work.changes(row, {}, but=self.key)
                continue
            position, offering = offerings[code]
            if number > len(offering["lessons"]):
                work.fail(row, "number", _NO_LESSON.fill(offering=code, count=len(offering["lessons"])))
            elif work.is_first(row, "offering", (code, number)):
                self._fill(offering["lessons"][number - 1], row, work)
                work.origins[f"offerings[{position}].lessons[{number - 1}]"] = row

    def _fill(self, lesson: Record, row: Row, work: WorkingCopy) -> None:
        present = self._own(lesson, {})
        values = work.changes(row, present, but=self.key)
        of_previous = {name.removeprefix(_PREVIOUS): values.pop(name) for name in list(values) if _PREVIOUS in name}
        assign(lesson, _joined_time(values, lesson, row, work))
        previous = lesson.pop("previous", {})
        assign(previous, _joined_time(of_previous, previous, row, work, _PREVIOUS))
        if "at" in previous:
            lesson["previous"] = previous
        elif all(of_previous.values()) and previous and not row.failed:
            work.fail(row, _PREVIOUS + "day", EMPTY)


def _split_time(record: Record) -> Record:
    """The document's `at` as the two columns that hold it."""
    return dict(zip(("day", "at"), record.get("at", ()), strict=False))


def _joined_time(values: Record, record: Record, row: Row, work: WorkingCopy, prefix: str = "") -> Record:
    """`values` with its day and start as the document's `at`. Clearing either clears both."""
    changed = {name: values[name] for name in ("day", "at") if name in values}
    others, time = {n: v for n, v in values.items() if n not in changed}, _split_time(record) | changed
    if None in changed.values():
        return others | {"at": None}
    if len(time) == 2:
        return others | {"at": [time["day"], time["at"]]}
    if changed and not row.failed & {prefix + "day", prefix + "at"}:
        work.fail(row, prefix + ("at" if "day" in changed else "day"), EMPTY)
    return others
