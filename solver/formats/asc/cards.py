"""An aSc lesson and its cards as the lessons of an offer sheet. A card is one placed period."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from solver import limits
from solver.formats.asc.cycles import ALWAYS, FORTNIGHT, LONGEST, Cycles, Part, share_of
from solver.formats.asc.tables import by_id, decimal, ids, masks, number, text
from solver.formats.asc.week import Week
from solver.formats.markup import Node
from solver.formats.text import TOO_MANY_LESSONS

_SLACK = 0.02  # of a period: aSc rounds a third to a few decimals


class Meeting(NamedTuple):
    """One lesson of the week. `choices` are the parts of the year that it may be in; the rest is where it stands."""

    length: int
    choices: tuple[Part, ...]
    at: tuple[int, int] | None = None
    part: Part = ALWAYS
    rooms: tuple[str, ...] = ()


class Run(NamedTuple):
    """Cards that follow each other and make one meeting."""

    day: int
    period: int
    length: int
    weeks: str
    terms: str
    rooms: tuple[str, ...]


class Cards:
    def __init__(
        self, root: Node, lessons: Sequence[tuple[Node, list[Node]]], week: Week, cycles: Cycles, rooms: Container[str]
    ) -> None:
        self._week, self._cycles, self._rooms = week, cycles, rooms
        self._definitions = {column: by_id(root, f"{column}defs") for column in ("days", "weeks", "terms")}
        self._count = 0
        self.surplus: list[Node] = []  # lessons with more cards than their periods a week
        self.divided: list[Node] = []  # lessons whose weeks or days no one lesson of Quadro's can have
        self.one_card_each = self._cards_are_meetings(lessons)
        self._runs = {lesson: list(self._placed(lesson, cards)) for lesson, cards in lessons}
        self._mean_over_terms = "idprefix:Quadro" in root.get("options", "") or self._is_mean_over_terms()

    def allowed(self, lesson: Node, column: str) -> list[str]:
        """The alternatives for a lesson's days, weeks or terms: by a definition in 2012, on the lesson in 2008."""
        rows = self._definitions[column]
        source = next((rows[key] for key in ids(lesson, f"{column}defid", rows)), lesson)
        return masks(source, column, limits.MAX_DAYS if column == "days" else LONGEST) or ["1"] * (column != "days")

    def meetings(self, lesson: Node) -> list[Meeting]:
        weeks, terms = self.allowed(lesson, "weeks"), self.allowed(lesson, "terms")
        alternatives = [self._cycles.parts(own, term) for own in weeks for term in terms]
        choices = tuple(dict.fromkeys(parts[0] for parts in alternatives if len(parts) == 1))
        choices = () if ALWAYS in choices and len(choices) > 1 else choices
        found, divided = [], any(mask.count("1") > 1 for mask in self.allowed(lesson, "days"))
        for run in self._runs[lesson]:
            parts = self._cycles.parts(run.weeks, run.terms)
            divided |= len(parts) > 1
            for part in parts:
                own = choices if part in choices else (part,)
                found.append(Meeting(run.length, own, (run.day, run.period), part, run.rooms))
        given = decimal(lesson, "periodsperweek")
        left = (given or 0) - sum(run.length * self._share(run.weeks, run.terms) for run in self._runs[lesson])
        if given is not None and left < -_SLACK:
            self.surplus.append(lesson)
        periods = max(0, left) / self._share(weeks[0], terms[0])
        whole = int(periods + _SLACK)
        self._spend(lesson, len(found) + whole // self._length(lesson) * len(alternatives[0]))
        for length in _lengths(whole, self._length(lesson)):
            divided |= not choices
            found += [Meeting(length, choices)] if choices else [Meeting(length, (part,)) for part in alternatives[0]]
        if periods - whole > _SLACK:  # 2.5 periods in every week: the half is a fortnightly lesson
            found.append(Meeting(1, FORTNIGHT if choices == (ALWAYS,) else choices or FORTNIGHT))
        self.divided += [lesson] * divided
        return found

    def _spend(self, lesson: Node, count: int) -> None:
        self._count += count
        if self._count > limits.MAX_LESSONS:
            raise lesson.refuse(TOO_MANY_LESSONS)

    def _length(self, lesson: Node) -> int:
        return number(lesson, "periodspercard", 1, len(self._week.periods)) or 1

    def _share(self, weeks: str, terms: str) -> float:
        return share_of(weeks) * (share_of(terms) if self._mean_over_terms else 1)

    def _is_mean_over_terms(self) -> bool:
        """Whether `periodsperweek` of a part-year lesson is a mean over the year, unless its cards show otherwise."""
        for lesson, runs in self._runs.items():
            if any("0" in run.terms for run in runs):
                placed = sum(run.length * share_of(run.weeks) for run in runs)
                if placed > (decimal(lesson, "periodsperweek") or 0) + _SLACK:
                    return True
        return not any("0" in run.terms for runs in self._runs.values() for run in runs)

    def _cards_are_meetings(self, lessons: Sequence[tuple[Node, list[Node]]]) -> bool:
        """Some exports of the 2008 layout give a double one card, at its first period, and not two."""
        long = [cards for lesson, cards in lessons if self._length(lesson) > 1]
        if not any(long) or not all(text(card, "day") for cards in long for card in cards):
            return False
        times = (sorted((text(card, "day"), self._week.period_of(card) or 0) for card in cards) for cards in long)
        return not any((day, period + 1) == later for own in times for (day, period), later in pairwise(own))

    def _placed(self, lesson: Node, cards: Iterable[Node]) -> Iterator[Run]:
        alike: dict[tuple[int, str, str, tuple[str, ...]], Counter[int]] = defaultdict(Counter)
        length, last = self._length(lesson), len(self._week.periods)
        for card in cards:
            weeks, terms = (
                (masks(card, name, LONGEST) or self.allowed(lesson, name))[0] for name in ("weeks", "terms")
            )
            rooms = tuple(ids(card, "classroomids", self._rooms))
            if (period := self._week.period_of(card)) is not None:
                for day in self._week.days_of(card):
                    end = min(last, period + length) if self.one_card_each else period + 1
                    alike[day, weeks, terms, rooms].update(range(period, end))
        for (day, *rest), periods in sorted(alike.items(), key=lambda pair: (pair[0][0], min(pair[1]))):
            yield from (Run(day, start, size, *rest) for start, size in _stretches(periods, length))  # type: ignore[arg-type]


def _stretches(periods: Mapping[int, int], longest: int) -> Iterator[tuple[int, int]]:
    """Start and length of each run of adjacent periods. A period that is there twice is in two runs."""
    left = Counter(periods)
    for start in sorted(left):
        while left[start]:
            size = 0
            while size < longest and left[start + size]:
                left[start + size] -= 1
                size += 1
            yield start, size


def _lengths(periods: int, longest: int) -> list[int]:
    whole, rest = divmod(periods, longest)
    return [longest] * whole + [rest] * (rest > 0)
