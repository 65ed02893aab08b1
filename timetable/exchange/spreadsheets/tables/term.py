"""The sheets that describe the term itself: its dates, days, periods and holidays."""

from __future__ import annotations

from solver import limits
from solver.messages import Text
from solver.problem import AVAILABLE
from timetable.exchange.spreadsheets.cells import DATE, NUMBER, TEXT, Codec
from timetable.exchange.spreadsheets.context import NAMED_BY, Context, Record
from timetable.exchange.spreadsheets.table import EMPTY, Column, Row, Table, WorkingCopy, assign
from timetable.exchange.spreadsheets.time_cells import CLOCK, SHIFT, TIMES, WEEKDAY
from timetable.exchange.spreadsheets.week import Week, ordinal_of, weekday_of
from timetable.exchange.spreadsheets.words import CellError, quoted

_NO_ORDINAL = Text('"{value}" is not the number of a period')
_SKIPS = Text("the next period is number {number}")
_EARLIER = Text("a new period goes after the last one, which starts at {start}; insert others on the term's own page")
_TOO_MANY = Text("the limit is {most}")
_CALENDAR = ("starts", "ends", "time_zone")


def _read_ordinal(text: str, context: Context) -> int:
    if not (number := ordinal_of(text)):
        raise CellError(_NO_ORDINAL.fill(value=quoted(text)))
    return number


PERIOD_NUMBER = Codec(Text("1, 2, 3…"), _read_ordinal, numeric=True)


def _widen(work: WorkingCopy) -> None:
    """New days and periods are available to everyone, and ring at the same time for every class."""
    days, periods = len(work.document["days"]), len(work.document["periods"])
    for table in NAMED_BY:
        for record in work.document.get(table, ()):
            if grid := record.get("availability"):
                record["availability"] = [row.ljust(periods, AVAILABLE) for row in grid + [""] * (days - len(grid))]
    for bells in work.document.get("bells", ()):
        added = work.document["periods"][len(bells["periods"]) :]
        bells["periods"] += [{name: period.get(name, "") for name in ("start", "end")} for period in added]
    for group in work.document["groups"]:
        if lengths := group.get("day_lengths"):
            lengths += [max(lengths)] * (days - len(lengths))
    work.context.week = Week(work.document)


class Days(Table):
    name, title, key = "days", Text("Days"), ("name",)
    about = Text("The days of the week. A new one goes last.")
    columns = (
        Column("name", Text("Day"), TEXT, "Nome", required=True),
        Column("weekday", Text("Weekday"), WEEKDAY),
    )

    def records(self, document: Record) -> list[Record]:
        weekdays = dict(enumerate(document.get("calendar", {}).get("weekdays", ())))
        return [{"name": name, "weekday": weekdays.get(day)} for day, name in enumerate(document["days"])]

    def merge(self, rows: list[Row], work: WorkingCopy) -> None:
        days, week = work.document["days"], work.context.week
        weekdays = dict(enumerate(work.document.get("calendar", {}).get("weekdays", ())))
        for row in rows:
            name, weekday = work.read(row, "name"), work.read(row, "weekday")
            day = None if name is None else week.find_day(row.cells["name"])
            if name is None or not work.is_first(row, "name", name if day is None else day):
                continue
            if day is None:
                if len(days) >= limits.MAX_DAYS:
                    work.fail(row, "name", _TOO_MANY.fill(most=limits.MAX_DAYS))
                    continue
                day = len(days)
                days.append(name)
            work.origins[f"days[{day}]"] = row
            if weekday is not None:
                weekdays[day] = weekday
        if weekdays:
            filled = [weekdays.get(day, weekday_of(name)) for day, name in enumerate(days)]
            for day in (day for day, weekday in enumerate(filled) if weekday is None):
                work.fail(work.origins.get(f"days[{day}]", rows[0]), "weekday", EMPTY)
            work.document.setdefault("calendar", {})["weekdays"] = [weekday or 0 for weekday in filled]
        _widen(work)


class Periods(Table):
    name, title, key = "periods", Text("Periods"), ("number",)
    aliases = "Horários, Tempos"
    about = Text("The periods of a day. A new one goes last.")
    columns = (
        Column("number", Text("Period"), PERIOD_NUMBER, "Número, Nº, No., Aula"),
        Column("start", Text("Start"), CLOCK, "From, De, Hora de início, Start time"),
        Column("end", Text("End"), CLOCK, "To, Até, Término, Hora de término, End time"),
        Column("shift", Text("Shift"), SHIFT),
        Column("name", Text("Name"), TEXT),
    )

    def records(self, document: Record) -> list[Record]:
        return [{"number": number, **period} for number, period in enumerate(document["periods"], 1)]

    def merge(self, rows: list[Row], work: WorkingCopy) -> None:
        periods = work.document["periods"]
        for row in rows:
            number = self._number(row, work)
            if number is None or not work.is_first(row, "number" if "number" in row.cells else "start", number):
                continue
            if number > min(len(periods) + 1, limits.MAX_PERIODS):
                too_many = number > limits.MAX_PERIODS
                work.fail(
                    row,
                    "number",
                    (_TOO_MANY if too_many else _SKIPS).fill(most=limits.MAX_PERIODS, number=len(periods) + 1),
                )
                continue
            if number > len(periods):
                periods.append({})
            assign(periods[number - 1], work.changes(row, periods[number - 1], but=["number"]))
            work.origins[f"periods[{number - 1}]"] = row
        _widen(work)

    def _number(self, row: Row, work: WorkingCopy) -> int | None:
        """A row without a number is known by its start."""
        if "number" in row.cells:
            return work.read(row, "number")  # type: ignore[no-any-return]
        start, starts = work.read(row, "start"), [period.get("start") for period in work.document["periods"]]
        if start is None:
            if not row.failed:
                work.fail(row, "start", EMPTY)
        elif start in starts:
            return starts.index(start) + 1
        elif starts and start < (starts[-1] or ""):
            work.fail(row, "start", _EARLIER.fill(start=starts[-1]))
        else:
            return len(starts) + 1
        return None


class TermSettings(Table):
    name, title = "term", Text("Term")
    about = Text("One row, for the whole term.")
    columns = (
        Column("starts", Text("First day"), DATE, "Data de início, Start date"),
        Column("ends", Text("Last day"), DATE, "Data de término, End date"),
        Column("time_zone", Text("Time zone"), TEXT, about=Text("America/Sao_Paulo")),
        Column("hours_per_period", Text("Hours per period"), NUMBER),
        Column("breaks", Text("Closed to everyone"), TIMES),
    )

    def records(self, document: Record) -> list[Record]:
        own = {"hours_per_period": document.get("hours_per_period", 1), "breaks": document.get("breaks")}
        return [own | {name: document.get("calendar", {}).get(name) for name in _CALENDAR}]

    def merge(self, rows: list[Row], work: WorkingCopy) -> None:
        for row in rows:
            if work.is_first(row, next(iter(row.cells)), "term"):
                values = work.changes(row, self.records(work.document)[0])
                dates = {name: values.pop(name) for name in _CALENDAR if name in values}
                if any(dates.values()) or "calendar" in work.document:
                    assign(work.document.setdefault("calendar", {}), dates)
                assign(work.document, values)
                work.origins[""] = work.origins["calendar"] = row


class Holidays(Table):
    name, title, key = "holidays", Text("Holidays"), ("date",)
    about = Text("Dates without lessons.")
    columns = (
        Column("date", Text("Date"), DATE, required=True),
        Column("name", Text("Holiday"), TEXT, "Nome, Motivo, Descrição"),
    )

    def records(self, document: Record) -> list[Record]:
        return list(document.get("calendar", {}).get("holidays", ()))

    def merge(self, rows: list[Row], work: WorkingCopy) -> None:
        unmatched: dict[str, list[Record]] = {}
        for holiday in self.records(work.document):
            unmatched.setdefault(holiday["date"], []).append(holiday)
        for row in rows:
            if (day := work.read(row, "date")) is None:
                continue
            if unmatched.get(day):
                holiday = unmatched[day].pop(0)
            else:
                holiday = {"date": day}
                work.document.setdefault("calendar", {}).setdefault("holidays", []).append(holiday)
                work.origins["calendar.holidays"] = row
            if values := work.changes(row, holiday, but=["date"]):
                assign(holiday, values)
                work.origins["calendar.holidays"] = row
