"""A .fet file's people and activities, with every reference resolved."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import cast

from solver import limits
from solver.formats.collect import Collector
from solver.formats.fet.fields import (
    STUDENTS,
    SUBJECT,
    TAG,
    TEACHER,
    Orphaned,
    existing,
    is_blank,
    label,
    name,
    name_of,
    names,
    optional_number,
)
from solver.formats.fet.week import Week
from solver.formats.markup import Node, keyed
from solver.formats.text import TOO_MANY_LESSONS, TOO_MUCH
from solver.messages import Text
from solver.problem import LessonKey

UNLIMITED_CAPACITY = 30_000  # FET's default
_INTEGER, _DECIMAL = re.compile(r"[-+]?[0-9]*"), re.compile(r"[0-9]{1,6}[.,][0-9]{0,20}")

_NOT_WHOLE = Text('Line {line}: {field} "{found}" is not a whole number. It is read as {number}; FET reads it as 0.')
_LONG_NAME = Text('Line {line}: a name of over {most} characters is shortened to "{name}".')
_TWICE = Text('Line {line}: {field} "{name}" is listed twice. As in FET, the second is ignored.')
_SHORTENED = Text("Line {line}: an inactive activity is longer than a day. It is shortened to {hours} period(s).")
_NAMELESS = Text('Line {line}: a {field} has no name. It is shown as "{name}".')


@dataclass(frozen=True)
class OfferingKey:
    """What the lessons of one offering share."""

    family: str  # the split activity
    subject: str
    teachers: tuple[str, ...]
    students: tuple[str, ...]
    tags: tuple[str, ...]
    size: int | None
    active: bool


@dataclass(frozen=True, eq=False)
class Activity:
    id: int
    sheet: OfferingKey
    key: LessonKey
    duration: int
    component: int  # its place in its split activity, from 1
    comment: str


class School:
    def __init__(self, root: Node, rules: Collector) -> None:
        self.root, self.rules = root, rules
        self.week = Week(root, rules.notes)
        self.teachers = self._table("Teachers_List/Teacher")
        self.subjects = self._table("Subjects_List/Subject")
        self.tags = self._table("Activity_Tags_List/Activity_Tag", "Subject_Tags_List/Subject_Tag")
        self.buildings = self._table("Buildings_List/Building")
        self.rooms = self._table("Rooms_List/Room")
        self.seats = {
            room: self._count(node, math.floor, "Capacity", default=UNLIMITED_CAPACITY)
            for room, node in self.rooms.items()
        }
        self._read_students()
        self._read_activities()
        long = {
            node.text: cast(Node, node).line for node in root.iter("Name") if len(node.text or "") > limits.MAX_NAME
        }
        rules.notes += [
            _LONG_NAME.fill(line=line, most=limits.MAX_NAME, name=label(text)) for text, line in long.items()
        ]

    def _count(self, node: Node, rounded: Callable[[float], int], *paths: str, default: int) -> int:
        """A number of students or seats. Programs that write .fet files from spreadsheets give "30.0"."""
        text = node.word(*paths).strip()
        if _INTEGER.fullmatch(text):
            return node.number(*paths, default=default)
        number, field = rounded(float(text.replace(",", "."))) if _DECIMAL.fullmatch(text) else 0, node.one(*paths)
        self.rules.notes.append(_NOT_WHOLE.fill(line=field.line, field=field.tag, found=text[:40], number=number))
        return number

    def _table(self, *paths: str) -> dict[str, Node]:
        found: dict[str, Node] = {}
        for node in self.root.each(*paths):
            title = self._name_of(node)
            if found.setdefault(title, node) is not node:
                self.pass_over(node, _TWICE.fill(line=node.line, field=node.tag, name=title[:200]))
        return keyed(found.items())

    def _name_of(self, node: Node) -> str:
        if not label(node.word("Name")):
            self.rules.notes.append(_NAMELESS.fill(line=node.line, field=node.tag, name=name_of(node)))
        return name_of(node)

    def pass_over(self, node: Node, note: Text | None = None) -> None:
        """Leaves a whole element aside, so that its fields are not reported one by one."""
        node.each(".//*")
        self.rules.notes += [note] if note else []

    def _read_students(self) -> None:
        """A group or subgroup that appears under several parents is one set."""
        self.sizes: dict[str, int] = {}
        self.members: dict[str, dict[str, None]] = defaultdict(dict)
        for path, below in (("Year", "Group"), ("Year/Group", "Subgroup"), ("Year/Group/Subgroup", None)):
            for node in self.root.each(f"Students_List/{path}"):
                title = self._name_of(node)
                self.sizes.setdefault(title, self._count(node, math.ceil, "Number_of_Students", default=0))
                self.members[title].update(dict.fromkeys(map(name_of, node.each(below) if below else ())))
        if len(self.sizes) > limits.MAX_ROWS:
            raise self.root.one("Students_List").refuse(TOO_MUCH.fill(most=limits.MAX_ROWS))

    @cached_property
    def subgroups(self) -> list[str]:
        """The students sets that have none below them."""
        return [group for group in self.sizes if not self.members[group]]

    def leaves(self, sets: Iterable[str]) -> set[str]:
        found = set(sets)
        for _ in ("groups", "subgroups"):
            self.rules.spend(sum(len(self.members[parent]) for parent in found) // 10)
            found = {member for parent in found for member in self.members[parent] or (parent,)}
        return found

    def _read_activities(self) -> None:
        nodes = self.root.each("Activities_List/Activity")
        if len(nodes) > limits.MAX_LESSONS:
            raise nodes[0].refuse(TOO_MANY_LESSONS)
        self.activities: dict[int, Activity] = {}
        self.offerings: dict[str, list[Activity]] = {}
        ids: dict[OfferingKey, str] = {}
        repeats: dict[str, int] = defaultdict(int)
        for text, node in keyed((str(node.number("Id", most=10**9)), node) for node in nodes).items():
            number, group = int(text), node.number("Activity_Group_Id", default=0, most=10**9)
            sheet = self._sheet(node, str(group) if group else f"only {number}")
            if sheet not in ids:
                title = " – ".join(filter(None, (sheet.subject, " + ".join(sheet.students or sheet.teachers))))[:150]
                ids[sheet] = title = title.strip()
                while ids[sheet] in self.offerings:
                    repeats[title] += 1
                    ids[sheet] = f"{title} ({repeats[title] + 1})"
            siblings = self.offerings.setdefault(ids[sheet], [])
            duration = self._duration(node, sheet.active)
            component = number - group + 1 if group else 1
            activity = Activity(number, sheet, (ids[sheet], len(siblings)), duration, component, node.word("Comments"))
            siblings.append(activity)
            self.activities[number] = activity

    def _duration(self, node: Node, active: bool) -> int:
        hours = len(self.week.hours)
        duration = node.number("Duration", least=1, most=hours if active else limits.MAX_NUMBER)
        if duration > hours:
            self.rules.notes.append(_SHORTENED.fill(line=node.line, hours=hours))
        return min(duration, hours)

    def _sheet(self, node: Node, family: str) -> OfferingKey:
        size = ("Number_of_Students", "Number_Of_Students")
        return OfferingKey(
            family,
            name(node, self.subjects, "Subject"),
            names(node, self.teachers, "Teacher", nameless=True),
            names(node, self.sizes, "Students", nameless=True),
            names(node, self.tags, "Activity_Tag", "Subject_Tag", nameless=True),
            None if is_blank(node, *size) else self._count(node, math.ceil, *size, default=0),
            node.flag("Active", True),
        )

    @cached_property
    def attending(self) -> dict[str, list[Activity]]:
        """Each subgroup's activities."""
        found: dict[str, list[Activity]] = defaultdict(list)
        for activities in self.offerings.values():
            leaves = self.leaves(activities[0].sheet.students)
            self.rules.spend(len(leaves) * len(activities) // 10)
            for leaf in leaves:
                found[leaf] += activities
        return found

    def listed(self, node: Node, *paths: str) -> list[Activity]:
        """As in FET, a list may name activities that no longer exist."""
        numbers = dict.fromkeys(field.whole(most=10**9) for field in node.each(*paths))
        return [self.activities[number] for number in numbers if number in self.activities]

    def activity(self, node: Node, path: str = "Activity_Id") -> Activity:
        number = node.number(path, most=10**9)
        if number not in self.activities:
            raise Orphaned(path, str(number))
        return self.activities[number]

    def matching(self, node: Node) -> list[Activity]:
        """The activities that pass a constraint's filter. Students match when they share a subgroup."""
        teachers, tags = existing(node, self.teachers, *TEACHER), existing(node, self.tags, *TAG)
        subjects, students = existing(node, self.subjects, *SUBJECT), existing(node, self.sizes, *STUDENTS)
        duration, component = optional_number(node, "Duration") or 0, node.number("Component_Number", default=0)
        pool: Iterable[Activity] = self.activities.values()
        if students:
            self.rules.spend(sum(len(self.attending[leaf]) for leaf in self.leaves(students)) // 10)
            pool = {activity for leaf in self.leaves(students) for activity in self.attending[leaf]}
        self.rules.spend(len(self.activities) // 10)
        found = [
            activity
            for activity in pool
            if (not subjects or activity.sheet.subject in subjects)
            and (not teachers or teachers[0] in activity.sheet.teachers)
            and (not tags or tags[0] in activity.sheet.tags)
            and duration in (0, activity.duration)
            and component in (0, activity.component)
        ]
        return sorted(found, key=lambda activity: activity.id)

    def tags_among(self, node: Node) -> tuple[str, ...]:
        """A constraint's list of tags. One that was deleted is on no activity, so it changes nothing."""
        return tuple(
            dict.fromkeys(tag for field in node.each("Activity_Tag") if (tag := label(field.text)) in self.tags)
        )

    def size(self, activity: Activity) -> int:
        sheet = activity.sheet
        return sum(self.sizes[group] for group in sheet.students) if sheet.size is None else sheet.size
