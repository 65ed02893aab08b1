"""Completes a new start into a placement: the lesson's room, weeks and, for an open offer sheet, teacher."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import replace

from solver.editing.board import Board, Changes
from solver.index import Entry
from solver.problem import UNAVAILABLE, Time
from solver.rules.rooms import spare_seats
from solver.solution import Placement

Starts = dict[int, Time | None]  # new starts, by lesson number; None is the tray


def placements(board: Board, starts: Starts, weeks: Mapping[int, str | None], room: str | None) -> Changes:
    """Each lesson keeps its room where that is free. The rest take a free one, or keep theirs if there is none.

    A lesson keeps its weeks too, unless `weeks` gives others. In the grid of one `room`, lessons stay in it.
    """
    changes: dict[int, Placement | None] = {}
    roomless = {}
    for number, time in starts.items():
        if time is None:
            changes[number] = None
            continue
        entry, old = board.index.lessons[number], board.placements[number]
        place = Placement(*time, old.room, old.teachers) if old else _from_tray(board, entry, *time)
        place = replace(place, weeks=weeks.get(number, board.weeks_of(number))) if entry.lesson.weeks else place
        if room and not old and room in board.index.fitting_rooms(entry):
            place = replace(place, room=room)
        fitting = place.room in board.index.fitting_rooms(entry)
        if (room and room in board.index.parts(place.room)) or (
            fitting and room_is_free(board, entry, place, starts, changes)
        ):
            changes[number] = place
        else:
            roomless[number] = place
    for number, place in roomless.items():
        entry = board.index.lessons[number]
        rooms = rooms_to_try(board, entry)
        free = (name for name in rooms if room_is_free(board, entry, replace(place, room=name), starts, changes))
        changes[number] = replace(place, room=next(free, place.room or next(iter(rooms), None)))
    return changes


def _from_tray(board: Board, entry: Entry, day: int, period: int) -> Placement:
    """An open offering keeps the teacher of its other lessons, or else gets the free one who ranked it best."""
    index, offering = board.index, entry.offering
    if not offering.assign_teacher:
        return Placement(day, period, None, offering.teachers)
    for sibling in board.of_offering(offering.id):
        return Placement(day, period, None, sibling.teachers)

    def order(name: str) -> tuple[bool, int]:
        closed = UNAVAILABLE in index.marks("teachers", name)[day][period : period + entry.length]
        busy = bool(board.meeting(("teachers", name), entry, (day, period), board.weeks_of(entry.number)))
        return closed or busy, index.rank(name, offering.subject) or 0

    return Placement(day, period, None, tuple(sorted(index.candidates(offering), key=order)[:1]))


def rooms_to_try(board: Board, entry: Entry) -> list[str | None]:
    """Fitting rooms: those that the offering already uses, then as the lesson lists them, or else the smallest."""
    index = board.index
    usual = {one.room for one in board.of_offering(entry.offering.id)}

    def order(room: str | None) -> tuple[bool, bool, bool, int]:
        spare = spare_seats(index, entry, room) or 0
        return room is None, spare < 0, room not in usual, abs(spare) if entry.lesson.rooms is None else 0

    return sorted(index.fitting_rooms(entry), key=order)


def room_is_free(board: Board, entry: Entry, place: Placement, leaving: Collection[int], arrived: Changes) -> bool:
    """Whether the room of `place` takes the lesson, once the `leaving` lessons are gone and the `arrived` are there."""
    index, lesson = board.index, board.scorer.placed(entry, place)
    if lesson is None or place.room is None:
        return True
    time = place.day, place.period
    newcomers = [board.scorer.placed(index.lessons[number], other) for number, other in arrived.items()]
    for part in index.parts(place.room):
        if UNAVAILABLE in index.marks("rooms", part)[place.day][lesson.start : lesson.end]:
            return False
        there = board.meeting(("rooms", part), entry, time, lesson.weeks)
        there = [one for one in there if one.entry.number not in leaving]
        there += [
            one
            for one in newcomers
            if one and part in index.parts(one.room) and board.meets(one, entry, time, lesson.weeks)
        ]
        if there and index.rooms[part].at_once == 1:
            return False
        crowded = board.scorer.of_resource(("rooms", part), [*there, lesson]) if there else []
        if any(entry.number in violation.lessons for violation in crowded):
            return False
    return True
