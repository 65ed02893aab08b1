"""The names in a cell as people type them: "Iolanda / Breno", "Prof. Tales", "6A e 6B", "6º A, B e C", "A definir"."""

from __future__ import annotations

import re
from collections.abc import Callable

from timetable.exchange.spreadsheets.lexicon import FIRST_NAMES, SURNAMES, TITLE, UNDECIDED
from timetable.exchange.spreadsheets.words import Names, fold, in_quotes, split, tidy, unquote

_AND = re.compile(r" (?:e|E|and|&|\+) ")
_HOURS = re.compile(
    r"(?i) ?\( ?\d+([.,]\d+)? ?(h|hs|h/a|aulas?)? ?\)(,| e | E | and )?"
)  # SIGAA gives each teacher's share: "(60h)"
_CLASS = re.compile(r"(.*\d.*?)((?<![A-Za-z])[A-Za-z])")

# Asked about a text that may be one person or several, with the likelier answer. Says whether it is several.
Doubt = Callable[[str, bool], bool]


def is_undecided(text: str) -> bool:
    return bool(UNDECIDED.fullmatch(fold(text)))


def without_title(name: str) -> str:
    found = TITLE.match(name)
    return name[found.end() :] if found and len(name) > found.end() + 1 and not name[found.end()].isdigit() else name


def teachers_in(text: str, known: Names, doubt: Doubt) -> list[str]:
    found: list[str] = []
    for part in split(text, ";\n"):
        if in_quotes(part) or known.find(part) or is_undecided(part):
            found.append(unquote(part))
            continue
        for piece in filter(None, map(tidy, re.split(r"[/|]| - (?=Prof)", _HOURS.sub("/", part)))):
            names = [name for name in map(tidy, _AND.sub(",", piece).split(",")) if name]
            names = _with_surnames_joined(names) if len(names) > 2 else names
            several = len(names) > 1 and not known.find(piece)
            if several and not all(map(known.find, names)) and (likely := _several_people(names, piece)) is not None:
                several = doubt(piece, likely)
            found += names if several else [piece]
    return [name if known.find(name) else without_title(name) for name in found]


def _with_surnames_joined(names: list[str]) -> list[str]:
    """In "Rui, Ana Lima e Silva" the last word belongs to Ana."""
    if " " in names[-2] and fold(names[-1]) in SURNAMES:
        return [*names[:-2], f"{names[-2]} e {names[-1]}"]
    return names


def _several_people(names: list[str], text: str) -> bool | None:
    """None if they surely are. "Maria de Souza e Silva" and "Souza, Ana" are one person each."""
    words = [fold(without_title(name)).split() for name in names]
    if len(names) > 2 or all(name[0] in FIRST_NAMES for name in words):
        return None
    if "," in text:
        return words[0][0] in FIRST_NAMES or not (words[0][-1] in SURNAMES or len(words[0]) < len(words[1]))
    return not (
        len(words[0]) > 1 and (words[1][0] in SURNAMES or (len(words[1]) == 1 and words[1][0] not in FIRST_NAMES))
    )


def classes_in(text: str, known: Names) -> list[str]:
    found: list[str] = []
    for part in split(text, ";\n"):
        if in_quotes(part) or known.find(part):
            found.append(unquote(part))
            continue
        for piece in filter(None, map(tidy, part.split(","))):
            for name in [piece] if known.find(piece) else _class_list(piece, known, bool(found)):
                stem = _CLASS.fullmatch(found[-1]) if found and len(name) == 1 and name.isalpha() else None
                found.append(stem[1] + name if stem and not known.find(name) else name)
    return found


def _class_list(text: str, known: Names, continues: bool) -> list[str]:
    """ "6A e 6B" is two classes; "Redes e Sistemas 1" and "ADM 2027/1" are one."""
    for separator in (r" (?:e|and) | ?[/+&] ?", r" E ", r" - | "):
        names = [name for name in map(tidy, re.split(separator, text)) if name]
        shapes = {re.sub(r"[^\W\d]+", "a", re.sub(r"\d+", "0", name)) for name in names}
        alike = (
            len(shapes) == 1
            and "0" in min(shapes)
            and (min(shapes) != "0" or min(map(len, names)) == max(map(len, names)) > 2)
        )
        lettered = separator != r" - | " and all(len(name) == 1 and name.isalpha() for name in names[1:])
        numbered = (
            separator == r" (?:e|and) | ?[/+&] ?" and " e " in text and all(re.search(r"\d", name) for name in names)
        )
        first_fits = (
            bool(_CLASS.fullmatch(names[0]) or (len(names[0]) == 1 and (continues or names[0].isalpha())))
            if names
            else False
        )
        if len(names) > 1 and (all(map(known.find, names)) or alike or numbered or (lettered and first_fits)):
            return names
    return [text]
