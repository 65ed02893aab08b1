"""Fills in a page's form as a browser would, so that a test sends exactly what the page holds."""

import re
from html import unescape
from html.parser import HTMLParser

from django.urls import reverse

from solver.document import from_document
from timetable.terms.documents import load_problem, term_document


class _Inputs(HTMLParser):
    def __init__(self):
        super().__init__()
        self.values, self.select, self.area, self.hidden = {}, None, None, False

    def add(self, name, value):
        self.values.setdefault(name, []).append(value)

    def handle_starttag(self, tag, pairs):
        attrs = dict(pairs)
        self.hidden |= tag == "template"
        if self.hidden or "disabled" in attrs:
            return
        if (
            tag == "input"
            and "name" in attrs
            and (attrs.get("type") not in ("checkbox", "radio") or "checked" in attrs)
        ):
            value = attrs.get("value", "on" if attrs.get("type") == "checkbox" else "")
            self.add(attrs["name"], value if attrs.get("type") == "hidden" else re.sub("[\r\n]", "", value))
        elif tag == "select":
            self.select = attrs | {"first": True}
        elif tag == "option" and self.select:
            if "multiple" not in self.select and "selected" in attrs and not self.select["first"]:
                self.values[self.select["name"]].pop()
            if "selected" in attrs or (self.select["first"] and "multiple" not in self.select):
                self.add(self.select["name"], attrs["value"])
            self.select["first"] = False
        elif tag == "textarea":
            self.area = attrs["name"]

    def handle_data(self, text):
        if self.area:
            self.add(self.area, text.removeprefix("\n").replace("\r\n", "\n").replace("\n", "\r\n"))

    def handle_endtag(self, tag):
        self.area, self.select = None, None if tag == "select" else self.select
        self.hidden &= tag != "template"


class Page:
    """`Page(client, route, *args).save(field=value)`. A dict stands for the columns of a rows field."""

    def __init__(self, client, route, *args, query=""):
        self.client, self.url = client, reverse(route, args=[getattr(arg, "pk", arg) for arg in args]) + query
        self._read(client.get(self.url))
        assert self.response.status_code == 200

    def _read(self, response):
        self.response = response
        html = response.content.decode().partition("<main")[2]
        inputs = _Inputs()
        inputs.feed(html.partition(">")[2])
        self.values = inputs.values
        self.text = " ".join(unescape(re.sub(r"<[^>]*>", " ", html)).split())

    def filled(self, changes):
        values = dict(self.values)
        for name, value in changes.items():
            if isinstance(value, dict):
                values |= {f"{name}-{column}": cells for column, cells in value.items()}
            else:
                values[name] = {True: "on", False: []}[value] if isinstance(value, bool) else value
        return values

    def send(self, **changes):
        self._read(self.client.post(self.url, self.filled(changes)))
        return self

    def save(self, **changes):
        self.send(**changes)
        assert self.response.status_code == 302, self.text
        return self

    def refuses(self, words, **changes):
        self.send(**changes)
        assert self.response.status_code == 200
        assert words in self.text
        return self


def stored(term):
    """The term's problem, which must also pass as a document."""
    problem = load_problem(term)
    assert from_document(term_document(term)) == problem
    return problem
