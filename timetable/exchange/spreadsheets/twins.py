"""Names that are likely to be one record: "Caio N." and "Caio Nunes", "6º A" and "6A", "Port." and "Português"."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator
from enum import IntEnum

from timetable.exchange.spreadsheets.lexicon import word_set
from timetable.exchange.spreadsheets.typed_names import without_title
from timetable.exchange.spreadsheets.words import bare, fold

_PARTICLES = word_set(
    """
    de da do das dos e of and the
    """
)
_CLASS_WORDS = word_set(
    """
    ano serie turma class year grade
    """
)
_WHOLE_WORDS = word_set(
    """
    arte art web rede
    """
)  # short, but no abbreviations
_NUMERAL = re.compile(r"\d+|[ivx]{1,4}")
_ROMAN = {"i": "1", "ii": "2", "iii": "3", "iv": "4", "v": "5", "vi": "6", "vii": "7", "viii": "8"}
_SYNONYMS = {
    ("lingua", "portuguesa"): "portugues",
    ("lingua", "inglesa"): "ingles",
    ("lingua", "espanhola"): "espanhol",
}
_MOST_COMPARED = 400


class Likeness(IntEnum):
    TYPO = 1  # a letter more, fewer or out of order, as also in Marina and Mariana
    PART = 2  # one name is part of the other, as Ana is of Ana Paula
    SHORT = 3  # one abbreviates the other
    SAME = 4  # only punctuation, titles or an ordinal's sign differ


def _words(table: str, name: str) -> tuple[str, ...]:
    if table == "groups":
        name = re.sub(r"(?<=\d)(?: ?[ºª°]|[oa](?= \w))", " ", name)
    words = re.findall(r"\d+|[^\W\d_]+", fold(without_title(name) if table == "teachers" else name))
    if table == "groups":
        return tuple(word.lstrip("0") or "0" for word in words if word not in _CLASS_WORDS)
    kept = tuple(word for position, word in enumerate(words) if word not in _PARTICLES or position == len(words) - 1)
    if table != "subjects":
        return kept
    kept = tuple(_ROMAN.get(word, word) for word in kept)
    return (_SYNONYMS[kept[:2]], *kept[2:]) if kept[:2] in _SYNONYMS else kept


class Twins:
    """An index of one table's names, in which a new name finds those that it may be another spelling of."""

    def __init__(self, table: str) -> None:
        self.table = table
        self.words: dict[str, tuple[str, ...]] = {}
        self.buckets: dict[Hashable, list[str]] = defaultdict(list)

    def add(self, name: str) -> None:
        self.words[name] = _words(self.table, name)
        for key in self._keys(self.words[name]):
            self.buckets[key].append(name)

    def _keys(self, words: tuple[str, ...]) -> Iterator[Hashable]:
        """Two names are compared only if they share a key."""
        if not words:
            return
        yield words
        if self.table in ("teachers", "subjects"):
            numerals = tuple(word for word in words if word.isdigit())
            yield numerals, words[0] if self.table == "teachers" else "".join(word[0] for word in words)
            joined = "".join(words)[:60]
            if len(joined) >= 6:
                yield from {(numerals, joined[:i] + joined[i + 1 :], None) for i in range(len(joined) + 1)}

    def of(self, name: str) -> dict[str, Likeness]:
        """Only those of the closest likeness."""
        words = _words(self.table, name)
        others = {other: None for key in self._keys(words) for other in self.buckets.get(key, ())[:_MOST_COMPARED]}
        found = {other: likeness for other in others if (likeness := self._likeness(name, words, other))}
        best = max(found.values(), default=Likeness.TYPO)
        return {other: likeness for other, likeness in found.items() if likeness == best}

    def _likeness(self, name: str, words: tuple[str, ...], other: str) -> Likeness | None:
        theirs = self.words[other]
        if words == theirs:
            return Likeness.SAME if re.sub("[^+#]", "", name) == re.sub("[^+#]", "", other) else None
        if self.table == "teachers":
            found = _shortened_person(words, theirs) or _shortened_person(theirs, words)
        else:
            short = _shortened_subject(name, words, theirs) or _shortened_subject(other, theirs, words)
            found = Likeness.SHORT if short else None
        return found or (Likeness.TYPO if _mistyped(words, theirs) else None)


def _shortened_person(short: tuple[str, ...], full: tuple[str, ...]) -> Likeness | None:
    if short[0] != full[0] or len(short) > len(full):
        return None
    if len(short) > 1 and len(short[-1]) > 1 and short[-1] not in full:  # spares most pairs the rest
        return None
    rest = iter(full[1:])
    if not all(any(word == other or (len(word) == 1 and other[0] == word) for other in rest) for word in short[1:]):
        return None
    return Likeness.PART if set(short) <= set(full) else Likeness.SHORT


def _shortened_subject(name: str, short: tuple[str, ...], full: tuple[str, ...]) -> bool:
    def cut(word: str, whole: str) -> bool:
        marked = f"{word}." in fold(name) or (2 <= len(word) <= 4 and word not in _WHOLE_WORDS and len(whole) > 5)
        return word == whole or whole == word + "s" or (marked and whole.startswith(word) and not word.isdigit())

    return len(short) == len(full) and all(map(cut, short, full))


def _mistyped(first: tuple[str, ...], second: tuple[str, ...]) -> bool:
    differing = [pair for pair in zip(first, second, strict=False) if pair[0] != pair[1]]
    if len(first) != len(second) or len(differing) != 1:
        return False
    short, long = sorted(differing[0], key=len)
    if len(short) < 5 or _NUMERAL.fullmatch(short) or long == short + "a":  # Daniel and Daniela
        return False
    if len(short) == len(long):
        return any(long == short[:i] + short[i + 1] + short[i] + short[i + 2 :] for i in range(len(short) - 1))
    return any(short == long[:i] + long[i + 1 :] for i in range(len(long)))


def fullness(name: str) -> tuple[bool, int]:
    """Sorts the fuller spelling of a name last."""
    return "." not in name and len(bare(name)) > 4, sum(len(word) > 1 for word in name.split())


def capitalised(name: str, models: list[str]) -> str:
    """A name typed in one case, with each word as its better typed twins have it."""
    words = {fold(word): word for model in models for word in model.split()}
    words |= {numeral: numeral.upper() for numeral in _ROMAN}
    return " ".join(
        words.get(fold(word)) or (word.lower() if fold(word) in _PARTICLES else word.title()) for word in name.split()
    )
