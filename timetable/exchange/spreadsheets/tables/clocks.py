"""The tables that say when the week runs differently: other bells, sets of weeks, and dates that follow another day."""

from __future__ import annotations

from solver.messages import Text
from timetable.exchange.spreadsheets.cells import COUNT, DATE, TEXT, Codec
from timetable.exchange.spreadsheets.context import Record
from timetable.exchange.spreadsheets.table import Column, Row, Table, WorkingCopy, assign
from timetable.exchange.spreadsheets.tables.named import Named
from timetable.exchange.spreadsheets.tables.term import PERIOD_NUMBER
from timetable.exchange.spreadsheets.time_cells import CLOCK, DAY

_NO_PERIOD = Text("a day has {count} period(s)")
_FROM_ONE = Codec(
    COUNT.hint, lambda text, context: COUNT.read(text, context) - 1, lambda value, _: value + 1, numeric=True
)


class Weeks(Named):
    def __init__(self) -> None:
        self.name, self.title = "weeks", Text("Weeks")
        self.about = Text("Sets of weeks, such as weeks A and B or the first half of the term.")
        self.columns = (
            Column("name", Text("Set of weeks", context="spreadsheet"), TEXT, required=True),
            Column("every", Text("Every N weeks"), COUNT),
            Column("first", Text("Beginning in week"), _FROM_ONE),
            Column("starts", Text("From date"), DATE),
            Column("ends", Text("To date"), DATE),
        )


class Bells(Table):
    name, title, key = "bells", Text("Bells", context="spreadsheet"), ("name", "number")
    about = Text("Other clocks for the same periods. A period without a row rings as it does in Periods.")
    columns = (
        Column("name", title, TEXT, required=True),
        Column("number", Text("Period"), PERIOD_NUMBER, required=True),
        Column("start", Text("Start"), CLOCK),
        Column("end", Text("End"), CLOCK),
    )

    def records(self, document: Record) -> list[Record]:
        return [
            {"name": bells["name"], "number": number, **period}
            for bells in document.get("bells", ())
            for number, period in enumerate(bells["periods"], 1)
        ]

    def merge(self, rows: list[Row], work: WorkingCopy) -> None:
        clocks, periods = work.document.setdefault("bells", []), work.document["periods"]
        names, positions = work.context.names["bells"], {bells["name"]: i for i, bells in enumerate(clocks)}
        for row in rows:
            typed, number = work.read(row, "name"), work.read(row, "number")
            if not row.failed and number > len(periods):
                work.fail(row, "number", _NO_PERIOD.fill(count=len(periods)))
            if row.failed:
                continue
            name = names.find(row.cells["name"]) or names.add(typed)
            position = positions.setdefault(name, len(clocks))
            if position == len(clocks):
                usual = [{side: period.get(side, "") for side in ("start", "end")} for period in periods]
                clocks.append({"name": name, "periods": usual})
                work.origins[f"bells[{position}]"] = row
            if work.is_first(row, "number", (name, number)):
                bell = clocks[position]["periods"][number - 1]
                assign(bell, work.changes(row, bell, but=self.key))
                work.origins[f"bells[{position}].periods[{number - 1}]"] = row


class Follows(Table):
    name, title, key = "follows", Text("Make-up days"), ("date",)
    about = Text("Dates that have another day's timetable, such as a Saturday that makes up for a Monday.")
    columns = (
        Column("date", Text("Date"), DATE, required=True),
        Column("day", Text("Has the timetable of"), DAY, required=True),
    )

    def records(self, document: Record) -> list[Record]:
        return list(document.get("calendar", {}).get("follows", ()))

    def merge(self, rows: list[Row], work: WorkingCopy) -> None:
        known = {record["date"]: record for record in self.records(work.document)}
        for row in rows:
            date, day = work.read(row, "date"), work.read(row, "day")
            if row.failed or not work.is_first(row, "date", date):
                continue
            if date not in known:
                known[date] = {"date": date}
                work.document.setdefault("calendar", {}).setdefault("follows", []).append(known[date])
            known[date]["day"] = day
            work.origins["calendar.follows"] = row
