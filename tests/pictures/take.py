"""Follows docs/tutorial.md in a browser and takes its pictures. Only `scripts/pictures` runs it."""

from datetime import timedelta

import pypdfium2
import pytest
from django.urls import reverse
from django.utils import timezone
from playwright.sync_api import expect

from tests.pictures.camera import Camera
from tests.support.processes import ROOT, wait_for
from timetable.models import Role, Term, User
from timetable.runs.workers import live_workers

SPREADSHEETS = {
    "en": ("load-list.csv", "availability.csv"),
    "pt-br": ("distribuicao-de-aulas.csv", "disponibilidade.csv"),
}
SCHOOL = {"en": "Invented School", "pt-br": "Escola Inventada"}


def bring_the_spreadsheets(on):
    on.page.goto(reverse("term_import"))
    files = [ROOT / "docs" / "example" / name for name in SPREADSHEETS[on.language]]
    on.main.locator("input[type=file]").set_input_files(files)
    on.take("send")
    on.press("Preview the import")
    on.field("name").fill(SCHOOL[on.language])
    on.main.locator(".own-sheet").first.evaluate("top => top.scrollIntoView({block: 'center', behavior: 'instant'})")
    on.take("preview")
    on.press("Confirm the import")
    return Term.objects.get()


def complete_the_data(on, term, monday):
    on.page.goto(reverse("term_settings", args=[term.pk]))
    for box, day in zip(on.main.locator("input[type=date]").all(), (monday, monday + timedelta(137)), strict=False):
        box.fill(str(day))
    on.take("calendar")
    on.press("Save")
    on.menu("Matrix")
    on.take("matrix")
    on.menu("Checklist")
    on.take("checklist")
    on.page.goto(reverse("teacher_availability", args=[term.pk, term.teachers.get(name="Breno").pk]))
    on.main.locator('[data-brush="."]').click()
    for period in range(5):
        on.main.locator(f'[data-cell="4 {period}"]').click()
    on.take("availability")
    on.press("Save")
    on.page.goto(reverse("rule_new", args=[term.pk]))
    on.take("rules")


def generate(on):
    on.menu("Generate")
    on.field("seconds").fill("3")
    on.take("generate")
    on.press("Generate")
    expect(on.main.locator("#overview")).to_be_visible(timeout=240_000)  # allows for a first compilation
    on.take("result")


def edit_and_publish(on, draft, monday):
    on.page.goto(reverse("editor", args=[draft.pk]))
    on.main.locator(".grid .lesson").first.click()
    expect(on.main.locator(".slot.conflict").first).to_be_visible()
    on.main.locator(".slot.conflict").first.hover()
    on.take("edit")
    on.page.goto(reverse("publish", args=[draft.pk]))
    on.field("starts_on").fill(str(monday))
    on.take("publish")
    on.press("Publish")


def put_it_on_the_wall(on, term):
    version = term.timetables.exclude(starts_on=None).get()
    on.page.goto(reverse("report", args=[version.pk, "classes"]))
    on.take("print")
    master = reverse("report", args=[version.pk, "master"]) + "?format=pdf&paper=A4"
    pdf = on.page.request.get(master, headers={"Accept-Language": on.language})
    on.keep("wall", pypdfium2.PdfDocument(pdf.body())[0].render(scale=1.2).to_pil())
    on.menu("Links and calendars")
    on.take("share")


def cover_an_absence(on, term, monday):
    on.page.goto(f"{reverse('day', args=[term.pk])}?date={monday}")
    on.follow("Report an absence")
    on.main.locator("select").first.select_option(label="Breno")
    on.press("Save")
    on.follow("See the choices")
    on.take("cover")


@pytest.mark.parametrize("language", SPREADSHEETS)
def test_take_the_pictures(open_page, worker, language):
    admin = User.objects.create_user("marta", role=Role.ADMIN)
    on = Camera(open_page(admin, locale=language, viewport={"width": 1200, "height": 760}), language)
    today = timezone.localdate()
    monday = today + timedelta(7 - today.weekday())
    wait_for(live_workers().exists)
    term = bring_the_spreadsheets(on)
    complete_the_data(on, term, monday)
    generate(on)
    edit_and_publish(on, term.timetables.get(), monday)
    put_it_on_the_wall(on, term)
    cover_an_absence(on, term, monday)
