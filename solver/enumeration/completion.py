"""Fills a partial timetable by first fit, so that a search that is cut short still has a whole one to show."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import reduce
from operator import and_

from solver.diagnosis.demands import Owner
from solver.diagnosis.domains import Domains, touching, union
from solver.index import Entry
from solver.problem import Problem
from solver.rules.kind import Placed
from solver.solution import Placement, Solution


def complete(problem: Problem, timed: Mapping[int, Placed]) -> Solution:
    """Lessons in `timed` keep their time, teacher and weeks. A lesson with no free start takes a busy one."""
    fit = _FirstFit(problem, timed)
    starts = fit.domains.starts
    for entry in sorted(problem.index.lessons, key=lambda e: (e.number not in timed, starts(e).bit_count(), -e.length)):
        if fit.placements[entry.number] is None:
            fit.place(problem.index.side_by_side(entry))
    return Solution(tuple(fit.placements))


class _FirstFit:
    """Places lessons one by one. It goes by periods and not by the clock, and treats no room as shared."""

    def __init__(self, problem: Problem, timed: Mapping[int, Placed]) -> None:
        self.index, self.domains, self.timed = problem.index, Domains(problem), timed
        self.busy: dict[Owner, dict[str | None, int]] = defaultdict(lambda: defaultdict(int))  # times, by set of weeks
        self.staffs = {lesson.entry.offering.id: lesson.teachers for lesson in timed.values()}
        self.placements: list[Placement | None] = [None] * len(self.index.lessons)

    def place(self, parallel: list[Entry]) -> None:
        """Gives one start to lessons that must start together, if they have one in common."""
        free = {entry: max(self._free_starts(entry), key=lambda pair: pair[0].bit_count()) for entry in parallel}
        common = reduce(and_, (starts for starts, _ in free.values()))
        for entry, (starts, weeks) in free.items():
            room, starts = self._room(entry, common & starts or starts, weeks)
            common = starts & -starts
            day, start = self.domains.times(common)[0]
            self.placements[entry.number] = Placement(day, start, room, self._staff(entry), weeks=weeks)
            for owner in [*self._people(entry), *(("rooms", part) for part in self.index.parts(room))]:
                self.busy[owner][weeks] |= self.domains.span(day, start, entry.length)

    def _staff(self, entry: Entry) -> tuple[str, ...]:
        offering = entry.offering
        if offering.id not in self.staffs:
            names = self.index.candidates(offering) if offering.assign_teacher else ()
            lightest = sorted(names, key=lambda name: self._taken([("teachers", name)], None).bit_count())
            self.staffs[offering.id] = offering.teachers or tuple(lightest[:1])
        return self.staffs[offering.id]

    def _people(self, entry: Entry) -> list[Owner]:
        return [*(("teachers", name) for name in self._staff(entry)), *(("groups", name) for name in entry.leaves)]

    def _taken(self, owners: Iterable[Owner], weeks: str | None) -> int:
        meet = self.index.weeks.meet
        return union(times for owner in owners for own, times in self.busy[owner].items() if meet(own, weeks))

    def _free_starts(self, entry: Entry) -> Iterator[tuple[int, str | None]]:
        """For each set of weeks that has any, or else every start for the first."""
        domains, people = self.domains, self._people(entry)
        if known := self.timed.get(entry.number):
            yield domains.mask([(known.day, known.start)]), known.weeks
            return
        allowed = domains.starts(entry) or domains.pinned(entry) or domains.shape(entry)
        closed = union(map(domains.closed, people))
        free = [
            (allowed & ~touching(closed | self._taken(people, weeks), entry.length), weeks)
            for weeks in entry.week_choices
        ]
        yield from [pair for pair in free if pair[0]] or [(allowed, entry.week_choices[0])]

    def _room(self, entry: Entry, starts: int, weeks: str | None) -> tuple[str | None, int]:
        """The first room that is free at one of these starts, and those at which it is."""
        rooms = self.domains.rooms(entry)
        for name, closed in rooms.items():
            taken = self._taken((("rooms", part) for part in self.index.parts(name)), weeks)
            if left := starts & ~closed & ~touching(taken, entry.length):
                return name, left
        return next(iter(rooms), None), starts
