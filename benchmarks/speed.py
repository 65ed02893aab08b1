"""Compares the moves a second of this checkout with those of another commit's, on the same problems and seeds."""

from __future__ import annotations

import argparse
import subprocess
import sys
from pathlib import Path
from statistics import geometric_mean, median

from benchmarks.trials import markdown

HERE = Path(__file__).parent.parent
EXAMPLES = ("iffar", "ufes-computing", "campus")

# Runs in either checkout, so it uses only the documented library. Processor time is little affected by other work.
_MEASURE = """
import sys, time
from pathlib import Path
from solver.control import Settings
from solver.formats import read_problem
from solver.solve import prepare, solve

path, method, moves, seed = Path(sys.argv[1]), sys.argv[2], int(sys.argv[3]), int(sys.argv[4])
problem = read_problem(path.name, path.read_bytes())
prepare(method)
began = time.process_time()
result = solve(problem, Settings(method, threads=1, seed=seed, steps=moves))
print(result.solution.moves / (time.process_time() - began))
"""


def _moves_a_second(checkout: Path, path: Path, options: argparse.Namespace, seed: int) -> float:
    command = [sys.executable, "-c", _MEASURE, str(path), options.method, str(options.moves), str(seed)]
    return float(subprocess.run(command, cwd=checkout, check=True, stdout=subprocess.PIPE, text=True).stdout)


def against_checkout(options: argparse.Namespace) -> str:
    """The two take turns, and each file's figures are medians over the seeds."""
    if options.against is None or not (options.against / "solver" / "solve.py").exists():
        raise SystemExit("speed needs --against FOLDER, a checkout of the commit to compare with")
    rows, ratios = [], []
    for name in options.paths or map(Path, EXAMPLES):
        path = name.resolve() if name.suffix else options.against.resolve() / "timetable" / "examples" / f"{name}.json"
        pairs = [
            (_moves_a_second(options.against, path, options, seed), _moves_a_second(HERE, path, options, seed))
            for seed in range(options.seeds)
        ]
        ratios.append(median(now / before for before, now in pairs))
        speeds = (f"{median(column) / 1e6:.2f}" for column in zip(*pairs, strict=True))
        rows.append((path.stem, *speeds, f"{ratios[-1] - 1:+.1%}"))
    rows.append(("geometric mean", "", "", f"**{geometric_mean(ratios) - 1:+.1%}**"))
    return markdown(("problem", "million moves a second, before", "now", "change"), rows)
