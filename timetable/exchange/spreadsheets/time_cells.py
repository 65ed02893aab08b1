"""Kinds of cell that hold days, periods and lengths of lessons."""

from __future__ import annotations

import re
from itertools import chain
from typing import Any

from solver import limits
from solver.messages import Text
from timetable.exchange.spreadsheets.cells import EMPTY_LIST, TEXT, Codec, several
from timetable.exchange.spreadsheets.context import Context
from timetable.exchange.spreadsheets.week import SHIFTS, WEEKDAYS, read_clock, shift_of, weekday_of
from timetable.exchange.spreadsheets.words import CellError, fold, quoted, split, tidy

_NO_WEEKDAY = Text('"{value}" is not a day of the week')
_NO_BLOCKS = Text('"{value}" is not a list of lengths like 4+2+2 or 3x2')


def _read_weekday(text: str, context: Context) -> int:
    if (weekday := weekday_of(text)) is None:
        raise CellError(_NO_WEEKDAY.fill(value=quoted(text)))
    return weekday


def _read_shift(text: str, context: Context) -> str:
    known = [period["shift"] for period in context.week.periods if period.get("shift")]
    alike = (shift for shift in (*known, *SHIFTS) if shift_of(shift) == shift_of(text))
    return tidy(text) if tidy(text) in known else next(alike, None) or str(TEXT.read(text, context))


def _read_blocks(text: str, context: Context) -> list[int]:
    lengths: list[int] = []
    for part in re.split("[+;]", fold(text)) if tidy(text) != EMPTY_LIST else ():
        found = re.fullmatch(r"(?:([1-9][0-9]{0,3}) ?[x×*] ?)?([1-9][0-9]?)", part.strip())
        if not found or len(lengths) > limits.MAX_LESSONS:
            raise CellError(_NO_BLOCKS.fill(value=quoted(text)))
        lengths += [int(found[2])] * int(found[1] or 1)
    return lengths


def _flat(codec: Codec, text: str, context: Context) -> list[Any]:
    return list(chain.from_iterable(codec.read(text, context)))


CLOCK = Codec(Text("A time like 07:30"), lambda text, _: read_clock(text))
WEEKDAY = Codec(
    Text("Monday to Sunday"),
    _read_weekday,
    lambda value, context: WEEKDAYS[value].say(context.language),
    WEEKDAYS,
)
SHIFT = Codec(
    Text("morning, afternoon, evening, or a name of your own"),
    _read_shift,
    lambda value, context: SHIFTS[value].say(context.language) if value in SHIFTS else value,
)
SHIFT_NAMES = several(SHIFT)
BLOCKS = Codec(
    Text("The length of each lesson, like 4+2+2"),
    _read_blocks,
    lambda value, _: "+".join(map(str, value)) or EMPTY_LIST,
)
DAY = Codec(
    Text("A day, like Monday or Mon"),
    lambda text, context: context.week.day(text),
    lambda value, context: context.week.days[value],
)
PERIOD = Codec(
    Text("A period's start (07:30) or number"),
    lambda text, context: context.week.period(text),
    lambda value, context: context.week.start_of(value),
)
DAYS = several(DAY)
_SPANS = several(Codec(PERIOD.hint, lambda text, context: context.week.span(text), PERIOD.write))
PERIODS = Codec(_SPANS.hint, lambda text, context: _flat(_SPANS, text, context), _SPANS.write)
_STRETCHES = several(Codec(TEXT.hint, lambda text, context: context.week.times(text)))
TIMES = Codec(
    Text("Like: Mon 07:30; Tue 09:10-10:50; Wed afternoon; Fri"),
    lambda text, context: _flat(_STRETCHES, text, context),
    lambda value, context: _STRETCHES.write(context.week.say_times(value), context),
)


def _read_windows(text: str, context: Context) -> list[Any]:
    windows = split(text, "|") if tidy(text) != EMPTY_LIST else []
    return [TIMES.read(window, context) for window in windows]


WINDOWS = Codec(
    Text("Lists of times, with | between them"),
    _read_windows,
    lambda value, context: " | ".join(str(TIMES.write(window, context)) for window in value) or EMPTY_LIST,
)
