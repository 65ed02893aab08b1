"""A problem as a .fet file: the very file that it came from while nothing has changed, and otherwise a new one."""

from __future__ import annotations

from solver.formats.export import common_losses, rule_loss, staffed
from solver.formats.fet.locks import with_locks
from solver.formats.fet.out_records import NewFile
from solver.formats.fet.out_rules import write_rules
from solver.formats.fet.reader import FORMAT, read
from solver.formats.markup import serialise
from solver.formats.source import unchanged_source
from solver.messages import Text
from solver.problem import Problem
from solver.solution import Solution


def write_problem(problem: Problem) -> bytes:
    return unchanged_source(problem, FORMAT, read) or _new_file(problem, None)


def write_result(problem: Problem, solution: Solution) -> bytes:
    source = unchanged_source(problem, FORMAT, read)
    return with_locks(source, problem, solution) if source else _new_file(problem, solution)


def not_written(problem: Problem) -> tuple[Text, ...]:
    if unchanged_source(problem, FORMAT, read):
        return ()
    file = NewFile(staffed(problem, None))
    lost = [rule_loss(number, problem.rules[number]) for number in write_rules(file)]
    return (*common_losses(problem), *file.losses, *lost)


def _new_file(problem: Problem, solution: Solution | None) -> bytes:
    pairs = zip(problem.index.lessons, solution.placements, strict=True) if solution else ()
    places = {entry.key: place for entry, place in pairs if place is not None}
    file = NewFile(staffed(problem, solution), {key: place.weeks for key, place in places.items()})
    write_rules(file)
    for key, place in places.items():
        file.lock(file.index.by_key[key], (place.day, place.period), place.room)
    return serialise(file.root)
