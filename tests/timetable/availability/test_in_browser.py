from dataclasses import replace

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from solver.problem import Period, Rule
from tests.timetable.availability.test_availability import SCHOOL, teacher, url
from timetable.models import Term
from timetable.terms.documents import create_term, load_problem

SHIFTS = tuple(Period(f"{hour:02}:00", shift="morning" if hour < 12 else "afternoon") for hour in (8, 9, 14, 15))


@pytest.fixture
def term(transactional_db, cast):
    teachers = tuple(replace(row, availability=None) for row in SCHOOL.teachers)
    term = create_term(replace(SCHOOL, periods=SHIFTS, teachers=teachers))
    Term.objects.update(collection_open=True)
    cast.join(term)
    return term


def cell(page, day, period):
    return page.locator(f"[data-cell='{day} {period}']")


def centre(page, day, period):
    box = cell(page, day, period).bounding_box()
    return {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def save(page, name="Save"):
    press(page, name)
    expect(page.locator("#messages .alert-success")).to_be_visible()


def pick(page, label, words):
    page.get_by_label(label, exact=True).fill(words)
    page.keyboard.press("Enter")


def test_painting_by_mouse_and_keyboard(open_page, cast, term):
    page = open_page(cast.teacher)
    page.goto(url(term))
    marks = page.locator("[name=availability]")
    cell(page, 0, 0).drag_to(cell(page, 1, 1))
    expect(marks).to_have_value("xx../xx../....")
    cell(page, 1, 1).click()
    expect(marks).to_have_value("xx../x.../....")
    press(page, "Rather not")
    press(page, "Wed, Afternoon")
    press(page, "Mon")
    expect(marks).to_have_value("????/x.../..??")
    press(page, "Undo")
    expect(marks).to_have_value("xx../x.../..??")
    cell(page, 1, 2).focus()
    for key in ("1", "Shift+ArrowDown", "ArrowLeft", "Space"):
        page.keyboard.press(key)
    expect(page.locator(":focus")).to_have_accessible_name("Mon 15:00: Preferred")
    for subject in "bd":
        pick(page, "Favourite subjects", subject)
    press(page, "Move earlier: D")
    save(page)
    assert (teacher(term).availability, teacher(term).subject_ranks) == (("xx.+", "x.++", "..??"), ("D", "B"))


def test_painting_with_a_finger(open_page, cast, term):
    page = open_page(cast.teacher, has_touch=True, is_mobile=True, viewport={"width": 360, "height": 800})
    page.goto(url(term))
    cell(page, 2, 0).tap()
    screen = page.context.new_cdp_session(page)
    stroke = [("touchStart", [centre(page, 0, 0)]), ("touchMove", [centre(page, 0, 2)]), ("touchEnd", [])]
    for step, points in stroke:
        screen.send("Input.dispatchTouchEvent", {"type": step, "touchPoints": points})
    assert page.evaluate("() => document.documentElement.scrollWidth") == 360
    save(page)
    assert teacher(term).availability == ("xxx.", "....", "x...")


def test_a_rule_with_painted_stretches_for_chosen_lessons(open_page, cast, term):
    page = open_page(cast.admin)
    page.goto(reverse("rule_new", args=[term.pk]) + "?kind=busy_periods")
    for name in ("Add a stretch", "Mon, Morning", "Add a stretch", "Tue", "Add a stretch", "09:00", "Stretch 2"):
        press(page, name)
    press(page, "Remove this stretch")
    page.get_by_label("At most").fill("1")
    page.get_by_label("All of them").uncheck()
    page.get_by_label("Single lessons").check()
    expect(page.locator("[name=targets] option")).to_have_count(1)
    pick(page, "Which ones", "1a lesson 1")
    page.get_by_label("Must", exact=True).check()
    save(page)
    params = {"windows": (((0, 0), (0, 1)), ((0, 1), (1, 1), (2, 1))), "limit": 1}
    assert load_problem(term).rules == (Rule("busy_periods", "lessons", (("art", 0),), "hard", params),)
