"""What a heading, or a tab's name, says about the rows under it: "Turma: Módulo 1", "6º A - Manhã", "Prof. Iolanda"."""

from __future__ import annotations

import re
from collections.abc import Iterator

from timetable.exchange.spreadsheets.context import Context
from timetable.exchange.spreadsheets.layouts.area import Area, Line, Value
from timetable.exchange.spreadsheets.layouts.contents import is_sure_class, looks_in, looks_of
from timetable.exchange.spreadsheets.layouts.header_words import is_generic_title, is_header_word, meanings_of
from timetable.exchange.spreadsheets.lexicon import LETTERHEAD, TITLE
from timetable.exchange.spreadsheets.words import fold, tidy

Labels = dict[str, Value]  # by meaning, or by one of the two keys below for a name whose meaning is not said
HEADING, TAB = "heading", "tab"
_LABELLED = ("class", "teacher", "course", "subject", "room", "grade", "shift", "day", "name")
_PIECES = re.compile(r"\s[-–—|/·]\s|[\n|()_]|\s{2,}")
_KEY = re.compile(r"((?:nome d[oa] )?[^\W\d]+(?:\(a\))?\.?) ?: ?", re.I)


def _meaning_of_key(key: str) -> str | None:
    meanings = meanings_of(key) if is_header_word(key) else ()
    return next((meaning for meaning in meanings[:1] if meaning in _LABELLED), None)


def _keyed(key: str, value: str) -> Iterator[tuple[str, str]]:
    meaning = _meaning_of_key(key)
    if fold(key).startswith("period"):
        meaning = "shift" if "shift" in looks_of(value) else "grade"
    if meaning and value and "year" not in looks_of(value):
        yield HEADING if meaning == "name" else meaning, value


def labels_in(text: str, context: Context) -> Iterator[tuple[str, str]]:
    """Each meaning with its text."""
    for piece in filter(None, map(tidy, _PIECES.split(re.sub(r"(?i)\(a\)", "", text[:400])))):
        before, *pairs = _KEY.split(piece)
        yield from _unkeyed(before.strip(" ,;-"), context)
        for key, value in zip(pairs[::2], pairs[1::2], strict=True):
            value = value.strip(" ,;-")
            if _meaning_of_key(key) or fold(key).startswith("period"):
                yield from _keyed(key, value)
            elif is_generic_title(key):
                yield from _unkeyed(value, context)


def _unkeyed(text: str, context: Context) -> Iterator[tuple[str, str]]:
    """Passes over the words of a title, as in "Horário da turma 6A", until the rest is something."""
    words = [] if LETTERHEAD.fullmatch(fold(text)) else text.split()
    if len(words) > 1 and "shift" in looks_of(words[-1]):
        yield "shift", words.pop()
    while words:
        rest = " ".join(words)
        looks = looks_in(rest, context)
        keyed = _meaning_of_key(words[0]) if len(words) > 1 and not is_generic_title(" ".join(words[1:])) else None
        if any(context.names[table].find(rest) for table in ("groups", "teachers", "courses")):
            yield next(look for look in ("class", "teacher", "course") if look in looks), rest
        elif (
            fold(words[0]) in ("turma", "class")
            and len(words) > 1
            and (keyed or words[1][0].isdigit() or len(words[1]) == 1)
        ):
            yield "class", rest if re.fullmatch(r"\S+ \d\d?", rest) else " ".join(words[1:])  # "1" alone is no name
        elif len(words) == 2 and _meaning_of_key(words[0]) == "teacher" and re.fullmatch(r"\d{1,3}", words[1]):
            yield "teacher", rest  # a post that has no name yet
        elif is_sure_class(rest):
            yield "class", rest
        elif look := next(
            (look for look in ("grade", "shift", "room") if look in looks and not is_header_word(rest)), None
        ):
            yield look, rest
        elif "day" in looks and not re.search(r"\da\b", rest) and len(rest) > 2 and not is_generic_title(rest):
            yield "day", rest
        elif keyed in ("teacher", "course") or (TITLE.match(rest) and not is_generic_title(rest)):
            yield keyed or "teacher", re.sub(r"(?i)^(de|em|of|in) ", "", " ".join(words[1:]) or rest)
        elif is_generic_title(words[0]) and not (words[0][0].isdigit() and "class" in looks):
            words.pop(0)
            continue
        else:
            yield HEADING, rest
        return


def labels_of(line: Line, area: Area, context: Context) -> Labels:
    """A key and its value may be in two cells side by side."""
    found: Labels = {}
    cells = list(line.distinct.items())
    while cells:
        position, text = cells.pop(0)
        if cells and is_header_word(text) and not is_header_word(cells[0][1]):
            position, value = cells.pop(0)
            pairs = list(_keyed(text.rstrip(": "), tidy(value)))
        else:
            pairs = list(labels_in(text, context))
        found |= {meaning: area.value(value, line.index, position) for meaning, value in pairs}
    return found


def is_keyed(line: Line) -> bool:
    """Whether the line begins like "Turma: 6A", in one cell or two."""
    found = _KEY.match(line.first)
    return bool(found and _meaning_of_key(found[1])) and not all(map(is_header_word, line.distinct.values()))


def is_title(line: Line) -> bool:
    """Also "Ano letivo: 2027", with perhaps a date beside it."""
    return (
        line.is_lone
        or is_keyed(line)
        or (len(line.distinct) < 3 and bool(re.match(r"[^\W\d][\w ]{2,20}: \d", line.first)))
    )


def labels_of_tab(area: Area, context: Context) -> Labels:
    found = {TAB if meaning == HEADING else meaning: text for meaning, text in labels_in(area.tab.name, context)}
    if area.tab.name.isdigit() and "year" not in looks_of(area.tab.name):  # the class 101
        found[TAB] = area.tab.name
    return {meaning: Value(text, area.tab.label) for meaning, text in found.items()}


def with_labels(labels: Labels, new: Labels) -> Labels:
    """A new class ends what was said under the last class, and keeps what was said above it."""
    kept: Labels = {}
    for meaning, value in labels.items():
        if meaning in new and meaning != HEADING and value.row:
            break
        kept[meaning] = value
    return {meaning: value for meaning, value in kept.items() if meaning not in new} | new
