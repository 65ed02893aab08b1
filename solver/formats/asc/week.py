"""The days and periods of an aSc file."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import combinations

from solver import limits
from solver.clock import minutes_of
from solver.formats.asc.tables import Names, masks, number, required_number, text
from solver.formats.markup import Node, keyed
from solver.formats.text import MISSING, TOO_MUCH, UNKNOWN
from solver.messages import Text
from solver.problem import Period

WEEKDAYS = ("Segunda", "Terça", "Quarta", "Quinta", "Sexta", "Sábado", "Domingo")  # SUAP's export names no day
_CLOCK = re.compile(r"([01]?[0-9]|2[0-3]) ?[:.h] ?([0-5][0-9])(:[0-5][0-9])?")
_SHIFT_STARTS = (("17:45", "evening"), ("12:00", "afternoon"), ("00:00", "morning"))
_LONG_DAY = 10 * 60  # minutes: a day that lasts longer is taken to have shifts

_FIVE_DAYS = Text("The file names no days, so the week is Monday to Friday.")
_BAD_CLOCK = Text(
    "The times of period(s) {numbers} cannot be read, run backwards or overlap, so they have no end. Correct them in "
    "the term's week."
)
_SHIFTS = Text("The file has no shifts. The afternoon is taken to start at 12:00, and the evening at 17:45.")


class Week:
    def __init__(self, root: Node, notes: list[Text], may_overlap: bool) -> None:
        """aSc's periods exclude each other whatever their times say. SUAP's, which `may_overlap`, are real bells."""
        self._notes = notes
        self._first_day = int("daynumbering1" in root.get("options", ""))
        self.days = self._read_days(root)
        rows = keyed((str(required_number(row, "period")), row) for row in root.each("periods/*"))
        if not rows or len(rows) > limits.MAX_PERIODS:
            raise root.refuse(TOO_MUCH.fill(most=limits.MAX_PERIODS) if rows else MISSING.fill(field="<periods>"))
        self.rows = [rows[key] for key in sorted(rows, key=int)]
        self._numbers = {number(row, "period"): position for position, row in enumerate(self.rows)}
        self.periods = self._with_shifts(self._read_periods(may_overlap))

    def days_of(self, card: Node) -> list[int]:
        """Empty for a card that is not placed."""
        if (day := number(card, "day", self._first_day, len(self.days) - 1 + self._first_day)) is not None:
            return [day - self._first_day]
        found = masks(card, "days", limits.MAX_DAYS)
        return sorted({day for mask in found for day, mark in enumerate(mask) if mark == "1"})

    def period_of(self, card: Node) -> int | None:
        """A card names its period by number, which is neither its label nor its place in the day."""
        if (found := number(card, "period")) is not None and found not in self._numbers:
            raise card.refuse(UNKNOWN.fill(field="period", name=found))
        return None if found is None else self._numbers[found]

    def _read_days(self, root: Node) -> tuple[str, ...]:
        first, last = self._first_day, limits.MAX_DAYS - 1 + self._first_day
        listed = keyed((str(required_number(row, "day", first, last)), row) for row in root.each("days/*"))
        named = {int(key) - first: text(row, "name") or text(row, "short") for key, row in listed.items()}
        count = max(named, default=-1) + 1
        for row in root.each("daysdefs/*", "cards/*"):
            found = masks(row, "days", limits.MAX_DAYS)
            count = max([count, *map(len, found)])
            if len(found) == 1 and found[0].count("1") == 1 and text(row, "name"):
                named.setdefault(found[0].index("1"), text(row, "name"))
        if not count:
            used = (number(card, "day", first, last) for card in root.each("cards/*"))
            count = max([5, *(day - first + 1 for day in used if day is not None)])
            self._notes += [_FIVE_DAYS] if count == 5 else []
        names = Names()
        return tuple(names.free(named.get(day) or WEEKDAYS[day % 7]) for day in range(count))

    def _read_periods(self, may_overlap: bool) -> list[Period]:
        found = [Period(clock(row, "starttime"), clock(row, "endtime")) for row in self.rows]
        wrong = set()
        for position, (row, period) in enumerate(zip(self.rows, found, strict=True)):
            unread = (text(row, "starttime") and not period.start) or (text(row, "endtime") and not period.end)
            if unread or (period.start and period.end and period.end < period.start):
                wrong.add(position)
        sound = [
            (n, one) for n, one in enumerate(found) if one.start and one.end and n not in wrong and not may_overlap
        ]
        for (n, a), (m, b) in combinations(sound, 2):
            if str(a.start) < str(b.end) and str(b.start) < str(a.end):
                wrong.update((n, m))
        if wrong:
            self._notes.append(_BAD_CLOCK.fill(numbers=[position + 1 for position in sorted(wrong)]))
        labels = [text(row, "name")[: limits.MAX_NAME] for row in self.rows]
        return [
            replace(
                one, end=None if n in wrong else one.end, name=None if label in ("", str(n + 1), one.start) else label
            )
            for n, (one, label) in enumerate(zip(found, labels, strict=True))
        ]

    def _with_shifts(self, periods: list[Period]) -> tuple[Period, ...]:
        starts = [period.start for period in periods if period.start]
        timed = len(starts) == len(periods) and starts == sorted(starts)
        if not timed or minutes_of(starts[-1]) - minutes_of(starts[0]) < _LONG_DAY:
            return tuple(periods)
        self._notes.append(_SHIFTS)
        shifts = (next(shift for begins, shift in _SHIFT_STARTS if start >= begins) for start in starts)
        return tuple(replace(period, shift=shift) for period, shift in zip(periods, shifts, strict=True))


def clock(row: Node, column: str) -> str | None:
    found = _CLOCK.fullmatch(text(row, column))
    return f"{int(found[1]):02}:{found[2]}" if found else None
