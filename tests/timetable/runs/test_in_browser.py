import re

from playwright.sync_api import expect

from solver.check import check
from solver.solution import from_rows
from tests.cast import PASSWORD
from tests.support.terms import example_problem
from timetable.models import Run


def test_from_signing_in_to_a_finished_timetable_through_a_real_worker(page, worker, cast, example_term):
    term = example_term("ufes-computing")
    page.goto("/")
    page.fill("[name=username]", "admin")
    page.fill("[name=password]", PASSWORD)
    page.keyboard.press("Enter")
    page.get_by_role("link", name=term.name).first.click()
    page.locator(".term-menu").get_by_role("link", name="Generate", exact=True).click()
    page.get_by_label("Time to search").fill("600")
    page.get_by_text("Advanced").click()
    page.get_by_label("Method").select_option("tabu")
    page.get_by_role("button", name="Generate", exact=True).dblclick()

    expect(page.locator("#live-conflicts")).to_have_text("0", timeout=240_000)  # allows for a first compilation
    expect(page.locator("progress")).to_be_visible()
    curve = page.locator(".series path")
    expect(curve).not_to_have_attribute("d", curve.get_attribute("d"))
    page.get_by_role("button", name="Stop and keep the best").click()

    expect(page.locator("#outcome")).to_have_text("No conflicts")
    problem, run = example_problem("ufes-computing"), Run.objects.get()
    report = check(problem, from_rows(problem, term.timetables.get().lessons))
    assert (run.method, run.stop_requested, report.score) == ("tabu", True, (0, run.cost))
    expect(page.locator("#cost")).to_have_text(f"{report.cost:,}")
    expect(page.locator("#rules tfoot")).to_have_text(f"Total{report.cost:,}")

    for tab in ("By teacher", "By room", "Master sheet", "By class"):
        page.get_by_role("link", name=tab).click()
        expect(page.locator("#grids [aria-current]")).to_have_text(tab)
        block = page.locator(".grid .lesson").first
        expect(block).to_have_css("--colour", block.get_attribute("data-colour"))
    page.locator("#sentences li a").first.click()
    expect(page.locator(".grid .soft.highlighted").first).to_be_in_viewport()

    page.get_by_role("button", name="Português").click()
    expect(page.locator("h1")).to_have_text(re.compile(r"Geração 1\s+Sem conflitos"))
