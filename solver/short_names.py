"""Short names for tight grids, where a record gives none."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import count

FITS = 8  # characters: a name this short is its own short name
_MINOR_WORDS = frozenset(("a", "o", "e", "de", "da", "do", "das", "dos", "em", "à", "and", "of", "the", "for", "to"))


def short_names(given: Mapping[str, str | None], people: bool = False) -> dict[str, str]:
    """Takes each name's own short name, or None. No derived one equals another, whatever the letter case.

    Names that would get the same short name all get a longer one, so "Ana" never stands for one of two Anas.
    """
    found = {name: short for name, short in given.items() if short}
    taken = {short.casefold() for short in found.values()}
    waiting = {name: _choices(name, people) for name in given if name not in found}
    for name in [name for name in waiting if len(name) <= FITS]:
        if name.casefold() not in taken:
            found[name] = name
            taken.add(name.casefold())
            del waiting[name]
    for _ in range(3):
        offers: dict[str, list[tuple[str, str]]] = {}
        for name, choices in waiting.items():
            short = next(choices)
            offers.setdefault(short.casefold(), []).append((name, short))
        for key, rivals in offers.items():
            if len(rivals) == 1 and key not in taken:
                name, short = rivals[0]
                found[name] = short
                taken.add(key)
                del waiting[name]
    for name, choices in waiting.items():
        found[name] = next(short for short in choices if short.casefold() not in taken)
        taken.add(found[name].casefold())
    return {name: found[name] for name in given}


def _choices(name: str, people: bool) -> Iterator[str]:
    """Three ever longer abbreviations, then the whole name, then the name with a number."""
    first, *rest = name.split() or [name]
    rest = [word for word in rest if word not in _MINOR_WORDS]
    if people:
        yield first
        yield " ".join([first, *(f"{word[0]}." for word in rest[-1:])])
        yield " ".join([first, *rest[-1:]])
    else:
        for letters in (3, 4, 6) if rest else (4, 6, FITS):
            yield " ".join(_cut(word, letters) for word in (first, *rest))
    yield name
    yield from (f"{name} {number}" for number in count(2))


def _cut(word: str, letters: int) -> str:
    """A word with a digit in it is a code, such as "101-B", and stays whole."""
    if any(map(str.isdigit, word)):
        return word
    return "-".join(part if len(part) <= letters + 1 else f"{part[:letters]}." for part in word.split("-"))
