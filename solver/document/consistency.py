"""Whether a well-formed problem agrees with itself: names, indexes, sizes."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from datetime import date
from itertools import groupby
from typing import Any, cast
from zoneinfo import ZoneInfo

from solver import limits
from solver.document.values import MOST_FAULTS, TOO_MANY, with_nearest
from solver.messages import Fault, InputError, Text
from solver.problem import Calendar, Grid, Lesson, LessonKey, Offering, Problem, Rule, Time
from solver.rules import CATALOGUE

MOST_RANKS = 5
_CLOCK = re.compile(r"([01][0-9]|2[0-3]):[0-5][0-9]")
_COLOUR = re.compile(r"#[0-9a-fA-F]{6}")

_NOUNS = {
    "teachers": Text("teacher"),
    "groups": Text("class"),
    "rooms": Text("room"),
    "subjects": Text("subject"),
    "offerings": Text("offer sheet"),
    "equipment": Text("equipment", context="one kind"),
    "courses": Text("course"),
}
_UNKNOWN = Text('there is no {noun} "{name}"')
_TWICE = Text('"{name}" is given twice')
_EMPTY = Text("must not be empty")
_POSITIVE = Text("must be more than 0")
_RANGE = Text("{value} is out of range: count from 0 to {last}")
_GRID_DAYS = Text("has {found} rows, and the week has {count} days")
_GRID_PERIODS = Text("has {found} marks, and a day has {count} periods")
_GRID_MARK = Text('"{mark}" is not a mark: use + . ? or x')
_NOT_CLOCK = Text('"{value}" is not a time like 07:30')
_NOT_DATE = Text('"{value}" is not a date like 2027-02-15')
_NOT_ZONE = Text('"{value}" is not a time zone like America/Sao_Paulo')
_NOT_COLOUR = Text('"{value}" is not a colour like #1a73e8')
_BEFORE = Text("{end} is before the start, {start}")
_UNDER = Text("{most} is under the minimum, {least}")
_CYCLE = Text('"{name}" contains itself')
_DEEP = Text("sub-groups go more than {most} levels deep")
_NESTED_ROOM = Text('"{name}" is itself a combined room')
_LONG = {
    False: Text("{length} periods do not fit in the longest shift, of {most}"),
    True: Text("{length} periods do not fit in a day of {most}"),
}
_PAST_DAY = Text("a lesson of {length} periods here runs past the end of the day")
_BOTH = Text("give teachers or assign_teacher, not both")
_NEEDS_ASSIGN = Text("needs assign_teacher")
_NOT_TOGETHER = Text("this rule cannot take its targets together")
_ROOM_FILTER = Text("a rule on rooms sees all their lessons")
_BOUNDS = Text("has {found} pairs for {count} stretches")
_DECIMALS = Text("has more than {most} decimal places")
_SLOTS = Text("the week has {count} periods; the limit is {most}")
_LESSONS = Text("there are {count} lessons; the limit is {most}")


def validate(problem: Problem) -> Problem:
    """Returns the problem, or raises InputError with every inconsistency."""
    audit = _Audit(problem)
    for step in (audit.week, audit.records):
        step()
        if audit.faults:
            raise InputError(audit.faults)
    return problem


class _Audit:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.faults: list[Fault] = []
        self.days, self.periods = len(problem.days), len(problem.periods)
        self.tables: dict[str, dict[str, Any]] = {
            table: {_key(row): row for row in getattr(problem, table)} for table in _NOUNS
        }
        runs = groupby(period.shift for period in problem.periods)
        self.longest_shift = max((len(list(run)) for _, run in runs), default=0)

    def need(self, holds: object, place: str, cause: Text, **values: object) -> bool:
        if not holds and len(self.faults) < MOST_FAULTS:
            self.faults.append(Fault(place, cause.fill(**values) if values else cause))
        return bool(holds)

    def distinct(self, items: Iterable[Hashable], place: Callable[[int], str]) -> None:
        seen = set()
        for i, item in enumerate(items):
            if item in seen:
                self.need(False, place(i), _TWICE, name=item)
            seen.add(item)

    def name(self, table: str, name: str | None, place: str) -> None:
        if name is not None and name not in self.tables[table] and len(self.faults) < MOST_FAULTS:
            self.need(
                False, place, with_nearest(_UNKNOWN.fill(noun=_NOUNS[table], name=name), name, self.tables[table])
            )

    def names(self, table: str, names: Sequence[str] | None, place: str, repeats: bool = False) -> None:
        for i, name in enumerate(names or ()):
            self.name(table, name, f"{place}[{i}]")
        if names and not repeats:
            self.distinct(names, lambda i: f"{place}[{i}]")

    def indexes(self, values: Sequence[int], count: int, place: str) -> None:
        for i, value in enumerate(values):
            self.need(value < count, f"{place}[{i}]", _RANGE, value=value, last=count - 1)

    def time(self, time: Time, place: str) -> bool:
        day = self.need(time[0] < self.days, f"{place}[0]", _RANGE, value=time[0], last=self.days - 1)
        return self.need(time[1] < self.periods, f"{place}[1]", _RANGE, value=time[1], last=self.periods - 1) and day

    def times(self, times: Sequence[Time], place: str) -> None:
        for i, time in enumerate(times):
            if time[0] >= self.days or time[1] >= self.periods:
                self.time(time, f"{place}[{i}]")
        self.distinct(times, lambda i: f"{place}[{i}]")

    def at_most(self, items: Collection[object], most: int, place: str) -> None:
        self.need(len(items) <= most, place, TOO_MANY, count=len(items), most=most)

    def decimals(self, value: float, place: str) -> None:
        self.need(round(value, limits.WEIGHT_DECIMALS) == value, place, _DECIMALS, most=limits.WEIGHT_DECIMALS)

    def grid(self, grid: Grid | None, place: str) -> None:
        if grid is not None and self.need(len(grid) == self.days, place, _GRID_DAYS, found=len(grid), count=self.days):
            for day, row in enumerate(grid):
                self.need(
                    len(row) == self.periods, f"{place}[{day}]", _GRID_PERIODS, found=len(row), count=self.periods
                )
                strange = row.strip("+.?x")
                self.need(not strange, f"{place}[{day}]", _GRID_MARK, mark=strange[:1])

    def week(self) -> None:
        problem = self.problem
        for field, most in (("days", limits.MAX_DAYS), ("periods", limits.MAX_PERIODS)):
            self.need(getattr(problem, field), field, _EMPTY)
            self.at_most(getattr(problem, field), most, field)
        slots, lessons = self.days * self.periods, sum(len(row.lessons) for row in problem.offerings)
        self.need(slots <= limits.MAX_SLOTS, "periods", _SLOTS, count=slots, most=limits.MAX_SLOTS)
        self.need(lessons <= limits.MAX_LESSONS, "offerings", _LESSONS, count=lessons, most=limits.MAX_LESSONS)

    def records(self) -> None:
        problem = self.problem
        self.distinct(problem.days, lambda i: f"days[{i}]")
        self.need(problem.hours_per_period > 0, "hours_per_period", _POSITIVE)
        self.times(problem.breaks, "breaks")
        self.clock()
        if problem.calendar:
            self.calendar(problem.calendar)
        for table in _NOUNS:
            rows, key = getattr(problem, table), "id" if table == "offerings" else "name"
            self.distinct(map(_key, rows), f"{table}[{{}}].{key}".format)
            for i, row in enumerate(rows):
                self.need(_key(row).strip(), f"{table}[{i}].{key}", _EMPTY)
                self.grid(getattr(row, "availability", None), f"{table}[{i}].availability")
                self.name("courses", getattr(row, "course", None), f"{table}[{i}].course")
        self.people()
        self.places()
        for i, subject in enumerate(problem.subjects):
            valid = subject.colour is None or _COLOUR.fullmatch(subject.colour)
            self.need(valid, f"subjects[{i}].colour", _NOT_COLOUR, value=subject.colour)
        for i, course in enumerate(problem.courses):
            for j, entry in enumerate(course.curriculum):
                self.name("subjects", entry.subject, f"courses[{i}].curriculum[{j}].subject")
        for i, offering in enumerate(problem.offerings):
            self.offering(offering, f"offerings[{i}]")
        for i, rule in enumerate(problem.rules):
            self.rule(rule, f"rules[{i}]")

    def clock(self) -> None:
        for i, period in enumerate(self.problem.periods):
            valid = [
                self.need(_CLOCK.fullmatch(value), f"periods[{i}].{field}", _NOT_CLOCK, value=value)
                for field, value in (("start", period.start), ("end", period.end))
                if value is not None
            ]
            if valid == [True, True]:
                self.need(
                    str(period.start) <= str(period.end),
                    f"periods[{i}].end",
                    _BEFORE,
                    start=period.start,
                    end=period.end,
                )

    def calendar(self, calendar: Calendar) -> None:
        dates = {"starts": calendar.starts, "ends": calendar.ends}
        dates |= {f"holidays[{i}].date": holiday.date for i, holiday in enumerate(calendar.holidays)}
        for field, value in dates.items():
            self.need(value is None or _is_date(value), f"calendar.{field}", _NOT_DATE, value=value)
        if calendar.starts and calendar.ends:
            self.need(
                calendar.starts <= calendar.ends, "calendar.ends", _BEFORE, start=calendar.starts, end=calendar.ends
            )
        zone = calendar.time_zone
        self.need(zone is None or _is_zone(zone), "calendar.time_zone", _NOT_ZONE, value=zone)
        found = len(calendar.weekdays)
        self.need(found in (0, self.days), "calendar.weekdays", _GRID_DAYS, found=found, count=self.days)
        self.indexes(calendar.weekdays, 7, "calendar.weekdays")

    def people(self) -> None:
        for i, teacher in enumerate(self.problem.teachers):
            self.names("subjects", teacher.subject_ranks, f"teachers[{i}].subject_ranks")
            self.at_most(teacher.subject_ranks, MOST_RANKS, f"teachers[{i}].subject_ranks")
            least, most = teacher.min_hours or 0, teacher.max_hours
            self.need(most is None or least <= most, f"teachers[{i}].max_hours", _UNDER, least=least, most=most)
        depths: dict[str, int] = {}
        for i, group in enumerate(self.problem.groups):
            self.names("groups", group.members, f"groups[{i}].members")
            self.depth(group.name, (), depths, f"groups[{i}].members")

    def depth(self, name: str, path: tuple[str, ...], depths: dict[str, int], place: str) -> int:
        if name not in depths and name in self.tables["groups"]:
            if not self.need(name not in path, place, _CYCLE, name=name):
                return 0
            members = self.tables["groups"][name].members if len(path) <= limits.MAX_NESTING else ()
            below = [self.depth(member, (*path, name), depths, place) for member in members]
            depths[name] = 1 + max(below, default=0)
            self.need(depths[name] != limits.MAX_NESTING + 1, place, _DEEP, most=limits.MAX_NESTING)
        return depths.get(name, 0)

    def places(self) -> None:
        for i, room in enumerate(self.problem.rooms):
            self.names("rooms", room.parts, f"rooms[{i}].parts")
            for j, name in enumerate(room.parts):
                part = self.tables["rooms"].get(name)
                self.need(part is None or not part.parts, f"rooms[{i}].parts[{j}]", _NESTED_ROOM, name=name)
            for j, hold in enumerate(room.holds):
                self.times(hold.times, f"rooms[{i}].holds[{j}].times")
        self.distinct((" – ".join(sorted((a, b))) for a, b, _ in self.problem.distances), lambda i: f"distances[{i}]")

    def offering(self, offering: Offering, place: str) -> None:
        self.name("subjects", offering.subject, f"{place}.subject")
        self.names("groups", offering.groups, f"{place}.groups")
        self.names("teachers", offering.teachers, f"{place}.teachers")
        self.name("teachers", offering.pinned_teacher, f"{place}.pinned_teacher")
        self.need(not (offering.teachers and offering.assign_teacher), f"{place}.teachers", _BOTH)
        self.need(offering.assign_teacher or offering.pinned_teacher is None, f"{place}.pinned_teacher", _NEEDS_ASSIGN)
        for i, lesson in enumerate(offering.lessons):
            self.lesson(lesson, offering.cross_shifts, f"{place}.lessons[{i}]")

    def lesson(self, lesson: Lesson, cross_shifts: bool, place: str) -> None:
        most = self.periods if cross_shifts else self.longest_shift
        self.need(lesson.length > 0, f"{place}.length", _POSITIVE)
        fits = self.need(lesson.length <= most, f"{place}.length", _LONG[cross_shifts], length=lesson.length, most=most)
        self.names("rooms", lesson.rooms, f"{place}.rooms")
        self.name("rooms", lesson.room, f"{place}.room")
        self.names("equipment", lesson.equipment, f"{place}.equipment", repeats=True)
        if lesson.at is not None and self.time(lesson.at, f"{place}.at") and fits:
            self.need(lesson.at[1] + lesson.length <= self.periods, f"{place}.at", _PAST_DAY, length=lesson.length)
        if lesson.previous:
            self.time(lesson.previous.at, f"{place}.previous.at")

    def rule(self, rule: Rule, place: str) -> None:
        kind = CATALOGUE[rule.kind]
        self.targets(rule, f"{place}.{rule.scope}")
        self.names("subjects", rule.subjects, f"{place}.subjects")
        self.need(
            not rule.together or ("lessons" in kind.scopes and rule.scope != "rooms"),
            f"{place}.together",
            _NOT_TOGETHER,
        )
        narrowed = rule.tags or rule.lengths is not None or rule.subjects is not None
        self.need(not (narrowed and rule.scope == "rooms"), place, _ROOM_FILTER)
        if rule.weight != "hard":
            self.decimals(rule.weight, f"{place}.weight")
        values = kind.values(rule)
        for param in kind.params:
            if values[param.name] is not None:
                self.param(param.type, values[param.name], f"{place}.{param.name}")
        if values.get("bounds"):
            count = self.days if values["windows"] is None else len(values["windows"])
            self.need(
                len(values["bounds"]) == count, f"{place}.bounds", _BOUNDS, found=len(values["bounds"]), count=count
            )

    def targets(self, rule: Rule, place: str) -> None:
        if rule.targets == "all":
            return
        self.distinct(rule.targets, lambda i: f"{place}[{i}]")
        for i, target in enumerate(cast(Sequence[str | LessonKey], rule.targets)):
            if isinstance(target, str):
                self.name(rule.scope, target, f"{place}[{i}]")
                continue
            self.name("offerings", target[0], f"{place}[{i}][0]")
            if offering := self.tables["offerings"].get(target[0]):
                count = len(offering.lessons)
                self.need(target[1] < count, f"{place}[{i}][1]", _RANGE, value=target[1], last=count - 1)

    def param(self, type_: str, value: Any, place: str) -> None:
        match type_:
            case "periods" | "days":
                self.indexes(value, self.periods if type_ == "periods" else self.days, place)
            case "times":
                self.times(value, place)
            case "windows":
                for i, window in enumerate(value):
                    self.need(window, f"{place}[{i}]", _EMPTY)
                    self.times(window, f"{place}[{i}]")
            case "rooms":
                self.names("rooms", value, place)


def _key(row: Any) -> str:
    return str(row.id if isinstance(row, Offering) else row.name)


def _is_date(text: str) -> bool:
    try:
        return date.fromisoformat(text).isoformat() == text
    except ValueError:
        return False


def _is_zone(name: str) -> bool:
    try:
        ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        return False
    return True
