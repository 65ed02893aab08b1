"""Markdown that reads well in a repository, turned into HTML whose links stay within Quadro."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path, PurePosixPath
from urllib.parse import unquote, urlsplit

from django.urls import reverse
from markdown_it import MarkdownIt
from markdown_it.token import Token

from timetable.manual.contents import DOCS, file_of, page_of

_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")
_TABLE_MARK = re.compile(r"^<!-- .* -->$", re.MULTILINE)  # where a benchmark writes its table


@dataclass(frozen=True)
class Rendered:
    title: str
    language: str
    html: str


def parse(file: Path) -> list[Token]:
    return _MARKDOWN.parse(_TABLE_MARK.sub("", file.read_text(encoding="utf-8")))


@cache
def headings(file: Path) -> dict[str, str]:
    """Each heading's text, in order, by the anchor that GitHub gives it."""
    tokens = parse(file)
    found: dict[str, str] = {}
    for place, token in enumerate(tokens):
        if token.type == "heading_open":
            text = "".join(part.content for part in tokens[place + 1].children or ())
            anchor = plain = re.sub(r"[^\w\- ]", "", text.lower()).replace(" ", "-")
            repeats = 0
            while anchor in found:
                repeats += 1
                anchor = f"{plain}-{repeats}"
            found[anchor] = text
    return found


def title_of(page: str, language: str) -> str:
    return next(iter(headings(file_of(page, language)[0]).values()))


@cache
def render_page(page: str, language: str) -> Rendered:
    """Headings take their English anchors, so that one address serves readers of every language."""
    file, language = file_of(page, language)
    tokens, anchors = parse(file), iter(_english_anchors(file).values())
    for token in tokens:
        if token.type == "heading_open":
            token.attrSet("id", next(anchors, ""))
        elif token.type in ("table_open", "fence"):
            token.attrSet("tabindex", "0")  # they scroll sideways on a phone
        elif alignment := str(token.attrs.pop("style", "")):  # the Content-Security-Policy allows no inline style
            token.attrSet("class", alignment.replace("text-align:", "align-"))
        elif token.children:
            token.children = _without_language_link(token.children, file)
            for part in token.children:
                for name in {"href", "src"} & part.attrs.keys():
                    part.attrSet(name, _address(str(part.attrs[name]), file))
    html = _MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {})
    return Rendered(title_of(page, language), language, html.replace("<p></p>", ""))


def _english_anchors(file: Path) -> dict[str, str]:
    return dict(zip(headings(file), headings(DOCS / f"{page_of(file.stem)}.md"), strict=False))


def _without_language_link(parts: list[Token], file: Path) -> list[Token]:
    """A page's first paragraph ends with a link to its translation. In Quadro, the top bar switches language."""
    for place, part in enumerate(parts):
        target = PurePosixPath(str(part.attrs.get("href", "")))
        if target.suffix == ".md" and target.stem != file.stem and page_of(target.stem) == page_of(file.stem):
            return parts[:place]
    return parts


def _address(link: str, source: Path) -> str:
    url = urlsplit(link)
    if url.scheme:
        return link
    path, anchor = unquote(url.path) or source.name, unquote(url.fragment)
    if not path.endswith(".md"):
        return reverse("help_file", args=[path])
    address = reverse("help", args=[page_of(path.removesuffix(".md"))])
    return f"{address}#{_english_anchors(DOCS / path).get(anchor, anchor)}" if anchor else address
