from playwright.sync_api import expect

from tests.timetable.reports.feeds import occurrences
from tests.timetable.reports.published import publish, stop_clock, stored_term


def test_on_a_phone_today_comes_first_and_the_calendar_is_one_tap_away(monkeypatch, open_page, cast):
    stop_clock(monkeypatch)
    publish(stored_term(cast))
    page = open_page(cast.teacher, viewport={"width": 360, "height": 640})
    page.goto("/my-week/")
    expect(page.locator(".today [aria-current]")).to_contain_text("Arte")
    expect(page.locator(".today")).to_be_in_viewport(ratio=1)
    assert page.locator(".today").bounding_box()["y"] < page.locator("[data-notice]").bounding_box()["y"]
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    page.get_by_role("button", name="Create an address").click()
    address = page.get_by_label("Address of the calendar").input_value()
    assert occurrences(page.request.get(address).body())[0] == ("2026-03-02 10:30", "Matemática · 1A")
    page.on("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Revoke the address").click()
    expect(page.get_by_text("The address is revoked")).to_be_visible()
    assert page.request.get(address).status == 404


def test_the_heat_map_is_coloured_and_leads_to_free_rooms(open_page, cast):
    version = publish(stored_term(cast))
    page = open_page(cast.coordinator)
    page.goto(f"/timetables/{version.pk}/reports/occupancy/")
    full = page.get_by_role("cell", name="100% 2 of 2")
    expect(full).to_have_css("background-color", "rgb(244, 132, 104)")
    full.get_by_role("link").click()
    page.get_by_label("Day", exact=True).select_option("Terça")
    expect(page.get_by_role("heading", name="Free rooms: Terça, 08:20–09:10")).to_be_visible()
