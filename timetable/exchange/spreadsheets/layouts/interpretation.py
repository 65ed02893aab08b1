"""How the blocks that share their headers are read. `interpreting` works it out, and `unpivot` reads by it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping

from solver.messages import Text
from timetable.exchange.spreadsheets.context import Context
from timetable.exchange.spreadsheets.layouts.area import Line, Value
from timetable.exchange.spreadsheets.layouts.columns import BlockColumn, Shape
from timetable.exchange.spreadsheets.layouts.contents import Contents
from timetable.exchange.spreadsheets.layouts.guessing import Guess
from timetable.exchange.spreadsheets.layouts.header_words import is_header_word, polarity_of
from timetable.exchange.spreadsheets.layouts.headings import HEADING, TAB, Labels
from timetable.exchange.spreadsheets.layouts.lesson_cells import LessonCells
from timetable.exchange.spreadsheets.layouts.meanings import ACROSS, CELL, IGNORE, TIME_MEANINGS
from timetable.exchange.spreadsheets.layouts.samples import layout_of
from timetable.exchange.spreadsheets.review import Review, key_of


class Interpretation:
    def __init__(self, shapes: list[Shape], context: Context, review: Review) -> None:
        self.shapes, self.context, self.review = shapes, context, review
        self.key = key_of(shapes[0].signature)
        self.layout = layout_of(self.key, shapes)
        self.kind: str | None = None  # a key of `meanings.KINDS`; None if the blocks are not read
        self.guesses: dict[tuple[str, int], Guess] = {}  # the columns that do not run across, by their key
        self.axes = dict(shapes[0].axes)  # the meaning of the data in each header row
        self.label_texts = _label_texts(shapes)  # what the headings say, by their key in `Labels`
        self.labels = {key: key for key in self.label_texts if key not in (HEADING, TAB)}  # the meaning of each key
        self.cells = Contents((), context)  # those under the axes
        self.holds_marks = False  # they stand at days or times, and say whether or when
        self.is_grid = False  # they stand at days or times, and name lessons
        self.lesson_cells: LessonCells | None = None  # the reader of cells that name things

    def decide(self, about: object, question: Text, options: Mapping[str, Text], default: str | None) -> str:
        """A decision that is shown, and remembered, with this layout."""
        decision = self.review.decide(key_of(self.key, about), self.layout.places[0], question, options, default)
        self.layout.others[decision.key] = decision
        return decision.chosen

    def meaning(self, column: BlockColumn) -> str:
        if column.axes:
            return ACROSS
        return self.guesses[column.key].meaning or IGNORE

    @property
    def supplied(self) -> set[str]:
        """The meanings that columns, axes and cells give."""
        found = {guess.meaning or IGNORE for guess in self.guesses.values()} | set(self.axes.values())
        found |= {column.cell_meaning or CELL for column in self.shapes[0].columns if column.axes}
        return found | (self.lesson_cells.supplies if self.lesson_cells else set())

    @property
    def known(self) -> set[str]:
        """Those, and the ones that headings give."""
        return self.supplied | set(self.labels.values())

    def remarks(self) -> list[str]:
        """The words in the margin of the tables, and those around them."""
        unread = [guess for guess in self.guesses.values() if guess.meaning == IGNORE or not guess.contents.texts]
        margin = (guess for guess in unread if not (guess.header and guess.contents.texts))
        sides = (g for g in self.guesses.values() if self.holds_marks and g.meaning in TIME_MEANINGS)
        return [
            *(g.header for g in sides if polarity_of(g.header)),
            *(text for g in margin for text in (g.header, *g.contents.texts[:5]) if text),
            *self.shapes[0].block.remarks,
        ]

    def rows_of(self, shape: Shape) -> list[tuple[list[Line], Labels]]:
        """In a grid, a row with no time of its own goes on with the one above: the teachers under the subjects."""
        area = shape.block.area
        sides = [c.position for c in shape.columns if not c.axes and not all(map(is_header_word, c.contents.texts))]
        rows: list[tuple[list[Line], Labels]] = []
        for line, labels in shape.block.rows:
            continues = self.is_grid and sides and rows and rows[-1][1] is labels
            if continues and not any(p in line.cells and area.origin(line.index, p)[0] == line.index for p in sides):
                rows[-1][0].append(line)
            else:
                rows.append(([line], labels))
        return rows

    def cell_texts(self) -> list[str]:
        """Of the cells whose column does not say what they hold."""
        texts = []
        for shape in self.shapes:
            positions = [
                c.position for c in shape.columns if (not c.cell_meaning and c.axes) or self.meaning(c) == CELL
            ]
            texts += [value.text for c in shape.columns for level, value in c.axes.items() if self.axes[level] == CELL]
            for lines, _ in self.rows_of(shape) if positions else ():
                texts += ["\n".join(dict.fromkeys(n.cells[p] for n in lines if p in n.cells)) for p in positions]
        return list(filter(None, texts))


def _label_texts(shapes: list[Shape]) -> dict[str, list[Value]]:
    found: dict[str, dict[str, Value]] = defaultdict(dict)
    for labels in {id(labels): labels for shape in shapes for _, labels in shape.block.rows}.values():
        for key, value in labels.items():
            found[key].setdefault(value.text, value)
    return {key: list(values.values()) for key, values in found.items()}
