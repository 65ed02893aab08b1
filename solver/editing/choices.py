"""The rooms, teachers and weeks that a placed lesson could have instead, with what stands in the way of each."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, replace

from solver.editing.board import Board, Changes, Effect
from solver.editing.hints import Reason, reasons


@dataclass(frozen=True)
class Choice:
    name: str | None  # None is "no room"
    current: bool
    suitable: bool  # a room of the right kind and size; a teacher who ranked the subject or has its area
    obstacles: list[Reason]
    cost: float | None  # the change in cost, where the choice is clean and the draft alone decides it

    @property
    def free(self) -> bool:
        return not self.obstacles


def room_change(board: Board, number: int, room: str | None) -> Changes:
    place = board.placements[number]
    return {number: replace(place, room=room)} if place else {}


def teacher_change(board: Board, number: int, teacher: str) -> Changes:
    """An open offering has one teacher, so all of its lessons change together."""
    siblings = board.index.of_offering[board.index.lessons[number].offering.id]
    places = {entry.number: board.placements[entry.number] for entry in siblings}
    return {other: replace(place, teachers=(teacher,)) for other, place in places.items() if place}


def week_change(board: Board, number: int, weeks: str, held: Collection[int] = ()) -> Changes:
    """Lessons that start with it change too. A lesson that shares its cell in the new weeks takes the old ones."""
    lesson, old = board.timetable[number], board.weeks_of(number)
    if lesson is None:
        return {}
    own = [other for other in board.starting_with(number) if other == number or other not in held]
    resources = [resource for resource in board.scorer.resources(lesson) if resource[0] in ("groups", "teachers")]
    sharing = (one for resource in resources for one in board.using(resource, lesson.day, lesson.start, lesson.end))
    others = [other for one in sharing for other in board.starting_with(one.entry.number) if other not in (*own, *held)]
    chosen = board.with_weeks(others, weeks, old) | board.with_weeks(own, old, weeks) | {number: weeks}
    return {other: replace(place, weeks=name) for other, name in chosen.items() if (place := board.placements[other])}


def week_choices(board: Board, number: int, held: Collection[int] = ()) -> list[Choice]:
    """Empty for a lesson that has no weeks to choose from."""
    lesson, names = board.timetable[number], board.index.lessons[number].lesson.weeks
    if lesson is None or len(names) < 2:
        return []
    return [
        _choice(name, name == lesson.weeks, True, board.effect(week_change(board, number, name, held)), set())
        for name in names
    ]


def room_choices(board: Board, number: int) -> list[Choice]:
    index, place = board.index, board.placements[number]
    if place is None:
        return []
    fitting = index.fitting_rooms(index.lessons[number])
    found = []
    for room in dict.fromkeys([*fitting, *index.rooms]):
        effect = board.effect(room_change(board, number, room))
        own = {("rooms", part) for part in index.parts(room)}
        found.append(_choice(room, room == place.room, room in fitting, effect, own))
    return _ranked(found)


def teacher_choices(board: Board, number: int) -> list[Choice]:
    """Who could take every lesson of the offering at its present times."""
    index, entry, place = board.index, board.index.lessons[number], board.placements[number]
    if place is None:
        return []
    offering = entry.offering
    if offering.assign_teacher:
        return _ranked(
            [
                _choice(name, name in place.teachers, True, effect, {("teachers", name)})
                for name in index.candidates(offering)
                for effect in [board.effect(teacher_change(board, number, name))]
            ]
        )
    eligible = {*index.eligible(offering.subject)}
    eligible.update(n for row in index.offerings.values() if row.subject == offering.subject for n in row.teachers)
    return _ranked(
        [
            Choice(name, name in offering.teachers, name in eligible, _in_the_way(board, offering.id, name), None)
            for name in index.teachers
        ]
    )


def _choice(name: str | None, current: bool, suitable: bool, effect: Effect, own: set[tuple[str, str]]) -> Choice:
    """Conflicts that the lesson has whatever is chosen are no obstacle."""
    blamed = [
        violation
        for violation in effect.after
        if violation.hard
        and not effect.changes.keys().isdisjoint(violation.lessons)
        and (violation.resource in own or (violation.kind == "room" and not suitable) or violation in effect.added)
    ]
    obstacles = [Reason(violation.text, True, violation.count) for violation in blamed]
    if not obstacles and effect.hard > 0:
        obstacles = reasons(effect)
    return Choice(name, current, suitable, obstacles, None if obstacles else effect.cost)


def _in_the_way(board: Board, offering: str, teacher: str) -> list[Reason]:
    resource = ("teachers", teacher)
    taken = {one.entry.number: one for one in board.of_offering(offering)}
    near = {
        other.entry.number: other
        for one in taken.values()
        for other in board.meeting(resource, one.entry, (one.day, one.start), one.weeks)
    }
    violations = board.scorer.of_resource(resource, list((near | taken).values()))
    return [
        Reason(violation.text, True, violation.count) for violation in violations if taken.keys() & violation.lessons
    ]


def _ranked(choices: list[Choice]) -> list[Choice]:
    return sorted(choices, key=lambda one: (not one.current, not one.suitable, not one.free, one.cost or 0))
