"""Availability: each row paints a stretch of one grid."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from solver.messages import Text
from solver.problem import AVAILABLE, PREFERRED, RELUCTANT, UNAVAILABLE
from timetable.exchange.spreadsheets.cells import Codec, choice, names_in
from timetable.exchange.spreadsheets.context import NAMED_BY, Context, Record
from timetable.exchange.spreadsheets.review import key_of
from timetable.exchange.spreadsheets.table import Column, Row, Table, WorkingCopy
from timetable.exchange.spreadsheets.time_cells import DAYS, TIMES
from timetable.exchange.spreadsheets.week import Week, clock_of
from timetable.exchange.spreadsheets.words import quote

LEVELS = {
    UNAVAILABLE: Text("unavailable"),
    RELUCTANT: Text("reluctant", context="spreadsheet"),
    AVAILABLE: Text("available"),
    PREFERRED: Text("preferred"),
}
_SPELLINGS = {mark: mark for mark in LEVELS} | {
    **dict.fromkeys(("não", "no", "não pode", "fechado", "bloqueado", "closed"), UNAVAILABLE),
    **dict.fromkeys(("ocupado", "ocupada", "folga", "busy"), UNAVAILABLE),
    **dict.fromkeys(("relutante", "se necessário", "avoid", "if needed"), RELUCTANT),
    **dict.fromkeys(("sim", "yes", "pode", "livre", "free", "ok"), AVAILABLE),
    **dict.fromkeys(("preferencial", "prefere", "preferência"), PREFERRED),
}
_OWNERS = {
    "teachers": (Text("Teacher"), "Docentes, Professor, Professores, Professor(a)"),
    "groups": (Text("Class"), "Classes, Turmas"),
    "rooms": (Text("Room"), "Salas"),
    "offerings": (Text("Offer sheet"), "Ofertas"),
}
_NOBODY = Text("name a teacher, class, room or offer sheet")
_ONLY_OPEN = Text(
    'The rows of "{name}" only say when they can come. What about their other times, and those of others like them?'
)
THE_REST = {"close": Text("Close them"), "keep": Text("Leave them as they are")}
_FROM = Text("A time (07:30), a period's number or a shift; empty for the whole day")
_TO = Text("When the stretch ends; empty for one period")


class _Stretch(NamedTuple):
    row: Row
    days: list[int]
    periods: list[int]
    mark: str


def _grids(document: Record) -> Iterator[tuple[str, str, list[str]]]:
    for table in _OWNERS:
        for record in document[table]:
            yield table, record[NAMED_BY[table]], record.get("availability", [])


def _read_side(text: str, context: Context) -> str:
    if not (clock_of(text) and all(context.week.starts)):
        context.week.period(text)
    return text


_SIDE = Codec(_TO, _read_side)


class Availability(Table):
    name, title = "availability", Text("Availability")
    aliases = "Disponibilidades, Indisponibilidade, Indisponibilidades"
    about = Text('Each row paints a stretch of the week. To open one again, give it the level "available".')
    columns = (
        *(
            Column(table, title, replace(names_in(table), write=lambda name, _: quote(name)), aliases)
            for table, (title, aliases) in _OWNERS.items()
        ),
        Column("day", Text("Day"), DAYS, "Days, Dias, Dia da semana, Weekday", required=True),
        Column(
            "from",
            Text("From"),
            Codec(_FROM, lambda text, context: context.week.span(text)),
            "Start, De, Das, Horário, Hora, Time, Turno, Shift, Período, Period",
        ),
        Column("to", Text("To"), _SIDE, "End, Até, Término"),
        Column(
            "level",
            Text("Level"),
            choice(LEVELS, _SPELLINGS),
            "Disponibilidade, Availability, Situação, Status",
            required=True,
        ),
    )

    def records(self, document: Record) -> list[Record]:
        week, found = Week(document), []
        for table, name, grid in _grids(document):
            for day, marks in enumerate(grid):
                for mark, run in groupby(range(len(marks)), marks.__getitem__):
                    periods = list(run)
                    stretch = {"from": week.start_of(periods[0]), "to": week.end_of(periods[-1])}
                    if mark != AVAILABLE:
                        found.append(
                            {table: name, "day": [day], "level": mark} | ({} if len(periods) == len(marks) else stretch)
                        )
        return found

    def summary(self, document: Record, context: Context) -> dict[Hashable, tuple[str, dict[Text, str]]]:
        found: dict[Hashable, tuple[str, dict[Text, str]]] = {}
        for table, name, grid in _grids(document):
            marked = [(mark, (day, period)) for day, marks in enumerate(grid) for period, mark in enumerate(marks)]
            times = {level: [time for mark, time in marked if mark == level] for level in LEVELS if level != AVAILABLE}
            found[table, name] = name, {LEVELS[m]: str(TIMES.write(t, context)) for m, t in times.items() if t}
        return found

    def merge(self, rows: list[Row], work: WorkingCopy) -> None:
        week = work.context.week
        records = {(t, record[NAMED_BY[t]]): record for t in _OWNERS for record in work.document[t]}
        places = {(t, row[NAMED_BY[t]]): f"{t}[{i}]" for t in _OWNERS for i, row in enumerate(work.document[t])}
        blank = [AVAILABLE * len(week.periods)] * len(week.days)
        marked: dict[tuple[str, str], list[_Stretch]] = defaultdict(list)
        for row in rows:
            owners = [(table, name) for table in _OWNERS for name in work.read(row, table) or ()]
            if not owners and not row.failed:
                work.fail(row, next((table for table in _OWNERS if table in row.headers), "teachers"), _NOBODY)
            days, periods, mark = work.read(row, "day"), self._periods(row, work), work.read(row, "level")
            for owner in owners if not row.failed else ():
                marked[owner].append(_Stretch(row, days, periods, mark))
        for owner, stretches in marked.items():
            present = records[owner].get("availability", blank)
            grid = list(present)
            if self._closes_the_rest(owner[1], stretches, present, work):
                grid = [UNAVAILABLE * len(week.periods)] * len(week.days)
            for _, days, periods, mark in stretches:
                for day in days:
                    grid[day] = "".join(mark if period in periods else old for period, old in enumerate(grid[day]))
            if grid != present:
                records[owner]["availability"] = grid
                work.origins[f"{places[owner]}.availability"] = stretches[-1].row

    def _closes_the_rest(self, name: str, stretches: list[_Stretch], grid: list[str], work: WorkingCopy) -> bool:
        """Rows that only say when someone can come mean that they cannot otherwise, unless they open something."""
        marks = {stretch.mark for stretch in stretches}
        if UNAVAILABLE in marks or AVAILABLE not in marks or any(stretch.row.derived for stretch in stretches):
            return False
        reopens = any(
            grid[d][p] != AVAILABLE for s in stretches if s.mark == AVAILABLE for d in s.days for p in s.periods
        )
        default = "keep" if reopens else "close"
        question, place = _ONLY_OPEN.fill(name=name), stretches[0].row.place()
        return work.review.decide(key_of("only open", default), place, question, THE_REST, default).chosen == "close"

    def _periods(self, row: Row, work: WorkingCopy) -> list[int]:
        week, end = work.context.week, work.read(row, "to")
        if end is None and "to" not in row.failed:
            return work.read(row, "from") or week.span("")
        start = work.read(row, "from", _SIDE) or ""
        if row.failed & {"from", "to"}:
            return []
        return work.read(row, "to", Codec(_TO, lambda text, _: week.between(start, text))) or []
