"""Rows saved in each kind of file, and a small invented school to import them into."""

import csv
from io import BytesIO, StringIO

import pytest
import xlwt
from odf import opendocument, table, text
from openpyxl import Workbook

from solver.document import from_document, to_document
from solver.messages import InputError
from timetable.exchange.spreadsheets import import_files
from timetable.exchange.spreadsheets.context import Context
from timetable.exchange.spreadsheets.exporting import table_rows
from timetable.exchange.spreadsheets.tables import TABLES

CLOCK = [("07:30", "08:20", "morning"), ("08:20", "09:10", "morning"), ("09:30", "10:20", "morning")]
CLOCK += [("13:00", "13:50", "afternoon"), ("13:50", "14:40", "afternoon")]
WEEK = {
    "format": 1,
    "name": "Escola",
    "days": ["Segunda", "Terça", "Quarta"],
    "periods": [{"start": start, "end": end, "shift": shift} for start, end, shift in CLOCK],
}
EMPTY = from_document(WEEK)
SCHOOL = from_document(
    WEEK
    | {
        "courses": [{"name": "Informática"}, {"name": "Edificações"}],
        "teachers": [{"name": "Cecília", "max_hours": 12}, {"name": "João"}, {"name": "Souza, Ana"}],
        "groups": [{"name": "1º A", "size": 30, "course": "Informática"}, {"name": "1º B", "course": "Edificações"}],
        "rooms": [{"name": "101", "kind": "laboratório", "capacity": 40}, {"name": "102"}],
        "subjects": [{"name": "Matemática"}, {"name": "Física"}],
        "offerings": [
            {
                "id": "MAT",
                "subject": "Matemática",
                "groups": ["1º A"],
                "teachers": ["Cecília"],
                "lessons": [{"length": 2, "at": [0, 0], "ref": "7"}, {"length": 1}],
            },
            {"id": "FIS", "subject": "Física", "groups": ["1º B"], "teachers": ["João"], "lessons": [{"length": 1}]},
        ],
        "rules": [{"kind": "max_days", "teachers": ["Cecília"], "limit": 2, "weight": 5}],
    }
)


def as_csv(rows, separator=",", encoding="utf-8", **options):
    output = StringIO()
    csv.writer(output, delimiter=separator, **options).writerows(rows)
    return output.getvalue().encode(encoding)


def as_xlsx(sheets):
    workbook, output = Workbook(), BytesIO()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    workbook.save(output)
    return output.getvalue()


def as_xls(sheets):
    workbook, output = xlwt.Workbook(), BytesIO()
    for name, rows in sheets.items():
        sheet = workbook.add_sheet(name)
        for number, row in enumerate(rows):
            for position, value in enumerate(row):
                sheet.write(number, position, value)
    workbook.save(output)
    return output.getvalue()


def as_ods(sheets):
    workbook, output = opendocument.OpenDocumentSpreadsheet(), BytesIO()
    for name, rows in sheets.items():
        sheet = table.Table(name=name)
        for row in rows:
            line = table.TableRow()
            for value in row:
                is_text = isinstance(value, str)
                cell = (
                    table.TableCell(valuetype="string") if is_text else table.TableCell(valuetype="float", value=value)
                )
                cell.addElement(text.P(text=str(value)))
                line.addElement(cell)
            sheet.addElement(line)
        workbook.spreadsheet.addElement(sheet)
    workbook.write(output)
    return output.getvalue()


def sheets_of(problem, language="pt"):
    document = to_document(problem)
    context = Context(document, language)
    return {table.title.say(language): table_rows(table, document, context) for table in TABLES}


def csv_files(problem, language="pt"):
    return [(f"{name}.csv", as_csv(rows)) for name, rows in sheets_of(problem, language).items()]


def imported(problem=SCHOOL, **texts):
    """Each keyword is a CSV file's name, and its value the file's text."""
    return import_files(problem, [(f"{name}.csv", content.encode()) for name, content in texts.items()]).problem


def errors(problem=SCHOOL, files=None, language="en", **texts):
    with pytest.raises(InputError) as caught:
        import_files(problem, files) if files else imported(problem, **texts)
    return caught.value.say(language).splitlines()
