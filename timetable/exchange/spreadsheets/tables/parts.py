"""The sheets whose rows belong to other records: a course's curriculum, a room's holds, walks between buildings."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

from solver.messages import Text
from timetable.exchange.spreadsheets.cells import NOTE, NUMBER, WHOLE, name_in, word
from timetable.exchange.spreadsheets.context import Record
from timetable.exchange.spreadsheets.table import EMPTY, Column, Row, Table, WorkingCopy, assign
from timetable.exchange.spreadsheets.tables.named import SEMESTER
from timetable.exchange.spreadsheets.time_cells import TIMES
from timetable.exchange.spreadsheets.words import fold


class Owned(Table):
    """Rows kept in the list `name` of a record of `owners`. The first key is the owner."""

    owners: str
    defaults: Record = {}

    def records(self, document: Record) -> list[Record]:
        return [
            {self.key[0]: owner["name"], **self.defaults, **record}
            for owner in document.get(self.owners, ())
            for record in owner.get(self.name, ())
        ]

    def identity(self, values: Record) -> tuple[Any, ...]:
        return tuple(values[name] for name in self.key)

    def merge(self, rows: list[Row], work: WorkingCopy) -> None:
        owners = {owner["name"]: (i, owner) for i, owner in enumerate(work.document.get(self.owners, ()))}
        unmatched = defaultdict(list)
        for name, (_, owner) in owners.items():
            for position, record in enumerate(owner.get(self.name, ())):
                unmatched[self.identity({self.key[0]: name, **self.defaults, **record})].append(position)
        for row in rows:
            key = {name: work.read(row, name) for name in self.key}
            key |= {name: value for name, value in self.defaults.items() if key.get(name, "") is None}
            if row.failed:
                work.changes(row, {}, but=self.key)
                continue
            number, owner = owners[key[self.key[0]]]
            records, positions = owner.setdefault(self.name, []), unmatched[self.identity(key)]
            position = positions.pop(0) if positions else len(records)
            if position == len(records):
                records.append(self.defaults | {name: key[name] for name in self.key[1:]})
            assign(records[position], work.changes(row, records[position], but=self.key))
            work.origins[f"{self.owners}[{number}].{self.name}[{position}]"] = row


class Curriculum(Owned):
    name, owners, title = "curriculum", "courses", Text("Curriculum", context="spreadsheet")
    aliases = "Currículo, Grade curricular"
    about = Text("The subjects of each course, by semester.")
    key, defaults = ("course", "semester", "subject"), {"semester": 1, "periods": 1}
    columns = (
        Column("course", Text("Course"), name_in("courses"), required=True),
        Column("semester", Text("Semester"), SEMESTER, "Série, Ano, Year"),
        Column("subject", Text("Subject"), name_in("subjects"), "Matéria", required=True),
        Column("periods", Text("Periods a week"), WHOLE, "Aulas por semana, Aulas semanais, Aulas"),
        Column("room_kind", Text("Room kind"), word("room_kinds")),
    )


class Holds(Owned):
    name, owners, title = "holds", "rooms", Text("Room holds")
    aliases = "Reservas"
    about = Text("Times at which a room is taken by others.")
    key, defaults = ("room", "reason"), {"reason": "", "times": []}
    columns = (
        Column("room", Text("Room"), name_in("rooms"), required=True),
        Column("reason", Text("Reason"), NOTE),
        Column("times", Text("Times"), TIMES, "Horário", required=True),
    )

    def identity(self, values: Record) -> tuple[Any, ...]:
        return values["room"], fold(values["reason"])

    def merge(self, rows: list[Row], work: WorkingCopy) -> None:
        for row in rows:
            if "times" not in row.cells:
                work.fail(row, "times", EMPTY)
        super().merge(rows, work)


class Distances(Table):
    name, title, key = "distances", Text("Distances"), ("from", "to")
    about = Text("The walk between two buildings.")
    columns = (
        Column("from", Text("From building"), word("buildings"), "De, Origem", required=True),
        Column("to", Text("To building"), word("buildings"), "Para, Até, Destino", required=True),
        Column("minutes", Text("Minutes"), NUMBER, required=True),
    )

    def records(self, document: Record) -> list[Record]:
        return [dict(zip(self.by_field, distance, strict=True)) for distance in document.get("distances", ())]

    def merge(self, rows: list[Row], work: WorkingCopy) -> None:
        distances = work.document.setdefault("distances", [])
        known = {frozenset(distance[:2]): position for position, distance in enumerate(distances)}
        for row in rows:
            distance = [work.read(row, name) for name in self.by_field]
            pair = frozenset(distance[:2])
            if row.failed or not work.is_first(row, "to", pair):
                continue
            position = known.get(pair, len(distances))
            if pair not in known:
                distances.append(distance)
            distances[position][2] = distance[2]
            work.origins[f"distances[{position}]"] = row
