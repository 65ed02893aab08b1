"""XHSTT solutions, to and from placements."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from xml.etree.ElementTree import Element

from solver.formats.collect import Collector
from solver.formats.markup import Node, add, fill, parse
from solver.formats.source import source_of
from solver.formats.xhstt.instance import Instance, references
from solver.formats.xhstt.reader import FORMAT, ROOT
from solver.index import Entry
from solver.messages import Text
from solver.problem import Problem, Time
from solver.solution import Placement, Solution

Part = tuple[Time | None, int]  # a sub-event's start and duration

_MISFIT = Text('the parts of event "{event}" do not match its lessons, of {lengths} period(s)')


def read_solution(problem: Problem, data: bytes) -> Solution:
    """The archive's last solution."""
    return read_solutions(problem, data, last_only=True)[0]


def read_solutions(problem: Problem, data: bytes, last_only: bool = False) -> list[Solution]:
    root, source = parse(data, ROOT), source_of(problem, FORMAT)
    own = root if root.each("Instances/Instance") or source is None else parse(source, ROOT)
    instance = Instance(own.one("Instances/Instance"), Collector())
    path = "SolutionGroups/SolutionGroup/Solution"
    nodes = [node for node in root.each(path) if node.get("Reference") == instance.node.get("Id")]
    if last_only:
        nodes = nodes[-1:] or [root.one(path)]
    return [_solution(problem, instance, node) for node in nodes]


def _solution(problem: Problem, instance: Instance, node: Node) -> Solution:
    index = problem.index
    parts: dict[str, list[Part]] = defaultdict(list)
    for part in node.each("Events/Event"):
        name = part.known(part.known(part.get("Reference"), instance.events), index.offerings)
        event = instance.events[name]
        start = next((instance.times[time] for time in references(part, instance.times, "Time")), event.at)
        parts[name].append((start, part.number("Duration", default=event.duration, least=1, most=event.duration)))
    week = list(instance.times.values())
    placements: list[Placement | None] = [None] * len(index.lessons)
    for name, entries in index.of_offering.items():
        waiting = list(entries)
        units = all(entry.length == 1 for entry in entries)
        for start, duration in parts.get(name) or [(entry.lesson.at, entry.length) for entry in entries]:
            first = week.index(start) if start in week else len(week)
            for step in range(duration if units else 1):
                entry = next((entry for entry in waiting if units or entry.length == duration), None)
                if entry is None:
                    raise node.refuse(_MISFIT.fill(event=name, lengths=[entry.length for entry in entries]))
                waiting.remove(entry)
                if first + step < len(week):
                    room = next(iter(index.fitting_rooms(entry)), None)
                    placements[entry.number] = Placement(*week[first + step], room, entry.offering.teachers, step == 0)
    return Solution(tuple(placements))


def parts_of(problem: Problem, entries: Iterable[Entry], solution: Solution, join: bool) -> Iterator[Part]:
    """With `join`, lessons that follow each other are one sub-event, as they are one block."""
    pairs = [(solution.placements[entry.number], entry.length) for entry in entries]
    placed = sorted(((place.day, place.period), length, place.apart) for place, length in pairs if place)
    found: list[tuple[Time, int]] = []
    for (day, period), length, apart in placed:
        follows = bool(found) and found[-1][0] == (day, period - found[-1][1])
        if join and follows and not apart and problem.index.in_one_shift(period - 1, 2):
            found[-1] = (found[-1][0], found[-1][1] + length)
        else:
            found.append(((day, period), length))
    yield from found
    yield from ((None, length) for place, length in pairs if place is None)


def add_solution(root: Element, instance: str, parts: Mapping[str, Iterable[Part]], times: Mapping[Time, str]) -> None:
    group = add(add(root, "SolutionGroups"), "SolutionGroup", Id="Quadro")
    fill(add(group, "MetaData"), Contributor="Quadro", Date=date.today().isoformat(), Description="Made by Quadro")
    events = add(add(group, "Solution", Reference=instance), "Events")
    for name, own in parts.items():
        for start, duration in own:
            event = fill(add(events, "Event", Reference=name), Duration=duration)
            if start is not None and start in times:
                add(event, "Time", Reference=times[start])
