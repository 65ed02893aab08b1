"""Whether a well-formed problem agrees with itself: names, indexes, sizes."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, cast

from solver import limits
from solver.document.audit import EMPTY, GRID_DAYS, NOUNS, POSITIVE, RANGE, key_of
from solver.document.times import NEEDS_CLOCK, TimeAudit
from solver.messages import InputError, Text
from solver.problem import Group, Lesson, LessonKey, Offering, Problem, Rule, Teacher
from solver.rules import CATALOGUE

MOST_RANKS = 5
_COLOUR = re.compile(r"#[0-9a-fA-F]{6}")

_NOT_COLOUR = Text('"{value}" is not a colour like #1a73e8')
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
_PLANNING_TWICE = Text("give planning hours as periods or as a share, not both")
_PAST_WEEK = Text("{found} periods do not fit in a week of {most}")
_PAST_LAST_PERIOD = Text("{found} periods run past the end of the day, which leaves this class {most}")
_NOT_A_SHARE = Text("{value} is not a share under 1, such as 0.33")
_MEETING = Text("a meeting of all teachers, or of an area, has no teacher to assign")
_NOT_PLANNING = Text("planning hours have one teacher and no class")
_NEEDS_ASSIGN = Text("needs assign_teacher")
_NOT_TOGETHER = Text("this rule cannot take its targets together")
_ROOM_FILTER = Text("a rule on rooms sees all their lessons")
_BOUNDS = Text("has {found} pairs for {count} stretches")
_SLOTS = Text("the week has {count} periods; the limit is {most}")
_LESSONS = Text("there are {count} lessons; the limit is {most}")


def validate(problem: Problem) -> Problem:
    """Returns the problem, or raises InputError with every inconsistency."""
    audit = _Audit(problem)
    for step in (audit.week, audit.records, audit.weeks_of_term):
        step()
        if audit.faults:
            raise InputError(audit.faults)
    return problem


class _Audit(TimeAudit):
    def week(self) -> None:
        problem = self.problem
        for field, most in (("days", limits.MAX_DAYS), ("periods", limits.MAX_PERIODS)):
            self.need(getattr(problem, field), field, EMPTY)
            self.at_most(getattr(problem, field), most, field)
        slots, lessons = self.days * self.periods, sum(len(row.lessons) for row in problem.offerings)
        self.need(slots <= limits.MAX_SLOTS, "periods", _SLOTS, count=slots, most=limits.MAX_SLOTS)
        self.need(lessons <= limits.MAX_LESSONS, "offerings", _LESSONS, count=lessons, most=limits.MAX_LESSONS)

    def records(self) -> None:
        problem = self.problem
        self.distinct(problem.days, lambda i: f"days[{i}]")
        self.need(problem.hours_per_period > 0, "hours_per_period", POSITIVE)
        self.times(problem.breaks, "breaks")
        self.clocks()
        self.week_sets()
        if problem.calendar:
            self.calendar(problem.calendar)
        for table in NOUNS:
            rows, key = getattr(problem, table), "id" if table == "offerings" else "name"
            self.distinct(map(key_of, rows), f"{table}[{{}}].{key}".format)
            for i, row in enumerate(rows):
                self.need(key_of(row).strip(), f"{table}[{i}].{key}", EMPTY)
                self.grid(getattr(row, "availability", None), f"{table}[{i}].availability")
                self.name("courses", getattr(row, "course", None), f"{table}[{i}].course")
                self.names("shifts", getattr(row, "shifts", None), f"{table}[{i}].shifts")
                short = getattr(row, "short", None)
                self.need(short is None or short.strip(), f"{table}[{i}].short", EMPTY)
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

    def people(self) -> None:
        for i, teacher in enumerate(self.problem.teachers):
            self.names("subjects", teacher.subject_ranks, f"teachers[{i}].subject_ranks")
            self.at_most(teacher.subject_ranks, MOST_RANKS, f"teachers[{i}].subject_ranks")
            least, most = teacher.min_hours or 0, teacher.max_hours
            self.need(most is None or least <= most, f"teachers[{i}].max_hours", _UNDER, least=least, most=most)
            self.planning(teacher, f"teachers[{i}]")
        depths: dict[str, int] = {}
        for i, group in enumerate(self.problem.groups):
            self.name("bells", group.bells, f"groups[{i}].bells")
            self.name("rooms", group.home_room, f"groups[{i}].home_room")
            self.day_lengths(group, f"groups[{i}].day_lengths")
            self.names("groups", group.members, f"groups[{i}].members")
            self.depth(group.name, (), depths, f"groups[{i}].members")

    def planning(self, teacher: Teacher, place: str) -> None:
        periods, share, slots = teacher.planning_periods, teacher.planning_share, self.days * self.periods
        self.need(periods is None or share is None, f"{place}.planning_share", _PLANNING_TWICE)
        self.need((periods or 0) <= slots, f"{place}.planning_periods", _PAST_WEEK, found=periods, most=slots)
        self.need((share or 0) < 1, f"{place}.planning_share", _NOT_A_SHARE, value=share)

    def day_lengths(self, group: Group, place: str) -> None:
        found = len(group.day_lengths)
        if found and self.need(found == self.days, place, GRID_DAYS, found=found, count=self.days):
            own = [i for i, row in enumerate(self.problem.periods) if not group.shifts or row.shift in group.shifts]
            most = len(own) + self.periods - 1 - own[-1] if own else self.periods
            for day, length in enumerate(group.day_lengths):
                self.need(length <= most, f"{place}[{day}]", _PAST_LAST_PERIOD, found=length, most=most)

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
            self.need(room.at_once > 0, f"rooms[{i}].at_once", POSITIVE)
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
        self.need(offering.parallel is None or offering.parallel.strip(), f"{place}.parallel", EMPTY)
        meeting = offering.all_teachers or offering.teacher_areas
        self.need(not (meeting and offering.assign_teacher), f"{place}.assign_teacher", _MEETING)
        for i, area in enumerate(offering.teacher_areas):
            self.name("areas", area, f"{place}.teacher_areas[{i}]")
        if offering.planning:
            alone = len(offering.teachers) == 1 and not offering.groups and not meeting
            self.need(alone, f"{place}.planning", _NOT_PLANNING)
        for i, lesson in enumerate(offering.lessons):
            self.lesson(lesson, offering.cross_shifts, f"{place}.lessons[{i}]")

    def lesson(self, lesson: Lesson, cross_shifts: bool, place: str) -> None:
        most = self.periods if cross_shifts else self.longest_shift
        self.need(lesson.length > 0, f"{place}.length", POSITIVE)
        fits = self.need(lesson.length <= most, f"{place}.length", _LONG[cross_shifts], length=lesson.length, most=most)
        self.names("weeks", lesson.weeks, f"{place}.weeks")
        self.name("weeks", lesson.previous.weeks if lesson.previous else None, f"{place}.previous.weeks")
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
        self.need(self.has_clock or not (kind.reads_clock and rule.active), f"{place}.kind", NEEDS_CLOCK)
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
                self.need(target[1] < count, f"{place}[{i}][1]", RANGE, value=target[1], last=count - 1)

    def param(self, type_: str, value: Any, place: str) -> None:
        match type_:
            case "periods" | "days":
                self.indexes(value, self.periods if type_ == "periods" else self.days, place)
            case "times":
                self.times(value, place)
            case "windows":
                for i, window in enumerate(value):
                    self.need(window, f"{place}[{i}]", EMPTY)
                    self.times(window, f"{place}[{i}]")
            case "rooms" | "shifts":
                self.names(type_, value, place)
            case "tags":
                self.need(value, place, EMPTY)
            case "subject":
                self.name("subjects", value, place)
