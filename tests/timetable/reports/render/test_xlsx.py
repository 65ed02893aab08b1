from io import BytesIO
from zipfile import ZipFile

import pytest
from openpyxl import load_workbook
from python_calamine import CalamineWorkbook

from tests.timetable.reports.school import plain_school, printout
from timetable.reports.catalogue import REPORTS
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
