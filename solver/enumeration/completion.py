"""Fills a partial timetable by first fit, so that a search that is cut short still has a whole one to show."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping

from solver.diagnosis.demands import Owner
from solver.diagnosis.domains import Domains, touching, union
from solver.problem import Problem
from solver.rules.kind import Placed
from solver.solution import Placement, Solution


def complete(problem: Problem, timed: Mapping[int, Placed]) -> Solution:
    """Lessons in `timed` keep their time and teacher. A lesson with no free start takes a busy one."""
    index, domains = problem.index, Domains(problem)
    busy: dict[Owner, int] = defaultdict(int)
    staffs = {lesson.entry.offering.id: lesson.teachers for lesson in timed.values()}
    placements: list[Placement | None] = [None] * len(index.lessons)
    for entry in sorted(index.lessons, key=lambda e: (e.number not in timed, domains.starts(e).bit_count(), -e.length)):
        offering, known = entry.offering, timed.get(entry.number)
        lightest = sorted(
            index.candidates(offering) if offering.assign_teacher else (), key=lambda n: busy["teachers", n].bit_count()
        )
        teachers = staffs.setdefault(offering.id, offering.teachers or tuple(lightest[:1]))
        people = [*(("teachers", name) for name in teachers), *(("groups", name) for name in entry.leaves)]
        allowed = domains.starts(entry) or domains.pinned(entry) or domains.shape(entry)
        taken = union(busy[owner] | domains.closed(owner) for owner in people)
        free = (
            domains.mask([(known.day, known.start)]) if known else allowed & ~touching(taken, entry.length) or allowed
        )
        rooms = domains.rooms(entry)
        room = next(iter(rooms), None)
        for name, closed in rooms.items():
            if (
                left := free
                & ~closed
                & ~touching(union(busy["rooms", part] for part in index.parts(name)), entry.length)
            ):
                room, free = name, left
                break
        day, start = domains.times(free & -free)[0]
        placements[entry.number] = Placement(day, start, room, teachers)
        for owner in [*people, *(("rooms", part) for part in index.parts(room))]:
            busy[owner] |= domains.span(day, start, entry.length)
    return Solution(tuple(placements))
