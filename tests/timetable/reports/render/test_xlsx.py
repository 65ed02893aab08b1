from dataclasses import replace
from io import BytesIO
from itertools import product
from zipfile import ZipFile

import pytest
from openpyxl import load_workbook
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange
from python_calamine import CalamineWorkbook
from reportlab.lib.utils import simpleSplit
from reportlab.pdfbase.pdfmetrics import stringWidth

from tests.timetable.reports.logos import picture
from tests.timetable.reports.school import plain_school, printout, school
from timetable.reports.catalogue import REPORTS
from timetable.reports.labels import Look
from timetable.reports.paper import Paper
from timetable.reports.printout import Printout, Section
from timetable.reports.render.xlsx import to_xlsx


def read(report):
    book = CalamineWorkbook.from_filelike(BytesIO(to_xlsx(report)))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def test_numbers_stay_numbers():
    rows = read(printout("occupancy"))["Use of each room"]
    assert rows[4] == ["Sala 2", 4, 0.6, 0.2, "–", 0.5, 0.25, 0.4]


def test_a_block_is_one_merged_coloured_cell():
    report = printout("classes", name="1A")
    page = load_workbook(BytesIO(to_xlsx(report)))["1A"]
    assert page["B4"].value == "Matemática\nAna\nSala 2"
    assert "B4:C5" in {str(span) for span in page.merged_cells.ranges}
    assert page["B4"].fill.fgColor.rgb[2:] == report.sections[0].rows[1][1].colour[1:]


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1", "@SUM(A1)", "#N/A"])
def test_a_name_that_looks_like_a_formula_stays_text(name):
    schedule = plain_school([name], teacher=name)
    for slug in REPORTS:
        file = ZipFile(BytesIO(to_xlsx(printout(slug, schedule))))
        pages = b"".join(file.read(part) for part in file.namelist() if "worksheets/" in part)
        assert b"<f>" not in pages
        assert b't="e"' not in pages
    assert next(iter(read(printout("teachers", schedule)).values()))[0][0] == name
    assert read(printout("assignment", schedule))["Who teaches what"][3][:2] == [name, name]


def test_characters_that_a_workbook_forbids_become_spaces():
    assert read(printout("events", plain_school(["a\x0bb\nc"])))["Events of the week"][3][2] == "a b c"


def test_any_titles_give_valid_and_distinct_sheet_names():
    titles = ["2026/1: [A]", "x" * 40, "X" * 41, "'?'", "History", "🙂" * 20]
    names = list(read(Printout("", "", [Section(title, [], []) for title in titles])))
    assert names == ["2026 1 A", "x" * 31, "X" * 27 + " (2)", "-", "History (2)", "🙂" * 15]


def worksheets(report):
    return load_workbook(BytesIO(to_xlsx(replace(report, school="Escola Inventada", logo=picture())))).worksheets


def clipped(page):
    """Measured in Helvetica, which has Arial's widths. A unit of a column's width is 7 pixels."""
    spans = {span.start_cell.coordinate: span for span in page.merged_cells.ranges}
    for cell in (cell for row in page.iter_rows() for cell in row if cell.value is not None):
        span = spans.get(cell.coordinate) or CellRange(cell.coordinate)
        columns = map(get_column_letter, range(span.min_col, span.max_col + 1))
        wide = sum(page.column_dimensions[letter].width for letter in columns) * 5.25 - 4
        high = sum(page.row_dimensions[row].height for row in range(span.min_row, span.max_row + 1))
        font, size = "Helvetica-Bold" if cell.font.b else "Helvetica", cell.font.sz
        text = f"{cell.value:.0%}" if cell.number_format == "0%" else str(cell.value)
        lines = simpleSplit(text, font, size, wide)
        assert cell.font.name == "Arial"
        assert cell.alignment.wrap_text
        if 1.2 * size * len(lines) > high or any(stringWidth(line, font, size) > wide for line in lines):
            yield f"{page.title} {cell.coordinate}: {text}"


@pytest.mark.parametrize(
    "schedule",
    [
        school(),
        plain_school([f"{number} Otorrinolaringologia Pediátrica " * 5 for number in range(20)], 3, 3),
        plain_school([f"Subject number {number}" for number in range(120)]),
    ],
    ids=["a school", "long names", "a crowded cell"],
)
def test_no_text_is_clipped(schedule):
    for slug, short in product(REPORTS, (False, True)):
        pages = worksheets(printout(slug, schedule, look=Look(short=short)))
        assert [fault for page in pages for fault in clipped(page)] == []


def test_a_header_lines_up_with_what_is_under_it():
    (page, *_others) = worksheets(printout("load"))
    sides = {
        (isinstance(column[-1].value, str), *{cell.alignment.horizontal for cell in column})
        for column in page.iter_cols(min_row=3, max_row=4)
    }
    assert sides == {(True, "left"), (True, "center"), (False, "right")}


def test_a_worksheet_has_the_heading_the_paper_the_heavy_lines_and_the_key():
    (page,) = worksheets(printout("master", look=Look(short=True), paper=Paper("A3", "landscape")))
    assert page["A2"].value == "Escola Inventada · Escola · v1"
    assert len(page._images) == 1
    assert (page.page_setup.paperSize, page.page_setup.orientation) == (8, "landscape")
    heavy = [cell.value for cell in page["A"] if cell.border.top and cell.border.top.style == "thick"]
    assert heavy == ["Segunda", "Terça", "Quarta"]
    assert page["A"][-1].value == "Subjects: Mate. = Matemática"


def test_a_tall_master_sheet_is_printed_in_whole_days():
    (page,) = worksheets(printout("master", plain_school([f"S{number}" for number in range(100)], 5, 20)))
    assert [page.cell(end.id + 1, 1).value for end in page.row_breaks.brk] == ["Day 1", "Day 2", "Day 3", "Day 4"]
