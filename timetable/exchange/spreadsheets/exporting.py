"""Writes a problem, or the empty template, as a workbook."""

from __future__ import annotations

from io import BytesIO
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.worksheet.datavalidation import DataValidation

from solver.document import to_document
from solver.messages import Text
from solver.problem import Problem
from timetable.exchange.spreadsheets.cells import Cell
from timetable.exchange.spreadsheets.context import Context, Record
from timetable.exchange.spreadsheets.headers import INSTRUCTIONS, LISTS, TOO_LONG
from timetable.exchange.spreadsheets.table import Column, Table, letter
from timetable.exchange.spreadsheets.tables import TABLES
from timetable.exchange.spreadsheets.words import printable

_MOST_IN_CELL = 32_000
_ORDER = ("teachers", "groups", "subjects", "rooms", "offerings", "availability", "rules", "lessons", "courses")
_IN_TEMPLATE = ("days", "periods")
_GUIDE = (
    Text("Fill in the sheets that you need, and leave the others."),
    Text("An import adds and changes, and never deletes. You see what it will do before anything is saved."),
    Text("An empty cell keeps what Quadro has. A cell with only - clears it."),
    Text("A row is known by its name, so a changed name adds a record. Rename in Quadro."),
)
_REQUIRED = Text("Required")
_BOLD, _HEADER, _FILL = Font(bold=True), Font(bold=True, color="FFFFFF"), PatternFill("solid", fgColor="1F3A5F")


def table_rows(table: Table, document: Record, context: Context) -> list[list[Cell]]:
    """The header, and then a row for each record."""
    rows: list[list[Cell]] = [[column.title.say(context.language) for column in table.columns]]
    for record in table.records(document):
        cells = [column.write(record.get(column.field), context) for column in table.columns]
        rows.append([TOO_LONG if len(str(cell)) > _MOST_IN_CELL else cell for cell in cells])
    return rows


def export_workbook(problem: Problem, language: str = "en", template: bool = False) -> bytes:
    """A template has only the week filled in."""
    document = to_document(problem)
    context, workbook = Context(document, language), Workbook()
    tables = sorted(TABLES, key=lambda table: _ORDER.index(table.name) if table.name in _ORDER else len(_ORDER))
    _write_guide(workbook.worksheets[0], tables, language)
    choices: dict[tuple[Text, ...], int] = {}
    for table in tables:
        rows = table_rows(table, document, context)
        sheet = workbook.create_sheet(table.title.say(language))
        _write_rows(sheet, rows[:1] if template and table.name not in _IN_TEMPLATE else rows)
        for position, column in enumerate(table.columns):
            _dress(sheet, position, column, choices, language)
        sheet.freeze_panes = "B2"
    lists = workbook.create_sheet(LISTS.say(language))
    lists.sheet_state = "hidden"
    for options, position in choices.items():
        for number, option in enumerate(options, 1):
            lists.cell(number, position + 1, option.say(language))
    output = BytesIO()
    workbook.save(output)
    return output.getvalue()


def _write_rows(sheet: Any, rows: list[list[Cell]]) -> None:
    for number, row in enumerate(rows, 1):
        for position, value in enumerate(row, 1):
            if isinstance(value, str) and value:
                cell = sheet.cell(number, position, printable(value))
                cell.data_type, cell.number_format = "s", "@"  # text, even if it begins with =
            elif value != "":
                sheet.cell(number, position, value)
    for position in range(len(rows[0])):
        longest = max(len(str(row[position])) for row in rows[:200])
        sheet.column_dimensions[letter(position)].width = min(max(longest + 3, 14), 55)


def _hint(column: Column) -> Text:
    return Text.joined(". ", filter(None, (_REQUIRED if column.required else None, column.codec.hint, column.about)))


def _dress(sheet: Any, position: int, column: Column, choices: dict[tuple[Text, ...], int], language: str) -> None:
    """The header's look, a hint on each cell, and a drop-down list where there are few answers."""
    name, header = letter(position), sheet.cell(1, position + 1)
    header.font, header.fill = _HEADER, _FILL
    if not column.codec.numeric:
        sheet.column_dimensions[name].number_format = "@"  # or a class named 1-2 turns into a date
    validation = DataValidation(prompt=_hint(column).say(language)[:255], showInputMessage=True, allow_blank=True)
    if options := column.codec.choices:
        source = letter(choices.setdefault(options, len(choices)))
        validation.type, validation.formula1 = "list", f"{LISTS.say(language)}!${source}$1:${source}${len(options)}"
        if len(options) > 10:
            sheet.column_dimensions[name].width = 55
    validation.add(f"{name}2:{name}5000")
    sheet.add_data_validation(validation)


def _write_guide(sheet: Any, tables: list[Table], language: str) -> None:
    sheet.title = INSTRUCTIONS.say(language)
    for line in _GUIDE:
        sheet.append([line.say(language)])
    for table in tables:
        sheet.append([""])
        sheet.append([table.title.say(language), table.about.say(language)])
        for cell in sheet[sheet.max_row]:
            cell.font = _BOLD
        for column in table.columns:
            sheet.append([column.title.say(language), _hint(column).say(language)])
            sheet.cell(sheet.max_row, 1).alignment = Alignment(indent=1)
    sheet.column_dimensions["A"].width, sheet.column_dimensions["B"].width = 26, 110
