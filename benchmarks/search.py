"""Measures the solver, and writes the tables of docs/benchmarks.md.

python -m benchmarks.search SUITE [FILE or FOLDER ...] [--seeds N] [--seconds N] [--write SECTION]
"""

from __future__ import annotations

import argparse
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import product
from pathlib import Path
from statistics import mean
from typing import Any

from benchmarks.rival import against_fet
from benchmarks.speed import against_checkout
from benchmarks.trials import DOCS, TEN_CAMPUSES, VARIED_CAMPUS, Outcome, Trial, markdown, run_all, write_section
from solver.control import Settings
from solver.kernel import codes
from solver.methods import METHODS

CASES = ("iffar", "small-school", "polivalente", "training-centre", "ufes-computing", "campus")
CLEAN = float("inf")
# case, method, the cost to reach, seconds allowed
GOALS = (
    ("iffar", "auto", 502, 2),
    ("iffar", "tabu", 502, 2),
    ("small-school", "auto", CLEAN, 0.2),
    ("small-school", "tabu", CLEAN, 0.2),
    ("polivalente", "auto", CLEAN, 0.1),
    ("polivalente", "tabu", CLEAN, 0.1),
    ("training-centre", "auto", 1118, 1),
    ("ufes-computing", "auto", 160, 10),
    ("campus", "auto", CLEAN, 2),
    (VARIED_CAMPUS, "auto", CLEAN, 2),
    (TEN_CAMPUSES, "auto", CLEAN, 30),
)
PLAIN = (codes.RELOCATE, codes.SWAP_IN_CLASS, codes.SWAP_FOR_TEACHER, codes.SWAP_BLOCKS, codes.CHANGE_ROOM)
PARTS: dict[str, dict[str, Any]] = {
    "everything": {},
    "without the screen": {"solver.methods.auto.MOVES": range(codes.SCREENED)},
    "without Kempe chains": {"solver.methods.auto.MOVES": PLAIN},
    "without Tabu Search on soft rules": {"solver.methods.auto.SOFT_TABU_TRIAL": 0},
    "without flattening": {"solver.methods.cooling.FULL_WEEK": 0},
    "with a fixed mix of moves": {
        "solver.methods.move_selector.LEAST_SHARE": 1,
        "solver.methods.move_selector.CHAIN_COVER": 1,
    },
    "with unfitted temperatures": {"solver.methods.temperatures.MELTED": 1, "solver.methods.temperatures.FROZEN": 0},
}


def _by_seed(trials: Sequence[Trial], seeds: int) -> list[list[Outcome]]:
    done = run_all([replace(t, settings=replace(t.settings, seed=seed)) for t in trials for seed in range(seeds)])
    return [done[i : i + seeds] for i in range(0, len(done), seeds)]


def _cost(runs: Sequence[Outcome]) -> str:
    if any(run.hard for run in runs):
        return f"{mean(run.hard for run in runs):.3g} hard"
    return f"{round(mean(run.cost for run in runs), 1):g}" + " (proved)" * all(run.status == "optimal" for run in runs)


def cases(options: argparse.Namespace) -> str:
    trials = [Trial(name, Settings(method, seconds, options.threads), goal) for name, method, goal, seconds in GOALS]
    rows = []
    for (name, method, goal, seconds), runs in zip(GOALS, _by_seed(trials, options.seeds), strict=True):
        times = [run.curve[0 if goal == CLEAN else -1][0] for run in runs if not run.hard and run.cost <= goal]
        reached = f"{mean(times):.2f} s" if times else "–"
        target = f"{'clean' if goal == CLEAN else goal} in {seconds} s"
        memory = f", {max(run.megabytes for run in runs):.0f} MB" if name == TEN_CAMPUSES else ""
        rows.append((name, runs[0].lessons, method, target, reached + memory, f"{len(times)} of {len(runs)}"))
    return markdown(("case", "lessons", "method", "looks for", "mean time", "seeds that met it"), rows)


def methods(options: argparse.Namespace) -> str:
    """Cost after the whole time, and how many of ten seeds find a clean timetable within it."""
    pairs = list(product(METHODS, CASES))
    trials = [Trial(name, Settings(method, options.seconds, options.threads)) for method, name in pairs]
    cells = dict(zip(pairs, map(_cost, _by_seed(trials, options.seeds)), strict=True))
    quick = [t for t in trials if t.settings.method not in ("greedy", "enumeration", "exact")]
    first = _by_seed([replace(t, settings=replace(t.settings, stop_at_feasible=True)) for t in quick], 10)
    clean = dict.fromkeys(METHODS, 0)
    for trial, runs in zip(quick, first, strict=True):
        clean[trial.settings.method] += sum(not run.hard for run in runs)
    tried = {trial.settings.method: 10 * len(CASES) for trial in quick}
    rows = [
        (
            f"`{method}`",
            *(cells[method, name] for name in CASES),
            f"{clean[method]} of {tried[method]}" if method in tried else "–",
        )
        for method in METHODS
    ]
    return markdown(("method", *CASES, "clean runs"), rows)


def files(options: argparse.Namespace) -> str:
    settings = Settings(options.method, options.seconds, options.threads)
    found = _by_seed(
        [Trial(str(path), settings, written_as=options.keep and options.keep.suffix) for path in options.paths],
        options.seeds,
    )
    for path, runs in zip(options.paths, found, strict=True):
        for seed, run in enumerate(runs if options.keep else ()):
            options.keep.with_stem(f"{options.keep.stem}-{path.stem}-{seed}").write_bytes(run.written)
    if options.plot:
        plot(options.plot, {path.stem: runs[0] for path, runs in zip(options.paths, found, strict=True)})
    total = sum(mean(run.cost for run in runs) for runs in found)
    label = f"`{options.method}`, {options.threads} thread(s), {options.seconds:g} s, {options.seeds} seed(s)"
    row = (label, *(_cost(runs).removesuffix(" (proved)") for runs in found), f"**{round(total, 1):g}**")
    return markdown(("", *(path.stem for path in options.paths), "sum"), [row])


def parts(options: argparse.Namespace) -> str:
    settings = Settings("auto", options.seconds, options.threads)
    trials = [Trial(str(path), settings, patches=patches) for patches in PARTS.values() for path in options.paths]
    found = iter(_by_seed(trials, options.seeds))
    rows = [(part, *(_cost(next(found)) for _ in options.paths)) for part in PARTS]
    return markdown(("", *(path.stem for path in options.paths)), rows)


def plot(name: str, runs: dict[str, Outcome]) -> None:
    from matplotlib.figure import Figure

    figure = Figure((8, 3.6), layout="constrained")
    axes = figure.subplots()
    for label, run in runs.items():
        axes.step(*zip(*run.curve, (run.seconds, run.cost), strict=True), where="post", label=label)
    axes.set(xlabel="seconds", ylabel="cost of the best clean timetable", yscale="symlog", ylim=(0, None))
    axes.grid(alpha=0.3)
    figure.legend(loc="outside right", frameon=False)
    figure.savefig(DOCS / name, dpi=100)


SUITES: dict[str, Callable[[argparse.Namespace], str]] = {
    "cases": cases,
    "methods": methods,
    "files": files,
    "parts": parts,
    "fet": against_fet,
    "speed": against_checkout,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suite", choices=SUITES)
    parser.add_argument("paths", nargs="*", type=Path, help="files or names of examples; for fet, folders")
    parser.add_argument("--method", choices=METHODS, default="auto")
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--against", type=Path, metavar="FOLDER", help="speed: a checkout of another commit")
    parser.add_argument("--moves", type=int, default=5_000_000, help="speed: the length of each run")
    parser.add_argument("--plot", metavar="NAME.png", help="files: draws cost over time into docs/")
    parser.add_argument("--keep", type=Path, metavar="FOLDER/NAME.EXT", help="files: saves each timetable")
    parser.add_argument("--write", metavar="SECTION", help="replaces this marked table in docs/")
    options = parser.parse_args()
    print(table := SUITES[options.suite](options))
    if options.write:
        write_section(options.write, table)


if __name__ == "__main__":
    main()
