from playwright.sync_api import expect

from tests.solver.diagnosis.schools import triangle
from timetable.terms.documents import create_term

FIRST_COMPILATION = 240_000  # milliseconds


def test_an_impossible_term_explains_itself_and_one_click_gives_a_timetable(open_page, worker, cast):
    term, page = create_term(triangle()), open_page(cast.admin)
    page.goto(f"/terms/{term.pk}/generate/")
    page.get_by_role("button", name="Generate", exact=True).click()

    expect(page.locator("#outcome")).to_have_text("Impossible", timeout=FIRST_COMPILATION)
    expect(page.locator("#demands")).to_contain_text("Ana and Beto: unavailable on Mon at 09:00.")
    suggestion = page.locator("#relaxations li", has_text="Open Mon at 09:00 for Beto")
    suggestion.get_by_role("button", name="Apply and generate").click()

    expect(page.locator("#hard")).to_have_text("No conflicts", timeout=FIRST_COMPILATION)
    assert [teacher.availability for teacher in term.teachers.all()[:2]] == [["..x"], ["..."]]
