"""Days and times in words: "seg", "2ª", "Monday"; "7h30", "07:30"; "ter 7h30-9h10", "sex tarde"."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any

from solver.messages import Text
from timetable.exchange.spreadsheets.words import CellError, Names, Numeric, bare, fold, quoted, tidy
from timetable.terms.time_codes import period_places, shift_named

WEEKDAYS = (
    Text("Monday"),
    Text("Tuesday"),
    Text("Wednesday"),
    Text("Thursday"),
    Text("Friday"),
    Text("Saturday"),
    Text("Sunday"),
)
_CLOCK = re.compile(r"(\d{1,2}) ?(?:[:h.] ?(\d\d)(?::00)? ?(?:h|hs|m|min)?|h|hs|horas?|(?=[ap]))? ?([ap])?(?:\.?m\.?)?")
_ORDINAL = re.compile(r"(?:aula |periodo |period |#)?([0-9]{1,2})\.?(?:[oa]|st|nd|rd|th)?(?: aula| periodo| period)?")
_UNTIL = re.compile(r" ?- ?| (?:as|a|ate|to) ")
_MOST_TIMES = 500_000  # three letters stand for a whole day, so a small file can name very many

_TOO_MANY = Text("the sheets name more than {most} times in all")
_NO_DAY = Text('"{value}" is not a day of this term')
_NO_CLOCK = Text('"{value}" is not a time like 07:30 or 7h30')
_NO_PERIOD = Text('"{value}" is not the start, number or name of a period; they are {periods}')
_NOTHING_BETWEEN = Text('no period lies from "{start}" to "{end}"')


@lru_cache(maxsize=4096)
def weekday_of(text: str) -> int | None:
    word = re.sub("(feira|f)$", "", bare(text))
    if re.fullmatch("[2-6][ao]", word):
        return int(word[0]) - 2
    names = ((number, bare(name)) for number, day in enumerate(WEEKDAYS) for name in day.translations)
    return next((number for number, name in names if len(word) >= 3 and name.startswith(word)), None)


def shift_of(text: str) -> str:
    """Two spellings of one shift give the same word."""
    return shift_named(bare(text)) or fold(text)


def clock_of(text: str) -> str | None:
    if isinstance(text, Numeric):  # a time that lost its format is a fraction of a day
        minutes = float(text) * 24 * 60
        whole = 0 < minutes < 24 * 60 - 1 and abs(minutes - round(minutes)) < 0.01
        return "{:02}:{:02}".format(*divmod(round(minutes), 60)) if whole else None
    found = _CLOCK.fullmatch(fold(text))
    if not found or fold(text).isdigit():
        return None
    hour, minute = int(found[1]), int(found[2] or 0)
    if found[3]:
        hour = hour % 12 + (12 if found[3] == "p" else 0) if hour <= 12 else 24
    return f"{hour:02}:{minute:02}" if hour < 24 and minute < 60 else None


def read_clock(text: str) -> str:
    if clock := clock_of(text):
        return clock
    raise CellError(_NO_CLOCK.fill(value=quoted(text)))


def ordinal_of(text: str) -> int | None:
    found = _ORDINAL.fullmatch(fold(text))
    return int(found[1]) if found else None


def runs(times: Iterable[Sequence[int]]) -> Iterator[tuple[int, int, int]]:
    """The day, first and last period of each stretch of consecutive times."""
    run = None
    for day, period in times:
        if run and (day, period - 1) == (run[0], run[2]):
            run = (day, run[1], period)
            continue
        if run:
            yield run
        run = (day, period, period)
    if run:
        yield run


class Week:
    """The days and periods of one document."""

    def __init__(self, document: Mapping[str, Any]) -> None:
        self.days: list[str] = list(document["days"])
        self.periods: list[Mapping[str, str]] = list(document["periods"])
        self.names = Names(self.days)
        self.times_read = 0
        self.weekdays = document.get("calendar", {}).get("weekdays") or [weekday_of(day) for day in self.days]
        self.starts = [period.get("start", "") for period in self.periods]
        self.ends = [period.get("end", "") for period in self.periods]
        self.places = period_places((period.get("shift"), period.get("start")) for period in self.periods)
        self.has_clock = all("" < start < end for start, end in zip(self.starts, self.ends, strict=True)) and all(
            earlier.get("end", "") <= later.get("start", "") for earlier, later in pairwise(self.periods)
        )

    def find_day(self, text: str) -> int | None:
        if (name := self.names.find(text)) is not None:
            return self.days.index(name)
        weekday = weekday_of(text)
        return self.weekdays.index(weekday) if weekday is not None and self.weekdays.count(weekday) == 1 else None

    def days_on(self, day: int | str) -> list[int]:
        """Those of a weekday, which has several in a cycle of two weeks; or the one of that name."""
        if isinstance(day, str):
            return [self.day(day)]
        return [number for number, weekday in enumerate(self.weekdays) if weekday == day]

    def day(self, text: str) -> int:
        if (day := self.find_day(text)) is None:
            raise CellError(self.names.suggest(_NO_DAY.fill(value=quoted(text)), text))
        return day

    def start_of(self, period: int) -> str:
        return self.starts[period] if self.has_clock else str(period + 1)

    def end_of(self, period: int) -> str:
        return self.ends[period] if self.has_clock else str(period + 1)

    def period(self, text: str) -> int:
        """By its start, its number from 1, or its name."""
        if (clock := clock_of(text)) in self.starts:
            return self.starts.index(clock)
        if (number := ordinal_of(text)) and number <= len(self.periods):
            return number - 1
        names = [fold(period.get("name", "")) for period in self.periods]
        if fold(text) in names:
            return names.index(fold(text))
        known = [self.start_of(period) for period in range(len(self.periods))]
        raise CellError(_NO_PERIOD.fill(value=quoted(text), periods=known))

    def between(self, start: str, end: str) -> list[int]:
        """The periods that overlap two clock times, or from one period to another. A blank side is open."""
        everything = range(len(self.periods))
        opens, closes = (clock_of(text) if all(self.starts) else None for text in (start, end))
        if opens:
            after = [p for p in everything if self.starts[p] >= opens or self.ends[p] > opens]
        else:
            after = list(everything[self.period(start) if tidy(start) else 0 :])
        if closes:
            found = [p for p in after if self.starts[p] < closes]
        else:
            last = self.period(end) if tidy(end) else everything[-1]
            found = [p for p in after if p <= last]
        if not found:
            raise CellError(_NOTHING_BETWEEN.fill(start=quoted(start), end=quoted(end)))
        return found

    def span(self, text: str) -> list[int]:
        """One period, a range of them, or a shift. Nothing stands for the whole day."""
        if not tidy(text):
            return list(range(len(self.periods)))
        try:
            return [self.period(text)]
        except CellError:
            wanted = shift_of(text)
            if shift := [p for p, period in enumerate(self.periods) if shift_of(period.get("shift", "")) == wanted]:
                return shift
            sides = _UNTIL.split(re.sub("^(das|de|from) ", "", fold(text)))
            if len(sides) != 2 or not all(sides):
                raise
        return self.between(*sides)

    def times(self, text: str) -> list[list[int]]:
        """A day, and then a span."""
        words = tidy(text).split(" ")
        for count in range(min(len(words), 40), 0, -1):
            day = self.find_day(text if count == len(words) else " ".join(words[:count]))
            if day is not None:
                periods = self.span(" ".join(words[count:]))
                self.times_read += len(periods)
                if self.times_read > _MOST_TIMES:
                    raise CellError(_TOO_MANY.fill(most=_MOST_TIMES))
                return [[day, period] for period in periods]
        raise CellError(self.names.suggest(_NO_DAY.fill(value=quoted(words[0])), words[0]))

    def say_times(self, times: Iterable[Sequence[int]]) -> list[str]:
        return [
            f"{self.days[day]} {self.start_of(first)}" + (f"-{self.end_of(last)}" if last > first else "")
            for day, first, last in runs(times)
        ]
