"""From an empty install to a first timetable, by clicks alone."""

from playwright.sync_api import expect

from solver.check import check
from solver.solution import from_rows
from tests.timetable.terms.pages import stored
from timetable.models import Term


def click(page, name, role="link"):
    page.locator("main").get_by_role(role, name=name, exact=True).first.click()


def menu(page, name):
    page.get_by_role("navigation", name="This term").get_by_role("link", name=name, exact=True).click()


def save(page):
    click(page, "Save", "button")
    expect(page.locator("#messages .alert-success")).to_be_visible()


def pick(page, label, words):
    page.get_by_label(label, exact=True).fill(words)
    page.keyboard.press("Enter")


def start_the_term(page):
    page.goto("/")
    click(page, "New term")
    page.get_by_role("link", name="Training centre").click()
    page.get_by_label("Name").fill("2027/1")
    for day in ("Thursday", "Friday"):
        page.get_by_label(day).uncheck()
    page.get_by_role("button", name="Remove").last.click()
    page.get_by_label("Periods", exact=True).fill("3")
    click(page, "Create the term", "button")
    expect(page.get_by_text("3 days of 3 periods")).to_be_visible()


def enter_the_tables(page):
    for table, names in (("Subjects", "Maths\nMeeting"), ("Teachers", "Ana\nBento")):
        click(page, f"Next: {table}")
        click(page, "Add several")
        page.get_by_label("Names, one on each line").fill(names)
        save(page)
        menu(page, "Checklist")
    menu(page, "Rooms and equipment")
    click(page, "New room")
    page.get_by_role("textbox", name="Name", exact=True).fill("Studio")
    page.get_by_label("Room kind").fill("studio")
    save(page)
    menu(page, "Courses")
    click(page, "New course")
    page.get_by_role("textbox", name="Name", exact=True).fill("Design")
    for cells in (("1", "Maths", "4", ""), ("1", "Art", "2", "studio")):
        click(page, "Add a subject", "button")
        for label, text in zip(("Semester or year", "Subject", "Periods a week", "Room kind"), cells, strict=True):
            page.get_by_label(label, exact=True).last.fill(text)
    save(page)
    menu(page, "Classes")
    click(page, "New class")
    for name, button in (("1A", "Save and add another"), ("1B", "Save")):
        page.get_by_role("textbox", name="Name", exact=True).fill(name)
        page.get_by_label("Course", exact=True).select_option("Design")
        page.get_by_label("Semester or year").fill("1")
        click(page, button, "button")
        expect(page.get_by_text(f"Saved: {name}.")).to_be_visible()


def make_the_sheets(page):
    click(page, "Make the offer sheets", "button")
    expect(page.get_by_text("4 offer sheets made.")).to_be_visible()
    page.get_by_role("searchbox").fill("art")
    expect(page.locator("tbody th")).to_have_text(["1A Art", "1B Art"])
    click(page, "New offer sheet")
    page.get_by_label("Subject or activity").fill("Meeting")
    for name in ("ana", "bento"):
        pick(page, "Teachers", name)
    page.get_by_label("In blocks that I give").check()
    page.get_by_label("Blocks", exact=True).fill("1")
    page.get_by_text("Fixed time or room").click()
    click(page, "Add a lesson", "button")
    page.get_by_label("Lesson no.").fill("1")
    page.get_by_label("Day", exact=True).select_option("Wednesday")
    page.get_by_label("Starts at").select_option("10:00")
    save(page)
    menu(page, "Matrix")
    for group in ("1A", "1B"):
        page.get_by_label(f"{group}, Art: teacher").fill("Ana")
        page.get_by_label(f"{group}, Maths: teacher").fill("Bento")
    page.get_by_label("1B, Maths: periods").fill("6")
    page.keyboard.press("Enter")
    expect(page.locator("#staff")).to_contain_text("needs 11, has 9")
    page.get_by_label("1B, Maths: periods").fill("2")
    page.keyboard.press("Enter")
    expect(page.locator("#staff dd")).to_have_text(["5 of 9", "7 of 9"])


def test_a_school_is_entered_from_nothing_and_gets_a_timetable(open_page, cast, work):
    page = open_page(cast.admin)
    start_the_term(page)
    enter_the_tables(page)
    make_the_sheets(page)
    menu(page, "Checklist")
    click(page, "Open the collection", "button")
    expect(page.get_by_role("button", name="Close the collection")).to_be_visible()

    term = Term.objects.get()
    phone = open_page(cast.join(term).teacher, viewport={"width": 360, "height": 740})
    phone.goto("/my/availability/")
    click(phone, "Monday", "button")
    save(phone)

    menu(page, "Checklist")
    expect(page.locator("#answers li")).to_have_text(["Bento"])
    click(page, "Next: Generate")
    page.locator("[name=seconds]").fill("1")
    click(page, "Generate", "button")
    page.wait_for_url("**/runs/*/")
    work()
    expect(page.locator("main table").get_by_text("Maths").first).to_be_visible()

    problem, rows = stored(term), term.timetables.get().lessons
    assert problem.teachers[0].availability == ("xxx", "...", "...")
    assert (len(rows), check(problem, from_rows(problem, rows)).hard) == (11, 0)
    assert {row["day"] for row in rows if "Ana" in row["teachers"]} == {1, 2}
    assert {row["room"] for row in rows if row["offering"].endswith("Art")} == {"Studio"}
    assert [(row["day"], row["period"]) for row in rows if row["offering"] == "Meeting"] == [(2, 2)]
