"""Lays a date's absences and arrangements over the lessons that the weekly timetable gives it.

Nothing stores whether an arrangement still fits. Each is tried again, in the order of agreement, on the date as it now
is. So after a publication, a rollback or a new holiday, one that no longer fits is left out and reported, by itself.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from solver.day.board import BOOKING, COVER, MAKE_UP, NEW_ROOM, DayBoard, LessonPeriod, Run
from solver.day.choices import SWAP
from solver.index import Entry
from solver.messages import Text
from timetable.days.diary import NO_ENTRIES, Agreed, DateEntries, DiaryReading, Row
from timetable.days.rows import Names, find_lesson, new_lesson, period_in
from timetable.grids.blocks import Block
from timetable.grids.schedule import Schedule

# With `LessonPeriod.how`, the values of `Altered.status`. The first two wait for a decision; the others are not given.
UNCOVERED, NO_ROOM = "uncovered", "no_room"
CANCELLED, REPLACED, MOVED_AWAY, CLASS_AWAY, ABSENT = "cancelled", "replaced", "moved_away", "class_away", "absent"
OTHER_SUBJECT = "other_subject"

_HOLIDAY = Text("The date is a holiday")
_GONE = Text("{subject} of {who} at {time} is no longer as it was")
_UNKNOWN = Text("The timetable no longer has the offer sheet, period or room of {subject} at {time}")


@dataclass(frozen=True, eq=False)
class Altered(Block):
    """A lesson, or part of one, on a date that has changed it. `teachers` and `room` are those that it really has.

    Its `day` is -1 on a date that has no day of the week, such as a free Saturday.
    """

    status: str = ""  # empty if all is as usual but that the rest of the block, a co-teacher or a joint class is out
    slot: int = 0  # of its first period
    each_period: tuple[Entry, ...] = ()  # the lesson that each of its periods is of
    away: frozenset[str] = frozenset()  # the leaves of its classes that are away
    usual: Block | None = None  # as it would be with nobody absent


class Unfit(NamedTuple):
    step: int
    arrangement: int
    cause: Text


class Usual(NamedTuple):
    """A date with no change."""

    board: DayBoard
    blocks: dict[LessonPeriod, Block]


def usual_day(schedule: Schedule, days: Sequence[int], weeks: Sequence[str]) -> Usual:
    def make() -> Usual:
        count = schedule.index.period_count
        blocks = {
            LessonPeriod(lesson.entries[0], days.index(block.day) * count + period, block.room, block.teachers): block
            for block in schedule.blocks
            if block.day in days and block.weeks in (None, *weeks)
            for lesson in block.lessons()
            for period in lesson.periods
        }
        return Usual(DayBoard(schedule.index, days, blocks), blocks)

    return schedule.kept(("usual day", tuple(days), tuple(weeks)), make)


def try_step(
    names: Names, board: DayBoard, removed: Sequence[Row], added: Sequence[Row], *, absences: bool
) -> tuple[Run, Run] | Text:
    """What a step removes from the board and adds to it, or else why it does not fit."""
    removes: list[LessonPeriod] = []
    adds: list[LessonPeriod] = []
    for row in removed:
        if (lesson := find_lesson(names, board, row, removes)) is None:
            return _GONE.fill(subject=row["subject"], who=row["classes"] or "–", time=row["hours"][0])
        removes.append(lesson)
    for row in added:
        if (lesson := new_lesson(names, board, row, removes)) is None:
            return _UNKNOWN.fill(subject=row["subject"], time=row["hours"][0])
        adds.append(lesson)
    return board.obstacle(removes, adds, absences=absences) or (removes, adds)


@dataclass
class Replay:
    """A date after its changes."""

    usual: Usual
    board: DayBoard
    added: list[LessonPeriod] = field(default_factory=list)  # some were removed again
    removed: dict[LessonPeriod, str] = field(default_factory=dict)  # with what became of each
    unfit: list[Unfit] = field(default_factory=list)

    def make(self, names: Names, step: Agreed) -> None:
        tried = try_step(names, self.board, step.removes, step.adds, absences=False)
        if isinstance(tried, Text):
            self.unfit.append(Unfit(step.step, step.arrangement, tried))
            return
        removes, adds = tried
        self.board = self.board.changed(removes, adds)
        self.added += adds
        for lesson in removes:
            moved = step.kind in (SWAP, MAKE_UP) or any(one.entry.offering is lesson.entry.offering for one in adds)
            if step.kind in (COVER, NEW_ROOM):
                self.removed[lesson] = REPLACED if moved else OTHER_SUBJECT
            else:
                self.removed[lesson] = MOVED_AWAY if moved else CANCELLED


def replay(names: Names, days: Sequence[int], weeks: Sequence[str], holiday: bool, entries: DateEntries) -> Replay:
    index, usual = names.schedule.index, usual_day(names.schedule, () if holiday else days, weeks)
    absences = [
        (away.scope, name, [row[0] if (at := period_in(index, row)) is None else at for row in away.periods])
        for away in entries.absences
        if (name := names.name(away.scope, [away.key, away.name])) is not None
    ]
    found = Replay(usual, usual.board.with_absent(absences))
    for step in entries.steps:
        if holiday and step.kind != BOOKING:
            found.unfit.append(Unfit(step.step, step.arrangement, _HOLIDAY))
        else:
            found.make(names, step)
    return found


class Outcome:
    """What a date's changes come to. It holds only the difference from the weekly timetable, so many can be kept."""

    def __init__(self, schedule: Schedule, day: Replay) -> None:
        board, usual = day.board, day.usual.blocks
        self.schedule, self.days, self.unfit = schedule, board.days, day.unfit
        self.touched = {usual[one] for one in (*day.removed, *board.affected()) if one in usual}
        rest = [one for one, block in usual.items() if block in self.touched]
        self.given: list[Altered] = []
        self.off: list[Altered] = []
        for run in board.runs(one for one in (*rest, *day.added) if one in board.lessons):
            self._add(board, run)
        for status in dict.fromkeys(day.removed.values()):
            gone = [one for one, became in day.removed.items() if became == status]
            self.off += [replace(_block(board, run), status=status) for run in board.runs(gone)]

    def _add(self, board: DayBoard, run: Run) -> None:
        first, whole = run[0], _block(board, run)
        if board.class_away(first):
            self.off.append(replace(whole, status=CLASS_AWAY))
        elif board.unstaffed(first) and not first.entry.leaves:  # planning hours, or a meeting that nobody is left in
            self.off.append(replace(whole, status=ABSENT))
        elif board.room_closed(first) and first.how == BOOKING:
            self.off.append(replace(whole, status=CANCELLED))
        else:
            closed = board.room_closed(first)
            status = UNCOVERED if board.unstaffed(first) else NO_ROOM if closed else first.how
            room, teachers = None if closed else first.room, board.present(first)
            self.given.append(replace(whole, status=status, room=room, teachers=teachers, usual=whole))

    def seen_by(self, scope: str, name: str | None, usual: Sequence[Block]) -> tuple[list[Block], list[Altered]]:
        """The lessons that one teacher, class or room has, and those that it has lost. With no scope, the school's."""
        given, off = self.given, [block for block in self.off if block.status != REPLACED]
        if scope:
            given = [block for block in self.given if self._shows(block, scope, name, block.away)]
            off = [block for block in self.off if self._shows(block, scope, name)]
            status = {"teachers": ABSENT, "groups": CLASS_AWAY, "rooms": CANCELLED}[scope]
            for block in self.given:
                if block not in given and isinstance(block.usual, Altered) and self._shows(block.usual, scope, name):
                    off.append(replace(block.usual, status=status))
            filled = {block.slot + ahead for block in given for ahead in range(len(block.periods))}
            off = [block for block in off if block.status != REPLACED or block.slot not in filled]
        blocks = [*(block for block in usual if block not in self.touched), *given]
        return sorted(blocks, key=self._order), sorted(off, key=self._order)

    def _shows(self, block: Block, scope: str, name: str | None, away: Iterable[str] = ()) -> bool:
        if scope != "groups":
            return (scope, name) in self.schedule.shown_in(block)
        index = self.schedule.index
        return name in index.groups and bool(set(index.leaves(name)).difference(away) & set(block.entries[0].leaves))

    def _order(self, block: Block) -> tuple[int, int]:
        return self.days.index(block.day) if block.day in self.days else 0, block.start


def _block(board: DayBoard, run: Run) -> Altered:
    first, start, day = run[0], board.period(run[0].slot), board.day(run[0].slot)
    away = frozenset(leaf for leaf in first.entry.leaves if board.is_absent(("groups", leaf), first.slot))
    each = tuple(one.entry for one in run)
    when = (-1 if day is None else day, start, start + len(run))
    return Altered(
        tuple(dict.fromkeys(each)), *when, first.room, first.teachers, slot=first.slot, each_period=each, away=away
    )


@dataclass(frozen=True)
class Changes:
    """A term's diary, as one published version reads it."""

    diary: DiaryReading
    names: Names

    def replay(self, when: date, days: Sequence[int], weeks: Sequence[str], holiday: bool) -> Replay:
        return replay(self.names, days, weeks, holiday, self.diary.dates.get(when, NO_ENTRIES))

    def outcome(self, when: date, days: Sequence[int], weeks: Sequence[str], holiday: bool) -> Outcome:
        return _outcome(self.names, tuple(days), tuple(weeks), holiday, self.diary.dates[when])


@lru_cache(maxsize=1024)
def _outcome(names: Names, days: tuple[int, ...], weeks: tuple[str, ...], holiday: bool, on: DateEntries) -> Outcome:
    return Outcome(names.schedule, replay(names, days, weeks, holiday, on))
