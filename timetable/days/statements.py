"""A teacher's month: the lessons missed, covered and made up."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from itertools import groupby

from solver.day.board import COVER, SUPERVISED, LessonPeriod
from timetable.days.offers import OpenDay
from timetable.days.published import Published
from timetable.names import natural

MISSED, COVERED, MADE_UP, CLASS_AWAY = "missed", "covered", "made_up", "class_away"


@dataclass(frozen=True)
class Line:
    teacher: int
    name: str  # theirs at the time
    date: date
    what: str
    hours: str
    subject: str
    classes: tuple[str, ...]
    periods: int


def month_lines(published: Published, month: date) -> list[Line]:
    """Of every teacher, in order of time. A lesson that only moved within its date is in no line."""
    dates = [when for when in published.diary.dates if (when.year, when.month) == (month.year, month.month)]
    lines = [line for when in dates if (day := OpenDay.of(published, when)) for line in _lines(day)]
    return sorted(lines, key=lambda line: (line.date, natural(line.hours)))


def _lines(day: OpenDay) -> Iterator[Line]:
    board, usual = day.board, day.replay.usual.blocks
    lost: list[tuple[str, str, LessonPeriod]] = []
    gained: list[tuple[str, str, LessonPeriod]] = []
    for lesson in dict.fromkeys((*day.replay.removed, *board.affected(), *day.replay.added)):
        away = board.class_away(lesson)
        giving = board.present(lesson) if lesson in board.lessons and not away else ()
        for name in lesson.teachers if lesson.entry.leaves else ():
            if lesson in usual and name not in giving:
                lost.append((name, CLASS_AWAY if away else MISSED, lesson))
            elif lesson not in usual and name in giving:
                gained.append((name, COVERED if lesson.how in (COVER, SUPERVISED) else MADE_UP, lesson))
    sides = [
        Counter((name, one.entry.offering.id) for name, what, one in side if what != COVERED) for side in (lost, gained)
    ]
    found = []  # what is left once each period that was lost is set against one of the same sheet that was gained
    for side in (lost, gained):
        moved = sides[0] & sides[1]
        for name, what, lesson in sorted(side, key=lambda row: board.is_absent(("teachers", row[0]), row[2].slot)):
            if what != COVERED and moved[name, lesson.entry.offering.id]:
                moved[name, lesson.entry.offering.id] -= 1
            else:
                found.append((name, what, lesson))
    for (name, what), rows in groupby(sorted(found, key=lambda row: row[:2]), lambda row: row[:2]):
        for run in board.runs(lesson for _, _, lesson in rows):
            key, offering = day.names.ref("teachers", name)[0], run[0].entry.offering
            yield Line(key, name, day.date, what, day.hours(run), offering.subject, offering.groups, len(run))
