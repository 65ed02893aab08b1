from io import BytesIO

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from solver.solution import to_rows
from tests.timetable.reports.full_shift import full_shift
from tests.timetable.reports.published import publish, stored_term
from timetable.terms.documents import create_term

# The words of the tables that are broken over two lines or reach out of their cell.
CUT_WORDS = """() => {
  const cut = [], range = new Range();
  for (const part of document.querySelectorAll(".report-table :is(td, th, small)")) {
    const cell = part.closest("td, th").getBoundingClientRect();
    for (const node of part.childNodes) {
      for (const word of node.data?.matchAll(/\\p{L}+/gu) ?? []) {
        range.setStart(node, word.index);
        range.setEnd(node, word.index + word[0].length);
        const [first, second] = range.getClientRects();
        if (second || first.left < cell.left || first.right > cell.right) cut.push(word[0]);
      }
    }
  }
  return cut;
}"""


def test_a_coordinator_chooses_what_to_print_and_finds_it_chosen_again(open_page, cast):
    url = f"/timetables/{publish(stored_term(cast)).pk}/reports/classes/"
    page = open_page(cast.coordinator)
    page.goto(url)
    page.get_by_role("combobox", name="Classes").fill("técnico")
    page.get_by_role("option", name="1B (Técnico)").click()
    page.get_by_label("Paper").select_option("A3")
    page.get_by_role("checkbox", name="Room").uncheck()
    with page.expect_download() as download:
        page.get_by_role("button", name="CSV").click()
    assert "Arte - Ana\r" in download.value.path().read_bytes().decode().replace(",", "\r").replace(";", "\r")
    page.goto(url)
    expect(page.locator(".report-section h2")).to_have_text(["1B"])
    expect(page.get_by_role("checkbox", name="Room")).not_to_be_checked()
    (sheet,) = PdfReader(BytesIO(page.request.get(f"{url}?format=pdf").body())).pages
    assert round(sheet.mediabox.width) == 1191


@pytest.mark.parametrize("screen", [{"width": 1366, "height": 768}, {"width": 360, "height": 640}], ids=str)
def test_on_screen_no_word_is_cut_and_only_tables_scroll_sideways(open_page, cast, screen):
    schedule = full_shift()
    version = create_term(schedule.problem).timetables.create(lessons=to_rows(schedule.problem, schedule.solution))
    page = open_page(cast.admin, viewport=screen)
    for slug in ("classes", "master", "load"):
        page.goto(f"/timetables/{version.pk}/reports/{slug}/")
        assert page.locator(".report-table td").count() > 100
        assert page.evaluate(CUT_WORDS) == []
        assert page.evaluate("document.documentElement.scrollWidth") == screen["width"]
