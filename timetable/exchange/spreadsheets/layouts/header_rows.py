"""Finds the rows of an area that are headers: by their words, or as a row of days, classes or the like."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections import Counter
from typing import NamedTuple

from timetable.exchange.spreadsheets.context import Context
from timetable.exchange.spreadsheets.files import HEADER_ROWS
from timetable.exchange.spreadsheets.layouts.area import Area, Line
from timetable.exchange.spreadsheets.layouts.contents import Contents, looks_in, looks_of, mark_of
from timetable.exchange.spreadsheets.layouts.header_words import is_header_word, meanings_of
from timetable.exchange.spreadsheets.layouts.headings import is_keyed, is_title
from timetable.exchange.spreadsheets.lexicon import TOTAL
from timetable.exchange.spreadsheets.words import fold

_AXES = ("day", "times", "class", "grade", "shift", "start", "period", "subject", "teacher")
_NAMES = ("subject", "teacher", "class")
_NEVER_A_HEADER = ("number", "day", "times", "start", "class", "email", "timestamp", "shift")
_MOST_ROWS = 3  # of one header


class Section(NamedTuple):
    header: list[Line]
    body: list[Line]  # everything up to the next header


def header_words_in(line: Line) -> int:
    return sum(is_header_word(text) and not mark_of(text) for text in line.distinct.values())


class HeaderFinder:
    def __init__(self, area: Area, context: Context) -> None:
        self.area, self.context, self.lines = area, context, area.lines
        self.indexes = [line.index for line in area.lines]

    def sections(self) -> list[Section]:
        """The first has no header: it holds the titles, or the whole of a table without one."""
        sections, at = [Section([], [])], 0
        while at < len(self.lines):
            last = sections[-1]
            if not self._is_header(at, last):
                last.body.append(self.lines[at])
                at += 1
                continue
            if last.header and not last.body:  # what passed for a header was a heading
                sections.pop()
                sections[-1].body.extend(last.header)
            header = [self.lines[at]]
            for line in self.lines[at + 1 : at + _MOST_ROWS]:
                if not self._is_subheader(header[-1], line):
                    break
                header.append(line)
            sections.append(Section(header, []))
            at += len(header)
        if len(sections) == 1 and (first := self._unknown_header()) is not None:
            return [Section([], self.lines[:first]), Section([self.lines[first]], self.lines[first + 1 :])]
        return sections

    def _is_header(self, at: int, last: Section) -> bool:
        line, header = self.lines[at], last.header
        if self.area.is_one_column:
            return not (header and last.body) and at < HEADER_ROWS and is_header_word(line.first)
        if line.is_lone or (is_keyed(line) and not self._axis(at)) or TOTAL.fullmatch(fold(line.first)):
            return False
        texts, words = list(line.distinct.values()), header_words_in(line)
        if header and list(map(fold, texts)) == list(map(fold, header[0].distinct.values())):
            return True
        has_data = bool(words) and any(map(_is_data, texts))
        enough = 2 * words > len(texts) if has_data and header else 3 * words >= len(texts) or words > 3
        if words >= 2 and enough:
            return True
        if self._goes_on(last, line):
            return _repeats_axis(line, header[0])
        if axis := self._axis(at):
            after_a_heading = bool(last.body) and is_title(last.body[-1]) and axis not in ("subject", "teacher")
            is_first = not header or not last.body
            return (
                bool(words)
                or is_first
                or after_a_heading
                or axis == self._axis(bisect_left(self.indexes, header[0].index))
            )
        has_times = any("when" in looks_of(text) and not is_header_word(text) for text in texts)
        return words > 0 and not (header or has_data or has_times) and at < HEADER_ROWS

    def _goes_on(self, last: Section, line: Line) -> bool:
        """Whether the line stands inside a table, with no blank row or heading before it."""
        if last.body:
            return bool(last.header) and last.body[-1].index == line.index - 1 and not is_title(last.body[-1])
        # A header of one word and one name may be a heading in two cells: "Turma", "Azul".
        return bool(last.header) and (len(last.header[0].distinct) > 2 or header_words_in(last.header[0]) > 1)

    def _axis(self, at: int) -> str | None:
        """What the line's cells are, if they are days, classes or the like, and the cells below are something else."""
        line = self.lines[at]
        following = next((other for other in self.lines[at + 1 : at + 4] if not other.is_lone), None)
        cells = {
            position: looks_in(text, self.context)
            for position, text in line.distinct.items()
            if not is_header_word(text) and not TOTAL.fullmatch(fold(text))
        }
        counts = Counter(look for looks in cells.values() for look in looks)
        for look in sorted(_AXES, key=counts.__getitem__, reverse=True):
            positions = [position for position, looks in cells.items() if look in looks]
            texts = [line.cells[position] for position in positions]
            if len(set(texts)) < 2 or 2 * len(positions) < len(cells) - 1:
                continue
            if look in ("period", "start") and len(positions) < len(cells) - 1 and not header_words_in(line):
                continue
            if (
                look != "class"
                and all("number" in cells[position] for position in positions)
                and texts[:3] != ["1", "2", "3"]
            ):
                continue  # periods count up; hours do not
            if look in _NAMES and not (following and (len(positions) >= len(cells) - 1 or header_words_in(line))):
                continue
            under = following.cells if following else {}
            below = [looks_in(under[position], self.context) for position in positions if position in under]
            alike = sum(look in looks and (look == "class" or not looks & {"number", "mark"}) for looks in below)
            if 2 * alike < len(below) or (not below and (following or len(positions) > 2)):
                return look
        return None

    def _is_subheader(self, top: Line, line: Line) -> bool:
        """Such as "Mínima" and "Máxima" under "Carga horária", periods under days, or A and B under "6º ano"."""
        own = {p: text for p, text in line.distinct.items() if self.area.origin(line.index, p)[0] == line.index}
        if line.index != top.index + 1 or not own:
            return False
        corner = min(top.cells)
        spans = any(p not in top.distinct and p > corner for p in own) or len(set(top.cells.values())) < len(top.cells)
        if not spans:
            says_teacher = is_header_word(line.first) and meanings_of(line.first) == ("teacher",)
            names = {position: text for position, text in own.items() if not is_header_word(text)}
            return bool(names) and (says_teacher or min(own) > corner) and self._names_again(top, line, names)
        is_pair = len(top.distinct) == 2 and header_words_in(top) == 1 and is_header_word(top.first)
        texts = list(own.values())
        are_marks = len(set(texts) - {"0"}) < 2 or set(map(fold, texts)) <= {"s", "n", "sim", "nao"}
        if are_marks or (is_pair and is_header_word(own.get(corner, ""))):
            return False
        under_times = any(looks_of(text) & {"day", "shift"} for text in top.cells.values())
        labels = [self._is_label(text, under_times) for text in texts]
        return sum(labels) >= 0.8 * len(labels) and (labels[0] or min(own) > corner)

    def _is_label(self, text: str, under_times: bool) -> bool:
        looks = looks_in(text, self.context)
        if looks & {"day", "grade", "class"} or (is_header_word(text) and not mark_of(text)):
            return True
        if looks & {"number", "when"}:
            return under_times or (len(text) < 4 and text[-1] in "ºª°")
        return len(text) == 1 and text.isalpha() and text not in "xX"

    def _names_again(self, top: Line, line: Line, own: dict[int, str]) -> bool:
        """A matrix may have each subject's teacher under it, and its numbers under both."""
        following = next((other for other in self.lines[:HEADER_ROWS] if other.index > line.index), line)
        *names, numbers = (
            Contents((each.cells.get(p, "") for p in own), self.context) for each in (top, line, following)
        )
        has_hours = any(re.search(r"\d\)?$|^\d+ ", text) for text in own.values() if "class" not in looks_of(text))
        are_names = names[0].mostly(*_NAMES) and (
            names[1].mostly(*_NAMES) or (names[1].is_words and is_header_word(line.first))
        )
        return bool(are_names) and numbers["number"] > 0.5 and not has_hours

    def _unknown_header(self) -> int | None:
        """A first line of words over columns of numbers, days or classes."""
        at = next((at for at, line in enumerate(self.lines[:-1]) if not is_title(line)), None)
        if at is None:
            return None
        fits, differs = 0, 0
        for position, text in self.lines[at].cells.items():
            below = Contents((line.cells.get(position, "") for line in self.lines[at + 1 : at + 50]), self.context)
            if look := below.mostly(*_NEVER_A_HEADER, "subject", "teacher"):
                is_alike = look in looks_in(text, self.context)
                fits += is_alike and look != "class"  # "Campo 1" looks like a class
                differs += not is_alike and look in _NEVER_A_HEADER and below[look] > 0.8
        return at if differs and not fits else None


def _is_data(text: str) -> bool:
    looks = looks_of(text)
    return bool(looks & {"number", "email", "timestamp"}) and "class" not in looks


def _repeats_axis(line: Line, header: Line) -> bool:
    """The days again, beside another class's name."""
    same = sum(line.cells.get(position) == text and not mark_of(text) for position, text in header.distinct.items())
    return same >= max(3, len(header.distinct) - 1)
