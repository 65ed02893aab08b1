"""Kinds of cell that hold days, periods and lengths of lessons."""

from __future__ import annotations

import re
from itertools import chain
from typing import Any

from solver import limits
from solver.messages import Text
from timetable.exchange.spreadsheets.cells import EMPTY_LIST, TEXT, Codec, read_number, several
from timetable.exchange.spreadsheets.context import Context
from timetable.exchange.spreadsheets.time_phrases import read_times
from timetable.exchange.spreadsheets.week import WEEKDAYS, read_clock, shift_of, weekday_of
from timetable.exchange.spreadsheets.words import CellError, fold, quoted, split, tidy
from timetable.terms.time_codes import SHIFTS

_NO_WEEKDAY = Text('"{value}" is not a day of the week')
_NO_PERIODS = Text('"{value}" is not a number of periods, such as 4, or 2.5 for one that comes every other week')
_WITH_UNIT = re.compile(
    r"([0-9]+(?:[.,][0-9]+)?) ?(?:h ?[/-]? ?a|hs?|hrs?|horas?(?:[ -]aulas?)?|hours?|aulas?|tempos?|lessons?|periods?"
    r"|cr\w*)\.?"
    r"(?: ?(?:/|por|per|a)? ?(?:sem\w*|week))?"
)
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


def read_weekly(text: str, context: Context | None = None) -> float:
    """Periods a week, also as "5 aulas" or "4 h/a". A half is one period every other week."""
    found = _WITH_UNIT.fullmatch(fold(text))
    periods = read_number(found[1] if found else text)
    if periods * 2 % 1 or not periods:
        raise CellError(_NO_PERIODS.fill(value=quoted(text)))
    return periods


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
WEEKLY = Codec(Text("A number"), read_weekly, numeric=True)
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
_LISTED_DAYS = several(DAY)


def _read_days(text: str, context: Context) -> list[int]:
    """Also "terça e quinta" and "seg a qua"."""
    try:
        return list(_LISTED_DAYS.read(text, context))
    except CellError:
        whens = read_times(text, days=True) or ()
        days = [context.week.days_on(day) for when in whens for day in when.days]
        if not days or not all(days) or any(when.spans or when.sense for when in whens):
            raise
        return list(dict.fromkeys(chain.from_iterable(days)))


DAYS = Codec(_LISTED_DAYS.hint, _read_days, _LISTED_DAYS.write)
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
