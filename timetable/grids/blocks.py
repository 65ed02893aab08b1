"""A timetable as the blocks of each class, teacher and room, with the violations that touch them."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field

from solver.check import Report, Violation
from solver.problem import UNAVAILABLE, Problem
from solver.solution import Solution
from timetable.grids.lanes import Cell, lay_out
from timetable.grids.schedule import SCOPES, Block, Schedule

__all__ = ["SCOPES", "Sheet", "Tile"]


@dataclass(eq=False)
class Tile:
    """A block as a grid draws it."""

    block: Block
    colour: str
    hours: str
    highlighted: bool
    violations: list[Violation] = field(default_factory=list)

    @property
    def mark(self) -> str:
        return "hard" if any(row.hard for row in self.violations) else "soft" if self.violations else ""


@dataclass(frozen=True)
class Row:
    name: str
    end: str | None
    new_shift: bool
    cells: list[Cell]


@dataclass(frozen=True)
class Week:
    """Periods down, days across. A day has as many columns as it has lessons at once."""

    scope: str
    name: str
    days: list[tuple[str, int]]  # name, columns
    rows: list[Row]
    periods_taught: int

    @property
    def crowded(self) -> bool:
        return sum(columns for _, columns in self.days) > 10


@dataclass(frozen=True)
class Master:
    """Names down, the week across. A name has as many lines as it has lessons at once."""

    scope: str
    days: Sequence[str]
    periods: list[str]
    rows: list[tuple[str, list[list[Cell]]]]


class Sheet:
    """Without a report nothing is marked, and no unavailable time is shown: that is the form for readers."""

    def __init__(
        self, problem: Problem, solution: Solution, report: Report | None = None, highlight: Collection[int] = ()
    ) -> None:
        self.problem, self.index, self.solution, self.report = problem, problem.index, solution, report
        self.schedule = schedule = Schedule(problem, solution)
        self._tiles = {
            block: Tile(
                block,
                schedule.colours[block.offering.subject],
                f"{problem.days[block.day]} {schedule.hours(block.start, block.end)}",
                any(entry.number in highlight for entry in block.entries),
            )
            for block in schedule.blocks
        }
        of_lesson = {entry.number: tile for block, tile in self._tiles.items() for entry in block.entries}
        for violation in report.violations if report else ():
            for tile in {of_lesson[number] for number in violation.lessons if number in of_lesson}:
                tile.violations.append(violation)

    def tiles(self, scope: str, name: str) -> list[Tile]:
        return [self._tiles[block] for block in self.schedule.of(scope, name)]

    def week(self, scope: str, name: str) -> Week:
        """Only the shifts in use are shown: a night class's grid has no empty morning."""
        blocks = self.schedule.of(scope, name)
        periods = self.schedule.periods_around(blocks)
        shifts = self.index.shifts
        rows = [
            Row(self.index.period_name(at), self.problem.periods[at].end, shifts[at] != shifts[at - 1], [])
            for at in periods
        ]
        days = []
        for day, day_name in enumerate(self.problem.days):
            lanes, cells = self._day(scope, name, day, periods)
            days.append((day_name, lanes))
            for cell in cells:
                rows[cell.step].cells.append(cell)
        return Week(scope, name, days, rows, len({(block.day, at) for block in blocks for at in block.periods}))

    def master(self, scope: str, names: Iterable[str]) -> Master:
        names, days = list(names), range(self.index.day_count)
        periods = self.schedule.periods_around([block for name in names for block in self.schedule.of(scope, name)])
        rows = []
        for name in names:
            laid = [self._day(scope, name, day, periods) for day in days]
            height = max(lanes for lanes, _ in laid)
            if any(lanes < height for lanes, _ in laid):
                laid = [self._day(scope, name, day, periods, height) for day in days]
            lines = [[cell for _, cells in laid for cell in cells if cell.lane == lane] for lane in range(height)]
            rows.append((name, lines))
        return Master(scope, self.problem.days, [self.index.period_name(period) for period in periods], rows)

    def _day(self, scope: str, name: str, day: int, periods: list[int], lanes: int = 1) -> tuple[int, list[Cell]]:
        marks = self.index.marks(scope, name)[day] if self.report else ""
        closed = {period for period, mark in enumerate(marks) if mark == UNAVAILABLE}
        closed |= {period for period in periods if (day, period) in self.index.breaks}
        return lay_out([tile for tile in self.tiles(scope, name) if tile.block.day == day], periods, closed, lanes)
