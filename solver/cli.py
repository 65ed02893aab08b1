"""`quadro solve`: a file in, a timetable out, with no database."""

from __future__ import annotations

import argparse
import json
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from solver import formats, limits
from solver.check import tidy
from solver.control import Monitor, Phase, Progress, Settings
from solver.messages import Fault, InputError, Text
from solver.methods import METHODS
from solver.problem import Problem
from solver.rules.wording import title_of
from solver.solution import empty_solution, to_rows
from solver.solve import Result, solve

EXIT_STATUS = {"optimal": 0, "feasible": 0, "conflicts": 1, "impossible": 3}
BAD_INPUT = 2
MOST_THREADS = 64
MOST_CONFLICTS_SHOWN = 10

_HELP = {
    "about": Text("Makes a timetable from a file."),
    "file": Text("a .json, .fet, .xml (XHSTT) or .ctt file"),
    "method": Text("default: auto"),
    "seconds": Text("time limit, after compilation; default: 30"),
    "threads": Text("default: one for each core, up to 8"),
    "seed": Text("of the random choices; default: 0"),
    "out": Text("write the timetable: .json, .fet, .xml or .sol"),
    "json": Text("print the result as one JSON object"),
}
_RANGE = Text("expected a number from {least} to {most}")
_UNREADABLE = Text("cannot be read ({cause})")
_UNWRITABLE = Text("cannot be written ({cause})")
_NO_FOLDER = Text("its folder does not exist or is read-only")
_PHASES = {
    "compiling": Text("Preparing the search (slow only the first time)…"),
    "searching": Text("Searching…"),
    "explaining": Text("Looking for the cause…"),
}
_PROGRESS = Text("{seconds} s: {hard} conflict(s), cost {cost}")
_STATUS = {
    "optimal": Text("No conflict, and proved optimal."),
    "feasible": Text("No conflict."),
    "conflicts": Text("Conflicts remain."),
    "impossible": Text("Proved impossible."),
}
LEFT_OUT = Text("Not applied: {count} × {kind}")


def language() -> str:
    return next(filter(None, map(os.environ.get, ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"))), "en")


def main(argv: Sequence[str]) -> int:
    """`argv` is what follows `quadro solve`."""
    args = _parser().parse_args(argv)
    try:
        problem = formats.read_problem(args.file.name, read_bytes(args.file))
        if args.out:
            _check_output(args.out, problem)
        for row in problem.left_out:
            print(LEFT_OUT.fill(count=row.count, kind=row.kind).say(language()), file=sys.stderr)
        for note in formats.import_notes(problem):
            print(note.say(language()), file=sys.stderr)
        with _terminal() as monitor:
            result = solve(problem, Settings(args.method, args.seconds, args.threads, args.seed), monitor)
        print(json.dumps(_as_json(problem, result)) if args.json else "\n".join(_summary(result)))
        if args.out:
            write_bytes(args.out, formats.write_result(args.out.name, problem, result.solution))
    except InputError as error:
        print(error.say(language()), file=sys.stderr)
        return BAD_INPUT
    return EXIT_STATUS[result.status]


def _parser() -> argparse.ArgumentParser:
    def between(kind: Callable[[str], float], least: float, most: float) -> Callable[[str], float]:
        def number(text: str) -> float:
            if not least <= kind(text) <= most:
                raise argparse.ArgumentTypeError(_RANGE.fill(least=least, most=most).say(language()))
            return kind(text)

        return number

    said = {name: text.say(language()) for name, text in _HELP.items()}
    parser = argparse.ArgumentParser(prog="quadro solve", description=said["about"])
    parser.add_argument("file", type=Path, help=said["file"])
    parser.add_argument("--method", choices=METHODS, default=Settings.method, help=said["method"])
    seconds = between(float, 0.01, limits.MAX_SECONDS)
    parser.add_argument("--seconds", type=seconds, default=Settings.seconds, metavar="N", help=said["seconds"])
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    threads = between(int, 1, MOST_THREADS)
    parser.add_argument("--threads", type=threads, default=min(8, cores), metavar="N", help=said["threads"])
    parser.add_argument("--seed", type=int, default=0, metavar="N", help=said["seed"])
    parser.add_argument("--out", type=Path, metavar="FILE", help=said["out"])
    parser.add_argument("--json", action="store_true", help=said["json"])
    return parser


def read_bytes(path: Path) -> bytes:
    """At most one byte over the limit, which is enough for a reader to refuse the file."""
    try:
        with path.open("rb") as file:
            return file.read(limits.MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(Fault(str(path), _UNREADABLE.fill(cause=error.strerror))) from error


def _check_output(path: Path, problem: Problem) -> None:
    """Before the search, so that its result is not lost."""
    if not os.access(path.parent, os.W_OK):
        raise InputError(Fault(str(path), _NO_FOLDER))
    formats.write_result(path.name, problem, empty_solution(problem))
    for text in formats.not_written(path.name, problem):
        print(text.say(language()), file=sys.stderr)


def write_bytes(path: Path, data: bytes) -> None:
    try:
        path.write_bytes(data)
    except OSError as error:
        raise InputError(Fault(str(path), _UNWRITABLE.fill(cause=error.strerror))) from error


class _Terminal(Monitor):
    interrupted = False

    def phase(self, phase: Phase) -> None:
        self.show(_PHASES[phase].say(language()))

    def progress(self, progress: Progress) -> None:
        line = _PROGRESS.fill(seconds=int(progress.seconds), hard=progress.hard, cost=tidy(progress.cost))
        self.show(line.say(language()))

    def should_stop(self) -> bool:
        return self.interrupted

    def show(self, line: str) -> None:
        if sys.stderr.isatty():
            print(f"\r\x1b[K{line}", end="", file=sys.stderr, flush=True)


@contextmanager
def _terminal() -> Iterator[Monitor]:
    """The first Ctrl-C ends the search with its best so far; a second one ends the program."""
    terminal, before = _Terminal(), signal.getsignal(signal.SIGINT)
    in_charge = threading.current_thread() is threading.main_thread()

    def interrupt(*_: object) -> None:
        terminal.interrupted = True
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    if in_charge:
        signal.signal(signal.SIGINT, interrupt)
    try:
        yield terminal
    finally:
        terminal.show("")
        if in_charge:
            signal.signal(signal.SIGINT, before)


def _explanation(result: Result) -> list[str]:
    sentences = result.explanation.sentences if result.explanation else ()
    left_out = [violation.text for violation in result.report.violations if violation.kind == "left_out"]
    return [text.say(language()) for text in (*left_out, *sentences, *result.solution.notes)]


def _as_json(problem: Problem, result: Result) -> dict[str, Any]:
    first = result.first_feasible_seconds
    return {
        "status": result.status,
        "hard": result.report.hard,
        "cost": result.report.cost,
        "seconds": round(result.seconds, 3),
        "first_feasible_seconds": None if first is None else round(first, 3),
        "moves": result.solution.moves,
        "explanation": _explanation(result),
        "lessons": to_rows(problem, result.solution),
    }


def _summary(result: Result) -> Iterator[str]:
    report, said = result.report, language()
    score = _PROGRESS.fill(seconds=round(result.seconds, 2), hard=report.hard, cost=report.cost)
    yield f"{_STATUS[result.status].say(said)} {score.say(said)}"
    costs: dict[str, float] = {}
    for violation in report.violations:
        costs[violation.kind] = costs.get(violation.kind, 0) + violation.cost
    yield from (f"{tidy(cost):>10}  {title_of(kind).say(said)}" for kind, cost in costs.items() if cost)
    conflicts = [violation for violation in report.violations if violation.hard and violation.kind != "left_out"]
    yield from (f"! {violation.text.say(said)}" for violation in conflicts[:MOST_CONFLICTS_SHOWN])
    yield from _explanation(result)
