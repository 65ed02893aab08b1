"""The tables of a web page. Many school systems export one, under the name of an Excel file."""

from __future__ import annotations

import re
from html.parser import HTMLParser

_PAGE = re.compile(r"\s*<(?:[!?]|html|head|meta|body|table|div|style)", re.I)
_HEADINGS = ("h1", "h2", "h3", "h4", "caption", "p")
_MOST_SPANNED = 256


class TooLarge(Exception):
    pass


def is_web_page(text: str) -> bool:
    return bool(_PAGE.match(text)) and "<td" in text.lower()


class WebTables(HTMLParser):
    """All the page's tables one under another, with the headings between them as rows of one cell."""

    def __init__(self, text: str, most_cells: int) -> None:
        super().__init__()
        self.rows: list[list[str]] = []
        self.merges: list[tuple[int, int, int, int]] = []
        self._cells_left = most_cells
        self._covered: dict[tuple[int, int], str] = {}  # by a cell that spans several rows or columns
        self._words: list[str] | None = None  # of the cell or heading that is open
        self._span: tuple[int, int] | None = None  # of the cell that is open
        self.feed(text)
        self.close()
        self._end_cell()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("tr", "td", "th", "table") or (tag in _HEADINGS and not self._span):
            self._end_cell()
        if tag == "tr" or (tag in ("td", "th") and not self.rows):
            self._spend(1)
            self.rows.append([])
        if tag in ("td", "th"):
            spans = (dict(attrs).get(name) or "" for name in ("rowspan", "colspan"))
            down, across = (
                min(int(span), _MOST_SPANNED) if re.fullmatch("[1-9][0-9]{0,3}", span) else 1 for span in spans
            )
            self._words, self._span = [], (down, across)
        elif tag in _HEADINGS and not self._span:
            self._words = []
        elif tag in ("br", "p", "div") and self._words is not None:
            self._words.append("\n")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("tr", "td", "th", "table") or (tag in _HEADINGS and not self._span):
            self._end_cell()
        if tag == "table":
            self.rows.append([])
            self._covered.clear()

    def handle_data(self, data: str) -> None:
        if self._words is not None:
            self._words.append(re.sub(r"\s+", " ", data))

    def _spend(self, cells: int) -> None:
        self._cells_left -= cells
        if self._cells_left < 0:
            raise TooLarge

    def _end_cell(self) -> None:
        if self._words is None:
            return
        text, span, self._words, self._span = "".join(self._words).strip(), self._span, None, None
        if span is None:
            self.rows.append([text])
            return
        at, row = len(self.rows) - 1, self.rows[-1]
        while (at, len(row)) in self._covered:
            row.append(self._covered.pop((at, len(row))))
        self._spend(span[0] * span[1])
        if span != (1, 1):
            self.merges.append((at, len(row), at + span[0] - 1, len(row) + span[1] - 1))
        for down in range(span[0]):
            for across in range(span[1]):
                self._covered[at + down, len(row) + across] = "" if across else text
        while (at, len(row)) in self._covered:
            row.append(self._covered.pop((at, len(row))))
