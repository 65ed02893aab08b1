"""A printout as a workbook: a worksheet for each section, set up to print."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from io import BytesIO
from itertools import count, pairwise
from textwrap import wrap
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.drawing.image import Image
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.worksheet import Worksheet

from timetable.reports.logos import scaled
from timetable.reports.paper import Paper
from timetable.reports.printout import Cell, Printout, Section, one_line
from timetable.reports.render import sheet_sizes as sizes

HEADER_ROW = 3  # under the title and the note
_LONGEST_NAME = 31
_LONGEST_LINE = 600  # characters of a note or key in one row, so that it is never too tall for one
_MOST_SHRINKING = 1.4  # a grid up to this many pages tall is printed on one
_MARGINS, _HEADING = 58, 70  # in points: two margins, and the rows above the table
_LOGO_HEIGHT, _WIDEST_LOGO = 44, 132  # in pixels
_INDENT = 9  # pixels in a step of indentation, in Excel. LibreOffice's are wider
_FORBIDDEN = re.compile(r"[\[\]:*?/\\']")
_THIN, _HEAVY = Side("thin", color="9F9F9F"), Side("thick", color="000000")


def to_xlsx(printout: Printout) -> bytes:
    book = Workbook(write_only=True)
    book.properties.title, book.properties.creator = one_line(printout.title), "Quadro"
    taken = {"history"}  # a name that Excel keeps for itself
    styles: dict[object, Any] = {}
    for section in printout.sections:
        _fill(book.create_sheet(_name(section.title, taken)), section, printout, styles)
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


def _fill(page: Worksheet, section: Section, printout: Printout, styles: dict[object, Any]) -> None:
    widths = sizes.column_widths(section) or [400]
    for column, width in enumerate(widths, 1):
        page.column_dimensions[get_column_letter(column)].width = width / sizes.CHARACTER
    heights = sizes.row_heights(section, widths)
    _set_up(page, section, printout.paper, heights, sum(widths))
    indent = _add_logo(page, printout) if printout.logo else 0
    _across(page, 1, section.title, widths, 14, indent)
    long_note = len(section.note) > _LONGEST_LINE
    about = (printout.school, printout.source, "" if long_note else section.note)
    _across(page, 2, " · ".join(filter(None, about)), widths)
    for r, height in enumerate(heights):
        row, cells = HEADER_ROW + r, section.rows[r]
        page.row_dimensions[row].height = height
        page.append([_styled(page, section, r, c, printout.paper, styles) for c in range(len(cells))])
        for c, cell in enumerate(cells, 1):
            if cell and (cell.rows > 1 or cell.columns > 1):
                page.merged_cells.ranges.add(CellRange(None, c, row, c + cell.columns - 1, row + cell.rows - 1))
    page.append([])
    under = (line for text in (*[section.note] * long_note, *section.key) for line in wrap(text, _LONGEST_LINE))
    for row, line in enumerate(under, HEADER_ROW + len(section.rows) + 1):
        _across(page, row, line, widths)


def _set_up(page: Worksheet, section: Section, paper: Paper, heights: Sequence[float], width: float) -> None:
    wide, high = replace(paper, per_page=1).page(section.lies_wide)
    page.freeze_panes = f"B{HEADER_ROW + 1}"
    page.print_title_rows = f"{HEADER_ROW}:{HEADER_ROW}"
    page.page_setup.paperSize = Worksheet.PAPERSIZE_A3 if paper.size == "A3" else Worksheet.PAPERSIZE_A4
    page.page_setup.orientation = "landscape" if wide > high else "portrait"
    page.print_options.horizontalCentered = True
    page.page_margins = PageMargins(0.4, 0.4, 0.4, 0.4, 0.2, 0.2)
    page.sheet_properties.pageSetUpPr.fitToPage = True
    page.page_setup.fitToHeight = int(section.grid and sum(heights) / width <= _MOST_SHRINKING * high / wide)
    if not page.page_setup.fitToHeight:
        room = (high - _MARGINS) * max(1, width / (wide - _MARGINS)) - _HEADING
        for row in _page_starts(section, heights, room):
            page.row_breaks.append(Break(HEADER_ROW + row - 1))
    if section.rows and not section.grid:
        last = f"{get_column_letter(len(section.widths))}{HEADER_ROW + len(section.rows) - 1}"
        page.auto_filter.ref = f"A{HEADER_ROW}:{last}"


def _page_starts(section: Section, heights: Sequence[float], room: float) -> Iterator[int]:
    """A master sheet's pages end between days. Left to itself, a spreadsheet would cut through a merged cell."""
    first = 0
    for start, end in pairwise([*sorted(section.heavy), len(heights)]):
        if start > 1 and sum(heights[first:end]) > room:
            first = start
            yield start


def _add_logo(page: Worksheet, printout: Printout) -> int:
    """Returns the indentation that clears it."""
    logo = scaled(printout.logo, 2 * _LOGO_HEIGHT, printout.paper.colour)
    image = Image(BytesIO(logo.png))
    image.width = min(_LOGO_HEIGHT * logo.shape, _WIDEST_LOGO)
    image.height = image.width / logo.shape
    page.add_image(image, "A1")
    return math.ceil(image.width / _INDENT) + 1


def _across(
    page: Worksheet, row: int, text: str, widths: Sequence[float], size: float = sizes.SIZE, indent: int = 0
) -> None:
    """Adds a row of text that wraps within the table's width. Left to run on, it would be cut at the page's edge."""
    entry, bold = _entry(page, one_line(text)), size > sizes.SIZE
    entry.font = Font(name=sizes.FONT, size=size, bold=bold)
    entry.alignment = Alignment(horizontal="left", vertical="center", wrap_text=True, indent=indent)
    height = sizes.text_height([text], sum(widths) - 10 * indent, bold, size)
    page.row_dimensions[row].height = min(sizes.TALLEST_ROW, max(height, 0.75 * _LOGO_HEIGHT + 3 if indent else 0))
    page.append([entry])
    if len(widths) > 1:
        page.merged_cells.ranges.add(CellRange(None, 1, row, len(widths), row))


def _entry(page: Worksheet, value: str | float) -> WriteOnlyCell:
    entry = WriteOnlyCell(page, None if value == "" else value)
    if isinstance(value, str) and value:
        entry.data_type = "s"  # openpyxl takes "=1+1" for a formula, and "#N/A" for an error
        if value[0] in "=+-@":
            entry.quotePrefix = True  # and so would the spreadsheet, once the cell is edited
    return entry


def _styled(
    page: Worksheet, section: Section, r: int, c: int, paper: Paper, styles: dict[object, Any]
) -> WriteOnlyCell:
    """Assigning styles is the slow part of openpyxl, so each look is worked out once."""
    cell = section.rows[r][c] or Cell()
    plain_number = cell.numeric and not cell.conflict
    entry = _entry(page, cell.value if plain_number else "\n".join(sizes.paragraphs_of(cell)))
    colour = cell.colour or ("#f1f3f5" if cell.head else None)
    # Text set to the left would run on from the number before it.
    side = "right" if c in section.numeric else "center" if c - 1 in section.numeric else "left"
    side = "center" if section.grid else side
    level = "center" if r or section.grid else "top"  # clear of the filter's button
    lines = r in section.heavy, r + cell.rows in section.heavy
    look = (colour, cell.head, cell.conflict, cell.percent, entry.quotePrefix, side, level, lines)
    if look not in styles:
        entry.border = Border(_THIN, _THIN, *(_HEAVY if heavy else _THIN for heavy in lines))
        entry.alignment = Alignment(horizontal=side, vertical=level, wrap_text=True)
        ink = "B02A37" if cell.conflict and paper.colour else "000000"
        entry.font = Font(name=sizes.FONT, size=sizes.SIZE, bold=cell.head or cell.conflict, color=ink)
        if colour:
            entry.fill = PatternFill("solid", fgColor=paper.ink(colour)[1:])
        if cell.percent:
            entry.number_format = "0%"
        styles[look] = entry._style
    entry._style = styles[look]
    return entry
