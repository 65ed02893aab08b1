"""The best score over time of some runs, as the coordinates of one SVG chart."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

LEFT, RIGHT, TOP, BOTTOM = 64, 744, 26, 214  # the plot's edges in templates/runs/chart.html
_OPENING = 0.05  # of a run's time. The fall within it is cut off at the top, or it would flatten all the rest

Point = tuple[float, float]


@dataclass(frozen=True)
class Series:
    label: str
    curve: Sequence[Sequence[float]]  # seconds, hard, cost
    seconds: float


@dataclass(frozen=True)
class Line:
    number: int  # the series' place, which picks its colour and dashes
    label: str
    path: str
    end: tuple[int, int]


@dataclass(frozen=True)
class Chart:
    of_conflicts: bool  # nothing is clean yet, so the cost would say little
    lines: list[Line]
    x_ticks: list[tuple[int, float]]
    y_ticks: list[tuple[int, float]]
    bound: int | None


def draw(series: Sequence[Series], seconds: float = 0, bound: float | None = None) -> Chart | None:
    """The time axis is at least `seconds` long. A cost is drawn from when a run reached its fewest conflicts."""
    drawn = {number: row for number, row in enumerate(series) if row.curve}
    if not drawn:
        return None
    of_conflicts = all(row.curve[-1][1] for row in drawn.values())
    points = {number: _points(row, of_conflicts) for number, row in drawn.items()}
    bound = 0 if of_conflicts else bound
    low = min(*(row[-1][1] for row in points.values()), math.inf if bound is None else bound)
    high = max(map(_after_the_opening, points.values()))
    if high <= max(row[-1][1] for row in points.values()):
        high = max(row[0][1] for row in points.values())
    ys = _ticks(low, max(high, low + 4))
    width = max(seconds, 0.1, *(row[-1][0] for row in points.values()))

    def x(time: float) -> int:
        return round(LEFT + (RIGHT - LEFT) * time / width)

    def y(value: float) -> int:
        return max(0, round(BOTTOM - (BOTTOM - TOP) * (value - ys[0]) / (ys[-1] - ys[0])))

    lines = []
    for number, (first, *rest) in points.items():
        path = f"M{x(first[0])} {y(first[1])}" + "".join(f"H{x(time)}V{y(value)}" for time, value in rest)
        lines.append(Line(number, drawn[number].label, path, (x(rest[-1][0]), y(rest[-1][1]))))
    x_ticks = [(x(time), time) for time in _ticks(0, width, 8) if time <= width]
    shown_bound = None if bound is None or of_conflicts else y(bound)
    return Chart(of_conflicts, lines, x_ticks, [(y(value), value) for value in ys], shown_bound)


def _points(series: Series, of_conflicts: bool) -> list[Point]:
    fewest = series.curve[-1][1]
    points = [(at, hard if of_conflicts else cost) for at, hard, cost in series.curve if of_conflicts or hard == fewest]
    return [*points, (max(series.seconds, points[-1][0]), points[-1][1])]


def _after_the_opening(points: list[Point]) -> float:
    return min(value for time, value in points if time <= max(points[0][0], _OPENING * points[-1][0]))


def _ticks(low: float, high: float, most: int = 4) -> list[float]:
    """Round numbers that enclose the range."""
    unit = 10 ** math.floor(math.log10((high - low) / most))
    step = next(unit * factor for factor in (1, 2, 5, 10) if unit * factor * most >= high - low)
    return [round(step * number, 6) for number in range(math.floor(low / step), math.ceil(high / step) + 1)]
