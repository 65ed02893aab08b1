"""The top of a table, as the preview shows it."""

from __future__ import annotations

from timetable.exchange.spreadsheets.layouts.columns import Shape
from timetable.exchange.spreadsheets.review import SAMPLE_ROWS, Layout, SampleRow
from timetable.exchange.spreadsheets.words import quoted


def layout_of(key: str, shapes: list[Shape]) -> Layout:
    block = shapes[0].block
    area, positions = block.area, [column.position for column in shapes[0].columns]
    data = {line.index: line for line, _ in block.rows[:SAMPLE_ROWS]}
    others = {line.index: line for line in (*block.above[-3:], *block.header, *block.between) if line.index < max(data)}
    sample = [
        SampleRow(
            area.line_label(index),
            [quoted(line.cells.get(p, "") if index in data else line.distinct.get(p, "")) for p in positions],
            index in data,
            "" if index in data or line in block.header else " · ".join(map(quoted, line.distinct.values())),
        )
        for index, line in sorted((data | others).items())
    ]
    places = list({id(shape.block.area.tab): shape.block.area.tab.label for shape in shapes}.values())
    rows = sum(len(shape.block.rows) for shape in shapes)
    return Layout(key, places, [area.position_label(position) for position in positions], sample, rows)
