"""aSc's masks of weeks and terms as sets of weeks, and back. `10` is week A, or the first of two terms."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from datetime import date, timedelta
from itertools import pairwise, product
from typing import NamedTuple

from solver import limits
from solver.formats.asc.tables import Names, masks, text
from solver.formats.markup import Node
from solver.index import Index
from solver.messages import Text
from solver.problem import Calendar, WeekSet

LONGEST = limits.MAX_WEEK_KINDS  # of a mask
_YEAR = 40  # weeks

_INVENTED_DATES = Text(
    "aSc gives no dates, so its {count} terms were put one after another from {starts}. Correct the dates of the "
    "term and of its sets of weeks."
)


class Part(NamedTuple):
    """What one set of weeks can hold: one week of a cycle, within a run of terms. `(1, 0, None)` is every week."""

    every: int
    first: int
    terms: tuple[int, int] | None


ALWAYS = Part(1, 0, None)
FORTNIGHT = (Part(2, 0, None), Part(2, 1, None))


def share_of(mask: str) -> float:
    return mask.count("1") / len(mask)


class Cycles:
    """Makes a set of weeks for each part of the year that a lesson being read names."""

    def __init__(self, root: Node, notes: list[Text]) -> None:
        self._notes, self._names = notes, Names()
        self.sets: dict[Part, WeekSet] = {}
        rows = root.each("termsdefs/*", "lessons/*", "cards/*")
        self.term_count = max((len(mask) for row in rows for mask in masks(row, "terms", LONGEST)), default=1)
        self._term_weeks = 2 * math.ceil(_YEAR / self.term_count / 2)
        february = date(date.today().year, 2, 1)
        self._monday = february + timedelta(days=-february.weekday() % 7)
        self._titles: dict[Part, str] = {}
        for table, column in (("weeksdefs", "weeks"), ("termsdefs", "terms")):
            for row in root.each(f"{table}/*"):
                found = masks(row, column, LONGEST)
                parts = self.parts(*((found[0], "1") if column == "weeks" else ("1", found[0]))) if found else []
                if len(found) == len(parts) == 1 and (name := text(row, "short") or text(row, "name")):
                    self._titles.setdefault(parts[0], name[:60])

    def parts(self, weeks: str, terms: str) -> list[Part]:
        """Nearly always one. A mask repeats at its own length, so `1` is every week beside `10`."""
        every = next(size for size in range(1, len(weeks) + 1) if weeks == weeks[:size] * (len(weeks) // size))
        firsts = [first for first in range(every) if weeks[first] == "1"]
        runs = [found.span() for found in re.finditer("1+", terms)] if "0" in terms else [None]
        return [Part(every, first, run) for first, run in product(firsts, runs)]

    def name(self, part: Part) -> str | None:
        if part == ALWAYS:
            return None
        if part not in self.sets:
            week, terms = part._replace(terms=None), ALWAYS._replace(terms=part.terms)
            words = [] if week == ALWAYS else [self._titles.get(week) or _letter(part.first)]
            starts = ends = None
            if part.terms:
                words.append(self._titles.get(terms) or "+".join(f"T{term + 1}" for term in range(*part.terms)))
                starts, ends = self._day(part.terms[0]), self._day(part.terms[1], -1)
            self.sets[part] = WeekSet(self._names.free(" ".join(words)), starts, ends, part.every, part.first)
        return self.sets[part].name

    def finish(self) -> tuple[tuple[WeekSet, ...], Calendar | None]:
        """The sets that were named and, if one is part of the year, a calendar for it to be part of."""
        sets = tuple(self.sets[part] for part in sorted(self.sets, key=lambda part: (part.terms or (), *part[:2])))
        if not any(part.terms for part in self.sets):
            return sets, None
        self._notes.append(_INVENTED_DATES.fill(count=self.term_count, starts=self._day(0)))
        return sets, Calendar(self._day(0), self._day(self.term_count, -1))

    def _day(self, term: int, later: int = 0) -> str:
        return (self._monday + timedelta(weeks=term * self._term_weeks, days=later)).isoformat()


def _letter(number: int) -> str:
    return chr(ord("A") + number) if number < 26 else str(number + 1)


class Masks:
    """The masks of a problem's sets of weeks. The year is cut into terms wherever a set starts or ends."""

    def __init__(self, index: Index) -> None:
        weeks = index.weeks
        self._sets = {name: weeks.sets[name] for name in weeks.in_use}
        self.week_count = math.lcm(*(row.every for row in self._sets.values()))
        self._spans = {name: weeks.span(name) for name in self._sets}
        self._terms = list(pairwise(sorted({0, weeks.count}.union(*self._spans.values()))))
        self.term_count = len(self._terms)

    def weeks(self, name: str | None) -> str:
        row = self._sets[name] if name else WeekSet("")
        return _mask(number % row.every == row.first for number in range(self.week_count))

    def terms(self, name: str | None) -> str:
        return _mask(name is None or self._spans[name][0] <= first < self._spans[name][1] for first, _ in self._terms)


def _mask(marks: Iterable[bool]) -> str:
    return "".join("1" if mark else "0" for mark in marks)
