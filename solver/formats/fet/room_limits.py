"""Constraints on how much, when and by whom a room or a building is used."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from functools import partial
from itertools import product

from solver.formats.fet.constraint import Constraint, Handler, Marks, Unsupported
from solver.formats.fet.fields import TEACHER, label, required
from solver.formats.fet.room_rules import Housing
from solver.formats.fet.school import Activity, School
from solver.formats.fet.slot_rules import EXCLUSIONS
from solver.formats.fet.virtual_rooms import VirtualRooms
from solver.problem import Time

_BUILDINGS = "MinOneActivityInEachAvailableTimeSlot"


class RoomLimits:
    def __init__(self, school: School, virtual: VirtualRooms, marks: Marks) -> None:
        self.school, self.virtual, self.marks = school, virtual, marks
        self._in_use: list[tuple[Constraint, str]] = []  # these wait until every room's closed times are known
        self.handlers: dict[str, Handler] = {
            "TeacherRoomNotAvailableTimes": self._closed_to_teacher,
            "TeacherMaxActivitiesInRoom": partial(self._max_activities, "Max_Activities_In_Room"),
            f"Building{_BUILDINGS}": self._building_in_use,
            f"Buildings{_BUILDINGS}": self._building_in_use,
        }
        for who in ("Room", "Rooms"):
            self.handlers[f"{who}MaxActivitiesPerTeacher"] = partial(self._max_activities, "Max_Activities_Per_Teacher")
            self.handlers[f"{who}MaxTeachersRepetitions"] = partial(self._max_activities, "Max_Teachers_Repetitions")
            self.handlers |= {who + title: partial(self._exclusive, title) for title in EXCLUSIONS}
            for span in ("Day", "RealDay", "Week"):
                self.handlers[f"{who}MaxActivityTagsPer{span}FromSet"] = partial(self._max_tags, span)

    def _rooms(self, constraint: Constraint) -> list[tuple[str, ...]]:
        """For each room of the file that the constraint is about, the rooms of the problem that stand for it."""
        every = constraint.kind.startswith("Rooms")
        rooms = list(self.school.rooms) if every else [required(constraint.node, self.school.rooms, "Room")]
        if any(map(self.virtual.is_wide, rooms)):
            raise Unsupported
        return [ours for room in rooms if (ours := tuple(self.virtual.ours(room)))]

    def _closed_to_teacher(self, constraint: Constraint) -> None:
        """A rule counts lessons and FET's wish counts hours, so a wish is a rule for each hour of the day."""
        teacher = required(constraint.node, self.school.teachers, *TEACHER)
        closed: dict[int, list[Time]] = defaultdict(list)
        for time in constraint.times("Not_Available_Time"):
            closed[0 if constraint.hard else time[1]].append(time)
        for rooms, times in product(self._rooms(constraint), closed.values()):
            constraint.add("max_in_rooms", "teachers", [teacher], rooms=rooms, limit=0, times=tuple(times))

    def _max_activities(self, field: str, constraint: Constraint) -> None:
        node, teachers = constraint.node, list(self.school.teachers)
        if constraint.kind.startswith("Teacher"):
            teachers = [required(node, self.school.teachers, *TEACHER)]
        limit = node.number(field) + field.endswith("Repetitions")  # the first activity repeats nothing
        alone = node.flag("Keep_Same_Room_In_A_Building", node.flag("Force_Same_Room_In_A_Building", False))
        for rooms in self._rooms(constraint):
            constraint.add("max_in_rooms", "teachers", teachers, rooms=rooms, limit=limit, alone_in_building=alone)

    def _exclusive(self, title: str, constraint: Constraint) -> None:
        rooms = [room for ours in self._rooms(constraint) for room in ours]
        real = [room for room in rooms if room in self.school.rooms and room not in self.virtual.sets]
        if real != rooms and not constraint.kind.startswith("Rooms"):
            raise Unsupported
        if values := EXCLUSIONS[title](constraint):
            constraint.add("busy_windows", "rooms", real, **values)

    def _max_tags(self, span: str, constraint: Constraint) -> None:
        week, among = constraint.week, self.school.tags_among(constraint.node)
        limit = constraint.node.number("Maximum_Allowed_Activity_Tags")
        windows = (week.times,) if span == "Week" else week.fet_day_windows() if span == "Day" and week.halved else None
        tagged = [row for row in self.school.activities.values() if not set(among).isdisjoint(row.sheet.tags)]
        for rooms in self._rooms(constraint):
            if len(among) > limit:
                constraint.add_for("max_tags", tagged, among=among, limit=limit, windows=windows, rooms=rooms)

    def _building_in_use(self, constraint: Constraint) -> None:
        buildings = list(self.school.buildings)
        if not constraint.kind.startswith("Buildings"):
            buildings = [required(constraint.node, self.school.buildings, "Building")]
        self._in_use += [(constraint, building) for building in buildings]

    def settle(self, housing: Mapping[Activity, Housing]) -> None:
        """A building is available while any of its rooms is, outside the breaks."""
        for constraint, building in self._in_use:
            own = [room for room, node in self.school.rooms.items() if label(node.word("Building")) == building]
            if any(room in self.virtual.sets for room in own) or any(row.extra for row in housing.values()):
                self.school.rules.leave_out(constraint.node.tag, constraint.hard)
                continue
            closed = [self.marks.closed.get(("rooms", room), set()) | self.marks.breaks for room in own]
            times = self.school.week.others(set.intersection(*closed)) if own else ()
            using = [
                title for rooms in self.virtual.combined.values() for title, real in rooms.items() if {*real} & {*own}
            ]
            activities = [row for row, place in housing.items() if {*own, *using} & {*(place.rooms or ())}]
            if times:
                everyone = activities or list(housing)
                constraint.add_for("min_simultaneous", everyone, limit=1, times=times, rooms=(*own, *using))
