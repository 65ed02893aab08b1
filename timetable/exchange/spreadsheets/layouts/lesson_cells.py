"""Cells that say several things: "Matemática - Iolanda", "6A / Sala 3", "Breno (3)"."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Iterable
from itertools import permutations

from timetable.exchange.spreadsheets import lexicon
from timetable.exchange.spreadsheets.context import Context
from timetable.exchange.spreadsheets.layouts.contents import (
    Contents,
    is_blank,
    is_sure_class,
    looks_in,
    looks_of,
    mark_of,
)
from timetable.exchange.spreadsheets.words import fold, tidy

Slot = tuple[int, int]  # how many unexplained parts a cell has, and which of them this is
_ORDER = ("subject", "teacher", "class", "room")  # what parts are, when nothing else tells
_SEPARATOR = re.compile(r"\s+[-–—|]\s*|[-–—|]\s+|\s*\n\s*|\s*[()\[\]]\s*|:\s+")
_HOURS = re.compile(
    r"(?:(?P<first>\d{1,2}(?:[.,]5)?) (?:aulas? )?)?(?P<rest>\D.*?)(?:[ =:/,] ?(?P<last>\d{1,2}(?:[.,]5)?)(?: ?aulas?"
    r"| ?h)?)?"
)
_FREE = re.compile(
    r"janela|folga|gap|((aula|horario|tempo) )?(livre|vag[ao])|sem aulas?|free( period)?|no (class|lesson)"
)
_FORTNIGHT = re.compile(r"quinzenal|fortnightly|(?:semana|sem\.?|week) [ab]")


class LessonCells:
    """`taken` are the meanings that the table supplies otherwise. With `counted`, a number is periods a week."""

    def __init__(self, texts: Iterable[str], taken: Collection[str], counted: bool, context: Context) -> None:
        self.free = [meaning for meaning in _ORDER if meaning not in taken]
        self.counted, self.context = counted, context
        self.examples: dict[Slot, list[tuple[str, str]]] = defaultdict(list)  # each part, with its whole cell
        self.found: set[str] = set()
        self.meanings: dict[Slot, str] = {}
        self._split: dict[str, list[tuple[dict[str, str], list[str]]]] = {}
        distinct = list(dict.fromkeys(texts))
        # A bare hyphen or comma also occurs inside names, so it parts a cell only if most cells have one.
        plain = [text for text in distinct if not _SEPARATOR.search(text)]
        usual = "".join(mark for mark in ",-" if 2 * sum(mark in text for text in plain) > len(distinct))
        self.weak_separators = f"[/{usual.lstrip(',') if counted else usual}]"
        for text in distinct:
            for sure, rest in self.split(text):
                self.found |= sure.keys()
                for index, part in enumerate(rest):
                    self.examples[len(rest), index].append((part, text))
        for count in sorted({count for count, _ in self.examples}, reverse=True):
            self._guess(count)

    def read(self, text: str) -> list[dict[str, str]]:
        """Each lesson in the cell, as texts by meaning."""
        lessons = []
        for sure, rest in self.split(text):
            parts = dict(sure)
            for index, part in enumerate(rest):
                meaning = self.meanings.get((len(rest), index), "note")
                if meaning == "teacher" and meaning in sure and "subject" in self.free and "subject" not in parts:
                    meaning = "subject"
                parts[meaning] = (
                    f"{parts[meaning]}{' - ' if meaning == 'subject' else '; '}{part}" if meaning in parts else part
                )
            lessons.append(parts)
        return lessons

    def split(self, text: str) -> list[tuple[dict[str, str], list[str]]]:
        """For each lesson, the parts that say what they are, and the others."""
        if text not in self._split:
            lessons = (
                [] if is_blank(text) or _FREE.fullmatch(fold(text)) or lexicon.BREAK.fullmatch(fold(text)) else [text]
            )
            for separator in ("\n", " / ", "; "):
                pieces = [piece for piece in text.split(separator) if tidy(piece)]
                if lessons == [text] and len(pieces) > 1 and all(self._is_lesson(piece) for piece in pieces):
                    lessons = pieces
            self._split[text] = [self._sorted(self._parts(lesson)) for lesson in lessons]
        return self._split[text]

    def _is_lesson(self, text: str) -> bool:
        parts = self._parts(text)
        return len(parts) > 1 and (
            self.counted
            or "subject" in looks_in(parts[0], self.context)
            or "teacher" in looks_in(parts[1], self.context)
        )

    def _parts(self, text: str) -> list[str]:
        if self.context.names["subjects"].find(text) or self.context.names["teachers"].find(text):
            return [text]
        parts = [part for part in map(tidy, _SEPARATOR.split(re.sub(r"(?i)\(a\)|(?<=prof):", "", text))) if part]
        if (
            self.counted
            and len(parts) == 1
            and (found := _HOURS.fullmatch(parts[0]))
            and (found["first"] or found["last"])
        ):
            return [*self._parts(found["rest"].strip(" ,")), found["first"] or found["last"]]
        wants = {"subject", "teacher"} <= set(self.free) or "class" in self.free
        if len(parts) == 1 and wants and not re.search(r"h/a", text):
            parts = [part for part in map(tidy, re.split(self.weak_separators, parts[0])) if part]
        if len(parts) == 1 and wants:
            parts = self._at_a_space(parts[0])
        return parts

    def _at_a_space(self, text: str) -> list[str]:
        """ "Matemática Iolanda" and "6A Arte" have nothing between their parts."""
        words = text.split()
        for cut in range(1, min(len(words), 8)):
            sides = [" ".join(words[:cut]), " ".join(words[cut:])]
            left, right = (looks_in(side, self.context) for side in sides)
            if "class" in self.free and (
                (is_sure_class(sides[0]) and len(words[cut]) > 2)
                or (is_sure_class(sides[1]) and not is_sure_class(text))
            ):
                return sides
            if (
                "teacher" in self.free
                and "subject" in left
                and "teacher" in looks_in(words[cut], self.context) | (right if "." in words[cut] else set())
            ):
                return sides
        return [text]

    def _sorted(self, parts: list[str]) -> tuple[dict[str, str], list[str]]:
        sure: dict[str, str] = {}
        rest: list[str] = []
        for index, part in enumerate(parts):
            looks, meaning = looks_of(part), None
            if self.counted and looks & {"number", "blocks"}:
                meaning = "hours"
            elif mark_of(part) and len(parts) == 1 and not self.context.names["subjects"].find(part):
                meaning = "mark"
            elif _FORTNIGHT.fullmatch(fold(part)):
                meaning = "weeks"
            elif "class" in self.free and (
                self.context.names["groups"].find(part) or is_sure_class(re.split(",| e ", part)[0])
            ):
                meaning = "class"
            elif "class" in self.free and looks >= {"class", "number"} and not self.context.names["rooms"].find(part):
                meaning = "room" if "class" in sure else "class"
            elif ("room" in looks or "number" in looks or self.context.names["rooms"].find(part)) and (
                index or "subject" not in self.free
            ):
                meaning = "room"
            elif index and is_sure_class(re.split(",| e ", part)[0]):  # the other classes of a joint lesson
                meaning = "note"
            elif lexicon.TITLE.match(part):
                meaning = "teacher"
            if meaning:
                sure[meaning] = f"{sure[meaning]}; {part}" if meaning in sure else part
            elif not is_blank(part):
                rest.append(part)
        return sure, rest

    def _guess(self, count: int) -> None:
        """The meanings, in the order that best fits the parts' looks and what the same words are in longer cells."""
        seen = {part: self.meanings[slot] for slot in self.meanings for part, _ in self.examples[slot]}
        fit: list[dict[str, float]] = []
        for index in range(min(count, len(self.free))):
            parts = [part for part, _ in self.examples[count, index]]
            contents = Contents(parts, self.context)
            again = {m: sum(seen.get(part) == m for part in parts) / len(parts) for m in self.free}
            fit.append(
                {
                    m: contents[m] + again[m] - 0.2 * (m in self.found) - 0.01 * rank * (count - index)
                    for rank, m in enumerate(self.free)
                }
            )
        best = max(
            permutations(self.free, len(fit)), key=lambda order: sum(f[m] for f, m in zip(fit, order, strict=True))
        )
        for index in range(count):
            teachers = index >= len(best) or (best[index] in ("class", "room") and fit[index].get("teacher", 0) > 0.5)
            self.meanings[count, index] = ("teacher" if "teacher" in self.free else "note") if teachers else best[index]

    @property
    def supplies(self) -> set[str]:
        return self.found | set(self.meanings.values())
