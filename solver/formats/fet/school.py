"""A .fet file's week, people and activities, with every reference resolved."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Container, Iterable
from dataclasses import dataclass
from functools import cached_property

from solver import limits
from solver.formats.collect import Collector
from solver.formats.markup import Node, keyed
from solver.formats.text import MISSING, TOO_MANY_LESSONS, TOO_MUCH
from solver.messages import Text
from solver.problem import LessonKey, Time

# FET 6 dropped these suffixes and prefixes from some fields and FET 7 from the rest.
TEACHER, STUDENTS = ("Teacher", "Teacher_Name"), ("Students", "Students_Name")
SUBJECT, TAG = ("Subject", "Subject_Name"), ("Activity_Tag", "Activity_Tag_Name")
DAY, HOUR = ((f, f"Preferred_{f}", f"Preferred_Starting_{f}", f"Selected_{f}") for f in ("Day", "Hour"))

MAJOR_VERSIONS = ("5", "6", "7")
_CUSTOM_MODES = {"algeria": "Mornings_Afternoons", "morocco": "Mornings_Afternoons", "mathmake": "Terms"}
_CUSTOM_MODES |= {"ma": "Mornings_Afternoons", "bp": "Block_Planning"}
_VERSION = Text('this file is of FET version "{found}"; versions 5, 6 and 7 can be read')


def label(text: str | None) -> str:
    """FET allows a name made only of spaces, which no page could show."""
    return text if text and text.strip() else "␣" * len(text or "")


def names(node: Node, known: Container[str], *paths: str) -> tuple[str, ...]:
    """The records that these fields name. An empty field names none."""
    found = [(field, label(field.text)) for field in node.each(*paths)]
    return tuple(dict.fromkeys(field.known(name, known) for field, name in found if name))


def name(node: Node, known: Container[str], *paths: str) -> str:
    field = node.one(*paths)
    return field.known(label(field.text), known)


def _name_of(node: Node) -> str:
    if found := label(node.text if node.tag == "Name" else node.word("Name")):
        return found
    raise node.refuse(MISSING.fill(field="<Name>"))


def _table(root: Node, *paths: str) -> dict[str, Node]:
    return keyed((_name_of(node), node) for node in root.each(*paths))


@dataclass(frozen=True)
class Sheet:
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
    sheet: Sheet
    key: LessonKey
    duration: int
    component: int  # its place in its split activity, from 1
    comment: str


class School:
    def __init__(self, root: Node, rules: Collector) -> None:
        self.root, self.rules = root, rules
        version = root.get("version", "")
        if version.split(".")[0] not in MAJOR_VERSIONS:
            raise root.refuse(_VERSION.fill(found=version[:40]))
        custom = re.search(r"-([a-z]+)", version)
        self.mode = root.word("Mode").strip() or _CUSTOM_MODES.get(custom[1] if custom else "", "Official")
        self.days = self._axis("Day", limits.MAX_DAYS)
        self.hours = self._axis("Hour", limits.MAX_PERIODS)
        self.week: tuple[Time, ...] = tuple((day, hour) for day in self.days.values() for hour in self.hours.values())
        self.teachers = _table(root, "Teachers_List/Teacher")
        self.subjects = _table(root, "Subjects_List/Subject")
        self.tags = _table(root, "Activity_Tags_List/Activity_Tag")
        self.buildings = _table(root, "Buildings_List/Building")
        self.rooms = _table(root, "Rooms_List/Room")
        self._read_students()
        self._read_activities()

    def _axis(self, tag: str, most: int) -> dict[str, int]:
        """Early FET 5 lists bare names."""
        parent = self.root.one(f"{tag}s_List")
        found = list(_table(parent, tag, "Name"))
        found = found[: parent.number(f"Number_of_{tag}s", "Number", default=len(found))]
        if not found or len(found) > most:
            raise parent.refuse(TOO_MUCH.fill(most=most) if found else MISSING.fill(field=f"<{tag}>"))
        return {title: number for number, title in enumerate(found)}

    def _read_students(self) -> None:
        """A group or subgroup that appears under several parents is one set."""
        self.sizes: dict[str, int] = {}
        self.members: dict[str, dict[str, None]] = defaultdict(dict)
        for path, below in (("Year", "Group"), ("Year/Group", "Subgroup"), ("Year/Group/Subgroup", None)):
            for node in self.root.each(f"Students_List/{path}"):
                self.sizes.setdefault(_name_of(node), node.number("Number_of_Students", default=0))
                self.members[_name_of(node)].update(dict.fromkeys(map(_name_of, node.each(below) if below else ())))
        if len(self.sizes) > limits.MAX_ROWS:
            raise self.root.one("Students_List").refuse(TOO_MUCH.fill(most=limits.MAX_ROWS))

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
        ids: dict[Sheet, str] = {}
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
            duration = node.number("Duration", least=1, most=len(self.hours))
            component = number - group + 1 if group else 1
            activity = Activity(number, sheet, (ids[sheet], len(siblings)), duration, component, node.word("Comments"))
            siblings.append(activity)
            self.activities[number] = activity

    def _sheet(self, node: Node, family: str) -> Sheet:
        return Sheet(
            family,
            name(node, self.subjects, "Subject"),
            names(node, self.teachers, "Teacher"),
            names(node, self.sizes, "Students"),
            names(node, self.tags, "Activity_Tag"),
            node.number("Number_Of_Students") if node.word("Number_Of_Students").strip() else None,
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
        node.one(path).known(str(number), [str(number)] if number in self.activities else [])
        return self.activities[number]

    def matching(self, node: Node) -> list[Activity]:
        """The activities that pass a constraint's filter. Students match when they share a subgroup."""
        teachers, tags = names(node, self.teachers, *TEACHER), names(node, self.tags, *TAG)
        subjects, students = names(node, self.subjects, *SUBJECT), names(node, self.sizes, *STUDENTS)
        duration, component = node.number("Duration", default=0), node.number("Component_Number", default=0)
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

    def times(self, node: Node, tag: str) -> tuple[Time, ...]:
        found = {
            (self.days[name(slot, self.days, *DAY)], self.hours[name(slot, self.hours, *HOUR)])
            for slot in node.each(tag)
        }
        return tuple(sorted(found))

    def others(self, times: Iterable[Time]) -> tuple[Time, ...]:
        self.rules.spend(len(self.week) // 10)
        return tuple(sorted(set(self.week).difference(times)))
