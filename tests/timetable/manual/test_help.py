"""The manual as Quadro serves it."""

import re
from urllib.parse import unquote, urlsplit

import pytest
from django.urls import reverse

from tests.support.markup import Page
from tests.timetable.walk.test_text import faults_of
from timetable.manual.contents import DOCS, FOR_SCHOOLS, TRANSLATIONS, file_of, pages
from timetable.manual.rendering import headings, parse

pytestmark = pytest.mark.django_db


def read(client, page, language):
    return client.get(reverse("help", args=[page]), headers={"Accept-Language": language})


@pytest.mark.parametrize("language", ["en", *TRANSLATIONS])
def test_every_link_and_picture_is_served_within_the_policy(client, language):
    served = {reverse("help", args=[page]): Page(read(client, page, language)) for page in pages()}
    faults = [f"{url}: {fault}" for url, page in served.items() for fault in faults_of(page)]
    links = {value for page in served.values() for _, tag in page.tags for value in (tag.get("href"), tag.get("src"))}
    assert any(link.endswith(".png") for link in links - {None})
    for link in map(urlsplit, links - {None, "/", "#main"}):
        if link.path in served:
            found = not link.fragment or unquote(link.fragment) in {tag.get("id") for _, tag in served[link.path].tags}
        else:
            found = link.scheme or link.path.startswith("/static/") or client.get(link.path).status_code == 200
        if not found:
            faults.append(f"{link.geturl()} leads nowhere")
    assert faults == []


def test_every_link_and_anchor_also_works_in_the_repository():
    for source in [*DOCS.parent.glob("README*.md"), *DOCS.glob("*.md")]:
        for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", source.read_text(encoding="utf-8")):
            target = source.parent / (path or source.name)
            assert target.exists() and (not anchor or anchor in headings(target)), f"{source.name}: {path}#{anchor}"


def test_one_address_gives_each_reader_their_language(client):
    english, portuguese = (read(client, "editing", language).text for language in ("en", "pt-BR"))
    assert '<h2 id="edit-by-hand">Edit by hand</h2>' in english and "Em português" not in english
    assert '<h2 id="edit-by-hand">Editar à mão</h2>' in portuguese and "In English" not in portuguese
    assert 'href="/help/editing/#the-board"' in portuguese


def test_a_page_with_no_translation_says_so(client):
    assert "só existe em inglês" in read(client, "api", "pt-BR").text
    assert "só existe em inglês" not in read(client, "days", "pt-BR").text
    assert "only in English" not in read(client, "api", "en").text


@pytest.mark.parametrize("language", TRANSLATIONS)
@pytest.mark.parametrize("page", FOR_SCHOOLS)
def test_a_translation_has_the_same_headings(page, language):
    english, translated = (
        [token.tag for token in parse(file) if token.type == "heading_open"]
        for file in (DOCS / f"{page}.md", file_of(page, language)[0])
    )
    assert english == translated


@pytest.mark.parametrize("path", ["nothing/", "edicao/", "files/api.md", "files/../LICENSE", "files/nothing.png"])
def test_nothing_else_is_served(client, path):
    assert client.get(f"/help/{path}").status_code == 404
