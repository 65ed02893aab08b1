"""What can be arranged on a date, ready to be stored: the choices for a lesson, make-up times and a plan."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple

from django.utils import timezone

from solver.day.board import BOOKING, COVER, MAKE_UP, SUPERVISED, DayBoard, LessonPeriod, Run, booking_entry
from solver.day.choices import Choice, Chooser, Colleague, free_times, swaps
from solver.day.planning import Plan, plan_day
from solver.index import Entry
from solver.messages import Text
from timetable.days.changes import Replay
from timetable.days.diary import Row
from timetable.days.lessons import SchoolDay, usual_lessons_on
from timetable.days.published import Published
from timetable.days.rows import Names, Ref, write_row

DAYS_AROUND = 14  # within which a swap or another time is looked for
_NEAR = 2  # periods


class OfferedStep(NamedTuple):
    date: date
    removes: Sequence[Row]
    adds: Sequence[Row]


@dataclass(frozen=True)
class Offer:
    """An arrangement that nobody has asked for yet. Its first row is of the lesson that it is about."""

    kind: str
    steps: Sequence[OfferedStep]
    reasons: Sequence[Text] = ()
    idle: int = 0  # the periods that it makes the class wait
    far: bool = False  # from the class's other lessons of the date

    @property
    def lesson(self) -> Row:
        return [*self.steps[0].removes, *self.steps[0].adds][0]

    @property
    def awkward(self) -> tuple[bool, bool, bool]:
        """For putting times in order, the most convenient first."""
        return self.unusual, self.far, bool(self.idle)

    @property
    def unusual(self) -> bool:
        """It uses a time at which the class or the teacher does not usually come."""
        return any(row["anytime"] for step in self.steps for row in step.adds)


class OpenDay:
    """A date on which some version is in force, for working out changes to it."""

    def __init__(self, published: Published, day: SchoolDay) -> None:
        assert day.in_force is not None
        self.published, self.day, self.date, self.version = published, day, day.date, day.in_force.version
        self._changes = published.changes_of(self.version)
        self.names: Names = self._changes.names
        self.schedule = self.names.schedule

    @classmethod
    def of(cls, published: Published, when: date) -> OpenDay | None:
        day = usual_lessons_on(when, published.dates, published.in_force(None, when, when))
        return cls(published, day) if day.in_force else None

    @cached_property
    def replay(self) -> Replay:
        return self._changes.replay(self.date, self.day.days, self.day.weeks, self.day.holiday is not None)

    @property
    def board(self) -> DayBoard:
        return self.replay.board

    @cached_property
    def since(self) -> int:
        """The first slot that has not begun: 0 on any date but today."""
        if self.date != self.published.today:
            return 0
        now, starts = f"{timezone.now().astimezone(self.published.dates.zone):%H:%M}", self.schedule.times().starts
        begun = [period for period, start in enumerate(starts) if start and start <= now]
        return max(begun, default=-1) + 1

    def step(self, removes: Run, adds: Run) -> OfferedStep:
        return OfferedStep(
            self.date, *([write_row(self.names, self.board, one) for one in run] for run in (removes, adds))
        )

    def run_at(self, number: int, slot: int, length: int) -> Run:
        """So many periods from `slot` on, of the sheet that has the lesson of this number. Fewer, if it ends before."""
        entries = self.schedule.index.lessons
        if not 0 <= number < len(entries) or not entries[number].leaves:
            return ()
        own = [one for one in self.board.of("groups", entries[number].leaves[0]) if one.slot >= slot]
        runs = self.board.runs(one for one in own if one.entry.offering is entries[number].offering)
        return runs[0][:length] if runs and runs[0][0].slot == slot else ()

    def sheet_key(self, lesson: LessonPeriod) -> int:
        return int(self.names.ref("offerings", lesson.entry.offering.id)[0])

    def hours(self, run: Run) -> str:
        start = self.board.period(run[0].slot)
        return self.schedule.times(run[0].entry.bells).hours(start, start + len(run))

    @cached_property
    def chooser(self) -> Chooser:
        """With every teacher whom the term has today."""
        names, live = self.names, self.names.data.problem.index
        lessons: dict[str, list[Entry]] = defaultdict(list)
        for lesson in self.schedule.lessons:
            for name in lesson.teachers if lesson.entry.leaves else ():
                lessons[name].append(lesson.entry)
        today = {key: name for name, key in names.data.ids("teachers").items()}
        covered, colleagues = _covered(self.published, self.date), {}
        for name, key in names.present["teachers"].items():
            row = live.teachers[today[key]]
            subjects = {*row.subject_ranks, *(entry.offering.subject for entry in lessons[name])}
            subjects.update(one.name for one in live.subjects.values() if row.areas and one.area in row.areas)
            colleagues[name] = Colleague(name, lessons[name], subjects, covered[key])
        return Chooser(colleagues, self.since)

    def offer(self, choice: Choice, other: OpenDay | None = None) -> Offer:
        there = [other.step(*choice.elsewhere)] if other and choice.elsewhere else []
        return Offer(choice.kind, [self.step(choice.removes, choice.adds), *there], choice.reasons, choice.idle)

    def offers(self, run: Run) -> list[Offer]:
        """Every choice for a lesson, the best first. Of swaps with other dates, the nearest are the better."""
        ranked = [(choice.rank, self.offer(choice)) for choice in self.chooser.choices(self.board, run)]
        for other in self.around():
            if other.date != self.date and other.version == self.version:
                distance = abs((other.date - self.date).days) * len(run)
                found = swaps(self.board, run, other.board, other.since)
                ranked += [(choice.rank + distance, self.offer(choice, other)) for choice in found]
        return [offer for _, offer in sorted(ranked, key=lambda pair: pair[0])]

    def around(self) -> Iterator[OpenDay]:
        """The teaching days near this one that are not past."""
        first = max(self.published.today, self.date - timedelta(DAYS_AROUND))
        return teaching_days(self.published, first, max(first, self.date) + timedelta(DAYS_AROUND))

    def other_times(self, run: Run) -> list[Offer]:
        """The lesson, given by its own teachers at a time when the class has nothing."""
        found = []
        for other in self.around():
            if other.date == self.date:
                times = free_times(self.board, run[0], len(run), self.since, run)
                found += [
                    Offer(MAKE_UP, [self.step(run, adds)], (), self.board.idle_added(run, adds), self._far(adds))
                    for adds in times
                ]
            elif other.version == self.version:
                times = free_times(other.board, run[0], len(run), other.since)
                steps, idle = [self.step(run, ())], self.board.idle_added(run, ())
                found += [Offer(MAKE_UP, [*steps, other.step((), adds)], (), idle, other._far(adds)) for adds in times]
        return found

    def make_ups(self, sheet: Ref, length: int) -> list[Offer]:
        """Extra lessons of an offer sheet, with its usual teachers."""
        name = self.names.name("offerings", sheet)
        usual = [one for one in self.schedule.lessons if one.entry.offering.id == name]
        if not usual or self.day.holiday is not None:
            return []
        model = LessonPeriod(usual[0].entry, 0, usual[0].room, usual[0].teachers)
        times = free_times(self.board, model, length, self.since)
        return [
            Offer(MAKE_UP, [self.step((), adds)], (), self.board.idle_added((), adds), self._far(adds))
            for adds in times
        ]

    def _far(self, run: Run) -> bool:
        others = self.board.of("groups", run[0].entry.leaves[0])
        return all(abs(one.slot - end.slot) > _NEAR for one in others for end in (run[0], run[-1]))

    def booking(self, room: str, slots: Sequence[int], title: str) -> Offer:
        entry = booking_entry(title)
        return Offer(BOOKING, [self.step((), [LessonPeriod(entry, slot, room, (), BOOKING) for slot in slots])])

    def plan(self, wanted: Callable[[LessonPeriod], bool] = lambda lesson: True) -> tuple[Plan, list[Offer]]:
        plan = plan_day(self.board, self.chooser, wanted)
        return plan, [self.offer(choice) for choice in plan.choices]


def teaching_days(published: Published, first: date, last: date) -> Iterator[OpenDay]:
    versions = published.in_force(None, first, last)
    for ahead in range((last - first).days + 1):
        day = usual_lessons_on(first + timedelta(ahead), published.dates, versions)
        if day.days and day.holiday is None:
            yield OpenDay(published, day)


def _covered(published: Published, but: date) -> Counter[int]:
    """The periods that each teacher has been given to cover, by id. A date's own are counted from its board."""
    steps = (step for when, entries in published.diary.dates.items() if when != but for step in entries.steps)
    rows = (row for step in steps if step.kind == COVER for row in step.adds if row["how"] in (COVER, SUPERVISED))
    return Counter(key for row in rows for key, _ in row["teachers"])
