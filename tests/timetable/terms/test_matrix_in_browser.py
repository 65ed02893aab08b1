import pytest
from django.urls import reverse
from playwright.sync_api import expect

from tests.timetable.terms.pages import stored
from tests.timetable.terms.test_state_school_in_browser import PASTE


@pytest.fixture
def matrix(open_page, cast):
    def opened(term):
        page = open_page(cast.admin)
        page.goto(reverse("matrix", args=[term.pk]))
        return page

    return opened


def sheets(term):
    return {(row.groups[0], row.subject): (len(row.lessons), *row.teachers) for row in stored(term).offerings}


def test_cells_are_saved_as_they_are_left_and_a_bad_one_or_a_lost_connection_loses_nothing(matrix, term):
    page = matrix(term)
    state = page.locator("#matrix-state")
    page.get_by_label("1A, Art: periods").fill("two")
    page.keyboard.press("Enter")
    page.keyboard.type("2.5\n")
    expect(page.locator("th[data-class]").last).to_contain_text("2.5 of 6")
    expect(page.locator("#matrix-errors")).to_contain_text("1A, Art: Write a number of periods")
    expect(page.get_by_label("1A, Art: periods")).to_have_value("two")

    page.context.set_offline(True)
    page.get_by_label("1A, Art: periods").fill("1")
    page.keyboard.press("Enter")
    expect(state).to_contain_text("the server did not answer")
    page.context.set_offline(False)
    page.get_by_role("button", name="Save").click()
    expect(state).to_have_text("All saved.")
    assert sheets(term)["1A", "Art"] == (1,)

    page.get_by_label("1B, Art: periods").evaluate(PASTE, '\t"2\nana"\t9\r\nAna (1)\tiris\r\n')
    expect(page.get_by_label("1B, Maths: teacher")).to_have_value("Ana")
    expect(page.locator("#matrix-errors")).to_contain_text("cannot be typed in: 1")
    expect(page.get_by_label("1A, Maths: teacher")).to_have_value("Íris")
    assert sheets(term) == {
        ("1A", "Art"): (2, "Ana"),
        ("1A", "Maths"): (3, "Íris"),
        ("1B", "Art"): (2, "Íris"),
        ("1B", "Maths"): (1, "Ana"),
    }

    page.get_by_label("1B, Maths: periods").fill("2")
    page.get_by_role("link", name="Teachers", exact=True).click()
    expect(page.get_by_role("heading", name="Teachers", exact=True)).to_be_visible()
    assert sheets(term)["1B", "Maths"] == (2, "Ana")


def test_a_large_school_scrolls_on_and_takes_a_row_for_any_subject(matrix, example_term):
    term = example_term("campus")
    page = matrix(term)
    page.get_by_role("link", name="More classes").scroll_into_view_if_needed()
    band = page.locator("#band-2")
    shown = band.locator("tbody th")
    expect(shown.first).to_be_visible()
    subject = next(row.name for row in stored(term).subjects if row.name not in shown.all_inner_texts())
    band.get_by_label("Add a row for another subject").fill(subject)
    page.keyboard.press("Enter")
    cell = band.get_by_label(f", {subject}: periods").first
    cell.fill("7")
    page.keyboard.press("Enter")
    expect(page.locator("#matrix-state")).to_have_text("All saved.")
    assert sheets(term)[cell.get_attribute("aria-label").split(",")[0], subject] == (7,)


def test_what_is_typed_before_the_pages_script_arrives_is_saved(open_page, cast, term):
    page, held = open_page(cast.admin), []
    page.route("**/js/matrix/main.js*", lambda route: held.append(route))
    page.goto(reverse("matrix", args=[term.pk]), wait_until="commit")
    page.get_by_label("1A, Art: periods").fill("1")
    page.get_by_label("1B, Art: periods").focus()
    held.pop().continue_()
    expect(page.locator("#matrix-state")).to_have_text("All saved.")
    assert sheets(term)["1A", "Art"] == (1,)
