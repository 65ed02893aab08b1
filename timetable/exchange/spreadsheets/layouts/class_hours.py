"""Classes with their periods in one cell: "6A (5), 6B (5)" or "6A - 5 aulas; 6B - 4"."""

from __future__ import annotations

import re

from timetable.exchange.spreadsheets.words import tidy

_NUMBER = r"(?:1?[0-9]|20)(?:[.,]5(?![0-9]| ?[^\W\d_]\b(?<![hH])))?"
_UNIT = r" ?(?:aulas?|h/a|hs?|horas?|tempos?|periods?|lessons?)\b\.?"
_COUNT = re.compile(
    rf"(?i)(?:[(\[] ?({_NUMBER})({_UNIT})? ?[)\]]|(?: [-–—] ?|[-–—] |[:=] ?| (?={_NUMBER}{_UNIT}))({_NUMBER})({_UNIT})?"
    r"(?= ?(?:[,;/+]|e |and |$)))"
)
_SEPARATOR = re.compile(r"^(?:[ ,;/+.]|e |and )+")


def classes_with_hours(text: str) -> list[tuple[str, str]]:
    """Each class's name and number, which the last may lack; nothing for other texts, such as the name "ADM - 2"."""
    text = tidy(text[:2000].replace("\n", "; "))
    pairs, start = [], 0
    for count in _COUNT.finditer(text):
        name = _SEPARATOR.sub("", text[start : count.start()]).strip()
        if not name or not (count[2] or count[4] or re.search(r"\d", name)):
            return []
        pairs.append((name, count[1] or count[3]))
        start = count.end()
    rest = _SEPARATOR.sub("", text[start:])
    if pairs and re.search(r"\d", rest) and re.match(r" ?(?:[,;/+]|e |and )", text[start:]):
        return [*pairs, (rest, "")]
    return [] if rest else pairs
