"""Any problem as a new XHSTT instance. Rooms and teachers are preassigned as the timetable has them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from xml.etree.ElementTree import Element

from solver.formats.export import closed_times, distinct, start_periods, week_of
from solver.formats.markup import add, fill
from solver.index import Entry
from solver.problem import Growth, Problem, Time
from solver.rules.selection import lesson_sets
from solver.solution import Solution

INSTANCE = "Quadro"
_TYPES = {"teachers": "Teacher", "groups": "Class", "rooms": "Room", "sets": "Set"}
_COST_FUNCTIONS = {"linear": "Linear", "square": "Quadratic", "step": "Step"}


class NewInstance:
    """Each lesson is an event. An offering whose blocks matter to a rule is one event, which is split."""

    def __init__(self, problem: Problem, solution: Solution) -> None:
        self.problem, self.index = problem, problem.index
        self.rooms = [self._room(*pair, solution) for pair in enumerate(self.index.lessons)]
        self.node = Element("Instance", Id=INSTANCE)
        about = {"Date": date.today().isoformat(), "Country": "", "Description": problem.about}
        fill(add(self.node, "MetaData"), Name=problem.name, Contributor="Quadro", **about)
        self._counts: Counter[str] = Counter()
        self._write_times()
        self._write_resources()
        self._write_events()
        self.constraints = add(self.node, "Constraints")
        self._write_basics()

    def _room(self, number: int, entry: Entry, solution: Solution) -> str | None:
        place = solution.placements[number]
        return place.room if place else next(iter(self.index.fitting_rooms(entry)), None)

    def _named(self, parent: Element, tag: str, title: str | None = None, key: str | None = None) -> Element:
        self._counts[tag] += 1
        key = key or f"{tag}_{self._counts[tag]}"
        return fill(add(parent, tag, Id=key), Name=title or key)

    def _write_times(self) -> None:
        parent = add(self.node, "Times")
        self._time_groups = add(parent, "TimeGroups")
        days = [self._named(self._time_groups, "Day", name).attrib["Id"] for name in self.problem.days]
        self.times = {(day, period): f"Time_{day + 1}_{period + 1}" for day, period in week_of(self.index)}
        self._windows = {frozenset(time for time in self.times if time[0] == day): key for day, key in enumerate(days)}
        self._groups_of_time: dict[Time, Element] = {}
        for (day, period), key in self.times.items():
            node = self._named(parent, "Time", f"{self.problem.days[day]} {self.index.period_name(period)}", key)
            add(node, "Day", Reference=days[day])
            self._groups_of_time[day, period] = add(node, "TimeGroups")

    def _write_resources(self) -> None:
        self._resources = add(self.node, "Resources")
        types = add(self._resources, "ResourceTypes")
        for name in _TYPES.values():
            self._named(types, "ResourceType", key=name)
        keys = [("teachers", name) for name in self.index.teachers] + [("rooms", name) for name in self.index.rooms]
        keys += [("groups", name) for name, group in self.index.groups.items() if not group.members]
        self.resources = dict(zip(keys, distinct(name for _, name in keys), strict=True))
        for (scope, name), key in self.resources.items():
            add(self._named(self._resources, "Resource", name, key), "ResourceType", Reference=_TYPES[scope])

    def _write_events(self) -> None:
        watched = {
            entry.offering.id
            for own in lesson_sets(self.problem)
            if own.kind.reads_blocks(own.params)
            for entry in own.entries
        }
        found: list[tuple[str, list[Entry]]] = []
        self.joined: set[str] = set()
        for name, entries in self.index.of_offering.items():
            units = all(entry.length == 1 and entry.lesson.at is None for entry in entries)
            if name in watched and units and len({self.rooms[entry.number] for entry in entries}) == 1:
                self.joined.add(name)
            if name in self.joined or len(entries) == 1:
                found.append((name, entries))
            else:
                found += [(f"{name} #{entry.position + 1}", [entry]) for entry in entries]
        self.events = dict(zip(distinct(name for name, _ in found), (entries for _, entries in found), strict=True))
        self.event_of = {entry.number: key for key, entries in self.events.items() for entry in entries}
        parent = add(self.node, "Events")
        self._event_groups = add(parent, "EventGroups")
        self._lists: dict[str, tuple[Element, Element]] = {}
        for key, entries in self.events.items():
            first = entries[0]
            node = fill(self._named(parent, "Event", key=key), Duration=sum(entry.length for entry in entries))
            if first.lesson.at is not None:
                add(node, "Time", Reference=self.times[first.lesson.at])
            self._lists[key] = add(node, "Resources"), add(node, "EventGroups")
            needs = (first.offering.teachers, first.leaves, self.index.parts(self.rooms[first.number]))
            for scope, names in zip(("teachers", "groups", "rooms"), needs, strict=True):
                for name in names:
                    add(self._lists[key][0], "Resource", Reference=self.resources[scope, name])

    def time_group(self, times: Iterable[Time]) -> str:
        window = frozenset(times)
        if window not in self._windows:
            self._windows[window] = self._named(self._time_groups, "TimeGroup").attrib["Id"]
            for time in window:
                add(self._groups_of_time[time], "TimeGroup", Reference=self._windows[window])
        return self._windows[window]

    def event_group(self, events: Iterable[str]) -> str:
        key = self._named(self._event_groups, "EventGroup").attrib["Id"]
        for event in events:
            add(self._lists[event][1], "EventGroup", Reference=key)
        return key

    def stand_in(self, events: Iterable[str]) -> str:
        """A resource that attends just these events and may clash, for a rule on how busy they make a week."""
        key = f"Set {len(self._resources)}"
        while key in self.resources.values():
            key += "'"
        add(self._named(self._resources, "Resource", key=key), "ResourceType", Reference=_TYPES["sets"])
        for event in events:
            add(self._lists[event][0], "Resource", Reference=key)
        return key

    def constrain(
        self, kind: str, target: str, keys: Sequence[str], weight: int | None = None, growth: Growth = "linear"
    ) -> Element:
        """`target` is Event, EventGroup or Resource. Without a weight the constraint is required."""
        node = self._named(self.constraints, f"{kind}Constraint")
        fill(
            node, Required=weight is None, Weight=1 if weight is None else weight, CostFunction=_COST_FUNCTIONS[growth]
        )
        parent = add(add(node, "AppliesTo"), f"{target}s")
        for key in keys:
            add(parent, target, Reference=key)
        return node

    def at(self, constraint: Element, *windows: Iterable[Time]) -> list[Element]:
        parent = add(constraint, "TimeGroups")
        return [add(parent, "TimeGroup", Reference=self.time_group(window)) for window in windows]

    def _write_basics(self) -> None:
        index, events = self.index, self.events
        self.constrain("AssignTime", "Event", list(events))
        whole = [key for key, entries in events.items() if len(entries) == 1]
        limits = {"MinimumDuration": 1, "MaximumDuration": index.period_count, "MinimumAmount": 1, "MaximumAmount": 1}
        fill(self.constrain("SplitEvents", "Event", whole), **limits)
        self.constrain("AvoidClashes", "Resource", list(self.resources.values()))
        for (scope, name), key in self.resources.items():
            if closed := closed_times(index.marks(scope, name)):
                self.at(self.constrain("AvoidUnavailableTimes", "Resource", [key]), closed)
        starts: dict[tuple[int, tuple[Time, ...]], list[str]] = defaultdict(list)
        for key, entries in events.items():
            shut = index.breaks.union(closed_times(index.marks("offerings", entries[0].offering.id)))
            for length in range(1, min(len(entries), index.period_count) + 1) if entries[1:] else [entries[0].length]:
                periods = start_periods(index, length, entries[0].offering.cross_shifts)
                times = [(day, period) for day, period in self.times if period in periods]
                open_ = tuple((d, p) for d, p in times if all((d, p + i) not in shut for i in range(length)))
                starts[length, open_].append(key)
        for (length, allowed), keys in starts.items():
            if len(allowed) < len(self.times):
                self.at(node := self.constrain("PreferTimes", "Event", keys), allowed)
                add(node, "Duration", length)
