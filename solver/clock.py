"""The time of day of each period, by the term's own bells or by those of a lesson's classes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import combinations, pairwise
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from solver.problem import Bell, Period, Problem

Span = tuple[int, int]  # start and end, in minutes after midnight
BellNames = tuple[str | None, ...]  # whose bells a lesson runs by; None is the term's own periods
DAY = 24 * 60


def minutes_of(time: str) -> int:
    return int(time[:2]) * 60 + int(time[3:])


def time_of(minutes: int) -> str:
    return f"{minutes // 60:02}:{minutes % 60:02}"


def overlap(a: Span | None, b: Span | None) -> bool:
    return a is not None and b is not None and a[0] < b[1] and b[0] < a[1]


class Clock:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._periods: dict[BellNames, tuple[Span | None, ...]] = {(None,): _spans(problem.periods)}
        self._periods |= {(row.name,): _spans(row.periods) for row in problem.bells}

    def periods(self, bells: BellNames = (None,)) -> tuple[Span | None, ...]:
        """Each period from the earliest start to the latest end of these bells. None where a time is not given."""
        if bells not in self._periods:
            self._periods[bells] = tuple(map(_widest, zip(*(self._periods[(name,)] for name in bells), strict=True)))
        return self._periods[bells]

    def span(self, bells: BellNames, period: int, length: int = 1) -> Span | None:
        """From the start of a lesson's first period to the end of its last."""
        periods = self.periods(bells)
        first, last = periods[period], periods[period + length - 1]
        return (first[0], last[1]) if first and last else None

    def pause_after(self, bells: BellNames, period: int) -> int:
        """The minutes between this period and the next: 0 after the last, and where a time is not given."""
        here, following = (*self.periods(bells), None)[period : period + 2]
        return max(0, following[0] - here[1]) if here and following else 0

    @cached_property
    def complete(self) -> bool:
        """Whether every period has a start and an end."""
        return None not in self.periods()

    @cached_property
    def overlaps(self) -> bool:
        """False if lessons that share no period never overlap on the clock, as in most terms."""
        names = dict.fromkeys((None, *(group.bells for group in self.problem.groups)))
        columns = zip(*(self._periods[(name,)] for name in names), strict=True)
        spans = [span for column in columns if (span := _widest(filter(None, column)))]
        return any(later[0] < earlier[1] for earlier, later in combinations(spans, 2))

    @cached_property
    def day_starts(self) -> tuple[int, ...]:
        """Each day's midnight, in minutes after the first day's. Without `calendar.weekdays`, no day is skipped."""
        found = [0]
        for weekday, following in pairwise(self._weekdays or range(len(self.problem.days))):
            found.append(found[-1] + ((following - weekday) % 7 or 7) * DAY)
        return tuple(found)

    @cached_property
    def cycle(self) -> int | None:
        """The minutes after which the first day comes again. Known only from `calendar.weekdays`."""
        return (self.day_starts[-1] // (7 * DAY) + 1) * 7 * DAY if self._weekdays else None

    @property
    def _weekdays(self) -> tuple[int, ...]:
        return self.problem.calendar.weekdays if self.problem.calendar else ()


def _spans(periods: Sequence[Period | Bell]) -> tuple[Span | None, ...]:
    return tuple((minutes_of(row.start), minutes_of(row.end)) if row.start and row.end else None for row in periods)


def _widest(spans: Iterable[Span | None]) -> Span | None:
    given = list(spans)
    known = [span for span in given if span]
    if not known or len(known) < len(given):
        return None
    return min(span[0] for span in known), max(span[1] for span in known)
