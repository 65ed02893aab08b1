"""Kinds of cell: how each is read, how it is written, and the hint that the template gives for it."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from solver import limits
from solver.messages import Text
from timetable.exchange.spreadsheets.context import Context
from timetable.exchange.spreadsheets.words import (
    CellError,
    Names,
    Numeric,
    bare,
    fold,
    in_quotes,
    printable,
    quote,
    quoted,
    tidy,
    unquote,
)
from timetable.exchange.spreadsheets.words import split as split_text

Cell = str | int | float
EMPTY_LIST = "()"

_TOO_LONG = Text("has {count} characters; the limit is {most}")
_NO_NUMBER = Text('"{value}" is not a number from {least} to {most}')
_NOT_WHOLE = Text('"{value}" is not a whole number')
_THOUSANDS = Text('"{value}" may be a thousand or a fraction: write {whole} or {fraction}')
_NO_DATE = Text('"{value}" is not a date like 2027-02-15', context="spreadsheet")
_TWO_DATES = Text('"{value}" may be day/month or month/day: write it like 2027-02-15')
_NO_CHOICE = Text('"{value}" is not one of: {choices}')
_NOT_LISTED = Text('"{value}" is not in the list')
_UNKNOWN = Text('there is no {noun} "{name}"')
_NAME_IN = Text("A name from the sheet {sheet}")
_SEVERAL = Text("{hint}; separate several with ;")
NOUNS = {
    "courses": (Text("course"), Text("Courses")),
    "subjects": (Text("subject"), Text("Subjects")),
    "teachers": (Text("teacher"), Text("Teachers")),
    "groups": (Text("class"), Text("Classes")),
    "rooms": (Text("room"), Text("Rooms")),
    "equipment": (Text("equipment", context="one kind"), Text("Equipment")),
    "offerings": (Text("offer sheet"), Text("Offer sheets")),
}
_REFERRED_TO = NOUNS | {
    "bells": (Text("set of bells"), Text("Bells", context="spreadsheet")),
    "weeks": (Text("set of weeks", context="spreadsheet"), Text("Weeks")),
}


@dataclass(frozen=True)
class Codec:
    hint: Text
    read: Callable[[str, Context], Any]
    write: Callable[[Any, Context], Cell] = lambda value, context: value
    choices: tuple[Text, ...] = ()  # for a drop-down list
    numeric: bool = False
    refers_to: str | None = None  # the table whose records the cell names
    is_list: bool = False


def _within(text: str, most: int) -> str:
    if len(text) > most:
        raise CellError(_TOO_LONG.fill(count=len(text), most=most))
    return text


def read_number(text: str, whole: bool = False, least: int = 0) -> float:
    digits = tidy(text)
    if not isinstance(text, Numeric) and re.fullmatch(r"[1-9][0-9]{0,2}[.,][0-9]{3}", digits):
        if not whole:
            raise CellError(_THOUSANDS.fill(value=digits, whole=re.sub("[.,]", "", digits), fraction=digits + "0"))
        raise CellError(_NOT_WHOLE.fill(value=digits))
    valid = isinstance(text, Numeric) or (
        re.fullmatch(r"\+?[0-9]*[.,]?[0-9]+(?:E[+-]0[0-9])?", digits[:41]) and len(digits) <= 40
    )
    value = float(digits.replace(",", ".")) if valid else -1
    if not least <= value <= limits.MAX_NUMBER:
        raise CellError(_NO_NUMBER.fill(value=quoted(text), least=least, most=limits.MAX_NUMBER))
    if whole and value != int(value):
        raise CellError(_NOT_WHOLE.fill(value=quoted(text)))
    return int(value) if value == int(value) else value


def _read_date(text: str, context: Context) -> str:
    found = re.fullmatch(r"([0-9]{1,4})[-/.]([0-9]{1,2})[-/.]([0-9]{1,4})(?:[ T]0?0:00(?::00)?)?", tidy(text))
    if found and (len(found[1]) == 4 or len(found[3]) in (2, 4)):
        day, month, year = map(int, found.groups()[:: -1 if len(found[1]) == 4 else 1])
        if len(found[1]) < 4 and not context.day_first:
            if day <= 12 and month <= 12 and day != month:
                raise CellError(_TWO_DATES.fill(value=quoted(text)))
            day, month = max(day, month), min(day, month)
        try:
            return date(year + 2000 if year < 100 else year, month, day).isoformat()
        except ValueError:
            pass
    raise CellError(_NO_DATE.fill(value=quoted(text)))


TEXT = Codec(Text("Text"), lambda text, _: _within(tidy(text), limits.MAX_NAME))
NOTE = Codec(Text("Text"), lambda text, _: _within(printable(text).strip(), limits.MAX_TEXT))
NUMBER = Codec(Text("A number"), lambda text, _: read_number(text), numeric=True)
WHOLE = Codec(Text("A whole number"), lambda text, _: read_number(text, True), numeric=True)
COUNT = Codec(WHOLE.hint, lambda text, _: read_number(text, True, 1), numeric=True)
DATE = Codec(Text("A date like 2027-02-15"), _read_date)


def choice(options: Mapping[Any, Text], also: Mapping[str, Any] | None = None) -> Codec:
    """One of a few words, in either language. `also` holds other spellings."""
    meanings = {bare(word) or word: value for word, value in (also or {}).items()}
    meanings |= {bare(word): value for value, text in options.items() for word in text.stored().values()}
    listed = Text.joined(", ", options.values())

    def read(text: str, context: Context) -> Any:
        word = bare(text) or fold(text)
        if word in meanings:
            return meanings[word]
        known = Names(option.say(context.language) for option in options.values())
        cause = _NO_CHOICE if len(options) <= 7 else _NOT_LISTED
        raise CellError(known.suggest(cause.fill(value=quoted(text), choices=listed), text))

    hint = listed if len(options) <= 7 else Text("Choose from the list")
    return Codec(hint, read, lambda value, context: options[value].say(context.language), tuple(options.values()))


FLAG = choice(
    {True: Text("yes"), False: Text("no")},
    dict.fromkeys(("y", "s", "x", "1", "true", "verdadeiro"), True)
    | dict.fromkeys(("n", "0", "false", "falso"), False),
)


def name_in(table: str) -> Codec:
    noun, title = _REFERRED_TO[table]

    def read(text: str, context: Context) -> str:
        if (name := context.names[table].find(text)) is None:
            raise CellError(context.names[table].suggest(_UNKNOWN.fill(noun=noun, name=quoted(text)), text))
        return name

    return Codec(_NAME_IN.fill(sheet=title), read, refers_to=table)


def word(vocabulary: str) -> Codec:
    """Free text that takes the spelling which the term already has, so that "Lab" and "lab" are one kind of room."""

    def read(text: str, context: Context) -> str:
        names = context.names[vocabulary]
        return names.find(text) or names.add(TEXT.read(text, context))

    return Codec(TEXT.hint, read)


def list_items(text: str, names: Names | None = None) -> list[str]:
    """What is between semicolons, commas or line breaks. One of `names` may itself hold a comma."""
    if names and names.find(text) is not None:
        return [text]
    found = []
    for part in split_text(text, ";\n"):
        whole = in_quotes(part) or (names and names.find(part) is not None)
        found += [unquote(piece) for piece in ([part] if whole else split_text(part, ","))]
    return found


def several(item: Codec) -> Codec:
    def read(text: str, context: Context) -> list[Any]:
        values, causes = [], list[Text]()
        names = context.names[item.refers_to] if item.refers_to else None
        for piece in list_items(text, names) if tidy(text) != EMPTY_LIST else ():
            try:
                values.append(item.read(piece, context))
            except CellError as error:
                causes += error.causes
                if len(causes) >= 10:
                    break
        if causes:
            raise CellError(*causes)
        return values

    def write(values: Any, context: Context) -> str:
        return "; ".join(quote(str(item.write(value, context))) for value in values) or EMPTY_LIST

    return Codec(_SEVERAL.fill(hint=item.hint), read, write, refers_to=item.refers_to, is_list=True)


def names_in(table: str) -> Codec:
    return several(name_in(table))
