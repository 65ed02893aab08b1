import re

import pytest
from axe_playwright_python.base import AXE_SCRIPT
from django.urls import reverse
from playwright.sync_api import expect

from solver.solution import Placement, Solution, to_rows
from tests.timetable.editor.conftest import ART_A, ART_A_AGAIN, ART_B, MATHS_A, MATHS_B, places, times
from tests.timetable.editor.test_in_browser import cell, hover
from tests.timetable.grids import shifts
from tests.timetable.walk.test_accessibility import RUN_AXE
from timetable.terms.documents import create_term

pytestmark = pytest.mark.django_db(transaction=True)

LAPTOP = {"width": 1366, "height": 768}
CUT_OR_OUT_OF_SIGHT = """() => [...document.querySelectorAll('.grid .lesson')].filter((card) => {
    const box = card.getBoundingClientRect();
    return card.scrollWidth > card.clientWidth + 1 || card.scrollHeight > card.clientHeight + 1
        || box.right > innerWidth || box.bottom > innerHeight;
}).length"""


def open_board(open_page, cast, draft):
    page = open_page(cast.admin, viewport=LAPTOP)
    page.add_init_script(AXE_SCRIPT)
    page.goto(reverse("editor", args=[draft.pk]) + "?view=board")
    return page


def serious_faults(page):
    found = page.evaluate(RUN_AXE)
    return [(one["help"], one["nodes"][0]["html"]) for one in found if one["impact"] in ("serious", "critical")]


def lesson(page, number):
    return page.locator(f"#lesson-{number}")


def test_drag_into_conflict_step_through_preview_a_chain_and_use_the_keyboard(draft, cast, open_page):
    page = open_board(open_page, cast, draft)
    hover(page, lesson(page, ART_A))
    expect(page.locator(".lit")).to_have_count(3)
    page.mouse.down()
    expect(page.locator("#beside a")).to_have_text(["A", "Ana", "R1"])
    hover(page, cell(page, 0, 1))
    expect(page.locator("#beside .footprint")).to_have_count(3)
    page.mouse.up()
    expect(page.locator(".board .lesson.hard")).to_have_count(4)
    for step, teacher in ((1, "Bia"), (2, "Ana")):
        page.keyboard.press("n")
        expect(page.locator("#news")).to_contain_text(f"{step} of 2: {teacher} teaches A and B")
    expect(lesson(page, ART_B)).to_have_class(re.compile("highlighted"))
    page.keyboard.press("Control+z")
    expect(page.locator("#score")).to_contain_text("No conflicts")

    before = places(draft)
    lesson(page, ART_A).click()
    cell(page, 0, 1, "slot.conflict").click()
    expect(lesson(page, ART_B)).to_have_class(re.compile("leaving"))
    drawn = [box.bounding_box() for box in page.locator(".board-scroll .arriving").all()]
    assert (places(draft), serious_faults(page)) == (before, [])
    page.locator(".chain button").first.click()
    expect(lesson(page, ART_A)).to_have_attribute("data-period", "1")
    assert len(drawn) == sum(old != new for old, new in zip(before, places(draft), strict=True)) > 2

    lesson(page, MATHS_B).focus()
    day, period = times(draft)[MATHS_B]
    page.keyboard.press("Enter")
    expect(page.locator(".hinted")).to_be_visible()
    for key in ("ArrowDown", "ArrowRight", "ArrowLeft", "ArrowRight"):
        page.keyboard.press(key)
    expect(cell(page, day + 1, period + 1)).to_be_focused()
    page.keyboard.press("Escape")
    page.keyboard.press("p")
    expect(lesson(page, MATHS_B).get_by_role("img", name="Pinned")).to_be_visible()


def test_a_class_is_selected_and_planned_again(draft, cast, open_page, worker):
    page = open_board(open_page, cast, draft)
    page.get_by_role("button", name="Select the lessons of Tue").click()
    expect(page.locator("#selection")).to_contain_text("Selected: 2")
    page.keyboard.press("Escape")
    page.get_by_role("checkbox", name="Select the lessons of A").check()
    lesson(page, MATHS_A).click()
    expect(page.locator("#selection")).to_contain_text("Selected: 2")
    page.get_by_role("button", name="Re-plan just these").click()
    expect(page.locator(".arriving")).to_have_count(1, timeout=180_000)
    page.get_by_role("button", name="Make this move").click()
    expect(page.locator("#score")).to_contain_text("Cost 0")
    assert {times(draft)[ART_A], times(draft)[ART_A_AGAIN]} == {(0, 0), (0, 2)}


def test_options_move_in_every_row_and_the_view_outlasts_an_edit(cast, open_page):
    draft = create_term(shifts.problem()).timetables.create(name="First", lessons=shifts.rows())
    page, chess = open_board(open_page, cast, draft), shifts.NUMBER["chess", 0]
    page.get_by_role("button", name="Full screen").click()
    page.get_by_role("button", name="Zoom in").click()
    page.get_by_label("Colour", exact=True).select_option("teacher")
    page.locator(f'[data-name="6B"] [data-lesson="{chess}"]').click()
    expect(page.locator("#lesson")).to_contain_text("Moves together with Dance, Robots.")
    cell(page, 2, 2, "slot.equal").click()
    expect(page.locator('.board .lesson[data-day="2"][data-period="2"]')).to_have_count(6)
    expect(page.locator("html")).to_have_class("full-screen zoomed-in by-teacher")
    assert serious_faults(page) == []

    page.get_by_role("searchbox").fill("6b")
    page.keyboard.press("Enter")
    expect(page.locator(".board tbody")).to_have_count(1)
    page.get_by_role("link", name="6B", exact=True).click()
    page.locator("#grid-picker").click()
    page.keyboard.type("6a\n")
    expect(page.locator("#grid-picker")).to_contain_text("6A")
    page.locator(f"#lesson-{shifts.NUMBER['art', 0]}").click()
    page.get_by_role("button", name="Week…").click()
    page.locator('#more [data-value="B"]').click()
    expect(page.locator(".lesson:has(.weeks)")).to_have_text([re.compile("^A Music"), re.compile("^B Art")])
    page.go_back()
    expect(page.locator("#grid-picker")).to_contain_text("6B")


def test_the_whole_week_of_twenty_classes_fits_a_laptop_with_no_text_cut(cast, open_page):
    subjects = ["Língua Portuguesa", "Matemática", "Educação Física", "Biologia", "História", "Geografia"]
    classes = [f"{year}º {letter}" for year in range(1, 5) for letter in "ABCDE"]
    teachers = [f"{name} {letter}ouza" for name in ("Adriana", "Cecília", "Heitor", "Úrsula") for letter in "BCDFG"]
    sheets = [
        shifts.sheet(f"{name} {at}", [name], teachers[(row + at) % 20], 5, subject=subject)
        for row, name in enumerate(classes)
        for at, subject in enumerate(subjects[:5])
    ]
    records = {"groups": classes, "teachers": teachers, "subjects": subjects}
    problem = shifts.problem(
        days=["Segunda", "Terça", "Quarta", "Quinta", "Sexta"],
        bells=[],
        periods=[{"start": f"{hour:02}:00", "end": f"{hour:02}:55"} for hour in range(7, 12)],
        offerings=sheets,
        **{table: [{"name": name} for name in names] for table, names in records.items()},
    )
    week = Solution(tuple(Placement(number % 5, (number // 5 + number) % 5) for number in range(500)))
    page = open_board(
        open_page, cast, create_term(problem).timetables.create(name="Full", lessons=to_rows(problem, week))
    )
    expect(page.locator(".board .lesson")).to_have_count(500)
    assert page.evaluate(CUT_OR_OUT_OF_SIGHT) == 0


def test_the_key_keeps_to_its_line_and_a_resting_pointer_lights_nobody(draft, cast, open_page):
    page = open_board(open_page, cast, draft)
    expect(page.locator("b.verdict.better")).to_have_css("display", "inline")
    lesson(page, ART_A).dispatch_event("pointerover")
    expect(page.locator(".lit")).to_have_count(0)
    hover(page, lesson(page, ART_A))
    expect(page.locator(".lit")).to_have_count(3)
