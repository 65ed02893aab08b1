import re
from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone
from playwright.sync_api import expect

from tests.timetable.editor.conftest import ART_A, ART_A_AGAIN, ART_B, MATHS_A, places, times
from timetable.models import Notice

pytestmark = pytest.mark.django_db(transaction=True)


def cell(page, day, period, kind="slot"):
    return page.locator(f'.{kind}[data-day="{day}"][data-period="{period}"]')


def hover(page, locator):
    box = locator.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, steps=3)


def open_editor(open_page, cast, draft, **options):
    page = open_page(cast.admin, **options)
    page.goto(reverse("editor", args=[draft.pk]))
    return page


def publish(page):
    page.get_by_role("link", name="Publish", exact=True).click()
    page.get_by_role("button", name="Publish", exact=True).click()
    expect(page.locator("#published .badge").first).to_have_text("In force")


def test_drag_undo_publish_close_a_period_repair_and_the_teacher_sees_the_change(draft, cast, open_page, worker):
    before = places(draft)
    page = open_editor(open_page, cast, draft)
    hover(page, page.locator(f"#lesson-{ART_A}"))
    page.mouse.down()
    hover(page, cell(page, 0, 1))
    expect(page.locator("#why")).to_contain_text("Ana teaches A and B on Mon at 09:00")
    page.mouse.up()
    expect(page.locator(".grid .lesson.hard")).to_have_count(2)
    expect(page.locator(f"#lesson-{ART_A}")).to_have_css("outline-style", "solid")
    expect(page.locator("#conflicts")).to_contain_text("Bia teaches A and B on Mon at 08:00")

    page.get_by_role("button", name="Undo").click()
    expect(page.locator("#score")).to_contain_text("No conflicts")
    assert places(draft) == before
    publish(page)
    for rows in (draft.term.timetables.exclude(starts_on=None), Notice.objects):  # so that the repair is in mid-term
        rows.update(starts_on=timezone.localdate() - timedelta(7))

    page.goto(reverse("teacher_availability", args=[draft.term_id, draft.term.teachers.get(name="Ana").pk]))
    page.locator('[data-brush="x"]').click()
    page.locator('[data-cell="1 0"]').click()
    with page.expect_navigation():
        page.get_by_role("button", name="Save").first.click()

    page.goto(reverse("versions", args=[draft.term_id]))
    expect(page.locator("#drafts")).to_contain_text("1 conflict")
    page.get_by_role("link", name="Repair", exact=True).click()
    page.get_by_role("button", name="Generate").click()
    move = "Art, A: from Tue at 08:00 to Mon at 10:00"
    expect(page.locator("#moved li")).to_have_text([f"{move} (Ana)"], timeout=180_000)
    publish(page)

    phone = open_page(cast.teacher, viewport={"width": 390, "height": 800})
    phone.goto("/")
    expect(phone.locator("[data-notice]").first).to_contain_text(move)


def test_the_keyboard_alone(draft, cast, open_page):
    page = open_editor(open_page, cast, draft)
    lesson = page.locator(f"#lesson-{ART_A_AGAIN}")
    page.locator(f"#lesson-{ART_A}").focus()
    for key in ("ArrowRight", "Enter", "ArrowLeft", "ArrowDown", "ArrowDown"):
        page.keyboard.press(key)
    expect(page.locator(":focus")).to_have_accessible_name(re.compile("Mon 10:00: Better −3. Mends: Ana"))
    page.keyboard.press("Enter")
    expect(page.locator("#score")).to_contain_text("Cost 0")
    expect(lesson).to_be_focused()
    page.keyboard.press("Delete")
    expect(page.locator("#tray .lesson")).to_be_focused()
    page.keyboard.press("Control+z")
    page.keyboard.press("Control+z")
    expect(lesson).to_have_attribute("data-day", "1")
    expect(lesson).to_be_focused()
    page.keyboard.press("p")
    expect(lesson.get_by_role("img", name="Pinned")).to_be_visible()


def test_touch_shows_why_before_it_moves_and_offers_a_chain(draft, cast, open_page):
    page = open_editor(open_page, cast, draft, has_touch=True, viewport={"width": 820, "height": 1100})
    page.locator(f"#lesson-{ART_A}").tap()
    cell(page, 0, 3, "slot.worse").tap()
    expect(page.locator("#why")).to_contain_text("uses a time marked reluctant")
    assert times(draft)[ART_A] == (0, 0)
    cell(page, 0, 1, "slot.conflict").tap()
    page.locator(".chain button").first.tap()
    expect(page.locator(f"#lesson-{ART_A}")).to_have_attribute("data-period", "1")
    expect(page.locator("#score")).to_contain_text("No conflicts")
    assert times(draft)[ART_B] != (0, 1)


def test_a_room_from_the_list_a_drag_to_the_tray_and_a_stale_view(draft, cast, open_page, edit):
    page = open_editor(open_page, cast, draft)
    page.locator(f"#lesson-{ART_A}").click()
    page.get_by_role("button", name="Room…").click()
    page.get_by_role("button", name="R3").click()
    expect(page.locator(f"#lesson-{ART_A}")).to_contain_text("R3")
    hover(page, page.locator(f"#lesson-{MATHS_A}"))
    page.mouse.down()
    hover(page, page.locator("#tray"))
    page.mouse.up()
    page.locator("#tray .lesson").click()
    expect(cell(page, 1, 2, "slot.better")).to_be_visible()
    edit("move", role="coordinator", lesson=ART_A, day=1, period=2)
    cell(page, 1, 2, "slot").click()
    expect(page.locator("#news")).to_contain_text("Carlos Coordinator has edited this draft")
    assert times(draft)[MATHS_A] is None
