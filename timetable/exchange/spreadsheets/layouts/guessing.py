"""The likeliest meaning of each column that does not run across, from its header and its cells.

While it works, a column may have a provisional meaning of `header_words`, such as "name" or "period_or_grade".
"""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import dataclass

from timetable.exchange.spreadsheets.layouts.contents import NAME_LOOKS, Contents, is_sure_class, number_of
from timetable.exchange.spreadsheets.layouts.header_words import (
    are_theory_and_practice,
    hours_rank,
    is_header_word,
    meanings_of,
    words_of,
)
from timetable.exchange.spreadsheets.layouts.meanings import CELL, IGNORE
from timetable.exchange.spreadsheets.lexicon import BREAK
from timetable.exchange.spreadsheets.time_phrases import read_times
from timetable.exchange.spreadsheets.words import fold
from timetable.terms.time_codes import SHIFT_LETTERS

AXIS_PERIODS = "axis_periods"  # among what is given: an axis, or the cells under it, say which period
_TIME_OF_DAY = ("period", "start", "times", AXIS_PERIODS)
# The looks that most cells must have for a header's meaning to hold. Other meanings take any cells.
_NEEDS = {
    **{meaning: (meaning,) for meaning in ("timestamp", "email", "mark", "times", "start", "period")},
    **dict.fromkeys(("min_hours", "max_hours", "size", "students", "length"), ("number",)),
    "day": ("day", "number"),
    "end": ("start", "period"),
    "blocks": ("blocks", "number"),
}
_REPEATABLE = (IGNORE, "teacher", "day", "period", "start", "end", "times", "free_times", "room", "note")
# The meanings that cells can show without a header. Of equally good ones the first wins.
_BY_LOOKS = (
    "email",
    "timestamp",
    "times",
    "class",
    "day",
    "shift",
    "start",
    "grade",
    "subject",
    "teacher",
    "room",
    "blocks",
)
_TERM_HOURS_FROM = {4: 1000, 3: 30, 2: 15, 1: 15, 0: 0}  # by `hours_rank`: the median of a column that counts a term
_PART_OF_HOURS = re.compile("teor|prat|theor|pract|lab|^[tp]$")
_FEW = 15  # a median under this is periods a week, a semester or a section; above it, places or a term's hours


@dataclass(eq=False)
class Guess:
    """One column, in all the blocks that share its header."""

    header: str
    contents: Contents
    meaning: str | None = None
    answered: bool = False  # the user gave the meaning
    doubts: tuple[str, ...] = ()  # the likeliest meanings, if the user must choose

    def ask(self, *meanings: str) -> None:
        self.meaning, self.doubts = meanings[0], meanings


class Guesser:
    """`given` are the meanings that the `axes`, the cells under them and the headings supply."""

    def __init__(self, columns: list[Guess], given: Collection[str], axes: Collection[str]) -> None:
        self.columns, self.given, self.axes = columns, set(given), axes

    def guess(self) -> None:
        for column in self.guessed(None):
            said = meanings_of(column.header)[:1]
            # The corner of a matrix may say what its axis is, and not what is under it.
            is_corner = said and said[0] in self.axes and column.contents[said[0]] < 0.5
            column.meaning = None if is_corner or self._titles_a_grid(column) else _by_header(column)
        if are_theory_and_practice(column.header for column in self.columns if column.contents.numbers):
            for column in self.guessed(None):
                column.meaning = "hours" if column.header in ("T", "P") else None
        self._by_contents()
        self._settle_ambiguous_headers()
        self._find_periods()
        self._find_marks_and_sections()
        self._find_names()
        self._find_numbers()
        for column in self._unexplained():
            look = column.contents.mostly("teacher", "class")
            if look == "teacher" or (look == "class" and not column.contents.mostly("when", "number")):
                column.ask(IGNORE, look, *(["substitute"] if look == "teacher" else []))
            else:
                column.meaning = IGNORE
        self._stand_ins()
        self._choose_hours()
        self._find_sections()
        self._drop_repeats()

    def guessed(self, *meanings: str | None) -> list[Guess]:
        """The columns that have one of these meanings so far, and not by the user's word."""
        return [c for c in self.columns if c.meaning in meanings and not c.answered and not c.doubts]

    def has(self, *meanings: str) -> bool:
        return bool(self.given & set(meanings)) or any(column.meaning in meanings for column in self.columns)

    def _titles_a_grid(self, column: Guess) -> bool:
        """ "Disponibilidade" over the days or periods that run down the side of a grid of marks."""
        is_side = bool(self.axes) and column is self.columns[0] and "hours" not in self.given
        return is_side and "free_times" in meanings_of(column.header) and column.contents["when"] >= 0.8

    def _unexplained(self) -> list[Guess]:
        return self.guessed(None, "name")

    def _by_contents(self) -> None:
        for column in self._unexplained():
            texts = set(column.contents.texts)
            if len(texts) > 1 and texts <= SHIFT_LETTERS.keys() and not self.has("shift"):
                column.meaning = "shift"
            elif _holds_no_data(column):
                column.meaning = IGNORE
        while fits := [
            (column, look) for look in _BY_LOOKS for column in self._unexplained() if self._fits(column, look)
        ]:
            column, look = max(fits, key=lambda fit: fit[0].contents[fit[1]])
            in_parts = 2 * sum(bool(re.search(r" - |\n", text)) for text in column.contents.texts)
            with_teacher = look == "subject" and in_parts > len(column.contents.texts) and not column.contents["code"]
            column.meaning = CELL if with_teacher and not self.has("teacher") else look

    def _fits(self, column: Guess, look: str) -> bool:
        """The word lists know only some subjects and first names, so fewer of those are enough."""
        contents = column.contents
        if look == "day" and contents["period"] >= 0.8 and contents["day"] < 1:  # "1ª", "2ª", "3ª"
            return False
        least = 0.3 if look in ("subject", "teacher") else 0.6
        return contents[look] >= least and (contents["number"] < 0.8 or look == "class") and not self.has(look)

    def _settle_ambiguous_headers(self) -> None:
        """Where there are days, "Aula", "Período" and "Nº" are a period's number.

        "Sem." is the semester, and not the week, if it has no numbers or another column counts the week.
        """
        for column in self.guessed("hours"):
            counted = any(c is not column and hours_rank(c.header) > 1 for c in self.guessed("hours"))
            if words_of(column.header) == "sem" and (counted or column.contents["number"] < 0.5):
                column.meaning = "period_or_grade"
        for column in self.guessed("period_or_grade", "period_or_hours", "number"):
            contents = column.contents
            numbers_rows = column.meaning == "number" and (self.has("start") or len(self.columns) > 3)
            if contents.mostly("start", "times") and not contents["number"]:
                column.meaning = contents.mostly("start", "times")
            elif (
                self.has("day")
                and not self.has("period")
                and (contents["period"] >= 0.5 or contents["number"] >= 0.5)
                and not numbers_rows
            ):
                column.meaning = "period"
            elif column.meaning == "period_or_grade" and contents.texts and contents["year"] < 0.5:
                column.meaning = "grade"
            elif column.meaning == "period_or_hours" and contents["number"] >= 0.5:
                column.meaning = "hours"
            elif column.meaning == "period_or_hours" and contents.is_words and not self.has("subject"):
                column.meaning = CELL
            else:
                column.meaning = IGNORE

    def _find_periods(self) -> None:
        for column in [*self._unexplained(), *self.guessed("hours")]:
            contents = column.contents
            if not self.has("day") or self.has(*_TIME_OF_DAY) or contents["period"] < 0.8 or contents.median >= 20:
                continue
            if column.meaning != "hours" or contents["number"] < 0.8:
                column.meaning = "period"
            elif hours_rank(column.header) == 3 and self.has("subject") and self.guessed("day"):
                column.ask("hours", "period")  # "Dia: Segunda, Aulas: 2"

    def _find_marks_and_sections(self) -> None:
        for column in self._unexplained():
            contents = column.contents
            is_offer_list = self.has("times") and self.has("subject") and not self.has("class")
            if contents["mark"] >= 0.8 > contents["number"] and self.has("day") and not self.has("mark", "subject"):
                column.meaning = "mark"
            elif is_offer_list and contents["section"] >= 0.8 and contents.median < _FEW and not self.has("section"):
                column.meaning = "section"
            elif is_offer_list and contents["number"] >= 0.8 and not column.header and not self.has("size"):
                column.meaning = "size" if _FEW <= contents.median < 500 else None

    def _find_names(self) -> None:
        """A column of words is what the table lacks. If it lacks several things, or has several such, the user says."""
        for column in self.guessed("name"):
            if self.has("timestamp", "email", "free_times") and not self.has("teacher"):
                column.meaning = "teacher"
        for column in self.guessed("room"):  # "Sala 601" may be the class
            if (
                column.contents["class"] >= 0.8
                and self.has("subject")
                and not self.has("class", "section", "grade", "times")
            ):
                column.ask("class", "room")
        self._find_course()
        is_about_lessons = self.has("hours", "subject", "class", "term_hours") or self._numbers()
        is_about_teachers = self.has("day", "email", "free_times", "times", "min_hours", "max_hours")
        needs = ("subject", "teacher", "class") if is_about_lessons else ("teacher",) if is_about_teachers else ()
        lacking = [need for need in needs if not self.has(need, CELL)]
        if self.has("section", "grade", "course") and "class" in lacking:
            lacking.remove("class")
        words = [column for column in self._unexplained() if column.contents.is_words]
        if len(self.columns) > 3 and self.has("subject"):  # one word in every row names no teacher and no class
            words = [
                column for column in words if len(column.contents.texts) < 3 or len(set(column.contents.texts)) > 1
            ]
        if lacking == ["class"] and not self.has("subject"):  # a list of teachers has no class
            words = []
        for column in sorted(words, key=lambda column: column.meaning != "name"):
            # A header that Quadro does not know, over cells that look like nothing, may be about anything.
            is_plausible = not column.header or (lacking[:1] == ["subject"] and len(set(column.contents.texts)) > 1)
            is_plausible = is_plausible or any(column.contents[need] for need in lacking)
            if len(lacking) == 1 and ((len(words) == 1 and is_plausible) or column.meaning == "name"):
                column.meaning = lacking.pop()
            elif lacking:
                column.ask(*lacking, IGNORE)
                lacking.append(lacking.pop(0))

    def _find_course(self) -> None:
        """Of two columns of subjects, the one that repeats itself is the course."""
        pair = [*self.guessed("subject"), *(c for c in self._unexplained() if c.contents["subject"] >= 0.5)]
        if len(pair) == 2 and not self.has("course") and not all(meanings_of(column.header) for column in pair):
            course, subject = sorted(pair, key=lambda column: len(set(column.contents.texts)))
            if 2 * len(set(course.contents.texts)) <= len(set(subject.contents.texts)) and not meanings_of(
                course.header
            ):
                course.meaning, subject.meaning = "course", "subject"

    def _numbers(self) -> list[Guess]:
        return [c for c in self._unexplained() if c.contents["number"] >= 0.8 and not c.contents.is_counter]

    def _find_numbers(self) -> None:
        if not self.has("subject"):
            return
        if self.has(*_TIME_OF_DAY):
            return
        numbers = self._numbers()
        small = [column for column in numbers if column.contents.median < _FEW]
        if small and self.has("course") and not self.has("grade", "class") and (len(small) > 1 or self.has("hours")):
            rising = [c for c in small if list(map(number_of, c.contents.texts)) == c.contents.numbers]
            for column in rising[:1]:  # a curriculum is listed by semester
                column.meaning = "grade"
                small.remove(column)
        if self.has("hours", "blocks"):
            for column in small:
                if len(set(column.contents.texts)) > 1 or len(column.contents.texts) < 3:
                    column.ask(IGNORE, "hours")
        elif len(small) == 1:
            small[0].meaning = "hours"
        elif small:
            for column in small:
                column.ask("hours", IGNORE)
        elif len(numbers) == 1 and numbers[0].contents.median <= 400:
            numbers[0].ask("term_hours", "hours", IGNORE)

    def _choose_hours(self) -> None:
        """Of several columns of hours, the one that most surely counts a week is read. Theory and practice add up."""
        for column in self.guessed("total"):
            column.meaning = IGNORE if self.axes or self.has("hours", "blocks") or not self.has("subject") else "hours"
        for column in self.guessed("hours"):
            contents = column.contents
            if contents.texts and not contents.mostly("number", "blocks"):
                column.meaning = contents.mostly("times", "start") or "hours"
            elif contents.numbers and contents.median >= _TERM_HOURS_FROM[hours_rank(column.header)]:
                column.meaning = "term_hours" if self.has("subject", "course") else "hours"
        for meaning in ("hours", "term_hours"):
            rivals = self.guessed(meaning)
            wholes = [c for c in rivals if c.contents.texts and not _PART_OF_HOURS.search(words_of(c.header))]
            best = max(wholes, key=lambda c: (hours_rank(c.header), "total" not in words_of(c.header)), default=None)
            settled = "hours" in self.given or any(c.answered and c.meaning == meaning for c in self.columns)
            for column in rivals:
                if meaning == "hours" and best and column in wholes and not settled and _contradicts(column, best):
                    column.ask(IGNORE, "hours")
                elif settled or (best and column is not best):
                    column.meaning = IGNORE

    def _stand_ins(self) -> None:
        """Columns that mean something else when the table lacks the usual one."""
        for column in sorted(self.guessed("class_code"), key=lambda column: column.contents.median):
            column.meaning = IGNORE if self.has("class", "section") else "class"
        for column in self.guessed("substitute"):
            column.meaning = "substitute" if self.has("teacher") else "teacher"
        about_lessons = self.has("teacher", "hours", "term_hours", "times", "day")
        for column in self.guessed("course"):  # in English a "course" is often a subject
            if "course" in words_of(column.header) and about_lessons and not self.has("subject", CELL):
                column.meaning = "subject"
        for column in self.guessed("subject"):
            if column.contents["code"] >= 0.8 and len(self.guessed("subject")) > 1 and not self.has("code"):
                column.meaning = "code"
        for column in self.guessed("code"):
            if self.has("hours", "term_hours", "times", "day") and not self.has("subject", CELL):
                column.meaning = "subject"

    def _find_sections(self) -> None:
        """At a university, "turma 1" is a section of one subject and not a class of students."""
        coded = any(column.contents["code"] >= 0.5 for column in self.guessed("subject", "code"))
        for column in self.guessed("class"):
            contents = column.contents
            is_short = contents["section"] >= 0.6 and not any(map(is_sure_class, contents.texts))
            has_places = self.has("size") and all(len(text) == 1 or text.isdigit() for text in contents.texts)
            is_offer_list = self.has("times") or ((coded or has_places) and not self.has("grade"))
            if is_offer_list and is_short and contents["known_class"] < 0.5:
                column.meaning = "section"

    def _drop_repeats(self) -> None:
        seen = {column.meaning: column for column in self.columns if column.answered}
        for column in self.guessed(*{c.meaning for c in self.columns} - {*_REPEATABLE, "hours", "term_hours"}):
            first = seen.setdefault(column.meaning, column)
            numbered = column.meaning == "class" and re.sub(r"\d", "", column.header) == re.sub(r"\d", "", first.header)
            if first is column or numbered:
                continue
            if column.meaning in NAME_LOOKS and column.contents.texts not in ([], first.contents.texts):
                column.ask(IGNORE, str(column.meaning))
            else:
                column.meaning = IGNORE


def _contradicts(column: Guess, best: Guess) -> bool:
    """Two columns of hours with equally good headers and other numbers."""
    alike = hours_rank(column.header) == hours_rank(best.header) and "total" not in words_of(column.header)
    return alike and column.contents.texts != best.contents.texts


def _holds_no_data(column: Guess) -> bool:
    """It is empty, or has the year, the break, the headers of a sideways table or a legend beside the table."""
    contents = column.contents
    return (
        contents["year"] >= 0.8
        or all(BREAK.fullmatch(fold(text)) for text in contents.texts)
        or (all(map(is_header_word, contents.texts)) and not contents["mark"])
        or (not column.header and all("=" in text or len(text.split()) > 7 for text in contents.texts))
    )


def _by_header(column: Guess) -> str | None:
    """The first of the header's meanings that its cells bear out. None leaves it to the cells."""
    contents, meanings = column.contents, meanings_of(column.header)
    for meaning in meanings:
        if meaning in ("day", "times", "shift") and contents["times"] and contents["when"] >= 0.5:
            return "times"
        if (
            meaning == "day"
            and is_header_word(column.header)
            and contents.is_words
            and not contents.mostly(*NAME_LOOKS)
        ):
            return meaning  # so that days in an unknown language are errors, and not passed over
        if meaning == "mark" and "free_times" in meanings and (contents["day"] or contents["times"]):
            return "free_times"  # though most cells may say "nenhuma"
        if meaning == "shift":
            whens = (read_times(text, letters=True) or () for text in contents.texts)
            if (
                2 * sum(any(span.shift for when in found for span in when.spans) for found in whens)
                >= len(contents.texts)
                > 0
            ):
                return meaning
        elif meaning in ("class", "subject", "teacher"):
            return _name_by_header(column, meaning)
        elif meaning == "free_times":
            return meaning if contents["when"] + contents["mark"] > 0 or not contents.texts else None
        elif meaning == "grade":
            return IGNORE if contents["year"] >= 0.5 else "class" if contents["class"] >= 0.5 else meaning
        elif meaning == "room":  # some schools call a class its "sala"
            return None if contents["class"] >= 0.8 > contents["number"] else meaning
        elif meaning == "room_kind" and len(meanings) > 1:  # a bare "Tipo"
            return meaning if contents["room"] >= 0.5 else IGNORE
        elif meaning == IGNORE and len(meanings) > 1 and contents.mostly("subject", "teacher"):
            return None
        elif meaning not in _NEEDS or contents.mostly(*_NEEDS[meaning]):
            return meaning
    return None


def _name_by_header(column: Guess, meaning: str) -> str | None:
    contents = column.contents
    if contents[meaning] or len(contents.texts) < 2:
        return meaning
    other = contents.mostly("class", "subject", "teacher", share=0.9)
    if other and "teacher" in (meaning, other):  # the header says one thing and every cell another
        column.ask(other, meaning)
        return other
    return IGNORE if meaning != "class" and contents.median >= 1000 else meaning  # a staff number
