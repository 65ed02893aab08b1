"""The codes in which SIGAA and SUAP write lesson times: `35T23` is Tuesday and Thursday, afternoon periods 2 and 3."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal

from solver.messages import Text

SHIFTS = {"morning": Text("morning"), "afternoon": Text("afternoon"), "evening": Text("evening")}
SHIFT_LETTERS = {"M": "morning", "T": "afternoon", "V": "afternoon", "N": "evening"}
_SHIFT_WORDS = {
    **dict.fromkeys(("matutino", "matutina", "manhas", "mornings"), "morning"),
    **dict.fromkeys(("vespertino", "vespertina", "tardes", "afternoons"), "afternoon"),
    **dict.fromkeys(("noturno", "noturna", "noites", "night", "nights", "evenings"), "evening"),
}
_DATE = r"([0-9]{2})/([0-9]{2})/([0-9]{4})"
_PIECE = re.compile(r"[\s,;/]*(?:([1-7]{1,7}) ?([MTVN])([1-9]{1,9})|[(\[]([^()\[\]]*)[)\]])", re.I)


@dataclass(frozen=True)
class TimeCode:
    weekdays: tuple[int, ...]  # Monday is 0
    shift: str  # a key of SHIFTS
    numbers: tuple[int, ...]  # of periods, from 1 within the shift
    room: str | None = None
    dates: tuple[str, str] | None = None  # ISO: the first and last day on which the code holds


def _plain(word: str) -> str:
    return unicodedata.normalize("NFKD", word.strip().casefold()).encode("ascii", "ignore").decode()


_SHIFT_WORDS |= {_plain(word): shift for shift, text in SHIFTS.items() for word in text.translations}


def shift_named(word: str) -> str | None:
    """The key in SHIFTS of "Manhã", "vespertino" or "Evening"."""
    return _SHIFT_WORDS.get(_plain(word))


def part_of_day(shift: str | None, start: str | None) -> str:
    """A period's key in SHIFTS: by its shift's name, or else by its start."""
    by_clock = "morning" if not start or start < "12:30" else "afternoon" if start < "18:00" else "evening"
    return shift_named(shift or "") or by_clock


def read_codes(text: str) -> list[TimeCode] | None:
    """None unless the whole text is codes. Brackets give the code before them a room, or all before them dates."""
    codes: list[TimeCode] = []
    text, at = text.rstrip(" ,;/\n"), 0
    while at < len(text):
        found = _PIECE.match(text, at)
        if not found or not (found[1] or codes):
            return None
        at = found.end()
        if found[1]:
            weekdays = tuple(sorted({(int(digit) - 2) % 7 for digit in found[1]}))
            codes.append(TimeCode(weekdays, SHIFT_LETTERS[found[2].upper()], tuple(sorted(set(map(int, found[3]))))))
        elif len(days := re.findall(_DATE, found[4])) == 2:
            try:
                first, last = (date(*map(int, day[::-1])).isoformat() for day in days)
            except ValueError:
                return None
            codes = [code if code.dates else replace(code, dates=(first, last)) for code in codes]
        else:
            codes[-1] = replace(codes[-1], room=found[4].strip() or None)
    return codes or None


def period_places(periods: Iterable[tuple[str | None, str | None]]) -> list[tuple[str, int]]:
    """For each (shift, start), its part of the day and its number there, from 1."""
    seen: Counter[str] = Counter()
    places = []
    for shift, start in periods:
        part = part_of_day(shift, start)
        seen[part] += 1
        places.append((part, seen[part]))
    return places


def write_codes(
    times: Iterable[tuple[int, int]], places: Sequence[tuple[str, int]], system: Literal["sigaa", "suap"]
) -> str | None:
    """`times` are (weekday, period), and `places` is from `period_places`. None if a number needs two digits."""
    numbers: dict[tuple[int, str], set[int]] = defaultdict(set)
    for weekday, period in sorted(times):
        numbers[weekday, places[period][0]].add(places[period][1])
    if any(max(found) > 9 for found in numbers.values()):
        return None
    letters = {"morning": "M", "afternoon": "T" if system == "sigaa" else "V", "evening": "N"}
    codes = [
        (str((weekday + 1) % 7 + 1), letters[part] + "".join(map(str, sorted(found))))
        for (weekday, part), found in numbers.items()
    ]
    if system == "suap":
        return " / ".join(day + periods for day, periods in codes)
    days: dict[str, str] = defaultdict(str)
    for day, periods in codes:
        days[periods] += day
    return " ".join(digits + periods for periods, digits in days.items())
