from __future__ import annotations

from typing import Any

from solver.problem import Problem
from solver.solution import Solution, to_rows


def lessons_out(problem: Problem, solution: Solution) -> list[dict[str, Any]]:
    """The rows of `quadro solve --json`, with the names and clock times that spare a reader the document."""
    rows = to_rows(problem, solution)
    for row, entry, place in zip(rows, problem.index.lessons, solution.placements, strict=True):
        row |= {"subject": entry.offering.subject, "groups": entry.offering.groups, "length": entry.length}
        row["day_name"] = place and problem.days[place.day]
        times = place and problem.index.clock_times(entry, place.period)
        row["start"] = times[0] if times else place and problem.periods[place.period].start
        row["end"] = times[1] if times else place and problem.periods[place.period + entry.length - 1].end
        row |= {key: value for key in ("parallel", "planning") if (value := getattr(entry.offering, key))}
    return rows
