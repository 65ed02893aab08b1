"""Opens every .fet file under some folders, checks each against the database and fet-cl, and writes the table in docs/.

python -m benchmarks.fet_coverage FOLDER... [--fet-seconds N] [--seconds N] [--cache FOLDER] [--write]
"""

from __future__ import annotations

import argparse
import hashlib
import os
import sys
import tempfile
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from benchmarks import fet_cl
from benchmarks.trials import write_section
from solver.check import check
from solver.control import Settings
from solver.formats import read_problem, read_solution, write_result
from solver.formats.fet.modes import mode_of
from solver.formats.markup import parse
from solver.messages import InputError
from solver.problem import Problem
from solver.solve import solve

COLUMNS = {
    "whole": "open whole",
    "stored": "same after the database",
    "theirs": "FET's timetable is clean for us",
    "ours": "our clean timetable is accepted by FET",
}


@dataclass
class Row:
    path: Path
    mode: str = "unread"
    passed: dict[str, bool] = field(default_factory=dict)  # a column is absent where there was nothing to try
    remarks: list[str] = field(default_factory=list)

    def note(self, column: str, passed: bool, otherwise: str) -> None:
        self.passed[column] = passed
        if not passed:
            self.remarks.append(otherwise)


def open_database(folder: str) -> None:
    """A new SQLite database, whatever the environment names."""
    import django
    from django.core.management import call_command

    os.environ.pop("DATABASE_URL", None)
    os.environ.update(QUADRO_DATA_DIR=folder, DJANGO_SETTINGS_MODULE="timetable.settings")
    django.setup()
    call_command("migrate", verbosity=0)


def through_database(problem: Problem) -> Problem:
    from timetable.terms.documents import create_term, load_problem

    return load_problem(create_term(problem))


def fet_timetable(data: bytes, seconds: int, cache: Path | None) -> bytes | None:
    kept = cache / f"{hashlib.sha256(data).hexdigest()}.fet" if cache else None
    if kept and kept.exists():
        return kept.read_bytes()
    timetable = fet_cl.generate(data, seconds).timetable if seconds else None
    if kept and timetable:
        kept.parent.mkdir(parents=True, exist_ok=True)
        kept.write_bytes(timetable)
    return timetable


def examine(row: Row, data: bytes, options: argparse.Namespace) -> None:
    name = row.path.name
    row.mode = mode_of(parse(data, "fet"))[0].replace("Mornings_A", "Mornings-A").replace("_P", " p")
    problem = read_problem(name, data)
    row.note(
        "whole", not problem.left_out, ", ".join(f"{lost.count} × {lost.kind} left out" for lost in problem.left_out)
    )
    row.note("stored", through_database(problem) == problem, "changed by the database")
    if problem.left_out:
        return
    if timetable := fet_timetable(data, options.fet_seconds, options.cache):
        hard = check(problem, read_solution(name, problem, timetable)).hard
        row.note("theirs", not hard, f"{hard} hard breach(es) in FET's timetable")
    if options.seconds:
        result = solve(problem, Settings(seconds=options.seconds, threads=1, stop_at_feasible=True))
        if not result.report.hard:
            locked = write_result(name, problem, result.solution)
            verdict = fet_cl.judge(data, locked)
            if not verdict.solved and (verdict := fet_cl.judge(data, locked, hard_only=True)).solved:
                row.remarks.append("FET accepts our first clean timetable only with its soft weights at 0%")
            row.note("ours", verdict.solved, f"FET refuses our timetable: {verdict.message[:200]}")


def table(rows: list[Row]) -> str:
    modes = defaultdict(list)
    for row in rows:
        modes[row.mode].append(row)

    def line(title: str, own: list[Row]) -> str:
        tried = [[row.passed[column] for row in own if column in row.passed] for column in COLUMNS]
        return (
            "| " + " | ".join([title, *(f"{sum(found)} of {len(found)}" if found else "–" for found in tried)]) + " |"
        )

    lines = ["| mode | " + " | ".join(COLUMNS.values()) + " |", "| --- " * (len(COLUMNS) + 1) + "|"]
    lines += [
        line("**all**", rows),
        *(line(*pair) for pair in sorted(modes.items(), key=lambda pair: -len(pair[1]))),
        "",
    ]
    lines += [f"- `{row.path.name}`: {'; '.join(row.remarks)}" for row in rows if row.remarks]
    return "\n".join(lines).strip()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--fet-seconds", type=int, default=30, help="for fet-cl to find a timetable; 0 skips it")
    parser.add_argument("--seconds", type=float, default=30, help="for Quadro to find one; 0 skips it")
    parser.add_argument("--cache", type=Path, help="keeps fet-cl's timetables between runs")
    parser.add_argument("--write", action="store_true", help="replaces the table in docs/formats.md")
    options, rows = parser.parse_args(), []
    with tempfile.TemporaryDirectory() as scratch:
        open_database(scratch)
        for folder in options.folders:
            for path in sorted(folder.rglob("*.fet")):
                rows.append(row := Row(path.relative_to(folder)))
                try:
                    examine(row, path.read_bytes(), options)
                except InputError as error:
                    row.note("whole", False, f"refused: {error.faults[0].say()}")
                print(row.path, row.passed, *row.remarks, file=sys.stderr, flush=True)
    print(text := table(rows))
    if options.write:
        write_section("coverage", text)


if __name__ == "__main__":
    main()
