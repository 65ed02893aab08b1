"""Times the proofs, the checks before a search, and the explanations, on the example schools.

python -m benchmarks.proofs [--only WORD] [--threads N]

Prints a Markdown table. CPU time is given too, since it depends less on what else the machine is doing.
"""

from __future__ import annotations

import argparse
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from benchmarks.trials import load, side_by_side
from solver.control import Monitor, Settings
from solver.diagnosis import diagnose
from solver.exact import explain
from solver.methods import search_of
from solver.problem import Problem, Rule
from solver.solve import prepare, solve

SECONDS = 60


def with_hidden_conflict(problem: Problem) -> Problem:
    """The busiest teacher must give all lessons on one day, with three periods between any two: no count sees it."""
    teacher = max(problem.index.of_teacher, key=lambda name: len(problem.index.of_teacher[name]))
    rules = (
        Rule("max_days_between", "teachers", (teacher,), "hard", {"limit": 0}),
        Rule("min_gap_between", "teachers", (teacher,), "hard", {"limit": 3}),
    )
    return replace(problem, rules=problem.rules + rules)


def with_short_days(problem: Problem) -> Problem:
    """The first class that has longer days loses them."""
    first = next(group for group in problem.groups if group.day_lengths)
    shortest = replace(first, day_lengths=(min(first.day_lengths),) * len(problem.days))
    return replace(problem, groups=tuple(shortest if group is first else group for group in problem.groups))


def checked(problem: Problem) -> str:
    return f"{len(diagnose(replace(problem)))} finding(s) in {len(problem.index.lessons)} lessons"


def solved(problem: Problem, method: str, threads: int) -> str:
    result = solve(problem, Settings(method, SECONDS, threads))
    ways = f", {len(result.explanation.relaxations)} relaxation(s)" if result.explanation else ""
    return f"{result.status}{ways}" if result.report.hard else f"{result.status}, cost {result.report.cost}"


def explained(problem: Problem, threads: int) -> Callable[[], str]:
    """The search that ends in conflict is not timed."""
    best = search_of("auto")(problem, Settings(seconds=len(problem.index.lessons) / 150, threads=threads), Monitor())

    def timed() -> str:
        found = explain(problem, best, SECONDS)
        verdict = "minimal set" if found.minimal else "proved" if found.impossible else "not proved"
        return f"{verdict}, {len(found.demands)} sentence(s), {len(found.relaxations)} relaxation(s)"

    return timed


def cases(threads: int) -> Iterator[tuple[str, Callable[[], Callable[[], str]]]]:
    """Each title, with a function that sets up what is then timed."""
    for method, name in (("exact", "training-centre"), ("enumeration", "training-centre"), ("exact", "iffar")):
        yield f"`{method}` on `{name}`", partial(partial, solved, load(name), method, threads)
    campus, impossible = load("campus"), load("impossible-school")
    yield "checks on `campus`", lambda: partial(checked, campus)
    yield "checks on ten campuses", lambda: partial(checked, side_by_side(campus, 10))
    state = load("state-school")
    yield "checks on `state-school`", lambda: partial(checked, state)
    yield "explanation of `impossible-school`", lambda: explained(impossible, threads)
    yield "whole run on `impossible-school`", lambda: partial(solved, impossible, "auto", threads)
    yield "explanation of `campus` with a hidden conflict", lambda: explained(with_hidden_conflict(campus), threads)
    yield (
        "explanation of `state-school` with a class's days cut short",
        lambda: explained(with_short_days(state), threads),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--only", default="", help="a word of the rows to measure")
    parser.add_argument("--threads", type=int, default=2)
    arguments = parser.parse_args()
    prepare("exact")
    print("| what | result | seconds | CPU seconds |\n| --- | --- | --- | --- |")
    for title, set_up in cases(arguments.threads):
        if arguments.only in title:
            timed = set_up()
            wall, cpu = time.perf_counter(), time.process_time()
            result = timed()
            print(
                f"| {title} | {result} | {time.perf_counter() - wall:.2f} | {time.process_time() - cpu:.2f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
