"""The public list of classes, and the poster that leads to it."""

import pytest
import segno
from django.urls import reverse
from playwright.sync_api import expect
from pypdfium2 import PdfDocument

from tests.support.markup import Page
from tests.timetable.reports.logos import opened, picture
from tests.timetable.reports.published import publish, stored_term
from tests.timetable.reports.render.inspection import read_pdf
from timetable.models import PublicLink
from timetable.reports.render.poster import poster
from timetable.reports.views import public_list


@pytest.fixture
def link(cast):
    term = stored_term(cast)
    publish(term)
    return PublicLink.objects.create(term=term)


@pytest.mark.parametrize(
    ("asked", "found"),
    [("", ["1a", "1b"]), ("1º a", ["1a"]), ("1-B", ["1b"]), ("TECNICO", ["1b"]), ("médio 1b", [])],
)
def test_a_search_goes_by_class_or_course_however_it_is_typed(client, link, asked, found):
    tags = Page(client.get(link.get_absolute_url(), {"q": asked})).tags
    assert [row["data-words"].split()[0] for _tag, row in tags if "data-words" in row and "hidden" not in row] == found


def test_classes_of_no_course_follow_the_courses_by_shift(client, cast):
    term = stored_term(cast)
    term.groups.filter(name="1A").update(course=None)
    publish(term)
    page = client.get(PublicLink.objects.create(term=term).get_absolute_url())
    assert [(course, row[0].name) for course, row, _found in page.context["courses"]] == [
        ("Técnico", "1B"),
        ("Morning", "1A"),
    ]


def test_the_class_last_opened_comes_first_while_the_timetable_has_it(client, link):
    url, key = link.get_absolute_url(), link.term.groups.get(name="1A-x").pk
    assert "Your class" not in client.get(url).text
    assert client.get(f"{url}{key}/").cookies["class"]["path"] == url
    assert f'href="{key}/"><small>Your class</small> 1A-x</a>' in client.get(url).text
    client.cookies["class"] = "999999"
    assert "Your class" not in client.get(url).text


def test_a_student_downloads_the_week_as_a_picture(client, link):
    url = f"{link.get_absolute_url()}{link.term.groups.get(name='1A').pk}/"
    assert 'href="?format=png"' in client.get(url).text
    assert opened(client.get(url, {"format": "png"}).content).size == (1684, 1191)


def test_on_a_phone_a_student_types_a_class_and_finds_it_first_next_time(monkeypatch, open_page, link):
    monkeypatch.setattr(public_list, "MOST_UNFOLDED", 1)
    page = open_page(None, viewport={"width": 360, "height": 640})
    page.goto(link.get_absolute_url())
    classes, box = page.locator(".class-list a:visible"), page.get_by_role("searchbox")
    expect(classes).to_have_count(0)
    box.fill("9z")
    expect(page.get_by_text("No class has that name")).to_be_visible()
    box.fill("1")
    expect(classes).to_have_text(["1A", "1B"])
    box.fill("1ºb téc")
    expect(classes).to_have_text(["1B"])
    box.press("Enter")
    expect(page.get_by_role("heading", level=1)).to_have_text("1B")
    page.goto(link.get_absolute_url())
    expect(page.get_by_role("link", name="Your class 1B")).to_be_in_viewport(ratio=1)
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def squares_of(file, count):
    """Whether each square of the poster's code is dark, as a camera would see it."""
    (page,) = read_pdf(file)
    (code,) = page.boxes
    with PdfDocument(file) as book:
        drawn = book[0].render().to_pil().convert("L")
    steps = [(at + 0.5) * (code.right - code.left) / count for at in range(count)]
    return [[drawn.getpixel((code.left + x, page.size[1] - code.top + y)) < 128 for x in steps] for y in steps]


def test_the_poster_s_code_and_text_are_the_public_address(cast, link, settings):
    settings.SITE_URL = "https://horario.example.org"
    address = settings.SITE_URL + link.get_absolute_url()
    file = cast.client("coordinator").get(reverse("public_poster", args=[link.term_id])).content
    due = [list(map(bool, row)) for row in segno.make_qr(address, error="q").matrix]
    assert squares_of(file, len(due)) == due
    assert address in [one.text for one in read_pdf(file)[0].texts]


def test_the_longest_names_leave_the_code_large_and_clear():
    (page,) = read_pdf(poster(f"https://{'x' * 150}.example.org/", "Período " * 25, "Escola " * 28, picture()))
    (code,) = page.boxes
    assert list(page.faults()) == []
    assert code.right - code.left > 250
    assert not any(code.overlaps(one, by=-15) for one in page.texts)


def test_the_sharing_page_says_when_a_phone_could_not_use_the_poster(cast, link, settings):
    client, url = cast.client("admin"), reverse("sharing", args=[link.term_id])
    for site, warned in (("http://localhost:8000", True), ("https://horario.example.org", False)):
        settings.SITE_URL = site
        assert ("works only on this computer" in client.get(url).text) == warned
    link.delete()
    assert "which is switched off" in client.get(reverse("public_poster", args=[link.term_id]), follow=True).text
