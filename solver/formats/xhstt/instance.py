"""An XHSTT instance's times, resources and events, with every reference resolved."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import groupby

from solver import limits
from solver.formats.collect import Collector, Weight
from solver.formats.markup import Node, keyed
from solver.formats.text import MISSING, TOO_MANY_LESSONS
from solver.messages import Text
from solver.problem import Growth, Time

Window = tuple[Time, ...]

_GROWTH: dict[str, Growth] = {
    "Linear": "linear",
    "Quadratic": "square",
    "Step": "step",
    "Sum": "linear",  # these three are the format's names before 2014
    "SquareSum": "square",
    "StepSum": "step",
}
_ASSIGNMENT = Text(
    'event "{event}" leaves its resource "{role}" to be assigned (AssignResourceConstraint); '
    "only instances whose resources are all preassigned can be read"
)
_WEEK = Text("the week has more than {most} periods")


@dataclass(frozen=True)
class Event:
    node: Node
    duration: int
    at: Time | None
    resources: tuple[str, ...]


@dataclass(frozen=True)
class Constraint:
    node: Node
    kind: str  # the element's name without "Constraint"
    weight: Weight
    growth: Growth | None  # None for a cost function that is not known

    @property
    def hard(self) -> bool:
        return self.weight == "hard"

    def range(self, node: Node | None = None, suffix: str = "") -> tuple[int, int]:
        node = self.node if node is None else node
        return node.number(f"Minimum{suffix}"), min(node.number(f"Maximum{suffix}", most=10**9), limits.MAX_NUMBER)


def identified(nodes: list[Node]) -> dict[str, Node]:
    for node in nodes:
        if not node.get("Id", "").strip():
            raise node.refuse(MISSING.fill(field="Id"))
    return keyed((node.get("Id", ""), node) for node in nodes)


def references(node: Node, names: Mapping[str, object], *paths: str) -> list[str]:
    return list(dict.fromkeys(found.known(found.get("Reference"), names) for found in node.each(*paths)))


def _members(groups: list[Node], records: Mapping[str, Node], *paths: str) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {name: [] for name in identified(groups)}
    for name, node in records.items():
        for group in references(node, found, *paths):
            found[group].append(name)
    return found


class Instance:
    def __init__(self, node: Node, rules: Collector) -> None:
        self.node, self.rules = node, rules
        self._read_times()
        self.resources = identified(node.each("Resources/Resource"))
        groups = node.each("Resources/ResourceGroups/ResourceGroup")
        self.resource_groups = _members(groups, self.resources, "ResourceGroups/ResourceGroup")
        events = identified(node.each("Events/Event"))
        self.event_groups = _members(node.each("Events/EventGroups/*"), events, "Course", "EventGroups/EventGroup")
        self.events = {name: self._event(event) for name, event in events.items()}
        self.events_of: dict[str, list[str]] = {name: [] for name in self.resources}
        for name, event in self.events.items():
            for resource in event.resources:
                self.events_of[resource].append(name)
        if sum(event.duration for event in self.events.values()) > limits.MAX_LESSONS * limits.MAX_PERIODS:
            raise node.refuse(TOO_MANY_LESSONS)
        self.constraints = [
            Constraint(
                found,
                found.tag.removesuffix("Constraint"),
                "hard" if found.flag("Required", False) else found.number("Weight"),
                _GROWTH.get(found.word("CostFunction").strip()),
            )
            for found in node.each("Constraints/*")
            if found.number("Weight")
        ]

    def _read_times(self) -> None:
        """A day is a run of times with the same Day. Days shorter than the longest end in breaks."""
        times, groups = identified(self.node.each("Times/Time")), self.node.each("Times/TimeGroups/*")
        if not times:
            raise self.node.refuse(MISSING.fill(field="<Time>"))
        if len(times) > limits.MAX_SLOTS:
            raise self.node.refuse(_WEEK.fill(most=limits.MAX_SLOTS))
        members = _members(groups, times, "Day", "Week", "TimeGroups/TimeGroup")
        day_of = {time: day.get("Id", "") for day in groups if day.tag == "Day" for time in members[day.get("Id", "")]}
        runs = [list(run) for _, run in groupby(times, day_of.get)]
        most = limits.MAX_PERIODS
        days = [run[start : start + most] for run in runs for start in range(0, len(run), most)]
        titles = {group.get("Id"): group.word("Name").strip() for group in groups}
        names = tuple(titles.get(day_of.get(day[0]), "") for day in days)
        distinct = all(names) and len(set(names)) == len(names)
        self.day_names = names if distinct else tuple(f"Day {day + 1}" for day in range(len(days)))
        self.times = {name: (day, period) for day, row in enumerate(days) for period, name in enumerate(row)}
        self.days: tuple[Window, ...] = tuple(tuple(self.times[name] for name in day) for day in days)
        self.period_count = max(map(len, days))
        self.time_groups = {group: tuple(self.times[name] for name in found) for group, found in members.items()}

    def _event(self, node: Node) -> Event:
        for slot in node.each("Resources/Resource"):
            if slot.get("Reference") is None:
                raise slot.refuse(_ASSIGNMENT.fill(event=node.get("Id", "")[:200], role=slot.word("Role")[:200]))
        at = next((self.times[name] for name in references(node, self.times, "Time")), None)
        resources = self._named(node, "Resource", self.resources, self.resource_groups)
        return Event(node, node.number("Duration", least=1, most=len(self.times)), at, tuple(resources))

    def _named(self, node: Node, tag: str, records: Mapping[str, object], groups: dict[str, list[str]]) -> list[str]:
        found = references(node, records, f"{tag}s/{tag}")
        for group in references(node, groups, f"{tag}Groups/{tag}Group"):
            self.rules.spend(len(groups[group]))
            found += groups[group]
        return list(dict.fromkeys(found))

    def events_in(self, constraint: Constraint) -> list[str]:
        return self._named(constraint.node.one("AppliesTo"), "Event", self.events, self.event_groups)

    def event_groups_in(self, constraint: Constraint) -> list[list[str]]:
        names = references(constraint.node.one("AppliesTo"), self.event_groups, "EventGroups/EventGroup")
        self.rules.spend(sum(len(self.event_groups[name]) for name in names))
        return [self.event_groups[name] for name in names]

    def resources_in(self, constraint: Constraint) -> list[str]:
        return self._named(constraint.node.one("AppliesTo"), "Resource", self.resources, self.resource_groups)

    def windows_in(self, constraint: Constraint) -> list[tuple[Node, Window]]:
        nodes = constraint.node.each("TimeGroups/TimeGroup")
        found = [(node, self.time_groups[node.known(node.get("Reference"), self.time_groups)]) for node in nodes]
        self.rules.spend(sum(len(window) for _, window in found))
        return found

    def times_in(self, constraint: Constraint) -> Window:
        listed = {self.times[name] for name in references(constraint.node, self.times, "Times/Time")}
        return tuple(sorted(listed.union(*(window for _, window in self.windows_in(constraint)))))

    def of_kind(self, *kinds: str) -> list[Constraint]:
        return [constraint for constraint in self.constraints if constraint.kind in kinds]

    def starts_for(self, length: int) -> set[Time]:
        return {time for day in self.days for time in day[: max(0, len(day) - length + 1)]}
