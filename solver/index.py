"""What follows from a problem's records: lessons in one list, leaves, marks, fitting rooms, weeks and clocks."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

from solver.clock import BellNames, Clock, Span, overlap, time_of
from solver.marks import AVAILABLE, UNAVAILABLE
from solver.short_names import short_names
from solver.weeks import Weeks

if TYPE_CHECKING:
    from solver.problem import Grid, Group, Lesson, LessonKey, Offering, Problem, Room, Teacher, Time

AREA_RANK = 6  # a subject that the teacher did not rank, in one of their areas
_STRENGTH = ".+?x"  # where two grids bind one leaf, the later mark wins


@dataclass(frozen=True, eq=False)
class Entry:
    """One lesson of an active offering, with what it inherits from it."""

    number: int  # its place in `Index.lessons` and in `Solution.placements`
    offering: Offering
    position: int
    lesson: Lesson  # if it asks for no room, with its subject's kind of room or its class's home room filled in
    leaves: tuple[str, ...]
    size: int
    tags: frozenset[str]
    bells: BellNames = (None,)

    @property
    def key(self) -> LessonKey:
        return self.offering.id, self.position

    @property
    def length(self) -> int:
        return self.lesson.length

    @property
    def week_choices(self) -> tuple[str | None, ...]:
        """What `Placement.weeks` may be."""
        return self.lesson.weeks or (None,)

    @property
    def parallel(self) -> tuple[str, int] | None:
        """Lessons with the same value start together, and do not clash over a class."""
        return None if self.offering.parallel is None else (self.offering.parallel, self.position)

    def weeks_given(self, chosen: str | None) -> str | None:
        """The weeks of a placement that says `chosen`. None if the lesson has several choices, and this is not one."""
        choices = self.week_choices
        return choices[0] if len(choices) == 1 else chosen if chosen in choices else None


class Index:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.day_count, self.period_count = len(problem.days), len(problem.periods)
        self.shifts = [period.shift for period in problem.periods]
        self.breaks = frozenset(problem.breaks)
        self.teachers = {row.name: row for row in problem.teachers}
        self.groups = {row.name: row for row in problem.groups}
        self.rooms = {row.name: row for row in problem.rooms}
        self.subjects = {row.name: row for row in problem.subjects}
        self.equipment = {row.name: row for row in problem.equipment}
        self.offerings = {row.id: row for row in problem.offerings if row.active}
        self._minutes = {frozenset((a, b)): minutes for a, b, minutes in problem.distances}
        self._leaves: dict[str, tuple[str, ...]] = {}
        self._marks: dict[tuple[str, str], Grid] = {}
        self._fitting: dict[tuple[object, ...], tuple[str | None, ...]] = {}
        self._eligible: dict[str, tuple[str, ...]] = {}
        self._short: dict[str, dict[str, str]] = {}
        self._bells: dict[str, str | None] = {}
        self._block_rooms = {  # (parallel label, room) that is spoken for: one sheet of a block can have a home room
            (row.parallel, lesson.room or lesson.rooms[0])  # type: ignore[index]
            for row in self.offerings.values()
            for lesson in (row.lessons if row.parallel else ())
            if lesson.room or len(lesson.rooms or ()) == 1
        }
        self.above: dict[str, list[str]] = defaultdict(list)  # leaf -> every group that holds it, itself too
        for name in self.groups:
            for leaf in self.leaves(name):
                self.above[leaf].append(name)
        self.lessons: list[Entry] = []
        self.of_offering: dict[str, list[Entry]] = {}
        self.of_leaf: dict[str, list[Entry]] = defaultdict(list)
        self.of_teacher: dict[str, list[Entry]] = defaultdict(list)  # with those that the teacher may be assigned
        for offering in self.offerings.values():
            self._add(offering)
        self.by_key = {entry.key: entry for entry in self.lessons}

    @cached_property
    def weeks(self) -> Weeks:
        return Weeks(self.problem)

    @cached_property
    def clock(self) -> Clock:
        return Clock(self.problem)

    @cached_property
    def parallel(self) -> dict[tuple[str, int], list[Entry]]:
        """The lessons that start together, two or more, under their `Entry.parallel`."""
        found = defaultdict(list)
        for entry in self.lessons:
            if entry.parallel:
                found[entry.parallel].append(entry)
        return {key: entries for key, entries in found.items() if len(entries) > 1}

    def side_by_side(self, entry: Entry) -> list[Entry]:
        """The lesson and those parallel to it."""
        return self.parallel.get(entry.parallel, [entry]) if entry.parallel else [entry]

    def _add(self, offering: Offering) -> None:
        leaves = self.leaves_of(offering.groups)
        size = sum(self.groups[name].size for name in offering.groups) if offering.size is None else offering.size
        tags = frozenset(offering.tags + self.subjects[offering.subject].tags)
        bells = self.bells_for(offering.groups)
        entries = [
            Entry(len(self.lessons) + position, offering, position, lesson, leaves, size, tags, bells)
            for position, lesson in enumerate(self._with_usual_rooms(offering))
        ]
        self.lessons += entries
        self.of_offering[offering.id] = entries
        for leaf in leaves:
            self.of_leaf[leaf] += entries
        for name in self.eligible(offering.subject) if offering.assign_teacher else offering.teachers:
            self.of_teacher[name] += entries

    def _usual_room(self, offering: Offering) -> tuple[str | None, str | None]:
        """The subject's kind of room, or else the class's home room."""
        kind = self.subjects[offering.subject].room_kind
        return kind, self.groups[offering.groups[0]].home_room if len(offering.groups) == 1 and kind is None else None

    def without_fixed_room(self, entry: Entry) -> Entry:
        """A lesson released from its room. If it then asks for none, it takes the usual one."""
        lesson, offering = replace(entry.lesson, room=None), entry.offering
        if not lesson.wants_room:
            kind, home = self._usual_room(offering)
            spoken_for = (offering.parallel, home) in self._block_rooms
            lesson = replace(lesson, room_kind=kind, rooms=None if home is None or spoken_for else (home,))
        return replace(entry, lesson=lesson)

    def _with_usual_rooms(self, offering: Offering) -> tuple[Lesson, ...]:
        kind, home = self._usual_room(offering)
        if (kind is None and home is None) or all(lesson.wants_room for lesson in offering.lessons):
            return offering.lessons
        if home is not None and offering.parallel is not None:
            if (offering.parallel, home) in self._block_rooms:
                return offering.lessons
            self._block_rooms.add((offering.parallel, home))
        rooms = None if home is None else (home,)
        return tuple(row if row.wants_room else replace(row, room_kind=kind, rooms=rooms) for row in offering.lessons)

    def bells_of(self, leaf: str) -> str | None:
        """A leaf group's own bells, or else those of the smallest class above it that has any."""
        if leaf not in self._bells:
            ringing = [name for name in self.above[leaf] if self.groups[name].bells is not None]
            nearest = min(ringing, key=lambda name: (name != leaf, len(self.leaves(name))), default=leaf)
            self._bells[leaf] = self.groups[nearest].bells
        return self._bells[leaf]

    def bells_for(self, groups: Iterable[str]) -> BellNames:
        """The bells that a lesson of these classes runs by, as `Clock` takes them."""
        names = {self.bells_of(leaf) for leaf in self.leaves_of(groups)} if self.problem.bells else None
        return tuple(sorted(names, key=lambda name: name or "")) if names else (None,)

    def span(self, entry: Entry, period: int) -> Span | None:
        """When a lesson that starts in this period starts and ends on the clock."""
        return self.clock.span(entry.bells, period, entry.length)

    def clock_times(self, entry: Entry, period: int) -> tuple[str, str] | None:
        """`span`, as in ("07:45", "09:25")."""
        span = self.span(entry, period)
        return (time_of(span[0]), time_of(span[1])) if span else None

    def at_the_same_time(self, entry: Entry, period: int, other: Entry, other_period: int) -> bool:
        """Whether two lessons of one day and week share a period or overlap on the clock."""
        if period < other_period + other.length and other_period < period + entry.length:
            return True
        return self.clock.overlaps and overlap(self.span(entry, period), self.span(other, other_period))

    def holds_together(self, room: str, entries: Sequence[Entry]) -> bool:
        """Whether a room takes these lessons at once."""
        row = self.rooms[room]
        seated = row.capacity is None or sum(entry.size for entry in entries) <= row.capacity
        return len(entries) <= 1 or (len(entries) <= row.at_once and seated)

    def mean_periods(self, entry: Entry, weeks: str | None = None) -> float:
        """A lesson's periods a week, as a mean over the term. Until its weeks are chosen, the fewest possible."""
        chosen = entry.weeks_given(weeks)
        return entry.length * min(map(self.weeks.share, (chosen,) if chosen else entry.week_choices))

    def mean_load(self, entries: Iterable[Entry]) -> float:
        """The periods a week of some lessons, as `mean_periods`. Parallel lessons count once, by the longest."""
        longest: dict[object, float] = defaultdict(int)
        for entry in entries:
            key = entry.parallel or entry
            longest[key] = max(longest[key], self.mean_periods(entry))
        return round(sum(longest.values()), 6)

    def short(self, scope: str, name: str) -> str:
        """The short name of a teacher, group, room or subject: its own, or a derived one that no other has."""
        if scope not in self._short:
            given = {row.name: row.short for row in getattr(self.problem, scope)}
            self._short[scope] = short_names(given, people=scope == "teachers")
        return self._short[scope][name]

    def leaves(self, group: str) -> tuple[str, ...]:
        if group not in self._leaves:
            self._leaves[group] = self.leaves_of(self.groups[group].members) or (group,)
        return self._leaves[group]

    def leaves_of(self, groups: Iterable[str]) -> tuple[str, ...]:
        return tuple(dict.fromkeys(leaf for group in groups for leaf in self.leaves(group)))

    def classmates(self, entry: Entry) -> list[Entry]:
        """The other lessons that share a leaf with this one."""
        found = {other.number: other for leaf in entry.leaves for other in self.of_leaf[leaf]}
        return [other for number, other in sorted(found.items()) if number != entry.number]

    def parts(self, room: str | None) -> tuple[str, ...]:
        """The rooms that a lesson in `room` occupies: itself and, for a combined room, its parts."""
        return (room, *self.rooms[room].parts) if room is not None and room in self.rooms else ()

    def marks(self, scope: str, name: str) -> Grid:
        """The availability that binds a teacher, leaf group, room or offering, shifts and holds included.

        Breaks are not in it.
        """
        if (scope, name) not in self._marks:
            owners = self.above[name] if scope == "groups" else [name]
            records = [getattr(self, scope)[owner] for owner in owners]
            grids = [record.availability for record in records if record.availability]
            if scope == "rooms":
                grids += [self.grid_closing(hold.times) for hold in self.rooms[name].holds]
            elif scope != "offerings":
                grids += [grid for record in records if (grid := self.shift_grid(record))]
            elif records[0].planning and (shifts := self.teaching_shifts(records[0].teachers[0])):
                grids.append(self._grid_opening([self._periods_in(shifts)] * self.day_count))
            self._marks[scope, name] = _strongest(grids) if grids else self.grid_closing(())
        return self._marks[scope, name]

    def shift_grid(self, record: Teacher | Group) -> Grid | None:
        """What one record's own `shifts` and `day_lengths` close. None if it has neither."""
        lengths = getattr(record, "day_lengths", ())
        if not record.shifts and not lengths:
            return None
        own = self._periods_in(record.shifts or self.shifts)
        longest = [*own, *range(max(own, default=self.period_count) + 1, self.period_count)]
        return self._grid_opening([longest[:length] for length in lengths] or [own] * self.day_count)

    def teaching_shifts(self, teacher: str) -> set[str | None]:
        """The shifts in which a teacher's classes can have them. Open sheets count if the teacher has no other."""
        sheets = {entry.offering.id: entry.offering for entry in self.of_teacher.get(teacher, ()) if entry.leaves}
        possible = [row for row in sheets.values() if row.pinned_teacher in (None, teacher)]
        certain = [row for row in possible if row.pinned_teacher or not row.assign_teacher]
        found: set[str | None] = set()
        for offering in certain or possible:
            leaves = self.leaves_of(offering.groups)
            grids = [self.marks("groups", leaf) for leaf in leaves]
            grid = _strongest([*grids, self.marks("teachers", teacher), self.marks("offerings", offering.id)])
            shifts = {self.shifts[period] for row in grid for period, mark in enumerate(row) if mark != UNAVAILABLE}
            named = (self.groups[name].shifts for leaf in leaves for name in self.above[leaf])
            found |= shifts.intersection(*filter(None, named))  # a sixth period does not open the next shift
        return found

    def _periods_in(self, shifts: Collection[str | None]) -> list[int]:
        return [period for period, shift in enumerate(self.shifts) if shift in shifts]

    def _grid_opening(self, days: Iterable[Collection[int]]) -> Grid:
        periods = range(self.period_count)
        return tuple("".join(AVAILABLE if period in day else UNAVAILABLE for period in periods) for day in days)

    def grid_closing(self, times: Iterable[Time]) -> Grid:
        rows = [[AVAILABLE] * self.period_count for _ in range(self.day_count)]
        for day, period in times:
            rows[day][period] = UNAVAILABLE
        return tuple(map("".join, rows))

    def rank(self, teacher: str, subject: str) -> int | None:
        """1 to 5 for a ranked subject, 6 for another of the teacher's areas, None where not eligible."""
        row = self.teachers[teacher]
        if subject in row.subject_ranks:
            return row.subject_ranks.index(subject) + 1
        return AREA_RANK if self.subjects[subject].area in row.areas else None

    def eligible(self, subject: str) -> tuple[str, ...]:
        if subject not in self._eligible:
            self._eligible[subject] = tuple(name for name in self.teachers if self.rank(name, subject))
        return self._eligible[subject]

    def candidates(self, offering: Offering) -> tuple[str, ...]:
        """Who may be assigned to an offering with `assign_teacher`."""
        eligible = self.eligible(offering.subject)
        return tuple(name for name in eligible if offering.pinned_teacher in (None, name))

    def fitting_rooms(self, entry: Entry) -> tuple[str | None, ...]:
        """Every room that breaks nothing, in the lesson's order. None is in it where no room is needed."""
        lesson = entry.lesson
        if not lesson.wants_room:
            return (None,)
        size = 0 if entry.offering.may_overflow else entry.size
        key = (lesson.room_kind, lesson.rooms, lesson.room, lesson.room_optional, size)
        if key not in self._fitting:
            listed = self.rooms if lesson.rooms is None else lesson.rooms
            found = tuple(name for name in listed if _suits(self.rooms[name], lesson, size))
            self._fitting[key] = (*found, None) if lesson.room_optional and lesson.room is None else found
        return self._fitting[key]

    def minutes(self, room: str | None, other: str | None) -> float:
        """The walk between two rooms' buildings."""
        return self._minutes.get(frozenset((self.building(room), self.building(other))), 0)  # type: ignore[arg-type]

    def building(self, room: str | None) -> str | None:
        return self.rooms[room].building if room is not None and room in self.rooms else None

    def in_one_shift(self, period: int, length: int) -> bool:
        return len(set(self.shifts[period : period + length])) == 1

    def period_name(self, period: int, entry: Entry | None = None) -> str:
        """A period's start, by the bells of `entry` if one is given; without a clock, its name or number."""
        if entry and entry.bells != (None,) and (span := self.clock.span(entry.bells, period)):
            return time_of(span[0])
        row = self.problem.periods[period]
        return row.start or row.name or str(period + 1)


def _suits(room: Room, lesson: Lesson, size: int) -> bool:
    return (
        lesson.room in (None, room.name)
        and lesson.room_kind in (None, room.kind)
        and (room.capacity is None or room.capacity >= size)
    )


def _strongest(grids: list[Grid]) -> Grid:
    if len(grids) == 1:
        return grids[0]
    return tuple(
        "".join(max(marks, key=_STRENGTH.index) for marks in zip(*rows, strict=True))
        for rows in zip(*grids, strict=True)
    )
