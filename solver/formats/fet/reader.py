"""A .fet file, as a problem."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import cast

from solver import limits
from solver.formats.collect import Collector, closed_grid
from solver.formats.fet import activity_rules, day_rules, half_day_rules, people_rules, slot_rules
from solver.formats.fet.constraint import Constraint, Handler, Marks, Unsupported
from solver.formats.fet.fields import STUDENTS, TEACHER, Orphaned, names
from solver.formats.fet.modes import NEWEST_VERSION, is_newer
from solver.formats.fet.room_limits import RoomLimits
from solver.formats.fet.room_rules import Housing, RoomRules
from solver.formats.fet.school import UNLIMITED_CAPACITY, Activity, School
from solver.formats.fet.unread import drop_obsolete, report_unread
from solver.formats.fet.virtual_rooms import VirtualRooms
from solver.formats.markup import Node, parse
from solver.formats.source import with_source
from solver.messages import InputError, Text
from solver.problem import Grid, Group, Lesson, Offering, Problem, Room, Subject, Teacher

FORMAT = ROOT = "fet"
_ALWAYS = ("BasicCompulsoryTime", "BasicCompulsorySpace")
# FET keeps only the first of these constraints that agree in these fields.
_SPACING = ("Weight_Percentage", "Consecutive_If_Same_Day", "Activity_Id", "MinDays")
_ONCE = {
    "BreakTimes": (),
    "TeacherNotAvailableTimes": TEACHER,
    "StudentsSetNotAvailableTimes": STUDENTS,
    "MinDaysBetweenActivities": _SPACING,
    "MinHalfDaysBetweenActivities": _SPACING,
}
_NEWER = Text(
    "This file is of FET {found} and is read as one of FET {known}. A constraint may have changed its meaning since, "
    "so this term is never called impossible."
)
_REPEATED = Text("Line {line}: {constraint} repeats an earlier one. As in FET, it is ignored.")
_FAULTY = Text("Line {line}: {constraint} is switched off and has a fault, so it is ignored: {cause}")
_ORPHANED = Text('Line {line}: {constraint} applies to nothing, since the file has no {field} "{name}". It is ignored.')


def read(data: bytes) -> Problem:
    file = Import(data)
    problem = file.problem()
    problem = with_source(problem, FORMAT, data, file.rules.notes)
    return replace(problem, origin={**problem.origin, "stricter": True}) if file.stricter else problem


def extra_id(activity: Activity, number: int) -> str:
    """The offering that holds one real room of an activity's virtual room."""
    return f"{activity.key[0]} [{activity.id}.{number + 1}]"


class Import:
    def __init__(self, data: bytes) -> None:
        self.rules, self.marks = Collector(), Marks()
        self.school = School(parse(data, ROOT, ROOT.upper()), self.rules)
        self.virtual = VirtualRooms(self.school)
        self._seen: set[tuple[object, ...]] = set()
        rooms, room_limits = RoomRules(self.school, self.virtual), RoomLimits(self.school, self.virtual, self.marks)
        handlers = activity_rules.HANDLERS | slot_rules.HANDLERS | rooms.handlers | room_limits.handlers
        handlers |= dict.fromkeys(_ALWAYS, lambda constraint: None)
        root = self.school.root
        drop_obsolete(root, self.rules)
        obsolete = {node for node in root.iterfind("*/*") if cast(Node, node).read}
        for node in root.each("Time_Constraints_List/*", "Space_Constraints_List/*"):
            if node in obsolete:
                continue
            try:
                self._apply(node, handlers)
            except InputError as error:
                if node.flag("Active", True) or self.rules.is_spent:
                    raise
                self.school.pass_over(
                    node, _FAULTY.fill(line=node.line, constraint=node.tag, cause=error.faults[0].cause)
                )
        for add_rules in self.marks.waiting:
            add_rules()
        half_day_rules.limit_split_days(self.school)
        day_rules.one_lesson_a_block(self.school)
        self.housing = rooms.settle()
        self.stricter = rooms.stricter or is_newer(root)
        if is_newer(root):
            self.rules.notes.insert(0, _NEWER.fill(found=root.get("version", "")[:40], known=NEWEST_VERSION))
        room_limits.settle(self.housing)

    def _apply(self, node: Node, handlers: dict[str, Handler]) -> None:
        if node.tag.removeprefix("Constraint") in _ALWAYS and not node.word("Weight_Percentage"):
            return self.school.pass_over(node)
        constraint = Constraint(node, self.school, self.marks)
        if self._repeats(constraint):
            return self.school.pass_over(node, _REPEATED.fill(line=node.line, constraint=node.tag))
        try:
            if (handler := handlers.get(constraint.kind) or people_rules.handler_of(constraint.kind)) is None:
                raise Unsupported
            handler(constraint)
        except Unsupported:
            self.school.pass_over(node)
            if constraint.active:
                self.rules.leave_out(node.tag[: limits.MAX_NAME], constraint.hard)
        except Orphaned as orphan:
            note = _ORPHANED.fill(line=node.line, constraint=node.tag, field=orphan.field, name=orphan.name[:200])
            self.school.pass_over(node, note)

    def _repeats(self, constraint: Constraint) -> bool:
        """Early FET 5 has a constraint for each closed stretch of a day, and they add up."""
        if constraint.kind not in _ONCE or not constraint.active or constraint.node.find("Start_Hour") is not None:
            return False
        fields = (inner.text for inner in constraint.node if inner.tag in _ONCE[constraint.kind])
        key = (constraint.kind, *fields)
        repeated = key in self._seen
        self._seen.add(key)
        return repeated

    def grid(self, scope: str, name: str) -> Grid | None:
        week = self.school.week
        return closed_grid(len(week.days), len(week.periods), self.marks.closed.get((scope, name)))

    def problem(self) -> Problem:
        school = self.school
        offerings = [self.offering(name, activities) for name, activities in school.offerings.items()]
        offerings += [row for activity, housing in self.housing.items() for row in self.extras(activity, housing)]
        problem = Problem(
            days=school.week.days,
            periods=school.week.periods,
            name=school.root.word("Institution_Name").strip()[: limits.MAX_NAME],
            about=school.root.word("Comments").strip()[: limits.MAX_TEXT],
            breaks=tuple(sorted(self.marks.breaks)),
            teachers=tuple(Teacher(name, availability=self.grid("teachers", name)) for name in school.teachers),
            groups=tuple(
                Group(name, size, tuple(school.members[name]), self.grid("groups", name))
                for name, size in school.sizes.items()
            ),
            rooms=tuple(self.rooms()),
            subjects=tuple(map(Subject, school.subjects)),
            offerings=tuple(offerings),
        )
        report_unread(school.root, self.rules)
        return self.rules.finish(problem)

    def offering(self, name: str, activities: list[Activity]) -> Offering:
        sheet = activities[0].sheet
        lessons = tuple(
            Lesson(
                activity.duration,
                rooms=self.housing[activity].rooms,
                room_optional=self.housing[activity].optional,
                at=self.marks.pins.get(activity),
                ref=str(activity.id),
            )
            for activity in activities
        )
        comments = dict.fromkeys(filter(None, (activity.comment.strip() for activity in activities)))
        return Offering(
            name,
            sheet.subject,
            lessons,
            sheet.students,
            sheet.teachers,
            size=sheet.size,
            availability=self.grid("offerings", name),
            tags=sheet.tags,
            active=sheet.active,
            note="\n".join(comments)[: limits.MAX_TEXT],
        )

    def extras(self, activity: Activity, housing: Housing) -> Iterator[Offering]:
        """Lessons without people that start with the activity, each in one of its real rooms."""
        ids = [extra_id(activity, number) for number in range(len(housing.extra))]
        if ids:
            self.rules.spend(sum(map(len, housing.extra)) + 100 * len(ids))
            self.rules.add("same_start", "lessons", [activity.key, *((name, 0) for name in ids)], "hard")
        for name, rooms in zip(ids, housing.extra, strict=True):
            lesson = Lesson(activity.duration, rooms=tuple(rooms), at=self.marks.pins.get(activity))
            yield Offering(name, activity.sheet.subject, (lesson,), active=activity.sheet.active)

    def rooms(self) -> Iterator[Room]:
        """A wide virtual room is there only if rules need its name. It takes all its lessons at once."""
        users = Counter(housing.virtual for housing in self.housing.values() if housing.extra and housing.rooms)
        for name, node in self.school.rooms.items():
            building = next(iter(names(node, self.school.buildings, "Building")), None)
            seats = None if self.school.seats[name] == UNLIMITED_CAPACITY else self.school.seats[name]
            if users[name]:
                yield Room(name, building=building, at_once=users[name])
            elif not self.virtual.is_wide(name):
                for title, parts in self.virtual.combined.get(name, {name: ()}).items():
                    yield Room(title, None, seats, building, self.grid("rooms", title), parts=parts)
