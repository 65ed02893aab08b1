"""An XHSTT archive with one solution: of the very instance that was read while nothing has changed, or of a new one."""

from __future__ import annotations

from xml.etree.ElementTree import Element

from solver.formats.collect import Collector
from solver.formats.export import common_losses, fields_lost, rule_loss, some, staffed
from solver.formats.markup import add, parse, serialise
from solver.formats.source import unchanged_source
from solver.formats.xhstt import out_instance
from solver.formats.xhstt.instance import Instance
from solver.formats.xhstt.out_rules import write_rules
from solver.formats.xhstt.reader import FORMAT, ROOT, read
from solver.formats.xhstt.solutions import add_solution, parts_of
from solver.formats.xhstt.splits import Splits
from solver.messages import Text
from solver.problem import Problem
from solver.solution import Solution, empty_solution

_ROOMS = Text("The choice of room is not written; these offer sheets keep the rooms of the timetable: {names}")


def write_result(problem: Problem, solution: Solution) -> bytes:
    source = unchanged_source(problem, FORMAT, read)
    if source is None:
        return _new_archive(staffed(problem, solution), solution)
    root = parse(source, ROOT)
    instance = Instance(root.one("Instances/Instance"), Collector())
    free, offerings = Splits(instance).free, problem.index.of_offering
    parts = {name: parts_of(problem, entries, solution, name in free) for name, entries in offerings.items()}
    add_solution(root, instance.node.get("Id", ""), parts, {time: name for name, time in instance.times.items()})
    return serialise(root)


def _new_archive(problem: Problem, solution: Solution) -> bytes:
    instance = out_instance.NewInstance(problem, solution)
    write_rules(instance)
    root = Element(ROOT)
    add(root, "Instances").append(instance.node)
    parts = {key: parts_of(problem, entries, solution, True) for key, entries in instance.events.items()}
    add_solution(root, out_instance.INSTANCE, parts, instance.times)
    return serialise(root)


def not_written(problem: Problem) -> tuple[Text, ...]:
    if unchanged_source(problem, FORMAT, read):
        return ()
    index, found = problem.index, common_losses(problem)
    if choosing := [entry.offering.id for entry in index.lessons if len(index.fitting_rooms(entry)) > 1]:
        found.append(_ROOMS.fill(names=some(choosing)))
    found += fields_lost(problem, "equipment", "weeks", "bells", "overlaps", "parallel", "at_once", "planning")
    lost = write_rules(out_instance.NewInstance(staffed(problem, None), empty_solution(problem)))
    return (*found, *(rule_loss(number, problem.rules[number]) for number in lost))
