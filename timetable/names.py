"""How names are compared, sorted and shown."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from django.utils.translation import gettext_lazy as _

_SHIFTS = {"morning": _("Morning"), "afternoon": _("Afternoon"), "evening": _("Evening"), "night": _("Evening")}
_ORDINAL = re.compile(r"([ºª°])\s*")


def _plain(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFD", text.casefold()) if not unicodedata.combining(c))


def caseless(text: str) -> str:
    """The same for spellings that differ only in case, in any alphabet. SQLite's own comparison knows only A to Z."""
    return unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", text).casefold())


def folded(text: str) -> str:
    """For comparing names as people do: without case, accents or spaces."""
    return "".join(_plain(text).split())


def spellings(text: str) -> str:
    """A text to search in, followed by its shorter spellings, so that "6A" and "6ºA" both find "6º A"."""
    return " ".join(dict.fromkeys((text, _ORDINAL.sub("", text), _ORDINAL.sub(r"\1", text))))


@lru_cache(maxsize=50_000)
def natural(name: str) -> tuple[str | int, ...]:
    """A sort key that ignores case and accents, and puts "Sala 2" before "Sala 10"."""
    return tuple(int(part) if i % 2 else part.strip() for i, part in enumerate(re.split("([0-9]+)", _plain(name))))


def shift_name(shift: str | None) -> str:
    """The usual shifts are in the reader's language. A school's own are as it wrote them."""
    return str(_SHIFTS.get(shift or "", shift or ""))
