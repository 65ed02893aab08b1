"""Runs searches for the benchmarks, each in a process that has its cores to itself."""

from __future__ import annotations

import multiprocessing
import os
import re
import resource
import sys
from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from importlib.resources import files
from pathlib import Path
from typing import Any, TypeVar
from unittest.mock import patch

from benchmarks.varied import varied
from solver.control import Monitor, Progress, Settings
from solver.formats import read_problem, write_result
from solver.problem import Problem
from solver.solve import prepare, solve

Job = TypeVar("Job")
Done = TypeVar("Done")

DOCS = Path(__file__).parent.parent / "docs"
TEN_CAMPUSES = "ten campuses"
VARIED_CAMPUS = "campus with weeks, bells and options"


@dataclass(frozen=True)
class Trial:
    source: str  # a file, or the name of an example
    settings: Settings
    goal: float | None = None  # the run ends on reaching this cost
    patches: dict[str, Any] = field(default_factory=dict)  # dotted names to replace, to measure a part's worth
    written_as: str | None = None  # an extension, to get the timetable as a file


@dataclass(frozen=True)
class Outcome:
    """`hard` and `cost` are `check`'s."""

    lessons: int
    status: str
    hard: int
    cost: float
    seconds: float
    first_clean: float | None
    moves: int
    megabytes: float
    curve: list[tuple[float, float]]  # seconds and cost of each better clean timetable
    written: bytes | None


class _Curve(Monitor):
    def __init__(self, goal: float | None) -> None:
        self.goal, self.points = goal, list[tuple[float, float]]()

    def progress(self, progress: Progress) -> None:
        if progress.hard == 0 and (not self.points or progress.cost < self.points[-1][1]):
            self.points.append((progress.seconds, progress.cost))

    def should_stop(self) -> bool:
        return self.goal is not None and bool(self.points) and self.points[-1][1] <= self.goal


def load(source: str) -> Problem:
    if source == TEN_CAMPUSES:
        return side_by_side(load("campus"), 10)
    if source == VARIED_CAMPUS:
        return varied(load("campus"))
    path = Path(source) if Path(source).suffix else files("timetable") / "examples" / f"{source}.json"
    return read_problem(path.name, path.read_bytes())


def side_by_side(problem: Problem, copies: int) -> Problem:
    """Copies that share nothing but their rules, which must all name "all"."""
    tables: dict[str, list[Any]] = {"teachers": [], "groups": [], "rooms": [], "offerings": []}
    for copy in range(copies):
        own = f"{{}} ({copy})".format
        tables["teachers"] += [replace(row, name=own(row.name)) for row in problem.teachers]
        tables["groups"] += [replace(g, name=own(g.name), members=tuple(map(own, g.members))) for g in problem.groups]
        tables["rooms"] += [replace(row, name=own(row.name), kind=own(row.kind)) for row in problem.rooms]
        for row in problem.offerings:
            lessons = tuple(
                replace(lesson, room_kind=lesson.room_kind and own(lesson.room_kind)) for lesson in row.lessons
            )
            people = {"groups": tuple(map(own, row.groups)), "teachers": tuple(map(own, row.teachers))}
            tables["offerings"].append(replace(row, id=own(row.id), lessons=lessons, **people))
    return replace(problem, **{name: tuple(rows) for name, rows in tables.items()})


def run(trial: Trial) -> Outcome:
    problem, curve = load(trial.source), _Curve(trial.goal)
    prepare(trial.settings.method)
    with ExitStack() as stack:
        for name, value in trial.patches.items():
            stack.enter_context(patch(name, value))
        result = solve(problem, trial.settings, curve)
    report, megabytes = result.report, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    written = write_result(f"result{trial.written_as}", problem, result.solution) if trial.written_as else None
    name, settings = Path(trial.source).name, trial.settings
    print(
        name, settings.method, settings.seed, report.score, result.first_feasible_seconds, file=sys.stderr, flush=True
    )
    return Outcome(
        *(len(problem.index.lessons), result.status, report.hard, report.cost, result.seconds),
        *(result.first_feasible_seconds, result.solution.moves, megabytes, curve.points, written),
    )


def _take_cores(shares: Any) -> None:
    os.sched_setaffinity(0, shares.get())


def in_parallel(work: Callable[[Job], Done], jobs: Sequence[Job], threads: int) -> list[Done]:
    """As many at once as the machine has cores for."""
    cores, context = sorted(os.sched_getaffinity(0)), multiprocessing.get_context("spawn")
    starts, shares = range(0, max(1, len(cores) - threads + 1), threads), context.Queue()
    for start in starts:
        shares.put(cores[start : start + threads])
    with context.Pool(len(starts), _take_cores, (shares,)) as pool:
        return pool.map(work, jobs, chunksize=1)


def run_all(trials: Sequence[Trial]) -> list[Outcome]:
    return in_parallel(run, trials, max(trial.settings.threads for trial in trials))


def markdown(head: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    return "\n".join("| " + " | ".join(map(str, row)) + " |" for row in (head, ["---"] * len(head), *rows))


def write_section(name: str, text: str) -> None:
    """Replaces what lies between the marks `<!-- name -->` and `<!-- /name -->` in docs/."""
    marked = re.compile(rf"(<!-- {re.escape(name)} -->\n).*?(<!-- /{re.escape(name)} -->)", re.DOTALL)
    for page in DOCS.glob("*.md"):
        before = page.read_text(encoding="utf-8")
        if marked.search(before):
            page.write_text(marked.sub(lambda match: f"{match[1]}{text}\n{match[2]}", before), encoding="utf-8")
            return
    raise SystemExit(f"no page of docs/ has the marks <!-- {name} -->")
