"""What a load list's totals say of a row with several classes: its periods count once, or once for each class."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from timetable.exchange.spreadsheets.layouts.carrying import is_sum
from timetable.exchange.spreadsheets.layouts.columns import BlockColumn, Shape
from timetable.exchange.spreadsheets.layouts.contents import number_of
from timetable.exchange.spreadsheets.layouts.entries import Entry
from timetable.exchange.spreadsheets.layouts.header_words import meanings_of
from timetable.exchange.spreadsheets.layouts.interpretation import Interpretation
from timetable.exchange.spreadsheets.layouts.meanings import IGNORE
from timetable.exchange.spreadsheets.words import fold


@dataclass
class Load:
    entry: Entry
    periods: float
    classes: int
    apart: bool | None = None  # whether each class has the periods to itself; None if no total tells


Total = tuple[float, list[Load]]  # a number, and rows that it may be the sum of


def settle_by_totals(source: Interpretation, loads: list[Load]) -> None:
    """The narrowest totals speak first, so a sheet's settles only what its teachers' left open."""
    if all(load.classes == 1 for load in loads):
        return
    rows: dict[tuple[int, int], list[Load]] = defaultdict(list)
    teachers: dict[str, list[Load]] = defaultdict(list)
    for load in loads:
        anchor = load.entry.anchor
        rows[id(anchor.tab), anchor.column if source.shapes[0].block.area.sideways else anchor.row - 1].append(load)
        teachers[fold(load.entry.text("teacher"))].append(load)
    totals = [total for shape in source.shapes for total in _totals(source, shape, rows, teachers, loads)]
    for number, covered in sorted(totals, key=lambda total: len(total[1])):
        unsettled = [load for load in covered if load.classes > 1 and load.apart is None]
        joint = sum(load.periods * (load.classes if load.apart else 1) for load in covered)
        extra = sum(load.periods * (load.classes - 1) for load in unsettled)
        for load in unsettled if number in (joint, joint + extra) else ():
            load.apart = number != joint


def is_total_column(source: Interpretation, column: BlockColumn) -> bool:
    return source.meaning(column) == IGNORE and meanings_of(column.header)[:1] in (("total",), ("hours",))


def _is_column_sum(number: float, loads: list[Load]) -> bool:
    """A plain sum over several teachers is what a spreadsheet's SUM gives, whatever the rows mean."""
    teachers = {fold(load.entry.text("teacher")) for load in loads}
    return len(teachers) > 1 and number == sum(load.periods for load in loads)


def _totals(
    source: Interpretation,
    shape: Shape,
    rows: dict[tuple[int, int], list[Load]],
    teachers: dict[str, list[Load]],
    everything: list[Load],
) -> Iterator[Total]:
    block = shape.block
    beside = [column.position for column in shape.columns if is_total_column(source, column)]
    under = beside + [column.position for column in shape.columns if source.meaning(column) == "hours"]
    sums = {line.index for line in block.totals}
    lines = sorted([*(line for line, _ in block.rows), *block.totals], key=lambda line: line.index)
    since_last: list[Load] = []
    seen: set[tuple[str, float]] = set()
    for line in lines:
        own = rows.get((id(block.area.tab.label), line.index), [])
        since_last += own
        if own:
            teacher = fold(own[0].entry.text("teacher"))
            for number in filter(None, (number_of(line.cells[p]) for p in beside if p in line.cells)):
                if number != own[0].periods:  # a copy of the periods is no total
                    yield number, own
                if teacher and (teacher, number) not in seen:
                    seen.add((teacher, number))
                    yield number, teachers[teacher]
        elif line.index in sums or is_sum(line):
            texts = [line.cells[p] for p in under if p in line.cells] or line.cells.values()
            named = [teachers[name] for name in map(fold, line.cells.values()) if name in teachers]
            for number in filter(None, (number_of(text.rpartition(":")[2].strip()) for text in texts)):
                last = [everything] if line is lines[-1] and shape is source.shapes[-1] else []
                for covered in (since_last, *named, *last):
                    if not _is_column_sum(number, covered):
                        yield number, covered
            since_last = []
