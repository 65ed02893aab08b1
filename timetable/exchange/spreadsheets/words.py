"""Text as people type it: stray spaces, any case, with or without accents."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from difflib import get_close_matches
from functools import lru_cache

from solver.messages import Text

_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u2060\ufeff]")
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
_TYPESET = str.maketrans("°’‘“”–—‐‑−", "o''\"\"-----")
NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}  # full-width letters and digits, to plain ones
_NEAREST = Text('{cause}; did you mean "{name}"?')
_MOST_SUGGESTIONS = 100
_LONGEST_CACHED = 200


class CellError(Exception):
    """A cell that cannot be read, with every reason."""

    def __init__(self, *causes: Text) -> None:
        super().__init__(*causes)
        self.causes = causes


class Numeric(str):
    """A cell that the workbook stores as a number, so that its point is surely a decimal point."""


def printable(text: str) -> str:
    return _CONTROL.sub(" ", text.replace("\r\n", "\n"))


def tidy(text: str) -> str:
    return _tidy(text) if len(text) <= _LONGEST_CACHED else _tidy.__wrapped__(text)


@lru_cache(maxsize=1 << 16)
def _tidy(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", printable(text)).translate(NARROW)).split())


def fold(text: str) -> str:
    """What is left of a name when case and accents do not count."""
    return _fold(text) if len(text) <= _LONGEST_CACHED else _fold.__wrapped__(text)


@lru_cache(maxsize=1 << 16)
def _fold(text: str) -> str:
    letters = unicodedata.normalize("NFKD", tidy(text).translate(_TYPESET).casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def bare(text: str) -> str:
    """What is left of a header or a keyword when spacing and punctuation do not count either."""
    return re.sub(r"[\W_]+", "", fold(text))


def quoted(text: str) -> str:
    """A user's text, short enough for a message."""
    text = tidy(text[:400])
    return text if len(text) <= 80 else text[:79] + "…"


def split(text: str, separators: str) -> list[str]:
    """Splits outside double quotes, which stay on the items."""
    items = re.findall(rf'\s*"(?:[^"]|"")*+"\s*(?=[{separators}]|\Z)|[^{separators}]+', text)
    return [item.strip() for item in items if tidy(item)]


def in_quotes(item: str) -> bool:
    return len(item) > 1 and item[0] == item[-1] == '"'


def unquote(item: str) -> str:
    return item[1:-1].replace('""', '"') if in_quotes(item) else item


def quote(item: str, always: bool = False) -> str:
    needed = always or re.search('[;,|"]', item) or item != tidy(item) or item in ("", "-", "()")
    return '"' + item.replace('"', '""') + '"' if needed else item


class Names:
    """Finds the name that a text means: the exact one if there is one, else the only one that reads the same."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self.exact: set[str] = set()
        self.folded: dict[str, list[str]] = {}
        self.suggestions: dict[str, str | None] = {}
        for name in names:
            self.add(name)

    def add(self, name: str) -> str:
        if name not in self.exact:
            self.exact.add(name)
            self.folded.setdefault(fold(name), []).append(name)
        return name

    def find(self, text: str) -> str | None:
        if text in self.exact:
            return str(text)
        alike = self.folded.get(fold(text), [])
        if len(alike) > 1:
            alike = [name for name in alike if tidy(name) == tidy(text)][:1]
        return alike[0] if alike else None

    def nearest(self, text: str, cutoff: float = 0.6) -> str | None:
        if text not in self.suggestions and len(self.suggestions) < _MOST_SUGGESTIONS:
            close = get_close_matches(fold(text[:200]), list(self.folded)[:2000], n=1, cutoff=cutoff)
            self.suggestions[text] = self.folded[close[0]][0] if close else None
        return self.suggestions.get(text)

    def suggest(self, cause: Text, text: str) -> Text:
        nearest = self.nearest(text)
        return _NEAREST.fill(cause=cause, name=nearest) if nearest else cause
