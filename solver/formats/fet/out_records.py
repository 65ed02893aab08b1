"""Any problem's records as a new .fet file."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from xml.etree.ElementTree import Element

from solver.formats.export import closed_times, some, start_periods, week_of
from solver.formats.fet.locks import SPACE_LIST, TIME_LIST, add_constraint, lock_room, lock_time
from solver.formats.fet.out_days import FileDays
from solver.formats.fet.out_week import OneWeek
from solver.formats.fet.school import UNLIMITED_CAPACITY
from solver.formats.markup import add, fill
from solver.index import Entry
from solver.messages import Text
from solver.problem import Group, LessonKey, Problem, Room, Teacher, Time

VERSION = "6.8.5"  # FET 7 reads it too
_TAG_LISTS = ("among", "first_tags", "then_tags")

_EQUIPMENT = Text("The limit on {names} is not written: in FET a lesson cannot take two units")
_NO_ROOM = Text("No room fits these offer sheets, so they are written without one: {names}")
_OVERFLOW = Text(
    "FET never lets a class overflow its room, so these offer sheets are written with no students: {names}"
)
_ONE_PART = Text("A combined room needs two parts in FET; these are written as plain rooms: {names}")


class NewFile:
    """Inactive offerings are written too, so `index` is that of the problem with all of them active."""

    def __init__(self, problem: Problem, weeks: Mapping[LessonKey, str | None] | None = None) -> None:
        self.problem = problem
        self.index = replace(problem, offerings=tuple(replace(row, active=True) for row in problem.offerings)).index
        self.days = FileDays(self.index)
        self.hours, self.halved = self.days.hours, self.days.halved
        self.ids = _activity_ids(self.index.lessons)
        self.week = OneWeek(self.index, weeks or {})
        inactive = {row.id for row in problem.offerings if not row.active}
        self._off = self.week.absent | {entry for entry in self.index.lessons if entry.offering.id in inactive}
        self._lost: dict[Text, list[str]] = defaultdict(list)
        self.root = fill(Element("fet", version=VERSION), Mode=self.days.mode, Institution_Name=problem.name)
        add(self.root, "Comments", problem.about)
        self._names("Day", self.days.days, counted=True)
        self._names("Hour", self.hours, counted=True)
        self._names("Subject", self.index.subjects)
        used = [tag for row in (*problem.subjects, *problem.offerings, *problem.rules) for tag in row.tags]  # type: ignore[attr-defined]
        used += [tag for rule in problem.rules for name in _TAG_LISTS for tag in rule.params.get(name, ())]
        self._names("Activity_Tag", dict.fromkeys(used))
        self._names("Teacher", self.index.teachers)
        self.behaviours = {
            name: add(node, "Mornings_Afternoons_Behavior", "Unrestricted")
            for name, node in zip(self.index.teachers, self.root.findall("Teachers_List/*"), strict=True)
            if self.halved
        }
        self._students()
        self._activities()
        self._names("Building", dict.fromkeys(room.building for room in problem.rooms if room.building))
        self._rooms()
        self.times, self.spaces = add(self.root, TIME_LIST), add(self.root, SPACE_LIST)
        add_constraint(self.times, "BasicCompulsoryTime")
        add_constraint(self.spaces, "BasicCompulsorySpace")
        self._availability()
        for entry in self.index.lessons:
            self._lesson(entry)
        self._equipment()
        self._option_blocks()
        self._shared_rooms()

    @property
    def losses(self) -> list[Text]:
        return [*(text.fill(names=some(names)) for text, names in self._lost.items()), *self.week.losses()]

    def rooms_for(self, entry: Entry) -> list[str | None]:
        """The rooms that fit a lesson. A shared one counts as no room."""
        fitting = self.index.fitting_rooms(entry)
        return list(dict.fromkeys(None if room in self.week.shared_rooms else room for room in fitting))

    def slots(self, tag: str, times: Iterable[Time], prefix: str = "") -> dict[str, object]:
        rows = [{f"{prefix}Day": day, f"{prefix}Hour": hour} for day, hour in map(self.days.names, sorted(times))]
        return {f"Number_of_{tag}s": len(rows), tag: rows}

    def among(self, entries: Sequence[Entry]) -> dict[str, object]:
        return {"Number_of_Activities": len(entries), "Activity_Id": [self.ids[entry.number] for entry in entries]}

    def start_at(self, entry: Entry, times: Iterable[Time], percentage: float = 100, active: bool = True) -> None:
        fields = self.slots("Preferred_Starting_Time", times, "Preferred_Starting_")
        kind = "ActivityPreferredStartingTimes"
        add_constraint(self.times, kind, percentage, active, Activity_Id=self.ids[entry.number], **fields)

    def keep_out(self, entry: Entry, times: Iterable[Time], percentage: float = 100, active: bool = True) -> None:
        fields = self.slots("Preferred_Time_Slot", set(week_of(self.index)).difference(times), "Preferred_")
        kind = "ActivityPreferredTimeSlots"
        add_constraint(self.times, kind, percentage, active, Activity_Id=self.ids[entry.number], **fields)

    def house(self, entry: Entry, rooms: Sequence[str], percentage: float = 100, active: bool = True) -> None:
        several = {"Number_of_Preferred_Rooms": len(rooms), "Preferred_Room": rooms}
        fields = several if len(rooms) > 1 else {"Room": rooms[0], "Permanently_Locked": True}
        kind = "ActivityPreferredRooms" if len(rooms) > 1 else "ActivityPreferredRoom"
        add_constraint(self.spaces, kind, percentage, active, Activity_Id=self.ids[entry.number], **fields)

    def lock(self, entry: Entry, time: Time, room: str | None) -> None:
        number = self.ids[entry.number]
        if entry.lesson.at != time:
            lock_time(self.times, number, *self.days.names(time))
        if room in self.index.rooms and room not in self.week.shared_rooms and self.rooms_for(entry) != [room]:
            lock_room(self.spaces, number, room, _real_rooms(self.index.rooms[room]))

    def _names(self, tag: str, names: Iterable[str], counted: bool = False) -> None:
        parent, found = add(self.root, f"{tag}s_List"), list(names)
        if counted:
            add(parent, f"Number_of_{tag}s", len(found))
        for name in found:
            fill(add(parent, tag), Name=name)

    def _students(self) -> None:
        """FET has three levels, and a name stays on one. Otherwise each class is a year of its smallest sub-groups."""
        groups = self.index.groups
        held = {name for group in groups.values() for name in group.members}
        second = {name for group in groups.values() if group.name not in held for name in group.members}
        third = {name for parent in second for name in groups[parent].members}
        layered = second.isdisjoint(third) and not any(groups[name].members for name in third)

        def write(parent: Element, name: str, levels: Sequence[str]) -> None:
            node = fill(add(parent, levels[0]), Name=name, Number_of_Students=groups[name].size)
            members = groups[name].members
            for member in self.index.leaves(name) if members and not layered else members:
                write(node, member, levels[1:])

        parent = add(self.root, "Students_List")
        for name, group in groups.items():
            if name not in held or (group.members and not layered):
                write(parent, name, ("Year", "Group", "Subgroup"))

    def _activities(self) -> None:
        parent = add(self.root, "Activities_List")
        for offering in self.problem.offerings:
            entries = self.index.of_offering[offering.id]
            ids = [self.ids[entry.number] for entry in entries]
            split = len(ids) > 1 and ids == list(range(ids[0], ids[0] + len(ids)))  # FET needs them consecutive
            for entry, number in zip(entries, ids, strict=True):
                node = add(parent, "Activity")
                tags = dict.fromkeys(offering.tags + self.index.subjects[offering.subject].tags)
                students = self.week.students(entry, self._off)
                people = (offering.teachers, (offering.subject,), tags, students)
                for tag, names in zip(("Teacher", "Subject", "Activity_Tag", "Students"), people, strict=True):
                    for name in names:
                        add(node, tag, name)
                total = sum(row.length for row in entries) if split else entry.length
                fill(node, Duration=entry.length, Total_Duration=total, Id=number)
                add(node, "Activity_Group_Id", ids[0] if split else 0)
                if offering.may_overflow:
                    self._lost[_OVERFLOW].append(offering.id)
                if offering.size is not None or offering.may_overflow or students != offering.groups:
                    add(node, "Number_Of_Students", 0 if offering.may_overflow else entry.size)
                fill(node, Active=entry not in self._off, Comments=offering.note)

    def _rooms(self) -> None:
        parent = add(self.root, "Rooms_List")
        for room in self.problem.rooms:
            capacity, real = UNLIMITED_CAPACITY if room.capacity is None else room.capacity, _real_rooms(room)
            node = fill(add(parent, "Room"), Name=room.name, Building=room.building or "", Capacity=capacity)
            add(node, "Virtual", bool(real))
            if real:
                add(node, "Number_of_Sets_of_Real_Rooms", len(real))
            elif room.parts:
                self._lost[_ONE_PART].append(room.name)
            for part in real:
                fill(add(node, "Set_of_Real_Rooms"), Number_of_Real_Rooms=1, Real_Room=part)

    def _availability(self) -> None:
        if self.problem.breaks:
            add_constraint(self.times, "BreakTimes", 100, True, **self.slots("Break_Time", self.problem.breaks))
        closed = [(self.times, "Teacher", "Teacher", row.name, self._closed(row)) for row in self.problem.teachers]
        closed += [(self.times, "StudentsSet", "Students", row.name, self._closed(row)) for row in self.problem.groups]
        closed += [(self.spaces, "Room", "Room", name, self._room_closed(name)) for name in self.index.rooms]
        for parent, who, field, name, times in closed:
            if times:
                fields = {field: name, **self.slots("Not_Available_Time", times)}
                add_constraint(parent, f"{who}NotAvailableTimes", 100, True, **fields)

    def _closed(self, record: Teacher | Group) -> set[Time]:
        return {*closed_times(record.availability), *closed_times(self.index.shift_grid(record))}

    def _room_closed(self, name: str) -> set[Time]:
        return set(closed_times(self.index.marks("rooms", name)))

    def _lesson(self, entry: Entry) -> None:
        index, lesson = self.index, entry.lesson
        if lesson.at is not None:
            lock_time(self.times, self.ids[entry.number], *self.days.names(lesson.at), True)
        periods = start_periods(index, entry.length, entry.offering.cross_shifts)
        if len(periods) < self.days.parts * (len(self.hours) - entry.length + 1):
            self.start_at(entry, [time for time in week_of(index) if time[1] in periods])
        if closed := closed_times(index.marks("offerings", entry.offering.id)):
            self.keep_out(entry, closed)
        fitting = self.rooms_for(entry)
        if rooms := [room for room in fitting if room is not None]:
            self.house(entry, rooms, 0 if None in fitting else 100)
        elif not fitting:
            self._lost[_NO_ROOM].append(entry.offering.id)

    def _equipment(self) -> None:
        for row in self.problem.equipment:
            users = [entry for entry in self.index.lessons if row.name in entry.lesson.equipment]
            if any(entry.lesson.equipment.count(row.name) > 1 for entry in users):
                self._lost[_EQUIPMENT].append(row.name)
            self._at_most_at_once(users, row.quantity)

    def _at_most_at_once(self, entries: Sequence[Entry], most: int) -> None:
        if len(entries) > most:
            fields = self.among(entries) | self.slots("Selected_Time_Slot", week_of(self.index), "Selected_")
            fields["Max_Number_of_Simultaneous_Activities"] = most
            add_constraint(self.times, "ActivitiesMaxSimultaneousInSelectedTimeSlots", 100, True, **fields)

    def _option_blocks(self) -> None:
        for options in self.week.blocks.values():
            if len(options) > 1:
                add_constraint(self.times, "ActivitiesSameStartingTime", 100, True, **self.among(options))

    def _shared_rooms(self) -> None:
        """The lessons that can be nowhere else still keep to the room's open times and to its number of lessons."""
        for name in self.week.shared_rooms:
            users = [entry for entry in self.index.lessons if self.index.fitting_rooms(entry) == (name,)]
            self._at_most_at_once(users, self.index.rooms[name].at_once)
            for entry in users if self._room_closed(name) else ():
                self.keep_out(entry, self._room_closed(name))


def _real_rooms(room: Room) -> tuple[str, ...]:
    return room.parts if len(room.parts) > 1 else ()


def _activity_ids(entries: Sequence[Entry]) -> list[int]:
    """A lesson that came from FET keeps its id. The others follow the highest."""
    owners: dict[int, int] = {}
    for entry in entries:
        ref = entry.lesson.ref or ""
        if ref.isascii() and ref.isdigit() and len(ref) < 9 and int(ref):
            owners.setdefault(int(ref), entry.number)
    kept = {number: ref for ref, number in owners.items()}
    fresh = iter(range(max(owners, default=0) + 1, 10**9))
    return [kept.get(entry.number) or next(fresh) for entry in entries]
