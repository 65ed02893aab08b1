"""The immutable problem. Each record's fields are those of the JSON document (docs/format.md).

Days, periods and lessons count from 0. Records refer to each other by name.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from solver.index import Index
from solver.marks import AVAILABLE as AVAILABLE
from solver.marks import PREFERRED as PREFERRED
from solver.marks import RELUCTANT as RELUCTANT
from solver.marks import UNAVAILABLE as UNAVAILABLE

FORMAT = 2  # the newest. A term is written in the oldest format that holds it

Time = tuple[int, int]  # day, period
Grid = tuple[str, ...]  # a string a day, a character a period
LessonKey = tuple[str, int]  # offering id, position in the offering
Scope = Literal["teachers", "groups", "offerings", "rooms", "lessons"]
Growth = Literal["linear", "square", "step"]


def _new(default: Any) -> Any:
    """A field that format 2 added."""
    return field(default=default, metadata={"format": 2})


@dataclass(frozen=True)
class Period:
    start: str | None = None  # "07:30"; files from other programs may give a name and no clock
    end: str | None = None
    shift: str | None = None
    name: str | None = None


@dataclass(frozen=True)
class Bell:
    start: str  # "07:45"
    end: str


@dataclass(frozen=True)
class Bells:
    """Another clock for the same periods, for the classes that name it."""

    name: str
    periods: tuple[Bell, ...]


@dataclass(frozen=True)
class WeekSet:
    """Of the weeks from that of `starts` to that of `ends`, those whose number is `first` modulo `every`."""

    name: str
    starts: str | None = None  # ISO; by default the term's
    ends: str | None = None
    every: int = 1
    first: int = 0  # weeks count from 0 at the term's first


@dataclass(frozen=True)
class Follows:
    """A date that has another day's timetable, such as a Saturday that makes up for a Monday."""

    date: str  # ISO
    day: int


@dataclass(frozen=True)
class Holiday:
    date: str  # ISO
    name: str = ""


@dataclass(frozen=True)
class Calendar:
    """When the week repeats. The search reads the term's dates and weekdays, and no holiday or `follows`."""

    starts: str | None = None  # ISO
    ends: str | None = None
    time_zone: str | None = None
    weekdays: tuple[int, ...] = ()  # each day's weekday, Monday 0
    holidays: tuple[Holiday, ...] = ()
    follows: tuple[Follows, ...] = _new(())


@dataclass(frozen=True)
class CurriculumEntry:
    subject: str
    semester: int = 1
    periods: int = 1  # a week
    room_kind: str | None = None


@dataclass(frozen=True)
class Course:
    name: str
    curriculum: tuple[CurriculumEntry, ...] = ()


@dataclass(frozen=True)
class Teacher:
    name: str
    areas: tuple[str, ...] = ()
    subject_ranks: tuple[str, ...] = ()
    min_hours: float | None = None
    max_hours: float | None = None
    priority: int = 1
    availability: Grid | None = None
    duties: tuple[str, ...] = ()  # why the priority is what it is; the search does not read them
    email: str | None = None
    short: str | None = _new(None)
    shifts: tuple[str, ...] = _new(())  # if any are given, every other shift is unavailable
    planning_periods: int | None = _new(None)  # planning hours: periods a week,
    planning_share: float | None = _new(None)  # or their share of teaching and planning together
    ref: str | None = _new(None)  # its id in the program that it came from


@dataclass(frozen=True)
class Group:
    """A class. A lesson occupies every leaf below its groups."""

    name: str
    size: int = 0
    members: tuple[str, ...] = ()
    availability: Grid | None = None
    course: str | None = None
    semester: int | None = None
    short: str | None = _new(None)
    shifts: tuple[str, ...] = _new(())  # if any are given, every other shift is unavailable
    bells: str | None = _new(None)
    day_lengths: tuple[int, ...] = _new(())  # the periods that it has on each day, from the start of its shifts
    home_room: str | None = _new(None)  # for its own lessons that ask for no room
    ref: str | None = _new(None)  # its id in the program that it came from


@dataclass(frozen=True)
class Hold:
    """Times at which a room is taken by an outside body or for maintenance."""

    reason: str
    times: tuple[Time, ...]


@dataclass(frozen=True)
class Room:
    name: str
    kind: str | None = None
    capacity: int | None = None
    building: str | None = None
    availability: Grid | None = None
    holds: tuple[Hold, ...] = ()
    parts: tuple[str, ...] = ()  # a combined room occupies these plain rooms
    short: str | None = _new(None)
    at_once: int = _new(1)  # lessons that it holds together, within its capacity
    ref: str | None = _new(None)  # its id in the program that it came from


@dataclass(frozen=True)
class Equipment:
    name: str
    quantity: int = 1


@dataclass(frozen=True)
class Subject:
    name: str
    area: str | None = None
    tags: tuple[str, ...] = ()
    colour: str | None = None  # "#rrggbb"
    short: str | None = _new(None)
    room_kind: str | None = _new(None)  # for its lessons that ask for no room
    ref: str | None = _new(None)  # its id in the program that it came from


@dataclass(frozen=True)
class Previous:
    """Where a lesson was in an earlier timetable, for the rule `keep_previous`."""

    at: Time
    room: str | None = None
    teachers: tuple[str, ...] = ()
    weeks: str | None = _new(None)


@dataclass(frozen=True)
class Lesson:
    length: int
    room_kind: str | None = None
    rooms: tuple[str, ...] | None = None  # best first
    room_optional: bool = False  # may also go without a room
    at: Time | None = None  # pins the time
    room: str | None = None  # pins the room
    equipment: tuple[str, ...] = ()  # a name twice asks for two
    previous: Previous | None = None
    ref: str | None = None  # its id in the program that it came from
    weeks: tuple[str, ...] = _new(())  # sets of weeks, of which the search picks one; none is every week

    @property
    def wants_room(self) -> bool:
        return self.room_kind is not None or self.rooms is not None or self.room is not None


@dataclass(frozen=True)
class Offering:
    """An offer sheet: one subject, for some classes, in some lessons a week."""

    id: str
    subject: str
    lessons: tuple[Lesson, ...]
    groups: tuple[str, ...] = ()
    teachers: tuple[str, ...] = ()
    assign_teacher: bool = False
    pinned_teacher: str | None = None  # with `assign_teacher`: the choice is already made
    size: int | None = None
    may_overflow: bool = False  # a room that is too small is allowed; `missing_seats` prices it
    cross_shifts: bool = False
    availability: Grid | None = None
    tags: tuple[str, ...] = ()  # added to the subject's
    course: str | None = None  # who looks after a sheet that has no class
    active: bool = True  # an inactive sheet is kept, and has no lessons in the timetable
    note: str = ""
    parallel: str | None = _new(None)  # the nth lessons of sheets with one label start together, and may share classes
    planning: bool = _new(False)  # holds one teacher's planning hours; `solver.staffing` makes these sheets
    all_teachers: bool = _new(False)  # a meeting of everyone: `solver.staffing` fills `teachers`
    teacher_areas: tuple[str, ...] = _new(())  # the same, for the teachers of these areas


@dataclass(frozen=True)
class Rule:
    """One demand. In the document, `scope` is the key that holds `targets`, and `params` lie beside it."""

    kind: str
    scope: Scope
    targets: Literal["all"] | tuple[str, ...] | tuple[LessonKey, ...]
    weight: float | Literal["hard"]
    params: Mapping[str, Any] = field(default_factory=dict, hash=False)  # lists are tuples; defaults may be left out
    tags: tuple[str, ...] = ()  # sees only lessons that have all of these
    lengths: tuple[int, ...] | None = None
    subjects: tuple[str, ...] | None = None
    together: bool = False  # the targets' lessons are one set, not a set each
    growth: Growth = "linear"  # applied to each set's count
    active: bool = True
    note: str = ""

    @property
    def hard(self) -> bool:
        return self.weight == "hard"


@dataclass(frozen=True)
class Problem:
    days: tuple[str, ...]
    periods: tuple[Period, ...]
    name: str = ""
    about: str = ""
    hours_per_period: float = 1
    breaks: tuple[Time, ...] = ()  # closed to everyone
    calendar: Calendar | None = None
    courses: tuple[Course, ...] = ()
    teachers: tuple[Teacher, ...] = ()
    groups: tuple[Group, ...] = ()
    rooms: tuple[Room, ...] = ()
    distances: tuple[tuple[str, str, float], ...] = ()
    equipment: tuple[Equipment, ...] = ()
    subjects: tuple[Subject, ...] = ()
    offerings: tuple[Offering, ...] = ()
    rules: tuple[Rule, ...] = ()
    left_out: tuple[LeftOut, ...] = ()
    origin: Mapping[str, Any] = field(default_factory=dict, hash=False)  # what a format needs to write the file back
    bells: tuple[Bells, ...] = _new(())
    weeks: tuple[WeekSet, ...] = _new(())

    @property
    def is_whole(self) -> bool:
        """Whether a proof about it holds for the file that it came from.

        A must that was left out may change what the others mean, and a reader may have made one stricter.
        """
        return not any(row.hard for row in self.left_out) and not self.origin.get("stricter")

    @cached_property
    def index(self) -> Index:
        """Look-ups derived from the records."""
        return Index(self)


@dataclass(frozen=True)
class LeftOut:
    """Demands of an imported file that the problem does not hold. With a hard one, no timetable is clean."""

    kind: str
    count: int
    hard: bool
