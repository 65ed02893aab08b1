"""A printout as the rows of one CSV file."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from timetable.reports.printout import Cell, Printout, one_line


def to_rows(printout: Printout) -> Iterator[Sequence[object]]:
    """A report of one section is a plain table. Of several, each stands under its title."""
    for number, section in enumerate(printout.sections):
        if len(printout.sections) > 1:
            yield from [[]] * bool(number) + [[one_line(section.title)]]
        # By column: the last row of a cell that covers several, and its text.
        spanning: dict[int, tuple[int, object]] = {}
        for at, row in enumerate(section.rows):
            spanning |= {column: (at + cell.rows - 1, _value(cell)) for column, cell in enumerate(row) if cell}
            yield [
                value if last >= at else ""
                for column in range(len(row))
                for last, value in [spanning.get(column, (0, ""))]
            ]
        yield from ([one_line(paragraph)] for paragraph in section.key)


def _value(cell: Cell) -> object:
    if cell.numeric and not (cell.details or cell.percent or cell.conflict):
        return cell.value
    return " - ".join(filter(None, [cell.text, *map(one_line, cell.details)]))
