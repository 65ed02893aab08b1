"""What users type stays text, and what they send by mistake is refused without a crash."""

import html
from urllib.parse import parse_qsl, urljoin, urlsplit

import pytest
from django.http import HttpResponse

from tests.support.markup import Page
from tests.timetable.walk.expectations import ROUTES
from tests.timetable.walk.school import TRICK
from tests.timetable.walk.walking import is_html, reader, status, undone, visit
from timetable.web.security import POLICY

JUNK = ("", "²", "9" * 30, "-1", "nan", "\0", "\n" + "x" * 300)


def faults_of(page):
    for tag, attributes in page.tags:
        if tag == "planted" or any("planted" in name for name in attributes):
            yield f"a name became markup in <{tag}>"
        if tag == "style" or any(name == "style" or name.startswith(("on", "hx-on")) for name in attributes):
            yield f"<{tag}> has inline style or script, which the policy blocks"
        if tag in ("script", "link", "img") and urlsplit(attributes.get("src") or attributes.get("href") or "").netloc:
            yield f"<{tag}> loads from another site"
    if any(attributes.get("type") != "application/json" for attributes, _ in page.scripts):
        yield "an inline script"
    if "&lt;planted" in page.text:
        yield "a name was escaped twice"
    for attributes, data in page.forms:
        if attributes.get("method", "").lower() == "post" and "csrfmiddlewaretoken" not in data:
            yield "a form has no CSRF token"


def pages(cast, keys, **headers):
    for route in ROUTES:
        if route.get and is_html(response := visit(cast, keys, reader(route), route, **headers)):
            yield route, response


def test_names_stay_text_on_every_page(cast, keys):
    faults, showing = [], set()
    for route, response in pages(cast, keys, **{"Accept-Language": "pt-br"}):
        assert response["Content-Security-Policy"] == POLICY, route.name
        faults += {f"{route.url(keys)}: {fault}" for fault in faults_of(Page(response))}
        if html.escape(TRICK.partition("\n")[0]) in response.content.decode():
            showing.add(route.name)
    assert not faults, "\n".join(faults)
    assert {"my_week", "public_class", "editor_rooms"} <= showing


def send(client, method, url, data):
    with undone(client):
        response = getattr(client, method)(url, data)
    if response.status_code >= 500:
        return [f"{method} {url} with {str(data)[:100]}: {status(response)}"]
    return [f"{method} {url}: {fault}" for fault in set(faults_of(Page(response)))] if is_html(response) else []


def requests_from(url, page):
    """Each form, and the query of each link to this same page."""
    for attributes, data in page.forms:
        yield attributes.get("method", "get").lower(), urljoin(url, attributes.get("action", "")), data
    links = (urlsplit(urljoin(url, attributes.get("href") or "")) for tag, attributes in page.tags if tag == "a")
    path = urlsplit(url).path
    if query := {key: value for link in links if link.path == path for key, value in parse_qsl(link.query)}:
        yield "get", path, query


def test_every_form_takes_its_own_values_and_junk(cast, keys):
    faults, sent = [], set()
    for route, response in pages(cast, keys):
        client = cast.client(reader(route))
        for method, url, data in requests_from(route.url(keys), Page(response)):
            if (mark := (method, url, *data)) not in sent:
                sent.add(mark)
                junk = {field: JUNK[(len(sent) + place) % len(JUNK)] for place, field in enumerate(data)}
                faults += send(client, method, url, data) + send(client, method, url, junk)
    assert not faults, "\n".join(faults)
    assert len(sent) > 50


@pytest.mark.parametrize("place", ["<p>{}</p>", '<p title="{}">', "<p title='{}'>", "<textarea>{}</textarea>"])
def test_the_names_would_show_a_missing_escape(place):
    assert any("became markup" in fault for fault in faults_of(Page(HttpResponse(place.format(TRICK)))))
