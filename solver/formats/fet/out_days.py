"""The days and hours of a new .fet file: the term's own or, in the mode Mornings-Afternoons, two days for each."""

from __future__ import annotations

from contextlib import suppress

from solver.formats.export import distinct
from solver.formats.fet.modes import HALVES, OFFICIAL
from solver.formats.fet.reader import FORMAT, ROOT
from solver.formats.fet.week import Week
from solver.formats.markup import parse
from solver.formats.source import source_of
from solver.index import Index
from solver.messages import InputError
from solver.problem import Time


class FileDays:
    def __init__(self, index: Index) -> None:
        problem = index.problem
        self.halved = _fits_halves(index)
        self.mode, self.parts = (HALVES, 2) if self.halved else (OFFICIAL, 1)
        self.days = list(problem.days)
        self.hours = distinct(row.name or index.period_name(number) for number, row in enumerate(problem.periods))
        if self.halved:
            halves = distinct(f"{day} {shift}" for day in problem.days for shift in dict.fromkeys(index.shifts))
            self.days, self.hours = _as_in_source(index) or (halves, self.hours[: index.period_count // 2])

    def names(self, time: Time) -> tuple[str, str]:
        half, hour = divmod(time[1], len(self.hours))
        return self.days[time[0] * self.parts + half], self.hours[hour]


def _fits_halves(index: Index) -> bool:
    """Whether the term came from FET and still has two equal shifts, with no lesson that may be in both."""
    hours, shifts = index.period_count // 2, list(index.shifts)
    return (
        index.problem.origin.get("format") == FORMAT
        and shifts[0] != shifts[-1]
        and shifts == [shifts[0]] * hours + [shifts[-1]] * hours
        and all(entry.length == 1 or not entry.offering.cross_shifts for entry in index.lessons)
        and all(entry.length <= hours for entry in index.lessons)
    )


def _as_in_source(index: Index) -> tuple[list[str], list[str]] | None:
    """The names in the term's file, unless its days or periods have been edited."""
    problem = index.problem
    with suppress(InputError):
        week = Week(parse(source_of(problem, FORMAT) or b"", ROOT), [])
        if week.halved and (week.days, week.periods) == (problem.days, problem.periods):
            return week.spellings["Day"], week.spellings["Hour"]
    return None
