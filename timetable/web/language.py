"""Sentences and numbers in the reader's language."""

from __future__ import annotations

from collections.abc import Mapping

from django.utils.formats import number_format
from django.utils.translation import get_language

from solver.check import tidy
from solver.messages import Fault, InputError, Text


def say(text: object) -> str:
    """A solver's sentence, or a stored one, in the reader's language."""
    language = get_language() or "en"
    if isinstance(text, Text | Fault | InputError):
        return text.say(language)
    if isinstance(text, Mapping):
        return Text.from_stored(text).say(language)
    return str(text)


def figure(number: float | None) -> str:
    """A cost or a count, with no needless decimals."""
    return "–" if number is None else number_format(tidy(round(number, 2)), force_grouping=True)


def signed(number: float) -> str:
    """A change in cost."""
    return f"+{figure(number)}" if number > 0 else f"−{figure(-number)}" if number < 0 else "0"
