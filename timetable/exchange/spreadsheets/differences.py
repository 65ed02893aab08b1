"""What differs between two problems, in the words of the workbook."""

from __future__ import annotations

from dataclasses import dataclass

from solver.document import to_document
from solver.messages import Text
from solver.problem import Problem
from timetable.exchange.spreadsheets.collector import collector_paused
from timetable.exchange.spreadsheets.context import Context
from timetable.exchange.spreadsheets.tables import TABLES


@dataclass(frozen=True)
class Difference:
    column: Text
    before: str
    after: str


@dataclass(frozen=True)
class Change:
    table: str
    title: Text
    record: str
    added: bool
    cells: tuple[Difference, ...]


@collector_paused()
def changes(before: Problem, after: Problem, language: str = "en") -> list[Change]:
    old, new = to_document(before), to_document(after)
    old_context, new_context = Context(old, language), Context(new, language)
    if len(after.days) >= len(before.days) and len(after.periods) >= len(before.periods):
        old_context.week = new_context.week  # so that a new clock time is one change, not one for each lesson
    found = []
    for table in TABLES:
        earlier = table.summary(old, old_context)
        for key, (label, cells) in table.summary(new, new_context).items():
            were = earlier[key][1] if key in earlier else {}
            pairs = (Difference(title, were.get(title, ""), cells.get(title, "")) for title in cells | were)
            different = tuple(pair for pair in pairs if pair.before != pair.after)
            if different or (key not in earlier and table.name not in ("lessons", "availability")):
                found.append(Change(table.name, table.title, label, key not in earlier, different))
    return found
