"""Searching and paging a list, by the query's `q` and `page`."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from django.core.paginator import Page, Paginator
from django.http import HttpRequest

from timetable.names import spellings

Row = TypeVar("Row")


def matching(request: HttpRequest, rows: Iterable[Row], texts: Callable[[Row], Iterable[object]]) -> list[Row]:
    """The rows whose texts have every word asked for, in any case and with or without accents."""
    words = _plain(request.GET.get("q", "")).split()

    def matches(row: Row) -> bool:
        text = spellings(_plain(" ".join(map(str, texts(row)))))
        return all(word in text for word in words)

    return list(filter(matches, rows) if words else rows)


def page_of(request: HttpRequest, rows: Any, size: int = 50) -> Page[Any]:
    return Paginator(rows, size).get_page(request.GET.get("page"))


def _plain(text: str) -> str:
    if text.isascii():
        return text.lower()
    return "".join(
        letter for letter in unicodedata.normalize("NFD", text.casefold()) if not unicodedata.combining(letter)
    )
