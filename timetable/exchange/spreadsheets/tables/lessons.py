"""The lessons that differ from the rest of their offer sheet."""

from __future__ import annotations

from collections.abc import Hashable

from solver.messages import Text
from timetable.exchange.spreadsheets.cells import COUNT, name_in
from timetable.exchange.spreadsheets.context import Context, Record
from timetable.exchange.spreadsheets.table import EMPTY, Column, Row, Table, Work, assign
from timetable.exchange.spreadsheets.tables.offerings import NEEDS, shared_needs
from timetable.exchange.spreadsheets.time_cells import DAY, PERIOD

_NO_LESSON = Text('"{offering}" has {count} lessons')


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
        return own | dict(zip(("day", "at"), lesson.get("at", ()), strict=False))

    def records(self, document: Record) -> list[Record]:
        return [record for record in self._all(document) if len(record) > len(self.key)]

    def summary(self, document: Record, context: Context) -> dict[Hashable, tuple[str, dict[Text, str]]]:
        return {(r["offering"], r["number"]): self.describe(r, context) for r in self._all(document)}

    def declare(self, rows: list[Row], work: Work) -> None:
        """Drops the cells that still read as they were exported, lest they undo a change to the whole sheet."""
        present = {(record["offering"], str(record["number"])): record for record in self.records(work.document)}
        for row in rows:
            record = present.get((row.cells.get("offering"), row.cells.get("number", "")), {})
            for column in NEEDS:
                if row.cells.get(column.field) == column.write(record.get(column.field), work.context):
                    del row.cells[column.field]

    def merge(self, rows: list[Row], work: Work) -> None:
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

    def _fill(self, lesson: Record, row: Row, work: Work) -> None:
        present = self._own(lesson, {})
        values = work.changes(row, present, but=self.key)
        changed = {name: values.pop(name) for name in ("day", "at") if name in values}
        time = {name: (present | changed).get(name) for name in ("day", "at")}
        if None in changed.values():
            values["at"] = None
        elif None not in time.values():
            values["at"] = list(time.values())
        elif changed and not row.failed & time.keys():
            work.fail(row, "at" if "day" in changed else "day", EMPTY)
        assign(lesson, values)
