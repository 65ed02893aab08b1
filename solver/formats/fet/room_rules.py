"""Constraints on which rooms an activity may use.

FET's order: hard preferences all hold; a soft one may be passed over; a home room serves only an activity that no
preference placed.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from solver.formats.fet.constraint import Constraint, Handler
from solver.formats.fet.fields import STUDENTS, SUBJECT, TAG, TEACHER, name, names, required
from solver.formats.fet.school import Activity, School
from solver.formats.fet.virtual_rooms import Choices, VirtualRooms
from solver.messages import Text
from solver.rules.wording import few

Rooms = tuple[str, ...]

_STRICTER = Text(
    "Rules that compare rooms are stricter than in FET for virtual rooms such as {room}: two choices of real rooms "
    "count as two rooms. So this term is never called impossible."
)
_TOO_SMALL = Text(
    "Line {line}: no room of this wish ({rooms}) seats the {size} students of {lesson}, so it can never be met. "
    "A lesson with no other room goes without one."
)


@dataclass(frozen=True, eq=False)
class Wish:
    constraint: Constraint
    rooms: Rooms
    real: Rooms = ()  # the real rooms that a lock chose for a virtual room


class Housing(NamedTuple):
    rooms: Rooms | None = None
    optional: bool = False
    virtual: str | None = None  # a virtual room with too many combinations to list
    extra: Choices = ()  # a room is needed from each of these, by a lesson of its own


class RoomRules:
    def __init__(self, school: School, virtual: VirtualRooms) -> None:
        self.school, self.virtual = school, virtual
        self.stricter = False  # set if some timetable that FET accepts may be refused
        self.preferred: dict[Activity, list[Wish]] = defaultdict(list)
        self.homes: dict[Activity, list[Wish]] = defaultdict(list)
        self.handlers: dict[str, Handler] = {"RoomNotAvailableTimes": self._not_available}
        for ending in ("Room", "Rooms"):
            for who in ("Activity", "Subject", "ActivityTag", "SubjectActivityTag"):
                self.handlers[f"{who}Preferred{ending}"] = self._preferred
            for who in ("Teacher", "StudentsSet"):
                self.handlers[f"{who}Home{ending}"] = self._home

    def _not_available(self, constraint: Constraint) -> None:
        room = name(constraint.node, self.school.rooms, "Room", "Room_Name")
        times = constraint.times("Not_Available_Time")
        if not self.virtual.is_wide(room):
            constraint.close("rooms", self.virtual.ours(room), times)
        elif constraint.active and times:
            self.school.rules.leave_out(constraint.node.tag, constraint.hard)

    def _wish(self, constraint: Constraint, activities: list[Activity], wishes: dict[Activity, list[Wish]]) -> None:
        listed, real = (
            names(constraint.node, self.school.rooms, *f) for f in (("Room", "Preferred_Room"), ("Real_Room",))
        )
        wish = Wish(constraint, tuple(ours for room in listed for ours in self.virtual.ours(room, real)), real)
        self.school.rules.spend(len(activities) * (1 + len(wish.rooms) // 10))
        if constraint.active:
            for activity in activities:
                wishes[activity].append(wish)
            if not constraint.hard:
                self._warn_if_too_small(constraint, activities, listed)
        else:
            constraint.add_for("prefer_rooms", activities, rooms=self._narrow(wish.rooms))

    def _warn_if_too_small(self, constraint: Constraint, activities: list[Activity], rooms: Rooms) -> None:
        """FET refuses such a file. A must needs no warning here: the checks before a search find it."""
        school = self.school
        seats = max((school.seats[room] for room in rooms), default=0)
        sizes = {row.key[0]: school.size(row) for row in activities if row.sheet.active}
        school.rules.notes += [
            _TOO_SMALL.fill(line=constraint.node.line, rooms=few(rooms), size=size, lesson=offering)
            for offering, size in sizes.items()
            if size > seats
        ]

    def _preferred(self, constraint: Constraint) -> None:
        school, node = self.school, constraint.node
        if constraint.kind.startswith("ActivityPreferred"):
            return self._wish(constraint, [school.activity(node)], self.preferred)
        if "Subject" in constraint.kind:
            required(node, school.subjects, *SUBJECT)
        if "Tag" in constraint.kind:
            required(node, school.tags, *TAG)
        self._wish(constraint, school.matching(node), self.preferred)

    def _home(self, constraint: Constraint) -> None:
        """Only for activities of this teacher alone, or of exactly this students set."""
        school, node = self.school, constraint.node
        school.rules.spend(len(school.activities) // 20)
        if constraint.kind.startswith("Teacher"):
            owner = (required(node, school.teachers, *TEACHER),)
            found = [activity for activity in school.activities.values() if activity.sheet.teachers == owner]
        else:
            owner = (required(node, school.sizes, *STUDENTS),)
            found = [activity for activity in school.activities.values() if activity.sheet.students == owner]
        self._wish(constraint, found, self.homes)

    def _narrow(self, rooms: Iterable[str]) -> Rooms:
        return tuple(room for room in dict.fromkeys(rooms) if not self.virtual.is_wide(room))

    def settle(self) -> dict[Activity, Housing]:
        """Each activity's rooms. Adds the rules that price the soft wishes."""
        priced: dict[tuple[Constraint, Rooms], list[Activity]] = defaultdict(list)
        found = {}
        for activity in self.school.activities.values():
            found[activity] = housing = self._housing(activity)
            for constraint, rooms in self._soft_wishes(activity):
                if housing.optional or not set(rooms).issuperset(housing.rooms or ()):
                    priced[constraint, rooms].append(activity)
        for (constraint, rooms), activities in priced.items():
            constraint.add_for("prefer_rooms", activities, rooms=rooms)
        return found

    def _housing(self, activity: Activity) -> Housing:
        preferred, homes = self.preferred[activity], self.homes[activity]
        if not preferred and not homes:
            return Housing()
        hard = [wish for wish in preferred if wish.constraint.hard]
        rooms = _common(hard) if hard else (*(room for wish in preferred for room in wish.rooms), *_common(homes))
        optional = not hard and not any(wish.constraint.hard for wish in homes)
        wide = None if optional else self.virtual.least_demanding(rooms)
        in_a_building = wide is not None and self.school.rooms[wide].word("Building")
        if self._is_compared(activity) or in_a_building:
            self._warn_if_stricter(rooms, wide)
        if wide is not None and self._fits(wide, activity) and not any(self._soft_wishes(activity)):
            real = next((wish.real for wish in hard if wish.real), ())
            named = self._walks_count or self._compared or in_a_building
            extra = [(room,) for room in real] or self.virtual.sets[wide]
            return Housing((wide,) if named else None, virtual=wide, extra=extra)
        if activity.sheet.active and any(map(self.virtual.is_wide, rooms)):
            self.school.rules.leave_out("Virtual room", not optional)
        return Housing(self._narrow(rooms), optional)

    def _fits(self, room: str, activity: Activity) -> bool:
        return self.school.size(activity) <= self.school.seats[room]

    def _warn_if_stricter(self, rooms: Rooms, wide: str | None) -> None:
        """Where rooms are compared, FET takes a virtual room for one room, whichever real rooms it is given."""
        several = [
            name for name, own in self.virtual.combined.items() if len(own) > 1 and not own.keys().isdisjoint(rooms)
        ]
        if (several or (wide and len(set(rooms)) > 1)) and not self.stricter:
            self.stricter = True
            self.school.rules.notes.append(_STRICTER.fill(room=several[0] if several else wide))

    def _is_compared(self, activity: Activity) -> bool:
        return activity.sheet.active and (self._walks_count or activity in self._compared)

    @cached_property
    def _walks_count(self) -> bool:
        """Whether any constraint limits people's changes of room."""
        constraints = self.school.root.findall("Space_Constraints_List/*")
        return any("RoomChanges" in node.tag and node.findtext("Active") != "false" for node in constraints)

    @cached_property
    def _compared(self) -> set[Activity]:
        """Activities whose room is compared with that of others."""
        kinds = ("ActivitiesSameRoomIfConsecutive", "ActivitiesOccupyMaxDifferentRooms")
        nodes = self.school.root.each(*(f"Space_Constraints_List/Constraint{kind}" for kind in kinds))
        return {activity for node in nodes for activity in self.school.listed(node, "Activity_Id")}

    def _soft_wishes(self, activity: Activity) -> Iterator[tuple[Constraint, Rooms]]:
        preferred = self.preferred[activity]
        yield from ((wish.constraint, self._narrow(wish.rooms)) for wish in preferred if not wish.constraint.hard)
        if not any(wish.constraint.hard for wish in preferred):
            also = [room for wish in preferred for room in wish.rooms]
            homes = [wish for wish in self.homes[activity] if not wish.constraint.hard]
            yield from ((wish.constraint, self._narrow([*wish.rooms, *also])) for wish in homes)


def _common(wishes: list[Wish]) -> Rooms:
    shared = set.intersection(*(set(wish.rooms) for wish in wishes)) if wishes else set()
    return tuple(room for wish in wishes[:1] for room in wish.rooms if room in shared)
