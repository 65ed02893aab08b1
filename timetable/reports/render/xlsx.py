"""A printout as a workbook: a worksheet for each section, set up to print."""

from __future__ import annotations

import math
import re
from functools import cache
from io import BytesIO
from itertools import count

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.worksheet import Worksheet

from timetable.reports.printout import Cell, Printout, Section, one_line

HEADER_ROW = 3  # under the title and the note
CHARACTERS = 12  # in a column of width 1
LINE_HEIGHT = 14.5
_LONGEST_NAME, _TALLEST_ROW = 31, 409
_FORBIDDEN = re.compile(r"[\[\]:*?/\\']")
_SIDE = Side("thin", color="9AA0A6")
_BORDER = Border(_SIDE, _SIDE, _SIDE, _SIDE)


def to_xlsx(printout: Printout) -> bytes:
    book = Workbook(write_only=True)
    book.properties.title, book.properties.creator = one_line(printout.title), "Quadro"
    taken = {"history"}  # a name that Excel keeps for itself
    for section in printout.sections:
        _fill(book.create_sheet(_name(section.title, taken)), section, printout.source)
    file = BytesIO()
    book.save(file)
    return file.getvalue()


def _name(title: str, taken: set[str]) -> str:
    plain = " ".join(_FORBIDDEN.sub(" ", one_line(title)).split()) or "-"
    endings = (f" ({number})" if number > 1 else "" for number in count(1))
    names = (_cut(plain, _LONGEST_NAME - len(ending)) + ending for ending in endings)
    name = next(name for name in names if name.casefold() not in taken)
    taken.add(name.casefold())
    return name


def _cut(text: str, units: int) -> str:
    """Excel measures a name in UTF-16 units."""
    return text.encode("utf-16-le")[: 2 * units].decode("utf-16-le", "ignore")


def _fill(page: Worksheet, section: Section, source: str) -> None:
    for column, width in enumerate(section.widths, 1):
        page.column_dimensions[get_column_letter(column)].width = width * CHARACTERS
    page.freeze_panes = f"B{HEADER_ROW + 1}"
    page.print_title_rows = f"{HEADER_ROW}:{HEADER_ROW}"
    page.page_setup.paperSize, page.page_setup.orientation = Worksheet.PAPERSIZE_A4, "landscape"
    page.sheet_properties.pageSetUpPr.fitToPage = True
    page.page_setup.fitToHeight = 0
    if section.grid:
        for row, height in enumerate(_heights(section), HEADER_ROW):
            page.row_dimensions[row].height = height
    elif section.rows:
        page.auto_filter.ref = (
            f"A{HEADER_ROW}:{get_column_letter(len(section.widths))}{HEADER_ROW + len(section.rows) - 1}"
        )
    title = _entry(page, one_line(section.title))
    title.font = Font(name="Calibri", size=14, bold=True)
    page.append([title])
    page.append([_entry(page, one_line(f"{source} · {section.note}" if section.note else source))])
    styles: dict[object, object] = {}
    for r, cells in enumerate(section.rows, HEADER_ROW):
        page.append([_styled(page, cell or Cell(), section.grid, styles) for cell in cells])
        for c, cell in enumerate(cells, 1):
            if cell and (cell.rows > 1 or cell.columns > 1):
                page.merged_cells.ranges.add(CellRange(None, c, r, c + cell.columns - 1, r + cell.rows - 1))


def _entry(page: Worksheet, value: str | float) -> WriteOnlyCell:
    entry = WriteOnlyCell(page, None if value == "" else value)
    if isinstance(value, str) and value:
        entry.data_type = "s"  # openpyxl takes "=1+1" for a formula, and "#N/A" for an error
        if value[0] in "=+-@":
            entry.quotePrefix = True  # and so would the spreadsheet, once the cell is edited
    return entry


def _styled(page: Worksheet, cell: Cell, centred: bool, styles: dict[object, object]) -> WriteOnlyCell:
    """Assigning styles is the slow part of openpyxl, so each look is worked out once."""
    plain_number = cell.numeric and not cell.conflict
    entry = _entry(page, cell.value if plain_number else "\n".join(map(one_line, (cell.text, *cell.details))))
    colour = cell.colour or ("#f1f3f5" if cell.head else None)
    look = (colour, cell.head, cell.conflict, cell.percent, entry.quotePrefix)
    if look not in styles:
        entry.border, entry.alignment = _BORDER, _alignment(centred)
        ink = "B02A37" if cell.conflict else "000000"
        entry.font = Font(name="Calibri", size=11, bold=cell.head or cell.conflict, color=ink)
        if colour:
            entry.fill = PatternFill("solid", fgColor=colour[1:])
        if cell.percent:
            entry.number_format = "0%"
        styles[look] = entry._style
    entry._style = styles[look]
    return entry


@cache
def _alignment(centred: bool) -> Alignment:
    return Alignment(horizontal="center" if centred else None, vertical="center", wrap_text=True)


def _heights(section: Section) -> list[float]:
    """A spreadsheet does not grow a row to suit a merged cell."""
    lines = [1.0] * len(section.rows)
    for r, cells in enumerate(section.rows):
        for c, cell in enumerate(cells):
            if cell and not cell.numeric:
                room = sum(section.widths[c : c + cell.columns]) * CHARACTERS
                needed = sum(math.ceil(len(text) / room) for text in (cell.text, *cell.details)) / cell.rows
                lines[r : r + cell.rows] = [max(count, needed) for count in lines[r : r + cell.rows]]
    return [min(_TALLEST_ROW, 4 + count * LINE_HEIGHT) for count in lines]
