"""Every page leads to the part of the manual that explains it."""

from django.urls import reverse

from tests.support.markup import Page
from tests.timetable.walk.test_text import pages

# Students' pages, which the manual is not for, and the manual itself.
WITHOUT_HELP = {"public_classes", "public_class", "public_changes", "help"}


def help_link(response):
    return next((tag["href"] for _, tag in Page(response).tags if tag.get("rel") == "help"), None)


def test_every_page_has_a_help_link_that_lands_on_its_heading(cast, keys, client):
    links = {route.name: help_link(page) for route, page in pages(cast, keys) if 'class="topbar' in page.text}
    assert {name for name, link in links.items() if link is None} == WITHOUT_HELP
    for link in set(links.values()) - {None}:
        path, _, anchor = link.partition("#")
        page = client.get(path, headers={"Accept-Language": "pt-BR"})
        assert page.status_code == 200 and f'id="{anchor or "main"}"' in page.text, link


def test_a_teacher_is_sent_to_the_teachers_page(cast, keys):
    url = reverse("teacher_availability", args=[keys["term"], keys["teacher"]])
    assert help_link(cast.client("admin").get(url)) == "/help/coordinators/#availability"
    assert help_link(cast.client("teacher").get(url)) == "/help/teachers/#saying-when-you-can-teach"
