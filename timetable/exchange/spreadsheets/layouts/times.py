"""The days and periods of the term that an entry's cells name."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace

from solver.messages import Text
from timetable.exchange.spreadsheets.layouts.area import Value
from timetable.exchange.spreadsheets.layouts.contents import is_blank, looks_of
from timetable.exchange.spreadsheets.layouts.entries import Entry
from timetable.exchange.spreadsheets.layouts.interpretation import Interpretation
from timetable.exchange.spreadsheets.layouts.meanings import TIME_MEANINGS
from timetable.exchange.spreadsheets.time_phrases import Span, When, minutes_of, read_times
from timetable.exchange.spreadsheets.week import Week
from timetable.exchange.spreadsheets.words import fold, quoted
from timetable.terms.time_codes import part_of_day

LONGEST_BREAK = 25  # minutes
LONGEST_PERIOD = 75  # minutes: a longer stretch of the clock is several periods

_NO_TIME = Text(
    '"{value}" is not understood as days or times, such as "Mon to Wed", "Tue morning", "Thu 07:30-09:10" or "35T23"'
)
_WHICH_MONDAY = Text("The days are numbers. Which is Monday?")
_DAY_LETTERS = {letter: weekday for weekday, letter in enumerate("MTWRF")}
_MONDAYS = {number: Text(number, wordings={}) for number in "210"}
_WHICH_DASH = Text('Which days are "{value}"?')
_DASHES = {
    "range": Text("Those and the days between"),
    "pair": Text("Only those two"),
}
_OTHER_CLOCK = Text("The file has a lesson at {start}, when no period of the term starts. How are its times matched?")
_MATCHES = {
    "order": Text("In order: the first of a shift is its first period"),
    "nearest": Text("Each with the nearest period"),
}


class TimeReader:
    """Reads the time cells of one layout. What it cannot read is a fault."""

    def __init__(self, source: Interpretation) -> None:
        self.source = source
        self._monday: int | None = None

    def of_entry(self, entry: Entry) -> list[When] | None:
        """What its day, period, shift and axis cells say together. Repeated columns ("Day 2") add more."""
        axes = entry.values.get("axis", [])
        columns = {meaning: entry.values[meaning] for meaning in TIME_MEANINGS if meaning in entry.values}
        found: list[When] = []
        for index in range(max(map(len, columns.values()), default=1)):
            cells = [(meaning, values[min(index, len(values) - 1)]) for meaning, values in columns.items()]
            if any(len(columns[meaning]) > 1 for meaning, _ in cells) and not any(
                v.text for m, v in cells if len(columns[m]) > 1
            ):
                continue
            whens = self._together(
                [*(("axis", value) for value in axes), *cells], "day" not in columns and "times" not in columns
            )
            if whens is None:
                return None
            found += whens
        return found

    def _together(self, cells: list[tuple[str, Value]], axis_has_days: bool) -> list[When] | None:
        whens = [When()]
        for meaning, value in cells:
            if is_blank(value.text):
                continue
            lacks_day = not whens[0].days and (meaning in ("day", "times") or (meaning == "axis" and axis_has_days))
            parts = self.of_cell(value, lacks_day, meaning == "day")
            if parts is None:
                return None
            join = _ending_at if meaning == "end" else When.narrowed
            whens = [join(when, part) for when in whens for part in parts][:200]
        return [when for when in whens if when != When()]

    def of_cell(self, value: Value, days: bool, only_days: bool = False) -> tuple[When, ...] | None:
        if (name := self.source.context.week.names.find(value.text)) and "when" not in looks_of(value.text):
            return (When((name,)),)
        if only_days and re.fullmatch(r"[0-7]([ ,;/e]+[0-7])*", value.text):
            return (When(tuple((int(digit) - self._first_day()) % 7 for digit in re.findall(r"\d", value.text))),)
        if only_days and value.text in _DAY_LETTERS:
            return (When((_DAY_LETTERS[value.text],)),)
        found = read_times(value.text, days, letters=True)
        if found is None:
            self.source.review.fail(value.place, _NO_TIME.fill(value=quoted(value.text)))
        elif "-" in fold(value.text) and (pair := read_times(value.text, days, True, dash_joins=True)) != found:
            whole_week = any(len(when.days) > 4 for when in found)
            default = "range" if whole_week or self.source.kind != "timetable" else "pair"
            if (
                self.source.decide(("dash", default), _WHICH_DASH.fill(value=quoted(value.text)), _DASHES, default)
                == "pair"
            ):
                return pair
        return found

    def _first_day(self) -> int:
        if self._monday is None:
            days = (guess for guess in self.source.guesses.values() if guess.meaning == "day")
            digits = {digit for guess in days for text in guess.contents.texts for digit in re.findall(r"\d", text)}
            default = "0" if "0" in digits else "1" if "1" in digits else "2" if digits & {"6", "7"} else None
            self._monday = int(self.source.decide("monday", _WHICH_MONDAY, _MONDAYS, default))
        return self._monday


def _ending_at(when: When, last: When) -> When:
    def ended(span: Span, end: Span) -> Span:
        if span.start and (end.end or end.start):
            return replace(span, end=end.end or end.start)
        if span.numbers and end.numbers:
            return replace(span, numbers=tuple(range(span.numbers[0], max(span.numbers[0], end.numbers[-1]) + 1)))
        return replace(span, start="00:00", end=end.start) if end.start and not span.numbers else span

    return (
        replace(when, spans=tuple(ended(span, last.spans[-1]) for span in when.spans or (Span(),)))
        if last.spans
        else when
    )


def is_a_break(when: When, week: Week) -> bool:
    """A grid's row for the break has its clock too, and a double that goes on after it may be merged across it."""
    span = when.spans[0] if len(when.spans) == 1 else Span()
    if not (span.start and span.end) or span.start in week.starts:
        return False
    return 0 < minutes_of(span.end) - minutes_of(span.start) <= LONGEST_BREAK


def is_one_period(span: Span) -> bool:
    """Whether the clock gives a period, and not a stretch of several."""
    return bool(span.start) and (
        not span.end or 0 < minutes_of(span.end) - minutes_of(span.start or "") <= LONGEST_PERIOD
    )


class PeriodFinder:
    """Finds the periods of spans. It is given all of a layout's, since the school may count or ring in its own way."""

    def __init__(self, source: Interpretation, week: Week, whens: Iterable[When]) -> None:
        self.source, self.week = source, week
        self.parts: dict[str, list[int]] = defaultdict(list)
        for period, (part, _) in enumerate(week.places):
            self.parts[part].append(period)
        spans = {span for when in whens for span in when.spans}
        self.by_start = self._match_clock(
            sorted({s.start for s in spans if s.start and is_one_period(s) and not s.numbers})
        )
        numbers: dict[str, set[int]] = defaultdict(set)
        for span in spans:
            if span.shift and not span.coded:
                numbers[span.shift].update(span.numbers)
        # The shifts whose periods go on counting from the one before: "6ª" is then the afternoon's first.
        self.counting_on = {
            part
            for part, found in numbers.items()
            if found
            and {number - 1 for number in found} <= set(self.parts[part])
            and self.parts[part][0]
            and max(found) > len(self.parts[part])
        }

    def _match_clock(self, starts: list[str]) -> dict[str, int | None]:
        known = self.week.starts
        strange = [start for start in starts if start not in known]
        if not strange:
            return {start: known.index(start) for start in starts}
        nearest: dict[str, int | None] = {}
        in_order: dict[str, int | None] = {}
        for part in {part_of_day(None, start) for start in starts}:
            own, periods = [start for start in starts if part_of_day(None, start) == part], self.parts[part]
            for index, start in enumerate(own):
                close = [(abs(minutes_of(known[p]) - minutes_of(start)), p) for p in range(len(known)) if known[p]]
                nearest[start] = min(close)[1] if close and min(close)[0] <= 25 else None
                in_order[start] = (
                    nearest[start] if set(own) <= set(known) else periods[index] if index < len(periods) else None
                )
        taken = Counter(nearest.values())
        nearest |= {start: None for start in strange if taken[nearest[start]] > 1}
        fits = None not in nearest.values() or 2 * len(strange) < len(starts)
        chosen = self.source.decide(
            "clock", _OTHER_CLOCK.fill(start=strange[0]), _MATCHES, "nearest" if fits else "order"
        )
        return nearest if chosen == "nearest" else in_order

    def periods(self, span: Span, shift: str | None = None, share: float = 0.5) -> list[int | None]:
        """None stands for a period that the term lacks. Numbers count within `shift` unless the span has its own.

        A stretch of the clock takes the periods of which it covers more than `share`.
        """
        week = self.week
        if span.start and span.start in week.starts and is_one_period(span) and len(span.numbers) < 2:
            return [self.by_start.get(span.start, week.starts.index(span.start))]
        if span.numbers:
            part = span.shift or (part_of_day(None, span.start) if span.start else shift)
            within = self.parts[part] if part and part not in self.counting_on else range(len(week.periods))
            if not span.shift and part and not span.start and max(span.numbers) > len(within) and span.numbers[-1] < 60:
                within = (
                    range(len(week.periods))
                    if (within and span.numbers[0] - 1 in within) or not within
                    else range(within[0], len(week.periods))
                )
            numbers = [n for n in span.numbers if n <= len(within)] if span.numbers[-1] == 60 else span.numbers
            return [within[number - 1] if number <= len(within) else None for number in numbers]
        if span.start and is_one_period(span):
            return [self.by_start.get(span.start)]
        if span.start and span.end:
            opens, closes = minutes_of(span.start), minutes_of(span.end)
            found: list[int | None] = [p for p in range(len(week.periods)) if self._covered(p, opens, closes) > share]
            return found or [None] * max(1, min(round((closes - opens) / 55), 6))
        return list(self.parts[span.shift] or [None]) if span.shift else list(range(len(week.periods)))  # type: ignore[list-item]

    def _covered(self, period: int, opens: int, closes: int) -> float:
        if not self.week.starts[period]:
            return 0
        start = minutes_of(self.week.starts[period])
        end = minutes_of(self.week.ends[period]) if self.week.ends[period] else start + 50
        return (min(end, closes) - max(start, opens) + (0.01 if start < closes and opens < end else 0)) / max(
            1, end - start
        )
