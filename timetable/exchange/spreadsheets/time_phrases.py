"""Times as people write them: "terça e quinta", "seg a qua", "2ª de manhã", "todos menos sexta", "24M12"."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import groupby
from typing import Any, Literal

from timetable.exchange.spreadsheets.week import clock_of, weekday_of
from timetable.exchange.spreadsheets.words import Numeric, fold
from timetable.terms.time_codes import SHIFT_LETTERS, read_codes, shift_named

Sense = Literal["can", "cannot", "except"]
_Token = tuple[str, Any]  # its kind and value

_NO_TOKEN: _Token = ("", None)
_LONGEST = 400  # characters
_TOKEN = re.compile(
    r"(?P<clock>\d{1,2}(?:[:h.]\d\d(?::00)?(?: ?(?:hs?|min|m)\b)?| ?(?:hs?|horas?)\b"
    r"|(?= ?[ap]\.?m\b))(?: ?[ap]\.?m\b\.?)?)"
    r"|(?P<weekday>[2-6])a?\.? ?-? ?f(?:eiras?)?\b"
    r"|(?P<number>\d{1,2})(?!\d)(?P<suffix>\.?(?:[ao]s?|st|nd|rd|th)\b)?"
    r"|(?P<word>a partir|[a-z]+)(?:[- ]feiras?\b)?|(?P<sign>\S)"
)
# "MWF" and "TTh". M and T alone are shifts.
_DAY_LETTERS = re.compile(r"\b(?=\w{2})(?=[MT]*(?:[WRF]|T[uhH]))M?(?:Tu?)?W?(?:T[hH]|R)?F?(?:Sa?)?\b(?<=\w)")
_LETTERS = {
    "M": "mon",
    "T": "tue",
    "Tu": "tue",
    "W": "wed",
    "Th": "thu",
    "R": "thu",
    "F": "fri",
    "S": "sat",
    "Sa": "sat",
}
_WORDS = {
    word: kind
    for kind, words in {
        "to": "a as ao to through thru -",
        "until": "ate until till antes before",
        "after": "apos depois after",
        "all": "todos todas todo toda qualquer inteiro inteira all any every everyday daily whole sempre always",
        "daytime": "integral diurno ambos both",
        "except": "exceto menos salvo except but",
        "cannot": "nao not no cannot nunca never folga indisponivel unavailable off",
        "can": "so somente apenas only",
        "period": "aula aulas horario horarios tempo tempos periodo periodos period periods lesson lessons p",
        "comma": ",",
        "stop": "; |",
        "filler": "e ou nem de da das do dos na nas nos em pela pelo o os dia dias semana turno turnos parte pode "
        "posso disponivel and or nor the in on at from of day days week shift can available . : / + & ( ) [ ] _ '",
    }.items()
    for word in words.split()
} | {"a partir": "after"}
_ORDINALS = {
    stem + ending: number
    for number, stem in enumerate(("primeir", "segund", "terceir", "quart", "quint", "sext", "setim"), 1)
    for ending in ("a", "o")
}


@dataclass(frozen=True)
class Span:
    """A part of a day. What is not given does not narrow it."""

    shift: str | None = None  # "morning", "afternoon" or "evening"
    numbers: tuple[int, ...] = ()  # of periods, from 1
    start: str | None = None
    end: str | None = None
    coded: bool = False  # from a time code, whose numbers surely count within the shift

    def narrowed(self, other: Span) -> Span:
        numbers, start, end = self.numbers or other.numbers, self.start or other.start, self.end or other.end
        return Span(self.shift or other.shift, numbers, start, end, self.coded or other.coded)


@dataclass(frozen=True)
class When:
    """Each of the spans on each of the days. No day is every day, and no span the whole day."""

    days: tuple[int | str, ...] = ()  # weekdays from Monday as 0, or a term's own names for its days
    spans: tuple[Span, ...] = ()
    sense: Sense | None = None  # if the words themselves say so
    room: str | None = None
    dates: tuple[str, str] | None = None

    def narrowed(self, other: When) -> When:
        """What two cells of one row say together, such as a day and a period."""
        pairs = ((mine, theirs) for mine in self.spans or (Span(),) for theirs in other.spans or (Span(),))
        spans = tuple(mine.narrowed(theirs) for mine, theirs in pairs) if self.spans or other.spans else ()
        room, dates = self.room or other.room, self.dates or other.dates
        return When(self.days or other.days, spans, self.sense or other.sense, room, dates)


def read_times(
    text: str, days: bool = False, letters: bool = False, dash_joins: bool = False
) -> tuple[When, ...] | None:
    """None unless the whole text is about times.

    With `days`, "2ª" is Monday and not the second period. With `letters`, M, T and N are shifts even without a day.
    With `dash_joins`, "Seg-Qua" is those two days and not Monday to Wednesday.
    """
    if isinstance(text, Numeric) and float(text) % 1:
        return (When((), (Span(start=clock),)),) if (clock := clock_of(text)) else None
    return _read(str(text), days, letters, dash_joins) if len(text) <= _LONGEST else None


@lru_cache(maxsize=8192)
def _read(text: str, days: bool, letters: bool, dash_joins: bool) -> tuple[When, ...] | None:
    if codes := read_codes(text):
        return tuple(
            When(code.weekdays, (Span(code.shift, code.numbers, coded=True),), None, code.room, code.dates)
            for code in codes
        )
    text = _DAY_LETTERS.sub(
        lambda found: " ".join(_LETTERS[day.title()] for day in re.findall("T[uhH]|Sa?|.", found[0])), text
    )
    if re.search(r"(?<![\d:])\dA\b(?![ -]*(FEIRA|AULA))|^\d+[ºª°] ?[A-E]$", text):  # a class, not "6ª"
        return None
    tokens = _tokens(fold(text.replace("\n", ";")), days, letters)
    if not tokens or not any(kind in ("day", "span", "all") for kind, _ in tokens):
        return None
    joined = _with_ranges(tokens, dash_joins)
    return None if joined is None else tuple(_grouped(joined))


def _tokens(text: str, days: bool, letters: bool) -> list[_Token] | None:
    found = list(_TOKEN.finditer(text))
    named_day = any(match["weekday"] or _weekday(match["word"] or "") is not None for match in found)
    tokens: list[_Token] = []
    for position, match in enumerate(found):
        word, ahead = match["word"] or match["sign"] or "", found[position + 1 : position + 8]
        following = _WORDS.get(ahead[0]["word"]) if ahead else None
        if match["clock"] and (clock := clock_of(match["clock"])):
            tokens.append(("span", Span(start=clock)))
        elif match["weekday"]:
            tokens.append(("day", int(match["weekday"]) - 2))
        elif match["number"] and (number := int(match["number"])):
            before_feira = any(later["weekday"] for later in ahead) and all(kind != "span" for kind, _ in tokens)
            is_day = ((days and not named_day) or before_feira) and 2 <= number <= 6 and "a" in (match["suffix"] or "")
            is_day = is_day and not _counts_periods(ahead, bool(tokens))
            tokens.append(("day", number - 2) if is_day else ("span", Span(numbers=(number,))))
        elif word in _ORDINALS and (following == "period" or _weekday(word) is None):
            tokens.append(("span", Span(numbers=(_ORDINALS[word],))))
        elif (weekday := _weekday(word)) is not None:
            tokens.append(("day", weekday))
        elif shift := shift_named(word) or (SHIFT_LETTERS.get(word.upper()) if letters or named_day else None):
            tokens.append(("span", Span(shift)))
        elif (letters or named_day) and re.fullmatch("m[tv]n?|mn|[tv]n", word):
            tokens += [("span", Span(SHIFT_LETTERS[letter])) for letter in word.upper()]
        elif word not in _WORDS:
            return None
        elif _WORDS[word] == "daytime":
            tokens += [("span", Span("morning")), ("span", Span("afternoon"))]
        elif _WORDS[word] not in ("filler", "period") and not (word == "no" and tokens):  # "no 1º horário"
            tokens.append((_WORDS[word], word))
    return tokens


def _weekday(word: str) -> int | None:
    found = weekday_of(word)
    return weekday_of(word[:-1]) if found is None and word.endswith("s") else found


def _counts_periods(ahead: list[re.Match[str]], after_others: bool) -> bool:
    """Whether "aula" closes the numbers that follow, as in "2ª 3ª e 4ª aulas", where only the first is a day."""
    for match in ahead if after_others else ahead[:1]:
        if _WORDS.get(match["word"]) == "period":
            return True
        if not match["number"] and (match["word"] or match["sign"]) not in ("e", "a", ","):
            break
    return False


def _with_ranges(tokens: list[_Token], dash_joins: bool) -> list[_Token] | None:
    """Makes one token of "A to B", "until B" and "after A"."""
    dashes = sum(token == ("to", "-") for token in tokens)
    dashes_list_days = dash_joins or 1 < dashes == sum(kind == "day" for kind, _ in tokens) - 1
    joined: list[_Token] = []
    pending: _Token | None = None
    for kind, value in tokens:
        if kind in ("to", "until", "after"):
            pending = pending if pending and kind == "to" else (kind, value)
            continue
        before, first = joined[-1] if joined else _NO_TOKEN
        if pending and kind == before == "day" and not (pending[1] == "-" and dashes_list_days):
            joined += [("day", (first + step) % 7) for step in range(1, (value - first) % 7 + 1)]
        elif pending and kind == before == "span" and pending[0] != "after" and (whole := _range(first, value)):
            joined[-1] = ("span", whole)
        elif pending and pending[0] != "to":
            if kind != "span" or value.shift:
                return None
            joined.append(
                (
                    kind,
                    _open_ended(
                        value, pending[0] == "after", pending[1] in ("antes", "before", "apos", "depois", "after")
                    ),
                )
            )
        else:
            joined.append((kind, value))
        pending = None
    return joined


def _range(first: Span, last: Span) -> Span | None:
    if first.numbers and last.numbers and first.numbers[-1] < last.numbers[0]:
        if first.numbers[0] >= 7 and last.numbers[0] > 10:  # "das 13 às 17"
            return Span(start=f"{first.numbers[0]:02}:00", end=f"{last.numbers[0]:02}:00")
        return Span(numbers=tuple(range(first.numbers[0], last.numbers[0] + 1)))
    if first.start and not first.end and last.start:
        return Span(start=first.start, end=last.start)
    return None


def _open_ended(span: Span, onwards: bool, exclusive: bool) -> Span:
    if span.start:
        return Span(start=span.start, end="24:00") if onwards else Span(start="00:00", end=span.start)
    number = span.numbers[0]
    return Span(numbers=tuple(range(number + exclusive, 61) if onwards else range(1, number + (not exclusive))))


def _grouped(tokens: list[_Token]) -> list[When]:
    """Days and the spans beside them go together: "seg e qua de manhã, sex à tarde"."""
    found: list[When] = []
    days: list[int] = []
    spans: list[Span] = []
    sense: Sense | None = None
    opened_by = previous = ""

    def close() -> None:
        nonlocal opened_by
        if opened_by:
            found.append(When(tuple(dict.fromkeys(days)), _merged(spans), sense))
        days.clear()
        spans.clear()
        opened_by = ""

    for position, (kind, value) in enumerate(tokens):
        ahead = tokens[position + 1 : position + 3]
        if kind in ("except", "cannot") or (kind == "can" and not opened_by):
            if kind != "cannot" or ahead:  # "sexta não" is about the words before it
                close()
            sense = "except" if kind == "except" else "can" if kind == "can" else "cannot"
        elif kind == "stop" or (kind == "comma" and _parts_days(ahead) and days and not spans):
            close()
        elif kind == "all":
            opened_by = opened_by or "day"
        elif kind in ("day", "span"):
            if kind == opened_by != previous and days and spans:
                close()
            opened_by, previous = opened_by or kind, kind
            (days if kind == "day" else spans).append(value)
    close()
    return found


def _parts_days(ahead: list[_Token]) -> bool:
    """In "segunda, quarta de manhã" the morning is Wednesday's alone."""
    return [kind for kind, _ in ahead] == ["day", "span"] and bool(ahead[1][1].shift)


def _merged(spans: list[Span]) -> tuple[Span, ...]:
    """A shift, period numbers and a clock that stand together describe one span: "manhã 1ª e 2ª", "1ª 07:30"."""
    merged: list[Span] = []
    for numbered, run in groupby(spans, lambda span: bool(span.numbers)):
        group = list(run)
        if numbered:
            group = [Span(numbers=tuple(sorted({number for span in group for number in span.numbers})))]
        for span in group:
            last = merged[-1] if merged else None
            if last and not any(getattr(last, n) and getattr(span, n) for n in ("shift", "numbers", "start")):
                merged[-1] = last.narrowed(span)
            elif (
                last
                and len(spans) == 2
                and last.start
                and span.start
                and not (last.end or span.end)
                and _one_period(last, span)
            ):
                merged[-1] = replace(last, end=span.start)
            else:
                merged.append(span)
    return tuple(merged)


def minutes_of(clock: str) -> int:
    return int(clock[:2]) * 60 + int(clock[3:])


def _one_period(first: Span, second: Span) -> bool:
    """ "07:30 08:20" and "07:30/08:20" are a period's start and end."""
    return 0 < minutes_of(second.start or "") - minutes_of(first.start or "") <= 60
