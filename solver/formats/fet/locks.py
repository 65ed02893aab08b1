"""A timetable as FET holds one: a 100% constraint on each activity's time and another on its room."""

from __future__ import annotations

from collections.abc import Sequence
from xml.etree.ElementTree import Element

from solver.formats.fet.constraint import Constraint, Marks
from solver.formats.fet.fields import names
from solver.formats.fet.reader import Import, extra_id
from solver.formats.fet.school import Activity
from solver.formats.markup import add, fill, serialise
from solver.problem import Problem
from solver.solution import Placement, Solution

TIME_LIST, SPACE_LIST = "Time_Constraints_List", "Space_Constraints_List"


def add_constraint(
    parent: Element, kind: str, percentage: float = 100, active: bool = True, **fields: object
) -> Element:
    """A list repeats its field, and a dict nests."""

    def put(node: Element, tag: str, value: object) -> None:
        if isinstance(value, list | tuple):
            for item in value:
                put(node, tag, item)
        elif isinstance(value, dict):
            child = add(node, tag)
            for inner, item in value.items():
                put(child, inner, item)
        else:
            add(node, tag, value)

    put(parent, f"Constraint{kind}", {"Weight_Percentage": f"{percentage:.10g}", **fields})
    return fill(parent[-1], Active=active)


def lock_time(parent: Element, activity: int, day: str, hour: str, permanent: bool = False) -> None:
    fields = {"Preferred_Day": day, "Preferred_Hour": hour, "Permanently_Locked": permanent}
    add_constraint(parent, "ActivityPreferredStartingTime", 100, True, Activity_Id=activity, **fields)


def lock_room(parent: Element, activity: int, room: str, real: Sequence[str] = ()) -> None:
    fields = {"Number_of_Real_Rooms": len(real), "Real_Room": real} if real else {}
    add_constraint(
        parent, "ActivityPreferredRoom", 100, True, Activity_Id=activity, Room=room, **fields, Permanently_Locked=False
    )


def _locked_rooms(file: Import) -> dict[Activity, tuple[str, tuple[str, ...]]]:
    school, found = file.school, {}
    for node in school.root.each(f"{SPACE_LIST}/ConstraintActivityPreferredRoom"):
        constraint = Constraint(node, school, Marks())
        for activity in constraint.listed() if constraint.binding else ():
            real = names(node, school.rooms, "Real_Room")
            for room in names(node, school.rooms, "Room"):
                if real or activity not in found:
                    found[activity] = (room, real)
    return found


def with_locks(source: bytes, problem: Problem, solution: Solution) -> bytes:
    """The file that `problem` was read from, with the timetable locked in."""
    file = Import(source)
    school, root, already = file.school, file.school.root, _locked_rooms(file)
    times, spaces = ((root.findall(tag) or [add(root, tag)])[0] for tag in (TIME_LIST, SPACE_LIST))
    places = {entry.key: place for entry, place in zip(problem.index.lessons, solution.placements, strict=True)}
    virtual = {title: (room, real) for room, own in file.virtual.combined.items() for title, real in own.items()}

    def spelt(name: str) -> str:
        return school.rooms[name].word("Name")

    for activity, housing in file.housing.items():
        if (place := places.get(activity.key)) is None:
            continue
        if file.marks.pins.get(activity) != (place.day, place.period):
            lock_time(times, activity.id, *school.week.names((place.day, place.period)))
        room, real = virtual.get(place.room or "", (place.room, ()))
        if housing.extra:
            extras = [places.get((extra_id(activity, number), 0)) for number in range(len(housing.extra))]
            found = tuple(extra.room for extra in extras if extra and extra.room)
            room, real = housing.virtual, found if len(found) == len(extras) else ()
        locked, locked_real = already.get(activity, (None, ()))
        if room is not None and (room, set(real)) != (locked, set(locked_real)):
            lock_room(spaces, activity.id, spelt(room), [spelt(name) for name in real])
    return serialise(root)


def read_solution(problem: Problem, data: bytes) -> Solution:
    """The locks of a file such as FET's "data and timetable", laid on the lessons that have those activity ids."""
    file, index = Import(data), problem.index
    rooms = _locked_rooms(file)
    by_ref = {entry.lesson.ref: entry for entry in index.lessons}
    placements: list[Placement | None] = [None] * len(index.lessons)
    for activity, time in file.marks.pins.items():
        room, real = rooms.get(activity, ("", ()))
        ours = next((title for title in file.virtual.ours(room, real) if title in index.rooms), None)
        if entry := by_ref.get(str(activity.id)):
            placements[entry.number] = Placement(*time, ours, entry.offering.teachers)
        for number, part in enumerate(real):
            if entry := index.by_key.get((extra_id(activity, number), 0)):
                placements[entry.number] = Placement(*time, part)
    return Solution(tuple(placements))
